import { checkInteger, describe } from "@trapezia/core";
import { type Decimal, type Exact, type Fraction, fraction, toDecimal, toNumber } from "@trapezia/precise";
import { bernoulliPolynomial } from "./bernoulli.js";
import { sumZeta } from "./euler-maclaurin.js";

// At these limits a value takes some seconds.
const MAX_DIGITS = 2000;
const LEAST_S = -999;
const LARGEST_S = 10_000;
const LARGEST_IMAGINARY = 100_000;

function checkRange(caller: string, name: string, value: Exact, min: number, max: number): Fraction {
  if (typeof value !== "number" || Number.isFinite(value)) {
    const exact = fraction(value);
    if (exact.gte(min) && exact.lte(max)) return exact;
  }
  throw new RangeError(`${caller}: ${name} must be from ${min} to ${max}, got ${value}`);
}

function checkReal(caller: string, s: Exact, a: Exact, digits: number): { re: Fraction; a: Fraction } {
  checkInteger(caller, "digits", digits, 1, MAX_DIGITS);
  const re = checkRange(caller, "s", s, LEAST_S, LARGEST_S);
  if (re.equals(1)) throw new RangeError(`${caller}: s must not be 1, which is a pole`);
  const near = typeof a === "number" ? a : toNumber(a);
  if (!(near > 0 && Number.isFinite(near))) {
    throw new RangeError(`${caller}: a must be positive and within the range of doubles, got ${a}`);
  }
  return { re, a: fraction(a) };
}

function realZeta(caller: string, s: Exact, shift: Exact, digits: number): Decimal {
  const { re, a } = checkReal(caller, s, shift, digits);
  if (re.d === 1n && re.lte(0)) {
    // ζ(1 − n, a) = −Bₙ(a)/n, which keeps the trivial zeros exact.
    const n = 1 + Number(re.n);
    return toDecimal(bernoulliPolynomial(n, a).div(-n), digits);
  }
  return sumZeta(caller, { re, im: fraction(0), a }, digits)[0];
}

/** The Riemann zeta function of real s ≠ 1, to `digits` significant digits. */
export function zeta(s: Exact, digits: number): Decimal {
  return realZeta("zeta", s, 1, digits);
}

/** ζ(s, a) = Σₖ (a + k)^−s, continued to every real s ≠ 1, for a > 0, to `digits` significant digits. */
export function hurwitzZeta(s: Exact, a: Exact, digits: number): Decimal {
  return realZeta("hurwitzZeta", s, a, digits);
}

/** ∂ζ(s, a)/∂s, to `digits` significant digits. */
export function hurwitzZetaDerivative(s: Exact, a: Exact, digits: number): Decimal {
  const caller = "hurwitzZetaDerivative";
  return sumZeta(caller, { ...checkReal(caller, s, a, digits), im: "derivative" }, digits)[1];
}

/** The Riemann zeta function of complex s ≠ 1, to `digits` digits of its modulus. */
export function zetaComplex(s: { re: Exact; im: Exact }, digits: number): { re: Decimal; im: Decimal } {
  const caller = "zetaComplex";
  if (s?.re === undefined || s.im === undefined) {
    throw new TypeError(`${caller}: s must be { re, im }, got ${describe(s)}`);
  }
  const im = checkRange(caller, "s.im", s.im, -LARGEST_IMAGINARY, LARGEST_IMAGINARY);
  if (im.equals(0)) return { re: realZeta(caller, s.re, 1, digits), im: toDecimal(0, digits) };
  checkInteger(caller, "digits", digits, 1, MAX_DIGITS);
  const re = checkRange(caller, "s.re", s.re, LEAST_S, LARGEST_S);
  const [real, imaginary] = sumZeta(caller, { re, im, a: fraction(1) }, digits);
  return { re: real, im: imaginary };
}
