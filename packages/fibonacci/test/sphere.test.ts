import { accurateSum } from "@trapezia/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { type FibonacciOptions, fibonacciSphere } from "../src/index.js";
import { dot, maxDifference, observedOrder, pointOf, reference, rmsOverDirections } from "./support.js";

function exponentialError(count: number, options: FibonacciOptions): number {
  const { mean } = fibonacciSphere(count, options);
  const exact = Math.sinh(2) / 2;
  return rmsOverDirections(
    ([a, b, c]) => mean((x, y, z) => Math.exp(2 * (a * x + b * y + c * z))) / exact - 1,
  );
}

describe("fibonacciSphere", () => {
  it.each(reference.grids)("has the recomputed errors: staggered $staggered, $spirals spirals", (grid) => {
    const { staggered, spirals } = grid;
    for (const [order, errors] of Object.entries(grid.rmsError)) {
      for (const [n, span] of reference.spans.entries()) {
        const count = staggered ? spirals * span : spirals * (span - 1) + 2;
        const error = exponentialError(count, { order: Number(order), staggered, spirals });
        // The reference has three digits, and is free of rounding.
        expect(Math.abs(error - errors[n])).toBeLessThan(0.006 * errors[n] + 5e-16);
      }
    }
  });

  it.each([
    [10, 10, 1000, 16_000],
    [12, 10, 1000, 16_000],
    [16, 30, 8000, 32_000],
  ])("converges at order %i on plane waves of wavenumber %i", (order, k, coarse, fine) => {
    const error = (count: number) => {
      const { mean } = fibonacciSphere(count, { order });
      const exact = (Math.cos(0.7) * Math.sin(k)) / k;
      return rmsOverDirections(
        ([a, b, c]) => mean((x, y, z) => Math.cos(k * (a * x + b * y + c * z) + 0.7)) - exact,
      );
    };
    expect(observedOrder(error, coarse, fine)).toBeGreaterThan(order - 0.5);
  });

  it("integrates z² and e^z to rounding with 1000 points, where equal weights give six digits", () => {
    const { integrate } = fibonacciSphere(1000);
    expect(Math.abs(integrate((_x, _y, z) => z * z) - 4.188790204786391)).toBeLessThan(1e-14);
    expect(Math.abs(integrate((_x, _y, z) => Math.exp(z)) - 14.768013745765291)).toBeLessThan(2e-14);
    const equal = fibonacciSphere(1000, { order: 3 });
    expect(equal.integrate((_x, _y, z) => z * z) - 4.188790204786391).toBeCloseTo(-4.19e-6, 8);
  });

  it("puts the points where the convention says", () => {
    const golden = Math.PI * (Math.sqrt(5) - 1);
    const { points } = fibonacciSphere(3 * 699 + 2, { spirals: 3, staggered: false, radius: 2 });
    expect(pointOf(points, 0)).toEqual([0, 0, 2]);
    expect(pointOf(points, 3 * 699 + 1)).toEqual([0, 0, -2]);
    for (let i = 0; i < 3 * 699; i++) {
      const j = 1 + Math.floor(i / 3);
      const z = 1 - j / 350;
      const angle = (golden * j + 2 * Math.PI * (i % 3)) / 3;
      const axial = 2 * Math.sqrt(1 - z * z);
      const expected = [axial * Math.cos(angle), axial * Math.sin(angle), 2 * z];
      expect(maxDifference(pointOf(points, i + 1), expected)).toBeLessThan(1e-12);
    }
  });

  it("gives any count positive weights that sum to the area, and coordinates that match the points", () => {
    const spirals = fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 64 }));
    const rings = fc.integer({ min: 1, max: 300 });
    const property = fc.property(rings, spirals, fc.boolean(), (rings, spirals, staggered) => {
      const count = rings * spirals + (staggered ? 0 : 2);
      const { points, weights, coordinates } = fibonacciSphere(count, { spirals, staggered, radius: 3 });
      expect([points.length, weights.length]).toEqual([3 * count, count]);
      expect(weights.every((weight) => weight > 0)).toBe(true);
      expect(Math.abs(accurateSum(weights) / (36 * Math.PI) - 1)).toBeLessThan(2e-15);
      const { latitude, longitude } = coordinates();
      const agree = latitude.every((degrees, i) => {
        const [phi, lambda] = [(degrees * Math.PI) / 180, (longitude[i] * Math.PI) / 180];
        const unit = [Math.cos(phi) * Math.cos(lambda), Math.cos(phi) * Math.sin(lambda), Math.sin(phi)];
        return unit.every((value, d) => Math.abs(3 * value - points[3 * i + d]) < 2e-14);
      });
      expect(agree).toBe(true);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it("defaults to the highest order that fits with positive weights", () => {
    const orders = [1, 5, 6, 109, 110, 505, 506, 10_000].map((count) => fibonacciSphere(count).order);
    expect(orders).toEqual([3, 3, 4, 11, 12, 23, 24, 24]);
    expect(fibonacciSphere(3000, { spirals: 30 }).order).toBe(14);
    expect(Math.min(...fibonacciSphere(3000, { spirals: 30, order: 16 }).weights)).toBeLessThan(0);
  });

  it("keeps longitudes exact to rounding at ten million points", () => {
    const { points, coordinates } = fibonacciSphere(10_000_000);
    const { longitude } = coordinates();
    for (const [i, expected] of reference.longitudes) {
      const point = pointOf(points, i);
      expect(Math.abs(longitude[i] - expected)).toBeLessThan(1e-13);
      expect(Math.abs(Math.atan2(point[1], point[0]) - (expected * Math.PI) / 180)).toBeLessThan(2e-15);
      expect(Math.abs(dot(point, point) - 1)).toBeLessThan(1e-15);
    }
  });

  it("integrates and averages samples", () => {
    const { points, integrate, mean } = fibonacciSphere(700, { radius: 2 });
    const samples = Array.from({ length: 700 }, (_, i) => points[3 * i] ** 2);
    expect(integrate(samples)).toBeCloseTo((64 * Math.PI) / 3, 12);
    expect(mean(samples)).toBeCloseTo(4 / 3, 13);
    samples[17] = Number.NaN;
    expect(() => mean(samples)).toThrow(/mean: samples\[17\] must be a finite number/);
    expect(() => integrate([1, 2])).toThrow(/must have 700 values, got 2/);
    expect(() => integrate(Math.sqrt)).toThrow(/got NaN at point 0/);
  });

  it.each([
    [50, { order: 12 }, /at least 110 for order 12, got 50; 50 points support order 8/],
    [1000, { spirals: 3 }, /nearest counts that work are 999 and 1002/],
    [999, { spirals: 3, staggered: false }, /plus 2 for the poles.*998 and 1001/],
    [41, { spirals: 3, order: 8 }, /at least 42 for order 8 with 3 spirals, got 41$/],
    [1, { staggered: false }, /at least 2/],
    [0, {}, /count must be an integer from 1/],
    [10.5, {}, /count must be an integer/],
    [1e12, {}, /count must be an integer from 1 to 100000000/],
    [1000, { order: 25 }, /order must be an integer from 1 to 24/],
    [1000, { radius: -1 }, /radius must be a positive/],
    [1000, { radius: 1e200 }, /radius must be from/],
    [1000, { spirals: 0 }, /spirals must be an integer/],
    [1000, JSON.parse('{ "staggered": "no" }'), /staggered must be one of true, false/],
    [1000, JSON.parse('{ "spiral": 2 }'), /unknown option "spiral"/],
  ])("refuses %s points with %j", (count, options, message) => {
    expect(() => fibonacciSphere(count, options)).toThrow(message);
  });
});
