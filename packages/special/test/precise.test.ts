import { decimals, fraction } from "@trapezia/precise";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  bernoulliNumber,
  bernoulliPolynomial,
  hurwitzZeta,
  hurwitzZetaDerivative,
  zeta,
  zetaComplex,
} from "../src/precise/index.js";
import reference from "./fixtures/precise-zeta.json";

const D = decimals(320);
const relative = (value, truth) => D.sub(value, truth).div(truth).abs();

test("Bernoulli numbers", () => {
  const first = [0, 1, 2, 3, 4, 6, 12].map((n) => bernoulliNumber(n).toFraction());
  expect(first).toEqual(["1", "-1/2", "1/6", "0", "-1/30", "1/42", "-691/2730"]);
  expect(bernoulliNumber(60).toFraction()).toBe("-1215233140483755572040304994079820246041491/56786730");
});

test("Bₙ(x + 1) − Bₙ(x) = n·x^(n−1)", () => {
  const check = (n, top, bottom) => {
    const x = fraction(top, bottom);
    return bernoulliPolynomial(n, x.add(1))
      .sub(bernoulliPolynomial(n, x))
      .equals(x.pow(n - 1).mul(n));
  };
  const between = (min, max) => fc.integer({ min, max });
  fc.assert(fc.property(between(2, 30), between(-50, 50), between(1, 20), check), { seed: 4, numRuns: 40 });
});

test.each(reference.hurwitz)("ζ(%s, %s) and its derivative to 50 digits", (s, a, value, derivative) => {
  expect(relative(hurwitzZeta(s, a, 50), value).toNumber()).toBeLessThan(6e-50);
  expect(relative(hurwitzZetaDerivative(s, a, 50), derivative).toNumber()).toBeLessThan(6e-50);
});

test.each(reference.complex)("ζ(%s + %si) to 50 digits", (re, im, real, imaginary) => {
  const value = zetaComplex({ re, im }, 50);
  const error = D.hypot(D.sub(value.re, real), D.sub(value.im, imaginary)).div(D.hypot(real, imaginary));
  expect(error.toNumber()).toBeLessThan(6e-50);
});

test("closed forms", () => {
  expect(relative(zeta(2, 300), D.acos(-1).pow(2).div(6)).lt("1e-299")).toBe(true);
  expect(zeta(-20, 30).isZero()).toBe(true);
  expect(zeta(-7, 10).toString()).toBe("0.004166666667");
  expect(zetaComplex({ re: -15, im: 0 }, 16).re.toString()).toBe("0.4432598039215686");
});

test("the pole and arguments outside the domain are refused", () => {
  expect(() => zeta(1, 20)).toThrow(/pole/);
  expect(() => zeta(Number.NaN, 20)).toThrow(/zeta: s/);
  expect(() => zeta(2, 1e9)).toThrow(/digits/);
  expect(() => hurwitzZeta(2, 0, 20)).toThrow(/a must be positive/);
  expect(() => zetaComplex(2, 20)).toThrow(TypeError);
  expect(() => bernoulliNumber(1e7)).toThrow(RangeError);
});
