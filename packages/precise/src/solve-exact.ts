import { Fraction } from "fraction.js";
import { type Exact, type Ratio, toRatio } from "./exact.js";
import { augment, clearDenominators, type ExactMatrix, eliminate } from "./system.js";

/** Solves integer rows [A | b] in place; the unknowns are numerators[j] / determinant. */
function solveIntegers(caller: string, rows: bigint[][]): { numerators: bigint[]; determinant: bigint } {
  const n = (rows[0]?.length ?? 1) - 1;
  let determinant = 1n;
  for (let k = 0; k < n; k++) {
    const pivot = rows.findIndex((row, i) => i >= k && row[k] !== 0n);
    if (pivot < 0) throw new RangeError(`${caller}: matrix is singular: its rank is below ${n}`);
    [rows[k], rows[pivot]] = [rows[pivot], rows[k]];
    eliminate(rows, k, k, determinant, k);
    determinant = rows[k][k];
  }
  if (rows.slice(n).some((row) => row[n] !== 0n)) {
    throw new RangeError(`${caller}: the ${rows.length} equations in ${n} unknowns contradict each other`);
  }
  return { numerators: rows.slice(0, n).map((row) => row[n]), determinant };
}

/** The exact solution of matrix·x = rhs. There may be more equations than unknowns, if they agree. */
export function solveExact(matrix: ExactMatrix, rhs: readonly Exact[]): Fraction[] {
  const rows = augment("solveExact", matrix, rhs).map(clearDenominators);
  const { numerators, determinant } = solveIntegers("solveExact", rows);
  return numerators.map((numerator) => new Fraction(numerator, determinant));
}

/**
 * The exact x that minimises Σ costsₖ xₖ² subject to matrix·x = rhs, for independent rows and positive costs
 * (default 1): x = C⁻¹Aᵀ(AC⁻¹Aᵀ)⁻¹b.
 */
export function minimumNormExact(
  matrix: ExactMatrix,
  rhs: readonly Exact[],
  costs?: readonly Exact[],
): Fraction[] {
  const caller = "minimumNormExact";
  const rows = augment(caller, matrix, rhs).map(clearDenominators);
  const n = matrix[0]?.length ?? 0;
  const ratios = Array.from(costs ?? new Array<Exact>(n).fill(1n), (cost) => toRatio(caller, cost));
  if (ratios.length !== n || ratios.some(([top]) => top <= 0n)) {
    throw new RangeError(`${caller}: costs must be ${n} positive values, one for each column`);
  }
  const inverses = clearDenominators(ratios.map(([top, bottom]): Ratio => [bottom, top]));
  const gram = rows.map((a) => [
    ...rows.map((b) => inverses.reduce((sum, inverse, k) => sum + a[k] * b[k] * inverse, 0n)),
    a[n],
  ]);
  const { numerators, determinant } = solveIntegers(caller, gram);
  return inverses.map(
    (inverse, k) =>
      new Fraction(inverse * rows.reduce((sum, row, i) => sum + row[k] * numerators[i], 0n), determinant),
  );
}
