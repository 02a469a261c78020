import { checkInteger, checkOptions } from "@trapezia/core";
import { guarded, toSamples } from "./samples.js";
import { planScheme, SAMPLE_OPTIONS, type SampleMethod, type SampleOptions, type Scheme } from "./scheme.js";
import type { Estimate } from "./uniform.js";

export interface SampleIntegral {
  value: number;
  /** An estimate of |value − integral|, from the samples alone: it cannot see what falls between them. */
  error: number;
  order: number;
  method: SampleMethod;
  warnings: string[];
}

export function applyScheme(
  caller: string,
  y: ArrayLike<number>,
  scheme: Pick<Scheme, "integrate">,
): Estimate {
  const compute = (scale: number): Estimate => {
    const { value, error } = scheme.integrate(toSamples(caller, y, scale));
    return { value: value / scale, error: error / scale };
  };
  return guarded(caller, y, compute, ({ value, error }) => Number.isFinite(value + error));
}

/**
 * The integral from the first sample to the last, by the trapezoidal sum with corrected ends:
 *
 *   ∫ y dx ≈ h [ Σⱼ y(j) + Σₖ dₖ (y(k) + y(n−1−k)) ].
 *
 * The default rule for equispaced samples has positive weights and an order that grows with their number, from 2
 * to 16. Smoothly stretched `x` keep a high order; irregular ones get at most 4. Descending abscissae give the
 * signed integral. A sample that is not finite is refused.
 *
 * @example integrateSamples([0, 1, 8, 27], { step: 1 }).value // 20.25, the integral of x³ on [0, 3]
 */
export function integrateSamples(y: ArrayLike<number>, options: SampleOptions): SampleIntegral {
  const caller = "integrateSamples";
  const { length } = toSamples(caller, y);
  checkOptions(caller, options ?? {}, SAMPLE_OPTIONS);
  const scheme = planScheme(caller, length, options ?? {});
  return {
    ...applyScheme(caller, y, scheme),
    order: scheme.order,
    method: scheme.method,
    warnings: scheme.warnings,
  };
}

/** This many weights fill 0.8 GB. */
const MAX_WEIGHTS = 100_000_000;

/** The weights that `integrateSamples` gives `count` samples with the same options, the step included. */
export function quadratureWeights(count: number, options: SampleOptions): Float64Array {
  const caller = "quadratureWeights";
  checkInteger(caller, "count", count, 2, MAX_WEIGHTS);
  checkOptions(caller, options ?? {}, SAMPLE_OPTIONS);
  return planScheme(caller, count, options ?? {}).weights();
}
