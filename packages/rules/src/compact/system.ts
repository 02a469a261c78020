// The system M·I = h·Q·f of a compact rule on a given number of cells.
import { COMPACT_RULES } from "../tables/compact.js";
import { type CompactRule, placeRow, type RowSet } from "./rows.js";

type List = ArrayLike<number>;

export const reversed = (values: List): Float64Array => Float64Array.from(values).reverse();

/** Whether this many cells hold the closures, and are not a size at which they are singular. */
export const suits = (rule: CompactRule<List>, cellCount: number): boolean =>
  cellCount >= rule.minCells && !rule.singularCells.includes(cellCount);

/** The ready rule of order 4, 6 or 8 that is at least of order `order`. */
export const standardRule = (order: number): CompactRule<List> =>
  COMPACT_RULES[Math.max(4, order + (order % 2))];

/** Pivots settle to rounding within this many rows, so every row further from the ends is factored alike. */
const SETTLED = 32;

/**
 * A function that solves the tridiagonal M, or its transpose, in place. The closures of order 6 are not diagonally
 * dominant, but no pivot of the ready rules comes near zero at a size that suits them.
 */
function factorCells(rows: RowSet<List>, cellCount: number, transpose: boolean): (x: Float64Array) => void {
  const size = Math.min(cellCount, 2 * SETTLED);
  const entry = (i: number, j: number): number => {
    if (j < 0 || j >= size) return 0;
    const { cells, firstCell } = placeRow(rows, size, transpose ? j : i, reversed);
    return cells[(transpose ? i : j) - firstCell] ?? 0;
  };
  const [inverse, lower, upper] = [new Float64Array(size), new Float64Array(size), new Float64Array(size)];
  for (let i = 0; i < size; i++) {
    inverse[i] = 1 / (entry(i, i) - (i > 0 ? entry(i, i - 1) * upper[i - 1] : 0));
    lower[i] = entry(i, i - 1) * inverse[i];
    upper[i] = entry(i, i + 1) * inverse[i];
  }
  const skipped = cellCount - size;
  return (x) => {
    let carried = 0;
    for (let i = 0; i < cellCount; i++) {
      const row = i < SETTLED ? i : Math.max(SETTLED, i - skipped);
      carried = x[i] * inverse[row] - lower[row] * carried;
      x[i] = carried;
    }
    for (let i = cellCount - 2; i >= 0; i--) {
      carried = x[i] - upper[i < SETTLED ? i : Math.max(SETTLED, i - skipped)] * carried;
      x[i] = carried;
    }
  };
}

function weigh(weights: Float64Array, y: Float64Array, first: number, direction: number): number {
  let sum = 0;
  for (let k = 0; k < weights.length; k++) sum += weights[k] * y[first + direction * k];
  return sum;
}

/** Rows from … to − 1 of Q·y, for a symmetric row with the weights `pairs` from the middle outwards. */
function weighInside(
  pairs: Float64Array,
  y: Float64Array,
  cells: Float64Array,
  from: number,
  to: number,
): void {
  const near = pairs[0];
  for (let i = from; i < to; i++) cells[i] = near * (y[i] + y[i + 1]);
  for (let k = 1; k < pairs.length; k++) {
    const weight = pairs[k];
    for (let i = from; i < to; i++) cells[i] += weight * (y[i - k] + y[i + 1 + k]);
  }
}

/** A function that writes the cell integrals of one line of samples, for unit step. */
export function planCompactCells(
  rows: RowSet<List>,
  cellCount: number,
): (y: Float64Array, cells: Float64Array) => void {
  const solve = factorCells(rows, cellCount, false);
  const depth = rows.closure.length;
  const pairs = Float64Array.from(rows.interior.weights).subarray(rows.interior.weights.length >> 1);
  const closure = rows.closure.map(({ weights }) => Float64Array.from(weights));
  return (y, cells) => {
    weighInside(pairs, y, cells, depth, cellCount - depth);
    for (let i = 0; i < depth; i++) {
      cells[i] = weigh(closure[i], y, 0, 1);
      cells[cellCount - 1 - i] = weigh(closure[i], y, cellCount, -1);
    }
    solve(cells);
  };
}

/** The weights of the total, Qᵀ·M⁻ᵀ·1. They tend to 1 geometrically away from the ends. */
export function compactWeights(rows: RowSet<List>, cellCount: number): Float64Array {
  const multipliers = new Float64Array(cellCount).fill(1);
  factorCells(rows, cellCount, true)(multipliers);
  const total = new Float64Array(cellCount + 1);
  multipliers.forEach((multiplier, i) => {
    const { weights, firstNode } = placeRow(rows, cellCount, i, reversed);
    for (let k = 0; k < weights.length; k++) total[firstNode + k] += multiplier * weights[k];
  });
  return total;
}
