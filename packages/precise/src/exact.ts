import { checkInteger, describe } from "@trapezia/core";
import { Decimal } from "decimal.js";
import { Fraction } from "fraction.js";
import { bitLength } from "./integers.js";

/** A rational number. A `number` stands for its exact binary value; a string is "1.06", "1e-3" or "2/3". */
export type Exact = number | bigint | string | Fraction | Decimal;

/** Beyond this a decimal exponent makes integers too long to work with. */
const MAX_EXPONENT = 100_000;
const MAX_DIGITS = 10_000;
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

/** A numerator and a positive denominator, perhaps with a common factor: finding it is the slow part. */
export type Ratio = readonly [numerator: bigint, denominator: bigint];

function parseRatio(caller: string, text: string): Ratio {
  const match = DECIMAL.exec(text.trim());
  const exponent = Number(match?.[4] ?? 0) - (match?.[3]?.length ?? 0);
  if (!match || Math.abs(exponent) > MAX_EXPONENT) {
    throw new RangeError(
      `${caller}: a value must be a decimal or a fraction, with an exponent within ±${MAX_EXPONENT}, got ${describe(text)}`,
    );
  }
  const digits = BigInt(match[1] + match[2] + (match[3] ?? ""));
  const power = 10n ** BigInt(Math.abs(exponent));
  return exponent < 0 ? [digits, power] : [digits * power, 1n];
}

function quotient(caller: string, [a, b]: Ratio, [c, d]: Ratio): Ratio {
  if (c === 0n) throw new RangeError(`${caller}: a denominator must be nonzero, got 0`);
  return c < 0n ? [-a * d, -b * c] : [a * d, b * c];
}

export function toRatio(caller: string, value: Exact): Ratio {
  if (typeof value === "bigint") return [value, 1n];
  if (typeof value === "number") {
    if (!Number.isFinite(value)) throw new RangeError(`${caller}: a value must be finite, got ${value}`);
    let doublings = 0n;
    let scaled = value;
    for (; !Number.isInteger(scaled); doublings++) scaled *= 2;
    return [BigInt(scaled), 1n << doublings];
  }
  if (typeof value === "string") {
    const slash = value.indexOf("/");
    if (slash < 0) return parseRatio(caller, value);
    const [top, bottom] = [value.slice(0, slash), value.slice(slash + 1)];
    return quotient(caller, parseRatio(caller, top), parseRatio(caller, bottom));
  }
  if (Decimal.isDecimal(value)) return parseRatio(caller, value.toExponential());
  if (typeof value?.n === "bigint") return [value.s * value.n, value.d];
  throw new TypeError(
    `${caller}: a value must be a number, bigint, string, Fraction or Decimal, got ${describe(value)}`,
  );
}

/** `value / denominator`, exactly. (The constructor of fraction.js only approximates a float.) */
export function fraction(value: Exact, denominator: Exact = 1n): Fraction {
  if (value instanceof Fraction && denominator === 1n) return value;
  return new Fraction(...quotient("fraction", toRatio("fraction", value), toRatio("fraction", denominator)));
}

/** The nearest double, ties to even, however long the numerator and denominator are. */
export function ratioToNumber([numerator, denominator]: Ratio): number {
  if (numerator < 0n) return -ratioToNumber([-numerator, denominator]);
  if (numerator === 0n) return 0;
  const scaled = (shift: number): Ratio =>
    shift < 0 ? [numerator, denominator << BigInt(-shift)] : [numerator << BigInt(shift), denominator];
  const gap = bitLength(numerator) - bitLength(denominator);
  const [a, b] = scaled(-gap);
  // The quotient keeps 53 bits, or fewer when it is subnormal.
  const shift = Math.min(52 - gap + (a < b ? 1 : 0), 1074);
  const [top, bottom] = scaled(shift);
  const floor = top / bottom;
  const twice = 2n * (top - floor * bottom);
  const up = twice > bottom || (twice === bottom && floor % 2n === 1n);
  return Number(up ? floor + 1n : floor) * 2 ** -shift;
}

/** The double nearest to `value`. */
export function toNumber(value: Exact): number {
  return ratioToNumber(toRatio("toNumber", value));
}

export const checkDigits = (caller: string, digits: number): number =>
  checkInteger(caller, "digits", digits, 1, MAX_DIGITS);

const constructors = new Map<number, typeof Decimal>();

/** A decimal.js constructor whose arithmetic rounds to `digits` significant digits. */
export function decimals(digits: number): typeof Decimal {
  let made = constructors.get(checkDigits("decimals", digits));
  if (!made) {
    made = Decimal.clone({ defaults: true, precision: digits, rounding: Decimal.ROUND_HALF_EVEN });
    constructors.set(digits, made);
  }
  return made;
}

export function ratioToDecimal([numerator, denominator]: Ratio, digits: number): Decimal {
  return decimals(digits).div(numerator.toString(), denominator.toString());
}

/** `value` rounded to `digits` significant digits; further arithmetic on it keeps that many. */
export function toDecimal(value: Exact, digits: number): Decimal {
  return ratioToDecimal(toRatio("toDecimal", value), checkDigits("toDecimal", digits));
}
