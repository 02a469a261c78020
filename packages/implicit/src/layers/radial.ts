import type { Complex } from "@trapezia/core";

/**
 * Γ(ν)(2/kr)^(ν−1) J_(ν−1)(kr) = Σ (−k²r²/4)^m / (m! (ν)_m), from k² and r²: the factor, 1 at r = 0, that turns a
 * harmonic polynomial into a solution of Helmholtz's equation. The series suits kr up to about 20.
 */
export function radialFactor(nu: number, kSquared: Complex, rSquared: number, out: Complex): Complex {
  const xRe = (-kSquared.re * rSquared) / 4;
  const xIm = (-kSquared.im * rSquared) / 4;
  let re = 1;
  let im = 0;
  out.re = 1;
  out.im = 0;
  for (let m = 1; Math.abs(re) + Math.abs(im) > 1e-16; m++) {
    const scale = 1 / (m * (nu + m - 1));
    const next = (re * xRe - im * xIm) * scale;
    im = (re * xIm + im * xRe) * scale;
    re = next;
    out.re += re;
    out.im += im;
  }
  return out;
}
