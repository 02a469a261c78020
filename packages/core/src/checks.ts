// Each check takes the name of the calling function and of the argument, so that every message reads
// "caller: argument must be what it needs, got what it got". A wrong type is a TypeError, a wrong value a RangeError.
import type { Complex } from "./types.js";

/** A short description of any value, for an error message. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) return String(value);
  if (isArrayLike(value)) {
    const items = value.length <= 6 ? Array.from(value) : undefined;
    return items?.every((item) => typeof item === "number")
      ? `[${items.join(", ")}]`
      : `${value.length} values`;
  }
  const { re, im } = value as Partial<Complex>;
  if (typeof re === "number" && typeof im === "number") return `${re} ${im < 0 ? "-" : "+"} ${Math.abs(im)}i`;
  return `{ ${Object.keys(value).slice(0, 6).join(", ")} }`;
}

function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  return (
    typeof value === "object" && value !== null && Number.isInteger((value as ArrayLike<unknown>).length)
  );
}

function checkNumber(caller: string, name: string, value: unknown, ok: boolean, need: string): number {
  if (typeof value === "number" && ok) return value;
  const Failure = typeof value === "number" ? RangeError : TypeError;
  throw new Failure(`${caller}: ${name} must be ${need}, got ${describe(value)}`);
}

export function checkFinite(caller: string, name: string, value: unknown): number {
  return checkNumber(caller, name, value, Number.isFinite(value), "a finite number");
}

export function checkPositive(caller: string, name: string, value: unknown): number {
  const ok = Number.isFinite(value) && (value as number) > 0;
  return checkNumber(caller, name, value, ok, "a positive finite number");
}

export function checkInteger(
  caller: string,
  name: string,
  value: unknown,
  min: number,
  max = Number.POSITIVE_INFINITY,
): number {
  if (Number.isInteger(value) && (value as number) >= min && (value as number) <= max) return value as number;
  const range = Number.isFinite(max) ? `from ${min} to ${max}` : `of at least ${min}`;
  return checkNumber(caller, name, value, false, `an integer ${range}`);
}

export function checkFunction(caller: string, name: string, value: unknown): void {
  if (typeof value !== "function")
    throw new TypeError(`${caller}: ${name} must be a function, got ${describe(value)}`);
}

export function checkChoice<const T>(caller: string, name: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw new RangeError(
    `${caller}: ${name} must be one of ${choices.map(describe).join(", ")}, got ${describe(value)}`,
  );
}

/** Checks an options object, and refuses keys that are not `known`: a misspelt option must not pass for its default. */
export function checkOptions(caller: string, options: unknown, known: readonly string[]): void {
  if (typeof options !== "object" || options === null || isArrayLike(options)) {
    throw new TypeError(`${caller}: options must be an object, got ${describe(options)}`);
  }
  for (const [key, value] of Object.entries(options)) {
    if (value !== undefined && !known.includes(key)) {
      throw new TypeError(`${caller}: unknown option ${describe(key)}; the options are ${known.join(", ")}`);
    }
  }
}

/** A finite real or complex number, as a complex one. */
export function toComplex(caller: string, name: string, value: unknown): Complex {
  if (typeof value !== "object" || value === null) return { re: checkFinite(caller, name, value), im: 0 };
  const { re, im } = value as Partial<Complex>;
  return { re: checkFinite(caller, `${name}.re`, re), im: checkFinite(caller, `${name}.im`, im) };
}

/**
 * Any array of numbers as a `Float64Array`: the same one if it is one, so the result must not be written to.
 * Holes, nulls and strings are refused, never read as zero. NaN passes; see `checkAllFinite`.
 */
export function toFloat64(caller: string, name: string, values: unknown, length?: number): Float64Array {
  if (!isArrayLike(values)) {
    throw new TypeError(`${caller}: ${name} must be an array of numbers, got ${describe(values)}`);
  }
  if (length !== undefined && values.length !== length) {
    throw new RangeError(`${caller}: ${name} must have ${length} values, got ${values.length}`);
  }
  if (values instanceof Float64Array) return values;
  const copy = new Float64Array(values.length);
  for (let i = 0; i < copy.length; i++) {
    const value = values[i];
    copy[i] = typeof value === "number" ? value : checkFinite(caller, `${name}[${i}]`, value);
  }
  return copy;
}

export function checkAllFinite(caller: string, name: string, values: ArrayLike<number>): void {
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) checkFinite(caller, `${name}[${i}]`, values[i]);
  }
}

/** The caller's `out`, checked, or a new array. It may share no memory with `inputs`. */
export function toOutput(caller: string, out: unknown, length: number, ...inputs: unknown[]): Float64Array {
  if (out === undefined) return new Float64Array(length);
  if (!(out instanceof Float64Array)) {
    throw new TypeError(`${caller}: out must be a Float64Array, got ${describe(out)}`);
  }
  for (const input of inputs) {
    if (
      ArrayBuffer.isView(input) &&
      input.buffer === out.buffer &&
      input.byteOffset < out.byteOffset + out.byteLength &&
      out.byteOffset < input.byteOffset + input.byteLength
    ) {
      throw new RangeError(`${caller}: out must not overlap the input; pass a separate array`);
    }
  }
  return toFloat64(caller, "out", out, length);
}
