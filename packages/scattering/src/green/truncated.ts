// The Fourier transform Ĝ(s) of the Green's function cut off at radius L, on the grid of unit step.
// It is entire in s, so the trapezoidal rule in Fourier space converges as fast as the density's transform decays.
import { type Complex, type ComplexArray, cAbs, cExp, cMul, complexArray, cScale } from "@trapezia/core";
import { besselJArray, hankel1 } from "@trapezia/special";

/** Writes Ĝ at each frequency of `s`. */
export type RadialTransform = (s: Float64Array, out: ComplexArray) => void;

/** G = −log(step·r)/(2π), or 1/(4πr). */
export function laplaceTransform(dimensions: number, radius: number, step: number): RadialTransform {
  const log = Math.log(radius * step);
  return (s, { re }) => {
    if (dimensions === 3) {
      for (let i = 0; i < s.length; i++)
        re[i] = s[i] === 0 ? radius ** 2 / 2 : 2 * (Math.sin((radius * s[i]) / 2) / s[i]) ** 2;
      return;
    }
    const j1 = besselJArray(1, s, { factor: radius });
    besselJArray(0, s, { factor: radius, out: re });
    for (let i = 0; i < s.length; i++) {
      re[i] =
        s[i] === 0
          ? radius ** 2 * (0.25 - log / 2)
          : (1 - re[i]) / (s[i] * s[i]) - (radius * log * j1[i]) / s[i];
    }
  };
}

/**
 * Ĝ = (1 + a·f(s) + b·g(s))/(s² − k²), with
 *   2D: f = J₀(Ls), g = s·J₁(Ls), a = −(iπ/2)·kL·H₁(kL), b = (iπ/2)·L·H₀(kL);
 *   3D: f = cos Ls, g = sin(Ls)/s, a = −e^(ikL), b = ik·e^(ikL).
 */
function quotient(dimensions: number, radius: number, k: Complex): RadialTransform {
  const kL = cScale(k, radius);
  const wave = cExp({ re: -kL.im, im: kL.re });
  const quarterTurn = { re: 0, im: Math.PI / 2 };
  const a = cScale(dimensions === 2 ? cMul(cMul(quarterTurn, kL), hankel1(1, kL)) : wave, -1);
  const b =
    dimensions === 2
      ? cMul(cScale(quarterTurn, radius), hankel1(0, kL))
      : cMul({ re: -k.im, im: k.re }, wave);
  return (s, { re: f, im: g }) => {
    if (dimensions === 2) {
      besselJArray(0, s, { factor: radius, out: f });
      besselJArray(1, s, { factor: radius, out: g });
    }
    const di = -2 * k.re * k.im;
    for (let i = 0; i < s.length; i++) {
      const first = dimensions === 2 ? f[i] : Math.cos(radius * s[i]);
      const second = dimensions === 2 ? s[i] * g[i] : s[i] === 0 ? radius : Math.sin(radius * s[i]) / s[i];
      const re = 1 + a.re * first + b.re * second;
      const im = a.im * first + b.im * second;
      const dr = (s[i] - k.re) * (s[i] + k.re) + k.im * k.im;
      const square = dr * dr + di * di;
      f[i] = (re * dr + im * di) / square;
      g[i] = (im * dr - re * di) / square;
    }
  };
}

/** The quotient is 0/0 at s = ±k. Within this many 1/L of there it loses digits, and is interpolated instead. */
const NEAR = 0.5;
/** On an interval of half-width 5/L, Chebyshev coefficient n of Ĝ is about 2.5ⁿ/n!, which is 5e-19 here. */
const NODES = 28;

/** G = (i/4)·H₀(kr), or e^(ikr)/(4πr). */
export function helmholtzTransform(dimensions: number, radius: number, k: Complex): RadialTransform {
  const direct = quotient(dimensions, radius, k);
  const angles = Float64Array.from({ length: NODES }, (_, j) => (Math.PI * (j + 0.5)) / NODES);
  const distance = (s: number): number => cAbs({ re: Math.abs(s) - k.re, im: k.im });
  const clearance = (nodes: Float64Array): number => Math.min(...nodes.map(distance));
  // An even count keeps the nodes off k, the centre. For small k, the width is chosen to keep them off −k too.
  const nodes = [5, 4.5, 4, 3.5]
    .map((width) => angles.map((angle) => k.re + (width / radius) * Math.cos(angle)))
    .reduce((best, candidate) => (clearance(candidate) > clearance(best) ? candidate : best));
  const values = complexArray(NODES);
  direct(nodes.map(Math.abs), values);

  return (s, out) => {
    direct(s, out);
    if (k.im * radius >= NEAR) return;
    for (let i = 0; i < s.length; i++) {
      if (Math.abs(s[i] - k.re) * radius >= NEAR) continue;
      let [re, im, total] = [0, 0, 0];
      for (let j = 0; j < NODES; j++) {
        const weight = ((j % 2 ? -1 : 1) * Math.sin(angles[j])) / (s[i] - nodes[j] || 1e-100);
        re += weight * values.re[j];
        im += weight * values.im[j];
        total += weight;
      }
      out.re[i] = re / total;
      out.im[i] = im / total;
    }
  };
}
