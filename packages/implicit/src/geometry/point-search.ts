import { type Dimension, gather, Lattice } from "./lattice.js";

/** Points sorted into square buckets, for finding those near a place. */
export class PointSearch {
  /** The points found by the last call of `within`, and the squares of their distances. */
  readonly found: Int32Array;
  readonly squares: Float64Array;
  private readonly buckets: Lattice;
  private readonly starts: Int32Array;
  private readonly order: Int32Array;
  /** The points in that order, which the search reads in sequence. */
  private readonly sorted: Float64Array;
  private readonly side: number;

  constructor(
    readonly points: Float64Array,
    dimension: Dimension,
  ) {
    const count = points.length / 3;
    this.side = dimension === 2 ? 8 : 3;
    const cells = points.map((x) => Math.floor(x / this.side));
    this.buckets = Lattice.around(cells, dimension, 0);
    const bucket = (i: number): number =>
      this.buckets.index(cells[3 * i], cells[3 * i + 1], cells[3 * i + 2]);
    this.starts = new Int32Array(this.buckets.size + 1);
    for (let i = 0; i < count; i++) this.starts[bucket(i)]++;
    for (let b = 1; b < this.starts.length; b++) this.starts[b] += this.starts[b - 1];
    this.order = new Int32Array(count);
    for (let i = count - 1; i >= 0; i--) this.order[--this.starts[bucket(i)]] = i;
    this.sorted = gather(points, this.order, 3);
    this.found = new Int32Array(count);
    this.squares = new Float64Array(count);
  }

  /** Finds the points within `radius` of row `row` of `centres`, and returns how many there are. */
  within(centres: Float64Array, row: number, radius: number): number {
    const { buckets, starts, order, sorted, found, squares } = this;
    const x = centres[3 * row];
    const y = centres[3 * row + 1];
    const z = centres[3 * row + 2];
    const firstZ = this.first(z - radius, 2);
    const lastZ = this.last(z + radius, 2);
    let count = 0;
    if (firstZ > lastZ) return 0;
    for (let i = this.first(x - radius, 0), lastX = this.last(x + radius, 0); i <= lastX; i++) {
      for (let j = this.first(y - radius, 1), lastY = this.last(y + radius, 1); j <= lastY; j++) {
        const line = i * buckets.strides[0] + j * buckets.strides[1];
        for (let at = starts[line + firstZ], end = starts[line + lastZ + 1]; at < end; at++) {
          const dx = sorted[3 * at] - x;
          const dy = sorted[3 * at + 1] - y;
          const dz = sorted[3 * at + 2] - z;
          const square = dx * dx + dy * dy + dz * dz;
          // Writing first and counting after spares the loop a branch that cannot be predicted.
          found[count] = order[at];
          squares[count] = square;
          count += Number(square <= radius * radius);
        }
      }
    }
    return count;
  }

  nearest(centres: Float64Array, row: number): number {
    let count = 0;
    for (let radius = 1.5; count === 0; radius *= 2) count = this.within(centres, row, radius);
    let best = 0;
    for (let m = 1; m < count; m++) if (this.squares[m] < this.squares[best]) best = m;
    return this.found[best];
  }

  /** For each point its leader: an earlier point within `radius`, or itself. Leaders are `radius` apart. */
  leaders(radius: number): Int32Array {
    const leader = new Int32Array(this.order.length).fill(-1);
    for (let i = 0; i < leader.length; i++) {
      if (leader[i] >= 0) continue;
      for (let m = this.within(this.points, i, radius) - 1; m >= 0; m--) {
        if (leader[this.found[m]] < 0) leader[this.found[m]] = i;
      }
    }
    return leader;
  }

  /** A subset of the points that are `radius` apart, and leave none further than that. */
  thinned(radius: number): Int32Array {
    return this.leaders(radius).filter((leader, i) => leader === i);
  }

  private first(x: number, axis: number): number {
    return Math.max(0, Math.floor(x / this.side) - this.buckets.low[axis]);
  }

  private last(x: number, axis: number): number {
    return Math.min(this.buckets.shape[axis] - 1, Math.floor(x / this.side) - this.buckets.low[axis]);
  }
}
