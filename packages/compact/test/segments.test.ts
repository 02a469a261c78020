import { runRanks } from "@trapezia/parallel";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { reportOf, testOnMpi } from "../../mpi/test/launch.js";
import { derivative, integrateInPlace, lowPass, planCompact } from "../dist/index.js";
import { inPlace, onEach, onProcessGrid, onSegments, traffic, withFault } from "./programs/segments.mjs";
import { distance, largest, noise } from "./programs/values.mjs";

const module = new URL("programs/segments.mjs", import.meta.url);
const run = (task, ranks, argument) => runRanks(task, { module, ranks, argument });
const methods = ["reconcile", "stripes", "transpose"];

const schemes = [
  { operation: "derivative", step: 0.1 },
  { operation: "derivative", step: 0.1, explicit: true },
  { operation: "secondDerivative", step: 1, order: 6 },
  { operation: "staggeredDerivative", step: 1, order: 10 },
  { operation: "interpolateMidpoints", samples: "midpoints" },
  { operation: "highPass", cutoff: 2, q: 3, p: 1 },
];
const boundaries = [
  {},
  { periodic: true },
  { ends: ["mirror", "antimirror"] },
  { ends: ["mirror", "extrapolate"] },
];

function expectSerial(cases, ranks) {
  for (const [index, { error }] of run(onEach, ranks, cases).entries()) {
    expect(error, JSON.stringify(cases[index])).toBeLessThan(1e-13);
  }
}

test.each(methods)("%s matches the serial result on unequal segments", (method) => {
  const cases = schemes.flatMap((scheme, i) =>
    [...boundaries, { halo: 3 }].map((boundary, j) => ({
      job: { ...scheme, ...boundary },
      lengths: [90, 75, 101],
      ...[
        { shape: [0, 10], axis: 0 },
        { shape: [2, 0], axis: 1 },
        { shape: [2, 0, 2], axis: 1 },
      ][(i + j) % 3],
      method,
    })),
  );
  expectSerial(cases, 3);
});

test("segments of any length, down to one sample, are reconciled or transposed", () => {
  const filters = [
    { operation: "lowPass", cutoff: 1e-4 * Math.PI, q: 7, p: 7 },
    { operation: "lowPass", cutoff: 0.1 },
  ];
  const cases = fc.record({
    scheme: fc.constantFrom(...schemes, ...filters),
    boundary: fc.constantFrom(...boundaries),
    lengths: fc.array(fc.oneof(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 6, max: 80 })), {
      minLength: 4,
      maxLength: 4,
    }),
    method: fc.constantFrom("reconcile", "reconcile", "transpose", undefined),
    lines: fc.constantFrom(1, 5),
  });
  const drawn = fc.sample(cases, { seed: 3, numRuns: 120 });
  expectSerial(
    drawn.map(({ scheme, boundary, lines, ...rest }) => ({
      job: { ...scheme, ...boundary },
      shape: [lines, 0],
      axis: 1,
      ...rest,
    })),
    4,
  );
});

test("the cuts do not show in the derivative of smooth values with a large offset", () => {
  const job = { operation: "derivative", step: 0.002 };
  const cases = methods.map((method) => ({
    job,
    lengths: [900, 700, 1100],
    shape: [2, 0],
    axis: 1,
    method,
    smooth: true,
  }));
  expectSerial([...cases, { ...cases[0], lengths: [900, 7, 20] }], 3);
});

test("a 2 × 2 process grid, and integration in place", () => {
  for (const method of methods) expect(run(onProcessGrid, 4, { grid: [2, 2], method })).toBeLessThan(1e-13);
  for (const options of [{}, { periodic: true }, { method: "transpose" }])
    expect(run(inPlace, 4, options)).toBeLessThan(1e-13);
});

test("the default follows the decay length, and stripes are refused when the influence lasts", () => {
  const given = (lengths, lines, method) => ({
    job: schemes[0],
    lengths,
    shape: [lines, 0],
    axis: 1,
    method,
  });
  expect(run(onSegments, 2, given([60, 60], 128)).method).toBe("stripes");
  expect(run(onSegments, 2, given([60, 30], 128)).method).toBe("reconcile");
  expect(run(onSegments, 2, given([60, 60], 3)).method).toBe("reconcile");
  expect(run(onSegments, 2, given([6, 6], 128)).method).toBe("transpose");
  expect(() => run(onSegments, 2, given([60, 30], 4, "stripes"))).toThrow(
    /die out.*takes 5\d samples.*shortest segment has 30/,
  );
});

