import { type ComplexArray, checkAllFinite, checkInteger, checkOptions, toFloat64 } from "@trapezia/core";
import {
  type ComplexFactorization,
  complexSolver,
  embed,
  equilibrate,
  type Factorization,
  readComplex,
  realSolver,
} from "./factorization.js";

/** Entry (i, j) is stored at i·(lower + upper + 1) + (j − i + lower). Places outside the matrix are ignored. */
export interface Bandwidths {
  lower: number;
  upper: number;
}

function rowCount(caller: string, length: number, widths: Bandwidths): number {
  checkOptions(caller, widths, ["lower", "upper"]);
  const width =
    checkInteger(caller, "lower", widths.lower, 0) + checkInteger(caller, "upper", widths.upper, 0) + 1;
  if (length === 0 || length % width !== 0) {
    throw new RangeError(
      `${caller}: bands must hold whole rows of lower + upper + 1 = ${width} values, got ${length}`,
    );
  }
  return length / width;
}

/** Each row is kept shifted so that its first remaining entry comes first; pivoting then needs no extra bands. */
function factor(
  caller: string,
  bands: Float64Array,
  n: number,
  { lower, upper }: Bandwidths,
): (x: Float64Array) => void {
  const width = lower + upper + 1;
  const a = new Float64Array(n * width);
  const scales = new Float64Array(n);
  for (let i = 0; i < n; i++) {
    const first = Math.max(0, lower - i);
    for (let j = first; j < Math.min(width, n - i + lower); j++)
      a[i * width + j - first] = bands[i * width + j];
    scales[i] = equilibrate(a, i * width, width, 1);
  }
  const multipliers = new Float64Array(n * lower);
  const swaps = new Int32Array(n);
  /** What was last taken from the leading entry of each row: a pivot far below it is rounding noise. */
  const taken = new Float64Array(n);
  for (let k = 0; k < n; k++) {
    const last = Math.min(n - 1, k + lower);
    let pivot = k;
    for (let i = k + 1; i <= last; i++) if (Math.abs(a[i * width]) > Math.abs(a[pivot * width])) pivot = i;
    if (!(Math.abs(a[pivot * width]) > 4 * n * Number.EPSILON * taken[pivot])) {
      throw new RangeError(`${caller}: the matrix is singular to working precision`);
    }
    swaps[k] = pivot;
    for (let j = 0; pivot !== k && j < width; j++) {
      const value = a[k * width + j];
      a[k * width + j] = a[pivot * width + j];
      a[pivot * width + j] = value;
    }
    for (let i = k + 1; i <= last; i++) {
      const multiplier = a[i * width] / a[k * width];
      multipliers[k * lower + i - k - 1] = multiplier;
      taken[i] = Math.abs(multiplier * a[k * width + 1]);
      for (let j = 1; j < width; j++) a[i * width + j - 1] = a[i * width + j] - multiplier * a[k * width + j];
      a[i * width + width - 1] = 0;
    }
  }
  return (x) => {
    for (let i = 0; i < n; i++) x[i] *= scales[i];
    for (let k = 0; k < n; k++) {
      const value = x[swaps[k]];
      x[swaps[k]] = x[k];
      x[k] = value;
      for (let i = 0; i < lower && k + 1 + i < n; i++) x[k + 1 + i] -= multipliers[k * lower + i] * value;
    }
    for (let i = n - 1; i >= 0; i--) {
      let sum = x[i];
      for (let j = 1; j < width && i + j < n; j++) sum -= a[i * width + j] * x[i + j];
      x[i] = sum / a[i * width];
    }
  };
}

/** Factors a banded matrix by LU with partial pivoting, in linear time. A pivot lost in rounding is a `RangeError`. */
export function factorBanded(bands: ArrayLike<number>, widths: Bandwidths): Factorization {
  const caller = "factorBanded";
  const values = toFloat64(caller, "bands", bands);
  checkAllFinite(caller, "bands", values);
  const n = rowCount(caller, values.length, widths);
  return realSolver(caller, n, factor(caller, values, n, widths));
}

/** {@link factorBanded} for a complex matrix. */
export function factorBandedComplex(bands: ComplexArray, widths: Bandwidths): ComplexFactorization {
  const caller = "factorBandedComplex";
  const { re, im } = readComplex(caller, "bands", bands);
  const n = rowCount(caller, re.length, widths);
  const width = re.length / n;
  const wide = 2 * width + 1;
  const a = new Float64Array(2 * n * wide);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < width; j++)
      embed(a, 2 * i * wide + 2 * j + 1, wide - 1, re[i * width + j], im[i * width + j]);
  }
  return complexSolver(
    caller,
    n,
    factor(caller, a, 2 * n, { lower: 2 * widths.lower + 1, upper: 2 * widths.upper + 1 }),
  );
}
