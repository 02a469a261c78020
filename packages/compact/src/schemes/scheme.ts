import { checkChoice, checkFinite, checkOptions } from "@trapezia/core";
import { type Fraction, toNumber } from "@trapezia/precise";
import { choleskyRow, slowestRate, stepsToRounding } from "./cholesky.js";
import {
  chooseWidths,
  exactCoefficients,
  FAMILIES,
  type Family,
  SCHEME_KEYS,
  type SchemeOptions,
  withoutDifference,
} from "./coefficients.js";

export interface CompactScheme {
  p: number;
  q: number;
  order: number;
  /** a₀…a_p, with a₀ + 2(a₁ + … + a_p) = 1. */
  a: Fraction[];
  /** The weights of the samples at 1, 2, …, q steps, or at ½, 3/2, …, q − ½ steps if the scheme is staggered. */
  b: Fraction[];
  /** The ε in: result = exact + ε·stepᵒʳᵈᵉʳ·(the derivative of that order of the exact result) + …. */
  errorConstant: Fraction;
  /** The factor by which a sample's influence falls at each step; 0 if the scheme is explicit. */
  decayRate: number;
  /** The steps in which the influence falls to 2⁻⁵². */
  decayLength: number;
  /** The result on the wave e^(ikx) over the exact one, for k in radians per step. A perfect scheme gives 1. */
  transfer(k: number): number;
}

export interface CompactSchemeOptions extends SchemeOptions {
  /** Default "derivative". The integral has the staggered derivative's coefficients, read from right to left. */
  operation?: Family | "staggeredIntegral";
}

const OPERATIONS = [
  "derivative",
  "secondDerivative",
  "staggeredDerivative",
  "interpolateMidpoints",
  "staggeredIntegral",
] as const;

const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(x) / x);

/** What a pair of samples at ±y gives on e^(ikx), over the exact result, for each degree of derivative. */
function pairResponse(degree: number, y: number, k: number): number {
  if (degree === 0) return 2 * Math.cos(k * y);
  return degree === 1 ? 2 * y * sinc(k * y) : (y * sinc((k * y) / 2)) ** 2;
}

/**
 * The coefficients of a centred scheme as exact rationals, and what follows from them. With step h,
 *
 *   Σ a_|i| t_i = Σ b_k (s_k − s_−k)/h,   Σ b_k (s_k − 2s₀ + s_−k)/h²,   or   Σ b_k (s_k + s_−k)
 *
 * for first derivatives, the second derivative, and interpolation.
 *
 * @see Fujita & Purser, "Parallel implementation of compact numerical schemes" (2001), tables 1 to 7.
 * @example compactScheme({ order: 4 }).a.map((a) => a.toFraction()) // ["2/3", "1/6"]
 */
export function compactScheme(options: CompactSchemeOptions = {}): CompactScheme {
  const caller = "compactScheme";
  checkOptions(caller, options, ["operation", ...SCHEME_KEYS]);
  const operation = checkChoice(caller, "operation", options.operation ?? "derivative", OPERATIONS);
  const integral = operation === "staggeredIntegral";
  const family = integral ? "staggeredDerivative" : operation;
  const { degree, staggered } = FAMILIES[family];
  const { p, q } = chooseWidths(caller, options);
  const { a, b, errorConstant } = exactCoefficients(family, p, q);
  const alpha = choleskyRow((integral ? withoutDifference(b) : a).map(toNumber));
  const decayRate = slowestRate(alpha);
  const [left, right] = [a.map(toNumber), b.map(toNumber)];
  return {
    p,
    q,
    order: 2 * (p + q),
    a,
    b,
    errorConstant: integral ? errorConstant.neg() : errorConstant,
    decayRate,
    decayLength: stepsToRounding(Math.log(decayRate)),
    transfer(k) {
      checkFinite("transfer", "k", k);
      const implicit = left.reduce((sum, value, i) => sum + value * (i === 0 ? 1 : 2 * Math.cos(i * k)), 0);
      const nearest = staggered ? 0.5 : 1;
      const explicit = right.reduce((sum, value, i) => sum + value * pairResponse(degree, nearest + i, k), 0);
      return integral ? implicit / explicit : explicit / implicit;
    },
  };
}
