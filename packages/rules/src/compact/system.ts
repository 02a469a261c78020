// The system M·I = h·Q·f of a compact rule on a given number of cells.
import { factorBanded } from "@trapezia/linalg";
import { CELL_WEIGHTS } from "../tables/cells.js";
import { COMPACT_RULES } from "../tables/compact.js";
import { type CompactRule, placeRow, type RowSet } from "./rows.js";

type List = ArrayLike<number>;

export const reversed = (values: List): Float64Array => Float64Array.from(values).reverse();

/**
 * The rows of `rule`, if `cellCount` cells hold its closures and they are not singular there. Otherwise explicit
 * rows, from one polynomial through the nearest samples. With an odd number of samples their sum gains an order.
 */
export function usableRows(rule: CompactRule<List>, cellCount: number): RowSet<List> & { order: number } {
  if (cellCount >= rule.minCells && !rule.singularCells.includes(cellCount)) return rule;
  const nodeCount = Math.min(rule.order, cellCount + 1);
  const rows = CELL_WEIGHTS[nodeCount];
  const closure = rows.slice(0, Math.floor((nodeCount - 1) / 2)).map((weights, row) => ({
    cells: Array.from({ length: row + 1 }, (_, k) => (k === row ? 1 : 0)),
    weights,
  }));
  return {
    order: nodeCount + (nodeCount % 2),
    interior: { cells: [1], weights: rows[rows.length - 1] },
    closure,
  };
}

/** The ready rule of order 4, 6 or 8 that is at least of order `order`. */
export const standardRule = (order: number): CompactRule<List> =>
  COMPACT_RULES[Math.max(4, order + (order % 2))];

/** Factors M, or its transpose. */
function factorCells(rows: RowSet<List>, cellCount: number, transpose: boolean) {
  const reach = Math.max((rows.interior.cells.length - 1) / 2, 1);
  const width = 2 * reach + 1;
  const bands = new Float64Array(cellCount * width);
  for (let i = 0; i < cellCount; i++) {
    const { cells, firstCell } = placeRow(rows, cellCount, i, reversed);
    for (let k = 0, j = firstCell; k < cells.length; k++, j++) {
      if (cells[k] !== 0) bands[transpose ? j * width + i - j + reach : i * width + j - i + reach] = cells[k];
    }
  }
  return factorBanded(bands, { lower: reach, upper: reach });
}

/** A function that writes the cell integrals of one line of samples, for unit step. */
export function planCompactCells(
  rows: RowSet<List>,
  cellCount: number,
): (y: Float64Array, cells: Float64Array) => void {
  const factors = factorCells(rows, cellCount, false);
  const rhs = new Float64Array(cellCount);
  return (y, cells) => {
    for (let i = 0; i < cellCount; i++) {
      const { weights, firstNode } = placeRow(rows, cellCount, i, reversed);
      let sum = 0;
      for (let k = 0; k < weights.length; k++) sum += weights[k] * y[firstNode + k];
      rhs[i] = sum;
    }
    factors.solve(rhs, cells);
  };
}

/** The weights of the total, Qᵀ·M⁻ᵀ·1. They tend to 1 geometrically away from the ends. */
export function compactWeights(rows: RowSet<List>, cellCount: number): Float64Array {
  const multipliers = factorCells(rows, cellCount, true).solve(new Float64Array(cellCount).fill(1));
  const total = new Float64Array(cellCount + 1);
  multipliers.forEach((multiplier, i) => {
    const { weights, firstNode } = placeRow(rows, cellCount, i, reversed);
    for (let k = 0; k < weights.length; k++) total[firstNode + k] += multiplier * weights[k];
  });
  return total;
}
