// The field that a density on the grid radiates, away from the grid: ∫ G(x − y)·density(y) dy by the plain
// trapezoidal rule, which is as accurate as the grid allows once x is a few steps clear of the density.
import {
  type Complex,
  type ComplexArray,
  cDiv,
  cExp,
  cMul,
  complexArray,
  cScale,
  cSqrt,
  type Grid,
} from "@trapezia/core";
import { helmholtzSum } from "@trapezia/multipole";
import { forEachRow, largest, wholeBox } from "./box.js";
import { scaleInPlace } from "./green/weights.js";
import { axisWave } from "./incident.js";

/** Values this far below the peak cannot change a sum. */
export const NEGLIGIBLE = 1e-18;

export function radiate(
  grid: Grid,
  k: Complex,
  density: ComplexArray,
  targets: Float64Array,
  threads?: number,
): ComplexArray {
  const { origin, step, shape } = grid;
  const dimension = shape.length === 2 ? 2 : 3;
  // With a complex wavenumber, a faint part of the density can outweigh a strong one that lies further away.
  const floor = k.im > 0 ? 0 : NEGLIGIBLE * largest(density);
  const sources = new Float64Array(density.re.length * dimension);
  const { re, im } = complexArray(density.re.length);
  let count = 0;
  forEachRow(shape, wholeBox(shape), (start, indices) => {
    for (let j = 0; j < shape[dimension - 1]; j++) {
      if (Math.abs(density.re[start + j]) + Math.abs(density.im[start + j]) <= floor) continue;
      for (let d = 0; d < dimension; d++)
        sources[count * dimension + d] = origin[d] + step * (d < dimension - 1 ? indices[d] : j);
      re[count] = density.re[start + j];
      im[count++] = density.im[start + j];
    }
  });
  if (count === 0) return complexArray(targets.length / dimension);
  const charges = scaleInPlace(
    { re: re.subarray(0, count), im: im.subarray(0, count) },
    { re: step ** dimension, im: 0 },
  );
  return helmholtzSum({
    dimension,
    wavenumber: k,
    sources: sources.subarray(0, count * dimension),
    targets,
    charges,
    tolerance: 1e-12,
    threads,
  }).potential;
}

/** Sums the last axis of `values` against `wave`. */
function contract({ re, im }: ComplexArray, { re: waveRe, im: waveIm }: ComplexArray): ComplexArray {
  const out = complexArray(re.length / waveRe.length);
  for (let row = 0, i = 0; row < out.re.length; row++) {
    let sumRe = 0;
    let sumIm = 0;
    for (let j = 0; j < waveRe.length; j++, i++) {
      sumRe += re[i] * waveRe[j] - im[i] * waveIm[j];
      sumIm += re[i] * waveIm[j] + im[i] * waveRe[j];
    }
    out.re[row] = sumRe;
    out.im[row] = sumIm;
  }
  return out;
}

/** F(d) = c·∫ e^(−ik·d·y)·density(y) dy for unit directions d, with c = e^(iπ/4)/√(8πk) in 2D and 1/(4π) in 3D. */
export function farFieldOf(
  grid: Grid,
  k: Complex,
  density: ComplexArray,
  directions: readonly number[][],
): ComplexArray {
  const last = grid.shape.length - 1;
  const pattern = complexArray(directions.length);
  let [height, reduced] = [Number.NaN, density];
  directions.forEach((direction, index) => {
    // The wave is a product over the axes, so directions on one parallel share the sum along the last.
    if (direction[last] !== height)
      [height, reduced] = [direction[last], contract(density, axisWave(grid, last, k, -direction[last]))];
    let sum = reduced;
    for (let axis = last - 1; axis >= 0; axis--)
      sum = contract(sum, axisWave(grid, axis, k, -direction[axis]));
    [pattern.re[index], pattern.im[index]] = [sum.re[0], sum.im[0]];
  });
  const constant =
    last === 1
      ? cDiv(cExp({ re: 0, im: Math.PI / 4 }), cSqrt(cScale(k, 8 * Math.PI)))
      : { re: 1 / (4 * Math.PI), im: 0 };
  return scaleInPlace(pattern, cMul(constant, { re: grid.step ** (last + 1), im: 0 }));
}
