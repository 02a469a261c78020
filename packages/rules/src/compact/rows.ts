/** Σₖ cells[k]·Iₖ = h Σₖ weights[k]·fₖ, where Iₖ is the integral over a cell. */
export interface CompactRow<List = Float64Array> {
  cells: List;
  weights: List;
}

/** A row of a whole system: its lists begin at cell `firstCell` and node `firstNode`. Cell k lies after node k. */
export interface PlacedRow<List = Float64Array> extends CompactRow<List> {
  firstCell: number;
  firstNode: number;
}

export interface CompactRule<List = Float64Array> {
  order: number;
  /** Both lists are centred on the row's own cell. */
  interior: CompactRow<List>;
  /** The first rows. Their lists begin at cell 0 and node 0; the last rows are their mirror images. */
  closure: CompactRow<List>[];
  /** The fewest cells that hold the closures. */
  minCells: number;
  /** The numbers of cells, up to 24, at which the system is singular. A diagonally dominant interior has no others. */
  singularCells: number[];
}

export type RowSet<List> = Pick<CompactRule<List>, "interior" | "closure">;

/** Row `row` of the system for `cellCount` cells. */
export function placeRow<List extends { length: number }>(
  { interior, closure }: RowSet<List>,
  cellCount: number,
  row: number,
  reverse: (values: List) => List,
): PlacedRow<List> {
  if (row < closure.length) return { ...closure[row], firstCell: 0, firstNode: 0 };
  if (row < cellCount - closure.length) {
    const { cells, weights } = interior;
    return {
      cells,
      weights,
      firstCell: row - (cells.length - 1) / 2,
      firstNode: row + 1 - weights.length / 2,
    };
  }
  const { cells, weights } = closure[cellCount - 1 - row];
  return {
    cells: reverse(cells),
    weights: reverse(weights),
    firstCell: cellCount - cells.length,
    firstNode: cellCount + 1 - weights.length,
  };
}

export const assembleRows = <List extends { length: number }>(
  rule: RowSet<List>,
  cellCount: number,
  reverse: (values: List) => List,
): PlacedRow<List>[] =>
  Array.from({ length: cellCount }, (_, row) => placeRow(rule, cellCount, row, reverse));
