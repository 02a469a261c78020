// The Hurwitz zeta function ζ(s, a) = Σ (a + k)⁻ˢ, continued to all real s ≠ 1, and its derivative in s.
import { checkReal } from "../arguments.js";
import { add, divide, exactSum, exp, log, multiply, times, wide } from "../double-double.js";
import { cosPi, sinPi } from "../elementary.js";
import { digamma, gamma } from "../gamma/gamma.js";
import { bernoulliPolynomial, eulerMaclaurinCoefficients, MAX_DEGREE, wideBernoulli } from "./bernoulli.js";

/** Below this s, Hurwitz's Fourier series needs under 25 terms; above it, Euler-Maclaurin cancels under 14 digits. */
const FOURIER_START = -12;
/** Below about −260 the function overflows for every a. */
const MIN_S = -250;

/**
 * With N = a + count: Σ_(k<count) (a + k)⁻ˢ + N⁻ˢ [N/(s − 1) + ½ + Σ B₂ₖ/(2k)! (s)₂ₖ₋₁ N¹⁻²ᵏ], or its derivative.
 * `gap` is s − 1, which a caller near the pole may know better than s.
 */
export function eulerMaclaurin(s: number, gap: number, a: number, derivative: boolean): number {
  // The smallest term of the tail is about e^(−2πN) for small s; large s needs N to grow with it.
  const start = 7 + s / 2;
  let head = 0;
  let far = a;
  for (let k = 1; far < start; far = a + k++) {
    const power = far ** -s;
    const term = derivative ? -Math.log(far) * power : power;
    head += term;
    if (s > 2 && far > 1 && Math.abs(term) * far <= 1e-18 * Math.abs(head)) return head;
  }
  const coefficients = eulerMaclaurinCoefficients();
  let tail = 0;
  let tailSlope = 0;
  let rising = s / far;
  let risingSlope = 1 / far;
  for (let k = 1; k < coefficients.length; k++) {
    tail += coefficients[k] * rising;
    tailSlope += coefficients[k] * risingSlope;
    if (Math.abs(coefficients[k]) * (Math.abs(rising) + Math.abs(risingSlope)) < 1e-18) break;
    const factor = ((s + 2 * k - 1) / far) * ((s + 2 * k) / far);
    risingSlope = risingSlope * factor + (rising * (2 * s + 4 * k - 1)) / (far * far);
    rising *= factor;
  }
  const bracket = 1 / gap + (0.5 + tail) / far;
  const factor = derivative ? tailSlope / far - 1 / (gap * gap) - Math.log(far) * bracket : bracket;
  const root = far ** (-gap / 2);
  return head + root * factor * root;
}

/** The same sum in double-double, for s < 1, where its head and tail are large and cancel. */
function wideEulerMaclaurin(s: number, a: number, derivative: boolean): number {
  // So large a first term would overflow the products of double-double.
  if (a < 1e-100) return a ** -s * (derivative ? -Math.log(a) : 1) + wideEulerMaclaurin(s, 1, derivative);
  const count = Math.max(0, Math.ceil(9 - a));
  let sum = wide(0);
  for (let k = 0; k < count; k++) {
    const logarithm = log(exactSum(a, k));
    const power = exp(times(logarithm, -s));
    sum = add(sum, derivative ? times(multiply(power, logarithm), -1) : power);
  }
  const far = exactSum(a, count);
  const gap = exactSum(s, -1);
  const pole = divide(far, gap);
  let bracket = add(pole, wide(0.5));
  let slope = times(divide(pole, gap), -1);
  // (s)_j/((j + 1)! Nʲ) and its derivative.
  let rising = wide(1);
  let risingSlope = wide(0);
  for (let j = 1; j < 48; j++) {
    const factor = exactSum(s, j - 1);
    const divisor = times(far, j + 1);
    risingSlope = divide(add(multiply(risingSlope, factor), rising), divisor);
    rising = divide(multiply(rising, factor), divisor);
    if (j % 2 === 0) continue;
    bracket = add(bracket, multiply(wideBernoulli(j + 1), rising));
    slope = add(slope, multiply(wideBernoulli(j + 1), risingSlope));
  }
  const logarithm = log(far);
  const factor = derivative ? add(slope, times(multiply(logarithm, bracket), -1)) : bracket;
  return add(sum, multiply(exp(times(logarithm, -s)), factor)).hi;
}

