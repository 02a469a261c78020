import type { ComplexArray, Grid } from "@trapezia/core";
import { stridesOf } from "./box.js";

/**
 * Nodes of the centred Lagrange stencil along each axis. Its error is about sin(kh/2)^width/10: at 6.3 points per
 * wavelength, 1e-16 in 2D and 6e-12 in 3D, where the cost grows with the cube of the width.
 */
export const stencilWidth = (dimensions: number): number => (dimensions === 2 ? 48 : 32);

/** Barycentric weights for the position `offset` in [0, 1) past the last node of the stencil's first half. */
function lagrangeWeights(offset: number, weights: Float64Array): void {
  const width = weights.length;
  let [binomial, total] = [1, 0];
  for (let j = 0; j < width; j++) {
    weights[j] = binomial / (offset + (width / 2 - 1 - j) || 1e-200);
    total += weights[j];
    binomial *= -(width - 1 - j) / (j + 1);
  }
  for (let j = 0; j < width; j++) weights[j] /= total;
}

/** Whether the stencil around a position, given in steps from the origin, lies on the grid. */
export function stencilFits(shape: readonly number[], position: readonly number[]): boolean {
  const half = stencilWidth(shape.length) / 2;
  return position.every((x, d) => x >= half - 1 && x < shape[d] - half);
}

/** Returns a function that writes the value at a position, whose stencil must fit, to entry `index` of `out`. */
export function interpolator(
  { shape }: Grid,
  { re, im }: ComplexArray,
): (position: readonly number[], out: ComplexArray, index: number) => void {
  const width = stencilWidth(shape.length);
  const strides = stridesOf(shape);
  const weights = shape.map(() => new Float64Array(width));
  const [planes, rows, columns] = shape.length === 2 ? [Float64Array.of(1), ...weights] : weights;
  return (position, out, index) => {
    let corner = 0;
    position.forEach((x, d) => {
      lagrangeWeights(x - Math.floor(x), weights[d]);
      corner += (Math.floor(x) - width / 2 + 1) * strides[d];
    });
    let [sumRe, sumIm] = [0, 0];
    for (let i = 0; i < planes.length; i++) {
      for (let j = 0; j < width; j++) {
        const start = corner + i * strides[0] + j * strides[shape.length - 2];
        let rowRe = 0;
        let rowIm = 0;
        for (let l = 0; l < width; l++) {
          rowRe += columns[l] * re[start + l];
          rowIm += columns[l] * im[start + l];
        }
        sumRe += planes[i] * rows[j] * rowRe;
        sumIm += planes[i] * rows[j] * rowIm;
      }
    }
    out.re[index] = sumRe;
    out.im[index] = sumIm;
  };
}
