// What the fast method works on. src/harmonics.ts defines the basis and the order of its coefficients.
import { SQUARE_IM, SQUARE_RE } from "./elementary";
import { add, both, mad, minus, mul, plus } from "./lanes";

/** src/far-field.ts writes these fields in this order. */
export class Far {
  dimension: i32 = 0;
  /** Whether the two parts are the real and imaginary ones of a Helmholtz sum. */
  complex: i32 = 0;
  /** Real expansions per cell: 1 for Laplace, 2 for Helmholtz, dimension + 1 for Stokes. */
  parts: i32 = 0;
  /** The derivatives of the kernel that the sum takes in all, which picks one of each four orders. */
  derivatives: i32 = 0;
  /** 1 for charges, 4 with dipoles. */
  strengthSlots: i32 = 0;
  /** 1 for the potential, 4 with its gradient, 10 with its second derivatives. */
  fieldSlots: i32 = 0;
  /** The highest order that the tables and the scratch allow. */
  maxOrder: i32 = 0;
  constants: usize = 0;
  hankel: usize = 0;
  recurrence: usize = 0;
  gradient: usize = 0;
  gradientCounts: usize = 0;
  swaps: usize = 0;
  axial: usize = 0;
  shiftMatrices: usize = 0;
  convertMatrices: usize = 0;
  sources: usize = 0;
  targets: usize = 0;
  strengths: usize = 0;
  field: usize = 0;
  scratch: usize = 0;
  scratchBytes: usize = 0;
}

/** The multipole or local expansion of a cell. */
export class Expansion {
  x: f64 = 0;
  y: f64 = 0;
  z: f64 = 0;
  radius: f64 = 0;
  first: i32 = 0;
  end: i32 = 0;
  order: i32 = 0;
  /** The coefficients, part after part. */
  address: usize = 0;
}

/** The kinds of translation: multipole to multipole, multipole to local, local to local. */
export const MERGE = 0;
export const CONVERT = 1;
export const SPLIT = 2;

/** Eight columns side by side: eight points, eight real translations, or four complex ones. */
export const WIDE: usize = 64;

/** The number of coefficients of lower degree. @inline */
export function degreeStart(dimension: i32, degree: i32): i32 {
  return dimension === 3 ? degree * (degree + 1) : 2 * degree;
}

/**
 * Stores wⁿ Fₙ(kr) for n = 0 … order as (re, im), where Fₙ(z) = ₀F₁(; n + dimension/2; −z²/4) is the Bessel
 * function over its leading term. The series is summed at an index so high that it does not cancel, and
 * F(b − 1) = F(b) − z² F(b + 1)/(4b(b − 1)) is stable on the way down.
 */
export function radialFactors(far: Far, out: usize, order: i32, square: v128, wRe: v128, wIm: v128): void {
  const quarter = mul(square, both(-0.25));
  const xRe = mul(quarter, v128.load(far.constants, SQUARE_RE));
  const xIm = mul(quarter, v128.load(far.constants, SQUARE_IM));
  const sizes = f64x2.sqrt(plus(xRe, xRe, xIm, xIm));
  const size = max(f64x2.extract_lane(sizes, 0), f64x2.extract_lane(sizes, 1));
  const top = max(order, i32(size)) + 1;
  const base = 0.5 * far.dimension;
  let re = both(1);
  let im = both(0);
  let aboveRe = re;
  let aboveIm = im;
  let termRe = re;
  let termIm = im;
  for (let j = 1.0, b = base + top, bound = 1.0; bound > 1e-17; j++) {
    const factor = 1 / (j * (b + j - 1));
    const next = mul(both(factor), minus(termRe, xRe, termIm, xIm));
    termIm = mul(both(factor), plus(termRe, xIm, termIm, xRe));
    termRe = next;
    re = add(re, termRe);
    im = add(im, termIm);
    aboveRe = mad(termRe, both(b / (b + j)), aboveRe);
    aboveIm = mad(termIm, both(b / (b + j)), aboveIm);
    bound *= size * factor;
  }
  for (let n = top - 1; n >= 0; n--) {
    const factor = both(1 / ((base + n) * (base + n + 1)));
    const nextRe = mad(factor, minus(aboveRe, xRe, aboveIm, xIm), re);
    const nextIm = mad(factor, plus(aboveRe, xIm, aboveIm, xRe), im);
    aboveRe = re;
    aboveIm = im;
    re = nextRe;
    im = nextIm;
    if (n <= order) {
      v128.store(out + 32 * n, re);
      v128.store(out + 32 * n, im, 16);
    }
  }
  re = wRe;
  im = wIm;
  for (let p = out + 32, last = out + 32 * order; p <= last; p += 32) {
    const fRe = v128.load(p);
    const fIm = v128.load(p, 16);
    v128.store(p, minus(fRe, re, fIm, im));
    v128.store(p, plus(fRe, im, fIm, re), 16);
    const next = minus(re, wRe, im, wIm);
    im = plus(re, wIm, im, wRe);
    re = next;
  }
}
