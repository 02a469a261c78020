import { gamma } from "@trapezia/special";
import { expect, test } from "vitest";
import { integrateSingular } from "../src/index.js";
import { boxIntegrals, tables } from "./grid-fixtures.js";

const cube = (d: number, half: number, step: number) => ({
  origin: Array(d).fill(-half),
  step,
  shape: Array(d).fill(Math.round((2 * half) / step) + 1),
});

test("the errors of the test integrals of Marin, Runborg and Tornberg, order by order", () => {
  const phi = (x: number, y = 0, z = 0) => Math.cos(x) * Math.exp(-x * x - y * y - z * z);
  for (const { kernel, dimension, firstOrder, value, errors } of tables.integrals) {
    for (const [k, step] of (dimension === 3 ? [1 / 2, 1 / 4] : [1 / 2, 1 / 4, 1 / 8, 1 / 16]).entries()) {
      for (const [p, row] of errors.entries()) {
        const options = {
          grid: cube(dimension, 6, step),
          kernel,
          at: Array(dimension).fill(0),
          order: firstOrder + 2 * p,
        };
        // The table has two digits.
        expect(Math.abs(Math.abs(integrateSingular(phi, options) - value) - row[k])).toBeLessThan(
          0.06 * row[k] + 3e-15,
        );
      }
    }
  }
});

/** The relative error for a Gaussian about `at`, whose integral against r^power is a gamma function. */
function gaussianError(power: number, at: number[], step: number, order: number): number {
  const d = at.length;
  const [a, b = 0, c = 0] = at;
  const phi = (x: number, y = 0, z = 0) =>
    Math.exp(-((x - a) ** 2 + (y - b) ** 2 + (z - c) ** 2)) * (1 + x - a);
  const exact = (Math.PI ** (d / 2) * gamma((d + power) / 2)) / gamma(d / 2);
  return Math.abs(
    integrateSingular(phi, { grid: cube(d, 6, step), kernel: { power }, at, order }) / exact - 1,
  );
}

test.each([
  [1, -0.8],
  [1, 0.5],
  [1, -2.5],
  [2, -1],
  [2, -1.9],
  [2, -3],
  [3, -1],
  [3, -2.5],
])("orders 4 to 14 are observed on and off the grid, in %i dimensions with power %d", (d, power) => {
  for (const shift of [
    [0, 0, 0],
    [0.37, -0.5, 0.12],
  ]) {
    for (const order of d === 3 ? [6, 14] : [4, 8, 14]) {
      const steps =
        d === 3
          ? [1 / 5, 1 / 6]
          : order === 14
            ? [1 / 6, 1 / 8]
            : order === 8
              ? [1 / 12, 1 / 16]
              : [1 / 32, 1 / 48];
      const [coarse, fine] = steps.map((h) =>
        gaussianError(
          power,
          shift.slice(0, d).map((a) => a * h),
          h,
          order,
        ),
      );
      // The higher the order, the further these steps are from the limit.
      expect(
        Math.log(coarse / fine) / Math.log(steps[0] / steps[1]),
        JSON.stringify([shift, order]),
      ).toBeGreaterThan(0.85 * order);
    }
  }
});

test("integrals and finite parts over a box at whose edge the integrand does not vanish", () => {
  const { lower, upper, rate, rows } = boxIntegrals;
  const phi = (x: number, y = 0, z = 0) => Math.exp(rate[0] * x + rate[1] * y + rate[2] * z);
  for (const { kernel, at, value } of rows) {
    const d = at.length;
    const error = (n: number, order?: number) => {
      const grid = {
        origin: lower.slice(0, d),
        step: 1 / n,
        shape: at.map((_: number, i: number) => (upper[i] - lower[i]) * n + 1),
      };
      return Math.abs(integrateSingular(phi, { grid, kernel, at, order }) / value - 1);
    };
    const label = JSON.stringify([kernel, at]);
    // Order 10 gains 1024 a halving, and a finite part multiplies rounding by step^(d + power).
    expect(error(d === 3 ? 24 : 32, 10), label).toBeLessThan(error(d === 3 ? 12 : 16, 10) / 1024 + 2e-15);
    if (d < 3)
      expect(error(64), label).toBeLessThan(kernel.power <= -d ? 5e-14 * 64 ** (-d - kernel.power) : 2e-15);
  }
});

test("the error is uniform as the point nears a node", () => {
  for (const a of [0.5, 0.1, 1e-3, 1e-9, 1e-14, 1e-200]) {
    expect(gaussianError(-1.5, [a / 16, -a / 32], 1 / 16, 14)).toBeLessThan(1e-13);
  }
});

test("samples give what the function gives, and are left unchanged", () => {
  const grid = { origin: [0, -1], step: 0.1, shape: [31, 25] };
  const phi = (x: number, y: number) => Math.sin(x + 2 * y);
  const samples = new Float64Array(31 * 25).map((_, i) => phi(0.1 * Math.floor(i / 25), -1 + 0.1 * (i % 25)));
  const before = samples.slice();
  const options = { grid, kernel: "log", at: [1.3, 0.22] } as const;
  expect(integrateSingular(samples, options)).toBe(integrateSingular(phi, options));
  expect(samples).toEqual(before);
});

test("bad input is named", () => {
  const good = { grid: cube(2, 1, 0.1), kernel: "log", at: [0, 0] } as const;
  const one = () => 1;
  expect(() => integrateSingular(one, { ...good, at: [0.9, 0], order: 10 })).toThrow(
    /too near the edge .* stencil must have 3 nodes/,
  );
  expect(() => integrateSingular(one, { ...good, at: [0.6, 0] })).toThrow(
    /too near the edge .* end corrections/,
  );
  expect(() => integrateSingular(one, { ...good, at: [1, 0] })).toThrow(/at must be inside the box/);
  expect(() => integrateSingular(one, { ...good, at: [0] })).toThrow(/at must have 2 values/);
  expect(() => integrateSingular(one, { ...good, order: 100 })).toThrow(/order must be at most 32/);
  expect(() => integrateSingular((x) => 1 / x, good)).toThrow(/phi must be a finite number at every node/);
  expect(() => integrateSingular(one, { ...good, grid: cube(2, 1, 1e-6) })).toThrow(
    /at most 134217728 nodes/,
  );
  expect(() => integrateSingular(one, { ...good, kernel: JSON.parse('{"wavenumber":1}') })).toThrow(
    /kernel must be "log" or/,
  );
});

test("in one dimension the point may be a number", () => {
  const value = integrateSingular(() => 1, {
    grid: { origin: [0], step: 1 / 128, shape: [129] },
    kernel: "log",
    at: 0.3,
  });
  expect(value).toBeCloseTo(0.3 * Math.log(0.3) + 0.7 * Math.log(0.7) - 1, 14);
});
