import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  compactScheme,
  derivative,
  interpolateMidpoints,
  lowPass,
  planCompact,
  secondDerivative,
  staggeredDerivative,
} from "../dist/index.js";
import { everyKernel } from "./programs/every-kernel.mjs";
import { block, byFourier, distance, largest, noise, samples } from "./programs/values.mjs";

const functions = { derivative, secondDerivative, staggeredDerivative, interpolateMidpoints };

const families = [
  { operation: "derivative", degree: 1, staggered: false },
  { operation: "secondDerivative", degree: 2, staggered: false },
  { operation: "staggeredDerivative", degree: 1, staggered: true },
  { operation: "interpolateMidpoints", degree: 0, staggered: true },
];

describe.each(families)("$operation", ({ operation, degree, staggered }) => {
  const apply = (f, { step = 1, ...options }) =>
    functions[operation](f, degree > 0 ? { step, ...options } : options);
  /** Where result 0 lies, in steps from sample 0. */
  const offset = (kind) => (staggered ? (kind === "nodes" ? 0.5 : -0.5) : 0);
  const schemes = [2, 4, 6, 8, 10, 16]
    .flatMap((order) => [{ order }, { order, explicit: true }])
    .concat({ p: 2, q: 1 });

  test("a periodic line of any length follows the transfer function", () => {
    for (const scheme of schemes) {
      const { transfer } = compactScheme({ operation, ...scheme });
      for (const [count, kind] of [
        [1, "nodes"],
        [2, "nodes"],
        [5, "midpoints"],
        [24, "nodes"],
        [67, "midpoints"],
      ]) {
        const f = noise(count);
        const expected = byFourier(f, (k) => {
          const phase = k * offset(kind) + (degree * Math.PI) / 2;
          return [Math.cos(phase), Math.sin(phase)].map((part) => part * k ** degree * transfer(k));
        });
        expect(distance(apply(f, { ...scheme, periodic: true, samples: kind }), expected)).toBeLessThan(
          1e-12,
        );
      }
    }
  });

  test("mirror ends give what the unfolded periodic line gives", () => {
    const kinds = fc.constantFrom("mirror", "antimirror");
    const property = fc.property(
      fc.constantFrom(...schemes),
      fc.constantFrom(2, 3, 9, 130),
      kinds,
      kinds,
      fc.boolean(),
      (scheme, count, left, right, midpoints) => {
        const f = noise(count);
        if (!midpoints && left === "antimirror") f[0] = 0;
        if (!midpoints && right === "antimirror") f[count - 1] = 0;
        const image = [...f].reverse().slice(midpoints ? 0 : 1, midpoints ? count : -1);
        const period = [...f, ...image.map((value) => (right === "mirror" ? value : -value))];
        const unfolded = [...period, ...period.map((value) => (left === right ? value : -value))];
        const options = { ...scheme, samples: midpoints ? "midpoints" : "nodes" };
        const got = apply(f, { ...options, ends: [left, right] });
        expect(got.length).toBe(count - 2 * offset(options.samples));
        expect(
          distance(got, apply(unfolded, { ...options, periodic: true }).slice(0, got.length)),
        ).toBeLessThan(1e-12);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 80 });
  });

  test("polynomials up to the order of the ends are exact, on short lines too", () => {
    for (const scheme of schemes) {
      for (const count of [3, 4, 7, 10, 11, 40]) {
        for (const kind of ["nodes", "midpoints"]) {
          const power = Math.min(count, Math.min(scheme.order ?? 6, 8) + degree) - 1;
          const step = 1 / (count - 1);
          const got = apply(
            samples(count, (i) => (i * step - 0.3) ** power),
            { ...scheme, step, samples: kind },
          );
          const factor = [1, power, power * (power - 1)][degree];
          const expected = got.map((_, i) => factor * ((i + offset(kind)) * step - 0.3) ** (power - degree));
          expect(distance(got, expected)).toBeLessThan(1e-12 / step ** degree);
        }
      }
    }
  });

  test.each([4, 6, 8])("order %i is observed inside and at both ends", (order) => {
    const errors = (count) => {
      const step = 1 / (count - 1);
      const rate = order + 2;
      const got = apply(
        samples(count, (i) => Math.exp(rate * i * step)),
        { order, step },
      );
      const relative = (i) =>
        Math.abs(got[i] / (rate ** degree * Math.exp(rate * (i + offset("nodes")) * step)) - 1);
      return [0, got.length - 1].map(relative);
    };
    const [coarse, fine] = [errors(61), errors(121)];
    for (const end of [0, 1]) expect(Math.abs(Math.log2(coarse[end] / fine[end]) - order)).toBeLessThan(0.65);
    const inside = (count) => {
      const k = (40 * Math.PI) / count;
      const got = apply(
        samples(count, (i) => Math.cos(k * i)),
        { order },
      );
      const exact = (i) => Math.cos(k * (i + offset("nodes")) + (degree * Math.PI) / 2);
      return largest(got.map((value, i) => value / k ** degree - exact(i)).slice(0.4 * count, 0.6 * count));
    };
    expect(Math.abs(Math.log2(inside(200) / inside(400)) - order)).toBeLessThan(0.15);
  });

  test("both ends are treated alike", () => {
    for (const scheme of schemes) {
      for (const ends of [
        ["extrapolate", "extrapolate"],
        ["mirror", "extrapolate"],
      ]) {
        for (const count of [12, 300]) {
          const f = noise(count);
          const got = apply(f, { ...scheme, ends });
          const reversed = apply(f.toReversed(), { ...scheme, ends: ends.toReversed(), step: -1 }).reverse();
          expect(distance(got, reversed)).toBeLessThan(1e-11 * largest(got));
        }
      }
    }
  });

  test("halo samples are read, and get no result", () => {
    const f = noise(200);
    for (const scheme of [{ order: 8 }, { order: 8, explicit: true }]) {
      for (const [halo, kind] of [
        [[3, 1], "nodes"],
        [[0, 150], "nodes"],
        [[70, 4], "midpoints"],
      ]) {
        const whole = apply(f, { ...scheme, samples: kind });
        const expected = whole.slice(halo[0], whole.length - halo[1]);
        expect(distance(apply(f, { ...scheme, halo, samples: kind }), expected)).toBeLessThan(
          1e-13 * largest(whole),
        );
      }
    }
  });
});

