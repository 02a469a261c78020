import {
  Accumulator,
  axisLayout,
  checkAllFinite,
  checkGrid,
  checkOptions,
  describe,
  type Grid,
  type RealField,
  sampleReal,
  toFloat64,
} from "@trapezia/core";
import { correctFace } from "./faces.js";
import { checkOrder, checkRealKernel, degreeFor, type RealKernel, singularStencil } from "./stencil.js";

const CALLER = "integrateSingular";
/** 512³: a gigabyte for the samples, and one for the integrand. */
const MAX_NODES = 2 ** 27;
/** Without an `order`, the first of these that fits. Below 8, the nearness of the edge would cost many digits unannounced. */
const DEFAULT_ORDERS = [16, 14, 12, 10, 8];
/** The faces aim at this order at least, since it costs nothing and keeps them from limiting the accuracy. */
const FACE_ORDER = 16;
/** A face whose error is below this share of Σ|integrand| needs no room for its corrections. */
const NEGLIGIBLE = 1e-13;

export interface SingularIntegralOptions {
  /** The box of integration runs from the first node to the last. */
  grid: Grid;
  kernel: RealKernel;
  /** The singular point, which need not be a node. In one dimension it may be a plain number. */
  at: ArrayLike<number> | number;
  /** The least power of the step in the error, up to 32. Default: the highest from 8 to 16 that has room. */
  order?: number;
}

/** The node nearest to `at`, and the rest in steps. A rest that is only the rounding of the coordinates is 0. */
function locate({ origin, step, shape }: Grid, at: Float64Array): { node: number[]; shift: number[] } {
  const steps = Array.from(at, (x, d) => (x - origin[d]) / step);
  if (steps.some((x, d) => !(x > 0 && x < shape[d] - 1))) {
    const end = origin.map((x, d) => x + step * (shape[d] - 1));
    throw new RangeError(
      `${CALLER}: at must be inside the box from ${describe(origin)} to ${describe(end)}, got ${describe(at)}`,
    );
  }
  const node = steps.map(Math.round);
  const shift = steps.map((x, d) => {
    const rounding = (2 * Number.EPSILON * (Math.abs(at[d]) + Math.abs(origin[d]))) / step;
    return Math.abs(x - node[d]) <= rounding ? 0 : x - node[d];
  });
  return { node, shift };
}

/** Multiplies samples[from + k] by the kernel at the squared distance base + squares[k]. */
function multiplyLine(
  kernel: RealKernel,
  samples: Float64Array,
  from: number,
  base: number,
  squares: Float64Array,
): void {
  const count = squares.length;
  if (kernel === "log")
    for (let k = 0; k < count; k++) samples[from + k] *= 0.5 * Math.log(base + squares[k]);
  else if (Number.isInteger(2 * kernel.power)) {
    // Roots and products are several times faster than a general power.
    const half = !Number.isInteger(kernel.power);
    const whole = Math.floor(Math.abs(kernel.power));
    for (let k = 0; k < count; k++) {
      const r = Math.sqrt(base + squares[k]);
      let value = half ? Math.sqrt(r) : 1;
      for (let m = 0; m < whole; m++) value *= r;
      samples[from + k] = kernel.power < 0 ? samples[from + k] / value : samples[from + k] * value;
    }
  } else for (let k = 0; k < count; k++) samples[from + k] *= (base + squares[k]) ** (kernel.power / 2);
}

/** Calls `visit` for each line along the last axis, with its first index and the entries of the other axes' `factors`. */
function eachLine(
  factors: readonly Float64Array[],
  missing: number,
  visit: (from: number, first: number, second: number) => void,
): void {
  const [first, second, last] = [Float64Array.of(missing), Float64Array.of(missing), ...factors].slice(-3);
  for (let i = 0; i < first.length; i++) {
    for (let j = 0; j < second.length; j++) visit((i * second.length + j) * last.length, first[i], second[j]);
  }
}

function weightedSum(values: Float64Array, weights: readonly Float64Array[]): number {
  const last = weights[weights.length - 1];
  const total = new Accumulator();
  eachLine(weights, 1, (from, first, second) => {
    for (let start = 0; start < last.length; start += 16) {
      let block = 0;
      for (let k = Math.min(start + 16, last.length) - 1; k >= start; k--)
        block += last[k] * values[from + k];
      total.add(first * second * block);
    }
  });
  return total.value;
}

