// One face for the three equations, so that a test can run on all of them. Complex arrays are real parts, then imaginary.
import type { Complex } from "@trapezia/core";
import * as multipole from "../src/index.js";

export type Kernel = "laplace" | "stokes" | Complex;

/** Charges and dipoles; or forces, density and normals. */
export type Strengths = (Float64Array | undefined)[];

const split = (values?: Float64Array) =>
  values && { re: values.subarray(0, values.length / 2), im: values.subarray(values.length / 2) };

function joined({ re, im }: { re: Float64Array; im: Float64Array }): Float64Array {
  const values = new Float64Array(2 * re.length);
  values.set(re);
  values.set(im, re.length);
  return values;
}

export function plan(kernel: Kernel, options: multipole.SumOptions, library = multipole) {
  if (kernel === "stokes") {
    const made = library.planStokes(options);
    const apply = ([forces, density, normals]: Strengths, stress: boolean): Float64Array[] =>
      Object.values(made.apply({ forces, doubleLayer: density && normals && { density, normals }, stress }));
    return { ...made, apply };
  }
  if (kernel === "laplace") {
    const made = library.planLaplace(options);
    const apply = ([charges, dipoles]: Strengths, gradient: boolean): Float64Array[] =>
      Object.values(made.apply({ charges, dipoles, gradient }));
    return { ...made, apply };
  }
  const made = library.planHelmholtz({ ...options, wavenumber: kernel });
  const apply = ([charges, dipoles]: Strengths, gradient: boolean): Float64Array[] =>
    Object.values(made.apply({ charges: split(charges), dipoles: split(dipoles), gradient })).map(joined);
  return { ...made, apply };
}

/** Seeded numbers between −1 and 1. */
export function noise(count: number, seed: number): Float64Array {
  let state = 1 + ((7919 * seed + 104729) % 2147483646);
  return new Float64Array(count).map(() => {
    state = (48271 * state) % 2147483647;
    return state / 2 ** 30 - 1;
  });
}

export function randomStrengths(
  kernel: Kernel,
  dimension: number,
  count: number,
  dipoles: boolean,
): Strengths {
  const parts = typeof kernel === "string" ? 1 : 2;
  const sizes = kernel === "stokes" ? [dimension, dimension, dimension] : [parts, parts * dimension];
  return sizes.map((size, i) => (i === 0 || dipoles ? noise(size * count, 11 + i) : undefined));
}

/** The largest relative error, in the 2-norm, of any of the arrays. NaN if any value is. */
export function relativeError(actual: ArrayLike<number>[], expected: ArrayLike<number>[]): number {
  const errors = expected.map((exact, which) => {
    if (actual[which].length !== exact.length) return Number.NaN;
    let error = 0;
    let size = 0;
    for (let i = 0; i < exact.length; i++) {
      error += (actual[which][i] - exact[i]) ** 2;
      size += exact[i] ** 2;
    }
    return error === 0 ? 0 : Math.sqrt(error / size);
  });
  return Math.max(...errors);
}

/** Packed points, each cut or padded to the dimension. */
export function pointsOf(count: number, dimension: number, point: (i: number) => number[]): Float64Array {
  const points = new Float64Array(count * dimension);
  for (let i = 0; i < count; i++) points.set(point(i).slice(0, dimension), i * dimension);
  return points;
}

export const KERNELS: Kernel[] = ["laplace", "stokes", { re: 6, im: 0 }, { re: 9, im: 1 }];
export const DIMENSIONS = [2, 3] as const;
export const label = (kernel: Kernel): string =>
  typeof kernel === "string" ? kernel : `k = ${kernel.re} + ${kernel.im}i`;
