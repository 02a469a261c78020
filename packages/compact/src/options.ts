import { checkChoice, checkFinite, checkInteger, describe } from "@trapezia/core";
import type { Communicator } from "@trapezia/parallel";
import { isFilter, type Job } from "./course.js";
import { ENDS, type End } from "./ends/closure.js";
import { checkFilter, type FilterOptions } from "./schemes/butterworth.js";
import { checkFlag, chooseWidths, type SchemeOptions } from "./schemes/coefficients.js";
import type { SegmentMethod } from "./segments/method.js";

/** Which lines of an array are meant, and how they end. */
export interface BoundaryOptions {
  /** The sizes of a row-major array. Default: one line. */
  shape?: readonly number[];
  /** Default: the last. Negative axes count from the end. */
  axis?: number;
  /** Whether the sample after the last is the first. The repeated sample is left out. */
  periodic?: boolean;
  /** How a bounded line goes on beyond both ends, or beyond each. Default "extrapolate". */
  ends?: End | readonly [End, End];
  /**
   * The order of accuracy at an extrapolated end. Default: the scheme's, up to 8; for a filter 2, a straight line.
   */
  endOrder?: number;
}

/** Who does the work. */
export interface ParallelOptions {
  /** The most threads to use. Default: the cores, when the job is large enough to gain. */
  threads?: number;
  /** The ranks that hold the consecutive segments of the lines. The array and its `shape` are then this rank's own. */
  communicator?: Communicator;
  /** How the ranks or threads share a line. Default: chosen from the decay length and the segments. */
  method?: SegmentMethod;
}

export interface LineOptions extends BoundaryOptions, ParallelOptions {
  /** The samples at both ends of the input, or at each, that are read but get no result. */
  halo?: number | readonly [number, number];
  /**
   * Where the samples lie: on "nodes" (the default), the first and last of which are the boundaries, or on
   * "midpoints", half a step inside them. Staggered operations give their results on the other kind.
   */
  samples?: "nodes" | "midpoints";
}

export interface StepOptions extends SchemeOptions {
  /** The spacing of the samples. A negative one means that they run leftwards. */
  step: number;
}

export const BOUNDARY_KEYS = ["shape", "axis", "periodic", "ends", "endOrder"] as const;
export const PARALLEL_KEYS = ["threads", "communicator", "method"] as const;
export const LINE_KEYS = [...BOUNDARY_KEYS, "halo", "samples", ...PARALLEL_KEYS] as const;

/** Extrapolation of order m magnifies noise about 2ᵐ times, which above this order outweighs the gain. */
const DEFAULT_END_ORDER = 8;
const MAX_END_ORDER = 16;
/** A filter follows its polynomial for many times the length that it was fitted on. */
const MAX_FILTER_END_ORDER = 4;

const DEGREES: Partial<Record<Job["operation"], number>> = {
  derivative: 1,
  staggeredDerivative: 1,
  secondDerivative: 2,
};

export const degreeOf = (operation: Job["operation"]): number => DEGREES[operation] ?? 0;

export function checkStep(caller: string, step: unknown): number {
  if (step === 0) throw new RangeError(`${caller}: step must be finite and nonzero, got 0`);
  return checkFinite(caller, "step", step);
}

function forBothEnds<Value>(
  caller: string,
  name: string,
  value: unknown,
  check: (name: string, value: unknown) => Value,
): [Value, Value] {
  if (!Array.isArray(value)) return [check(name, value), check(name, value)];
  if (value.length === 2) return [check(`${name}[0]`, value[0]), check(`${name}[1]`, value[1])];
  throw new RangeError(`${caller}: ${name} must be one value, or one for each end, got ${describe(value)}`);
}

export type AnyOptions = LineOptions & Partial<StepOptions & FilterOptions>;

/** Checks the options that say what is done to a line. */
export function toJob(caller: string, operation: Job["operation"], options: AnyOptions): Job {
  const periodic = checkFlag(caller, "periodic", options.periodic);
  for (const name of ["ends", "endOrder", "halo"] as const) {
    if (periodic && options[name] !== undefined)
      throw new TypeError(`${caller}: a periodic line takes no ${name}`);
  }
  const { ends = "extrapolate", halo = 0, samples = "nodes" } = options;
  const filter = isFilter(operation);
  const { p, q, cutoff } = filter
    ? checkFilter(caller, options as FilterOptions)
    : { ...chooseWidths(caller, options), cutoff: 0 };
  // Beyond these orders the operator itself no longer keeps the polynomial.
  const highest = filter ? Math.min(2 * q, MAX_FILTER_END_ORDER) : Math.min(2 * (p + q), MAX_END_ORDER);
  const { endOrder = filter ? 2 : Math.min(highest, DEFAULT_END_ORDER) } = options;
  const degree = degreeOf(operation);
  const scale = degree === 0 ? 1 : checkStep(caller, options.step) ** -degree;
  if (!Number.isFinite(scale))
    throw new RangeError(`${caller}: step is too small to divide by, got ${options.step}`);
  return {
    caller,
    operation,
    p,
    q,
    cutoff,
    scale,
    periodic,
    ends: forBothEnds(caller, "ends", ends, (name, end) => checkChoice(caller, name, end, ENDS)),
    terms: checkInteger(caller, "endOrder", endOrder, 1, highest) + degree,
    halo: forBothEnds(caller, "halo", halo, (name, width) => checkInteger(caller, name, width, 0)),
    midpoints: checkChoice(caller, "samples", samples, ["nodes", "midpoints"]) === "midpoints",
  };
}
