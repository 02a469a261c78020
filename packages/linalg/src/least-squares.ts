import { checkAllFinite, toFloat64 } from "@trapezia/core";
import { equilibrate } from "./factorization.js";

function dotFrom(start: number, x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = start; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

/**
 * The x that minimises ‖Ax − b‖, for a row-major matrix with as many rows as `b`, by Householder QR with column
 * pivoting. Columns that depend on the others to rounding get the coefficient 0.
 */
export function leastSquares(matrix: ArrayLike<number>, b: ArrayLike<number>): Float64Array {
  const caller = "leastSquares";
  const values = toFloat64(caller, "matrix", matrix);
  const rhs = toFloat64(caller, "b", b).slice();
  checkAllFinite(caller, "matrix", values);
  checkAllFinite(caller, "b", rhs);
  const m = rhs.length;
  const n = values.length / m;
  if (!Number.isInteger(n) || n === 0) {
    throw new RangeError(
      `${caller}: matrix must have as many whole rows as b has values (${m}), got ${values.length} values`,
    );
  }
  const columns = Array.from({ length: n }, (_, index) => {
    const entries = new Float64Array(m);
    for (let i = 0; i < m; i++) entries[i] = values[i * n + index];
    return { index, entries, scale: equilibrate(entries, 0, m, 1) };
  });
  let rank = 0;
  let floor = 0;
  for (; rank < Math.min(m, n); rank++) {
    let [pivot, largest] = [rank, 0];
    for (let j = rank; j < n; j++) {
      const norm = Math.sqrt(dotFrom(rank, columns[j].entries, columns[j].entries));
      if (norm > largest) [pivot, largest] = [j, norm];
    }
    if (rank === 0) floor = 4 * Math.sqrt(m) * Number.EPSILON * largest;
    if (largest <= floor) break;
    [columns[rank], columns[pivot]] = [columns[pivot], columns[rank]];
    const mirror = columns[rank].entries;
    const diagonal = mirror[rank] > 0 ? -largest : largest;
    mirror[rank] -= diagonal;
    for (let j = rank + 1; j <= n; j++) {
      const target = j < n ? columns[j].entries : rhs;
      const factor = dotFrom(rank, mirror, target) / (diagonal * mirror[rank]);
      for (let i = rank; i < m; i++) target[i] += factor * mirror[i];
    }
    mirror[rank] = diagonal;
  }
  const x = new Float64Array(n);
  for (let j = rank - 1; j >= 0; j--) {
    const { index, entries, scale } = columns[j];
    const coefficient = rhs[j] / entries[j];
    for (let i = 0; i < j; i++) rhs[i] -= coefficient * entries[i];
    x[index] = coefficient * scale;
  }
  return x;
}
