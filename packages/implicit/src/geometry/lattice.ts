// Inside this package every length is in grid steps, so that node (i, j, k) lies at (i, j, k) and no threshold
// depends on the user's scale or offset. Points always have three coordinates; in the plane the third is 0.
import { type Grid, type Points, packPoints } from "@trapezia/core";

export type Dimension = 2 | 3;

/** A box of lattice nodes, stored row-major. */
export class Lattice {
  readonly dimension: Dimension;
  readonly low: readonly number[];
  readonly shape: readonly number[];
  readonly strides: readonly number[];
  readonly size: number;

  constructor(shape: readonly number[], low: readonly number[] = [0, 0, 0]) {
    this.dimension = shape.length === 2 ? 2 : 3;
    this.low = [low[0], low[1], low[2] ?? 0];
    this.shape = [shape[0], shape[1], shape[2] ?? 1];
    this.strides = [this.shape[1] * this.shape[2], this.shape[2], 1];
    this.size = this.shape[0] * this.strides[0];
  }

  /** The smallest box that holds the points with `margin` steps to spare. */
  static around(points: Float64Array, dimension: Dimension, margin: number): Lattice {
    const low = [];
    const shape = [];
    for (let d = 0; d < dimension; d++) {
      let least = points[d];
      let most = least;
      for (let i = d; i < points.length; i += 3) {
        if (points[i] < least) least = points[i];
        else if (points[i] > most) most = points[i];
      }
      low.push(Math.floor(least - margin));
      shape.push(Math.ceil(most + margin) - low[d] + 1);
    }
    return new Lattice(shape, low);
  }

  /** The flat index of a node, or −1 outside the box. */
  index(x: number, y: number, z: number): number {
    const { low, shape } = this;
    const i = x - low[0];
    const j = y - low[1];
    const k = z - low[2];
    const inside = i >= 0 && j >= 0 && k >= 0 && i < shape[0] && j < shape[1] && k < shape[2];
    return inside ? (i * shape[1] + j) * shape[2] + k : -1;
  }

  coordinate(index: number, axis: number): number {
    return (Math.floor(index / this.strides[axis]) % this.shape[axis]) + this.low[axis];
  }

  /** The indices of the nodes that pass a test. */
  select(test: (index: number) => boolean): number[] {
    const indices = [];
    for (let index = 0; index < this.size; index++) if (test(index)) indices.push(index);
    return indices;
  }

  positions(indices: readonly number[]): Float64Array {
    const points = new Float64Array(3 * indices.length);
    for (let i = 0; i < indices.length; i++) {
      for (let d = 0; d < 3; d++) points[3 * i + d] = this.coordinate(indices[i], d);
    }
    return points;
  }

  /** Visits the nodes of the box within `radius` of a point, with the squares of their distances. */
  ball(centre: ArrayLike<number>, radius: number, visit: BallVisitor): void {
    const { low, shape } = this;
    const from = (d: number, half: number): number => Math.max(low[d], Math.ceil(centre[d] - half));
    const to = (d: number, half: number): number => Math.min(low[d] + shape[d] - 1, centre[d] + half);
    for (let x = from(0, radius), lastX = to(0, radius); x <= lastX; x++) {
      for (let y = from(1, radius), lastY = to(1, radius); y <= lastY; y++) {
        const planar = (x - centre[0]) ** 2 + (y - centre[1]) ** 2;
        if (planar > radius * radius) continue;
        const half = Math.sqrt(radius * radius - planar);
        const row = ((x - low[0]) * shape[1] + y - low[1]) * shape[2] - low[2];
        for (let z = from(2, half), lastZ = to(2, half); z <= lastZ; z++) {
          visit(row + z, planar + (z - centre[2]) ** 2, x, y, z);
        }
      }
    }
  }
}

type BallVisitor = (index: number, square: number, x: number, y: number, z: number) => void;

/** The user's points, checked, in steps and with three coordinates each. */
export function toSteps(caller: string, name: string, given: Points, { origin, step }: Grid): Float64Array {
  const dimension = origin.length;
  const points = packPoints(caller, name, given, dimension);
  const out = new Float64Array((3 * points.length) / dimension);
  for (let i = 0, from = 0; i < out.length; i += 3) {
    for (let d = 0; d < dimension; d++) out[i + d] = (points[from++] - origin[d]) / step;
  }
  // Further out, the cubes of distances overflow.
  const far = out.findIndex((x) => Math.abs(x) > 1e100);
  if (far >= 0) {
    throw new RangeError(
      `${caller}: ${name}[${Math.floor(far / 3)}] must be within 1e100 steps of the grid, got ${out[far]}`,
    );
  }
  return out;
}

/** Vectors of three coordinates, cut down to `dimension` coordinates each. */
export function trim(vectors: Float64Array, dimension: number): Float64Array {
  const out = new Float64Array((vectors.length / 3) * dimension);
  for (let i = 0, to = 0; i < vectors.length; i += 3) {
    for (let d = 0; d < dimension; d++) out[to++] = vectors[i + d];
  }
  return out;
}

/** The inverse of `toSteps`. */
export function fromSteps({ origin, step }: Grid, points: Float64Array): Float64Array {
  return trim(points, origin.length).map((x, i) => origin[i % origin.length] + step * x);
}

/** Where a point lies in the user's space, for a message. */
export function place({ origin, step }: Grid, point: ArrayLike<number>): string {
  const digits = Math.min(15, Math.max(0, 2 - Math.floor(Math.log10(step))));
  const round = (x: number): number => Number(step < 1e-12 ? x.toPrecision(6) : x.toFixed(digits));
  return `(${origin.map((start, d) => round(start + step * point[d])).join(", ")})`;
}

/** The rows of a packed array, `width` values each, in the order of `rows`. */
export function gather(values: Float64Array, rows: ArrayLike<number>, width: number): Float64Array {
  const out = new Float64Array(rows.length * width);
  for (let i = 0; i < rows.length; i++) {
    for (let d = 0; d < width; d++) out[i * width + d] = values[rows[i] * width + d];
  }
  return out;
}

/** The inverse of `gather`. */
export function scatter(
  values: Float64Array,
  rows: ArrayLike<number>,
  width: number,
  out: Float64Array,
): void {
  for (let i = 0; i < rows.length; i++) {
    for (let d = 0; d < width; d++) out[rows[i] * width + d] = values[i * width + d];
  }
}

export const row3 = (vectors: Float64Array, i: number): Float64Array => vectors.subarray(3 * i, 3 * i + 3);

export const dot3 = (a: Float64Array, i: number, b: Float64Array, j: number): number =>
  a[3 * i] * b[3 * j] + a[3 * i + 1] * b[3 * j + 1] + a[3 * i + 2] * b[3 * j + 2];

/** n·(a − b), for row k of `normals`, row i of `a` and row j of `b`. */
export function height(
  normals: Float64Array,
  k: number,
  a: Float64Array,
  i: number,
  b: Float64Array,
  j: number,
) {
  return (
    normals[3 * k] * (a[3 * i] - b[3 * j]) +
    normals[3 * k + 1] * (a[3 * i + 1] - b[3 * j + 1]) +
    normals[3 * k + 2] * (a[3 * i + 2] - b[3 * j + 2])
  );
}

export const distanceSquared = (a: Float64Array, i: number, b: Float64Array, j: number): number =>
  (a[3 * i] - b[3 * j]) ** 2 + (a[3 * i + 1] - b[3 * j + 1]) ** 2 + (a[3 * i + 2] - b[3 * j + 2]) ** 2;
