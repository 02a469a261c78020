import { BallTree } from "../geometry/ball-tree.js";
import { product } from "../geometry/fourier.js";
import { Interpolant } from "../geometry/interpolant.js";
import { type Mesh, onPart, type Part } from "../geometry/mesh.js";
import { areaNormal } from "../geometry/shape.js";
import { concatenate, distance } from "../geometry/vectors.js";
import { gaussRule } from "./gauss.js";
import { recordSize } from "./sources.js";

/**
 * Gauss nodes along a panel, the steps of the boundary that it spans, and the distance in radii from its centre
 * beyond which its own rule is good: to 1e-15 on a curve, and to 1e-8 on a surface.
 */
export const PANEL = { 2: { nodes: 16, steps: 4, clear: 2.2 }, 3: { nodes: 10, steps: 3, clear: 1.6 } };
/** With fewer along a parameter, panels would bend too much for the distances above. */
const LEAST_PANELS = 8;

/** The panels of one part. */
export interface Patchwork {
  part: Part;
  /** The index of its first panel, and how many it has. */
  first: number;
  count: number;
  densities: Interpolant;
}

/** A layer potential resampled on Gauss panels, which can be refined one by one near a target. */
export interface Panels {
  /** Records per panel. */
  size: number;
  records: Float64Array;
  owners: Patchwork[];
  /** Over the balls within which a panel needs refining. */
  tree: BallTree;
}

/** Writes the centre of records `from` to `from + size` as point `index` of `centres`, and returns their radius. */
export function enclose(
  dimension: number,
  records: Float64Array,
  stride: number,
  from: number,
  size: number,
  centres: Float64Array,
  index: number,
): number {
  const point = new Float64Array(dimension);
  for (let c = 0; c < dimension; c++) {
    let sum = 0;
    for (let j = from; j < from + size; j++) sum += records[j * stride + c];
    centres[index * dimension + c] = sum / size;
  }
  let radius = 0;
  for (let j = from; j < from + size; j++) {
    for (let c = 0; c < dimension; c++) point[c] = records[j * stride + c];
    radius = Math.max(radius, distance(dimension, point, 0, centres, index));
  }
  return radius;
}

function recordsOf({ shape, shift, sign }: Part, densities: Interpolant, counts: number[]): Float64Array {
  const { dimension } = shape;
  const { nodes, weights } = gaussRule(PANEL[dimension].nodes);
  const n = nodes.length;
  const parameters = counts.map((count) =>
    Float64Array.from(
      { length: count * n },
      (_, i) => (Math.PI * (2 * Math.floor(i / n) + 1 + nodes[i % n])) / count,
    ),
  );
  const geometry = shape.interpolant().onGrid(parameters);
  const values = densities.onGrid(parameters);
  const stride = recordSize(dimension, densities.width / 2);
  const total = values.length / densities.width;
  const records = new Float64Array(total * stride);
  const across = counts[counts.length - 1];
  const scale = Math.PI ** counts.length / product(counts);
  for (let j = 0; j < total; j++) {
    const row = Math.floor(j / (across * n));
    const column = j % (across * n);
    const panel = Math.floor(row / n) * across + Math.floor(column / n);
    const at = ((dimension === 2 ? panel * n : (panel * n + (row % n)) * n) + (column % n)) * stride;
    for (let c = 0; c < dimension; c++) records[at + c] = geometry[j * dimension * dimension + c] + shift[c];
    areaNormal(
      dimension,
      geometry,
      j * dimension * dimension,
      sign * shape.orientation,
      records,
      at + dimension,
    );
    for (let c = 0; c < densities.width; c++)
      records[at + 2 * dimension + c] = values[j * densities.width + c];
    records[at + stride - 1] = scale * weights[column % n] * (dimension === 2 ? 1 : weights[row % n]);
  }
  return records;
}

/** `densities` holds, at each node, the two densities of a source record. */
export function panelsOf(mesh: Mesh, densities: Float64Array): Panels {
  const { dimension } = mesh;
  const { nodes, steps, clear } = PANEL[dimension];
  const size = nodes ** (dimension - 1);
  const owners: Patchwork[] = [];
  const records = concatenate(
    mesh.parts.map((part) => {
      const counts = part.shape.counts.map((count) => Math.max(LEAST_PANELS, Math.ceil(count / steps)));
      const interpolant = new Interpolant(onPart(mesh, part, densities), part.shape.counts);
      const patchwork = { part, first: owners.length, count: product(counts), densities: interpolant };
      for (let panel = 0; panel < patchwork.count; panel++) owners.push(patchwork);
      return recordsOf(part, interpolant, counts);
    }),
  );
  const stride = records.length / (owners.length * size);
  const centres = new Float64Array(owners.length * dimension);
  const radii = Float64Array.from(
    owners,
    (_, panel) => clear * enclose(dimension, records, stride, panel * size, size, centres, panel),
  );
  return { size, records, owners, tree: new BallTree(dimension, centres, radii) };
}
