import { cAbs, cMul, complexArray, cSub } from "@trapezia/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  besselJ,
  besselJArray,
  besselJComplex,
  besselJSequence,
  besselY,
  hankel1,
  hankel1Array,
  hankel1Sequence,
} from "../src/index.js";
import { relativeError, sweep } from "./sweep.js";

sweep("bessel", { besselJ, besselY, besselJComplex, hankel1 });

test("hankel1 keeps its digits high in the upper half plane", () => {
  expect(
    relativeError(hankel1(1, { re: 1, im: 30 }), [-7.254950844096148e-15, -1.1734596378257995e-14]),
  ).toBeLessThan(1e-15);
});

test("the Wronskian holds in the upper half plane, also where J overflows and H underflows nearly", () => {
  const coordinate = (max: number) => fc.integer({ min: 1, max: 1e6 }).map((k) => max * (k / 1e6) ** 3);
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 12 }), coordinate(3000), coordinate(600), (n, re, im) => {
      const z = { re, im };
      const both = cSub(
        cMul(besselJComplex(n + 1, z), hankel1(n, z)),
        cMul(besselJComplex(n, z), hankel1(n + 1, z)),
      );
      expect(relativeError(cMul(both, z), [0, 2 / Math.PI])).toBeLessThan(1e-13);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("every Taylor piece of the real axis keeps the Wronskian", () => {
  const x = Float64Array.from({ length: 12000 }, (_, i) => ((i + 1) / 1400) ** 2);
  const [h0, h1] = [hankel1Array(0, x), hankel1Array(1, x)];
  const errors = x.map((z, i) =>
    Math.abs(((h1.re[i] * h0.im[i] - h0.re[i] * h1.im[i]) * Math.PI * z) / 2 - 1),
  );
  expect(Math.max(...errors)).toBeLessThan(3e-15);
});

test("the real part of hankel1 is J even where Y dwarfs it", () => {
  expect(relativeError(hankel1(5, 1).re, 0.00024975773021123444)).toBeLessThan(1e-15);
  expect(relativeError(hankel1(1, 1e-100).re, 5e-101)).toBeLessThan(1e-15);
});

test("array forms equal the scalar ones, in every quadrant", () => {
  const x = [-80, -3, -0.1, 0.7, 5, 30, 500];
  for (const n of [0, 1, -3]) {
    expect([...besselJArray(n, x, { factor: 0.5 })]).toEqual(
      x.map((v) => expect.closeTo(besselJ(n, v / 2), 15)),
    );
    for (const factor of [
      { re: 2, im: 0 },
      { re: 1, im: 0.25 },
      { re: 1, im: -0.25 },
    ]) {
      const out = complexArray(x.length);
      expect(hankel1Array(n, x, { factor, out })).toBe(out);
      const packed = hankel1Array(n, {
        re: Float64Array.from(x, (v) => v * factor.re),
        im: Float64Array.from(x, (v) => v * factor.im),
      });
      for (const [i, v] of x.entries()) {
        const wanted = hankel1(n, { re: v * factor.re, im: v * factor.im });
        expect(relativeError({ re: out.re[i], im: out.im[i] }, wanted)).toBeLessThan(1e-15);
        expect(relativeError({ re: packed.re[i], im: packed.im[i] }, wanted)).toBeLessThan(1e-15);
      }
    }
  }
});

test("sequences equal the single orders, with their scale", () => {
  for (const z of [0.3, 17, 90, { re: -4, im: 2 }, { re: 35, im: -1 }]) {
    const [j, h] = [besselJSequence(30, z, { scale: 0.5 }), hankel1Sequence(30, z, { scale: 0.5 })];
    for (let n = 0; n <= 30; n++) {
      expect(
        relativeError({ re: j.re[n] / 2 ** n, im: j.im[n] / 2 ** n }, besselJComplex(n, z)),
      ).toBeLessThan(1e-12);
      expect(relativeError({ re: h.re[n] * 2 ** n, im: h.im[n] * 2 ** n }, hankel1(n, z))).toBeLessThan(
        1e-14,
      );
    }
  }
});

test("a scale keeps high orders of a tiny argument in range", () => {
  const [j, h] = [besselJSequence(80, 1e-30, { scale: 1e-30 }), hankel1Sequence(80, 1e-30, { scale: 1e-30 })];
  // J_n Y_n tends to −1/(πn).
  expect(relativeError(j.re[80] * h.im[80], -1 / (80 * Math.PI))).toBeLessThan(1e-14);
});

test("the largest order satisfies Neumann's sum of squares", () => {
  const { re } = besselJSequence(100_000, 99_000.5);
  expect(2 * re.reduce((sum, j) => sum + j * j, 0) - re[0] ** 2).toBeCloseTo(1, 11);
});

test("limits, overflow and NaN", () => {
  expect([besselJ(0, 0), besselJ(1, 0), besselJ(7, 0), besselJ(400, 1), besselJ(3, Infinity)]).toEqual([
    1, 0, 0, 0, 0,
  ]);
  for (const n of [0, 1, 2, 400]) expect(hankel1(n, 0)).toEqual({ re: n === 0 ? 1 : 0, im: -Infinity });
  expect([besselY(400, 1), besselY(3, 1e-300), besselY(-1, 0)]).toEqual([-Infinity, -Infinity, Infinity]);
  expect(cAbs(hankel1(2, { re: 1, im: 1e200 }))).toBe(0);
  expect(cAbs(besselJComplex(2, { re: 1, im: 800 }))).toBe(Infinity);
  expect(cAbs(hankel1(2, { re: 1, im: -800 }))).toBe(Infinity);
  for (const n of [0, 1, 4]) {
    expect([
      besselJ(n, NaN),
      besselY(n, NaN),
      hankel1(n, { re: 1, im: NaN }).re,
      hankel1Array(n, [NaN]).im[0],
    ]).toEqual([NaN, NaN, NaN, NaN]);
  }
});

test("bad arguments are named", () => {
  expect(() => besselJ(0.5, 1)).toThrow(/besselJ: n must be an integer from -100000 to 100000, got 0.5/);
  expect(() => besselY(0, -1)).toThrow(/besselY: x must be at least 0, got -1/);
  expect(() => hankel1(0, JSON.parse('{"re":1}'))).toThrow(TypeError);
  expect(() => hankel1Array(0, [1], JSON.parse('{"scale":2}'))).toThrow(/unknown option "scale"/);
  expect(() => hankel1Sequence(3, 1, { out: complexArray(3) })).toThrow(/out must have 4 values/);
  const shared = new Float64Array(2);
  expect(() => hankel1Array(0, [1, 2], { out: { re: shared, im: shared } })).toThrow(/overlap/);
});
