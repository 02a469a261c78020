import fc from "fast-check";
import { expect, test } from "vitest";
import { cumulativeIntegral, integrateSamples, quadratureWeights } from "../src/index.js";
import { dot, expectNear, linspace, maxGap, range, seeded } from "./helpers.js";

const over = (f, x, options = {}) => integrateSamples(x.map(f), { x, ...options });

test("a step added again and again is uniform", () => {
  const x = [0];
  while (x.length < 101) x.push(x.at(-1) + 0.1);
  expectNear(over((t) => t * t, x, { method: "gregory" }).value, 1000 / 3, 0, 1e-11);
});

test.each([
  ["three decimals", 4, 0, (x) => x.toFixed(3)],
  ["two decimals", 4, 0, (x) => x.toFixed(2)],
  ["three decimals", 31, 0, (x) => x.toFixed(3)],
  ["three decimals, a third of the step", 301, 0, (x) => x.toFixed(3)],
  ["six significant digits", 3001, 0, (x) => x.toPrecision(6)],
  ["single precision", 1000, 0, Math.fround],
  ["seconds since 1970", 1000, 1.7e9, (x) => x],
  ["milliseconds since 1970", 31, 1.7e9, (x) => x.toFixed(3)],
])("abscissae rounded to %s (%i) are uniform", (_, count, origin, round) => {
  const exact = linspace(0, 1, count);
  const x = exact.map((t) => Number(round(origin + t)));
  const y = exact.map((t) => t ** 3);
  expectNear(integrateSamples(y, { x }).value, 0.25, 1e-15);
  expectNear(integrateSamples(y.reverse(), { x: x.reverse() }).value, -0.25, 1e-15);
});

test("a rounded end shows in the error", () => {
  const exact = linspace(0, Math.PI, 51);
  const { value, error, method } = integrateSamples(exact.map(Math.sin), {
    x: exact.map((t) => Number(t.toFixed(3))),
  });
  expect(method).toBe("nonnegative");
  expectNear(value, 2, 0, Math.min(error, 3e-4));
});

test.each([
  [[0, 1, 3, 4]],
  [[0, 10, 20, 31]],
  [[0, 0.1, 0.2, 0.4, 0.5, 0.6]],
  [[0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365]],
  [[...range(40).map((j) => 10 * j), 401]],
  [[...linspace(0, 1, 21), ...linspace(1.051, 2.02, 20)]],
  [range(50).map((j) => j + 1e-6 * Math.sin(j * j))],
])("%j is irregular", (x) => {
  const { value, method } = over((t) => t, x);
  expect(method).toBe("irregular");
  expectNear(value, x.at(-1) ** 2 / 2, 1e-15);
});

test("a close pair beside a gap gets a safe rule, and a uniform method is refused", () => {
  const [x, y] = [
    [0, 10, 10.1],
    [1, 1, 5],
  ];
  expect(integrateSamples(y, { x })).toMatchObject({
    value: expect.closeTo(10.3, 12),
    method: "trapezoid",
    order: 2,
  });
  expect(() => integrateSamples(y, { x, method: "gregory" })).toThrow(
    /uneven: at x\[1\] = 10 the step changes from 10 to 0.1/,
  );
  expect(integrateSamples(y, { x, order: 8 }).warnings[0]).toMatch(/order 2 only/);
});

test.each([
  ["geometric", (t) => Math.expm1(3 * t) / Math.expm1(3)],
  ["Chebyshev", (t) => (1 - Math.cos(Math.PI * t)) / 2],
  ["quadratic", (t) => t * t],
  ["tanh", (t) => 0.5 + Math.tanh(2 * t - 1) / Math.tanh(1) / 2],
])("%s abscissae keep a high order", (_, map) => {
  const error = (count, order) =>
    over((t) => Math.exp(3 * t), linspace(0, 1, count).map(map), { order }).value - Math.expm1(3) / 3;
  expect(Math.log2(Math.abs(error(101, 6) / error(201, 6)))).toBeGreaterThan(5.4);
  expect(Math.abs(error(201))).toBeLessThan(1e-13);
  const x = linspace(1, 0, 201).map(map);
  expect(over(Math.exp, x)).toMatchObject({ method: "mapped", value: expect.closeTo(1 - Math.E, 12) });
  expect(
    maxGap(
      cumulativeIntegral(x.map(Math.exp), { x }),
      x.map((t) => Math.exp(t) - Math.E),
    ),
  ).toBeLessThan(1e-12);
});

test("a coarse stretched grid integrates a constant exactly, and a mapping with a singular end is not trusted", () => {
  const x = range(12).map((j) => 1.5 ** j);
  const ones = x.map(() => 1);
  expect(integrateSamples(ones, { x })).toMatchObject({
    method: "mapped",
    value: expect.closeTo(x[11] - 1, 12),
  });
  expectNear(dot(quadratureWeights(12, { x }), ones), x[11] - 1, 1e-15);
  expect(
    maxGap(
      cumulativeIntegral(ones, { x }),
      x.map((t) => t - 1),
    ),
  ).toBeLessThan(1e-13);
  expectNear(
    over(
      Math.exp,
      linspace(0, 1, 50).map((t) => t ** 1.5),
    ).value,
    Math.E - 1,
    1e-8,
  );
});

test("twelve decades, ten samples to each", () => {
  const { value, error } = over(
    (t) => 1 / t,
    linspace(-6, 6, 121).map((p) => 10 ** p),
  );
  expectNear(value, 12 * Math.LN10, 0, Math.min(error, 1e-9));
});

test("jittered and random abscissae have order 4, and a covering error", () => {
  const random = seeded(21);
  for (const count of [30, 300, 3000]) {
    const jittered = linspace(0, 1, count).map((t, j) =>
      j % (count - 1) ? t + (0.6 * (random() - 0.5)) / count : t,
    );
    const scattered = [0, ...range(count - 2).map(random), 1].sort((a, b) => a - b);
    for (const [x, bound] of [
      [jittered, 0.1],
      [scattered, 20],
    ]) {
      const { value, error } = over(Math.exp, x);
      expectNear(value, Math.E - 1, 0, Math.min(error, bound / count ** 4 + 1e-15));
    }
    expect(over((t) => t ** 3, jittered)).toMatchObject({
      value: expect.closeTo(0.25, 14),
      order: 4,
      method: "irregular",
    });
  }
});

test("however wild the steps, no weight is negative, and reversal changes only the sign", () => {
  const steps = fc.array(fc.integer({ min: -40, max: 40 }), { minLength: 2, maxLength: 40 });
  const check = (powers) => {
    const x = [0];
    for (const power of powers) x.push(x.at(-1) + 10 ** (power / 10));
    const weights = quadratureWeights(x.length, { x, method: "irregular" });
    expect(Math.min(...weights)).toBeGreaterThanOrEqual(0);
    expectNear(dot(weights, x), x.at(-1) ** 2 / 2, 1e-12);
    const backwards = quadratureWeights(x.length, { x: [...x].reverse(), method: "irregular" }).reverse();
    expect(
      maxGap(
        weights,
        backwards.map((weight) => -weight),
      ),
    ).toBeLessThan(1e-12 * x.at(-1));
  };
  fc.assert(fc.property(steps, check), { seed: 7, numRuns: 300 });
});
