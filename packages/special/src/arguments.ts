// Unlike the checks of core, these let NaN and infinities pass: a function of NaN is NaN, as in Math.
import { type Complex, type ComplexArray, checkOptions, describe, toFloat64, toOutput } from "@trapezia/core";

export function checkReal(caller: string, name: string, value: unknown): number {
  if (typeof value === "number") return value;
  throw new TypeError(`${caller}: ${name} must be a number, got ${describe(value)}`);
}

export function realOrComplex(caller: string, name: string, value: number | Complex): Complex {
  if (typeof value !== "object" || value === null) return { re: checkReal(caller, name, value), im: 0 };
  if (typeof value.re === "number" && typeof value.im === "number") return value;
  throw new TypeError(`${caller}: ${name} must be a number or { re, im }, got ${describe(value)}`);
}

/** The caller's complex `out`, checked, or a new array. It may share no memory with `inputs`. */
export function complexOutput(
  caller: string,
  out: ComplexArray | undefined,
  length: number,
  ...inputs: unknown[]
): ComplexArray {
  if (out !== undefined && !(out?.re instanceof Float64Array && out.im instanceof Float64Array)) {
    throw new TypeError(`${caller}: out must be { re, im } of two Float64Arrays, got ${describe(out)}`);
  }
  const re = toOutput(caller, out?.re, length, ...inputs);
  const im = toOutput(caller, out?.im, length, re, ...inputs);
  return out ?? { re, im };
}

export interface ArrayOptions {
  /** Receives the result. It may not overlap the input. */
  out?: Float64Array;
}

/** The checked input and output of a function applied to each entry of `x`. */
export function inputAndOutput(
  caller: string,
  x: ArrayLike<number>,
  options: ArrayOptions,
): [Float64Array, Float64Array] {
  checkOptions(caller, options, ["out"]);
  const input = toFloat64(caller, "x", x);
  return [input, toOutput(caller, options.out, input.length, input)];
}
