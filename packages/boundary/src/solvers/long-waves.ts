// With Neumann data and k → 0, the net flux is O(k²) beside terms of O(1), and any error in it is magnified. Green's
// identity with the regular wave v = J₀(kr) or sin(kr)/(kr) gives that flux without cancellation, since ∇v/k² has a
// series of its own.
import { type Complex, cAbs, cAdd, cDiv, cMul, cScale, cSub } from "@trapezia/core";
import { type Mesh, onPart, type Part } from "../geometry/mesh.js";
import { largest, pointOf } from "../geometry/vectors.js";
import { helmholtzKernel } from "../kernels/helmholtz.js";
import { boundaryValues, solveSingleLayer } from "./neumann.js";
import { noiseOf, type Region, type RegionSolution } from "./region.js";

/** Whether the part is small beside the wavelength, so that v stays near 1 across it. */
export const isLong = ({ shape }: Part, k: Complex): boolean => cAbs(k) * shape.radius < 0.5;

/** ₀F₁(; b; z), to rounding for |z| < ¼. */
function hypergeometric(b: number, z: Complex): Complex {
  let sum = { re: 1, im: 0 };
  for (let n = 9; n >= 1; n--) sum = cAdd({ re: 1, im: 0 }, cScale(cMul(z, sum), 1 / (n * (b + n - 1))));
  return sum;
}

/** v about the centre of a part, and its derivative along `direction` divided by k². */
function regularWave(
  k: Complex,
  { shift }: Part,
  point: readonly number[],
  direction: ArrayLike<number>,
): [Complex, Complex] {
  const x = point.map((value, c) => value - shift[c]);
  const kr = cScale(k, Math.hypot(...x));
  const z = cScale(cMul(kr, kr), -1 / 4);
  const along = x.reduce((sum, value, c) => sum + value * direction[c], 0);
  return [hypergeometric(x.length / 2, z), cScale(hypergeometric(x.length / 2 + 1, z), -along / x.length)];
}

/** v and (∂v/∂ν)/k² at nodes `from` to `to`. */
function sampleWave(
  { dimension, points, normals }: Mesh,
  k: Complex,
  part: Part,
  from: number,
  to: number,
): Float64Array[] {
  const samples = [0, 1].map(() => new Float64Array(2 * (to - from)));
  for (let j = from; j < to; j++) {
    regularWave(k, part, pointOf(dimension, points, j), pointOf(dimension, normals, j)).forEach(
      ({ re, im }, which) => {
        samples[which].set([re, im], 2 * (j - from));
      },
    );
  }
  return samples;
}

/** ∮ a·b ds, or ∮ a ds. */
function integral(weights: Float64Array, a: Float64Array, b?: Float64Array): Complex {
  let [re, im] = [0, 0];
  weights.forEach((weight, j) => {
    const x = b ? b[2 * j] : 1;
    const y = b ? b[2 * j + 1] : 0;
    re += weight * (a[2 * j] * x - a[2 * j + 1] * y);
    im += weight * (a[2 * j] * y + a[2 * j + 1] * x);
  });
  return { re, im };
}

/** A bounded region, which is close to its resonance at k = 0: u = Sσ + c·v, with c from ∮ u ∂v/∂ν = ∮ v g. */
export function solveNearlyStatic(region: Region, outer: Part, k: Complex, g: Float64Array): RegionSolution {
  const { mesh } = region;
  const { dimension, weights } = mesh;
  const [wave, slope] = sampleWave(mesh, k, outer, 0, mesh.count);
  const content = integral(weights, wave, slope);
  const border = (density: Float64Array): Float64Array => {
    const { re, im } = cDiv(integral(weights, density), cScale(content, -1));
    return slope.map((value, i) => re * value + im * (i % 2 ? slope[i - 1] : -slope[i + 1]));
  };
  const { density, ...result } = solveSingleLayer(region, helmholtzKernel(dimension, "derivative", k), g, {
    border,
  });
  const values = boundaryValues(region, helmholtzKernel(dimension, "value", k), density);
  const square = cMul(k, k);
  const c = cDiv(cSub(cDiv(integral(weights, wave, g), square), integral(weights, values, slope)), content);

  const size = weights.reduce((sum, weight, j) => sum + weight * Math.hypot(g[2 * j], g[2 * j + 1]), 0);
  const doubt = (noiseOf(outer) * size) / cAbs(cMul(square, content));
  const warning = `the wavenumber is so near the resonance at zero that rounding in the data leaves the solution's mean uncertain by ${doubt.toExponential(0)}`;
  return {
    ...result,
    layers: { single: density },
    warnings: doubt > 1e-6 * (cAbs(c) + largest(values)) ? [warning] : [],
    smoothPart(trace, point, direction) {
      const [value, derivative] = regularWave(k, outer, point, direction);
      const { re, im } = cMul(c, trace === "value" ? value : cMul(square, derivative));
      return [re, im];
    },
  };
}

/**
 * Adds a constant to σ on each small body, to meet ∮ v (g + σ) = ∮ u ∂v/∂ν. The change is within the error of σ, but
 * that error would outshine the far field, which is O(k²) for a sound-hard body.
 */
export function restoreMonopoles(
  region: Region,
  k: Complex,
  g: Float64Array,
  density: Float64Array,
): Float64Array {
  const { mesh } = region;
  const small = mesh.parts.filter((part) => isLong(part, k));
  if (small.length === 0) return density;
  const values = boundaryValues(region, helmholtzKernel(mesh.dimension, "value", k), density);
  const restored = density.slice();
  for (const part of small) {
    const { weights, count } = part.shape;
    const [wave, slope] = sampleWave(mesh, k, part, part.start, part.start + count);
    const own = onPart(mesh, part, restored);
    const inner = cAdd(integral(weights, wave, onPart(mesh, part, g)), integral(weights, wave, own));
    const wanted = cMul(cMul(k, k), integral(weights, slope, onPart(mesh, part, values)));
    const { re, im } = cDiv(cSub(wanted, inner), integral(weights, wave));
    for (let i = 0; i < own.length; i++) own[i] += i % 2 ? im : re;
  }
  return restored;
}
