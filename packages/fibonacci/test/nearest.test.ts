import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fibonacciSphere } from "../src/index.js";
import { pointOf } from "./support.js";

describe("nearest", () => {
  it.each([
    [1, 1, true],
    [2, 1, false],
    [7, 1, true],
    [40, 40, true],
    [100, 1, false],
    [1001, 1, true],
    [1000, 2, true],
    [1001, 3, false],
    [2560, 256, true],
    [2002, 50, false],
    [50_000, 1, true],
  ])("agrees with a full search: %i points, %i spirals, staggered %s", (count, spirals, staggered) => {
    const { points, nearest } = fibonacciSphere(count, { spirals, staggered, order: 3 });
    const uniform = fc.integer({ min: -1e9, max: 1e9 }).map((n) => n / 1e9);
    // The squeeze crowds directions round the poles, where the lattice is most distorted.
    const squeeze = fc.constantFrom(1, 1, 0.2, 0.02, 0);
    const property = fc.property(uniform, uniform, uniform, squeeze, (a, b, c, squeeze) => {
      const length = Math.hypot(a * squeeze, b * squeeze, c);
      fc.pre(length > 0);
      const [x, y, z] = [(a * squeeze) / length, (b * squeeze) / length, c / length];
      const chord = (i: number) =>
        (points[3 * i] - x) ** 2 + (points[3 * i + 1] - y) ** 2 + (points[3 * i + 2] - z) ** 2;
      let least = Number.POSITIVE_INFINITY;
      for (let i = 0; i < count; i++) least = Math.min(least, chord(i));
      return chord(nearest([a * squeeze, b * squeeze, c])) <= least + 1e-14;
    });
    expect(fc.check(property, { seed: 2, numRuns: 600, unbiased: true }).counterexample).toBeNull();
  });

  it("finds each of a million points from its own position", () => {
    const { points, nearest } = fibonacciSphere(1_000_000, { radius: 6371 });
    let misses = 0;
    for (let i = 0; i < 1_000_000; i += 7) if (nearest(pointOf(points, i)) !== i) misses++;
    expect(misses).toBe(0);
  });

  it("takes a direction of any length, but not of none", () => {
    const { nearest } = fibonacciSphere(500);
    expect(nearest([1e300, 2e300, -1e300])).toBe(nearest([1e-300, 2e-300, -1e-300]));
    expect(() => nearest([0, 0, 0])).toThrow(RangeError);
    expect(() => nearest([0, Number.NaN, 1])).toThrow(/3 finite numbers/);
    expect(() => nearest([1, 0])).toThrow(TypeError);
  });
});
