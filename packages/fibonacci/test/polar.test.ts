import { describe, expect, it } from "vitest";
import { errorMoment, polarWeights } from "../src/index.js";
import { maxDifference, reference } from "./support.js";

describe("errorMoment", () => {
  it("gives Tables 5 and 6", () => {
    for (const { staggered, moments } of reference.grids) {
      for (const [p, q, ...expected] of moments) {
        const { re, im } = errorMoment(p, q, { staggered });
        expect(maxDifference([re, im], expected)).toBeLessThan(1e-14);
      }
    }
  });

  it("agrees with the polylogarithm at high degree", () => {
    for (const { staggered, degree, harmonic, re, im } of reference.highMoments) {
      const moment = errorMoment(degree, harmonic, { staggered });
      expect(Math.hypot(moment.re - re, moment.im - im) / Math.hypot(re, im)).toBeLessThan(1e-13);
    }
  });

  it("vanishes unless the spirals divide the harmonic", () => {
    expect(errorMoment(3, 1, { spirals: 3 })).toEqual({ re: 0, im: 0 });
    expect(errorMoment(3, 3, { spirals: 3 })).toEqual(errorMoment(3, 1));
  });

  it("refuses what is not a polynomial", () => {
    expect(() => errorMoment(3, 2)).toThrow(/harmonic must differ from degree 3 by an even number/);
    expect(() => errorMoment(2, 4)).toThrow(/harmonic must be an integer from 0 to 2/);
    expect(() => errorMoment(1e6, 0)).toThrow(RangeError);
  });
});

describe("polarWeights", () => {
  it.each(reference.grids)("gives Tables 7 and 8: staggered $staggered, $spirals spirals", (grid) => {
    for (const [order, expected] of Object.entries(grid.weights)) {
      const weights = polarWeights(Number(order), { staggered: grid.staggered, spirals: grid.spirals });
      expect(maxDifference(weights, expected)).toBeLessThan(1e-13);
    }
  });

  it("matches a 50-digit solve at order 12", () => {
    expect(maxDifference(polarWeights(12), reference.staggeredOrder12)).toBeLessThan(1e-11);
  });

  it("becomes Gregory's correction when only the radial moments are left", () => {
    const weights = polarWeights(8, { staggered: false, spirals: 6 });
    expect(maxDifference(weights, [-1 / 8, 1 / 6, -1 / 24])).toBeLessThan(1e-15);
  });

  it("is empty where equal weights have the order, and rounds up", () => {
    expect(polarWeights(3)).toHaveLength(0);
    expect(polarWeights(4, { spirals: 2 })).toHaveLength(0);
    expect(polarWeights(5, { spirals: 2 })).toEqual(polarWeights(6, { spirals: 2 }));
  });

  it("hands out a copy", () => {
    polarWeights(4).fill(7);
    expect(polarWeights(4)[0]).toBeCloseTo(-0.19374707, 8);
  });
});
