// Parsers for the values of options. Wherever a number is wanted, a constant formula such as 2*pi or 1/3 will do.
import type { Complex } from "@trapezia/core";
import { type Formula, parseFormula } from "@trapezia/io";
import { InvalidArgumentError } from "commander";
import { about } from "./messages.js";

type Parser<T> = (value: string) => T;

export function refuseValue(need: string): never {
  throw new InvalidArgumentError(`It must be ${need}.`);
}

function constant(value: string): Complex {
  try {
    // "1 000" and "2e" are slips, though a formula could be made of the second.
    if (!/\de$/i.test(value)) return parseFormula(value).complex();
  } catch {
    // The message of the option that needs a number is clearer than that of the formula.
  }
  return { re: Number.NaN, im: 0 };
}

function realOrNaN(value: string): number {
  const { re, im } = constant(value);
  return im === 0 && Number.isFinite(re) ? re : Number.NaN;
}

function numberThat(test: (value: number) => boolean, need: string): Parser<number> {
  return (value) => {
    const number = realOrNaN(value);
    return !Number.isNaN(number) && test(number) ? number : refuseValue(need);
  };
}

export const text: Parser<string> = (value) => (value === "" ? refuseValue("given") : value);

export const real = numberThat(() => true, "a finite number, such as -1.5, 1e-3 or 2*pi");

export const positive = numberThat((value) => value > 0, "a positive number");

export const nonzero = numberThat((value) => value !== 0, "a finite number other than 0");

export const integerIn = (min: number, max: number): Parser<number> =>
  numberThat(
    (value) => Number.isInteger(value) && value >= min && value <= max,
    `a whole number from ${min} to ${max}`,
  );

export const complex: Parser<Complex> = (value) => {
  const z = constant(value);
  return Number.isFinite(z.re) && Number.isFinite(z.im)
    ? z
    : refuseValue("a finite number, such as 25 or 25+0.5i");
};

/** Splits at the commas that are outside all brackets. */
export function splitList(value: string): string[] {
  const items = [""];
  let depth = 0;
  for (const character of value) {
    depth += character === "(" ? 1 : character === ")" ? -1 : 0;
    if (character === "," && depth === 0) items.push("");
    else items[items.length - 1] += character;
  }
  return items.map((item) => item.trim());
}

export function reals(min: number, max: number): Parser<number[]> {
  const count = min === max ? `${min}` : `${min} ${max === min + 1 ? "or" : "to"} ${max}`;
  return (value) => {
    const numbers = splitList(value).map(realOrNaN);
    const fits = numbers.length >= min && numbers.length <= max && !numbers.some(Number.isNaN);
    return fits ? numbers : refuseValue(`${count} finite numbers, separated by commas`);
  };
}

export const point = reals(2, 3);

export const interval: Parser<[number, number]> = (value) => {
  const [low, high] = reals(2, 2)(value);
  return low < high ? [low, high] : refuseValue("two numbers, the lower first");
};

export function oneOf<const T extends string>(...words: T[]): Parser<T> {
  return (value) =>
    words.find((word) => word === value.toLowerCase()) ?? refuseValue(`one of ${words.join(", ")}`);
}

/** For an option that may be given several times. */
export function repeated<T>(parser: Parser<T>): (value: string, earlier: T[] | undefined) => T[] {
  return (value, earlier = []) => [...earlier, parser(value)];
}

export const formula = (flag: string, value: string, variables: readonly string[]): Formula =>
  about(flag, () => parseFormula(value, variables));

export function realFormula(
  flag: string,
  value: string,
  variables: readonly string[],
): (...x: number[]) => number {
  const parsed = formula(flag, value, variables);
  if (parsed.isComplex) throw new RangeError(`${flag} must be real, but its formula has the imaginary unit`);
  return parsed.real;
}
