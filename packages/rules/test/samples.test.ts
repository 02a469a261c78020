import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  integrateSamples,
  integrateWithDerivatives,
  integrateWithMargin,
  quadratureWeights,
} from "../src/index.js";
import { dot, expectNear, linspace, median, range, seeded } from "./helpers.js";

const onUnit = (f, count, options = {}) =>
  integrateSamples(linspace(0, 1, count).map(f), { step: 1 / (count - 1), ...options });

test("x³ from an odd and an even number of samples", () => {
  for (const count of [19, 20]) {
    const x = linspace(1, 4, count);
    expectNear(
      integrateSamples(
        x.map((t) => t ** 3),
        { x, order: 4 },
      ).value,
      63.75,
      4e-16,
    );
  }
});

test("at every count the default has positive weights, and is exact below its order", () => {
  let previous = 2;
  for (let count = 2; count <= 130; count++) {
    const { order } = onUnit(Math.exp, count);
    expect(order).toBeGreaterThanOrEqual(previous);
    expect(Math.min(...quadratureWeights(count, { step: 1 }))).toBeGreaterThan(0);
    expectNear(onUnit((x) => x ** (order - 1), count).value, 1 / order, 2e-15);
    previous = order;
  }
  expect(previous).toBe(16);
});

test("every order is exact for its polynomials, from the fewest samples on", () => {
  for (const order of range(21).map((i) => i + 2)) {
    for (const count of [Math.max(order - 1, 2), order + 1, 2 * order, 101]) {
      const degree = order - 1 - (order % 2);
      const result = onUnit((x) => x ** degree, count, { order });
      expect(result.order).toBe(order);
      expectNear(result.value, 1 / (degree + 1), 0, Math.min(result.error, 1e-12));
    }
  }
  expect(onUnit(Math.exp, 100, { order: 20 })).toMatchObject({ method: "nonnegative", warnings: [] });
  expect(onUnit(Math.exp, 100, { order: 20, method: "gregory" }).warnings[0]).toMatch(/amplify noise/);
});

test.each([
  ["trapezoid", 2],
  ["gregory", 5],
  ["gregory", 8],
  ["nonnegative", 10],
  ["nonnegative", 12],

  ["midpoint", 6],
])("%s shows order %i", (method, order) => {
  const rate = order > 8 ? 40 : 12;
  const error = (n) => {
    const x = method === "midpoint" ? range(n).map((j) => (j + 0.5) / n) : linspace(0, 1, n + 1);
    return (
      integrateSamples(
        x.map((t) => Math.exp(-rate * t)),
        { x, method, order },
      ).value +
      Math.expm1(-rate) / rate
    );
  };
  const n = order > 8 ? 200 : 120;
  // The next term is of relative size order·rate/(2n), and lowers the slope.
  expect(Math.abs(Math.log2(error(n) / error(2 * n)) - order)).toBeLessThan((order * rate) / n / 2);
});

describe("the error estimate", () => {
  const smooth = (random, count) => {
    const [a, c, w] = [10 * random() - 5, random(), 4 / count + 0.5 * random()];
    const k = 0.5 + random() * Math.min(40, count / 3);
    return [
      [(x) => Math.exp(a * x), Math.expm1(a) / a],
      [(x) => Math.cos(k * x + a), (Math.sin(k + a) - Math.sin(a)) / k],
      [(x) => 1 / (1 + ((x - c) / w) ** 2), w * (Math.atan((1 - c) / w) + Math.atan(c / w))],
      [(x) => 1 / (x + w), Math.log1p(1 / w)],
    ];
  };

  test.each([{}, { order: 2 }, { order: 4 }, { order: 8 }, { method: "compact" }])(
    "with %o covers 19 in 20 smooth integrands, within 100 times",
    (options) => {
      const random = seeded(11);
      const ratios = range(150).flatMap(() => {
        const count = Math.round(9 * 30 ** random());
        return smooth(random, count).map(([f, truth]) => {
          const { value, error } = onUnit(f, count, options);
          return error / Math.abs(value - truth);
        });
      });
      expect(ratios.filter((ratio) => ratio >= 1).length / ratios.length).toBeGreaterThan(0.95);
      expect(median(ratios)).toBeLessThan(100);
    },
  );

  test("sees noise, which the default does not amplify", () => {
    const random = seeded(12);
    const runs = range(200).map(() => onUnit((x) => Math.sin(x) + 0.01 * (random() - 0.5), 101));
    const errors = runs.map(({ value }) => value - (1 - Math.cos(1)));
    // The trapezoidal rule has a deviation of 0.01/√(12·100).
    expect(Math.sqrt(dot(errors, errors) / 200)).toBeLessThan((1.2 * 0.01) / Math.sqrt(1200));
    expect(runs.filter(({ error }, i) => error > Math.abs(errors[i])).length).toBeGreaterThan(190);
    expect(median(runs.map(({ error }) => error))).toBeLessThan(0.003);
  });

  test.each([
    ["a kink", (x) => Math.abs(x - 0.437), (0.437 ** 2 + 0.563 ** 2) / 2],
    ["a jump", (x) => (x > 0.437 ? 1 : 0), 0.563],
    [
      "a peak between samples",
      (x) => 1 / (1 + ((x - 0.505) / 0.004) ** 2),
      0.004 * (Math.atan(0.505 / 0.004) + Math.atan(0.495 / 0.004)),
    ],
    ["a square root", Math.sqrt, 2 / 3],
    ["single precision", (x) => Math.fround(Math.exp(x)), Math.E - 1],
  ])("sees %s", (_, f, truth) => {
    const { value, error } = onUnit(f, 101);
    expectNear(value, truth, 0, error);
    expect(error).toBeLessThan(300 * Math.abs(value - truth));
  });
});

