import { accurateSum } from "@trapezia/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { type FibonacciOptions, fibonacciDisc, fibonacciPlane } from "../src/index.js";
import { observedOrder, rmsOverDirections } from "./support.js";

/** The mean of exp(rate·x) over the unit disc is 2 I₁(rate)/rate, summed here from its series. */
function discError(count: number, options: FibonacciOptions, rate: number): number {
  let exact = 0;
  for (let n = 0, term = 1; n < 60; n++, term *= (rate * rate) / (4 * n * (n + 1))) exact += term;
  const { mean } = fibonacciDisc(count, options);
  return rmsOverDirections(([a, b]) => {
    const scale = rate / Math.hypot(a, b);
    return mean((x, y) => Math.exp(scale * (a * x + b * y))) / exact - 1;
  });
}

describe("fibonacciDisc", () => {
  it.each([2, 4, 6, 8])("converges at order %i", (order) => {
    const error = (count: number) => discError(count, { order }, 4);
    expect(observedOrder(error, 4000, 64_000)).toBeGreaterThan(order - 0.3);
  });

  it.each([
    [30_001, { staggered: false }],
    [60_000, { spirals: 2 }],
    [60_001, { spirals: 3, staggered: false }],
  ])("gives thirteen digits with %i points and %j", (count, options) => {
    expect(discError(count, options, 1)).toBeLessThan(1e-13);
  });

  it("has positive weights that sum to the area at every order", () => {
    const rings = fc.oneof(fc.integer({ min: 1066, max: 3000 }), fc.integer({ min: 1066, max: 300_000 }));
    const property = fc.property(
      rings,
      fc.integer({ min: 1, max: 8 }),
      fc.boolean(),
      (count, order, staggered) => {
        const { weights } = fibonacciDisc(count, { order, staggered, radius: 2 });
        expect(weights.every((weight) => weight > 0)).toBe(true);
        expect(Math.abs(accurateSum(weights) / (4 * Math.PI) - 1)).toBeLessThan(2e-15);
      },
    );
    fc.assert(property, { seed: 3, numRuns: 40 });
  });

  it("chooses the order by the count", () => {
    expect([1, 69, 70, 344, 1066, 5000].map((count) => fibonacciDisc(count).order)).toEqual([
      2, 2, 4, 6, 8, 8,
    ]);
    expect(() => fibonacciDisc(500, { order: 7 })).toThrow(/at least 1066 for order 8.*support order 6/);
    expect(() => fibonacciDisc(100, { spirals: 2, staggered: false })).toThrow(/centre.*99 and 101/);
    expect(() => fibonacciDisc(5000, { order: 10 })).toThrow(/from 1 to 8/);
  });
});

describe("fibonacciPlane", () => {
  const gaussianError = (count: number, options: FibonacciOptions): number => {
    const { integrate } = fibonacciPlane(count, { radius: 7, ...options });
    return rmsOverDirections(
      ([a, b]) => integrate((x, y) => Math.exp(-((x - a) ** 2) - (y - b) ** 2)) / Math.PI - 1,
    );
  };

  it.each([3, 4, 6, 8])("converges at order %i", (order) => {
    for (const staggered of [true, false]) {
      const error = (count: number) => gaussianError(count, { order, staggered });
      expect(Math.abs(observedOrder(error, 8000, 32_000) - order)).toBeLessThan(0.3);
    }
  });

  it("reaches rounding at the default order", () => {
    expect(gaussianError(8000, {})).toBeLessThan(1e-15);
    expect(gaussianError(8001, { spirals: 4, staggered: false })).toBeLessThan(1e-14);
  });
});
