import { multiply } from "../operators/recurrence.js";

/**
 * The α₁…α_p for which a₀ + Σ aᵢ(zⁱ + z⁻ⁱ) = D·L(z)·L(1/z), with L = 1 + α₁z + …: the row on which the Cholesky
 * factor of an ever larger banded matrix settles (Fujita and Purser 2001, section 3a), by Schur's algorithm.
 * The stencil must be positive definite, as that of every scheme up to the largest order is.
 */
export function choleskyRow(a: readonly number[]): number[] {
  const row = [...a];
  const rest = [...a.slice(1), 0];
  // What remains changes the row by its square.
  while (rest.some((value) => Math.abs(value) > 2 ** -32 * Math.abs(row[0]))) {
    const reflection = rest[0] / row[0];
    for (let i = 0; i < row.length; i++) {
      const remainder = rest[i] - reflection * row[i];
      row[i] -= reflection * rest[i];
      if (i > 0) rest[i - 1] = remainder;
    }
  }
  return row.slice(1).map((value) => value / row[0]);
}

/** The factor per step of the recursion's slowest mode: ‖Pᴺ‖^(1/N) for its companion matrix P and N = 2⁶⁰. */
export function slowestRate(alpha: readonly number[]): number {
  const p = alpha.length;
  if (p === 0) return 0;
  let power: Float64Array = new Float64Array(p * p);
  power.set(alpha.map((value) => -value));
  for (let i = 1; i < p; i++) power[i * p + i - 1] = 1;
  let logarithm = 0;
  for (let doubling = 0; doubling <= 60; doubling++) {
    const norm = Math.hypot(...power);
    logarithm += Math.log(norm) / 2 ** doubling;
    const scaled = power.map((value) => value / norm);
    power = multiply(scaled, scaled, p);
  }
  return Math.exp(logarithm);
}

/** The steps in which a mode with this logarithm of its rate falls to the rounding of doubles, 2⁻⁵². */
export const stepsToRounding = (logRate: number): number => (52 * Math.LN2) / Math.abs(logRate);
