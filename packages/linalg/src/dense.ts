import { type ComplexArray, checkAllFinite, toFloat64 } from "@trapezia/core";
import {
  type ComplexFactorization,
  complexSolver,
  embed,
  equilibrate,
  type Factorization,
  readComplex,
  realSolver,
} from "./factorization.js";

export interface Conditioned {
  /** An estimate of the 1-norm condition number, after rows and columns are scaled to like size. */
  condition: number;
}

/** Columns eliminated before the rest of the matrix is updated; their rows stay in cache. */
const PANEL = 32;

/** Row i −= Σ a[i][k]·row k over k in [first, last), on the columns from `from`. Four rows at a time save loads. */
function subtractRows(
  a: Float64Array,
  n: number,
  i: number,
  first: number,
  last: number,
  from: number,
): void {
  const row = i * n;
  let k = first;
  for (; k + 3 < last; k += 4) {
    const [l0, l1, l2, l3] = [a[row + k], a[row + k + 1], a[row + k + 2], a[row + k + 3]];
    for (let j = row + from, u = k * n + from; j < row + n; j++, u++) {
      a[j] -= l0 * a[u] + l1 * a[u + n] + (l2 * a[u + 2 * n] + l3 * a[u + 3 * n]);
    }
  }
  for (; k < last; k++) for (let j = from; j < n; j++) a[row + j] -= a[row + k] * a[k * n + j];
}

/** PA = LU in place; returns the row that was swapped with each. */
function eliminate(a: Float64Array, n: number): Int32Array {
  const swaps = new Int32Array(n);
  for (let first = 0; first < n; first += PANEL) {
    const last = Math.min(n, first + PANEL);
    for (let k = first; k < last; k++) {
      let pivot = k;
      for (let i = k + 1; i < n; i++) if (Math.abs(a[i * n + k]) > Math.abs(a[pivot * n + k])) pivot = i;
      swaps[k] = pivot;
      if (pivot !== k) for (let j = 0; j < n; j++) swap(a, k * n + j, pivot * n + j);
      for (let i = k + 1; i < n; i++) {
        a[i * n + k] /= a[k * n + k];
        for (let j = k + 1; j < last; j++) a[i * n + j] -= a[i * n + k] * a[k * n + j];
      }
    }
    for (let i = first + 1; i < n; i++) subtractRows(a, n, i, first, Math.min(i, last), last);
  }
  return swaps;
}

function swap(x: Float64Array, i: number, j: number): void {
  const value = x[i];
  x[i] = x[j];
  x[j] = value;
}

function substitute(a: Float64Array, swaps: Int32Array, x: Float64Array): void {
  const n = x.length;
  for (let i = 0; i < n; i++) swap(x, i, swaps[i]);
  for (let i = 0; i < n; i++) {
    let sum = x[i];
    for (let j = 0; j < i; j++) sum -= a[i * n + j] * x[j];
    x[i] = sum;
  }
  for (let i = n - 1; i >= 0; i--) {
    let sum = x[i];
    for (let j = i + 1; j < n; j++) sum -= a[i * n + j] * x[j];
    x[i] = sum / a[i * n + i];
  }
}

function substituteTransposed(a: Float64Array, swaps: Int32Array, x: Float64Array): void {
  const n = x.length;
  for (let i = 0; i < n; i++) {
    x[i] /= a[i * n + i];
    for (let j = i + 1; j < n; j++) x[j] -= a[i * n + j] * x[i];
  }
  for (let i = n - 1; i >= 0; i--) for (let j = 0; j < i; j++) x[j] -= a[i * n + j] * x[i];
  for (let i = n - 1; i >= 0; i--) swap(x, i, swaps[i]);
}

/** ‖A⁻¹‖₁ from below, by Hager's ascent (SIAM J. Sci. Stat. Comput. 5, 1984). */
function inverseNorm(a: Float64Array, swaps: Int32Array): number {
  const n = swaps.length;
  const length = (x: Float64Array): number => x.reduce((sum, value) => sum + Math.abs(value), 0);
  // An uneven start, so that no symmetry of the matrix hides a null vector.
  let x = new Float64Array(n).map((_, i) => 2 + Math.sin(i * i));
  let estimate = 0;
  for (let sweep = 0; sweep < 3; sweep++) {
    const before = length(x);
    substitute(a, swaps, x);
    estimate = Math.max(estimate, length(x) / before);
    const slope = x.map((value) => (value < 0 ? -1 : 1));
    substituteTransposed(a, swaps, slope);
    const steepest = slope.reduce(
      (best, value, i) => (Math.abs(value) > Math.abs(slope[best]) ? i : best),
      0,
    );
    x = new Float64Array(n);
    x[steepest] = 1;
  }
  return estimate;
}

function factor(caller: string, a: Float64Array, n: number): [(x: Float64Array) => void, number] {
  const rows = new Float64Array(n).map((_, i) => equilibrate(a, i * n, n, 1));
  const columns = new Float64Array(n).map((_, j) => equilibrate(a, j, n, n));
  const sums = new Float64Array(n);
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) sums[j] += Math.abs(a[i * n + j]);
  const swaps = eliminate(a, n);
  const condition = sums.reduce((a, b) => Math.max(a, b)) * inverseNorm(a, swaps);
  if (!(condition < 1 / Number.EPSILON))
    throw new RangeError(`${caller}: the matrix is singular to working precision`);
  const solveInPlace = (x: Float64Array): void => {
    for (let i = 0; i < n; i++) x[i] *= rows[i];
    substitute(a, swaps, x);
    for (let i = 0; i < n; i++) x[i] *= columns[i];
  };
  return [solveInPlace, condition];
}

function side(caller: string, length: number): number {
  const n = Math.round(Math.sqrt(length));
  if (n === 0 || n * n !== length)
    throw new RangeError(`${caller}: matrix must have n² values for some n ≥ 1, got ${length}`);
  return n;
}

/** Factors a square row-major matrix by LU with partial pivoting. One that is singular to rounding is a `RangeError`. */
export function factorDense(matrix: ArrayLike<number>): Factorization & Conditioned {
  const caller = "factorDense";
  const values = toFloat64(caller, "matrix", matrix);
  checkAllFinite(caller, "matrix", values);
  const n = side(caller, values.length);
  const [solveInPlace, condition] = factor(caller, values.slice(), n);
  return { ...realSolver(caller, n, solveInPlace), condition };
}

/** {@link factorDense} for a complex matrix. */
export function factorDenseComplex(matrix: ComplexArray): ComplexFactorization & Conditioned {
  const caller = "factorDenseComplex";
  const { re, im } = readComplex(caller, "matrix", matrix);
  const n = side(caller, re.length);
  const a = new Float64Array(4 * n * n);
  for (let i = 0; i < n; i++)
    for (let j = 0; j < n; j++) embed(a, 4 * i * n + 2 * j, 2 * n, re[i * n + j], im[i * n + j]);
  const [solveInPlace, condition] = factor(caller, a, 2 * n);
  return { ...complexSolver(caller, n, solveInPlace), condition };
}