test("one period, and cell centres", () => {
  const periodic = integrateSamples(
    range(16).map((j) => Math.exp(Math.cos((j * Math.PI) / 8))),
    { step: Math.PI / 8, method: "periodic" },
  );
  // 2π·I₀(1).
  expectNear(periodic.value, 7.954926521012845, 4e-16);
  expect(periodic.error).toBeLessThan(1e-9);
  expectNear(
    integrateSamples(
      [0.5, 1.5, 2.5].map((x) => x ** 3),
      { step: 1, method: "midpoint" },
    ).value,
    81 / 4,
    4e-16,
  );
});

test("linear, odd under reversal, and the same as its weights", () => {
  const lists = fc.array(fc.integer({ min: -1000, max: 1000 }), {
    minLength: 2,
    maxLength: 1000,
    size: "max",
  });
  const check = (y) => {
    const { value } = integrateSamples(y, { step: 0.25 });
    expectNear(dot(quadratureWeights(y.length, { step: 0.25 }), y), value, 0, 1e-10);
    expectNear(integrateSamples(Int16Array.from(y).reverse(), { step: -0.25 }).value, -value, 0, 1e-10);
  };
  fc.assert(fc.property(lists, check), { seed: 6, numRuns: 60 });
});

test("long arrays of any kind keep full accuracy", () => {
  const count = 1_000_003;
  const y = new Float64Array(count).map((_, j) => Math.exp(j / (count - 1)));
  for (const samples of [y, Array.from(y)]) {
    const { value, error } = integrateSamples(samples, { step: 1 / (count - 1) });
    expectNear(value, Math.E - 1, 4e-16);
    expect(error).toBeLessThan(1e-14);
  }
});

test("huge and tiny scales, and zero", () => {
  for (const scale of [1e308 / Math.E, 1e-300]) {
    const { value, error } = onUnit((x) => scale * Math.exp(x), 201);
    expectNear(value, scale * (Math.E - 1), 1e-15);
    expect(error / value).toBeLessThan(1e-13);
  }
  expect(onUnit(() => 0, 50)).toMatchObject({ value: 0, error: 0 });
  expect(onUnit((x) => Math.sin(2 * Math.PI * x), 301).error).toBeLessThan(1e-14);
});

test("known derivatives, and samples beyond the ends", () => {
  const y = linspace(0, 1, 5).map(Math.exp);
  for (const [count, bound] of [
    [1, 1e-5],
    [3, 3e-11],
    [6, 1e-15],
  ]) {
    const oddDerivatives = { left: range(count).fill(1), right: range(count).fill(Math.E) };
    const { value, error, order } = integrateWithDerivatives(y, { step: 0.25, oddDerivatives });
    expect(order).toBe(2 * count + 2);
    expectNear(value, Math.E - 1, 0, Math.min(bound, error));
  }
  for (const margin of [1, 2, 5]) {
    const f = (x) => x ** (2 * margin + 1) + x ** (2 * margin);
    const samples = range(9 + 2 * margin).map((j) => f((j - margin) / 8));
    const { value, order } = integrateWithMargin(samples, { step: 1 / 8, margin });
    expectNear(value, 1 / order + 1 / (order - 1), 1e-14);
  }
  expect(() => integrateWithMargin([Number.NaN, 1, 2, 3], { step: 1, margin: 1 })).toThrow(/y\[0\]/);
});

test("bad input names its cause", () => {
  const cases = [
    [[], { step: 1 }, /at least 2 samples, got 0/],
    [[1], { step: 1 }, /at least 2 samples, got 1/],
    [[1, Number.NaN, 3, 4, 5], { step: 1 }, /y\[1\] must be a finite number, got NaN/],
    [[1, 2, Number.POSITIVE_INFINITY], { step: 1 }, /y\[2\]/],
    [[1, null, 3], { step: 1 }, /y\[1\]/],
    ["123", { step: 1 }, /y must be an array/],
    [[1, 2, 3], undefined, /either step/],
    [[1, 2, 3], 0.1, /options must be an object/],
    [[1, 2, 3], { step: 1, x: [0, 1, 2] }, /either step/],
    [[1, 2, 3], { step: 0 }, /nonzero/],
    [[1, 2, 3], { dx: 1 }, /unknown option "dx"/],
    [[1, 2, 3], { step: 1, order: 8 }, /order 8 needs at least 7 samples, got 3/],
    [[1, 2, 3], { step: 1, order: 1e9 }, /order must be at most 32/],
    [[1, 2, 3], { step: 1, method: "simpson" }, /method must be one of/],
    [[1, 2, 3], { x: [0, 1] }, /x must have 3 values/],
    [[1, 2, 3], { x: [0, Number.NaN, 2] }, /x\[1\]/],
    [[1, 2, 3], { x: [0, 2, 1] }, /strictly ascending or descending/],
    [[1, 2, 3], { x: [1, 1, 1] }, /strictly ascending or descending/],
  ];
  for (const [y, options, message] of cases) expect(() => integrateSamples(y, options)).toThrow(message);
});
