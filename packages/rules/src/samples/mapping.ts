// Smoothly stretched abscissae are samples of a mapping x(j), and ∫ y dx = ∫ y·x′(j) dj is on a uniform grid.
import { accurateSum } from "@trapezia/core";
import type { UnevenAbscissae } from "./abscissae.js";
import { COPIED_STRETCH, type Samples } from "./samples.js";

export interface Mapping {
  /** The number of abscissae that give x′ best. */
  width: number;
  /** The order of x′, or Infinity when it is as good as the rounding of x allows. */
  order: number;
}

/** With fewer points the mapping has no higher order than the rule for irregular abscissae. */
const MIN_WIDTH = 5;
/** One-sided differences of more points amplify the rounding of x by over a thousand. */
const MAX_WIDTH = 15;
/** The largest difference that is left out of x′, as a part of the local step. */
const MAX_ROUGHNESS = 0.02;

/** Differences must shrink by this from order to order. Those of j^1.5, which is not smooth at 0, do not. */
const MAX_RATE = 0.6;
/** Differences are taken of this many abscissae at a time, in the cache. */
const STRETCH = 2048;

/** Takes `table`, which begins at x[from], on to the differences of this order. Returns the largest beyond `allowed`. */
function nextDifferences(
  x: Float64Array,
  from: number,
  table: Float64Array,
  order: number,
  allowed: number,
): number {
  let roughness = 0;
  for (let j = 0; j < table.length - order; j++) {
    const difference = table[j + 1] - table[j];
    const excess = Math.abs(difference) - allowed;
    table[j] = difference;
    if (excess > 0) roughness = Math.max(roughness, excess / Math.abs(x[from + j + order] - x[from + j]));
  }
  return roughness * order;
}

/** For each order up to `top`, the largest difference of x that rounding does not explain, in local steps. */
function roughnessByOrder({ x, blur }: UnevenAbscissae, top: number): number[] {
  const roughness = new Array<number>(top + 1).fill(0);
  const buffer = new Float64Array(Math.min(x.length, STRETCH + top));
  for (let from = 0; from < x.length - 1; from += STRETCH) {
    const table = buffer.subarray(0, x.length - from);
    table.set(x.subarray(from, from + table.length));
    for (let order = 1; order <= top; order++) {
      const allowed = order === 1 ? Number.POSITIVE_INFINITY : order === 2 ? 0 : 2 ** order * blur;
      roughness[order] = Math.max(roughness[order], nextDifferences(x, from, table, order, allowed));
    }
  }
  return roughness;
}

/** The mapping, if the differences of x die out as those of a smooth function do. */
export function findMapping(abscissae: UnevenAbscissae): Mapping | undefined {
  // Two places at least must bear out each difference.
  const top = Math.min(MAX_WIDTH, abscissae.x.length - 2);
  if (top < MIN_WIDTH) return undefined;
  // A long list is nearly always settled by the first few orders: they vanish, or they grow.
  let roughness = roughnessByOrder(abscissae, MIN_WIDTH);
  if (roughness[MIN_WIDTH] > 2 * roughness[2]) return undefined;
  if (roughness[MIN_WIDTH] > 0) roughness = roughnessByOrder(abscissae, top);
  const best = Math.min(...roughness.slice(MIN_WIDTH));
  const width = roughness.indexOf(best, MIN_WIDTH);
  if (!(best <= Math.min(MAX_ROUGHNESS, roughness[2] * MAX_RATE ** (width - 2)))) return undefined;
  return { width, order: best === 0 ? Number.POSITIVE_INFINITY : width - 1 };
}

/** The weights of the derivative at node `at` of the polynomial through nodes 0 … width − 1; 0 for `at` itself. */
function derivativeWeights(width: number, at: number): Float64Array {
  const barycentric = [1];
  for (let k = 1; k < width; k++) barycentric.push((-barycentric[k - 1] * (width - k)) / k);
  return Float64Array.from(barycentric, (value, k) => (k === at ? 0 : value / barycentric[at] / (at - k)));
}

/** Writes x′ at the nodes from `from` on to `slopes`: centred inside, and from the `width` nearest at the ends. */
export function mappingSlopes(
  x: Float64Array,
  width: number,
  slopes = new Float64Array(x.length),
  from = 0,
): Float64Array {
  const last = x.length - 1;
  const half = width >> 1;
  const centred = derivativeWeights(2 * half + 1, half).subarray(half);
  const end = Math.min(from + slopes.length, last - half + 1);
  slopes.fill(0);
  for (let k = half; k > 0; k--) {
    const weight = centred[k];
    for (let j = Math.max(half, from); j < end; j++) slopes[j - from] += weight * (x[j + k] - x[j - k]);
  }
  const wanted = (j: number): boolean => j >= from && j < from + slopes.length;
  for (let j = 0; j < half; j++) {
    if (!wanted(j) && !wanted(last - j)) continue;
    const weights = derivativeWeights(width, j);
    if (wanted(j)) slopes[j - from] = accurateSum(weights.map((weight, k) => weight * (x[k] - x[j])));
    if (wanted(last - j))
      slopes[last - j - from] = accurateSum(weights.map((weight, k) => weight * (x[last - j] - x[last - k])));
  }
  return slopes;
}

/** The samples times x′, worked out a stretch at a time. */
export function mappedSamples({ length, read }: Samples, x: Float64Array, width: number): Samples {
  const buffer = new Float64Array(Math.min(length, COPIED_STRETCH));
  return {
    length,
    stretch: COPIED_STRETCH,
    read(from, to) {
      const y = read(from, to);
      const products = mappingSlopes(x, width, buffer.subarray(0, to - from), from);
      for (let j = 0; j < products.length; j++) products[j] *= y[j];
      return products;
    },
  };
}
