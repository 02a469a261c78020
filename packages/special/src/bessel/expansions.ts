// The three representations of H₀⁽¹⁾ and H₁⁽¹⁾ from which everything else in this folder is made.
import { type Complex, cAbs, cDiv, cExp, cMul, cScale, cSqrt } from "@trapezia/core";
import { EULER } from "../elementary.js";

/** Below this |z| the ascending series loses under 1.5 digits, even on the imaginary axis. */
export const SERIES_RADIUS = 2;
/** The terms that it needs there: 1/13!² = 3e-20. */
const SERIES_TERMS = 13;
/** From this |z| on, the smallest term of Hankel's expansion, about e^(−2|z|), is below rounding. */
export const ASYMPTOTIC_RADIUS = 20;
export const ASYMPTOTIC_TERMS = 28;

export interface Expansions {
  /** With q = −z²/4, J_n = (z/2)ⁿ Σ regular[k] qᵏ (DLMF 10.2.2). */
  regular: Float64Array;
  /** Y_n = (2/π) log(z/2) J_n + (z/2)ⁿ Σ logarithmic[k] qᵏ − 2n/(πz) (DLMF 10.8.1). */
  logarithmic: Float64Array;
  /** H_n ~ √(2/πz) e^(i(z − nπ/2 − π/4)) Σ asymptotic[k] (i/z)ᵏ (DLMF 10.17.5). */
  asymptotic: Float64Array;
}

const cache: Expansions[] = [];

function expand(n: number): Expansions {
  const regular = new Float64Array(SERIES_TERMS);
  const logarithmic = new Float64Array(SERIES_TERMS);
  for (let k = 0, factorials = 1, digamma = -EULER; k < SERIES_TERMS; k++) {
    regular[k] = 1 / factorials;
    logarithmic[k] = -(2 * digamma + n / (k + 1)) / (Math.PI * factorials);
    factorials *= (k + 1) * (k + 1 + n);
    digamma += 1 / (k + 1);
  }
  const asymptotic = new Float64Array(ASYMPTOTIC_TERMS).fill(1);
  for (let k = 1; k < ASYMPTOTIC_TERMS; k++) {
    asymptotic[k] = (asymptotic[k - 1] * (4 * n * n - (2 * k - 1) ** 2)) / (8 * k);
  }
  return { regular, logarithmic, asymptotic };
}

/** The coefficients for order n = 0 or 1. */
export function expansions(n: number): Expansions {
  cache[n] ??= expand(n);
  return cache[n];
}

/** Replaces z ≠ 0 by H_n(z), for |z| < `SERIES_RADIUS` in the first quadrant. */
export function byAscendingSeries(n: number, z: Complex): void {
  const { regular, logarithmic } = expansions(n);
  const { re: x, im: y } = z;
  const size = x + y > 1e-150 ? Math.sqrt(x * x + y * y) : Math.hypot(x, y);
  // Term k of J + iY has the coefficient regular·(1 + (2i/π) log(z/2)) + i·logarithmic.
  const logRe = 1 - (2 / Math.PI) * Math.atan2(y, x);
  const logIm = (2 / Math.PI) * (Math.log(size) - Math.LN2);
  const qRe = 0.25 * (y - x) * (y + x);
  const qIm = -0.5 * x * y;
  let re = 0;
  let im = 0;
  for (let k = SERIES_TERMS - 1; k >= 0; k--) {
    const next = re * qRe - im * qIm + regular[k] * logRe;
    im = re * qIm + im * qRe + (regular[k] * logIm + logarithmic[k]);
    re = next;
  }
  z.re = n === 0 ? re : 0.5 * (re * x - im * y) - ((2 / Math.PI) * (y / size)) / size;
  z.im = n === 0 ? im : 0.5 * (re * y + im * x) - ((2 / Math.PI) * (x / size)) / size;
}

/**
 * H₀ and H₁ for |z| ≥ 1.5 in the first quadrant, slowly, by the trapezoidal rule on
 *
 *   H_n = √(2/πz) e^(i(z − nπ/2 − π/4)) / Γ(n + ½) · ∫ e^(−u²) u²ⁿ (1 + iu²/2z)^(n − ½) du.
 *
 * The integrand is analytic for |Im u| < d = √|z|, so the error is about e^(d² − 2πd/step) = 1e-20.
 */
function byQuadrature(z: Complex): [Complex, Complex] {
  const step = 5 / 32;
  const slope = cDiv({ re: 0, im: 0.5 }, z);
  const first = { re: 0, im: 0 };
  const second = { re: 0, im: 0 };
  for (let j = 42; j >= 0; j--) {
    const square = (j * step) ** 2;
    const root = cSqrt({ re: 1 + slope.re * square, im: slope.im * square });
    const weight = (j === 0 ? step : 2 * step) * Math.exp(-square);
    const inverse = weight / (root.re * root.re + root.im * root.im);
    first.re += inverse * root.re;
    first.im -= inverse * root.im;
    second.re += 2 * weight * square * root.im;
    second.im -= 2 * weight * square * root.re;
  }
  const wave = cDiv(cMul(cExp({ re: -z.im, im: z.re }), { re: 1, im: -1 }), cScale(cSqrt(z), Math.PI));
  return [cMul(wave, first), cMul(wave, second)];
}

/** The first `terms` Taylor coefficients of H_n about z, as (re, im) pairs, from Bessel's equation for H₀. */
export function taylorCoefficients(n: number, z: Complex, terms: number): Float64Array {
  const bySeries = (order: number): Complex => {
    const value = { re: z.re, im: z.im };
    byAscendingSeries(order, value);
    return value;
  };
  const [h0, h1] = cAbs(z) < 1.5 ? [bySeries(0), bySeries(1)] : byQuadrature(z);
  const inverse = cDiv({ re: 1, im: 0 }, z);
  const c = [h0, cScale(h1, -1)];
  for (let k = 0; c.length < terms + n; k++) {
    const before = k > 0 ? c[k - 1] : { re: 0, im: 0 };
    const square = (k + 1) ** 2;
    const part = cMul(inverse, {
      re: square * c[k + 1].re + before.re,
      im: square * c[k + 1].im + before.im,
    });
    const divisor = -(k + 1) * (k + 2);
    c.push({ re: (part.re + c[k].re) / divisor, im: (part.im + c[k].im) / divisor });
  }
  const packed = new Float64Array(2 * terms);
  for (let k = 0; k < terms; k++) {
    // H₁ = −H₀′.
    const factor = n === 0 ? 1 : -(k + 1);
    packed[2 * k] = factor * c[k + n].re;
    packed[2 * k + 1] = factor * c[k + n].im;
  }
  return packed;
}
