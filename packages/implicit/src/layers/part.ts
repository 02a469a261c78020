import type { Geometry } from "../geometry/geometry.js";
import { gather } from "../geometry/lattice.js";
import { PointSearch } from "../geometry/point-search.js";
import { type Quadrature, selectFrames } from "../geometry/tube.js";

/** Some components of the boundary, which together bound a region or the whole body. */
export interface Part extends Quadrature {
  count: number;
  /** The numbers of its points in the tube. */
  rows: number[];
  /** Its length or area. */
  measure: number;
  search: PointSearch;
  /** The Laplace double layer of density 1 on the part: −½, or +½ if the normals point into what it encloses. */
  gauss: number;
  /** The part's number for a point of the tube, or −1. */
  localRow(row: number): number;
}

/** `components` ascend, so that the outermost comes first. */
export function selectPart({ tube, regions }: Geometry, components: readonly number[]): Part {
  const shifts = new Map<number, number>();
  const rows: number[] = [];
  for (const component of components) {
    shifts.set(component, rows.length - tube.starts[component]);
    for (let row = tube.starts[component]; row < tube.starts[component + 1]; row++) rows.push(row);
  }
  const frames = selectFrames(tube, rows);
  return {
    ...frames,
    // A bend sharper than a step is a corner to the grid; its curvature would only blow the corrections up.
    curvatures: frames.curvatures.map((curvature) => Math.max(-1, Math.min(1, curvature))),
    dimension: tube.dimension,
    weights: gather(tube.weights, rows, 1),
    components: Int32Array.from(rows, (row) => tube.components[row]),
    count: rows.length,
    rows,
    measure: rows.reduce((sum, row) => sum + tube.weights[row], 0),
    search: new PointSearch(frames.points, tube.dimension),
    gauss: regions.inside[components[0] + 1] ? -0.5 : 0.5,
    localRow(row) {
      const shift = shifts.get(tube.components[row]);
      return shift === undefined ? -1 : row + shift;
    },
  };
}

/** Σ wᵢ·values[i] over the part. */
export function weightedSum({ weights }: Part, values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < weights.length; i++) sum += weights[i] * values[i];
  return sum;
}
