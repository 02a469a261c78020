// Smoothly stretched abscissae are samples of a mapping x(j), and ∫ y dx = ∫ y·x′(j) dj is on a uniform grid.
import { accurateSum } from "@trapezia/core";
import type { UnevenAbscissae } from "./abscissae.js";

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

/** The mapping, if the differences of x die out as those of a smooth function do. */
export function findMapping({ x, blur }: UnevenAbscissae): Mapping | undefined {
  const table = x.slice();
  let [bend, best, width] = [0, Number.POSITIVE_INFINITY, 0];
  // Two places at least must bear out each difference.
  for (let order = 1; order <= Math.min(MAX_WIDTH, x.length - 2) && best > 0; order++) {
    const allowed = order > 2 ? 2 ** order * blur : 0;
    let roughness = 0;
    for (let j = 0; j < x.length - order; j++) {
      table[j] = table[j + 1] - table[j];
      const excess = (Math.abs(table[j]) - allowed) * order;
      if (excess > 0) roughness = Math.max(roughness, excess / Math.abs(x[j + order] - x[j]));
    }
    if (order === 2) bend = roughness;
    if (order < MIN_WIDTH) continue;
    if (roughness < best) [best, width] = [roughness, order];
    else if (roughness > 3 * best) break;
  }
  if (!(best <= Math.min(MAX_ROUGHNESS, bend / 10))) return undefined;
  return { width, order: best === 0 ? Number.POSITIVE_INFINITY : width - 1 };
}

/** The weights of the derivative at node `at` of the polynomial through nodes 0 … width − 1; 0 for `at` itself. */
function derivativeWeights(width: number, at: number): Float64Array {
  const barycentric = [1];
  for (let k = 1; k < width; k++) barycentric.push((-barycentric[k - 1] * (width - k)) / k);
  return Float64Array.from(barycentric, (value, k) => (k === at ? 0 : value / barycentric[at] / (at - k)));
}

/** x′ at every node: centred inside, and from the `width` nearest abscissae at the ends. */
export function mappingSlopes(x: Float64Array, width: number): Float64Array {
  const last = x.length - 1;
  const half = width >> 1;
  const slopes = new Float64Array(x.length);
  const centred = derivativeWeights(2 * half + 1, half).subarray(half);
  for (let j = half; j <= last - half; j++) {
    let sum = 0;
    for (let k = half; k > 0; k--) sum += centred[k] * (x[j + k] - x[j - k]);
    slopes[j] = sum;
  }
  for (let j = 0; j < half; j++) {
    const weights = derivativeWeights(width, j);
    slopes[j] = accurateSum(weights.map((weight, k) => weight * (x[k] - x[j])));
    slopes[last - j] = accurateSum(weights.map((weight, k) => weight * (x[last - j] - x[last - k])));
  }
  return slopes;
}
