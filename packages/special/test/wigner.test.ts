import { expect, test } from "vitest";
import { epsteinZeta, epsteinZetaDerivative, planWignerLimits, wignerLimits } from "../src/index.js";
import { fixture, relativeError } from "./sweep.js";

const { form, limits } = fixture("wigner");
const [E, F, G] = form;

const gap = (got: Float64Array, wanted: number[]): number =>
  Math.max(...wanted.map((w, l) => Math.abs(got[l] - w))) / Math.max(...wanted.map(Math.abs));

test("the reference limits, one by one and from one plan", () => {
  const plan = planWignerLimits(limits);
  const all = plan.apply(E, F, G, new Float64Array(plan.length).fill(NaN));
  for (const [r, { s, degree, W }] of limits.entries()) {
    expect(gap(wignerLimits(s, degree, form), W)).toBeLessThan(2e-14);
    expect(gap(all.subarray(plan.offsets[r]), W)).toBeLessThan(2e-14);
  }
});

test("they are the plain sums where those converge, at any real s", () => {
  for (const [s, degree] of [
    [36.3, 20],
    [22, 6],
    [49, 32],
  ]) {
    const sums = Array(degree + 1).fill(0);
    for (let u = -25; u <= 25; u++) {
      for (let v = -25; v <= 25; v++) {
        const weight = u === 0 && v === 0 ? 0 : (E * u * u + 2 * F * u * v + G * v * v) ** (-s / 2);
        for (let l = 0; l <= degree; l++) sums[l] += u ** (degree - l) * v ** l * weight;
      }
    }
    expect(gap(wignerLimits(s, degree, form), sums)).toBeLessThan(1e-13);
  }
});

test("contracting degree 20 with the form leads to Epstein zeta, also for uneven and sheared forms", () => {
  for (const [e, f, g] of [form, [100, 2, 1], [1, 0.25, 30], [1, 3, 10]]) {
    for (const t of [-3, -0.7, 1, 3.4]) {
      let [values, sizes] = [
        wignerLimits(t + 20, 20, [e, f, g]),
        wignerLimits(t + 20, 20, [e, f, g]).map(Math.abs),
      ];
      const contract = (w: Float64Array) =>
        w.subarray(2).map((last, l) => e * w[l] + 2 * f * w[l + 1] + g * last);
      while (values.length > 1) [values, sizes] = [contract(values), contract(sizes)];
      const { re } = epsteinZeta(t, [
        [Math.sqrt(e), 0],
        [f / Math.sqrt(e), Math.sqrt(g - (f * f) / e)],
      ]);
      expect(Math.abs(values[0] - re)).toBeLessThan(1e-13 * sizes[0]);
    }
  }
});

test("even s is the limit of its neighbours, and odd degrees vanish", () => {
  for (const s of [4, 2, -2]) {
    const [below, above] = [wignerLimits(s - 1e-6, 4, form), wignerLimits(s + 1e-6, 4, form)];
    for (const [l, w] of wignerLimits(s, 4, form).entries())
      expect(w).toBeCloseTo((below[l] + above[l]) / 2, 10);
  }
  expect([...wignerLimits(1, 3, form)]).toEqual([0, 0, 0, 0]);
});

test("each derivative of Epstein zeta is the difference quotient of the one before", () => {
  expect(relativeError(epsteinZetaDerivative(1, form, [0, 0, 0]), -3.9464742829582455)).toBeLessThan(1e-14);
  for (const s of [1, -2.5, 3]) {
    for (const orders of [
      [0, 0, 0],
      [1, 2, 0],
      [3, 3, 3],
    ]) {
      for (const d of [0, 1, 2]) {
        const moved = (h: number) => epsteinZetaDerivative(s, form.with(d, form[d] + h), orders);
        const quotient = (8 * (moved(1e-4) - moved(-1e-4)) - moved(2e-4) + moved(-2e-4)) / 12e-4;
        expect(
          relativeError(epsteinZetaDerivative(s, form, orders.with(d, orders[d] + 1)), quotient),
        ).toBeLessThan(1e-8);
      }
    }
  }
});

test("bad input is named", () => {
  expect(() => wignerLimits(6, 4, form)).toThrow(/s must not be the pole/);
  expect(() => wignerLimits(1, 34, form)).toThrow(/degree must be an integer from 0 to 32/);
  expect(() => wignerLimits(1, 2, [1, 1, 1])).toThrow(/positive definite/);
  expect(() => planWignerLimits([{ s: 1, degree: 0 }]).apply(1, NaN, 1)).toThrow(/F = NaN/);
  expect(() => epsteinZetaDerivative(1, form, [9, 9, 0])).toThrow(/sum of orders/);
});
