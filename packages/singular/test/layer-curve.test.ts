import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { curveRule, integrateCurve } from "../src/layer/index.js";
import reference from "./fixtures/layer.json" with { type: "json" };

/** The unit circle, run through unevenly, and cos(mode·θ + 0.4) on it. Node 0 is at θ = 0. */
function circle(count, mode) {
  const t = Array.from({ length: count }, (_, j) => (2 * Math.PI * j) / count);
  const angles = t.map((x) => x + 0.3 * Math.sin(x) + 0.2 * (1 - Math.cos(x)));
  const speeds = t.map((x) => 1 + 0.3 * Math.cos(x) + 0.2 * Math.sin(x));
  return {
    phi: angles.map((a) => Math.cos(mode * a + 0.4)),
    points: angles.map((a) => [Math.cos(a), Math.sin(a)]),
    tangents: angles.map((a, j) => [-speeds[j] * Math.sin(a), speeds[j] * Math.cos(a)]),
  };
}

const exact = {
  log: (m) => (-Math.PI / m) * Math.cos(0.4),
  principal: () => -Math.PI * Math.sin(0.4),
  hypersingular: (m) => -Math.PI * m * Math.cos(0.4),
};

function error(kernel, order, count, mode) {
  const { phi, ...geometry } = circle(count, mode);
  return Math.abs(integrateCurve(phi, { ...geometry, kernel, order, at: 0 }) - exact[kernel](mode));
}

describe("curveRule", () => {
  it("gives the log weights to full relative accuracy", () => {
    for (const expected of reference.logWeights) {
      const { weights, order } = curveRule("log", { order: 2 * expected.length + 1 });
      expect(order).toBe(2 * expected.length + 1);
      for (const [j, b] of expected.entries()) expect(Math.abs(weights[j] / b - 1)).toBeLessThan(1e-13);
    }
  });

  it("gives the classical differences", () => {
    expect([...curveRule("principal", { order: 5 }).weights]).toEqual([
      0,
      expect.closeTo(2 / 3, 15),
      expect.closeTo(-1 / 12, 15),
    ]);
    expect(curveRule("hypersingular", { order: 3 }).weights[0]).toBeCloseTo(-1 - Math.PI ** 2 / 3, 14);
  });

  it("rounds the order up, and cuts the stencil to the period", () => {
    expect(curveRule("log").order).toBe(33);
    expect(curveRule("hypersingular", { order: 32 }).order).toBe(33);
    expect(curveRule("hypersingular", { order: 32, count: 10 }).order).toBe(9);
  });

  it("refuses what it cannot do", () => {
    expect(() => curveRule("log", { order: 1e9 })).toThrow(/order must be an integer from 1 to 128/);
    expect(() => curveRule("log", { order: "alternating", count: 8 })).toThrow(RangeError);
    expect(() => curveRule("principal", { order: "alternating", count: 9 })).toThrow(/even count/);
    expect(() => curveRule("cauchy")).toThrow(/kernel must be one of/);
  });
});

describe.each(["log", "principal", "hypersingular"])("integrateCurve, %s", (kernel) => {
  it.each([3, 5, 7, 9])("converges at order %i", (order) => {
    const observed = Math.log2(error(kernel, order, 256, 15) / error(kernel, order, 512, 15));
    expect(Math.abs(observed - order)).toBeLessThan(0.4);
  });

  it("reaches rounding at high orders", () => {
    const property = fc.property(
      fc.integer({ min: 32, max: 128 }),
      fc.integer({ min: 1, max: 9 }),
      (order, mode) => {
        expect(error(kernel, order, 160, mode)).toBeLessThan(1e-11);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 15 });
  });
});

it.each([62, 64])("the alternating rule is spectral on %i nodes", (count) => {
  expect(error("principal", "alternating", count, 4)).toBeLessThan(1e-12);
  expect(error("hypersingular", "alternating", count, 4)).toBeLessThan(1e-11);
});
