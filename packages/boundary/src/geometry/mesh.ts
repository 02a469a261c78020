import { BallTree } from "./ball-tree.js";
import { cellSize, type Shape } from "./shape.js";
import { concatenate, translate } from "./vectors.js";

/** One shape within a mesh. */
export interface Part {
  shape: Shape;
  /** The index of its first node. */
  start: number;
  /** 1 if the mesh's normals point out of the region that it encloses, and −1 if into it. */
  sign: number;
  /** Its centre, from the mesh's origin. */
  shift: number[];
}

/** The nodes of several shapes in one list. */
export interface Mesh {
  dimension: 2 | 3;
  /** Positions are relative to this: the centre of the smallest shape, which has the most digits to lose. */
  origin: number[];
  parts: Part[];
  count: number;
  points: Float64Array;
  normals: Float64Array;
  weights: Float64Array;
  spacings: Float64Array;
  /** The index in `parts` of each node. */
  owners: Int32Array;
  /** Over balls of one spacing about the nodes. Made on first use. */
  tree(): BallTree;
}

export function meshOf(shapes: readonly Shape[], signs: readonly number[]): Mesh {
  const { dimension, centre: origin } = shapes.reduce((a, b) => (b.radius < a.radius ? b : a));
  let count = 0;
  const parts = shapes.map((shape, i): Part => {
    count += shape.count;
    return {
      shape,
      start: count - shape.count,
      sign: signs[i],
      shift: shape.centre.map((x, c) => x - origin[c]),
    };
  });
  const owners = new Int32Array(count);
  for (const [i, { start, shape }] of parts.entries()) owners.fill(i, start, start + shape.count);
  const points = concatenate(parts.map(({ shape, shift }) => translate(shape.points, shift)));
  const spacings = concatenate(shapes.map((shape) => shape.spacings));
  let tree: BallTree | undefined;
  return {
    dimension,
    origin,
    parts,
    count,
    points,
    normals: concatenate(parts.map(({ shape, sign }) => shape.normals.map((x) => sign * x))),
    weights: concatenate(shapes.map((shape) => shape.weights)),
    spacings,
    owners,
    tree() {
      tree ??= new BallTree(dimension, points, spacings);
      return tree;
    },
  };
}

/** A view of the values that belong to one part. */
export function onPart(mesh: Mesh, { start, shape }: Part, values: Float64Array): Float64Array {
  const width = values.length / mesh.count;
  return values.subarray(start * width, (start + shape.count) * width);
}

/** Length or area per unit of the parameters, at each node. */
export function jacobians(mesh: Mesh): Float64Array {
  const cells = mesh.parts.map(({ shape }) => cellSize(shape.counts));
  return mesh.weights.map((weight, j) => weight / cells[mesh.owners[j]]);
}
