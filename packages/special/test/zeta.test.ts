import fc from "fast-check";
import { expect, test } from "vitest";
import {
  bernoulliNumber,
  bernoulliPolynomial,
  hurwitzZeta,
  hurwitzZetaDerivative,
  logGamma,
  zeta,
  zetaComplex,
} from "../src/index.js";
import { relativeError, sweep } from "./sweep.js";

sweep("zeta", {
  zeta,
  zetaComplex,
  hurwitzZeta,
  hurwitzZetaDerivative,
  bernoulliNumber,
  bernoulliPolynomial,
});

test("values outside the half plane of the series", () => {
  expect([zeta(0), zeta(-7), zeta(-15), zeta(-20), zeta(-1e9)]).toEqual([-0.5, 1 / 240, 3617 / 8160, 0, 0]);
  expect(relativeError(zeta(0.5), -1.4603545088095868)).toBeLessThan(2e-15);
  expect(relativeError(hurwitzZeta(0.5, 1), -1.4603545088095868)).toBeLessThan(1e-15);
  expect(relativeError(hurwitzZeta(-2.5, 0.25), -0.008038096082003843)).toBeLessThan(1e-15);
  expect(
    relativeError(zetaComplex({ re: 1, im: 1 }), [0.5821580597520036, -0.9268485643308071]),
  ).toBeLessThan(2e-15);
  expect(
    relativeError(zetaComplex({ re: 0.5, im: 100 }), [2.692619885681324, -0.020386029602598162]),
  ).toBeLessThan(1e-15);
});

test("a tiny a leaves the first term", () => {
  expect(relativeError(hurwitzZeta(0.999, 1e-305), 1e-305 ** -0.999)).toBeLessThan(1e-15);
});

test("Lerch's formula for the derivative at 0", () => {
  for (const a of [1e-300, 0.1, 1, 7.5, 300]) {
    expect(relativeError(hurwitzZetaDerivative(0, a), logGamma(a) - Math.log(2 * Math.PI) / 2)).toBeLessThan(
      2e-15,
    );
  }
});

test("the duplication formula ζ(s, a) + ζ(s, a + ½) = 2ˢ ζ(s, 2a)", () => {
  fc.assert(
    fc.property(fc.integer({ min: -640, max: 320 }), fc.integer({ min: 1, max: 2000 }), (i, j) => {
      const [s, a] = [(i + 0.5) / 16, j / 64];
      const terms = [hurwitzZeta(s, a), hurwitzZeta(s, a + 0.5), -(2 ** s) * hurwitzZeta(s, 2 * a)];
      expect(Math.abs(terms[0] + terms[1] + terms[2])).toBeLessThan(1e-13 * Math.max(...terms.map(Math.abs)));
    }),
    { seed: 3, numRuns: 300 },
  );
});

test("Bernoulli numbers are correctly rounded, and the polynomials keep their zeros", () => {
  expect([0, 1, 2, 3, 12, 20].map(bernoulliNumber)).toEqual([1, -0.5, 1 / 6, 0, -691 / 2730, -174611 / 330]);
  expect([bernoulliNumber(260), bernoulliNumber(262), bernoulliNumber(1001)]).toEqual([
    -Infinity,
    Infinity,
    0,
  ]);
  expect([0, 0.5, 1].map((x) => bernoulliPolynomial(9, x))).toEqual([0, 0, 0]);
});

test("NaN gives NaN, and poles and limits are named", () => {
  expect([
    zeta(NaN),
    zetaComplex({ re: 2, im: NaN }).re,
    hurwitzZeta(2, NaN),
    bernoulliPolynomial(0, NaN),
  ]).toEqual(Array(4).fill(NaN));
  expect(() => zeta(1)).toThrow(/zeta: s must not be the pole, got 1/);
  expect(() => zetaComplex({ re: 1, im: 0 })).toThrow(/zetaComplex: s must not be the pole/);
  expect(() => zetaComplex({ re: 0.5, im: 1e12 })).toThrow(/at most 10000000/);
  expect(() => hurwitzZeta(1, 2)).toThrow(/pole/);
  expect(() => hurwitzZetaDerivative(2, 0)).toThrow(/a must be a positive finite number, got 0/);
  expect(() => bernoulliNumber(-1)).toThrow(RangeError);
});
