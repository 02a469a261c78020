import {
  type ComplexArray,
  checkAllFinite,
  checkInteger,
  checkPositive,
  type Points,
  packPoints,
  type RunOptions,
  toFloat64,
} from "@trapezia/core";
import { checkClear, planPotential } from "../fields/potential.js";
import { type Boundaries, layoutOf } from "../geometry/layout.js";
import { locate } from "../geometry/locate.js";
import { type Mesh, meshOf } from "../geometry/mesh.js";
import { translate } from "../geometry/vectors.js";
import { entrySize, type Kernel, type Layers } from "../kernels/kernel.js";
import { joinComplex } from "../kernels/sums.js";
import type { Order } from "./corrector.js";
import { layersOf, type Mix, type Operator, planOperator, STORAGE_LIMIT } from "./operator.js";

export interface LayerOptions extends RunOptions {
  /** With several, values are listed boundary after boundary, and normals point out of the body. */
  boundary: Boundaries;
  /**
   * Curves: up to 128 (default 48), or "alternating" for finite parts on every other node. Surfaces: 3, 5, 7 or 9;
   * by default, the one that does best on the grid.
   */
  order?: number | "alternating";
  /** Of the fast sum, from 1e-12 to 0.1. Default 1e-12 on curves and 1e-9 on surfaces. */
  tolerance?: number;
}

export const LAYER_OPTIONS = ["boundary", "order", "tolerance", "threads", "signal", "onProgress"];

/** A layer operator, discretised at the nodes. Its values on the boundary are direct ones, without the jump ±σ/2. */
export interface LayerPlan<Values, Density = Values> {
  /** The least order attained on any boundary. */
  readonly order: number;
  readonly warnings: string[];
  apply(density: Density): Values;
  /** The dense row-major matrix of `apply`. */
  matrix(): Values;
  /** The layer's potential at any points. On a curve it is the mean of its two limits. */
  at(points: Points, density: Density): Values;
  dispose(): void;
}

/** A tolerance below this is beyond the fast sums. */
export const LEAST_SUM_TOLERANCE = 1e-12;
/** The alternating rule's correction is as large as a dense matrix. */
const MAX_ALTERNATING = 4096;

export function checkOrder(caller: string, dimension: number, order: unknown): number | undefined {
  if (order === undefined) return undefined;
  const checked = checkInteger(caller, "order", order, 1, dimension === 2 ? 128 : 9);
  return dimension === 2 ? checked : Math.max(3, checked | 1);
}

function checkLayerOrder(caller: string, { dimension, parts }: Mesh, order: unknown): Order | undefined {
  if (order !== "alternating" || dimension === 3) return checkOrder(caller, dimension, order);
  const unfit = parts.find(({ shape }) => shape.count % 2 === 1 || shape.count > MAX_ALTERNATING);
  if (!unfit) return order;
  throw new RangeError(
    `${caller}: the alternating rule needs an even count of at most ${MAX_ALTERNATING} nodes, got ${unfit.shape.count}`,
  );
}

export function readReal(caller: string, name: string, values: unknown, length: number): Float64Array {
  const array = toFloat64(caller, name, values, length);
  checkAllFinite(caller, name, array);
  return array;
}

/** Real or complex values, as (re, im) pairs. */
export function readComplex(caller: string, name: string, values: unknown, length: number): Float64Array {
  if (typeof values !== "object" || values === null || !("re" in values)) {
    return joinComplex({ re: readReal(caller, name, values, length), im: new Float64Array(length) });
  }
  const { re, im } = values as ComplexArray;
  return joinComplex({
    re: readReal(caller, `${name}.re`, re, length),
    im: readReal(caller, `${name}.im`, im, length),
  });
}

export interface LayerKind<Values> {
  kernel(mesh: Mesh): Kernel;
  layer: keyof Layers;
  /** False if it needs a normal at the target, and so has no meaning off the boundary. */
  potential: boolean;
  present(values: Float64Array): Values;
  warnings?(mesh: Mesh): string[];
}

export function planLayer<Values>(
  caller: string,
  options: LayerOptions,
  kind: LayerKind<Values>,
): LayerPlan<Values, unknown> {
  const layout = layoutOf(caller, options.boundary);
  const mesh = meshOf(layout.shapes, layout.signs);
  const { dimension, count } = mesh;
  const order = checkLayerOrder(caller, mesh, options.order);
  const tolerance = checkPositive(
    caller,
    "tolerance",
    options.tolerance ?? (dimension === 2 ? LEAST_SUM_TOLERANCE : 1e-9),
  );
  if (tolerance < LEAST_SUM_TOLERANCE || tolerance > 0.1) {
    throw new RangeError(`${caller}: tolerance must be from ${LEAST_SUM_TOLERANCE} to 0.1, got ${tolerance}`);
  }
  const { threads, signal, onProgress } = options;
  const run = { threads, signal, onProgress };
  const kernel = kind.kernel(mesh);
  const warnings = [...layout.warnings, ...(kind.warnings?.(mesh) ?? [])];
  const mix: Mix = kind.layer === "single" ? { single: new Float64Array(count).fill(1) } : { double: true };
  let operator: Operator | undefined = planOperator(mesh, kernel, mix, { caller, order, tolerance, run });
  const live = (): Operator => {
    if (!operator) throw new TypeError(`${caller}: the plan has been disposed`);
    return operator;
  };
  const read = (density: unknown): Float64Array =>
    kernel.complex
      ? readComplex(caller, "density", density, count)
      : readReal(caller, "density", density, count * kernel.columns);
  return {
    order: operator.order,
    warnings,
    apply: (density) => kind.present(live().apply(read(density))),
    matrix() {
      // A complex matrix is held twice while it is split.
      if (count * count * entrySize(kernel) > STORAGE_LIMIT / 2) {
        throw new RangeError(`${caller}: the matrix for ${count} nodes would pass 2 GB; use apply`);
      }
      return kind.present(live().matrix());
    },
    at(points, density) {
      live();
      if (!kind.potential)
        throw new TypeError(
          `${caller}: at needs a potential, but this operator is defined only on the boundary`,
        );
      const targets = translate(packPoints(caller, "points", points, dimension), mesh.origin, -1);
      const potential = planPotential(mesh, layersOf(mix, read(density)), { tolerance, run, sides: [1, -1] });
      for (let i = 0; dimension === 3 && 3 * i < targets.length; i++)
        checkClear(caller, mesh, targets, i, locate(mesh, targets, i));
      return kind.present(potential(kernel, targets));
    },
    dispose() {
      operator?.dispose();
      operator = undefined;
    },
  };
}
