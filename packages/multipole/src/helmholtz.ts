import { type Complex, type ComplexArray, cAbs, checkChoice, describe, toComplex } from "@trapezia/core";
import { type Front, makePlan, sumOnce } from "./plan.js";
import { type ApplyOptions, checkProblem, type Problem, type SumOptions, type SumPlan } from "./problem.js";
import { checkSomeStrength, complexColumns, vectorPlaces } from "./strengths.js";

export interface HelmholtzOptions extends SumOptions {
  /** With Im k ≥ 0. In 2D a real one must be positive. */
  wavenumber: number | Complex;
}

export interface HelmholtzStrengths extends ApplyOptions {
  /** One for each source. */
  charges?: ComplexArray | ArrayLike<number>;
  /** A vector for each source, packed like the points. */
  dipoles?: ComplexArray | ArrayLike<number>;
  /** Whether to return the gradient too. */
  gradient?: boolean;
}

export interface HelmholtzField {
  potential: ComplexArray;
  /** A vector for each target, packed like the points. Empty unless it was asked for. */
  gradient: ComplexArray;
}

export interface HelmholtzPlan extends SumPlan {
  apply(strengths: HelmholtzStrengths): HelmholtzField;
}

const front: Front<HelmholtzStrengths, HelmholtzField> = {
  keys: ["charges", "dipoles", "gradient"],
  read(caller, problem, strengths) {
    const { charges, dipoles, gradient = false } = strengths;
    checkSomeStrength(caller, { charges, dipoles });
    const terms = {
      dipoles: dipoles !== undefined,
      gradient: checkChoice(caller, "gradient", gradient, [true, false]),
    };
    const [real, imaginary] = [2, 3].map((first) => vectorPlaces(problem.dimension, first, 2));
    const inputs = [
      ...(charges === undefined ? [] : complexColumns(caller, problem, "charges", charges, [0])),
      ...(dipoles === undefined ? [] : complexColumns(caller, problem, "dipoles", dipoles, real)),
    ];
    const outputs = [[0], [1], ...(gradient ? [real, imaginary] : [[], []])];
    return (summation) => {
      const [re, im, slopeRe, slopeIm] = summation.sum(caller, terms, inputs, outputs, strengths);
      return { potential: { re, im }, gradient: { re: slopeRe, im: slopeIm } };
    };
  },
};

/** Outside this range k², or k times the least distance, would leave the range of doubles. */
const LEAST_WAVENUMBER = 1e-100;
const MAX_WAVENUMBER = 1e50;

function checkWaveProblem(caller: string, options: HelmholtzOptions, further: readonly string[]): Problem {
  return checkProblem(caller, "helmholtz", options, ["wavenumber", ...further], () => {
    const k = toComplex(caller, "wavenumber", options.wavenumber);
    const refuse = (need: string): never => {
      throw new RangeError(`${caller}: wavenumber must ${need}, got ${describe(options.wavenumber)}`);
    };
    if (k.im < 0) refuse("have an imaginary part of at least 0, or the waves would grow");
    if (options.dimension === 2 && k.im === 0 && k.re <= 0)
      refuse("be positive in 2D if it is real (for 0 use the Laplace sum)");
    const size = cAbs(k);
    if (size > MAX_WAVENUMBER || (size > 0 && size < LEAST_WAVENUMBER)) {
      refuse(`have a size from ${LEAST_WAVENUMBER} to ${MAX_WAVENUMBER}`);
    }
    // Adding zero turns −0 into 0.
    return { re: k.re, im: k.im + 0 };
  });
}

/**
 * Plans the sums
 *
 *   u(x) = Σⱼ chargeⱼ G(x, yⱼ) + dipoleⱼ·∇ᵧG(x, yⱼ),    G = (i/4) H₀⁽¹⁾(kr) in 2D and e^(ikr)/(4πr) in 3D,
 *
 * and their gradients, over fixed sources y and targets x. A source at exactly x is left out.
 */
export function planHelmholtz(options: HelmholtzOptions): HelmholtzPlan {
  return makePlan(front, checkWaveProblem("planHelmholtz", options, []), options);
}

/** One sum of `planHelmholtz`. */
export function helmholtzSum(options: HelmholtzOptions & HelmholtzStrengths): HelmholtzField {
  return sumOnce(front, checkWaveProblem("helmholtzSum", options, front.keys), options);
}
