import { checkChoice, checkOptions } from "@trapezia/core";
import { type Front, makePlan, sumOnce } from "./plan.js";
import { type ApplyOptions, checkProblem, type SumOptions, type SumPlan } from "./problem.js";
import { checkSomeStrength, realColumn, vectorPlaces } from "./strengths.js";

/** Each array holds a vector for each source, packed like the points. */
export interface StokesStrengths extends ApplyOptions {
  forces?: ArrayLike<number>;
  /** The sum is linear in both arrays, so either may carry the quadrature weights. */
  doubleLayer?: { density: ArrayLike<number>; normals: ArrayLike<number> };
  /** Whether to return the stress too. */
  stress?: boolean;
}

export interface StokesField {
  /** A vector for each target, packed like the points. */
  velocity: Float64Array;
  pressure: Float64Array;
  /** σ = −pI + ∇u + ∇uᵀ at each target, row by row; the traction is σn. Empty unless it was asked for. */
  stress: Float64Array;
}

export interface StokesPlan extends SumPlan {
  apply(strengths: StokesStrengths): StokesField;
}

const front: Front<StokesStrengths, StokesField> = {
  keys: ["forces", "doubleLayer", "stress"],
  read(caller, problem, strengths) {
    const { dimension } = problem;
    const { forces, doubleLayer, stress = false } = strengths;
    checkSomeStrength(caller, { forces, doubleLayer });
    const terms = {
      dipoles: doubleLayer !== undefined,
      gradient: checkChoice(caller, "stress", stress, [true, false]),
    };
    const column = (name: string, given: unknown, first: number) =>
      realColumn(caller, problem, name, given, vectorPlaces(dimension, first));
    const inputs = forces === undefined ? [] : [column("forces", forces, 0)];
    if (doubleLayer !== undefined) {
      checkOptions(`${caller}: doubleLayer`, doubleLayer, ["density", "normals"]);
      inputs.push(
        column("doubleLayer.density", doubleLayer.density, 3),
        column("doubleLayer.normals", doubleLayer.normals, 6),
      );
    }
    const tensor = dimension === 3 ? [4, 5, 6, 5, 7, 8, 6, 8, 9] : [4, 5, 5, 7];
    const outputs = [vectorPlaces(dimension, 0), [3], stress ? tensor : []];
    return (summation) => {
      const [velocity, pressure, tensors] = summation.sum(caller, terms, inputs, outputs, strengths);
      return { velocity, pressure, stress: tensors };
    };
  },
};

/**
 * Plans sums of Stokes flows at viscosity 1. With d = x − y and r = |d|, a force f gives
 *
 *   3D: u = (f/r + d (d·f)/r³)/(8π),     2D: u = (−f log r + d (d·f)/r²)/(4π),
 *
 * and a double layer of density q and normal n gives
 *
 *   3D: u = 3 (d·n)(d·q) d/(4πr⁵),       2D: u = (d·n)(d·q) d/(πr⁴).
 *
 * A source at exactly x is left out.
 */
export function planStokes(options: SumOptions): StokesPlan {
  return makePlan(front, checkProblem("planStokes", "stokes", options, []), options);
}

/** One sum of `planStokes`. */
export function stokesSum(options: SumOptions & StokesStrengths): StokesField {
  return sumOnce(front, checkProblem("stokesSum", "stokes", options, front.keys), options);
}
