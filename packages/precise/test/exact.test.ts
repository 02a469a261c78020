import fc from "fast-check";
import { expect, test } from "vitest";
import { binomial, decimals, factorial, fraction, toDecimal, toNumber } from "../src/index.js";

const seeded = { seed: 1, numRuns: 300 };

test("a number is its binary value, and a string its decimal one", () => {
  expect(fraction(0.1).toFraction()).toBe("3602879701896397/36028797018963968");
  expect(fraction("0.1").toFraction()).toBe("1/10");
  expect(fraction("-1.5e-2").toFraction()).toBe("-3/200");
  expect(fraction("2/-6").toFraction()).toBe("-1/3");
  expect(fraction(3, "0.5").toFraction()).toBe("6");
  expect(fraction(toDecimal("1/3", 3)).toFraction()).toBe("333/1000");
});

test("every double comes back from its fraction", () => {
  const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
  fc.assert(
    fc.property(finite, (x) => toNumber(fraction(x)) === x),
    seeded,
  );
});

test("toNumber rounds as division and parsing do", () => {
  fc.assert(
    fc.property(fc.integer(), fc.integer({ min: 1 }), (a, b) => toNumber(fraction(a, b)) === a / b),
    seeded,
  );
  for (const text of [
    "4.9e-324",
    "2e-324",
    "1.23456789e-310",
    "1.7976931348623158e308",
    "1e309",
    "9007199254740993",
  ]) {
    expect(toNumber(text)).toBe(Number(text));
  }
  expect(toNumber(fraction(factorial(400), factorial(399) + 0n))).toBe(400);
});

test("decimals keep their precision", () => {
  expect(toDecimal("2/3", 30).toString()).toBe("0.666666666666666666666666666667");
  expect(decimals(25).sqrt(2).toString()).toBe("1.414213562373095048801689");
});

test("binomials", () => {
  expect(binomial(60, 30)).toBe(118264581564861424n);
  expect([binomial(3, -1), binomial(3, 4), binomial(0, 0)]).toEqual([0n, 0n, 1n]);
});

test("bad values are refused", () => {
  for (const bad of [Number.NaN, "", ".", "1/0", "abc", "1e999999999", "1/2/3"]) {
    expect(() => fraction(bad)).toThrow(RangeError);
  }
  expect(() => fraction(null)).toThrow(TypeError);
  expect(() => toDecimal(1, 0)).toThrow(/toDecimal: digits/);
  expect(() => factorial(1e9)).toThrow(RangeError);
});
