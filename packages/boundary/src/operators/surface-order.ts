import { type Complex, cAbs } from "@trapezia/core";
import { meshOf } from "../geometry/mesh.js";
import type { Shape } from "../geometry/shape.js";
import { dot } from "../geometry/vectors.js";
import { helmholtzKernel } from "../kernels/helmholtz.js";
import { addProduct, everyIndex, Pairs } from "../kernels/kernel.js";
import { laplaceKernel } from "../kernels/laplace.js";
import { correctorOf } from "./corrector.js";

const SURFACE_ORDERS = [3, 5, 7, 9];

const SAMPLES = 48;
/** The plastic number's powers, which spread samples evenly over two parameters. */
const SPREAD = [0.7548776662466927, 0.5698402909980532];
/** A direction that no symmetry of a shape is likely to favour. */
const SLOPE = Float64Array.of(0.48, -0.6, 0.64);

/** A solution of size 1 and its normal derivative, at the nodes: a linear function, or a plane wave. */
function trialSolution({ count, points, normals, radius }: Shape, k: number): Float64Array[] {
  const [values, slopes] = [0, 1].map(() => new Float64Array(k === 0 ? count : 2 * count));
  for (let j = 0; j < count; j++) {
    const x = dot(3, points, j, SLOPE, 0);
    const facing = dot(3, normals, j, SLOPE, 0);
    if (k === 0) {
      values[j] = (1 + x / radius) / 2;
      slopes[j] = facing / (2 * radius);
    } else {
      values.set([Math.cos(k * x), Math.sin(k * x)], 2 * j);
      slopes.set([-k * facing * values[2 * j + 1], k * facing * values[2 * j]], 2 * j);
    }
  }
  return [values, slopes];
}

/** For each order, the root mean square of u/2 + Du − S∂u/∂n over a sample of nodes. Green's identity makes it zero. */
function greenErrors(shape: Shape, orders: readonly number[], k: number): number[] {
  const mesh = meshOf([shape], [1]);
  const { count, points, normals, weights } = mesh;
  const kernel = k === 0 ? laplaceKernel(3, "value") : helmholtzKernel(3, "value", { re: k, im: 0 });
  const width = kernel.columns;
  const [values, slopes] = trialSolution(shape, k);
  const add = (
    sources: Int32Array,
    single: Float64Array,
    double: Float64Array,
    out: Float64Array,
  ): Float64Array => {
    for (let place = 0; place < sources.length; place++) {
      const j = sources[place];
      addProduct(kernel, weights[j], double, place * width, values, j * width, out, 0);
      addProduct(kernel, -weights[j], single, place * width, slopes, j * width, out, 0);
    }
    return out;
  };
  const nodes = Array.from({ length: SAMPLES }, (_, i) => {
    const [row, column] = shape.counts.map((n, axis) => Math.floor(((i * SPREAD[axis]) % 1) * n));
    return row * shape.counts[1] + column;
  });
  const everyNode = everyIndex(count);
  const pairs = new Pairs(3, count);
  const [single, double] = [0, 1].map(() => new Float64Array(count * width));
  const plain = nodes.map((node) => {
    const [from, to] = [node * width, (node + 1) * width];
    pairs.aim(points, normals, node);
    pairs.load(points, normals, everyNode);
    kernel.values(pairs, single, double);
    return add(
      everyNode,
      single.fill(0, from, to),
      double.fill(0, from, to),
      values.slice(from, to).map((u) => u / 2),
    );
  });
  return orders.map((order) => {
    const corrector = correctorOf(mesh, mesh.parts[0], kernel, { single: true, double: true }, order, false);
    const defects = nodes.flatMap((node, i) => {
      corrector.moveTo(node);
      return [...add(corrector.neighbours, corrector.single, corrector.double, plain[i].slice())];
    });
    return Math.hypot(...defects) / Math.sqrt(SAMPLES);
  });
}

/** How well the rule of this order resolves the surface, and waves as short as those of `k` on it. */
export function quadratureError(shape: Shape, order: number, k?: Complex): number {
  // A long wave is nearly constant, and would test less than a linear function does.
  return greenErrors(shape, [order], k && cAbs(k) * shape.radius > 1 ? cAbs(k) : 0)[0];
}

const known = new WeakMap<Shape, number[]>();

/** The order, up to `most`, that does best on this grid. High orders have wide stencils, and pay only on fine grids. */
export function bestOrder(shape: Shape, most = 9): number {
  const errors = known.get(shape) ?? greenErrors(shape, SURFACE_ORDERS, 0);
  known.set(shape, errors);
  // Before it reaches its rate, order 9 does much worse on D* than this measure shows, so it must win clearly.
  const score = (order: number): number => errors[SURFACE_ORDERS.indexOf(order)] * (order === 9 ? 3 : 1);
  return SURFACE_ORDERS.filter((order) => order <= most).reduce((best, order) =>
    score(order) < score(best) ? order : best,
  );
}
