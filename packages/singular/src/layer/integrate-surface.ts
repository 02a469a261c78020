import { Accumulator, checkAllFinite, checkInteger, checkOptions, toFloat64 } from "@trapezia/core";
import { checkSurfaceGrid, GRID_OPTIONS, type SurfaceGrid } from "./surface-grid.js";
import { surfaceRuleFor } from "./surface-rule.js";

export interface SurfaceIntegralOptions extends SurfaceGrid {
  /** r^power, where φ = O(r^vanishing); see `SurfaceTerm`. */
  kernel: { power: number; vanishing?: number };
  /** The index of the node from which r is measured. */
  at: number;
  /** From 1 to 9. Default 5. */
  order?: number;
}

const CALLER = "integrateSurface";

/** On the edge of a patch, φ above this share of its largest value would spoil any high order. */
const EDGE_SHARE = 1e-6;

/** ∫ φ r^power dS over a doubly periodic surface, or a patch on which φ has compact support, from samples of φ. */
export function integrateSurface(phi: ArrayLike<number>, options: SurfaceIntegralOptions): number {
  checkOptions(CALLER, options, [...GRID_OPTIONS, "kernel", "at", "order"]);
  const grid = checkSurfaceGrid(CALLER, options);
  const { count, points } = grid;
  const values = toFloat64(CALLER, "phi", phi, count);
  checkAllFinite(CALLER, "phi", values);
  const at = checkInteger(CALLER, "at", options.at, 0, count - 1);
  checkOptions(CALLER, options.kernel, ["power", "vanishing"]);
  const rule = surfaceRuleFor(CALLER, grid, [{ ...options.kernel, order: options.order }]);
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const form = new Float64Array(3);
  const findDiagonal = grid.neighbourFinder(Int32Array.of(1, 1, -1, -1));
  const diagonal = new Int32Array(2);
  const neighbours = rule.neighbours(at);
  const sum = new Accumulator();
  for (let j = 0; j < count; j++) {
    const onEdge = findDiagonal(j, diagonal).includes(-1);
    if (onEdge && Math.abs(values[j]) > EDGE_SHARE * largest) {
      throw new RangeError(
        `${CALLER}: phi must vanish on the edge of a patch, got ${values[j]} at node ${j}`,
      );
    }
    if (j === at) continue;
    const gap = (axis: number): number => points[3 * j + axis] - points[3 * at + axis];
    const r = Math.hypot(gap(0), gap(1), gap(2));
    if (r === 0) throw new RangeError(`${CALLER}: points must be distinct, but ${at} and ${j} coincide`);
    sum.add(values[j] * grid.form(j, form) * r ** options.kernel.power);
  }
  rule.weights(at).forEach((weight, place) => {
    const j = neighbours[place];
    if (j >= 0) sum.add(values[j] * grid.form(j, form) * weight);
  });
  return sum.value;
}
