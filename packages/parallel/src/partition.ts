import { checkInteger, describe, shapeSize } from "@trapezia/core";
import type { Communicator } from "./communicator.js";

/** The indices from `start` up to, but without, `start + count`. */
export interface Segment {
  start: number;
  count: number;
}

/** Part `index` of `count` items dealt into `parts` runs whose lengths differ by at most one. */
export function segment(count: number, parts: number, index: number): Segment {
  checkInteger("segment", "count", count, 0);
  checkInteger("segment", "parts", parts, 1);
  checkInteger("segment", "index", index, 0, parts - 1);
  const least = Math.floor(count / parts);
  const longer = count % parts;
  return { start: index * least + Math.min(index, longer), count: least + (index < longer ? 1 : 0) };
}

export interface ProcessGrid {
  /** This rank's place along each axis. */
  coordinates: number[];
  /** For each axis, the ranks that differ from this one along that axis only, in the order of their places. */
  along: Communicator[];
}

/** Lays the ranks out on a row-major grid of the given shape. Every rank must call it. */
export function processGrid(communicator: Communicator, shape: readonly number[]): ProcessGrid {
  const { rank, size } = communicator;
  if (shapeSize("processGrid", "shape", shape) !== size) {
    throw new RangeError(`processGrid: shape must multiply to the ${size} ranks, got ${describe(shape)}`);
  }
  const strides = shape.map((_, axis) => shape.slice(axis + 1).reduce((a, b) => a * b, 1));
  const coordinates = shape.map((count, axis) => Math.floor(rank / strides[axis]) % count);
  const along = coordinates.map((place, axis) => communicator.split(rank - place * strides[axis]));
  return { coordinates, along };
}
