// A row of a compact integration rule, Σ cₖ ∫(cell k) y′ = h Σ wₖ y′ₖ, with ∫ y′ = yₖ₊₁ − yₖ and y′ = q − py, is
// one linear equation in the nodal values. Marched as a multistep method the rows are unstable; solved together,
// with a closure at each end, they are not. See Llorente & Pascau, sections 5.2 and 5.3.
import { factorBanded } from "@trapezia/linalg";
import { compactRule } from "@trapezia/rules";

interface Row {
  cells: Float64Array;
  weights: Float64Array;
  /** The first cell and the first node, relative to the row's own cell. */
  firstCell: number;
  firstNode: number;
}

export interface OdeScheme {
  order: number;
  minCells: number;
  /** Fills y[1..] from y[0], on equal steps with the coefficients sampled at the same nodes. */
  solve(y: Float64Array, p: Float64Array, q: Float64Array, step: number): void;
}

export function odeScheme(wanted: number): OdeScheme {
  const { order, minCells, interior, closure } = compactRule(wanted);
  const middle: Row = {
    ...interior,
    firstCell: (1 - interior.cells.length) / 2,
    firstNode: 1 - interior.weights.length / 2,
  };
  const head = closure.map((row, r): Row => ({ ...row, firstCell: -r, firstNode: -r }));
  const tail = closure.map(
    ({ cells, weights }, r): Row => ({
      cells: cells.slice().reverse(),
      weights: weights.slice().reverse(),
      firstCell: r + 1 - cells.length,
      firstNode: r + 2 - weights.length,
    }),
  );
  const rowOf = (r: number, cells: number): Row =>
    r < head.length ? head[r] : cells - 1 - r < tail.length ? tail[cells - 1 - r] : middle;
  // Unknown r is y[r + 1], so node r + k lies on the diagonal k − 1.
  const rows = [middle, ...head, ...tail];
  const lower = Math.max(...rows.map((row) => 1 - Math.min(row.firstCell, row.firstNode)));
  const upper = Math.max(
    ...rows.map(
      (row) => Math.max(row.firstCell + row.cells.length, row.firstNode + row.weights.length - 1) - 1,
    ),
  );
  const width = lower + upper + 1;

  function assemble(p: Float64Array, step: number): Float64Array {
    const size = p.length - 1;
    const bands = new Float64Array(size * width);
    for (let r = 0; r < size; r++) {
      const { cells, weights, firstCell, firstNode } = rowOf(r, size);
      const own = r * width + lower - 1;
      for (let k = 0; k < cells.length; k++) {
        bands[own + firstCell + k + 1] += cells[k];
        bands[own + firstCell + k] -= cells[k];
      }
      for (let k = 0; k < weights.length; k++)
        bands[own + firstNode + k] += step * weights[k] * p[r + firstNode + k];
    }
    return bands;
  }

  function defects(y: Float64Array, p: Float64Array, q: Float64Array, step: number, out: Float64Array): void {
    for (let r = 0; r < out.length; r++) {
      const { cells, weights, firstCell, firstNode } = rowOf(r, out.length);
      let sum = 0;
      for (let k = 0, j = r + firstNode; k < weights.length; k++, j++)
        sum += weights[k] * (q[j] - p[j] * y[j]);
      sum *= step;
      for (let k = 0, j = r + firstCell; k < cells.length; k++, j++) sum -= cells[k] * (y[j + 1] - y[j]);
      out[r] = sum;
    }
  }

  function solve(y: Float64Array, p: Float64Array, q: Float64Array, step: number): void {
    const factors = factorBanded(assemble(p, step), { lower, upper });
    const change = new Float64Array(y.length - 1);
    // Adding hp to entries of size 1 rounds it, by the same amount in every row; unchecked, that error grows
    // with the number of cells. The defects keep the two apart, so a second pass removes it.
    for (let pass = 0; pass < 2; pass++) {
      defects(y, p, q, step, change);
      factors.solve(change, change);
      for (let r = 0; r < change.length; r++) y[r + 1] += change[r];
    }
  }

  return { order, minCells, solve };
}
