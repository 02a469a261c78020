import { checkInteger, checkOptions } from "@trapezia/core";
import { type Fraction, toDecimal } from "@trapezia/precise";
import { type CompactOptions, generateCompact } from "../generate/compact.js";
import { DOUBLE_DIGITS } from "../generate/precise-rule.js";
import { generateRule, type RuleSpec } from "./spec.js";

export interface DigitsOptions {
  /** Significant digits, from 1 to 1000 (default 17), or "exact" for fractions. */
  digits?: number | "exact";
}

const MAX_DIGITS = 1000;
/** Digits computed beyond those printed, so that the last one is rounded rightly. */
const GUARD_DIGITS = 6;

function checkDigits(caller: string, { digits = 17 }: DigitsOptions): number | "exact" {
  return digits === "exact" ? digits : checkInteger(caller, "digits", digits, 1, MAX_DIGITS);
}

const print = (values: Fraction[], digits: number | "exact"): string[] =>
  values.map((value) => (digits === "exact" ? value.toFraction() : toDecimal(value, digits).toString()));

/**
 * Any end rule as text: to a chosen number of digits, or as fractions if it is rational. The Laguerre rule has no
 * grid, and its `start` is Infinity.
 *
 * @example ruleDigits({ family: "gregory", order: 4 }, { digits: "exact" }).weights // ["3/8", "7/6", "23/24"]
 */
export function ruleDigits(
  spec: RuleSpec,
  options: DigitsOptions = {},
): { nodes: string[]; weights: string[]; start: number; order: number } {
  const caller = "ruleDigits";
  checkOptions(caller, options, ["digits"]);
  const digits = checkDigits(caller, options);
  const working = digits === "exact" ? digits : Math.max(digits + GUARD_DIGITS, DOUBLE_DIGITS);
  const { nodes, weights, start, order, exact } = generateRule(caller, spec, working);
  if (digits === "exact" && !exact) {
    throw new RangeError(
      `${caller}: digits must be a number, since this ${spec.family} rule has no exact form, got "exact"`,
    );
  }
  return { nodes: print(nodes, digits), weights: print(weights, digits), start, order };
}

interface RowText {
  cells: string[];
  weights: string[];
}

/** The rows of `compactRule` as text: to a chosen number of digits, or as fractions. */
export function compactRuleDigits(
  order: number,
  options: DigitsOptions & CompactOptions = {},
): { order: number; interior: RowText; closure: RowText[] } {
  const caller = "compactRuleDigits";
  checkOptions(caller, options, ["digits", "alpha", "beta", "closureAlpha"]);
  const digits = checkDigits(caller, options);
  const rule = generateCompact(caller, order, options);
  const text = (row: typeof rule.interior): RowText => ({
    cells: print(row.cells, digits),
    weights: print(row.weights, digits),
  });
  return { order: rule.order, interior: text(rule.interior), closure: rule.closure.map(text) };
}
