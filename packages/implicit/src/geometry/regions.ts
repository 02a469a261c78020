import type { Lattice } from "./lattice.js";

/**
 * The connected regions of one sign. Region 0 is the unbounded outside, and every other is numbered after the
 * region around it. So component c of the boundary is the outer boundary of region c + 1.
 */
export interface Regions {
  /** The region of each node. */
  labels: Int32Array;
  /** Whether each region is part of the body. */
  inside: boolean[];
  /** The region around each region; −1 for the first. */
  parents: number[];
}

function floodFill(
  samples: Float64Array,
  { dimension, shape, strides, size }: Lattice,
): [Int32Array, number] {
  const labels = new Int32Array(size);
  const parents: number[] = [];
  // Rows along the last axis are cut into runs of one sign, and each run starts as a region of its own.
  const length = shape[dimension - 1];
  for (let i = 0; i < size; i++) {
    if (i % length === 0 || samples[i] < 0 !== samples[i - 1] < 0) parents.push(parents.length);
    labels[i] = parents.length - 1;
  }
  const root = (run: number): number => {
    let at = run;
    while (parents[at] !== at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  };
  // Diagonal neighbours count as joined, which keeps the tip of a cusp with its body. The edge of the box is all
  // outside, so an offset that wraps round it joins only nodes that are joined already.
  const rows =
    dimension === 2 ? [strides[0]] : [strides[1], ...[-1, 0, 1].map((j) => strides[0] + j * strides[1])];
  for (let i = 0; i < size; i++) {
    if (i > 0 && labels[i] === labels[i - 1]) continue;
    // Two runs that touch do so at the start of one of them.
    for (const row of rows) {
      for (let m = 0; m < 6; m++) {
        const other = i + (m < 3 ? -row : row) + (m % 3) - 1;
        if (other < 0 || other >= size || samples[other] < 0 !== samples[i] < 0) continue;
        const a = root(labels[i]);
        const b = root(labels[other]);
        parents[Math.max(a, b)] = Math.min(a, b);
      }
    }
  }
  const numbers = new Int32Array(parents.length);
  let count = 0;
  for (let run = 0; run < parents.length; run++)
    numbers[run] = root(run) === run ? count++ : numbers[root(run)];
  for (let i = 0; i < size; i++) labels[i] = numbers[labels[i]];
  return [labels, count];
}

/** Labels the regions of samples that are nowhere negative on the edge of the box. */
export function findRegions(samples: Float64Array, lattice: Lattice): Regions {
  const [labels, count] = floodFill(samples, lattice);
  const inside: boolean[] = [];
  const parents: number[] = [];
  for (let i = 0; inside.length < count; i++) {
    if (labels[i] !== inside.length) continue;
    inside.push(samples[i] < 0);
    parents.push(i === 0 ? -1 : labels[i - 1]);
  }
  return { labels, inside, parents };
}