function sumOfSizes(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += Math.abs(values[i]);
  return sum;
}

function refuseEdge(at: Float64Array, order: number, room: number, need: number, what: string): never {
  throw new RangeError(
    `${CALLER}: at ${describe(at)} is too near the edge of the box for order ${order}: ${what} must have ` +
      `${need} nodes between it and the edge, got ${room}; refine the grid, widen the box or lower the order`,
  );
}

/**
 * ∫ φ(x) K(|x − at|) dx over the box of a grid in 1, 2 or 3 dimensions, for K = log r or r^power and smooth φ.
 * For power ≤ −dimension it is Hadamard's finite part, with a ball cut out about `at`.
 *
 * The trapezoidal sum omits the node nearest to `at`, and is corrected by `singularStencil` there and by Gregory's
 * series at the faces, so φ need not vanish at them. The error is O(step^order) as the grid is refined. Where φ does
 * not vanish, the faces must also resolve the kernel: rounding level takes about 40 nodes between `at` and the edge.
 */
export function integrateSingular(phi: RealField, options: SingularIntegralOptions): number {
  checkOptions(CALLER, options, ["grid", "kernel", "at", "order"]);
  const { grid, kernel } = options;
  const size = checkGrid(CALLER, grid, [1, 2, 3], MAX_NODES);
  const { shape, step } = grid;
  const dimension = shape.length;
  const power = checkRealKernel(CALLER, kernel);
  const at = toFloat64(CALLER, "at", typeof options.at === "number" ? [options.at] : options.at, dimension);
  checkAllFinite(CALLER, "at", at);
  const { node, shift } = locate(grid, at);

  const onNode = shift.every((a) => a === 0);
  const radiusFor = (order: number): number => Math.ceil(degreeFor(order, dimension + power, onNode)[0] / 2);
  const room = Math.min(...node.map((n, d) => Math.min(n, shape[d] - 1 - n)));
  const asked = options.order === undefined ? DEFAULT_ORDERS : [checkOrder(CALLER, options.order)];
  const lowest = asked[asked.length - 1];
  const order = asked.find((candidate) => Math.max(1, radiusFor(candidate)) <= room);
  if (order === undefined) refuseEdge(at, lowest, room, Math.max(1, radiusFor(lowest)), "the stencil");

  const samples = sampleReal(CALLER, "phi", phi, grid);
  const indexOf = (offset: (d: number) => number): number =>
    shape.reduce((index, count, d) => index * count + node[d] + offset(d), 0);
  const correctionAt = (least: number): number => {
    const { offsets, weights } = singularStencil({ kernel, dimension, order: least, step, shift });
    return weights.re.reduce(
      (sum, weight, i) => sum + weight * samples[indexOf((d) => offsets[i * dimension + d])],
      0,
    );
  };
  const correction = correctionAt(order);
  // The last terms of the stencil tell its error, and a face need be no better than that.
  const stencilError = Math.abs(correction - correctionAt(Math.max(1, order - 2))) / step ** dimension;

  const integrand = samples === phi ? samples.slice() : samples;
  const squares = shape.map((count, d) =>
    new Float64Array(count).map((_, n) => (step * (n - node[d] - shift[d])) ** 2),
  );
  eachLine(squares, 0, (from, first, second) =>
    multiplyLine(kernel, integrand, from, first + second, squares[dimension - 1]),
  );
  integrand[indexOf(() => 0)] = 0;

  const need = Math.ceil(lowest) - 1;
  const axisWeights = shape.map((count, d) => {
    const layout = axisLayout(CALLER, size, shape, d);
    const line = new Float64Array(count).fill(1);
    for (const far of [false, true]) {
      const depth = far ? count - 1 - node[d] : node[d];
      const face = correctFace(integrand, layout, far, depth, Math.max(FACE_ORDER, Math.ceil(order)));
      if (depth < need && face.error > stencilError + NEGLIGIBLE * sumOfSizes(integrand)) {
        refuseEdge(at, lowest, depth, need, "phi does not vanish there, so the end corrections");
      }
      for (const [j, weight] of face.weights.entries()) line[far ? count - 1 - j : j] = weight;
    }
    return line;
  });
  const value = step ** dimension * weightedSum(integrand, axisWeights) + correction;
  if (Number.isFinite(value)) return value;
  throw new RangeError(`${CALLER}: the integral overflows with step ${step}; rescale the coordinates or phi`);
}
