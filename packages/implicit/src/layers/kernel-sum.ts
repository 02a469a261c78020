// One face for the Laplace and Helmholtz sums. A complex vector holds its real parts, then its imaginary parts.
import type { Complex, ComplexArray, RunOptions } from "@trapezia/core";
import { planHelmholtz, planLaplace } from "@trapezia/multipole";
import { type Dimension, trim } from "../geometry/lattice.js";

export interface SumSettings {
  dimension: Dimension;
  /** In radians a step; absent for Laplace's equation. */
  wavenumber?: Complex;
  tolerance: number;
  run: RunOptions;
}

/** Dipoles have `dimension` values each. */
export interface Strengths {
  charges?: Float64Array;
  dipoles?: Float64Array;
}

export interface KernelSum {
  /** The potential at the targets, and its gradient, which is empty unless asked for. */
  apply(strengths: Strengths, gradient?: boolean): { value: Float64Array; gradient: Float64Array };
  dispose(): void;
}

export const split = (stacked: Float64Array): ComplexArray => ({
  re: stacked.subarray(0, stacked.length / 2),
  im: stacked.subarray(stacked.length / 2),
});

export function concat(first: Float64Array, second: Float64Array): Float64Array {
  const both = new Float64Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** The normal derivatives in a real or complex gradient. */
export function fluxOf(gradient: Float64Array, dimension: number, normals: Float64Array): Float64Array {
  const flux = new Float64Array(gradient.length / dimension);
  for (let i = 0; i < flux.length; i++) {
    const row = (3 * i) % normals.length;
    for (let d = 0; d < dimension; d++) flux[i] += gradient[i * dimension + d] * normals[row + d];
  }
  return flux;
}

/** Plans the sum from `sources` to `targets`, by default themselves. A source at a target is left out. */
export function planSum(settings: SumSettings, sources: Float64Array, targets?: Float64Array): KernelSum {
  const { dimension, wavenumber, run } = settings;
  const { signal, threads } = run;
  const options = {
    dimension,
    sources: trim(sources, dimension),
    targets: targets && trim(targets, dimension),
    tolerance: Math.max(1e-12, Math.min(1e-3, settings.tolerance)),
    signal,
    threads,
  };
  if (!wavenumber) {
    const plan = planLaplace(options);
    return {
      apply(strengths, wanted = false) {
        const { potential, gradient } = plan.apply({ ...strengths, gradient: wanted, signal });
        return { value: potential, gradient };
      },
      dispose: () => plan.dispose(),
    };
  }
  const plan = planHelmholtz({ ...options, wavenumber });
  return {
    apply({ charges, dipoles }, wanted = false) {
      const { potential, gradient } = plan.apply({
        charges: charges && split(charges),
        dipoles: dipoles && split(dipoles),
        gradient: wanted,
        signal,
      });
      return { value: concat(potential.re, potential.im), gradient: concat(gradient.re, gradient.im) };
    },
    dispose: () => plan.dispose(),
  };
}

/** One sum, with nothing kept. */
export function sumOnce(
  settings: SumSettings,
  sources: Float64Array,
  strengths: Strengths,
  targets: Float64Array,
  gradient = false,
) {
  const plan = planSum(settings, sources, targets);
  try {
    return plan.apply(strengths, gradient);
  } finally {
    plan.dispose();
  }
}
