import { axisLayout, checkChoice, checkOptions, shapeSize, toFloat64, toOutput } from "@trapezia/core";
import { type Filter, isFilter } from "./course.js";
import {
  type AnyOptions,
  degreeOf,
  LINE_KEYS,
  type LineOptions,
  type StepOptions,
  toJob,
} from "./options.js";
import { prepare } from "./prepare.js";
import { FILTER_KEYS, type FilterOptions } from "./schemes/butterworth.js";
import { type Family, SCHEME_KEYS, type SchemeOptions } from "./schemes/coefficients.js";
import type { SegmentMethod } from "./segments/method.js";

export interface OutOptions {
  /** Receives the result. It must not overlap the input. */
  out?: Float64Array;
}

export type DerivativeOptions = StepOptions & LineOptions & OutOptions;
export type InterpolationOptions = SchemeOptions & LineOptions & OutOptions;
export type PassOptions = FilterOptions & LineOptions & OutOptions;

export type CompactPlanOptions = LineOptions & { shape: readonly number[] } & (
    | ({ operation: "derivative" | "secondDerivative" | "staggeredDerivative" } & StepOptions)
    | ({ operation: "interpolateMidpoints" } & SchemeOptions)
    | ({ operation: Filter } & FilterOptions)
  );

export interface CompactPlan {
  /** The shape of the result. */
  readonly shape: number[];
  /** How the ranks, or the threads that were asked for, share each line; undefined if no line is cut. */
  readonly method: SegmentMethod | undefined;
  apply(f: ArrayLike<number>, options?: OutOptions): Float64Array;
}

const OPERATIONS = [
  "derivative",
  "secondDerivative",
  "staggeredDerivative",
  "interpolateMidpoints",
  "lowPass",
  "highPass",
] as const;

function keysOf(operation: Family | Filter): string[] {
  if (isFilter(operation)) return [...FILTER_KEYS, ...LINE_KEYS];
  return [...(degreeOf(operation) > 0 ? ["step"] : []), ...SCHEME_KEYS, ...LINE_KEYS];
}

function makePlan(
  caller: string,
  operation: Family | Filter,
  length: number,
  options: AnyOptions,
): CompactPlan {
  const { shape = [length], axis = -1 } = options;
  const job = toJob(caller, operation, options);
  const layout = axisLayout(caller, length, options.shape, axis);
  const { results, method, sweep } = prepare(job, layout, options);
  return {
    shape: shape.with(axis, results),
    method,
    apply(f, applyOptions = {}) {
      checkOptions(caller, applyOptions, ["out"]);
      const samples = toFloat64(caller, "f", f, length);
      const out = toOutput(caller, applyOptions.out, layout.outer * results * layout.inner, f);
      sweep(samples, out);
      return out;
    },
  };
}

/**
 * Prepares one of the operations for arrays of one shape. On a communicator this is when the ranks learn each other's
 * segments, so every rank must call it.
 *
 * @example planCompact({ operation: "derivative", shape: [64, 128], axis: 0, step: 0.1 }).apply(f, { out })
 */
export function planCompact(options: CompactPlanOptions): CompactPlan {
  const caller = "planCompact";
  const operation = checkChoice(caller, "operation", options?.operation, OPERATIONS);
  checkOptions(caller, options, ["operation", ...keysOf(operation)]);
  return makePlan(caller, operation, shapeSize(caller, "shape", options.shape), options);
}

function applyOnce(
  operation: Family | Filter,
  f: ArrayLike<number>,
  options: AnyOptions & OutOptions,
): Float64Array {
  checkOptions(operation, options, [...keysOf(operation), "out"]);
  const samples = toFloat64(operation, "f", f);
  const plan = makePlan(operation, operation, samples.length, options);
  // An array of another type was copied, and its overlap with `out` must be seen before that.
  if (options.out !== undefined && samples !== f) toOutput(operation, options.out, options.out?.length, f);
  return plan.apply(samples, { out: options.out });
}

/**
 * The first derivative at the samples, by a centred compact scheme: Σ a_|i| d_i = Σ b_k (f_k − f_−k)/step.
 *
 * A bounded line goes on as the polynomial through its last samples, which keeps the order at the ends up to order 8.
 * A line with too few samples for that gets the derivative of the polynomial through all of them. The scheme follows
 * noise faithfully; smooth measured data with `lowPass` first.
 *
 * @see Fujita & Purser, "Parallel implementation of compact numerical schemes" (2001).
 * @example derivative([0, 1, 8, 27, 64], { step: 1 }) // ≈ [0, 3, 12, 27, 48]
 */
export function derivative(f: ArrayLike<number>, options: DerivativeOptions): Float64Array {
  return applyOnce("derivative", f, options);
}

/**
 * The second derivative at the samples: Σ a_|i| d_i = Σ b_k (f_k − 2f₀ + f_−k)/step². Unlike `derivative` taken twice,
 * it sees the shortest wave.
 *
 * @example secondDerivative([0, 1, 8, 27, 64], { step: 1 }) // ≈ [0, 6, 12, 18, 24]
 */
export function secondDerivative(f: ArrayLike<number>, options: DerivativeOptions): Float64Array {
  return applyOnce("secondDerivative", f, options);
}

/**
 * The first derivative midway between the samples. Result j lies half a step after node j, so a bounded line of n nodes
 * gives n − 1. With `samples: "midpoints"` it lies half a step before sample j, and a bounded line gives n + 1.
 *
 * @example staggeredDerivative([0, 1, 4, 9], { step: 1 }) // ≈ [1, 3, 5]
 */
export function staggeredDerivative(f: ArrayLike<number>, options: DerivativeOptions): Float64Array {
  return applyOnce("staggeredDerivative", f, options);
}

/**
 * The values midway between the samples, placed as by `staggeredDerivative`.
 *
 * @example interpolateMidpoints([0, 1, 4, 9]) // ≈ [0.25, 2.25, 6.25]
 */
export function interpolateMidpoints(f: ArrayLike<number>, options: InterpolationOptions = {}): Float64Array {
  return applyOnce("interpolateMidpoints", f, options);
}

/**
 * The (p, q) Butterworth filter. It shifts no phase, and its gain on a wave of k radians per step is
 *
 *   1/(1 + (sin(k/2)/sin(cutoff/2))^(2q) · (cos(cutoff/2)/cos(k/2))^(2p)).
 *
 * For a frequency ν and a spacing h, the cutoff is 2πνh. A bounded line goes on as the straight line fitted to its last
 * half wavelength of the cutoff, so a trend passes unchanged and noise at the ends is not followed.
 *
 * @example lowPass(series, { cutoff: (2 * Math.PI) / 50 }) // halves a wave of 50 samples, and removes shorter ones
 */
export function lowPass(f: ArrayLike<number>, options: PassOptions): Float64Array {
  return applyOnce("lowPass", f, options);
}

/** What `lowPass` removes with the same options: the two results add up to `f`. */
export function highPass(f: ArrayLike<number>, options: PassOptions): Float64Array {
  return applyOnce("highPass", f, options);
}
