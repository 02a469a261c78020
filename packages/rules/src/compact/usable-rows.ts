import { CELL_WEIGHTS } from "../tables/cells.js";
import type { CompactRule, RowSet } from "./rows.js";
import { suits } from "./system.js";

/**
 * The rows of `rule`, if `cellCount` cells hold its closures and they are not singular there. Otherwise explicit
 * rows, from one polynomial through the nearest samples. With an odd number of samples their sum gains an order.
 */
export function usableRows(
  rule: CompactRule<ArrayLike<number>>,
  cellCount: number,
): RowSet<ArrayLike<number>> & { order: number } {
  if (suits(rule, cellCount)) return rule;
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
