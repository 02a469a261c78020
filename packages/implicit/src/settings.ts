// Checks of the options that the layer operators and the solvers share.
import {
  type Complex,
  cAbs,
  checkPositive,
  cScale,
  describe,
  type RunOptions,
  toComplex,
} from "@trapezia/core";
import type { Geometry } from "./geometry/geometry.js";
import type { SumSettings } from "./layers/kernel-sum.js";

export const RUN_OPTIONS = ["tolerance", "onProgress", "signal", "threads"];

/** The default tolerance lies a little below the error of the quadrature. */
export function checkSums(
  caller: string,
  options: RunOptions & { tolerance?: number },
  geometry: Geometry,
): SumSettings {
  const { dimension } = geometry.lattice;
  const { onProgress, signal, threads } = options;
  const tolerance = checkPositive(caller, "tolerance", options.tolerance ?? (dimension === 2 ? 1e-10 : 1e-7));
  if (tolerance < 1e-13 || tolerance > 0.1) {
    throw new RangeError(`${caller}: tolerance must be from 1e-13 to 0.1, got ${tolerance}`);
  }
  return { dimension, tolerance, run: { onProgress, signal, threads } };
}

/** The wavenumber in radians a step. A wave that is barely resolved adds to `warnings`. */
export function checkWavenumber(
  caller: string,
  given: unknown,
  { grid }: Geometry,
  warnings: string[],
): Complex {
  const wavenumber = toComplex(caller, "wavenumber", given);
  const size = cAbs(wavenumber);
  if (size === 0 || wavenumber.re < 0 || wavenumber.im < 0) {
    throw new RangeError(
      `${caller}: wavenumber must be nonzero, with no negative real or imaginary part, got ${describe(given)}`,
    );
  }
  const nodes = (2 * Math.PI) / (size * grid.step);
  const advice = `got ${nodes.toPrecision(2)}; a spacing of ${((2 * Math.PI) / (12 * size)).toPrecision(2)} gives 12`;
  if (nodes < 4) throw new RangeError(`${caller}: wavenumber needs at least 4 nodes a wavelength, ${advice}`);
  // At 8 nodes a wavelength the error is near a percent.
  if (nodes < 8) warnings.push(`the wave is under-resolved: it should have 8 nodes a wavelength, ${advice}`);
  return cScale(wavenumber, grid.step);
}