/** 2 Γ(1 − s)/(2π)¹⁻ˢ·factor for s < 1: the amplitude in the functional equations. */
export function reflect(s: number, factor: number): number {
  if (s < -340) return factor * Number.POSITIVE_INFINITY;
  // The power magnifies the 3.9e-17 by which Math.PI falls short of π.
  const power = Math.PI ** s * (1 + 3.8981718325193755e-17 * s);
  // Γ(1 − s) is taken as −sΓ(−s) where it would magnify the rounding of 1 − s.
  if (s > -170) return (((s > -1 ? gamma(1 - s) : -s * gamma(-s)) * 2 ** s * power) / Math.PI) * factor;
  // Legendre's duplication formula keeps each factor in range.
  return ((gamma(-s / 2) * power * factor * s * (s + 1)) / (4 * Math.PI ** 1.5)) * gamma((-s - 1) / 2);
}

/** ζ(s, a) = 2Γ(1 − s)/(2π)¹⁻ˢ Σ kˢ⁻¹ sin(πs/2 + 2πka) for 0 < a ≤ 1 (DLMF 25.11.9), walked up to larger a. */
function fourierSeries(s: number, a: number, derivative: boolean): number {
  const steps = Math.ceil(a) - 1;
  const fraction = a - steps;
  const [sin, cos, psi] = [sinPi(s / 2), cosPi(s / 2), digamma(1 - s)];
  let sum = 0;
  for (let k = Math.ceil(1e18 ** (1 / (1 - s))); k >= 1; k--) {
    const [sinK, cosK] = [sinPi(2 * k * fraction), cosPi(2 * k * fraction)];
    const wave = sin * cosK + cos * sinK;
    const slope = (Math.log(2 * Math.PI * k) - psi) * wave + (Math.PI / 2) * (cos * cosK - sin * sinK);
    sum += k ** (s - 1) * (derivative ? slope : wave);
  }
  let value = reflect(s, sum);
  for (let k = 0; k < steps; k++) value -= (fraction + k) ** -s * (derivative ? -Math.log(fraction + k) : 1);
  return value;
}

function hurwitz(caller: string, s: number, a: number, derivative: boolean): number {
  if (checkReal(caller, "s", s) === 1) throw new RangeError(`${caller}: s must not be the pole, got 1`);
  if (s < MIN_S || s === Number.POSITIVE_INFINITY) {
    throw new RangeError(`${caller}: s must be finite and at least ${MIN_S}, got ${s}`);
  }
  if (checkReal(caller, "a", a) <= 0 || a === Number.POSITIVE_INFINITY) {
    throw new RangeError(`${caller}: a must be a positive finite number, got ${a}`);
  }
  if (Number.isNaN(s + a)) return Number.NaN;
  if (!derivative && Number.isInteger(s) && s <= 0 && s > -MAX_DEGREE) {
    return 0 - bernoulliPolynomial(1 - s, a) / (1 - s);
  }
  if (s > 1 || a > 10 - s) return eulerMaclaurin(s, s - 1, a, derivative);
  return s < FOURIER_START ? fourierSeries(s, a, derivative) : wideEulerMaclaurin(s, a, derivative);
}

/** The Hurwitz zeta function ζ(s, a) = Σ (a + k)⁻ˢ over k ≥ 0, continued to all s ≥ −250 but the pole s = 1; a > 0. */
export function hurwitzZeta(s: number, a: number): number {
  return hurwitz("hurwitzZeta", s, a, false);
}

/** ∂ζ(s, a)/∂s. At a = 1 it is the derivative of the Riemann zeta function. */
export function hurwitzZetaDerivative(s: number, a: number): number {
  return hurwitz("hurwitzZetaDerivative", s, a, true);
}
