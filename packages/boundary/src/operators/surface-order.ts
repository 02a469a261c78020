import { meshOf } from "../geometry/mesh.js";
import type { Shape } from "../geometry/shape.js";
import { dot } from "../geometry/vectors.js";
import { everyIndex, Pairs } from "../kernels/kernel.js";
import { laplaceKernel } from "../kernels/laplace.js";
import { correctorOf } from "./corrector.js";

const SURFACE_ORDERS = [3, 5, 7, 9];

const SAMPLES = 48;
/** The plastic number's powers, which spread samples evenly over two parameters. */
const SPREAD = [0.7548776662466927, 0.5698402909980532];
/** A direction that no symmetry of a shape is likely to favour. */
const SLOPE = Float64Array.of(0.48, -0.6, 0.64);

const known = new WeakMap<Shape, { plain: Float64Array; errors: Map<number, number> }>();

/**
 * The error that the rule of this order leaves in Green's identity u/2 + Du − S∂u/∂n = 0 for a linear u of
 * size 1: the root mean square over a sample of nodes. It measures how well the grid resolves the surface.
 */
export function quadratureError(shape: Shape, order: number): number {
  const earlier = known.get(shape)?.errors.get(order);
  if (earlier !== undefined) return earlier;
  const mesh = meshOf([shape], [1]);
  const { count, points, normals, weights } = mesh;
  const kernel = laplaceKernel(3, "value");
  const values = weights.map((_, j) => (1 + dot(3, points, j, SLOPE, 0) / shape.radius) / 2);
  const term = (j: number, single: number, double: number): number =>
    weights[j] * (double * values[j] - (single * dot(3, normals, j, SLOPE, 0)) / (2 * shape.radius));
  const nodes = Array.from({ length: SAMPLES }, (_, i) => {
    const [row, column] = shape.counts.map((n, axis) => Math.floor(((i * SPREAD[axis]) % 1) * n));
    return row * shape.counts[1] + column;
  });
  const plainSums = (): Float64Array => {
    const everyNode = everyIndex(count);
    const pairs = new Pairs(3, count);
    const [single, double] = [new Float64Array(count), new Float64Array(count)];
    return Float64Array.from(nodes, (node) => {
      pairs.aim(points, normals, node);
      pairs.load(points, normals, everyNode);
      kernel.values(pairs, single, double);
      let sum = values[node] / 2;
      for (let j = 0; j < count; j++) if (j !== node) sum += term(j, single[j], double[j]);
      return sum;
    });
  };
  const record = known.get(shape) ?? { plain: plainSums(), errors: new Map<number, number>() };
  known.set(shape, record);
  const corrector = correctorOf(mesh, mesh.parts[0], kernel, { single: true, double: true }, order, false);
  const defects = nodes.map((node, i) => {
    corrector.moveTo(node);
    return corrector.neighbours.reduce(
      (sum, j, place) => sum + term(j, corrector.single[place], corrector.double[place]),
      record.plain[i],
    );
  });
  const error = Math.hypot(...defects) / Math.sqrt(SAMPLES);
  record.errors.set(order, error);
  return error;
}

/** The order, up to `most`, that does best on this grid. High orders have wide stencils, and pay only on fine grids. */
export function bestOrder(shape: Shape, most = 9): number {
  // Before it reaches its rate, order 9 does much worse on D* than this measure shows, so it must win clearly.
  const score = (order: number): number => quadratureError(shape, order) * (order === 9 ? 3 : 1);
  return SURFACE_ORDERS.filter((order) => order <= most).reduce((best, order) =>
    score(order) < score(best) ? order : best,
  );
}
