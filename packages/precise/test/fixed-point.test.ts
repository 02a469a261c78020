import fc from "fast-check";
import { expect, test } from "vitest";
import { decimals, FixedPoint } from "../src/index.js";

const D = decimals(80);
const fixed = new FixedPoint(200);
const near = (value, truth) =>
  expect(fixed.toDecimal(value, 80).sub(truth).abs().div(D.max(1, truth.abs())).toNumber()).toBeLessThan(
    1e-58,
  );

test("elementary functions agree with decimal.js", () => {
  near(fixed.pi, D.acos(-1));
  const check = (k) => {
    const x = new D(k).div(1024);
    const a = fixed.from(x);
    near(fixed.exp(a), x.exp());
    near(fixed.cosSin(a)[0], x.cos());
    near(fixed.cosSin(a)[1], x.sin());
    if (k > 0) near(fixed.log(a), x.ln());
    if (k >= 0) near(fixed.sqrt(a), x.sqrt());
  };
  fc.assert(fc.property(fc.integer({ min: -200000, max: 200000 }), check), { seed: 2, numRuns: 25 });
  for (const k of [0, 1, 1024, 2048]) check(k);
});

test("few bits work too", () => {
  const short = new FixedPoint(16);
  expect(short.toNumber(short.log(short.from(10)))).toBeCloseTo(Math.LN10, 4);
});

test("arguments outside a domain are refused", () => {
  expect(() => fixed.log(0n)).toThrow(/positive/);
  expect(() => fixed.sqrt(-1n)).toThrow(/negative/);
  expect(() => fixed.div(1n, 0n)).toThrow(/nonzero/);
  expect(() => fixed.exp(fixed.from(1e9))).toThrow(/below/);
  expect(fixed.exp(fixed.from(-1e9))).toBe(0n);
});
