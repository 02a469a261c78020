// ∫ G(x − y)·ρ(y) dy at the nodes is a discrete convolution. This gives its weights, by either discretisation.
import { type ConvolutionPlan, planConvolution } from "@trapezia/convolve";
import {
  type Complex,
  type ComplexArray,
  cAbs,
  checkInteger,
  checkpoint,
  cScale,
  describe,
  type Grid,
  type RunOptions,
  toComplex,
} from "@trapezia/core";
import { singularStencil } from "@trapezia/singular";
import { product, stridesOf } from "../box.js";
import { greenOnGrid } from "./samples.js";
import { halfPeriods, spectralSums } from "./spectral.js";

export type Order = number | "spectral";

export interface Discretisation {
  grid: Grid;
  /** Undefined for Laplace's equation. */
  k: Complex | undefined;
  order: Order;
}

const MAX_ORDER = 32;
/** The corrections are series in k·step that diverge at 2π, one node a wavelength. */
const MAX_KH = 5;

export function checkWavenumber(caller: string, value: unknown, step: number): Complex {
  const k = toComplex(caller, "wavenumber", value);
  if (k.im < 0)
    throw new RangeError(
      `${caller}: wavenumber must not have a negative imaginary part, which would make waves grow, got ${describe(value)}`,
    );
  if (k.re < 0)
    throw new RangeError(`${caller}: wavenumber must not have a negative real part, got ${describe(value)}`);
  // The upper bound refuses only what no grid could mean; the lower one keeps squares from underflowing.
  const kh = cAbs(k) * step;
  if (kh < 1e-100) throw new RangeError(`${caller}: wavenumber must not be zero, got ${describe(value)}`);
  if (kh > 1e3)
    throw new RangeError(
      `${caller}: wavenumber ${describe(value)} puts over a hundred wavelengths in one step of ${step}; check their units`,
    );
  return k;
}

export function checkOrder(caller: string, order: unknown, step: number, k: Complex | undefined): Order {
  if (order === undefined || order === "spectral") return "spectral";
  if (typeof order !== "number")
    throw new TypeError(`${caller}: order must be "spectral" or a number, got ${describe(order)}`);
  checkInteger(caller, "order", order, 1, MAX_ORDER);
  if (k && cAbs(k) * step > MAX_KH) {
    const points = ((2 * Math.PI) / (cAbs(k) * step)).toPrecision(2);
    throw new RangeError(
      `${caller}: order ${order} cannot be built with ${points} points per wavelength; use a step of at most ${(1 / cAbs(k)).toPrecision(3)}, which gives 6`,
    );
  }
  return order;
}

/** The corrected trapezoidal rule: samples of G, and a stencil around the singularity. Rows `first` on, for `count` rows. */
export function correctedWeights(
  { grid: { shape, step }, k }: Discretisation,
  order: number,
  factor: Complex,
  first = 0,
  count = shape[0],
): ComplexArray {
  const dimensions = shape.length;
  const zero = shape.map(() => 0);
  const part = { origin: [first * step, ...zero.slice(1)], step, shape: [count, ...shape.slice(1)] };
  const weights = greenOnGrid(part, k, zero);
  if (first === 0) weights.re[0] = weights.im[0] = 0;
  const kernel = k ? { wavenumber: k } : dimensions === 2 ? "log" : { power: -1 };
  const scale = (k ? 1 : dimensions === 2 ? -1 / (2 * Math.PI) : 1 / (4 * Math.PI)) / step ** dimensions;
  const stencil = singularStencil({ kernel, dimension: dimensions, order, step });
  const strides = stridesOf(shape);
  for (let i = 0; i < stencil.weights.re.length; i++) {
    const indices = zero.map((_, d) => stencil.offsets[i * dimensions + d] - (d === 0 ? first : 0));
    if (indices.some((index, d) => index < 0 || index >= part.shape[d])) continue;
    const at = indices.reduce((sum, index, d) => sum + index * strides[d], 0);
    weights.re[at] += scale * stencil.weights.re[i];
    weights.im[at] += scale * stencil.weights.im[i];
  }
  return scaleInPlace(weights, cScale(factor, step ** dimensions));
}

export function scaleInPlace(values: ComplexArray, { re: a, im: b }: Complex): ComplexArray {
  const { re, im } = values;
  for (let i = 0; i < re.length; i++) {
    const real = a * re[i] - b * im[i];
    im[i] = a * im[i] + b * re[i];
    re[i] = real;
  }
  return values;
}

/**
 * The order of the corrected rule to use, or undefined for the spectral one. The spectral rule samples a square as
 * wide as the grid is long, so a long, thin grid gets the highest corrected order instead.
 */
export function correctedOrder({ grid: { shape, step }, k, order }: Discretisation): number | undefined {
  if (order !== "spectral") return order;
  const isThin = product(halfPeriods(shape)) > Math.max(2 ** 25, 16 * product(shape));
  return isThin && !(k && cAbs(k) * step > MAX_KH) ? MAX_ORDER : undefined;
}

/** What turns the sums of the spectral rule into weights. */
export const spectralScale = ({ shape, step }: Grid): number =>
  step ** 2 / product(halfPeriods(shape).map((half) => 2 * half));

/** `factor` times the weights at the offsets 0 to n − 1 along each axis; they are even in each. */
export function greenWeights(problem: Discretisation, factor: Complex, run: RunOptions = {}): ComplexArray {
  const { grid, k } = problem;
  const order = correctedOrder(problem);
  if (order !== undefined) return correctedWeights(problem, order, factor);
  return scaleInPlace(
    spectralSums(grid.shape, grid.step, k && cScale(k, grid.step), run),
    cScale(factor, spectralScale(grid)),
  );
}

/** The convolution with `factor`·G. */
export function planGreen(problem: Discretisation, factor: Complex, run: RunOptions): ConvolutionPlan {
  checkpoint(run, { stage: "set-up", fraction: 0 });
  const kernel = greenWeights(problem, factor, run);
  checkpoint(run, { stage: "set-up", fraction: 0.9 });
  return planConvolution({ shape: problem.grid.shape, kernel, even: true, threads: run.threads });
}
