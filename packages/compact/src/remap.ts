// Conservative remapping (Fujita and Purser 2001, section 1; Leslie and Purser 1995): integrate, interpolate the
// cumulative distribution, and difference it again. The cumulative values are never formed, since their rounding grows
// with the line: a new cell gets the masses of the old cells between its edges, and the parts of those that they cut.
import { axisLayout, checkAllFinite, checkInteger, checkOptions, toFloat64, toOutput } from "@trapezia/core";
import type { OutOptions } from "./operations.js";
import { BOUNDARY_KEYS, type BoundaryOptions, toJob } from "./options.js";
import { prepare } from "./prepare.js";
import { checkFlag, SCHEME_KEYS, type SchemeOptions } from "./schemes/coefficients.js";

export interface RemapOptions extends SchemeOptions, BoundaryOptions, OutOptions {
  /**
   * The edges of the new cells, in ascending order, where old cell j runs from j to j + 1. One list serves every line;
   * or give an array shaped as the density, but with `cells` + 1 values along the axis.
   */
  edges: ArrayLike<number>;
  /** The number of new cells on a line. Default: one fewer than the edges. */
  cells?: number;
  /** Whether the input and the result are the masses of the cells, instead of densities at their middles. */
  masses?: boolean;
}

/** Edges that were computed may miss an end by this part of the line's length, and are then moved onto it. */
const SLACK = 1e-12;

/** The cell of each edge, and the weights on the cells around it that give the mass between its start and the edge. */
class Cuts {
  readonly cell: Int32Array;
  readonly first: Int32Array;
  readonly used: Int32Array;
  readonly weights: Float64Array;
  readonly width: number;

  constructor(edges: number, width: number) {
    this.width = width;
    [this.cell, this.first, this.used] = [0, 1, 2].map(() => new Int32Array(edges));
    this.weights = new Float64Array(edges * width);
  }

  /** Lagrange interpolation of the cumulative distribution on the edges of `used` cells from `first` on. */
  set(edge: number, x: number, cell: number, first: number, used: number): void {
    const { weights } = this;
    const at = edge * this.width;
    [this.cell[edge], this.first[edge], this.used[edge]] = [cell, first, used];
    const t = x - first;
    if (t === cell - first) {
      this.used[edge] = 0;
      return;
    }
    let product = 1;
    for (let k = 0; k <= used; k++) product *= (t - k) / Math.max(k, 1);
    // A cell's mass is in the cumulative values at all later edges; `product` becomes each edge's barycentric weight.
    let later = 0;
    for (let k = used; k > 0; k--) {
      later += t === k ? 1 : product / (t - k);
      product *= -k / (used - k + 1);
      weights[at + k - 1] = later - (first + k - 1 < cell ? 1 : 0);
    }
  }
}

function checkEdges(
  edges: Float64Array,
  start: number,
  stride: number,
  cells: number,
  count: number,
  periodic: boolean,
): void {
  const last = start + cells * stride;
  for (let i = start + stride; i <= last; i += stride) {
    if (edges[i] < edges[i - stride]) {
      throw new RangeError(
        `remap: edges must ascend, but edges[${i}] is ${edges[i]} after ${edges[i - stride]}`,
      );
    }
  }
  const [from, to] = [edges[start], edges[last]];
  const slack = SLACK * Math.max(count, Math.abs(from));
  if (periodic && (Math.abs(to - from - count) > slack || Math.abs(from) > 2 ** 30)) {
    throw new RangeError(
      `remap: periodic edges must span one period of ${count} cells, within ±2³⁰, got ${from} to ${to}`,
    );
  }
  if (!periodic && (from < -slack || to > count + slack)) {
    throw new RangeError(
      `remap: edges must lie between 0 and the ${count} cells of a line, got ${from} to ${to}`,
    );
  }
}

/**
 * Moves a density to another grid, and keeps its mass to rounding. Input and result are mass per unit of their own
 * grid's index, at the middles of the cells: multiply a physical density by the cells' widths first, and divide the
 * result by the new widths. The new grid must be a smooth stretching of the old one, unless `masses` is set.
 *
 * The mass is the integral that `integrateInPlace` gives with step 1. On a periodic line, between mirrors, and with
 * `masses`, that is the plain sum. Values may overshoot near a jump, and may turn negative there.
 *
 * @example remap([1, 1, 1, 1], { edges: [0, 2, 4] }) // ≈ [2, 2]
 */
