// Basis reduction (Lenstra, Lenstra and Lovász 1982). The vectors are combined in double-double, so the short vectors of
// a sheared basis keep all their digits.
import { add, times, type Wide, wide } from "../double-double.js";

export interface ReducedLattice {
  vectors: Wide[][];
  /** vectors[i] = Σⱼ combination[i][j]·basis[j]. */
  combination: number[][];
  /** The vectors in an orthonormal frame: row i has entries 0..i, and the last of them is positive. */
  triangle: number[][];
  /** That frame, row by row. */
  frame: number[][];
}

export function dot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export const norm = (a: readonly number[]): number => Math.sqrt(dot(a, a));

/** Subtracts count·b from a. */
export function subtractMultiple(a: Wide[], b: readonly Wide[], count: number): void {
  for (let j = 0; j < a.length; j++) a[j] = add(a[j], times(b[j], -count));
}

/** Row i of `triangle` and `frame`, by the modified Gram-Schmidt process. */
function orthogonalise({ vectors, triangle, frame }: ReducedLattice, i: number): void {
  const rest = vectors[i].map(({ hi }) => hi);
  triangle[i] = [];
  for (let j = 0; j < i; j++) {
    const part = dot(rest, frame[j]);
    for (let k = 0; k < rest.length; k++) rest[k] -= part * frame[j][k];
    triangle[i].push(part);
  }
  const length = norm(rest);
  triangle[i].push(length);
  frame[i] = rest.map((x) => x / length);
}

/** The size of the terms that make up Σ counts[j]·basis[j], which sets the rounding error of such a sum. */
export const bulk = (counts: readonly number[], basis: readonly (readonly number[])[]): number =>
  counts.reduce((sum, count, j) => sum + Math.abs(count) * norm(basis[j]), 0);

/** A reduced basis of the same lattice, or undefined if the vectors are dependent up to their own rounding. */
export function reduceBasis(basis: readonly (readonly number[])[]): ReducedLattice | undefined {
  const lattice: ReducedLattice = {
    vectors: basis.map((row) => row.map((x) => wide(x))),
    combination: basis.map((row, i) => row.map((_, j): number => (i === j ? 1 : 0))),
    triangle: [],
    frame: [],
  };
  const { vectors, combination, triangle } = lattice;
  for (let i = 0; i < basis.length; ) {
    orthogonalise(lattice, i);
    if (!(triangle[i][i] > 8 * Number.EPSILON * bulk(combination[i], basis))) return undefined;
    // The margin over ½ stops rounding from sending a vector to and fro.
    const j = triangle[i].findLastIndex((part, k) => k < i && Math.abs(part) > 0.51 * triangle[k][k]);
    if (j >= 0) {
      const count = Math.round(triangle[i][j] / triangle[j][j]);
      subtractMultiple(vectors[i], vectors[j], count);
      combination[i] = combination[i].map((c, k) => c - count * combination[j][k]);
    } else if (i > 0 && triangle[i][i] ** 2 + triangle[i][i - 1] ** 2 < 0.9 * triangle[i - 1][i - 1] ** 2) {
      [vectors[i - 1], vectors[i]] = [vectors[i], vectors[i - 1]];
      [combination[i - 1], combination[i]] = [combination[i], combination[i - 1]];
      i--;
    } else i++;
  }
  return lattice;
}

/** The coefficients c with Σ c[i]·vectors[i] = point. */
export function coordinates({ triangle, frame }: ReducedLattice, point: readonly number[]): number[] {
  const c = frame.map((axis) => dot(axis, point));
  for (let i = c.length - 1; i >= 0; i--) {
    c[i] /= triangle[i][i];
    for (let j = 0; j < i; j++) c[j] -= c[i] * triangle[i][j];
  }
  return c;
}

/** The triangle of the dual basis. Its vectors and its frame are both in reverse order, which makes it lower too. */
export function dualTriangle(triangle: readonly (readonly number[])[]): number[][] {
  const last = triangle.length - 1;
  return triangle.map((_, r) => {
    // Column last − r of the inverse.
    const column = [1 / triangle[last - r][last - r]];
    for (let i = last - r + 1; i <= last; i++) {
      column.push(-column.reduce((sum, x, k) => sum + x * triangle[i][last - r + k], 0) / triangle[i][i]);
    }
    return column.reverse();
  });
}
