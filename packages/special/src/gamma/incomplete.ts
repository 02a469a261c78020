// The upper incomplete gamma function for real a and x, by the division of the plane in Gautschi (1979).
import { type ArrayOptions, checkReal, inputAndOutput } from "../arguments.js";
import { polynomial } from "../elementary.js";
import { gamma, RECIPROCAL_GAMMA } from "./gamma.js";

/** Below this x the continued fraction is slow, and the series in x do not yet cancel. */
export const SMALL_X = 1.25;
/** Below this a the continued fraction is quick at any x. */
export const VERY_NEGATIVE_A = -20;

const suitsFraction = (a: number, x: number): boolean => x > Math.max(SMALL_X, a) || a < VERY_NEGATIVE_A;

/** eˣ x⁻ᵃ Γ(a, x) by Legendre's continued fraction, summed as a series so that rounding does not pile up. */
function continuedFraction(a: number, x: number, tolerance: number): number {
  let before = x + 1 - a;
  let ratio = 1 / before;
  let term = ratio;
  const first = term;
  let rest = 0;
  for (let k = 1; Math.abs(term) > tolerance * first; k++) {
    const product = k * (k - a) * ratio;
    before += 2;
    ratio = 1 / (before - product);
    term *= product * ratio;
    rest += term;
  }
  return first + rest;
}

/** eˣ x⁻ᵃ γ(a, x) = Σ xᵏ/(a)ₖ₊₁. */
function lowerSeries(a: number, x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-17 * sum; k++) {
    term *= x / (a + k);
    sum += term;
  }
  return sum / a;
}

/** Γ(a, x) for |a| ≤ ½ and small x, with the poles of Γ(a) and of xᵃ/a cancelled by hand. */
function nearZeroOrder(a: number, x: number): number {
  const slope = polynomial(RECIPROCAL_GAMMA, a);
  const log = Math.log(x);
  const exponent = a * log;
  const power = x ** a;
  const rise =
    Math.abs(exponent) < 1e-17 ? log : (Math.abs(exponent) < 1 ? Math.expm1(exponent) : power - 1) / a;
  let sum = 0;
  for (let k = 1, term = -x; Math.abs(term) > 1e-18; term *= -x / ++k) sum += term / (a + k);
  return -slope / (1 + a * slope) - rise - power * sum;
}

/** eˣ x⁻ᵃ Γ(a, x) for a ≤ ½ and small x, where the recurrence in a is stable downwards. */
function byRecurrence(a: number, x: number): number {
  const steps = Math.max(0, Math.round(-a));
  let value = nearZeroOrder(a + steps, x) * x ** -(a + steps) * Math.exp(x);
  for (let k = steps - 1; k >= 0; k--) value = (x * value - 1) / (a + k);
  return value;
}

/** Γ(a, x)/xᵃ = ∫ tᵃ⁻¹ e^(−xt) dt over t > 1, for x > 0 and moderate a: the term of Ewald's lattice sums. */
export function ewaldTerm(a: number, x: number, tolerance = 2e-17): number {
  if (suitsFraction(a, x)) return Math.exp(-x) * continuedFraction(a, x, tolerance);
  if (a > 0.5) return gamma(a) * x ** -a - Math.exp(-x) * lowerSeries(a, x);
  return Math.exp(-x) * byRecurrence(a, x);
}

/** xᵃ e⁻ˣ·factor, where the power or the exponential alone may be out of range. */
function restore(a: number, x: number, factor: number): number {
  const power = x ** a;
  if (x < 700 && power < 1e300 && power > 1e-300) return power * (Math.exp(-x) * factor);
  const root = x ** (a / 4) * Math.exp(-x / 4);
  if (x < 2800 && root < Number.POSITIVE_INFINITY) return root * root * factor * root * root;
  return Math.exp(a * Math.log(x) - x + Math.log(factor));
}

function upper(a: number, x: number): number {
  if (Number.isNaN(x) || !Number.isFinite(a)) return Number.NaN;
  if (x === Number.POSITIVE_INFINITY) return 0;
  if (x === 0) return a > 0 ? gamma(a) : Number.POSITIVE_INFINITY;
  // Γ(a, x) > Γ(a, 2a) overflows here, and neither expansion would end soon.
  if (a > 250 && x < 2 * a) return Number.POSITIVE_INFINITY;
  if (suitsFraction(a, x)) return restore(a, x, continuedFraction(a, x, 2e-17));
  if (a > 171) return (a - 1) * upper(a - 1, x) + restore(a - 1, x, 1);
  if (a > 0.5) return gamma(a) - restore(a, x, lowerSeries(a, x));
  return a >= -0.5 ? nearZeroOrder(a, x) : restore(a, x, byRecurrence(a, x));
}

/**
 * The upper incomplete gamma function Γ(a, x) = ∫ tᵃ⁻¹ e⁻ᵗ dt from x to ∞, not regularised, for any real a
 * and x ≥ 0. It gives the exponential integrals too: E_n(x) = xⁿ⁻¹ Γ(1 − n, x).
 */
export function upperGamma(a: number, x: number): number {
  checkReal("upperGamma", "a", a);
  if (checkReal("upperGamma", "x", x) < 0) throw new RangeError(`upperGamma: x must be at least 0, got ${x}`);
  return upper(a, x);
}

/** Γ(a, x[i]) for each i. */
export function upperGammaArray(a: number, x: ArrayLike<number>, options: ArrayOptions = {}): Float64Array {
  checkReal("upperGammaArray", "a", a);
  const [input, out] = inputAndOutput("upperGammaArray", x, options);
  for (let i = 0; i < input.length; i++) {
    if (input[i] < 0) throw new RangeError(`upperGammaArray: x[${i}] must be at least 0, got ${input[i]}`);
    out[i] = upper(a, input[i]);
  }
  return out;
}
