// The Euler-Maclaurin formula, for callers who know more than the samples in the interval:
//
//   ∫ f dx = trapezoidal sum + Σₗ B₂ₗ/(2l)! · h^(2l) (f^(2l−1)(a) − f^(2l−1)(b)).
import { checkAllFinite, checkFinite, checkInteger, checkOptions, toFloat64 } from "@trapezia/core";
import { toNumber } from "@trapezia/precise";
import { centralCorrections, eulerMaclaurinCoefficient } from "../generate/gregory.js";
import { checkCount } from "../order.js";
import { readAbscissae } from "./abscissae.js";
import { applyScheme } from "./integrate-samples.js";
import { type Samples, toSamples } from "./samples.js";
import { integrateUniform } from "./uniform.js";

const MAX_TERMS = 32;

/** The trapezoidal sum, whose error is that of the interior alone, plus end terms that the caller judges. */
function correctedSum(caller: string, y: ArrayLike<number>, step: number, terms: number[], margin = 0) {
  const order = 2 * terms.length + 2;
  const inside = ({ length, stretch, read }: Samples): Samples => ({
    length: length - 2 * margin,
    stretch,
    read: (from, to) => read(from + margin, to + margin),
  });
  const integrate = (samples: Samples) => {
    const { value, error } = integrateUniform(inside(samples), {
      order,
      corrections: [-0.5],
      rivals: [[-0.5]],
    });
    return { value: value * step, error: error * Math.abs(step) };
  };
  const { value, error } = applyScheme(caller, y, { integrate });
  // The next term is judged by the ratio of the last two, with room for that ratio to grow.
  const [before, last] = [0, ...terms].slice(-2).map(Math.abs);
  const next = last < before / 10 ? 10 * last * (last / before) : last;
  return { value: value + terms.reduceRight((sum, term) => sum + term), error: error + next, order };
}

/**
 * The integral of equispaced samples whose odd derivatives are known at both ends: `left` is [f′(a), f‴(a), …]
 * at the first sample, and `right` the same at the last. With m derivatives the order is 2m + 2.
 */
export function integrateWithDerivatives(
  y: ArrayLike<number>,
  options: { step: number; oddDerivatives: { left: ArrayLike<number>; right: ArrayLike<number> } },
): { value: number; error: number; order: number } {
  const caller = "integrateWithDerivatives";
  checkOptions(caller, options, ["step", "oddDerivatives"]);
  const count = toSamples(caller, y).length;
  checkCount(caller, count, 2, "an integral");
  const step = checkFinite(caller, "step", options.step);
  readAbscissae(caller, count, { step });
  const left = toFloat64(caller, "oddDerivatives.left", options.oddDerivatives?.left);
  const right = toFloat64(caller, "oddDerivatives.right", options.oddDerivatives.right, left.length);
  checkInteger(caller, "the number of oddDerivatives", left.length, 1, MAX_TERMS);
  checkAllFinite(caller, "oddDerivatives.left", left);
  checkAllFinite(caller, "oddDerivatives.right", right);
  const terms = Array.from(left, (value, l) => {
    // In two halves, so that neither a tiny step nor a huge derivative leaves the range of doubles alone.
    const power = step ** (l + 1);
    return toNumber(eulerMaclaurinCoefficient(l + 1)) * ((value - right[l]) * power) * power;
  });
  return correctedSum(caller, y, step, terms);
}

const centralCache: number[][] = [[]];

function central(margin: number): number[] {
  centralCache[margin] ??= centralCorrections(margin).map(toNumber);
  return centralCache[margin];
}

/**
 * The integral of equispaced samples that run `margin` steps beyond each end: from y[margin] to
 * y[length − 1 − margin]. The derivatives come from central differences, so the order is 2·margin + 2 and the
 * corrections stay below 1/12 at any order.
 *
 * @see Duan and Rokhlin, "High-order quadratures for the solution of scattering problems in two dimensions", eq. 25.
 */
export function integrateWithMargin(
  y: ArrayLike<number>,
  options: { step: number; margin: number },
): { value: number; error: number; order: number } {
  const caller = "integrateWithMargin";
  checkOptions(caller, options, ["step", "margin"]);
  const { length, read } = toSamples(caller, y);
  const margin = checkInteger(caller, "margin", options.margin, 1, MAX_TERMS);
  checkCount(caller, length, 2 * margin + 2, `a margin of ${margin}`);
  const step = checkFinite(caller, "step", options.step);
  readAbscissae(caller, length, { step });
  const first = read(0, 2 * margin + 1).slice();
  const last = read(length - 2 * margin - 1, length);
  if (![...first, ...last].every(Number.isFinite)) checkAllFinite(caller, "y", y);
  const across = (end: Float64Array, k: number): number => end[margin + k] / 2 - end[margin - k] / 2;
  const correction = (reach: number): number =>
    2 *
    step *
    central(reach).reduce((sum, beta, k) => sum + beta * (across(first, k + 1) - across(last, k + 1)), 0);
  const terms = Array.from({ length: margin }, (_, k) => correction(k + 1) - correction(k));
  return correctedSum(caller, y, step, terms, margin);
}
