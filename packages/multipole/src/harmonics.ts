// The basis of the expansions. About a centre, with a scale a, degree n has the functions
//
//   R(x) = Fₙ(kr) (r/a)ⁿ Y,
//
// where Fₙ is the Bessel function over its leading term (1 for Laplace), and Y is cos nφ or sin nφ in 2D and a real
// spherical harmonic in Schmidt's normalisation in 3D. The scale is the cell's radius over k/|k|, which makes
// κ = (ka)² real, and nothing breaks down as k → 0. A multipole expansion holds Σ q R(y), and a local one the
// coefficients of R(x). Degrees are stored in turn as (cos, sin) for each m; the sine of m = 0 is a zero.

/** The number of coefficients of lower degree. */
export const degreeStart = (dimension: number, n: number): number => (dimension === 3 ? n * (n + 1) : 2 * n);

/** If ∂Rₙ₊₁ holds w·Rₙ/a, then ∂Rₙ holds −κγₙ·w·Rₙ₊₁/a. This is γₙ. */
export function raising(dimension: number, n: number): number {
  if (dimension === 3) return 1 / ((2 * n + 1) * (2 * n + 3));
  return n === 0 ? 1 / 2 : 1 / (4 * (n + 1) ** 2);
}

/** A term of a derivative: ∂R[high] holds weight·R[low]/a, with places counted within degrees n and n − 1. */
export interface Lowering {
  high: number;
  low: number;
  weight: number;
}

/** The terms of the derivative of degree n ≥ 1 along an axis. */
export function lowerings(dimension: number, n: number, axis: number): Lowering[] {
  const terms: Lowering[] = [];
  /** Adds weight·C(low), or i times that, to the derivative of C(high), where C is the cosine plus i times the sine. */
  const link = (
    high: number,
    low: number,
    weight: number,
    imaginary: boolean,
    lowHasSine: boolean,
    highHasSine = true,
  ) => {
    if (weight === 0) return;
    for (let sine = 0; sine <= Number(highHasSine); sine++) {
      const lowSine = imaginary ? 1 - sine : sine;
      if (lowSine && !lowHasSine) continue;
      terms.push({
        high: 2 * high + sine,
        low: 2 * low + lowSine,
        weight: imaginary && !sine ? -weight : weight,
      });
    }
  };
  if (dimension === 2) link(0, 0, n, axis === 1, n > 1);
  for (let m = 0; m <= n && dimension === 3; m++) {
    if (axis === 2) {
      link(m, m, Math.sqrt(n * n - m * m), false, m > 0, m > 0);
      continue;
    }
    // ∂x ± i∂y raise and lower m. The harmonics with m = 0 lack the factor √2 of the others.
    const up = Math.sqrt((n - m) * (n - m - 1)) * (m === 0 ? Math.SQRT1_2 : 0.5);
    link(m, m + 1, axis === 0 ? -up : up, axis === 1, true, m > 0);
    if (m > 0)
      link(m, m - 1, Math.sqrt((n + m) * (n + m - 1)) * (m === 1 ? Math.SQRT1_2 : 0.5), axis === 1, m > 1);
  }
  return terms;
}

/** Rows (high, low, weight, γ·weight) by axis and degree, and for each axis the row at which each degree ends. */
export function gradientTable(dimension: number, maxOrder: number): { rows: number[]; counts: number[] } {
  const rows: number[] = [];
  const counts: number[] = [];
  for (let axis = 0; axis < dimension; axis++) {
    counts.push(rows.length / 4, rows.length / 4);
    for (let n = 1; n <= maxOrder; n++) {
      for (const { high, low, weight } of lowerings(dimension, n, axis)) {
        rows.push(
          degreeStart(dimension, n) + high,
          degreeStart(dimension, n - 1) + low,
          weight,
          weight * raising(dimension, n - 1),
        );
      }
      counts.push(rows.length / 4);
    }
  }
  return { rows, counts };
}

/** For m < n, A and B of Rₙ = A z Rₙ₋₁ − B r² Rₙ₋₂; for m = n, the factor of (x + iy)ⁿ and a zero. */
export function recurrenceTable(dimension: number, maxOrder: number): number[] {
  const table: number[] = [];
  for (let n = 0, norm = 1; n <= maxOrder; n++) {
    for (let m = 0; m < n && dimension === 3; m++) {
      const root = Math.sqrt(n * n - m * m);
      table.push((2 * n - 1) / root, Math.sqrt((n - 1) ** 2 - m * m) / root);
    }
    if (dimension === 3 && n > 1) norm *= Math.sqrt((2 * n - 1) / (2 * n));
    table.push(norm, 0);
  }
  return table;
}
