// Scalar complex arithmetic for set-up code. Hot loops spell out their real and imaginary parts instead.
import type { Complex, ComplexArray } from "./types.js";

export const complexArray = (length: number): ComplexArray => ({
  re: new Float64Array(length),
  im: new Float64Array(length),
});

export const cAdd = (a: Complex, b: Complex): Complex => ({ re: a.re + b.re, im: a.im + b.im });

export const cSub = (a: Complex, b: Complex): Complex => ({ re: a.re - b.re, im: a.im - b.im });

export const cScale = (a: Complex, factor: number): Complex => ({ re: a.re * factor, im: a.im * factor });

export const cMul = (a: Complex, b: Complex): Complex => ({
  re: a.re * b.re - a.im * b.im,
  im: a.re * b.im + a.im * b.re,
});

export const cAbs = (a: Complex): number => Math.hypot(a.re, a.im);

/** Smith's division, which does not overflow in the square of the divisor. */
export function cDiv(a: Complex, b: Complex): Complex {
  if (Math.abs(b.re) >= Math.abs(b.im)) {
    const ratio = b.im / b.re;
    const scale = b.re + b.im * ratio;
    return { re: (a.re + a.im * ratio) / scale, im: (a.im - a.re * ratio) / scale };
  }
  const ratio = b.re / b.im;
  const scale = b.re * ratio + b.im;
  return { re: (a.re * ratio + a.im) / scale, im: (a.im * ratio - a.re) / scale };
}

export function cExp(a: Complex): Complex {
  const size = Math.exp(a.re);
  return { re: size * Math.cos(a.im), im: size * Math.sin(a.im) };
}

/** The principal logarithm. */
export const cLog = (a: Complex): Complex => ({ re: Math.log(cAbs(a)), im: Math.atan2(a.im, a.re) });

/** The principal square root. */
export function cSqrt(a: Complex): Complex {
  const large = Math.sqrt(cAbs(a) / 2 + Math.abs(a.re) / 2);
  if (large === 0) return { re: 0, im: a.im };
  if (a.re >= 0) return { re: large, im: a.im / (2 * large) };
  return { re: Math.abs(a.im) / (2 * large), im: a.im < 0 || Object.is(a.im, -0) ? -large : large };
}
