import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { differenceInPlace, integrateInPlace, remap, staggeredDerivative } from "../dist/index.js";
import { block, distance, largest, noise, samples } from "./programs/values.mjs";

const boundaries = [
  {},
  { periodic: true },
  { ends: "mirror" },
  { ends: ["antimirror", "extrapolate"] },
  { ends: ["extrapolate", "mirror"] },
];
const total = (values) => values.reduce((a, b) => a + b);

describe("differencing and integration in place", () => {
  test("undo each other on noise, with any ends and at any length", () => {
    const lengths = fc.oneof(fc.integer({ min: 2, max: 24 }), fc.constantFrom(99, 400));
    const property = fc.property(
      fc.constantFrom(2, 4, 6, 8, 10),
      fc.boolean(),
      lengths,
      fc.constantFrom(...boundaries),
      (order, explicit, count, boundary) => {
        const [values, options] = [noise(count, order), { step: 0.3, order, explicit, ...boundary }];
        expect(
          distance(integrateInPlace(differenceInPlace(values.slice(), options), options), values),
        ).toBeLessThan(2e-12);
        expect(
          distance(differenceInPlace(integrateInPlace(values.slice(), options), options), values),
        ).toBeLessThan(2e-12);
      },
    );
    fc.assert(property, { seed: 2, numRuns: 100 });
  });

  test("difference as the staggered derivative does, along any axis, in the array given", () => {
    const shape = [14, 3, 12];
    for (const axis of [0, 1, 2]) {
      const values = noise(504);
      const expected = staggeredDerivative(values, { step: 2, shape, axis });
      expect(differenceInPlace(values, { step: 2, shape, axis })).toBe(values);
      expect(distance(block(values, shape, [0, 0, 0].with(axis, 1), shape), expected)).toBeLessThan(1e-12);
      expect(distance(integrateInPlace(values, { step: 2, shape, axis }), noise(504))).toBeLessThan(1e-12);
    }
  });

  test.each([4, 6, 8])("integrate at order %i", (order) => {
    const error = (cells) => {
      const values = samples(cells + 1, (i) => (i === 0 ? 1 : 6 * Math.exp((6 * (i - 0.5)) / cells)));
      return Math.abs(integrateInPlace(values, { step: 1 / cells, order })[cells] - Math.exp(6));
    };
    expect(Math.log2(error(24) / error(48))).toBeGreaterThan(order - 0.3);
  });

  test("leave a refused array as it was", () => {
    const values = Float64Array.of(1, 2, Number.NaN, 4);
    expect(() => differenceInPlace(values, { step: 1 })).toThrow(/values\[2\] must be a finite number/);
    expect([...values]).toEqual([1, 2, Number.NaN, 4]);
    expect(() => integrateInPlace([1, 2], { step: 1 })).toThrow(/must be a Float64Array/);
    expect(() => integrateInPlace(Float64Array.of(1), { step: 1 })).toThrow(/at least 2 values/);
  });
});