test("x³ + x is differentiated exactly at the right-hand end", () => {
  const f = samples(21, (i) => (i / 20) ** 3 + i / 20);
  const expected = samples(21, (i) => 3 * (i / 20) ** 2 + 1);
  for (const order of [4, 6, 8, 12, 16]) {
    expect(distance(derivative(f, { step: 0.05, order }), expected)).toBeLessThan(1e-12);
    const reversed = derivative(f.toReversed(), { step: 0.05, order });
    expect(
      distance(
        reversed,
        expected.toReversed().map((value) => -value),
      ),
    ).toBeLessThan(1e-12);
  }
});

test("endOrder raises the order of the ends above 8", () => {
  const f = samples(30, (i) => (i / 29) ** 12);
  const error = (endOrder) => Math.abs(derivative(f, { step: 1 / 29, order: 12, endOrder })[29] - 12);
  expect(error(undefined)).toBeGreaterThan(1e-7);
  expect(error(12)).toBeLessThan(1e-10);
});

test("a constant gives exactly zero, however large", () => {
  for (const options of [{}, { periodic: true }, { ends: "mirror" }, { order: 12 }, { explicit: true }]) {
    for (const operation of [derivative, secondDerivative]) {
      expect(largest(operation(new Float64Array(30).fill(101325.1), { step: 1e-3, ...options }))).toBe(0);
    }
  }
});

test.each([[[5, 13, 3]], [[11, 14, 9]], [[19, 2100]]])(
  "every axis of %j gives what its lines give alone",
  (shape) => {
    const f = noise(shape.reduce((a, b) => a * b));
    const jobs = [
      { operation: "derivative", step: 0.1 },
      { operation: "derivative", step: 0.1, explicit: true, periodic: true },
      { operation: "staggeredDerivative", step: 2, samples: "midpoints", halo: [1, 0] },
      { operation: "highPass", cutoff: 0.7 },
    ];
    for (const job of jobs) {
      for (const axis of shape.keys()) {
        const plan = planCompact({ ...job, shape, axis });
        const got = plan.apply(f);
        for (const corner of [shape.map(() => 0), shape.map((size) => size - 1)]) {
          const line = (values, sizes) =>
            block(values, sizes, corner.with(axis, 0), corner.map((i) => i + 1).with(axis, sizes[axis]));
          const alone = planCompact({ ...job, shape: [shape[axis]] }).apply(line(f, shape));
          expect(distance(line(got, plan.shape), alone)).toBeLessThan(1e-13 * largest(alone));
        }
      }
    }
  },
);

