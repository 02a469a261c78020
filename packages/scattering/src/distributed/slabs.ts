// Who holds which rows of a grid, and the ways in which rows move between ranks.
import { type ComplexArray, complexArray, describe, type Grid } from "@trapezia/core";
import { type Communicator, segment } from "@trapezia/parallel";
import { copyGrid, MAX_NODES } from "../medium.js";

/** One rank's part of a grid: `count` rows along the first axis, from row `start` on. */
export interface Slab {
  start: number;
  count: number;
  /** The grid of these rows alone. */
  grid: Grid;
}

/** Rank r holds the items from cuts[r] up to cuts[r + 1]. */
export type Cuts = readonly number[];

export const evenCuts = (count: number, ranks: number): Cuts => [
  ...Array.from({ length: ranks }, (_, rank) => segment(count, ranks, rank).start),
  count,
];

export const scaled = (cuts: Cuts, factor: number): Cuts => cuts.map((cut) => cut * factor);

export const heldBy = (cuts: Cuts, rank: number): number => cuts[rank + 1] - cuts[rank];

function rowsOf({ origin, step, shape }: Grid, start: number, count: number): Grid {
  return { origin: origin.with(0, origin[0] + start * step), step, shape: shape.with(0, count) };
}

/** Checks that the grid can be dealt out to the ranks, and returns a copy of it. */
export function checkDistributedGrid(caller: string, grid: Grid, communicator: Communicator): Grid {
  if (typeof communicator?.allToAll !== "function") {
    throw new TypeError(`${caller}: communicator must be a Communicator, got ${describe(communicator)}`);
  }
  const whole = copyGrid(caller, grid, MAX_NODES * communicator.size);
  if (whole.shape[0] < communicator.size) {
    throw new RangeError(
      `${caller}: grid must have a row along its first axis for each of the ${communicator.size} ranks, got ${whole.shape[0]}`,
    );
  }
  return whole;
}

/** The rows of `grid` that this rank holds in a distributed solve. It sends no message. */
export function slabOf(grid: Grid, communicator: Communicator): Slab {
  const whole = checkDistributedGrid("slabOf", grid, communicator);
  const { start, count } = segment(whole.shape[0], communicator.size, communicator.rank);
  return { start, count, grid: rowsOf(whole, start, count) };
}

/** Transposes a matrix that is dealt out by `rows`, and returns this rank's part of the result, dealt out by `columns`. */
export function transposed(
  communicator: Communicator,
  rows: Cuts,
  columns: Cuts,
  values: ComplexArray,
): ComplexArray {
  const { rank, size } = communicator;
  const [height, width] = [heldBy(rows, rank), heldBy(columns, rank)];
  const ranks = Array.from({ length: size }, (_, r) => r);
  const [turned, received] = [new Float64Array(height * columns[size]), new Float64Array(width * rows[size])];
  const sends = ranks.map((r) => turned.subarray(columns[r] * height, columns[r + 1] * height));
  const receives = ranks.map((r) => received.subarray(rows[r] * width, rows[r + 1] * width));
  const result = complexArray(received.length);
  for (const part of ["re", "im"] as const) {
    const source = values[part];
    for (let i = 0, at = 0; i < height; i++) {
      for (let j = 0; j < columns[size]; j++) turned[j * height + i] = source[at++];
    }
    communicator.allToAll(sends, receives);
    for (const [r, block] of receives.entries()) {
      const length = heldBy(rows, r);
      for (let j = 0; j < width; j++)
        result[part].set(block.subarray(j * length, (j + 1) * length), j * rows[size] + rows[r]);
    }
  }
  return result;
}

/** The items of a distributed array that `wanted` names for this rank. Every rank must know what each one wants. */
export function collect(
  communicator: Communicator,
  cuts: Cuts,
  own: ComplexArray,
  wanted: (rank: number) => [from: number, to: number],
): ComplexArray {
  const { rank, size } = communicator;
  const [from, to] = wanted(rank);
  const result = complexArray(to - from);
  const overlap = (
    values: Float64Array,
    origin: number,
    holder: number,
    [start, end]: number[],
  ): Float64Array => {
    const [first, last] = [Math.max(start, cuts[holder]), Math.min(end, cuts[holder + 1])];
    return first < last ? values.subarray(first - origin, last - origin) : values.subarray(0, 0);
  };
  for (const part of ["re", "im"] as const) {
    communicator.allToAll(
      Array.from({ length: size }, (_, r) => overlap(own[part], cuts[rank], rank, wanted(r))),
      Array.from({ length: size }, (_, r) => overlap(result[part], from, r, [from, to])),
    );
  }
  return result;
}
