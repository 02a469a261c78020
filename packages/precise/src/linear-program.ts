import { Fraction } from "fraction.js";
import { type Exact, toRatio } from "./exact.js";
import { augment, clearDenominators, type ExactMatrix, eliminate } from "./system.js";

/**
 * The exact x ≥ 0 that minimises costs·x subject to matrix·x = rhs, by the two-phase simplex method on a
 * fraction-free tableau. Throws a RangeError when there is no such x, or no least cost.
 */
export function linearProgram(
  costs: readonly Exact[],
  matrix: ExactMatrix,
  rhs: readonly Exact[],
): Fraction[] {
  const caller = "linearProgram";
  const constraints = augment(caller, matrix, rhs).map(clearDenominators);
  const n = matrix[0]?.length ?? costs?.length;
  if (!Array.isArray(costs) || costs.length !== n) {
    throw new RangeError(`${caller}: costs must have ${n} values, got ${costs?.length}`);
  }
  const rows = constraints.map((row) => (row[n] < 0n ? row.map((value) => -value) : row));
  // Each row starts with an artificial variable of its own, numbered from n, and phase 1 minimises their sum.
  const basis = rows.map((_, i) => n + i);
  const objective = [...clearDenominators(Array.from(costs, (cost) => toRatio(caller, cost))), 0n];
  const shortfall = objective.map((_, j) => rows.reduce((sum, row) => sum - row[j], 0n));
  const tableau = [...rows, objective, shortfall];
  let scale = 1n;

  const exchange = (row: number, column: number): void => {
    eliminate(tableau, row, column, scale);
    scale = rows[row][column];
    basis[row] = column;
  };

  const minimise = (reduced: bigint[]): void => {
    // The steepest column is quickest. After a step that gains nothing, Bland's rule prevents cycling.
    for (let stalled = false; ; ) {
      let column = -1;
      for (let j = 0; j < n; j++) {
        if (reduced[j] < 0n && (column < 0 || (!stalled && reduced[j] < reduced[column]))) column = j;
      }
      if (column < 0) return;
      let best = -1;
      rows.forEach((row, i) => {
        if (row[column] <= 0n) return;
        const excess = best < 0 ? -1n : row[n] * rows[best][column] - rows[best][n] * row[column];
        if (excess < 0n || (excess === 0n && basis[i] < basis[best])) best = i;
      });
      if (best < 0) throw new RangeError(`${caller}: the cost has no lower bound`);
      stalled = rows[best][n] === 0n;
      exchange(best, column);
    }
  };

  minimise(shortfall);
  if (shortfall[n] !== 0n) throw new RangeError(`${caller}: no x ≥ 0 satisfies the equations`);
  tableau.pop();
  // An artificial variable that is still basic is zero. It leaves now, unless its row repeats the others.
  rows.forEach((row, i) => {
    const column = basis[i] < n ? -1 : row.findIndex((value) => value !== 0n);
    if (column < 0) return;
    if (row[column] < 0n) for (let j = 0; j <= n; j++) row[j] = -row[j];
    exchange(i, column);
  });
  minimise(objective);
  return costs.map((_, j) => new Fraction(basis.includes(j) ? rows[basis.indexOf(j)][n] : 0n, scale));
}
