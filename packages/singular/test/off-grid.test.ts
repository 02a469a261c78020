import { ConvergenceError } from "@trapezia/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { angularWeight, offGridWeights, planAngularWeights, singularStencil } from "../src/index.js";
import { tables } from "./grid-fixtures.js";

test("the weights of Izzo, Runborg and Tsai", () => {
  for (const even of [false, true]) {
    const plan = planAngularWeights({ maxMode: 44, even });
    for (const { alpha, beta, modes } of tables.offGrid) {
      const { re, im } = plan.apply(alpha, beta);
      for (const [l, cos, sin] of modes) expect(Math.hypot(re[l] - cos, im[l] - sin)).toBeLessThan(3e-14);
    }
  }
});

test("odd and even modes agree with the limit that defines them", () => {
  const [alpha, beta, width] = [0.3, -0.45, 40];
  const { re, im } = planAngularWeights({ maxMode: 7 }).apply(alpha, beta);
  for (let l = 1; l <= 7; l++) {
    // The integral of a mode against a radial cut-off vanishes, which leaves the sum.
    let [cos, sin] = [0, 0];
    for (let i = -65; i <= 65; i++) {
      for (let j = -65; j <= 65; j++) {
        const [r, psi] = [Math.hypot(i - alpha, j - beta), Math.atan2(j - beta, i - alpha)];
        const term = i === 0 && j === 0 ? 0 : Math.exp(-((r / width) ** 8)) / r;
        cos -= term * Math.cos(l * psi);
        sin -= term * Math.sin(l * psi);
      }
    }
    expect(Math.hypot(re[l] - cos, im[l] - sin)).toBeLessThan(1e-7);
  }
});

test("the rule is of second order for a general angular factor", () => {
  const factor = (psi: number) => Math.exp(Math.sin(psi + 1));
  const shift = [0.25, -0.4];
  const weight = angularWeight(factor, shift);
  // The mean of the factor is I₀(1).
  const exact = Math.PI ** 1.5 * 1.2660658777520084;
  const [coarse, fine] = [1 / 8, 1 / 16].map((h) => {
    let sum = 0;
    for (let i = -6 / h; i <= 6 / h; i++) {
      for (let j = -6 / h; j <= 6 / h; j++) {
        const [x, y] = [h * (i - shift[0]), h * (j - shift[1])];
        const s = i === 0 && j === 0 ? weight / h : factor(Math.atan2(y, x)) / Math.hypot(x, y);
        sum += h * h * s * Math.exp(-x * x - y * y);
      }
    }
    return Math.abs(sum - exact);
  });
  expect(coarse / fine).toBeGreaterThan(3.8);
  expect(fine).toBeLessThan(1e-3);
});

test("the Fourier series, the quadratic forms and the moments give one weight", () => {
  const offset = fc.integer({ min: -8, max: 8 }).map((k) => (k / 8) ** 3 / 2);
  const entry = fc.integer({ min: -10, max: 10 }).map((k) => k / 10);
  const quadratic = ([a, b, c]: number[], psi: number) =>
    a * Math.cos(psi) ** 2 + b * Math.sin(2 * psi) + c * Math.sin(psi) ** 2;
  fc.assert(
    fc.property(offset, offset, entry, fc.tuple(entry, entry, entry), (alpha, beta, shear, numerator) => {
      const [form, shift] = [
        [4, shear, 0.9],
        [alpha, beta],
      ];
      const exact = offGridWeights(form, numerator, alpha, beta);
      expect(exact[0]).toBeCloseTo(
        angularWeight((psi) => quadratic(form, psi) ** -0.5, shift),
        12,
      );
      expect(exact[1]).toBeCloseTo(
        angularWeight((psi) => quadratic(numerator, psi) * quadratic(form, psi) ** -1.5, shift),
        12,
      );
      const rough = offGridWeights(form, numerator, alpha, beta, new Float64Array(2), 1e-6);
      expect(Math.hypot(rough[0] - exact[0], rough[1] - exact[1])).toBeLessThan(3e-6);
      const { weights } = singularStencil({ kernel: { power: -1 }, dimension: 2, order: 2, shift });
      expect(weights.re[0]).toBeCloseTo(
        angularWeight(() => 1, shift),
        13,
      );
    }),
    { seed: 6, numRuns: 20 },
  );
});

test("bad input is named", () => {
  expect(() => angularWeight((psi) => psi, [0, 0])).toThrow(ConvergenceError);
  expect(() => angularWeight(() => NaN, [0, 0])).toThrow(/factor\(0\) must be a finite number/);
  expect(() => planAngularWeights({ maxMode: 600 })).toThrow(/maxMode must be an integer from 0 to 512/);
  expect(() => planAngularWeights({ maxMode: 2 }).apply(0.6, 0)).toThrow(/alpha must be from -0.5 to 0.5/);
  expect(() => offGridWeights([1, 2, 1], [0, 0, 0], 0, 0)).toThrow(/form must be positive definite/);
  expect(() => offGridWeights([1, 0, 1], [0, NaN, 0], 0, 0)).toThrow(/numerator must be 3 finite numbers/);
});