test("the traffic is what the manual's formulas say", () => {
  const [ranks, lines, states] = [4, 40, 8];
  const measure = (count, options) => {
    const { messages, bytes } = run(traffic, ranks, { count, lines, ...options });
    // Less the one all-reduce in which the ranks agree that all was finite.
    return [messages - 2, bytes - 16];
  };
  const others = (ranks - 1) / ranks;
  expect(measure(60, { explicit: true })).toEqual([2, 8 * 8 * lines]);
  expect(measure(60, { method: "reconcile" })).toEqual([2, 8 * states * lines]);
  expect(measure(30, { method: "reconcile" })).toEqual([4 * (ranks - 1), 16 * (states + 1) * lines * others]);
  expect(measure(60, { method: "stripes" })).toEqual([2 * ranks, 8 * states * lines]);
  expect(measure(60, { method: "transpose" })).toEqual([2 * (ranks - 1), 16 * 60 * lines * others]);
});

test("a fault on one rank is reported on the others", () => {
  for (const method of methods) {
    expect(run(withFault, 2, { spoil: true, method })).toMatch(
      /f\[7\] on rank 1 must be a finite number, got NaN/,
    );
  }
  expect(run(withFault, 2, { options: { order: 6 } })).toMatch(/ranks 0 and 1 were given different options/);
  expect(run(withFault, 2, { options: { shape: [3, 80] } })).toMatch(/may differ only along the axis/);
});

describe("threads", () => {
  const f = noise(6000);
  const shared = (values) => {
    const copy = new Float64Array(new SharedArrayBuffer(values.byteLength));
    copy.set(values);
    return copy;
  };

  test("give the serial result, on whole lines and on segments, in shared arrays or not", () => {
    for (const options of [
      {},
      { shape: [20, 300] },
      ...methods.map((method) => ({ shape: [300, 20], axis: 0, method })),
    ]) {
      const expected = derivative(f, { step: 1, ...options, threads: 1 });
      expect(distance(derivative(f, { step: 1, ...options, threads: 3 }), expected)).toBeLessThan(
        1e-13 * largest(expected),
      );
      const out = shared(f);
      derivative(shared(f), { step: 1, ...options, threads: 2, out });
      expect(distance(out, expected)).toBeLessThan(1e-13 * largest(expected));
    }
    const filter = { cutoff: 1e-3, q: 7 };
    expect(distance(lowPass(f, { ...filter, threads: 3 }), lowPass(f, filter))).toBeLessThan(1e-13);
    expect(
      distance(
        integrateInPlace(f.slice(), { step: 1, threads: 2 }),
        integrateInPlace(f.slice(), { step: 1 }),
      ),
    ).toBeLessThan(1e-13);
    expect(distance(derivative([0, 1, 4], { step: 1, threads: 4 }), [0, 2, 4])).toBeLessThan(1e-14);
    expect(planCompact({ operation: "derivative", step: 1, shape: [6000], threads: 2 }).method).toBe(
      "reconcile",
    );
  });

  test("name a bad value as the serial call does, and work afterwards", () => {
    expect(() => derivative(f.with(5000, Number.NaN), { step: 1, threads: 2 })).toThrow(
      /f\[5000\] must be a finite/,
    );
    expect(distance(derivative(f, { step: 1, threads: 2 }), derivative(f, { step: 1 }))).toBeLessThan(1e-13);
    expect(() => lowPass(f, { cutoff: 1e-3, threads: 2, method: "stripes" })).toThrow(/die out/);
  });
});

for (const ranks of [1, 2, 3, 4]) {
  testOnMpi(`the three methods match the serial result on ${ranks} MPI ranks`, (launch) => {
    const errors = reportOf(launch(ranks, new URL("programs/mpi.mjs", import.meta.url)));
    expect(errors.length).toBe(ranks === 4 ? 8 : 7);
    for (const error of errors) expect(error).toBeLessThan(1e-13);
  });
}
