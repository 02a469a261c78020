// Orders 0..n from orders 0 and 1, by C_(k+1) = (2k/z) C_k − C_(k−1), anywhere in the plane.
// Values travel as a mantissa and a binary exponent, so only a result that is itself out of range is lost.
import { type Complex, type ComplexArray, cDiv, cMul, complexArray, cScale, cSub } from "@trapezia/core";
import { timesPowerOfTwo } from "../elementary.js";
import { ASYMPTOTIC_RADIUS } from "./expansions.js";
import { byHankelExpansion, hankelInQuadrant } from "./quadrant.js";
import { hankelOnAxis } from "./real-axis.js";

/** Orders 0 and 1, each to be multiplied by 2^exponent. */
interface Start {
  zeroth: Complex;
  first: Complex;
  exponent: number;
}

const RESCALE = 200;
const LARGE = 2 ** RESCALE;
const SMALL = 2 ** -RESCALE;
/** Up to this height e^(±Im z) leaves ample room in a double. */
const SAFE_HEIGHT = 300;

let single: Float64Array[] | undefined;

/** H_n(z) for n = 0 or 1 in the closed first quadrant. */
export function lowOrder(n: number, z: Complex): Complex {
  if (z.im === 0) {
    single ??= [Float64Array.of(1), new Float64Array(1), new Float64Array(1)];
    hankelOnAxis(n, single[0], z.re, single[1], single[2]);
    return { re: single[1][0], im: single[2][0] };
  }
  const value = { re: z.re, im: z.im };
  hankelInQuadrant(n, value);
  return value;
}

function asymptotic(n: number, re: number, im: number, growth: number): Complex {
  const value = { re, im };
  byHankelExpansion(n, value, growth);
  return value;
}

/** e^(Im z) as e^rest·2^exponent. Beyond 1e9 no order in range brings the result back, and `rest` would be noise. */
function splitGrowth(z: Complex): { exponent: number; rest: number } {
  const height = Math.min(z.im, 1e9);
  const exponent = height > SAFE_HEIGHT ? Math.round(height / Math.LN2) : 0;
  return { exponent, rest: height - exponent * Math.LN2 };
}

function hankelStart(z: Complex): Start {
  if (z.im <= SAFE_HEIGHT) return { zeroth: lowOrder(0, z), first: lowOrder(1, z), exponent: 0 };
  const { exponent, rest } = splitGrowth(z);
  return {
    zeroth: asymptotic(0, z.re, z.im, -rest),
    first: asymptotic(1, z.re, z.im, -rest),
    exponent: -exponent,
  };
}

/** J = (H⁽¹⁾(z) + conj H⁽¹⁾(z̄))/2, for real or large z. */
function besselStart(z: Complex): Start {
  const { exponent, rest } = splitGrowth(z);
  const mean = (n: number): Complex => {
    if (z.im === 0) return { re: lowOrder(n, z).re, im: 0 };
    const small = asymptotic(n, z.re, z.im, rest - 2 * z.im);
    const large = asymptotic(n, z.re, -z.im, rest);
    return { re: (small.re + large.re) / 2, im: (small.im - large.im) / 2 };
  };
  return { zeroth: mean(0), first: mean(1), exponent };
}

/** Writes scaleᵏ·C_k for k = 0..n. */
function recurUpwards(n: number, z: Complex, scale: number, start: Start, out: ComplexArray): void {
  const { re: slopeRe, im: slopeIm } = cDiv({ re: 2 * scale, im: 0 }, z);
  let { exponent } = start;
  let { re, im } = start.zeroth;
  let nextRe = scale * start.first.re;
  let nextIm = scale * start.first.im;
  for (let k = 0; k <= n; k++) {
    out.re[k] = timesPowerOfTwo(re, exponent);
    out.im[k] = timesPowerOfTwo(im, exponent);
    const size = Math.abs(nextRe) + Math.abs(nextIm);
    if (!(size < Number.POSITIVE_INFINITY)) {
      out.re.fill(Number.POSITIVE_INFINITY, k + 1, n + 1);
      out.im.fill(Number.NEGATIVE_INFINITY, k + 1, n + 1);
      return;
    }
    const factor = size > LARGE ? SMALL : size < SMALL && Math.abs(re) + Math.abs(im) < 1 ? LARGE : 1;
    if (factor !== 1) exponent += factor < 1 ? RESCALE : -RESCALE;
    const beforeRe = scale * scale * factor * re;
    const beforeIm = scale * scale * factor * im;
    re = factor * nextRe;
    im = factor * nextIm;
    nextRe = (k + 1) * (slopeRe * re - slopeIm * im) - beforeRe;
    nextIm = (k + 1) * (slopeRe * im + slopeIm * re) - beforeIm;
  }
}

/** An order from which the downward recurrence has forgotten its start by order n: where a trial solution has grown 1e9-fold. */
function startingOrder(n: number, z: Complex): number {
  const slope = cDiv({ re: 2, im: 0 }, z);
  let k = n + 1;
  for (let re = 1, im = 0, beforeRe = 0, beforeIm = 0; Math.abs(re) + Math.abs(im) < 1e9; k++) {
    const nextRe = k * (slope.re * re - slope.im * im) - beforeRe;
    const nextIm = k * (slope.re * im + slope.im * re) - beforeIm;
    beforeRe = re;
    beforeIm = im;
    re = nextRe;
    im = nextIm;
  }
  return k + 2;
}

