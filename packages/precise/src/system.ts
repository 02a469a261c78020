import { describe } from "@trapezia/core";
import { type Exact, type Ratio, toRatio } from "./exact.js";
import { gcd } from "./integers.js";

/** A list of rows. */
export type ExactMatrix = readonly (readonly Exact[])[];

/** Elimination is cubic in the size, on long numbers: beyond this it takes minutes. */
const MAX_SIZE = 1000;

/** The checked rows of [matrix | rhs]. */
export function augment(caller: string, matrix: ExactMatrix, rhs: readonly Exact[]): Ratio[][] {
  if (!Array.isArray(matrix) || !Array.isArray(rhs)) {
    throw new TypeError(
      `${caller}: matrix and rhs must be arrays, got ${describe(matrix)} and ${describe(rhs)}`,
    );
  }
  if (rhs.length !== matrix.length) {
    throw new RangeError(`${caller}: rhs must have ${matrix.length} values, got ${rhs.length}`);
  }
  const width = matrix[0]?.length;
  if (Math.max(matrix.length, width) > MAX_SIZE) {
    throw new RangeError(
      `${caller}: matrix must have at most ${MAX_SIZE} rows and columns, got ${matrix.length} × ${width}`,
    );
  }
  return Array.from(matrix, (row, i) => {
    if (!Array.isArray(row) || row.length !== width) {
      throw new RangeError(
        `${caller}: matrix[${i}] must be a row as long as the first, got ${describe(row)}`,
      );
    }
    return [...row, rhs[i]].map((value) => toRatio(caller, value));
  });
}

/** The values times their least common denominator. */
export function clearDenominators(values: readonly Ratio[]): bigint[] {
  const common = values.reduce((multiple, [, d]) => (multiple / gcd(multiple, d)) * d, 1n);
  return values.map(([n, d]) => n * (common / d));
}

/**
 * One step of fraction-free Gauss-Jordan elimination (Bareiss 1968; Edmonds 1967): clears column `column` with
 * row `row`. Every entry stays a minor of the first matrix, so the division by the previous pivot is exact.
 */
export function eliminate(rows: bigint[][], row: number, column: number, previous: bigint, from = 0): void {
  const source = rows[row];
  const pivot = source[column];
  for (const target of rows) {
    if (target === source) continue;
    const factor = target[column];
    for (let j = from; j < target.length; j++)
      target[j] = (pivot * target[j] - factor * source[j]) / previous;
  }
}
