import { type Complex, cAbs } from "@trapezia/core";
import type { Shape } from "../geometry/shape.js";
import { largest } from "../geometry/vectors.js";

/** A kernel times a density has twice their frequency, so under four nodes a wavelength the sum aliases. */
const LEAST_RESOLUTION = 4;
/** At fewer nodes a wavelength than this, no digit would be right and the corrections may overflow. */
const HOPELESS = 0.25;

/** Nodes per wavelength, or per 2π decay lengths, where they are sparsest. */
export const nodesPerWavelength = (shape: Shape, k: Complex): number =>
  (2 * Math.PI) / (cAbs(k) * largest(shape.spacings));

export function waveWarnings(caller: string, shapes: readonly Shape[], k: Complex, used = shapes): string[] {
  const sparsest = (list: readonly Shape[]): number =>
    list.reduce((least, shape) => Math.min(least, nodesPerWavelength(shape, k)), Number.POSITIVE_INFINITY);
  const text = `too few nodes: ${sparsest(shapes).toPrecision(2)} per wavelength, where 8 or more are advised`;
  if (sparsest(used) < HOPELESS) throw new RangeError(`${caller}: the boundary has ${text}`);
  return sparsest(shapes) < LEAST_RESOLUTION ? [`the wave is under-resolved, with ${text}`] : [];
}