test("lines too long for the cache are swept in pieces", () => {
  for (const inner of [1, 3]) {
    const count = 600_000 / inner;
    const k = (2 * Math.PI) / 1000;
    const phase = (index) => k * (Math.floor(index / inner) % 1000) + (index % inner);
    const f = samples(600_000, (i) => Math.sin(phase(i)));
    const options = { shape: [count, inner], axis: 0, threads: 1 };
    expect(
      distance(
        derivative(f, { ...options, step: k }),
        f.map((_, i) => Math.cos(phase(i))),
      ),
    ).toBeLessThan(2e-11);
    expect(
      distance(
        lowPass(f, { ...options, cutoff: k, periodic: true }),
        f.map((value) => value / 2),
      ),
    ).toBeLessThan(1e-13);
  }
});

test("without WebAssembly the results are the same", () => {
  const program = fileURLToPath(new URL("programs/portable.mjs", import.meta.url));
  const portable = JSON.parse(spawnSync(process.execPath, [program], { encoding: "utf8" }).stdout);
  for (const [index, result] of everyKernel().entries()) {
    expect(distance(result, portable[index])).toBeLessThan(1e-13 * largest(result));
  }
});

describe("bad input", () => {
  const f = noise(400);

  test("a value that is not finite is named, wherever it is", () => {
    const jobs = [
      { operation: "derivative", step: 1 },
      { operation: "derivative", step: 1, explicit: true, periodic: true },
      { operation: "secondDerivative", step: 1, order: 2, ends: "mirror" },
      { operation: "staggeredDerivative", step: 1, order: 2 },
      { operation: "interpolateMidpoints", halo: 150 },
      { operation: "lowPass", cutoff: Math.PI, p: 1 },
    ];
    for (const job of jobs) {
      for (const [index, value] of [
        [0, Number.NaN],
        [200, Number.POSITIVE_INFINITY],
        [399, Number.NaN],
      ]) {
        const call = () => planCompact({ ...job, shape: [400] }).apply(f.with(index, value));
        expect(call).toThrow(`f[${index}] must be a finite number, got ${value}`);
      }
    }
  });

  test.each([
    [{ shape: [7, 9] }, /shape \[7, 9\] needs 63 values, got 400/],
    [{ shape: [20, 20], axis: 2 }, /axis must be/],
    [{ out: f }, /out must not overlap/],
    [{ out: new Float64Array(3) }, /out must have 400 values/],
    [{ step: 0 }, /step must be finite and nonzero/],
    [{ step: undefined }, /step must be a finite number, got undefined/],
    [{ step: 1e-320 }, /step is too small/],
    [{ periodic: 1 }, /periodic must be true or false/],
    [{ periodic: true, ends: "mirror" }, /periodic line takes no ends/],
    [{ ends: ["mirror"] }, /one for each end/],
    [{ ends: "wrap" }, /ends must be one of/],
    [{ halo: 200 }, /at least 401 samples, halos included, got 400/],
    [{ endOrder: 9 }, /endOrder must be an integer from 1 to 8/],
    [{ shape: [400, 1] }, /at least 2 samples, got 1/],
    [{ method: "fast" }, /method must be one of/],
    [{ threads: 0 }, /threads must be/],
    [{ communicator: {} }, /must be a Communicator/],
    [{ setp: 1 }, /unknown option "setp"/],
  ])("case %#", (options, message) => {
    expect(() => derivative(f, { step: 1, ...options })).toThrow(message);
  });

  test("no samples, an overflow, and an input of another type under out", () => {
    expect(() => derivative([1e308, -1e308, 1e308], { step: 1 })).toThrow(/overflows/);
    expect(() => derivative([], { step: 1, periodic: true })).toThrow(/at least 1 sample/);
    const out = new Float64Array(4);
    expect(() => derivative(new Float32Array(out.buffer, 0, 4), { step: 1, out })).toThrow(/overlap/);
  });
});
