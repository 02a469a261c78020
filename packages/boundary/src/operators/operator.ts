// A layer operator is a plain sum over the other nodes, plus a sparse correction.
import { checkpoint, type RunOptions } from "@trapezia/core";
import type { Mesh, Part } from "../geometry/mesh.js";
import { scaleNodes } from "../geometry/vectors.js";
import {
  addProduct,
  entrySize,
  everyIndex,
  type Kernel,
  type Layers,
  Pairs,
  type Sum,
} from "../kernels/kernel.js";
import { CURVE_ORDER, correctorOf, neighbourFinder, type Order } from "./corrector.js";
import { bestOrder } from "./surface-order.js";

/** The layers that a density σ stands for: a single layer of density (−i)·single·σ, a double layer σ, or both. */
export interface Mix {
  single?: Float64Array;
  /** Whether the factor −i is there. */
  turned?: boolean;
  double?: boolean;
}

export interface OperatorSettings {
  caller: string;
  /** Default: `CURVE_ORDER` on a curve, and the best for the grid on a surface. */
  order?: Order;
  /** Of the plain sum. */
  tolerance: number;
  run: RunOptions;
}

export interface Operator {
  order: number;
  apply(density: Float64Array): Float64Array;
  /** Row-major: real blocks in place, or complex entries as (re, im). */
  matrix(): Float64Array;
  dispose(): void;
}

/** On curves of up to this many nodes, a stored matrix is as quick as the fast sum, and good to rounding. */
const DENSE_NODES = 400;
/** A kernel with no fast sum is stored up to this many nodes: 256 MB. */
const STORED_NODES = 4096;
/** The most numbers in a correction or a matrix: 4 GB. */
export const STORAGE_LIMIT = 2 ** 29;
/** The default order keeps a correction under this many numbers: 1.6 GB. */
const DEFAULT_STORAGE = 2e8;
/** The widest stencil of each order on a surface. */
const STENCIL_SIZES = [
  [9, 361],
  [7, 217],
  [5, 109],
];

export function layersOf({ single, turned, double }: Mix, density: Float64Array): Layers {
  const charges = single && scaleNodes(density, single);
  for (let i = 0; charges && turned && i < charges.length; i += 2)
    [charges[i], charges[i + 1]] = [charges[i + 1], -charges[i]];
  return { single: charges, double: double ? density : undefined };
}

/** Overwrites `single` with the entries of the mix, for these sources, times their weights. */
function blend(
  mesh: Mesh,
  mix: Mix,
  size: number,
  sources: Int32Array,
  single: Float64Array,
  double: Float64Array,
): void {
  const { weights } = mesh;
  const { single: factors, turned } = mix;
  const share = mix.double ? 1 : 0;
  for (let place = 0, at = 0; place < sources.length; place++, at += size) {
    const weight = share * weights[sources[place]];
    const factor = factors ? factors[sources[place]] * weights[sources[place]] : 0;
    if (turned) {
      const re = single[at];
      single[at] = factor * single[at + 1] + weight * double[at];
      single[at + 1] = weight * double[at + 1] - factor * re;
    } else if (size === 1) single[at] = factor * single[at] + weight * double[at];
    else for (let e = at; e < at + size; e++) single[e] = factor * single[e] + weight * double[e];
  }
}

/** out[to…] += Σ entry·density over a row of entries, for the sources listed. */
function addRow(
  kernel: Kernel,
  entries: Float64Array,
  at: number,
  sources: Int32Array,
  density: Float64Array,
  out: Float64Array,
  to: number,
): void {
  const { length } = sources;
  if (kernel.complex) {
    let re = 0;
    let im = 0;
    for (let place = 0, e = at; place < length; place++, e += 2) {
      const x = density[2 * sources[place]];
      const y = density[2 * sources[place] + 1];
      re += entries[e] * x - entries[e + 1] * y;
      im += entries[e] * y + entries[e + 1] * x;
    }
    out[to] += re;
    out[to + 1] += im;
  } else if (kernel.columns === 1) {
    let sum = 0;
    for (let place = 0; place < length; place++) sum += entries[at + place] * density[sources[place]];
    out[to] += sum;
  } else {
    const size = entrySize(kernel);
    for (let place = 0; place < length; place++) {
      addProduct(kernel, 1, entries, at + place * size, density, sources[place] * kernel.columns, out, to);
    }
  }
}

function defaultOrder(mesh: Mesh, { shape }: Part, kernel: Kernel, mix: Mix): number {
  if (mesh.dimension === 2) return CURVE_ORDER;
  const [most] = STENCIL_SIZES.find(
    ([, size]) => size * mesh.count * entrySize(kernel) <= DEFAULT_STORAGE,
  ) ?? [3];
  const order = bestOrder(shape, most);
  // A hypersingular rule has the stencil of the weakly singular one two orders up, and the same need for a fine grid.
  const finitePart = kernel.terms.some(
    ({ layer, power, vanishing }) => mix[layer] && power + vanishing <= -2,
  );
  return finitePart && order > 5 ? order - 2 : order;
}

