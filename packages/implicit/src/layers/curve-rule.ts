// Corrections on curves.
//
// Double layer: the kernel is smooth, and between close points is replaced by its limit, −κ/(4π).
// Logarithm: with t = r/δ, split −log r/(2π) into a smooth part, which the plain sum integrates, and
//
//   ψ = (E₁(t²) + (c₀ + c₁t² + c₂t⁴) e^(−t²)) / (4π).
//
// The cⱼ make the moments of ψ in t², t⁴ and t⁶ vanish. The chord is a smooth parameter of the curve, so
// ∫ ψσ ds = σ(x) ∫ ψ dr + O(δ⁹), and no density has to be interpolated between the scattered points.
// Helmholtz's kernels are Laplace's plus a smooth multiple of the logarithm, which is treated alike.
import { type Complex, cLog, cMul } from "@trapezia/core";
import { upperGamma } from "@trapezia/special";
import { distanceSquared, dot3, height } from "../geometry/lattice.js";
import type { Frames } from "../geometry/projector.js";
import type { Part } from "./part.js";
import { radialFactor } from "./radial.js";
import type { RowRule } from "./sparse.js";

/** δ, in steps: the least for which the grid resolves the smooth part to ten digits. */
const DELTA = 1.7;
/** ψ is below 1e-10 from this t on. */
const CUTOFF = 5.2;
/** The solution of Σⱼ cⱼ (k + ½)ⱼ = −1/(k + ½) for k = 1, 2, 3. */
const C = [-142 / 105, 68 / 105, -8 / 105];
/** ∫ ψ dr over the line. */
const MASS = (DELTA * (2 + C[0] + C[1] / 2 + (3 * C[2]) / 4)) / (4 * Math.sqrt(Math.PI));
const EULER = 0.5772156649015329;

/** Cubic interpolation at this many entries for each unit of t² gives ψ to 1e-11. */
const DENSITY = 128;
let table: Float64Array | undefined;

/** ψ, from a table of the entire function 4πψ + log t². */
function localPart(rSquared: number): number {
  table ??= Float64Array.from({ length: Math.ceil(CUTOFF * CUTOFF * DENSITY) + 4 }, (_, i) => {
    const x = i / DENSITY;
    return (
      (i === 0 ? -EULER : upperGamma(0, x) + Math.log(x)) + (C[0] + x * (C[1] + x * C[2])) * Math.exp(-x)
    );
  });
  const x = rSquared / (DELTA * DELTA);
  const i = Math.max(1, Math.floor(x * DENSITY));
  const t = x * DENSITY - i;
  const outer = (t * (t - 1) * ((t + 1) * table[i + 2] - (t - 2) * table[i - 1])) / 6;
  const inner = ((t + 1) * (t - 2) * ((t - 1) * table[i] - t * table[i + 1])) / 2;
  return (outer + inner - Math.log(x)) / (4 * Math.PI);
}

/** A Gaussian with vanishing moments up to t⁶, which picks out the density at a target between the points. */
function sifting(rSquared: number): number {
  const x = rSquared / (DELTA * DELTA);
  return ((35 / 16 - x * (35 / 8 - x * (7 / 4 - x / 6))) * Math.exp(-x)) / (DELTA * Math.sqrt(Math.PI));
}

/** The limit of the smooth part of the single-layer kernel at r = 0. */
function smoothLimit(wavenumber?: Complex): Complex {
  const laplace = (EULER - 2 * Math.log(DELTA) - C[0]) / (4 * Math.PI);
  if (!wavenumber) return { re: laplace, im: 0 };
  const log = cLog(wavenumber);
  return { re: laplace - (log.re - Math.LN2 + EULER) / (2 * Math.PI), im: 0.25 - log.im / (2 * Math.PI) };
}

export interface RuleInput {
  part: Part;
  targets: Frames;
  /** For each target, the nearest point of the part. */
  nearest: Int32Array;
}

/** Pairs closer than `close` steps take the limit of the double-layer kernel. */
export function curvatureRule({ part, targets }: RuleInput, close: number): RowRule {
  const { points, normals, weights, curvatures, search } = part;
  return (i, { double, adjoint }) => {
    for (let m = search.within(targets.points, i, close) - 1; m >= 0; m--) {
      const j = search.found[m];
      const inverse = search.squares[m] > 0 ? 1 / search.squares[m] : 0;
      const here = targets.curvatures[2 * i];
      const there = curvatures[2 * j];
      const scale = -weights[j] / (2 * Math.PI);
      // The curvature a third of the way from the point whose normal is used gives the kernel to second order.
      double?.add(
        j,
        scale * ((here + 2 * there) / 6 + height(normals, j, targets.points, i, points, j) * inverse),
      );
      adjoint?.add(
        j,
        scale * ((2 * here + there) / 6 + height(targets.normals, i, points, j, targets.points, i) * inverse),
      );
    }
  };
}

export function logarithmRule({ part, targets, nearest }: RuleInput, wavenumber?: Complex): RowRule {
  const { points, normals, weights, components, search } = part;
  const limit = smoothLimit(wavenumber);
  const kSquared = wavenumber && cMul(wavenumber, wavenumber);
  const factor = { re: 1, im: 0 };
  return (i, { single, double, adjoint }) => {
    if (!single && !kSquared) return;
    const onPoint = distanceSquared(targets.points, i, points, nearest[i]) === 0;
    for (let m = search.within(targets.points, i, CUTOFF * DELTA) - 1; m >= 0; m--) {
      const j = search.found[m];
      const square = search.squares[m];
      if (square === 0) {
        single?.add(j, weights[j] * limit.re, weights[j] * limit.im);
        continue;
      }
      // Across a neck or gap the kernel is smooth as it is.
      if (components[j] !== components[nearest[i]] || dot3(normals, j, targets.normals, i) < -0.7) continue;
      const local = -weights[j] * localPart(square);
      if (kSquared) radialFactor(1, kSquared, square, factor);
      single?.add(j, local * factor.re, local * factor.im);
      if (!onPoint) single?.add(j, MASS * weights[j] * sifting(square));
      if (!kSquared) continue;
      // The normal derivative of J₀(kr) is −k²/2 · (2J₁(kr)/kr) · n·(y − x).
      const { re, im } = cMul(kSquared, radialFactor(2, kSquared, square, factor));
      const fromSource = (local / 2) * height(normals, j, targets.points, i, points, j);
      const fromTarget = (local / 2) * height(targets.normals, i, points, j, targets.points, i);
      double?.add(j, fromSource * re, fromSource * im);
      adjoint?.add(j, fromTarget * re, fromTarget * im);
    }
    if (onPoint) single?.add(nearest[i], MASS);
  };
}
