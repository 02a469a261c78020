// Values on a boundary are real and packed node after node: one number for Laplace, (re, im) for Helmholtz,
// a vector for Stokes. A kernel is the pair of its single- and double-layer parts, which share most of their work.
import type { SumOptions } from "@trapezia/multipole";

/** What is observed: the potential or velocity; its normal derivative or traction; or the pressure. */
export type Trace = "value" | "derivative" | "pressure";

/** One target and a batch of sources. Vectors have three components, the last zero in the plane. */
export class Pairs {
  count = 0;
  readonly target = new Float64Array(3);
  readonly targetNormal = new Float64Array(3);
  /** Target minus source. */
  readonly differences: Float64Array;
  readonly distances: Float64Array;
  readonly normals: Float64Array;

  constructor(
    readonly dimension: number,
    capacity: number,
  ) {
    this.differences = new Float64Array(3 * capacity);
    this.distances = new Float64Array(capacity);
    this.normals = new Float64Array(3 * capacity);
  }

  aim(points: Float64Array, normals: Float64Array, index: number): void {
    for (let c = 0; c < this.dimension; c++) {
      this.target[c] = points[index * this.dimension + c];
      this.targetNormal[c] = normals[index * this.dimension + c];
    }
  }

  /** Takes the sources with these indices. */
  load(points: Float64Array, sourceNormals: Float64Array, indices: Int32Array): void {
    const { dimension, differences, distances, normals, target } = this;
    const x = target[0];
    const y = target[1];
    const z = target[2];
    this.count = indices.length;
    for (let j = 0; j < indices.length; j++) {
      const from = dimension * indices[j];
      const dx = x - points[from];
      const dy = y - points[from + 1];
      const dz = dimension === 3 ? z - points[from + 2] : 0;
      differences[3 * j] = dx;
      differences[3 * j + 1] = dy;
      differences[3 * j + 2] = dz;
      distances[j] = Math.sqrt(dx * dx + dy * dy + dz * dz);
      normals[3 * j] = sourceNormals[from];
      normals[3 * j + 1] = sourceNormals[from + 1];
      if (dimension === 3) normals[3 * j + 2] = sourceNormals[from + 2];
    }
  }
}

/** The indices 0 to count − 1. */
export const everyIndex = (count: number): Int32Array => new Int32Array(count).map((_, j) => j);

/** Vector i of `a` dotted with vector j of `b`, both of three components. */
export const dot3 = (a: Float64Array, i: number, b: Float64Array, j: number): number =>
  a[3 * i] * b[3 * j] + a[3 * i + 1] * b[3 * j + 1] + a[3 * i + 2] * b[3 * j + 2];

/** The quadrature weights about one node, for a batch whose first source is that node. */
export interface Stencil {
  /** Curves: what to add to −log r, with the logarithm of the spacing included at the node itself. */
  log: Float64Array;
  /** Curves: a kernel A with r²A → L gains finite·A at the other nodes, and finite·L at the node itself. */
  finite: Float64Array;
  /** Curves: the signed steps from the node. */
  steps: Int32Array;
  alternating: boolean;
  /** Curves: the weight of the node, and the curvature there, positive if it bends away from the normal. */
  spacing: number;
  curvature: number;
  /** Surfaces: what to add to r^power, for each of the kernel's terms. */
  terms: Float64Array[];
}

/** The densities of a layer potential. */
export interface Layers {
  single?: Float64Array;
  double?: Float64Array;
}

/** A plain sum over sources, whose strengths include their weights. */
export interface Sum {
  apply(strengths: Layers, normals: Float64Array, targetNormals: Float64Array): Float64Array;
  dispose(): void;
}

export interface Kernel {
  /** Numbers per node in the result and in the density. */
  rows: number;
  columns: number;
  /** Whether an entry is (re, im). If not, it is a row-major block. */
  complex: boolean;
  /** Whether it grows too fast to be integrated right up to a curve in rounded arithmetic. */
  hypersingular: boolean;
  /** Its singular terms φ·r^power on a surface. */
  terms: { layer: keyof Layers; power: number; vanishing: number }[];
  /** Writes an entry for each pair. */
  values(pairs: Pairs, single: Float64Array, double: Float64Array): void;
  /** Writes what the quadrature adds to each entry, taking that of the node itself to be zero. */
  corrections(pairs: Pairs, stencil: Stencil, single: Float64Array, double: Float64Array): void;
  /** Absent when there is no fast way to sum it. */
  plan?(options: SumOptions): Sum;
}

export const entrySize = ({ complex, rows, columns }: Kernel): number => (complex ? 2 : rows * columns);

/** Adds `factor` times the entry at `at` times the density at `from` to the result at `to`. */
export function addProduct(
  { complex, rows, columns }: Kernel,
  factor: number,
  entries: Float64Array,
  at: number,
  density: Float64Array,
  from: number,
  out: Float64Array,
  to: number,
): void {
  if (complex) {
    out[to] += factor * (entries[at] * density[from] - entries[at + 1] * density[from + 1]);
    out[to + 1] += factor * (entries[at] * density[from + 1] + entries[at + 1] * density[from]);
    return;
  }
  for (let a = 0; a < rows; a++) {
    let sum = 0;
    for (let b = 0; b < columns; b++) sum += entries[at + a * columns + b] * density[from + b];
    out[to + a] += factor * sum;
  }
}
