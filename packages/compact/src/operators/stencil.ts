/**
 * An explicit stencil of `taps` samples, the last of which lies `lead` samples after the result:
 *
 *   sum·x₀ + Σₖ pairs[k]·((x₊ₖ − x₀) + sign·(x₋ₖ − x₀)),
 *
 * with the pairs counted outwards, and x₀ at or just before the middle. Taking differences first keeps the rounding in
 * proportion to how much the samples vary, not to how large they are.
 */
export interface Stencil {
  pairs: readonly number[];
  sign: 1 | -1;
  sum: number;
  taps: number;
  lead: number;
}

/** The weight of each sample, from the last one backwards. */
export function tapWeights({ pairs, sign, sum, taps }: Stencil): Float64Array {
  const q = pairs.length;
  const weights = new Float64Array(taps);
  weights[q] = sum;
  for (const [k, weight] of pairs.entries()) {
    weights[q - 1 - k] += weight;
    weights[taps - q + k] += sign * weight;
    weights[q] -= (1 + sign) * weight;
  }
  return weights;
}

/**
 * Writes `count` results to out[to], out[to + step], …. The first one's last sample is x[last], its other samples
 * lie `stride` apart, and each further result has its samples `step` further on. Two pairs are taken in each pass.
 */
export function applyStencil(
  { pairs, sign, sum, taps }: Stencil,
  x: Float64Array,
  last: number,
  stride: number,
  out: Float64Array,
  to: number,
  step: number,
  count: number,
): void {
  const q = pairs.length;
  const centre = (last - q * stride) | 0;
  if (q === 0) for (let n = 0; n < count; n++) out[to + n * step] = sum * x[centre + n * step];
  for (let k = 0; k < q; k += 2) {
    const next = Math.min(k + 1, q - 1);
    const b1 = pairs[k];
    const b2 = next > k ? pairs[next] : 0;
    const ahead1 = ((1 + k) * stride) | 0;
    const ahead2 = ((1 + next) * stride) | 0;
    const behind1 = ((2 * q - taps - k) * stride) | 0;
    const behind2 = ((2 * q - taps - next) * stride) | 0;
    let i = centre;
    let o = to | 0;
    if (sign < 0) {
      for (let n = count | 0; n > 0; n--, i += step, o += step) {
        const value = b1 * (x[i + ahead1] - x[i + behind1]) + b2 * (x[i + ahead2] - x[i + behind2]);
        out[o] = k === 0 ? value : out[o] + value;
      }
    } else {
      for (let n = count | 0; n > 0; n--, i += step, o += step) {
        const x0 = x[i];
        const near = x[i + ahead1] - x0 + (x[i + behind1] - x0);
        const far = x[i + ahead2] - x0 + (x[i + behind2] - x0);
        out[o] = (k === 0 ? sum * x0 : out[o]) + (b1 * near + b2 * far);
      }
    }
  }
}
