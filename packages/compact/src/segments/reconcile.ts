// Method 1 of Fujita and Purser (2001). Each rank finds the tails of a trial sweep; the true heads then follow from
//
//   tail = trial tail + Q·(head − trial head),   Q = P^(length of the segment),
//
// segment after segment (eq. 4.18), or around the cycle (eq. 4.22). Each rank does this for a stripe of the lines.
import { segment } from "@trapezia/parallel";
import { addSteady, carry } from "../ends/heads.js";
import { sweepOf } from "../serial.js";
import { type SegmentSweep, type Shared, sweptBy } from "./segment.js";

export function shortestSegment({ course, cuts }: Pick<Shared, "course" | "cuts">): number {
  let shortest = course.count;
  for (let rank = 0; rank < cuts.length - 1; rank++) {
    const [from, to] = sweptBy(course, cuts, rank);
    shortest = Math.min(shortest, to - from);
  }
  return shortest;
}

/** Q for the segment at each place; most segments are equally long. */
function transfers(sweep: SegmentSweep): Float64Array[] {
  const { course, cuts, communicator } = sweep.shared;
  const known = new Map<number, Float64Array>();
  return Array.from({ length: communicator.size }, (_, place) => {
    const [from, to] = sweptBy(course, cuts, sweep.rankAt(place));
    const steps = to - from;
    const matrix =
      known.get(steps) ??
      (steps < 2 * course.operator.reach
        ? sweepOf(course, sweep.pass).recurrence.transfer(steps)
        : new Float64Array(sweep.size ** 2));
    known.set(steps, matrix);
    return matrix;
  });
}

/** The heads of `lines` lines for each rank, from each rank's report: its deviations, then its anchors. */
function solveHeads(
  sweep: SegmentSweep,
  matrices: Float64Array[],
  reports: Float64Array[],
  lines: number,
): Float64Array[] {
  const { course } = sweep.shared;
  const { recurrence, steady } = sweepOf(course, sweep.pass);
  const values = lines * sweep.size;
  const heads: Float64Array[] = [];
  const lap = (first: Float64Array): Float64Array =>
    matrices.reduce((head, matrix, place) => {
      const report = reports[sweep.rankAt(place)];
      const [tail, anchors] = [report.slice(0, values), report.subarray(values)];
      heads[sweep.rankAt(place)] = place > 0 || course.periodic ? head : head.subarray(0, 0);
      // At a boundary the head was known, and the report is of the true tail already.
      if (place > 0 || course.periodic) carry(matrix, steady, lines, anchors, head, tail);
      addSteady(steady, lines, anchors, tail);
      return tail;
    }, first);

  const guess = new Float64Array(values);
  addSteady(steady, lines, reports[sweep.rankAt(matrices.length - 1)].subarray(values), guess);
  const first = lap(guess);
  if (!course.periodic) return heads;
  if (course.count < course.operator.reach) {
    // The guess is still felt after a whole lap, so the miss returns in every later one.
    const laps = recurrence.repeat(course.count);
    for (let at = 0; at < values; at += sweep.size) {
      const miss = first.subarray(at, at + sweep.size).map((value, k) => value - guess[at + k]);
      if (miss.every(Number.isFinite))
        first.set(
          laps(miss).map((value, k) => value + guess[at + k]),
          at,
        );
    }
  }
  lap(first);
  return heads;
}

export function reconcile(sweep: SegmentSweep): void {
  const { communicator, course } = sweep.shared;
  const { lines, size, states } = sweep;
  if (shortestSegment(sweep.shared) >= course.operator.reach) {
    // Every Q vanishes, so each head is the tail before it.
    sweep.handOn(sweep.settledTails(0, lines), states);
    sweep.run(0, lines);
    return;
  }
  const matrices = transfers(sweep);
  const { deviations, anchors } = sweep.trialTails(0, lines);
  const stripes = matrices.map((_, rank) => segment(lines, communicator.size, rank));
  const sends = stripes.map(({ start, count }) => {
    const report = new Float64Array(count * (size + 1));
    report.set(deviations.subarray(start * size, (start + count) * size));
    report.set(anchors.subarray(start, start + count), count * size);
    return report;
  });
  const own = stripes[communicator.rank].count;
  const reports = stripes.map(() => new Float64Array(own * (size + 1)));
  communicator.allToAll(sends, reports);
  const receives = stripes.map(({ start, count }) =>
    sweep.statesOf(start, sweep.startsLine() ? start : start + count),
  );
  communicator.allToAll(solveHeads(sweep, matrices, reports, own), receives);
  sweep.run(0, lines);
}
