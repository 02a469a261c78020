// Method 2 of Fujita and Purser (2001), figure 11. The lines are dealt into as many stripes as there are ranks, and
// each stripe starts at a different rank, from a wrong head that is forgotten by the end of the segment. Its tails then
// travel round with the true sweep, and come back to that rank last. No rank is ever idle.
import { segment } from "@trapezia/parallel";
import type { SegmentSweep } from "./segment.js";

export function staggeredStripes(sweep: SegmentSweep): void {
  const { size } = sweep.shared.communicator;
  const stripe = (period: number): [from: number, to: number] => {
    const { start, count } = segment(sweep.lines, size, (sweep.place - period + size) % size);
    return [start, start + count];
  };
  let tails = sweep.settledTails(...stripe(0));
  for (let period = 1; period <= size; period++) {
    const states = sweep.statesOf(...stripe(period));
    sweep.handOn(tails, states);
    sweep.run(...stripe(period));
    tails = states;
  }
}
