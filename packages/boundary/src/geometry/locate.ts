import type { Mesh, Part } from "./mesh.js";
import { areaNormal } from "./shape.js";
import { distance, dot } from "./vectors.js";

/** The point of a boundary nearest to a target. */
export interface Foot {
  part: Part;
  /** Its parameters. */
  u: number;
  v: number;
  /** From the foot to the target. */
  offset: Float64Array;
  /** The mesh's unit normal there. */
  normal: Float64Array;
  /** The length of `offset`, negative behind the normal. */
  height: number;
}

/** The iteration ends once the offset is normal to within this angle, which is all that its users need. */
const ANGLE = 0.01;
const MAX_STEPS = 60;
/** Beyond this many spacings, the nearest node serves for the nearest point. */
const FAR = 8;

/** Walks downhill in distance from the parameters (u, v), by Gauss–Newton steps that are halved when they overshoot. */
export function project(
  part: Part,
  targets: Float64Array,
  index: number,
  startU: number,
  startV: number,
): Foot {
  const { shape, shift } = part;
  const { dimension } = shape;
  const interpolant = shape.interpolant();
  // Rows: position, then the tangents.
  const record = new Float64Array(dimension * dimension);
  const offset = new Float64Array(dimension);
  const measure = (u: number, v: number): number => {
    interpolant.at(u, v, record);
    for (let c = 0; c < dimension; c++) offset[c] = targets[index * dimension + c] - shift[c] - record[c];
    return Math.sqrt(dot(dimension, offset, 0, offset, 0));
  };
  const rounding = 16 * Number.EPSILON * shape.radius;
  let [u, v] = [startU, startV];
  let apart = measure(u, v);
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    const E = dot(dimension, record, 1, record, 1);
    const a = dot(dimension, offset, 0, record, 1);
    const [F, G, b] =
      dimension === 2
        ? [0, 1, 0]
        : [dot(3, record, 1, record, 2), dot(3, record, 2, record, 2), dot(3, offset, 0, record, 2)];
    let du = (G * a - F * b) / (E * G - F * F);
    let dv = (E * b - F * a) / (E * G - F * F);
    if (!(Math.sqrt(a * du + b * dv) > ANGLE * apart + rounding)) break;
    // A step of more than a cell could leave for another sheet of the boundary.
    const cells =
      Math.max(Math.abs(du) * shape.counts[0], Math.abs(dv) * (shape.counts[1] ?? 0)) / (2 * Math.PI);
    if (cells > 1) [du, dv] = [du / cells, dv / cells];
    let next = measure(u + du, v + dv);
    for (; next > apart + rounding && steps < MAX_STEPS; steps++) {
      [du, dv] = [du / 2, dv / 2];
      next = measure(u + du, v + dv);
    }
    [u, v, apart] = [u + du, v + dv, next];
  }
  const normal = new Float64Array(dimension);
  areaNormal(dimension, record, 0, part.sign * shape.orientation, normal, 0);
  const length = Math.sqrt(dot(dimension, normal, 0, normal, 0));
  for (let c = 0; c < dimension; c++) normal[c] /= length;
  return { part, u, v, offset, normal, height: dot(dimension, offset, 0, normal, 0) < 0 ? -apart : apart };
}

export interface Location {
  /** The index of the nearest part. */
  part: number;
  /** The distance to it, negative behind the mesh's normals. */
  height: number;
  /** The spacing of the nodes there. */
  spacing: number;
}

/** Which side of the mesh a target is on. The nearest point of a smooth closed boundary always tells. */
export function locate(mesh: Mesh, targets: Float64Array, index: number): Location {
  const { dimension, points, normals, spacings, owners } = mesh;
  const tree = mesh.tree();
  const { ball, distance: nearest } = tree.nearest(targets, index);
  let along = 0;
  for (let c = 0; c < dimension; c++) {
    along += (targets[index * dimension + c] - points[ball * dimension + c]) * normals[ball * dimension + c];
  }
  let best = { part: owners[ball], height: along < 0 ? -nearest : nearest, spacing: spacings[ball] };
  if (nearest > FAR * spacings[ball] && mesh.parts.length === 1) return best;
  let projected = false;
  tree.visit(targets, index, nearest, (node, apart) => {
    if (apart > FAR * spacings[node]) return;
    const part = mesh.parts[owners[node]];
    const { counts, count } = part.shape;
    const row = counts[counts.length - 1];
    const j = node - part.start;
    const [line, place] = [j - (j % row), j % row];
    // One walk from each local minimum among the nodes finds every sheet that could be the nearest.
    for (const other of [
      line + ((place + 1) % row),
      line + ((place + row - 1) % row),
      (j + row) % count,
      (j + count - row) % count,
    ]) {
      if (distance(dimension, targets, index, points, part.start + other) < apart) return;
    }
    const angle = (2 * Math.PI * place) / row;
    const { height } =
      dimension === 2
        ? project(part, targets, index, angle, 0)
        : project(part, targets, index, (2 * Math.PI * line) / count, angle);
    if (Math.abs(height) < Math.abs(best.height) || (node === ball && !projected)) {
      best = { part: owners[node], height, spacing: spacings[node] };
      projected = true;
    }
  });
  return best;
}
