// The all-to-all of a convolution whose grid is dealt out to ranks along its first axis. After the transforms along the
// last axis a rank has its own rows of every slab; for the other axes it needs every row of its own slabs.
import { describe } from "@trapezia/core";
import { type Communicator, segment, type Workspace } from "@trapezia/parallel";
import { ELEMENT } from "./line-plan.js";
import { slabPitch } from "./slab-layout.js";

export interface Spread {
  communicator: Communicator;
  /** The nodes along the first axis on each rank. */
  counts: number[];
}

/** Learns the other ranks' parts of the grid, of which this rank has `shape`. */
export function spreadOver(caller: string, communicator: Communicator, shape: readonly number[]): Spread {
  if (typeof communicator?.allGather !== "function") {
    throw new TypeError(`${caller}: communicator must be a Communicator, got ${describe(communicator)}`);
  }
  const all = communicator.allGather([shape[0], shape[1], shape[2] ?? 0]);
  if (all.some((count, i) => i % 3 > 0 && count !== all[i % 3])) {
    throw new RangeError(`${caller}: the ranks' shapes may differ only along the first axis`);
  }
  return { communicator, counts: [...all.filter((_, i) => i % 3 === 0)] };
}

/** The slabs of a spectrum, before and after the exchange. Pitches are in bytes. */
export interface Slabs {
  /** This rank's rows of every slab. */
  byRow: Float64Array;
  rowPitch: number;
  /** Every row of this rank's `count` slabs. */
  whole: Float64Array;
  wholePitch: number;
  count: number;
  /** Moves the values from `byRow` to `whole`, or back. */
  exchange(back: boolean): void;
  release(): void;
}

/** Room for `groups` groups of `each` slabs, of which this rank has `rows` rows. The slabs of a group stay together. */
export function allocateSlabs(
  space: Workspace,
  groups: number,
  each: number,
  rows: number,
  spread?: Spread,
): Slabs {
  const rowPitch = slabPitch(rows);
  const byRow = space.float64((groups * each * rowPitch) / 8);
  if (!spread) {
    const release = (): void => space.release(byRow);
    return {
      byRow,
      rowPitch,
      whole: byRow,
      wholePitch: rowPitch,
      count: groups * each,
      exchange() {},
      release,
    };
  }
  const { communicator, counts } = spread;
  const { rank, size } = communicator;
  const heights = counts.map((count) => (count * rows) / counts[rank]);
  const tops = [0];
  for (const height of heights) tops.push(tops[tops.length - 1] + height);
  const count = each * segment(groups, size, rank).count;
  const wholePitch = slabPitch(tops[size]);
  const whole = space.float64((count * wholePitch) / 8);
  const message = new Float64Array((count * slabPitch(Math.max(...heights))) / 8);

  /** This rank's rows of the slabs of rank r; and rank r's rows of this rank's slabs. */
  const outgoing = (r: number): Float64Array => {
    const { start, count } = segment(groups, size, r);
    return byRow.subarray((each * start * rowPitch) / 8, (each * (start + count) * rowPitch) / 8);
  };
  const incoming = (r: number): Float64Array =>
    r === rank ? outgoing(r) : message.subarray(0, (count * slabPitch(heights[r])) / 8);
  const file = (r: number, back: boolean): void => {
    const [part, pitch, length] = [incoming(r), slabPitch(heights[r]) / 8, (heights[r] * ELEMENT) / 8];
    for (let slab = 0; slab < count; slab++) {
      const at = (slab * wholePitch + tops[r] * ELEMENT) / 8;
      if (back) part.set(whole.subarray(at, at + length), slab * pitch);
      else whole.set(part.subarray(slab * pitch, slab * pitch + length), at);
    }
  };
  return {
    byRow,
    rowPitch,
    whole,
    wholePitch,
    count,
    // Pair by pair, as `allToAll` does, but through one buffer the size of one message.
    exchange(back) {
      file(rank, back);
      for (let shift = 1; shift < size; shift++) {
        const [later, earlier] = [(rank + shift) % size, (rank - shift + size) % size];
        if (back) {
          file(earlier, true);
          communicator.exchange(incoming(earlier), earlier, outgoing(later), later);
        } else {
          communicator.exchange(outgoing(later), later, incoming(earlier), earlier);
          file(earlier, false);
        }
      }
    },
    release() {
      space.release(byRow);
      space.release(whole);
    },
  };
}
