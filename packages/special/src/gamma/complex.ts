// Gamma functions of complex argument, for the zeta functions.
import { type Complex, cAbs, cAdd, cDiv, cExp, cLog, cMul, cScale, cSub } from "@trapezia/core";
import { cosPi, sinPi } from "../elementary.js";
import { LOG_ROOT_TWO_PI, RECIPROCAL_GAMMA, STIRLING, STIRLING_START } from "./gamma.js";
import { SMALL_X, VERY_NEGATIVE_A } from "./incomplete.js";

const ONE: Complex = { re: 1, im: 0 };

const plus = (z: Complex, x: number): Complex => ({ re: z.re + x, im: z.im });

const complexPolynomial = (coefficients: readonly number[], z: Complex): Complex =>
  coefficients.reduceRight((sum, c) => plus(cMul(sum, z), c), { re: 0, im: 0 });

/** e^(−π|Im z|) sin πz, which neither overflows nor loses its zeros. */
export function scaledSinPi(z: Complex): Complex {
  const half = -Math.expm1(-2 * Math.PI * Math.abs(z.im)) / 2;
  return { re: sinPi(z.re) * (1 - half), im: cosPi(z.re) * Math.sign(z.im) * half };
}

function stirlingTail(z: Complex): Complex {
  const inverse = cDiv(ONE, z);
  return cMul(inverse, complexPolynomial(STIRLING, cMul(inverse, inverse)));
}

/** log Γ(x + iy) − log Γ(x) for x > 0, with no large terms that cancel when y is small. */
export function logGammaRatio(x: number, y: number): Complex {
  const logTilt = (base: number): Complex => ({
    re: Math.log1p((y / base) ** 2) / 2,
    im: Math.atan2(y, base),
  });
  const steps = Math.max(0, Math.ceil(STIRLING_START - x));
  const far = { re: x + steps, im: y };
  let sum = cSub(stirlingTail(far), stirlingTail({ re: far.re, im: 0 }));
  for (let k = 0; k < steps; k++) sum = cSub(sum, logTilt(x + k));
  sum = cAdd(sum, cMul(plus(far, -0.5), logTilt(far.re)));
  return { re: sum.re, im: sum.im + y * (Math.log(far.re) - 1) };
}

/** A logarithm of Γ(z), on no particular branch. */
export function logGammaComplex(z: Complex): Complex {
  if (z.re < 0) {
    const logSine = plus(cLog(scaledSinPi(z)), Math.PI * Math.abs(z.im) - Math.log(Math.PI));
    return cScale(cAdd(logSine, logGammaComplex({ re: 1 - z.re, im: -z.im })), -1);
  }
  let far = z;
  let product = ONE;
  for (let k = 1; far.re * far.re + far.im * far.im < STIRLING_START * STIRLING_START; k++) {
    product = cMul(product, far);
    far = plus(z, k);
  }
  const main = cMul(plus(far, -0.5), plus(cLog(far), -1));
  return cAdd(cSub(main, cLog(product)), plus(stirlingTail(far), LOG_ROOT_TWO_PI - 0.5));
}

function continuedFraction(a: Complex, x: Complex, tolerance: number): Complex {
  let beforeRe = x.re + 1 - a.re;
  const beforeIm = x.im - a.im;
  const sum = cDiv(ONE, { re: beforeRe, im: beforeIm });
  let { re: ratioRe, im: ratioIm } = sum;
  let { re, im } = sum;
  const least = tolerance * (Math.abs(re) + Math.abs(im));
  for (let k = 1; Math.abs(re) + Math.abs(im) > least; k++) {
    const productRe = k * ((k - a.re) * ratioRe + a.im * ratioIm);
    const productIm = k * ((k - a.re) * ratioIm - a.im * ratioRe);
    beforeRe += 2;
    const belowRe = beforeRe - productRe;
    const belowIm = beforeIm - productIm;
    const inverse = 1 / (belowRe * belowRe + belowIm * belowIm);
    ratioRe = belowRe * inverse;
    ratioIm = -belowIm * inverse;
    const factorRe = productRe * ratioRe - productIm * ratioIm;
    const factorIm = productRe * ratioIm + productIm * ratioRe;
    const next = re * factorRe - im * factorIm;
    im = re * factorIm + im * factorRe;
    re = next;
    sum.re += re;
    sum.im += im;
  }
  return sum;
}

/** Σ xᵏ/(a)ₖ₊₁. */
function lowerSeries(a: Complex, x: Complex): Complex {
  let sum = ONE;
  let term = ONE;
  for (let k = 1; Math.abs(term.re) + Math.abs(term.im) > 1e-18; k++) {
    term = cDiv(cMul(term, x), plus(a, k));
    sum = cAdd(sum, term);
  }
  return cDiv(sum, a);
}

/** eˣ x⁻ᵃ Γ(a, x) for small x and a near the pole −steps of Γ, as in the real case. */
function nearPole(a: Complex, steps: number, x: Complex): Complex {
  const b = plus(a, steps);
  const log = cLog(x);
  const exponent = cScale(cMul(b, log), -1);
  const power = cExp(exponent);
  // (x⁻ᵇ − 1)/b, by its series where the difference would cancel.
  let rise = ONE;
  for (let k = 18; k >= 2; k--) rise = plus(cScale(cMul(rise, exponent), 1 / k), 1);
  rise = cAbs(exponent) < 1 ? cScale(cMul(rise, log), -1) : cDiv(plus(power, -1), b);
  const slope = complexPolynomial(RECIPROCAL_GAMMA, b);
  let value = cSub(rise, cDiv(cMul(power, slope), plus(cMul(b, slope), 1)));
  for (let k = 1, term = x; cAbs(term) > 1e-18; term = cScale(cMul(term, x), -1 / ++k)) {
    value = cAdd(value, cDiv(term, plus(b, k)));
  }
  value = cMul(value, cExp(x));
  for (let k = steps - 1; k >= 0; k--) value = cDiv(plus(cMul(x, value), -1), plus(a, k));
  return value;
}

/**
 * Γ(a, x)/xᵃ = [complete]·Γ(a)/xᵃ + e⁻ˣ·rest, for Re x > 0. The two parts come back apart because each may be out
 * of range until the caller has scaled it.
 */
export function splitEwaldTerm(
  a: Complex,
  x: Complex,
  tolerance: number,
): { complete: boolean; rest: Complex } {
  const size = Math.sqrt(x.re * x.re + x.im * x.im);
  // Nearer to 0 than this, the fraction settles on a false value before it converges.
  const reach = Math.sqrt(Math.max(a.re, 0) ** 2 + a.im * a.im);
  if (size > Math.max(SMALL_X, reach) || (a.re < VERY_NEGATIVE_A && Math.abs(a.im) < 1)) {
    return { complete: false, rest: continuedFraction(a, x, tolerance) };
  }
  const steps = Math.max(0, Math.round(-a.re));
  if (cAbs(plus(a, steps)) <= 0.5) return { complete: false, rest: nearPole(a, steps, x) };
  return { complete: true, rest: cScale(lowerSeries(a, x), -1) };
}