function correctionOf(
  mesh: Mesh,
  part: Part,
  kernel: Kernel,
  mix: Mix,
  { caller, order, run }: OperatorSettings,
) {
  const used = { single: mix.single !== undefined, double: mix.double === true };
  const corrector = correctorOf(mesh, part, kernel, used, order ?? defaultOrder(mesh, part, kernel, mix));
  const { neighbours, single, double } = corrector;
  if (mesh.count * single.length > STORAGE_LIMIT) {
    throw new RangeError(
      `${caller}: the correction for ${mesh.count} nodes would pass 4 GB; use fewer nodes or a lower order`,
    );
  }
  const entries = new Float64Array(part.shape.count * single.length);
  for (let node = 0; node < part.shape.count; node++) {
    if (node % 1024 === 0) checkpoint(run, { stage: "set-up", fraction: (part.start + node) / mesh.count });
    corrector.moveTo(node);
    blend(mesh, mix, entrySize(kernel), neighbours, single, double);
    entries.set(single, node * single.length);
  }
  return {
    part,
    entries,
    neighbours,
    find: neighbourFinder(part, corrector.offsets),
    order: corrector.order,
  };
}

/** A function that gives row i of the plain sum, in an array that it reuses. */
function plainRows(mesh: Mesh, kernel: Kernel, mix: Mix, everyNode: Int32Array): (i: number) => Float64Array {
  const { count, points, normals } = mesh;
  const size = entrySize(kernel);
  const pairs = new Pairs(mesh.dimension, count);
  const [single, double] = [new Float64Array(count * size), new Float64Array(count * size)];
  return (i) => {
    pairs.aim(points, normals, i);
    pairs.load(points, normals, everyNode);
    kernel.values(pairs, single, double);
    blend(mesh, mix, size, everyNode, single, double);
    return single.fill(0, i * size, (i + 1) * size);
  };
}

export function planOperator(mesh: Mesh, kernel: Kernel, mix: Mix, settings: OperatorSettings): Operator {
  const { dimension, count, normals } = mesh;
  const { run, tolerance } = settings;
  const size = entrySize(kernel);
  const corrections = mesh.parts.map((part) => correctionOf(mesh, part, kernel, mix, settings));
  const everyNode = everyIndex(count);

  /** All entries, each one whole, row after row. */
  const assemble = (): Float64Array => {
    const all = new Float64Array(count * count * size);
    const row = plainRows(mesh, kernel, mix, everyNode);
    for (const { part, entries, neighbours, find } of corrections) {
      for (let node = 0, at = 0; node < part.shape.count; node++) {
        const i = part.start + node;
        checkpoint(run);
        all.set(row(i), i * count * size);
        find(node, neighbours);
        for (const j of neighbours)
          for (let e = 0; e < size; e++) all[(i * count + j) * size + e] += entries[at++];
      }
    }
    return all;
  };
  const stored = kernel.plan ? dimension === 2 && count <= DENSE_NODES : count <= STORED_NODES;
  let dense: Float64Array | undefined;
  let sum: Sum | undefined;

  return {
    order: corrections.reduce((least, { order }) => Math.min(least, order), Number.POSITIVE_INFINITY),
    apply(density) {
      let out: Float64Array = new Float64Array(count * kernel.rows);
      if (stored) {
        dense ??= assemble();
        for (let i = 0; i < count; i++)
          addRow(kernel, dense, i * count * size, everyNode, density, out, i * kernel.rows);
        return out;
      }
      sum ??= kernel.plan?.({
        dimension,
        sources: mesh.points,
        tolerance,
        threads: run.threads,
        signal: run.signal,
      });
      if (sum) out = sum.apply(layersOf(mix, scaleNodes(density, mesh.weights)), normals, normals);
      else {
        const row = plainRows(mesh, kernel, mix, everyNode);
        for (let i = 0; i < count; i++) {
          checkpoint(run);
          addRow(kernel, row(i), 0, everyNode, density, out, i * kernel.rows);
        }
      }
      for (const { part, entries, neighbours, find } of corrections) {
        for (let node = 0; node < part.shape.count; node++) {
          find(node, neighbours);
          addRow(
            kernel,
            entries,
            node * neighbours.length * size,
            neighbours,
            density,
            out,
            (part.start + node) * kernel.rows,
          );
        }
      }
      return out;
    },
    matrix() {
      const all = assemble();
      const { rows, columns, complex } = kernel;
      for (let i = 0; i < count && !complex && rows > 1; i++) {
        const blocks = all.slice(i * count * size, (i + 1) * count * size);
        for (let j = 0, at = 0; j < count; j++) {
          for (let a = 0; a < rows; a++)
            for (let b = 0; b < columns; b++) all[((i * rows + a) * count + j) * columns + b] = blocks[at++];
        }
      }
      return all;
    },
    dispose() {
      sum?.dispose();
      sum = undefined;
      dense = undefined;
    },
  };
}

/** Runs `job` with an operator, and frees it. */
export function withOperator<T>(operator: Operator, job: (operator: Operator) => T): T {
  try {
    return job(operator);
  } finally {
    operator.dispose();
  }
}
