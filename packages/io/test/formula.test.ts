import { expect, it } from "vitest";
import { parseFormula } from "../src/index.js";

const parse = (text) => parseFormula(text, ["x", "y"]);

it.each([
  ["-x^2", -9],
  ["2^-x", 0.125],
  ["2^3^2", 512],
  ["x**2 - y - 1", 4],
  ["x / y / 2", 0.375],
  ["2x^2 + 3(y - 1)", 27],
  ["(x)(y)", 12],
  ["x² + y²", 25],
  ["1.5e1 + .5 + 2.", 17.5],
  ["2·π − x", 2 * Math.PI - 3],
  ["-7 % x", 2],
  ["5 < y < 9", 0],
  ["1 < x < y <= 4", 1],
  ["x < y && !(y == 3) || 0", 1],
  ["(x > 1) & (y > 5) or x != 3", 0],
  ["x > y ? 1 : x > 2 ? 2 : 3", 2],
  ["if(x > 0, 1, log(-x))", 1],
  ["max(1, x, y, 2) + min(x, y) + hypot(x, y, 12)", 20],
  ["arctan2(1, 0) + ln(e)", Math.PI / 2 + 1],
  ["abs(x + y*i) + im(i^3) + re(conj(2i))", 4],
  // Recomputed with mpmath.
  ["erf(0.5)", 0.5204998778130465],
  ["erf(-2)", -0.9953222650189527],
  ["besselj(1, x) * gamma(x)", 0.6781179170518729],
])("%s at x = 3, y = 4", (text, value) => {
  expect(parse(text).real(3, 4)).toBeCloseTo(value, 14);
  expect(parse(text).isComplex).toBe(false);
});

// Recomputed with mpmath.
it.each([
  ["exp(i*pi/2)", 0, 1],
  ["(1 + 2j) / (x - y*i)", -0.2, 0.4],
  ["sqrt(-4 + 0i)", 0, 2],
  ["i^i", 0.20787957635076193, 0],
  ["(1 + i)^-2", 0, -0.5],
  ["sin(1 + 2i)", 3.165778513216168, 1.9596010414216058],
  ["tanh(1 + 2i)", 1.16673625724092, -0.24345820118572525],
  ["cosh(1 + 2i)", -0.64214812471552, 1.0686074213827783],
  ["x < y ? 2i : 1", 0, 2],
])("complex %s", (text, re, im) => {
  expect(parse(text).complex(3, 4)).toEqual({ re: expect.closeTo(re, 14), im: expect.closeTo(im, 14) });
});

it("says which variables it uses", () => {
  expect(parse("y + pi").uses).toEqual(["y"]);
});

it.each([
  "sqrt(-x)",
  "sqrt(-x) < 1",
  "sqrt(-x)^0",
  "sqrt(-x) ? 1 : 2",
  "max(1, sqrt(-x))",
  "!sqrt(-x)",
  "erf(sqrt(-x))",
  "x*i",
])("never turns %s into a finite real number", (text) => {
  expect(parse(text).real(3, 4)).toBeNaN();
});

it.each([
  ["1 + epx(x)", /unknown function "epx" at character 5; did you mean "exp"\?\n {2}1 \+ epx\(x\)\n {6}\^$/],
  ["X + 1", /did you mean "x"/],
  ["xy", /did you mean "x\*y"/],
  ["z", /the names are x, y, pi/],
  ["constructor(1)", /unknown function/],
  ["__proto__", /unknown name/],
  ["x(1)", /write x\*\(…\)/],
  ["sin", /write sin\(…\)/],
  ["exp(x", /"\)" is missing at the end/],
  ["x)", /closes no bracket/],
  ["x +", /a value is missing/],
  ["x y", /write \* to multiply/],
  ["1/2x", /two ways/],
  ["e^2x", /two ways/],
  ["0,5", /decimal mark is a point/],
  ["np.exp(x)", /write exp\(x\)/],
  ["|x|", /abs\(x\)/],
  ["x = 1", /==/],
  ["atan2(x)", /needs 2 arguments/],
  ["i < 1", /complex value/],
  ["1e999", /too large/],
  [" ", /empty/],
])("explains %j", (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

it("takes long formulas, and refuses absurd ones", () => {
  expect(parse(`${"x+".repeat(1500)}y`).real(3, 4)).toBe(4504);
  expect(parse(`${"(".repeat(150)}x${")".repeat(150)}`).real(3, 4)).toBe(3);
  for (const opening of ["(", "-", "x^", "sin(", "x?x:"])
    expect(() => parse(`${opening.repeat(9999)}x`)).toThrow(/nested/);
  expect(() => parse(`${"x+".repeat(9999)}x`)).toThrow(/chained/);
  expect(() => parse(`${"0<(".repeat(60)}x${")<2".repeat(60)}`)).toThrow(/chain of comparisons/);
  expect(() => parse("x".repeat(1e6))).toThrow(/at most 100000 characters/);
});
