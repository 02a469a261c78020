// Points and strengths for the benchmarks of @trapezia/multipole.
import type { Complex } from "@trapezia/core";
import { planHelmholtz, planLaplace, type SumOptions } from "@trapezia/multipole";

/** Numbers between −1 and 1 with no pattern that a sum could feel. */
export const noise = (count: number, seed: number): Float64Array =>
  new Float64Array(count).map((_, i) => (1e4 * Math.sin(seed + 12.9898 * i)) % 1);

/** Plans Laplace sums, or Helmholtz sums if there is a wavenumber. `apply` gives the real part of the potential. */
export function planCharges(
  wavenumber: number | Complex | undefined,
  options: SumOptions & { sources: Float64Array },
) {
  const [re, im] = [1, 2].map((seed) => noise(options.sources.length / options.dimension, seed));
  if (wavenumber === undefined) {
    const plan = planLaplace(options);
    return { ...plan, apply: () => plan.apply({ charges: re }).potential };
  }
  const plan = planHelmholtz({ ...options, wavenumber });
  return { ...plan, apply: () => plan.apply({ charges: { re, im } }).potential.re };
}

/** The relative error in the 2-norm of the first values of `actual`, as many as there are in `exact`. */
export function relativeError(actual: Float64Array, exact: Float64Array): number {
  const error = exact.reduce((sum, value, i) => sum + (actual[i] - value) ** 2, 0);
  return Math.sqrt(error / exact.reduce((sum, value) => sum + value ** 2, 0));
}