describe("remap", () => {
  /** A smooth map of [0, 1] onto itself, and its slope. */
  const warp = (t) => t + 0.08 * Math.sin(2 * Math.PI * t);
  const slope = (t) => 1 + 0.16 * Math.PI * Math.cos(2 * Math.PI * t);
  const edgesOf = (count, cells, shift = 0) => samples(cells + 1, (j) => count * warp(j / cells) + shift);

  test("keeps the mass of noise to rounding", () => {
    const integral = (values, options) =>
      integrateInPlace(Float64Array.of(0, ...values), { step: 1, ...options }).at(-1);
    for (const boundary of boundaries) {
      for (const order of [2, 4, 8, 12]) {
        for (const [count, cells] of [
          [1, 3],
          [5, 4],
          [150, 131],
        ]) {
          const [density, options] = [noise(count).map((value) => value + 1), { order, ...boundary }];
          const edges = edgesOf(count, cells, boundary.periodic ? -207.3 : 0);
          const got = remap(density, { edges, ...options });
          expect(Math.abs(integral(got, options) - integral(density, options))).toBeLessThan(1e-13 * count);
          if (boundary.periodic || boundary.ends === "mirror")
            expect(Math.abs(total(got) / total(density) - 1)).toBeLessThan(2e-15);
          expect(
            Math.abs(total(remap(density, { edges, masses: true, ...options })) / total(density) - 1),
          ).toBeLessThan(2e-15);
        }
      }
    }
  });

  test("does not let the mass drift over a thousand steps", () => {
    let density = samples(64, (i) => Math.exp(-(((i - 30) / 6) ** 2)));
    const [mass, edges] = [total(density), edgesOf(64, 64).map((x, j) => j + 0.01 * (x - j) - 0.37)];
    for (let step = 0; step < 1000; step++) density = remap(density, { edges, periodic: true });
    expect(Math.abs(total(density) / mass - 1)).toBeLessThan(1e-13);
  });

  test.each([4, 6, 8])("converges at order %i", (order) => {
    const profile = (t) => 2 + Math.sin(2 * Math.PI * t + 1);
    const error = (count, options) => {
      const got = remap(
        samples(count, (i) => profile((i + 0.5) / count)),
        { edges: edgesOf(count, count), order, ...options },
      );
      return distance(
        got,
        samples(count, (j) => profile(warp((j + 0.5) / count)) * slope((j + 0.5) / count)),
      );
    };
    for (const [count, options] of [
      [48, { periodic: true }],
      [96, {}],
    ]) {
      expect(Math.log2(error(count, options) / error(2 * count, options))).toBeGreaterThan(order - 0.3);
    }
  });

  test("onto the same grid changes nothing, and masses of a polynomial go to any cells exactly", () => {
    const density = noise(40);
    expect(distance(remap(density, { edges: samples(41, (j) => j) }), density)).toBeLessThan(1e-12);
    const cumulative = (x) => (x / 20) ** 8;
    const edges = [0.2, 0.3, 7, 7, 11.5, 19.9];
    const got = remap(
      samples(20, (j) => cumulative(j + 1) - cumulative(j)),
      { edges, masses: true },
    );
    expect(
      distance(
        got,
        samples(5, (j) => cumulative(edges[j + 1]) - cumulative(edges[j])),
      ),
    ).toBeLessThan(1e-15);
  });

  test("shifts a long line, by whole cells, by parts of one, and by next to nothing", () => {
    const wave = (shift) => samples(2500, (j) => Math.sin((2 * Math.PI * (j + shift)) / 250));
    for (const shift of [3, -0.4, 1e-320, -1e-17]) {
      const got = remap(wave(0), { edges: samples(2501, (j) => j + shift), periodic: true });
      expect(distance(got, wave(shift))).toBeLessThan(1e-12);
    }
  });

  test("takes edges of its own for each line", () => {
    const density = noise(40);
    const lists = [edgesOf(20, 15, 0.4), edgesOf(20, 15, -3)];
    const edges = samples(32, (i) => lists[i % 2][i >> 1]);
    const got = remap(density, { shape: [20, 2], axis: 0, edges, cells: 15, periodic: true });
    for (const line of [0, 1]) {
      const column = (values) => values.filter((_, i) => i % 2 === line);
      expect(
        distance(column(got), remap(column(density), { edges: lists[line], periodic: true })),
      ).toBeLessThan(1e-14 * largest(got));
    }
  });

  test.each([
    [{ edges: [0, 2, 1, 3] }, /must ascend, but edges\[2\] is 1/],
    [{ edges: [0, 3.5] }, /between 0 and the 3 cells/],
    [{ edges: [0, 2.9], periodic: true }, /must span one period/],
    [{ edges: [0, Number.NaN, 3] }, /edges\[1\] must be a finite number/],
    [{ edges: [0] }, /at least 2 values/],
    [{ edges: [0, 1, 3], cells: 5 }, /edges must have 6 values/],
  ])("refuses %j", (options, message) => {
    expect(() => remap([1, 2, 3], options)).toThrow(message);
  });
});
