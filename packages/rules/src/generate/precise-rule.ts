import { describe } from "@trapezia/core";
import { type Exact, type Fraction, fraction } from "@trapezia/precise";

/** An end rule before it is rounded to doubles. */
export interface PreciseRule {
  nodes: Fraction[];
  weights: Fraction[];
  start: number;
  order: number;
  /** Whether the fractions are the rule itself, not only good to the digits that were asked for. */
  exact: boolean;
}

/** The significant digits that are wanted of a rule, or "exact" for fractions where it has them. */
export type Digits = number | "exact";

/** Enough digits for rounding to a double to be right, but for one case in ten thousand. */
export const DOUBLE_DIGITS = 21;

export const digitsToBits = (digits: number): number => Math.ceil(digits * Math.log2(10));

export const range = (length: number): number[] => Array.from({ length }, (_, i) => i);

const LONGEST = BigInt(1e60);

/** A design parameter as its author means it: 1.06 is 53/50, not the nearest double. */
export function parameter(caller: string, name: string, value: Exact): Fraction {
  let exact: Fraction;
  try {
    exact = fraction(typeof value === "number" ? String(value) : value);
  } catch (cause) {
    const Failure = cause instanceof TypeError ? TypeError : RangeError;
    throw new Failure(
      `${caller}: ${name} must be a finite number or a fraction such as "2/3", got ${describe(value)}`,
    );
  }
  // Exact elimination on longer numbers would take minutes.
  if (exact.n > LONGEST || exact.d > LONGEST) {
    throw new RangeError(
      `${caller}: ${name} must have at most 60 digits above and below the line, got ${describe(value)}`,
    );
  }
  return exact;
}

/** The rule that adds `corrections` to the unit weights at first, first + 1, … */
export function correctedGrid(first: number, corrections: Fraction[], order: number): PreciseRule {
  return {
    nodes: corrections.map((_, k) => fraction(first + k)),
    weights: corrections.map((correction) => correction.add(1)),
    start: first + corrections.length,
    order,
    exact: true,
  };
}
