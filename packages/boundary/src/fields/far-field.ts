import {
  type Complex,
  type ComplexArray,
  cDiv,
  cExp,
  cMul,
  complexArray,
  cScale,
  cSqrt,
  type Points,
  packPoints,
} from "@trapezia/core";
import type { Mesh } from "../geometry/mesh.js";
import { dot, pointOf, scaleNodes } from "../geometry/vectors.js";
import type { Layers } from "../kernels/kernel.js";

export function unitVectors(caller: string, name: string, vectors: Points, dimension: number): Float64Array {
  const packed = packPoints(caller, name, vectors, dimension);
  const inverses = Float64Array.from({ length: packed.length / dimension }, (_, i) => {
    const length = Math.hypot(...pointOf(dimension, packed, i));
    if (length === 0)
      throw new RangeError(`${caller}: ${name} must have a length, got a zero vector at index ${i}`);
    return 1 / length;
  });
  return scaleNodes(packed, inverses);
}

/**
 * F(d) = C ∮ e^(−ik d·y) (single − ik d·n double) ds, where C = e^(iπ/4)/√(8πk) in the plane and 1/(4π) in space.
 */
export function farField(
  caller: string,
  mesh: Mesh,
  { single, double }: Layers,
  k: Complex,
  directions: Points,
): ComplexArray {
  const { dimension, points, normals, weights } = mesh;
  const units = unitVectors(caller, "directions", directions, dimension);
  const origin = Float64Array.from(mesh.origin);
  const constant =
    dimension === 2
      ? cDiv({ re: Math.SQRT1_2, im: Math.SQRT1_2 }, cSqrt(cScale(k, 8 * Math.PI)))
      : { re: 1 / (4 * Math.PI), im: 0 };
  const out = complexArray(units.length / dimension);
  for (let i = 0; i < out.re.length; i++) {
    let [re, im] = [0, 0];
    for (let j = 0; j < mesh.count; j++) {
      let a = single ? single[2 * j] : 0;
      let b = single ? single[2 * j + 1] : 0;
      if (double) {
        const facing = dot(dimension, units, i, normals, j);
        a += facing * (k.im * double[2 * j] + k.re * double[2 * j + 1]);
        b += facing * (k.im * double[2 * j + 1] - k.re * double[2 * j]);
      }
      const along = dot(dimension, units, i, points, j);
      const size = weights[j] * Math.exp(k.im * along);
      const cos = Math.cos(k.re * along);
      const sin = Math.sin(k.re * along);
      re += size * (a * cos + b * sin);
      im += size * (b * cos - a * sin);
    }
    const phase = cExp(cScale({ re: k.im, im: -k.re }, dot(dimension, units, i, origin, 0)));
    ({ re: out.re[i], im: out.im[i] } = cMul(cMul(constant, phase), { re, im }));
  }
  return out;
}
