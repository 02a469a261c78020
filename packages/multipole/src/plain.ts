// The direct sum in plain JavaScript, for runtimes without WebAssembly SIMD. The formulas are those at the head of
// assembly/laplace.ts, helmholtz.ts and stokes.ts, in terms of g₀ = G, g₁ = −G′/r and g₂ = −g₁′/r.
import { checkpoint, cMul, cScale } from "@trapezia/core";
import { LEAST_SQUARE } from "./constants.js";
import { hankelEnvelope } from "./hankel-table.js";
import { type ApplyOptions, type Problem, type Terms, widths } from "./problem.js";

/** Writes g₀, g₁ and g₂ at distance r to `g`, each as (re, im). */
function kernelValues({ equation, dimension, wavenumber: k }: Problem, r: number, g: Float64Array): void {
  const size = dimension === 3 ? 1 / (4 * Math.PI * r) : 1 / (2 * Math.PI);
  const square = r * r;
  if (equation !== "helmholtz") {
    g[0] = dimension === 3 ? size : -size * Math.log(r);
    g[2] = size / square;
  } else {
    const z = cScale(k, r);
    const amplitude = size * Math.exp(-z.im);
    const wave = { re: amplitude * Math.cos(z.re), im: amplitude * Math.sin(z.re) };
    const value = dimension === 3 ? wave : cMul(wave, hankelEnvelope(0, z));
    const slope = cMul(wave, dimension === 3 ? { re: 1 + z.im, im: -z.re } : hankelEnvelope(1, z));
    g[0] = value.re;
    g[1] = value.im;
    g[2] = slope.re / square;
    g[3] = slope.im / square;
  }
  const squareRe = k.re * k.re - k.im * k.im;
  const squareIm = 2 * k.re * k.im;
  g[4] = (dimension * g[2] - squareRe * g[0] + squareIm * g[1]) / square;
  g[5] = (dimension * g[3] - squareRe * g[1] - squareIm * g[0]) / square;
}

/** Adds the term of the source whose strengths begin at `s[at]` to `sums`. */
type AddTerm = (sums: Float64Array, s: Float64Array, at: number, d: Float64Array, g: Float64Array) => void;

function scalarTerm(parts: number, { dipoles, gradient }: Terms): AddTerm {
  return (sums, s, at, d, g) => {
    // Part a of a strength times part b of the kernel adds to part a + b, with i² = −1.
    for (let a = 0; a < parts; a++) {
      const q = s[at + a];
      const p = at + a + parts;
      const along = dipoles ? s[p] * d[0] + s[p + parts] * d[1] + s[p + 2 * parts] * d[2] : 0;
      for (let b = 0; b < parts; b++) {
        const sign = a + b === 2 ? -1 : 1;
        sums[a ^ b] += sign * (q * g[b] + along * g[2 + b]);
        for (let axis = 0; gradient && axis < 3; axis++) {
          const own = dipoles ? s[p + axis * parts] * g[2 + b] - d[axis] * along * g[4 + b] : 0;
          sums[(axis + 1) * parts + (a ^ b)] += sign * (own - d[axis] * q * g[2 + b]);
        }
      }
    }
  };
}

function stokesTerm(dimension: number, { dipoles, gradient }: Terms): AddTerm {
  const dot = (a: Float64Array, i: number, b: Float64Array, j: number): number =>
    a[i] * b[j] + a[i + 1] * b[j + 1] + a[i + 2] * b[j + 2];
  return (sums, s, at, d, g) => {
    const force = dot(s, at, d, 0);
    const dq = dipoles ? dot(s, at + 3, d, 0) : 0;
    const dn = dipoles ? dot(s, at + 6, d, 0) : 0;
    const diagonal = dipoles ? 2 * g[2] * dot(s, at + 3, s, at + 6) : 0;
    const layer = g[4] * dq * dn;
    for (let i = 0; i < 3; i++) sums[i] += (s[at + i] * g[0] + d[i] * force * g[2]) / 2 + layer * d[i];
    sums[3] += force * g[2] + 2 * layer - diagonal;
    if (!gradient) return;
    const radial = g[4] * force + (2 * (dimension + 2) * layer) / dot(d, 0, d, 0);
    const b = (i: number): number => (dipoles ? g[4] * (s[at + 6 + i] * dq + s[at + 3 + i] * dn) : 0);
    for (let i = 0, slot = 4; i < 3; i++) {
      for (let j = i; j < 3; j++)
        sums[slot++] += (i === j ? diagonal : 0) + d[i] * b(j) + b(i) * d[j] - radial * d[i] * d[j];
    }
  };
}

export function sumPlainly(
  problem: Problem,
  terms: Terms,
  strengths: Float64Array,
  options: ApplyOptions,
): Float64Array {
  const { equation, dimension, sources, targets } = problem;
  const width = widths(equation, terms);
  const addTerm =
    equation === "stokes"
      ? stokesTerm(dimension, terms)
      : scalarTerm(equation === "helmholtz" ? 2 : 1, terms);
  const count = targets.length / 3;
  const field = new Float64Array(width.field * count);
  const d = new Float64Array(3);
  const g = new Float64Array(6);
  for (let i = 0; i < count; i++) {
    const sums = field.subarray(width.field * i);
    for (let j = 0; 3 * j < sources.length; j++) {
      for (let axis = 0; axis < 3; axis++) d[axis] = targets[3 * i + axis] - sources[3 * j + axis];
      const square = d[0] * d[0] + d[1] * d[1] + d[2] * d[2];
      if (square <= LEAST_SQUARE) continue;
      kernelValues(problem, Math.sqrt(square), g);
      addTerm(sums, strengths, width.strength * j, d, g);
    }
    if (i % 64 === 63 || i === count - 1) checkpoint(options, { stage: "sum", fraction: (i + 1) / count });
  }
  return field;
}
