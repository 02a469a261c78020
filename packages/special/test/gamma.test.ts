import fc from "fast-check";
import { expect, test } from "vitest";
import {
  digamma,
  erfc,
  erfcArray,
  gamma,
  gammaArray,
  logGamma,
  upperGamma,
  upperGammaArray,
} from "../src/index.js";
import { relativeError, sweep } from "./sweep.js";

sweep("gamma", { gamma, logGamma, digamma, erfc, upperGamma });

test("factorials are exact while they fit", () => {
  for (let n = 1, factorial = 1; n <= 23; factorial *= n++) expect(gamma(n)).toBe(factorial);
  expect([logGamma(1), logGamma(2)]).toEqual([0, 0]);
});

test("Γ(a + 1, x) = aΓ(a, x) + xᵃe⁻ˣ across every seam", () => {
  fc.assert(
    fc.property(fc.integer({ min: -2000, max: 2000 }), fc.integer({ min: 1, max: 400 }), (i, j) => {
      const [a, x] = [i / 64, (j / 64) ** 2];
      const terms = [upperGamma(a + 1, x), -a * upperGamma(a, x), -(x ** a) * Math.exp(-x)];
      expect(Math.abs(terms[0] + terms[1] + terms[2])).toBeLessThan(1e-14 * Math.max(...terms.map(Math.abs)));
    }),
    { seed: 2, numRuns: 1000 },
  );
});

test("every piece of erfc agrees with the incomplete gamma function", () => {
  for (let x = 1 / 32; x < 12; x += 1 / 32) {
    expect(relativeError(erfc(x) * Math.sqrt(Math.PI), upperGamma(0.5, x * x))).toBeLessThan(4e-15);
  }
});

test("array forms equal the scalar ones", () => {
  const x = [0.2, 3, 50];
  const out = new Float64Array(3);
  expect(erfcArray(x, { out })).toBe(out);
  expect([...out]).toEqual(x.map(erfc));
  expect([...gammaArray(x)]).toEqual(x.map(gamma));
  expect([...upperGammaArray(-1.5, x)]).toEqual(x.map((v) => upperGamma(-1.5, v)));
});

test("limits, overflow and NaN", () => {
  expect([erfc(0), erfc(Infinity), erfc(-Infinity), erfc(30)]).toEqual([1, 0, 2, 0]);
  expect([gamma(172), gamma(Infinity), logGamma(Infinity), digamma(Infinity)]).toEqual(
    Array(4).fill(Infinity),
  );
  expect(relativeError(gamma(171.5), 9.483367566824799e307)).toBeLessThan(1e-15);
  expect([upperGamma(3, 0), upperGamma(-1, 0), upperGamma(2, Infinity), upperGamma(2, 1e300)]).toEqual([
    2,
    Infinity,
    0,
    0,
  ]);
  expect([
    upperGamma(200, 3),
    upperGamma(1e15, 1e15),
    upperGamma(-1e300, 0.5),
    upperGamma(-1e300, 2),
  ]).toEqual([Infinity, Infinity, Infinity, 0]);
  expect([
    gamma(NaN),
    logGamma(NaN),
    digamma(NaN),
    erfc(NaN),
    upperGamma(NaN, 0),
    upperGamma(1, NaN),
  ]).toEqual(Array(6).fill(NaN));
});

test("poles and bad arguments are named", () => {
  expect(() => gamma(-3)).toThrow(/gamma: x must not be a pole .* got -3/);
  expect(() => gammaArray([1, 0])).toThrow(/x\[1\] must not be a pole/);
  expect(() => upperGamma(1, -2)).toThrow(/upperGamma: x must be at least 0, got -2/);
  expect(() => upperGammaArray(1, [1, -2])).toThrow(/x\[1\] must be at least 0/);
  expect(() => erfc(JSON.parse('"1"'))).toThrow(TypeError);
});
