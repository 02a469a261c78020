import {
  checkAllFinite,
  checkChoice,
  checkFunction,
  checkInteger,
  checkOptions,
  checkPositive,
  describe,
  type RunOptions,
  type Singularity,
  toFloat64,
} from "@trapezia/core";
import { refuseValue } from "../arguments.js";

/** The matrix and its factors then take 270 MB. */
const MAX_COUNT = 4096;
/** The error estimate needs a rule on half as many. */
const MIN_COUNT = 8;
/** One-sided interpolation at this order already magnifies rounding 500 times. */
const MAX_ORDER = 16;
const MAX_GRADING = 8;

export interface FredholmOptions extends Omit<RunOptions, "threads"> {
  /**
   * K(x, y). Unless it is smooth, it is never called with x = y. A periodic kernel is called with the y that is
   * within half a period of x, which may lie outside the interval.
   */
  kernel: (x: number, y: number) => number;
  /** [a, b] with a < b; one period, if periodic. */
  interval: ArrayLike<number>;
  periodic?: boolean;
  /**
   * The s of K = φ(x, y) s(|x − y|) + ψ(x, y), where φ and ψ are smooth on either side of the diagonal.
   * A jump is `{ power: 0 }` and a kink `{ power: 1 }`. Default "smooth".
   */
  singularity?: Singularity;
  /** The number of unknowns. Default 128. */
  count?: number;
  /** Default 16 for a smooth kernel and 10 for a singular one, or less if `count` is small. */
  order?: number;
  /**
   * For a singular kernel on an interval: the distance of node j from either end grows like j^grading, which
   * resolves the singularities that solutions have there; 1 gives equal steps. Default 4, or 1 for a jump or kink.
   */
  grading?: number;
}

export const FREDHOLM_OPTIONS = [
  "kernel",
  "interval",
  "periodic",
  "singularity",
  "count",
  "order",
  "grading",
  "onProgress",
  "signal",
];

/** The checked options. This `kernel` throws unless its value is finite. */
export interface Problem extends Required<Omit<FredholmOptions, "interval" | keyof RunOptions>> {
  a: number;
  b: number;
}

/** The operator I + K on a set of nodes. */
export interface Discretisation {
  x: Float64Array;
  order: number;
  /** Adds row i of K to `row`. */
  addRow(i: number, row: Float64Array): void;
  /** The solution at any point, from its nodal values and the right-hand side. */
  extend(values: Float64Array, rhs: (x: number) => number): (x: number) => number;
}

/** A whole power is smooth on each side of the diagonal, and leaves the solution smooth. */
export const isPiecewiseSmooth = (singularity: Singularity): boolean =>
  singularity === "smooth" || (singularity !== "log" && Number.isInteger(singularity.power));

function checkSingularity(caller: string, singularity: Singularity): void {
  if (singularity === "smooth" || singularity === "log") return;
  const power: unknown = singularity?.power;
  if (typeof power !== "number") {
    throw new TypeError(
      `${caller}: singularity must be "smooth", "log" or { power }, got ${describe(singularity)}`,
    );
  }
  if (!(power > -1 && power <= MAX_ORDER)) {
    throw new RangeError(
      `${caller}: singularity.power must be above -1 and at most ${MAX_ORDER}, got ${power}`,
    );
  }
}

export function readProblem(caller: string, options: FredholmOptions, known: readonly string[]): Problem {
  checkOptions(caller, options, known);
  const { kernel, periodic = false, singularity = "smooth", count = 128 } = options;
  checkFunction(caller, "kernel", kernel);
  const interval = toFloat64(caller, "interval", options.interval, 2);
  checkAllFinite(caller, "interval", interval);
  const [a, b] = interval;
  checkPositive(caller, "the length of interval", b - a);
  // Any shorter, and the steps at the largest count would be lost in the rounding of the nodes.
  if (b - a < 1e-10 * Math.abs(a)) {
    throw new RangeError(
      `${caller}: interval must be longer than 1e-10 of its distance from 0, got [${a}, ${b}]`,
    );
  }
  checkChoice(caller, "periodic", periodic, [true, false]);
  checkSingularity(caller, singularity);
  checkInteger(caller, "count", count, MIN_COUNT, MAX_COUNT);
  const { order = Math.min(count, singularity === "smooth" ? MAX_ORDER : 10) } = options;
  checkInteger(caller, "order", order, 1, MAX_ORDER);
  if (count < order)
    throw new RangeError(`${caller}: count must be at least ${order} for order ${order}, got ${count}`);
  const { grading = periodic || isPiecewiseSmooth(singularity) ? 1 : 4 } = options;
  if (
    checkInteger(caller, "grading", grading, 1, MAX_GRADING) > 1 &&
    (periodic || singularity === "smooth")
  ) {
    throw new RangeError(`${caller}: grading must be 1 for a smooth or periodic kernel, got ${grading}`);
  }
  const checked = (x: number, y: number): number => {
    const value = kernel(x, y);
    if (Number.isFinite(value)) return value;
    return refuseValue(caller, "kernel", value, [x, y], x === y ? "; name its `singularity`" : "");
  };
  return { kernel: checked, a, b, periodic, singularity, count, order: Math.max(2, order), grading };
}
