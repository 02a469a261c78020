import { type Complex, type ComplexArray, complexArray, type Grid } from "@trapezia/core";
import { hankel1Array } from "@trapezia/special";
import { forEachRow, product, wholeBox } from "../box.js";

/** G at each distance: −log r/(2π) or 1/(4πr) without a wavenumber, (i/4)·H₀(kr) or e^(ikr)/(4πr) with one. */
export function greenAt(
  dimensions: number,
  k: Complex | undefined,
  r: Float64Array,
  { re, im }: ComplexArray,
): void {
  if (k && dimensions === 2) {
    hankel1Array(0, r, { factor: k, out: { re: im, im: re } });
    for (let i = 0; i < r.length; i++) {
      re[i] *= -0.25;
      im[i] *= 0.25;
    }
  } else if (k) {
    for (let i = 0; i < r.length; i++) {
      const size = (k.im === 0 ? 1 : Math.exp(-k.im * r[i])) / (4 * Math.PI * r[i]);
      re[i] = size * Math.cos(k.re * r[i]);
      im[i] = size * Math.sin(k.re * r[i]);
    }
  } else {
    for (let i = 0; i < r.length; i++)
      re[i] = dimensions === 2 ? -Math.log(r[i]) / (2 * Math.PI) : 1 / (4 * Math.PI * r[i]);
  }
}

/** G(|x − source|) at every node x. It is not finite at a node that coincides with the source. */
export function greenOnGrid(
  { origin, step, shape }: Grid,
  k: Complex | undefined,
  source: readonly number[],
): ComplexArray {
  const values = complexArray(product(shape));
  const last = shape.length - 1;
  const offset = (d: number, index: number): number => origin[d] - source[d] + step * index;
  const r = new Float64Array(shape[last]);
  const squares = r.map((_, j) => offset(last, j) ** 2);
  forEachRow(shape, wholeBox(shape), (start, indices) => {
    const across = indices.reduce((sum, index, d) => sum + offset(d, index) ** 2, 0);
    for (let j = 0; j < r.length; j++) r[j] = Math.sqrt(across + squares[j]);
    const end = start + r.length;
    greenAt(shape.length, k, r, { re: values.re.subarray(start, end), im: values.im.subarray(start, end) });
  });
  return values;
}
