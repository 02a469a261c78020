import { Lattice } from "./lattice.js";

/** Convolves with a Gaussian of deviation `sigma` steps along each axis; values beyond the box are 0. */
function blur(
  values: Float64Array,
  { dimension, shape, strides, size }: Lattice,
  sigma: number,
): Float64Array {
  const radius = Math.ceil(5 * sigma);
  const taps = Array.from({ length: 2 * radius + 1 }, (_, m) => Math.exp(-0.5 * ((m - radius) / sigma) ** 2));
  const total = taps.reduce((a, b) => a + b);
  let from = values;
  for (let axis = 0; axis < dimension; axis++) {
    const to = new Float64Array(size);
    const block = strides[axis] * shape[axis];
    for (let start = 0; start < size; start += block) {
      for (let m = -radius; m <= radius; m++) {
        const tap = taps[m + radius] / total;
        const shift = m * strides[axis];
        for (let i = start + Math.max(0, -shift), end = start + block - Math.max(0, shift); i < end; i++) {
          to[i] += tap * from[i + shift];
        }
      }
    }
    from = to;
  }
  return from;
}

/**
 * A smooth level-set function for an indicator (1 in the body, 0 outside). On the boundary a Gaussian blur G(σ)
 * falls short of ½ in proportion to σ times the curvature, which would shrink the body; 2G(σ) − G(2σ) does not.
 */
export function smoothIndicator(
  indicator: Float64Array,
  shape: readonly number[],
  sigma: number,
): Float64Array {
  const lattice = new Lattice(shape);
  const narrow = blur(indicator, lattice, sigma);
  const wide = blur(indicator, lattice, 2 * sigma);
  return narrow.map((value, i) => 0.5 - 2 * value + wide[i]);
}

/** Whether the samples take no more than two values, and so tell nothing of the boundary between the nodes. */
export function isTwoValued(samples: Float64Array): boolean {
  const other = samples.find((value) => value !== samples[0]);
  return samples.every((value) => value === samples[0] || value === other);
}
