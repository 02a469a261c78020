import { recursionOnLine } from "./portable.js";
import type { Kernel } from "./staging.js";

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

/** What a sweep does after its stencil: a recursion, a delay of its results, and a factor on them. */
export interface Recursion {
  alpha: readonly number[];
  direction: 1 | -1;
  delay: number;
  gain: number;
}

export function stencilKernel(
  { pairs, sign, sum, taps }: Stencil,
  { alpha, direction, delay, gain }: Recursion,
): Kernel {
  const table = Float64Array.of(
    taps - 1,
    pairs.length,
    alpha.length,
    delay,
    sign,
    sum,
    gain,
    ...pairs,
    ...alpha,
  );
  const size = taps - 1 + alpha.length;
  return { direction, size, name: "recursion", portable: recursionOnLine, table };
}
