// End corrections at the faces of a box, by Gregory's series in forward differences:
//
//   ∫ f dx from 0 = Σ f(j) + Σₖ cₖ Δᵏf(0),   c = (−1/2, 1/12, −1/24, 19/720, …).
//
// Terms up to k give order k + 2. The series is asymptotic: beside a singular point, or where f is a tail that is already
// negligible, its terms soon grow. So each face stops at its smallest terms, which is never much worse than going on.

/** c₀..c_last, from the series of x/log(1 + x). */
function gregorySeries(last: number): number[] {
  const series = [1];
  for (let n = 1; n <= last + 1; n++) {
    series.push(series.reduce((sum, g, k) => sum + (g * (-1) ** (n - k + 1)) / (n - k + 1), 0));
  }
  return series.slice(1).map((g) => -g);
}

export interface Face {
  /** The weights of the first nodes, counted from the face. The rest are 1. */
  weights: number[];
  /** The size of the first terms left out, summed over the face. */
  error: number;
}

/**
 * The correction for the near or the `far` end of the lines of a box. It reads the `room` ≥ 1 layers nearest
 * the face at most, and aims at `order`.
 */
export function correctFace(
  samples: Float64Array,
  { outer, count, inner }: { outer: number; count: number; inner: number },
  far: boolean,
  room: number,
  order: number,
): Face {
  // Two terms beyond those used tell the error; one alone might vanish by chance.
  const last = Math.min(order, room - 1);
  const series = gregorySeries(last);
  const sizes = new Float64Array(last + 1);
  const line = new Float64Array(last + 1);
  for (let o = 0; o < outer; o++) {
    for (let i = 0; i < inner; i++) {
      for (let j = 0; j <= last; j++) line[j] = samples[(o * count + (far ? count - 1 - j : j)) * inner + i];
      for (let k = 0; k <= last; k++) {
        sizes[k] += Math.abs(series[k] * line[0]);
        for (let j = 0; j < last - k; j++) line[j] = line[j + 1] - line[j];
      }
    }
  }
  const errorAfter = (k: number): number =>
    Math.max(sizes[Math.min(k + 1, last)], sizes[Math.min(k + 2, last)]);
  let kept = Math.min(order - 2, last);
  for (let k = kept - 1; k >= 0; k--) if (errorAfter(k) < errorAfter(kept)) kept = k;

  const weights = new Array<number>(kept + 1).fill(1);
  for (let k = 0; k <= kept; k++) {
    for (let j = 0, binomial = (-1) ** k; j <= k; binomial = (binomial * (j - k)) / ++j)
      weights[j] += series[k] * binomial;
  }
  return { weights, error: errorAfter(kept) };
}
