import {
  checkChoice,
  checkPositive,
  describe,
  type Points,
  packPoints,
  shapeSize,
  toFloat64,
} from "@trapezia/core";

/** A surface sampled on a uniform grid of its parameters (u, v). Node (i, j) has index i·shape[1] + j. */
export interface SurfaceGrid {
  points: Points;
  /** The derivatives of `points` with respect to u and to v. */
  tangents: readonly [Points, Points];
  shape: readonly number[];
  /** The steps of u and v. Default 2π/shape. */
  steps?: readonly number[];
  /** True (the default) if both parameters wrap round; false for a patch on which φ has compact support. */
  periodic?: boolean;
}

export const GRID_OPTIONS = ["points", "tangents", "shape", "steps", "periodic"];

export interface CheckedGrid {
  count: number;
  points: Float64Array;
  periodic: boolean;
  /** A function that writes the nodes at these packed steps from a node, with −1 beyond the edge of a patch. */
  neighbourFinder(offsets: Int32Array): (node: number, out: Int32Array) => Int32Array;
  /** Writes E, F and G for unit steps of the indices, and returns the node's area √(EG − F²). */
  form(node: number, out: Float64Array): number;
}

export function checkSurfaceGrid(caller: string, grid: SurfaceGrid): CheckedGrid {
  const count = shapeSize(caller, "shape", grid.shape);
  const [nu, nv] = Array.from(toFloat64(caller, "shape", grid.shape, 2), (size) => size | 0);
  const steps = toFloat64(caller, "steps", grid.steps ?? [(2 * Math.PI) / nu, (2 * Math.PI) / nv], 2);
  const [hu, hv] = steps.map((step, axis) => checkPositive(caller, `steps[${axis}]`, step));
  const periodic = checkChoice(caller, "periodic", grid.periodic ?? true, [true, false]);
  if (!Array.isArray(grid.tangents) || grid.tangents.length !== 2) {
    throw new TypeError(`${caller}: tangents must be [along u, along v], got ${describe(grid.tangents)}`);
  }
  const vectors = (name: string, list: Points): Float64Array =>
    toFloat64(caller, name, packPoints(caller, name, list, 3), 3 * count);
  const points = vectors("points", grid.points);
  const [a, b] = grid.tangents.map((list, axis) => vectors(`tangents[${axis}]`, list));
  const wrap = (i: number, n: number): number => (i >= 0 && i < n ? i : periodic ? ((i % n) + n) % n : -1);
  return {
    count,
    points,
    periodic,
    neighbourFinder(offsets) {
      const reach = offsets.reduce((most, step) => Math.max(most, Math.abs(step)), 0);
      const [rows, columns] = [nu, nv].map((n) =>
        Int32Array.from({ length: n + 2 * reach }, (_, i) => wrap(i - reach, n)),
      );
      return (node, out) => {
        const row = Math.floor(node / nv) + reach;
        const column = (node % nv) + reach;
        for (let place = 0; place < out.length; place++) {
          const i = rows[row + offsets[2 * place]];
          const j = columns[column + offsets[2 * place + 1]];
          out[place] = i < 0 || j < 0 ? -1 : i * nv + j;
        }
        return out;
      };
    },
    form(node, out) {
      const p = 3 * node;
      out[0] = hu * hu * (a[p] * a[p] + a[p + 1] * a[p + 1] + a[p + 2] * a[p + 2]);
      out[1] = hu * hv * (a[p] * b[p] + a[p + 1] * b[p + 1] + a[p + 2] * b[p + 2]);
      out[2] = hv * hv * (b[p] * b[p] + b[p + 1] * b[p + 1] + b[p + 2] * b[p + 2]);
      return Math.sqrt(Math.max(0, out[0] * out[2] - out[1] * out[1]));
    },
  };
}
