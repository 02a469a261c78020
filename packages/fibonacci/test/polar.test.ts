import { describe, expect, it } from "vitest";
import { errorMoment, polarWeights } from "../src/index.js";
import { MAX_ORDER, solveConditions } from "../src/polar.js";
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

  it("regenerates the table of the default rule", () => {
    const solved = solveConditions(MAX_ORDER, { staggered: true, spirals: 1 });
    expect(maxDifference(polarWeights(MAX_ORDER), solved)).toBeLessThan(1e-11);
  });

  it("cancels every moment at the highest order", () => {
    const weights = polarWeights(MAX_ORDER);
    const golden = Math.PI * (Math.sqrt(5) - 1);
    for (let p = 0; p <= MAX_ORDER - 3; p++) {
      for (let q = p % 2; q <= p; q += 2) {
        const sum = (wave: (angle: number) => number) =>
          weights.reduce((total, w, i) => total + w * (i + 0.5) ** (p / 2) * wave(q * golden * (i + 0.5)), 0);
        const { re, im } = errorMoment(p, q);
        expect(Math.hypot(re + sum(Math.cos), im + sum(Math.sin)) / weights.length ** (p / 2)).toBeLessThan(
          1e-13,
        );
      }
    }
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
