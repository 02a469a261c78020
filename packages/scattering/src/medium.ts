import {
  type Complex,
  type ComplexArray,
  checkGrid,
  type Field,
  type Grid,
  sampleComplex,
} from "@trapezia/core";
import { isZero } from "./box.js";
import { checkOrder, checkWavenumber, type Discretisation, type Order } from "./green/weights.js";

export interface MediumOptions {
  /** In two or three dimensions. The potential should vanish at its edge. */
  grid: Grid;
  /** Of the background. An imaginary part must be positive, and absorbs. */
  wavenumber: number | Complex;
  /** V = 1 − (c₀/c)²: negative where the medium is slow, with a negative imaginary part where it absorbs. */
  potential: Field;
  /** The order of the corrected trapezoidal rule, from 4 to 32. Default: "spectral", the truncated kernel. */
  order?: Order;
}

/** Checked, and independent of the caller's objects. */
export interface Medium extends Discretisation {
  k: Complex;
  potential: ComplexArray;
}

/** A solve keeps about 240 bytes a node in WebAssembly memory, of which there are 4 GB. This is 3547², or 232³. */
export const MAX_NODES = 3 * 2 ** 22;
/** A solution is extended by some tens of nodes for interpolation, which a grid this long can still afford. */
const MAX_SIDE = 2 ** 16;

export function copyGrid(caller: string, grid: Grid, maxNodes = MAX_NODES): Grid {
  checkGrid(caller, grid, [2, 3], maxNodes);
  if (Math.max(...grid.shape) > MAX_SIDE) {
    throw new RangeError(
      `${caller}: grid must have at most ${MAX_SIDE} nodes along an axis, got ${grid.shape.join(" × ")}`,
    );
  }
  return { origin: Array.from(grid.origin), step: grid.step, shape: [...grid.shape] };
}

export function readMedium(caller: string, options: MediumOptions): Medium {
  const grid = copyGrid(caller, options.grid);
  const k = checkWavenumber(caller, options.wavenumber, grid.step);
  const order = checkOrder(caller, options.order, grid.step, k);
  const { re, im } = sampleComplex(caller, "potential", options.potential, grid);
  if (typeof options.potential === "function") return { grid, k, order, potential: { re, im } };
  // Zeros that are never written take no memory.
  const imaginary = isZero(im) ? new Float64Array(im.length) : im.slice();
  return { grid, k, order, potential: { re: re.slice(), im: imaginary } };
}
