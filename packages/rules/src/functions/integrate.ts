import {
  checkFinite,
  checkFunction,
  checkInteger,
  checkOptions,
  checkPositive,
  type RunOptions,
  type Singularity,
} from "@trapezia/core";
import { type Integral, integrateAdaptively } from "./adaptive.js";
import { checkEnd, checkLimit, type Integrand, makeDomain } from "./domain.js";
import { Sampler } from "./sampler.js";

export interface IntegrateOptions extends Pick<RunOptions, "onProgress" | "signal"> {
  /**
   * How `f` behaves at the limit `a`: as φ·s + ψ, with φ and ψ smooth and s the logarithm or a power of the
   * distance. At an infinite limit, `{ power }` is the decay |x|^power, needed only if it is not whole, and
   * "log" is for a whole power times log|x|.
   */
  left?: Singularity;
  /** The same at the limit `b`. */
  right?: Singularity;
  /** Relative; default 1e-12. Refinement also stops at the rounding floor, about 1e-15·∫|f|. */
  tolerance?: number;
  /** An error this small is enough, whatever the value. Default 0. */
  absoluteTolerance?: number;
  /** Default 1,000,000. */
  maxEvaluations?: number;
}

export const INTEGRATE_OPTIONS = [
  "left",
  "right",
  "tolerance",
  "absoluteTolerance",
  "maxEvaluations",
  "onProgress",
  "signal",
];
/** A looser tolerance could not tell a divergent integral from a rough one, and saves next to nothing. */
const LOOSEST = 1e-3;
/** The values of one panel are kept, and this many fill 1.6 GB. */
const MAX_EVALUATIONS = 100_000_000;

export function checkAccuracy(caller: string, options: IntegrateOptions) {
  const absoluteTolerance = checkFinite(caller, "absoluteTolerance", options.absoluteTolerance ?? 0);
  if (absoluteTolerance < 0) {
    throw new RangeError(`${caller}: absoluteTolerance must not be negative, got ${absoluteTolerance}`);
  }
  return {
    tolerance: Math.min(checkPositive(caller, "tolerance", options.tolerance ?? 1e-12), LOOSEST),
    absoluteTolerance,
    maxEvaluations: checkInteger(
      caller,
      "maxEvaluations",
      options.maxEvaluations ?? 1_000_000,
      100,
      MAX_EVALUATIONS,
    ),
  };
}

/** `integrate` on behalf of `caller`, whose arguments f, a and b are checked. */
export function integrateFor(
  caller: string,
  f: Integrand,
  a: number,
  b: number,
  options: IntegrateOptions,
  ignoresDistance: boolean,
): Integral {
  const accuracy = checkAccuracy(caller, options);
  const [left, right] = [
    checkEnd(caller, "left", options.left, a),
    checkEnd(caller, "right", options.right, b),
  ];
  if (a === b) return { value: 0, error: 0, evaluations: 0 };
  if (Number.isFinite(a) && Number.isFinite(b) && !Number.isFinite(b - a)) {
    throw new RangeError(`${caller}: b - a must be a length that a double can hold, got ${a} to ${b}`);
  }
  const forward = a < b;
  return integrateAdaptively({
    ...accuracy,
    caller,
    sampler: new Sampler(caller, f, makeDomain(Math.min(a, b), Math.max(a, b)), ignoresDistance),
    ends: forward ? [left, right] : [right, left],
    names: forward ? ["left", "right"] : ["right", "left"],
    sign: forward ? 1 : -1,
    onProgress: options.onProgress,
    signal: options.signal,
  });
}

/**
 * The integral of `f` from a to b, by Alpert's hybrid Gauss-trapezoidal rules: the step is halved where the
 * integrand oscillates, and the interval is split towards peaks and kinks. `f` is never called at a limit. The
 * limits may be reversed or infinite; `left` always describes a, and `right` b.
 *
 * Throws a `ConvergenceError`, which names the likely cause and carries the best result, if the tolerance is not
 * reached. As with any such routine, a feature narrower than about a hundredth of the interval can go unseen.
 *
 * @example integrate((x) => Math.cos(x) / Math.sqrt(x), 0, 1, { left: { power: -0.5 } }).value // 1.809048475800544
 */
export function integrate(f: Integrand, a: number, b: number, options: IntegrateOptions = {}): Integral {
  const caller = "integrate";
  checkFunction(caller, "f", f);
  checkOptions(caller, options, INTEGRATE_OPTIONS);
  return integrateFor(
    caller,
    f,
    checkLimit(caller, "a", a),
    checkLimit(caller, "b", b),
    options,
    f.length === 1,
  );
}
