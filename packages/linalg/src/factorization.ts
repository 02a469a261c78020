// What the direct solvers share. A complex system is solved as the real one of twice the size whose unknowns are
// the real and imaginary parts in turn, each entry a + ib becoming the block [a −b; b a].
import { type ComplexArray, checkAllFinite, complexArray, toFloat64, toOutput } from "@trapezia/core";
import { complexVectors } from "./vectors.js";

export interface Factorization {
  /** The solution of Ax = b. `out` may be `b` itself. */
  solve(b: ArrayLike<number>, out?: Float64Array): Float64Array;
}

export interface ComplexFactorization {
  solve(b: ComplexArray): ComplexArray;
}

export function realSolver(
  caller: string,
  n: number,
  solveInPlace: (x: Float64Array) => void,
): Factorization {
  return {
    solve(b, out) {
      const values = toFloat64(caller, "b", b, n);
      checkAllFinite(caller, "b", values);
      const x = toOutput(caller, out, n);
      x.set(values);
      solveInPlace(x);
      return x;
    },
  };
}

export function complexSolver(
  caller: string,
  n: number,
  solveInPlace: (x: Float64Array) => void,
): ComplexFactorization {
  return {
    solve(b) {
      const { re, im } = readComplex(caller, "b", b, n);
      const pairs = new Float64Array(2 * n).map((_, i) => (i % 2 ? im : re)[i >> 1]);
      solveInPlace(pairs);
      const x = complexArray(n);
      for (let i = 0; i < n; i++) [x.re[i], x.im[i]] = [pairs[2 * i], pairs[2 * i + 1]];
      return x;
    },
  };
}

export function readComplex(
  caller: string,
  name: string,
  value: ComplexArray,
  length?: number,
): ComplexArray {
  const { re, im } = complexVectors.read(caller, name, value, length);
  checkAllFinite(caller, `${name}.re`, re);
  checkAllFinite(caller, `${name}.im`, im);
  return { re, im };
}

/** Writes the block of re + i·im with its top left corner at `at` and its second row `below` further on. */
export function embed(matrix: Float64Array, at: number, below: number, re: number, im: number): void {
  matrix[at] = matrix[at + below + 1] = re;
  matrix[at + 1] = -im;
  matrix[at + below] = im;
}

/** Scales a line of a matrix by the power of two that brings its largest entry near 1, and returns that factor. */
export function equilibrate(matrix: Float64Array, start: number, count: number, stride: number): number {
  let largest = 0;
  for (let j = 0; j < count; j++) largest = Math.max(largest, Math.abs(matrix[start + j * stride]));
  const factor = largest > 1e-300 ? 2 ** -Math.round(Math.log2(largest)) : 1;
  for (let j = 0; j < count; j++) matrix[start + j * stride] *= factor;
  return factor;
}
