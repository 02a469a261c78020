import { type ComplexArray, complexArray, toFloat64, toOutput } from "@trapezia/core";

export type Values = ArrayLike<number> | ComplexArray;

/** Real or complex values as complex ones, which may be the caller's own arrays. */
export function toComplexArray(caller: string, name: string, values: Values, length?: number): ComplexArray {
  if (typeof values === "object" && values !== null && "re" in values) {
    const re = toFloat64(caller, `${name}.re`, values.re, length);
    return { re, im: toFloat64(caller, `${name}.im`, values.im, re.length) };
  }
  const re = toFloat64(caller, name, values, length);
  return { re, im: new Float64Array(re.length) };
}

/** The caller's `out`, checked, or new arrays. */
export function toComplexOutput(caller: string, out: ComplexArray | undefined, length: number): ComplexArray {
  if (out === undefined) return complexArray(length);
  const re = toOutput(caller, out?.re ?? null, length);
  return { re, im: toOutput(caller, out.im ?? null, length, re) };
}