export function remap(density: ArrayLike<number>, options: RemapOptions): Float64Array {
  const caller = "remap";
  checkOptions(caller, options, ["edges", "cells", "masses", ...SCHEME_KEYS, ...BOUNDARY_KEYS, "out"]);
  const values = toFloat64(caller, "density", density);
  const job = toJob(caller, "valuesToMeans", { ...options, samples: "midpoints" });
  const masses = checkFlag(caller, "masses", options.masses);
  const layout = axisLayout(caller, values.length, options.shape, options.axis);
  const { outer, count, inner } = layout;
  if (count < 1) throw new RangeError("remap: a line needs at least 1 cell, got 0");
  const given = toFloat64(caller, "edges", options.edges);
  if (given.length < 2) throw new RangeError(`remap: edges must have at least 2 values, got ${given.length}`);
  const cells = checkInteger(caller, "cells", options.cells ?? given.length - 1, 1);
  const common = given.length === cells + 1;
  const edges = common ? given : toFloat64(caller, "edges", given, outer * (cells + 1) * inner);
  checkAllFinite(caller, "edges", edges);
  checkAllFinite(caller, "density", values);
  const out = toOutput(caller, options.out, outer * cells * inner, density, options.edges);
  const old = masses ? values : new Float64Array(values.length);
  if (!masses) prepare(job, layout, { threads: 1 }).sweep(values, old);

  const { periodic, ends } = job;
  const half = job.p + job.q;
  const cuts = new Cuts(cells + 1, 2 * half + 1);
  const place = (start: number, stride: number): void => {
    checkEdges(edges, start, stride, cells, count, periodic);
    for (let edge = 0; edge <= cells; edge++) {
      const turn = periodic && edge === cells;
      const raw = edges[turn ? start : start + edge * stride];
      const x = periodic ? raw : Math.max(0, Math.min(count, raw));
      const cell = Math.floor(x);
      // At an extrapolated end the stencil moves inwards, and narrows to the order of the ends.
      const low = periodic || ends[0] !== "extrapolate" ? -Infinity : 0;
      const high = periodic || ends[1] !== "extrapolate" ? Infinity : count;
      const centred = 2 * Math.min(half, cell - low, high - 1 - cell) + 1;
      const used = Math.min(
        Math.max(centred, job.terms),
        high - low,
        low === -Infinity && high === Infinity ? Infinity : 2 * count,
      );
      cuts.set(edge, x, cell, Math.max(low, Math.min(high - used, cell - (used >> 1))), used);
      // The last edge is the first one a period on, so that the parts cancel exactly.
      if (turn) [cuts.cell[edge], cuts.first[edge]] = [cell + count, cuts.first[edge] + count];
    }
  };
  /** The mass of cell j of the line that starts at `start`, also beyond its ends. */
  const massAt = (start: number, j: number): number => {
    if (j >= 0 && j < count) return old[start + j * inner];
    if (periodic) return old[start + (((j % count) + count) % count) * inner];
    const sign = ends[j < 0 ? 0 : 1] === "antimirror" ? -1 : 1;
    return sign * massAt(start, j < 0 ? -1 - j : 2 * count - 1 - j);
  };

  if (common) place(0, 1);
  for (let line = 0; line < outer * inner; line++) {
    const [block, offset] = [Math.floor(line / inner), line % inner];
    if (!common) place(block * (cells + 1) * inner + offset, inner);
    const start = block * count * inner + offset;
    let before = 0;
    for (let edge = 0; edge <= cells; edge++) {
      let part = 0;
      for (let k = 0; k < cuts.used[edge]; k++) {
        part += cuts.weights[edge * cuts.width + k] * massAt(start, cuts.first[edge] + k);
      }
      if (edge > 0) {
        let mass = part - before;
        for (let j = cuts.cell[edge - 1]; j < cuts.cell[edge]; j++) mass += massAt(start, j);
        out[(block * cells + edge - 1) * inner + offset] = mass;
      }
      before = part;
    }
  }
  if (!masses)
    prepare({ ...job, operation: "meansToValues" }, { outer, count: cells, inner }, { threads: 1 }).sweep(
      out,
      out,
    );
  return out;
}
