// Conservative remapping (Fujita and Purser 2001, section 1; Leslie and Purser 1995): integrate, interpolate the
// cumulative distribution, and difference it again. The cumulative values are never formed, since their rounding grows
// with the line: a new cell gets the masses of the old cells between its edges, and the parts of those that they cut.
import {
  type AxisLayout,
  axisLayout,
  checkAllFinite,
  checkInteger,
  checkOptions,
  toFloat64,
  toOutput,
} from "@trapezia/core";
import type { Job } from "./course.js";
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

/** New cells whose weights are made at once. */
const CHUNK = 1024;

/** The masses of the old cells: those of line (block, i) are values[(block·count + j)·inner + i]. */
interface OldCells extends AxisLayout {
  values: Float64Array;
  job: Job;
}

/** The mass of cell j of the line that starts at `start`, also beyond its ends. */
function massAt(old: OldCells, start: number, j: number): number {
  const { values, count, inner, job } = old;
  if (j >= 0 && j < count) return values[start + j * inner];
  if (job.periodic) return values[start + (((j % count) + count) % count) * inner];
  const sign = job.ends[j < 0 ? 0 : 1] === "antimirror" ? -1 : 1;
  return sign * massAt(old, start, j < 0 ? -1 - j : 2 * count - 1 - j);
}

/** The cell of each edge, and the weights on the cells around it that give the mass between its start and the edge. */
class Cuts {
  private readonly cell: Int32Array;
  private readonly first: Int32Array;
  private readonly used: Int32Array;
  private readonly weights: Float64Array;
  private readonly width: number;
  private readonly old: OldCells;

  constructor(old: OldCells, edges: number) {
    this.old = old;
    this.width = 2 * (old.job.p + old.job.q) + 1;
    [this.cell, this.first, this.used] = [0, 1, 2].map(() => new Int32Array(edges));
    this.weights = new Float64Array(edges * this.width);
  }

  /** Puts an edge at x + shift, for a whole `shift`. The cumulative mass there comes from Lagrange interpolation. */
  set(edge: number, x: number, shift: number): void {
    const { weights, width } = this;
    const { count, job } = this.old;
    const cell = Math.floor(x);
    // At an extrapolated end the stencil moves inwards, and narrows to the order of the ends.
    const low = !job.periodic && job.ends[0] === "extrapolate" ? 0 : -Infinity;
    const high = !job.periodic && job.ends[1] === "extrapolate" ? count : Infinity;
    const centred = Math.min(width, 2 * Math.min(cell - low, high - 1 - cell) + 1);
    const room = low === 0 || high === count ? Math.min(high - low, 2 * count) : width;
    const used = x === cell ? 0 : Math.min(Math.max(centred, job.terms), room);
    const first = Math.max(low, Math.min(high - used, cell - (used >> 1)));
    this.cell[edge] = cell + shift;
    this.first[edge] = first + shift;
    this.used[edge] = used;
    const t = x - cell;
    const offset = cell - first;
    // The factor that vanishes as the edge nears the start of its cell is kept apart, so that it cannot underflow.
    let product = 1;
    for (let k = 0; k <= used; k++) product *= (k === offset ? 1 : t + (offset - k)) / Math.max(k, 1);
    // A cell's mass is in the cumulative values at all later edges; `product` becomes each edge's barycentric weight.
    let later = 0;
    for (let k = used; k > 0; k--) {
      const distance = t + (offset - k);
      later += k === offset ? product : distance === 0 ? 1 : (t * product) / distance;
      product *= -k / (used - k + 1);
      weights[edge * width + k - 1] = k <= offset ? later - 1 : later;
    }
  }

  /** Writes the masses between the first `cells` + 1 edges, for the old line at `start`. */
  sum(start: number, cells: number, out: Float64Array, to: number): void {
    const { old, cell, first, used, weights, width } = this;
    const { values, count, inner } = old;
    let before = 0;
    for (let edge = 0; edge <= cells; edge++) {
      const from = first[edge];
      const inside = from >= 0 && from + used[edge] <= count;
      let part = 0;
      for (let k = 0; k < used[edge]; k++) {
        part +=
          weights[edge * width + k] *
          (inside ? values[start + (from + k) * inner] : massAt(old, start, from + k));
      }
      if (edge > 0) {
        let mass = part - before;
        for (let j = cell[edge - 1]; j < cell[edge]; j++) mass += massAt(old, start, j);
        out[to + (edge - 1) * inner] = mass;
      }
      before = part;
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

  const cuts = new Cuts({ ...layout, values: old, job }, Math.min(cells, CHUNK) + 1);
  const startOf = (line: number, extent: number): number =>
    Math.floor(line / inner) * extent * inner + (line % inner);
  const sharing = common ? outer * inner : 1;
  for (let group = 0; group < outer * inner; group += sharing) {
    const [start, stride] = common ? [0, 1] : [startOf(group, cells + 1), inner];
    checkEdges(edges, start, stride, cells, count, job.periodic);
    for (let done = 0; done < cells; done += CHUNK) {
      const length = Math.min(CHUNK, cells - done);
      for (let edge = 0; edge <= length; edge++) {
        const x = edges[start + (done + edge) * stride];
        if (!job.periodic) cuts.set(edge, Math.max(0, Math.min(count, x)), 0);
        // The last edge is the first one a period on, so that their parts cancel exactly.
        else if (done + edge === cells) cuts.set(edge, edges[start], count);
        else cuts.set(edge, x, 0);
      }
      for (let line = group; line < group + sharing; line++) {
        cuts.sum(startOf(line, count), length, out, startOf(line, cells) + done * inner);
      }
    }
  }
  if (!masses)
    prepare({ ...job, operation: "meansToValues" }, { outer, count: cells, inner }, { threads: 1 }).sweep(
      out,
      out,
    );
  return out;
}