/** Miller's algorithm on the ratios J_k/J_(k−1), normalised by the Wronskian J₁H₀ − J₀H₁ = 2i/(πz). */
function recurDownwards(n: number, z: Complex, scale: number, out: ComplexArray): void {
  const { re: x, im: y } = z;
  let re = 0;
  let im = 0;
  for (let k = startingOrder(n, z); k >= 1; k--) {
    // At an exact zero of J_(k−1), any tiny denominator serves: it cancels against the next ratio.
    const belowRe = 2 * k - (x * re - y * im) || 1e-30;
    const belowIm = -(x * im + y * re);
    const inverse = 1 / (belowRe * belowRe + belowIm * belowIm);
    re = (x * belowRe + y * belowIm) * inverse;
    im = (y * belowRe - x * belowIm) * inverse;
    if (k > n) continue;
    out.re[k] = re;
    out.im[k] = im;
  }
  let exponent = 0;
  if (x + y < 1e-9) [re, im] = [1, -0.5 * x * y];
  else {
    const start = hankelStart(z);
    const wronskian = cMul(z, cSub(cMul({ re, im }, start.zeroth), start.first));
    ({ re, im } = cDiv({ re: 0, im: 2 }, cScale(wronskian, Math.PI)));
    exponent = -start.exponent;
  }
  if (y === 0) im = 0;
  for (let k = 0; k <= n; k++) {
    if (k > 0) {
      const ratioRe = out.re[k] / scale;
      const ratioIm = out.im[k] / scale;
      const next = re * ratioRe - im * ratioIm;
      im = re * ratioIm + im * ratioRe;
      re = next;
    }
    out.re[k] = timesPowerOfTwo(re, exponent);
    out.im[k] = timesPowerOfTwo(im, exponent);
    const size = Math.abs(re) + Math.abs(im);
    if (size > LARGE || size < SMALL) {
      re *= size > 1 ? SMALL : LARGE;
      im *= size > 1 ? SMALL : LARGE;
      exponent += size > 1 ? RESCALE : -RESCALE;
    }
  }
}

function besselInQuadrant(n: number, z: Complex, scale: number, out: ComplexArray): void {
  const square = z.re * z.re + z.im * z.im;
  // Upwards, errors grow by about exp(n² Im z/|z|²) while n < |z|, and without bound after that.
  const stable = n * n * Math.max(1, z.im) < square;
  if (stable && (z.im === 0 || square >= ASYMPTOTIC_RADIUS * ASYMPTOTIC_RADIUS)) {
    recurUpwards(n, z, 1 / scale, besselStart(z), out);
  } else recurDownwards(n, z, scale, out);
}

/** Fills `out` when z is not finite: both kinds vanish at the ends of the real axis, and anything else is NaN. */
function fillIfNotFinite(n: number, z: Complex, out: ComplexArray): boolean {
  if (Number.isFinite(z.re) && Number.isFinite(z.im)) return false;
  const value = z.im === 0 && !Number.isNaN(z.re) ? 0 : Number.NaN;
  out.re.fill(value, 0, n + 1);
  out.im.fill(value, 0, n + 1);
  return true;
}

/** Writes J_k(z)/scaleᵏ for k = 0..n. */
export function besselOrders(n: number, z: Complex, scale: number, out: ComplexArray): void {
  if (fillIfNotFinite(n, z, out)) return;
  besselInQuadrant(n, { re: Math.abs(z.re), im: Math.abs(z.im) }, scale, out);
  const mirrored = z.re < 0 !== z.im < 0;
  for (let k = 0; k <= n; k++) {
    const sign = z.re < 0 && k % 2 === 1 ? -1 : 1;
    out.re[k] *= sign;
    // J is real on the real axis, and real or imaginary on the imaginary one.
    out.im[k] = z.im === 0 || (z.re === 0 && k % 2 === 0) ? 0 : (mirrored ? -sign : sign) * out.im[k];
    if (z.re === 0 && k % 2 === 1) out.re[k] = 0;
  }
}

let spare: ComplexArray | undefined;

/** Writes scaleᵏ·H_k(z) for k = 0..n. The negative real axis belongs to the upper half plane. */
export function hankelOrders(n: number, z: Complex, scale: number, out: ComplexArray): void {
  if (fillIfNotFinite(n, z, out)) return;
  const corner = { re: Math.abs(z.re), im: Math.abs(z.im) };
  recurUpwards(n, corner, scale, hankelStart(corner), out);
  if (spare === undefined || spare.re.length <= n) spare = complexArray(2 * n + 2);
  if (z.im === 0 && n >= corner.re) {
    // Past the turning point the recurrence keeps Y and loses the far smaller J.
    besselInQuadrant(n, corner, 1 / scale, spare);
    for (let k = 0; k <= n; k++) out.re[k] = spare.re[k];
  }
  // H_k(−z̄) = (−1)ᵏ⁺¹ conj H_k(z).
  if (z.re < 0) for (let k = 0; k <= n; k++) (k % 2 === 0 ? out.re : out.im)[k] *= -1;
  if (z.im >= 0) return;
  // H⁽¹⁾(z) = 2 J(z) − conj H⁽¹⁾(z̄).
  besselOrders(n, z, 1 / scale, spare);
  for (let k = 0; k <= n; k++) {
    out.re[k] = 2 * spare.re[k] - out.re[k];
    out.im[k] += 2 * spare.im[k];
  }
}
