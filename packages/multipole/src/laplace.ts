import { checkChoice } from "@trapezia/core";
import { type Front, makePlan, sumOnce } from "./plan.js";
import { type ApplyOptions, checkProblem, type SumOptions, type SumPlan } from "./problem.js";
import { checkSomeStrength, realColumn, vectorPlaces } from "./strengths.js";

export interface LaplaceStrengths extends ApplyOptions {
  /** One for each source. */
  charges?: ArrayLike<number>;
  /** A vector for each source, packed like the points. */
  dipoles?: ArrayLike<number>;
  /** Whether to return the gradient too. */
  gradient?: boolean;
}

export interface LaplaceField {
  potential: Float64Array;
  /** A vector for each target, packed like the points. Empty unless it was asked for. */
  gradient: Float64Array;
}

export interface LaplacePlan extends SumPlan {
  apply(strengths: LaplaceStrengths): LaplaceField;
}

const front: Front<LaplaceStrengths, LaplaceField> = {
  keys: ["charges", "dipoles", "gradient"],
  read(caller, problem, strengths) {
    const { charges, dipoles, gradient = false } = strengths;
    checkSomeStrength(caller, { charges, dipoles });
    const terms = {
      dipoles: dipoles !== undefined,
      gradient: checkChoice(caller, "gradient", gradient, [true, false]),
    };
    const vector = vectorPlaces(problem.dimension, 1);
    const inputs = [
      ...(charges === undefined ? [] : [realColumn(caller, problem, "charges", charges, [0])]),
      ...(dipoles === undefined ? [] : [realColumn(caller, problem, "dipoles", dipoles, vector)]),
    ];
    return (summation) => {
      const [potential, slopes] = summation.sum(
        caller,
        terms,
        inputs,
        [[0], gradient ? vector : []],
        strengths,
      );
      return { potential, gradient: slopes };
    };
  },
};

/**
 * Plans the sums
 *
 *   u(x) = Σⱼ chargeⱼ G(x, yⱼ) + dipoleⱼ·∇ᵧG(x, yⱼ),    G = −log r/(2π) in 2D and 1/(4πr) in 3D,
 *
 * and their gradients, over fixed sources y and targets x. A source at exactly x is left out.
 *
 * @example planLaplace({ dimension: 3, sources: [[0, 0, 0], [0, 0, 1]] }).apply({ charges: [1, 2] }).potential // [2, 1]/4π
 */
export function planLaplace(options: SumOptions): LaplacePlan {
  return makePlan(front, checkProblem("planLaplace", "laplace", options, []), options);
}

/** One sum of `planLaplace`. */
export function laplaceSum(options: SumOptions & LaplaceStrengths): LaplaceField {
  return sumOnce(front, checkProblem("laplaceSum", "laplace", options, front.keys), options);
}
