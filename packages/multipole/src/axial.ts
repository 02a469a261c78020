// Translations along the polar axis, which keep each class m (in 2D: cosines are class 0, sines class 1). There
//
//   a ∂Rₙ = downₙ Rₙ₋₁ − κ upₙ Rₙ₊₁,
//
// and as a derivative commutes with a shift, each row of a matrix follows from the two before it (Gumerov and
// Duraiswami 2003). With Rₗ(x + d) = Σ S(l, n) Rₙ(x) and G(d − x − y) = Σ Rₗ(x) T(l, n) Rₙ(y),
//
//   downₙ₊₁ S(l, n + 1) = downₗ S(l − 1, n) − κ upₗ S(l + 1, n) + κ upₙ₋₁ S(l, n − 1),
//   downₙ₊₁ T(l, n + 1) = downₗ₊₁ T(l + 1, n) − κ upₗ₋₁ T(l − 1, n) + κ upₙ₋₁ T(l, n − 1).
//
// With τ = a/d, the first rows are S(l, m) = seedₗ τᵐ⁻ˡ Fₗ(kd) and T(l, m) = seedₗ (−τ)ᵐ T⁰(l, 0).
import { raising } from "./harmonics.js";

const classCount = (dimension: number, maxOrder: number): number => (dimension === 3 ? maxOrder + 1 : 2);

/** Rows (down, up, seed, γ) for each class m and each degree l below 2(maxOrder + 1). */
export function axialTable(dimension: number, maxOrder: number): Float64Array {
  const length = 2 * (maxOrder + 1);
  const table = new Float64Array(4 * length * classCount(dimension, maxOrder));
  for (let m = 0; m < classCount(dimension, maxOrder); m++) {
    const down = (l: number): number => (dimension === 3 ? Math.sqrt(l * l - m * m) : l);
    // The seed is the root of the binomial (l + m, 2m) in 3D, and lᵐ in 2D.
    for (let l = m, seed = 1; l < length; l++) {
      const at = 4 * (m * length + l);
      table[at] = down(l);
      table[at + 1] = down(l + 1) * raising(dimension, l);
      table[at + 2] = dimension === 3 ? seed : l ** m;
      table[at + 3] = raising(dimension, l);
      seed *= Math.sqrt((l + 1 + m) / (l + 1 - m));
    }
  }
  return table;
}

/** S or T for Laplace, with a = d, indexed [m][l][n]. T lacks 1/(4πd) in 3D, and 1/2π and the logarithm in 2D. */
export function laplaceMatrices(
  dimension: number,
  maxOrder: number,
  axial: Float64Array,
  convert: boolean,
): Float64Array {
  const size = maxOrder + 1;
  const matrices = new Float64Array(size * size * classCount(dimension, maxOrder));
  for (let m = 0; m < classCount(dimension, maxOrder); m++) {
    const table = axial.subarray(8 * size * m);
    let row = new Float64Array(2 * size).map((_, l) => {
      const wave = convert && dimension === 2 ? l && 1 / l : 1;
      return table[4 * l + 2] * wave * (convert && m % 2 ? -1 : 1);
    });
    for (let n = m; n <= maxOrder; n++) {
      for (let l = m; l <= maxOrder; l++) matrices[(m * size + l) * size + n] = row[l];
      const next = new Float64Array(2 * size);
      for (let l = convert ? m : n + 1; l < 2 * size - 1; l++) {
        next[l] = (convert ? table[4 * l + 4] * row[l + 1] : table[4 * l] * row[l - 1]) / table[4 * n + 4];
      }
      row = next;
    }
  }
  return matrices;
}
