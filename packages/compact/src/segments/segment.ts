// One rank's part of lines that are cut along their length (Fujita and Purser 2001, section 4).
import type { Communicator } from "@trapezia/parallel";
import { Functional, fading } from "../ends/functional.js";
import { addSteady, allFinite, carry, readAnchors, turnAround } from "../ends/heads.js";
import { type Bundle, copyLines, forTiles, shifted } from "../lines.js";
import { anchorOf, type Course, type Pass, stretchOf, sweepOf, writeBeyond } from "../serial.js";

/** The lines, and who holds which samples of them: rank r has those from cuts[r] up to cuts[r + 1]. */
export interface Shared {
  communicator: Communicator;
  course: Course;
  cuts: readonly number[];
  bundle: Bundle;
  scale: number;
}

/** A closure on this few samples is an extrapolation, whose parts would be large and cancel if they were summed apart. */
const MOST_GATHERED = 32;

const nothing = (): Float64Array => new Float64Array(0);

/** The swept samples of a rank, by the numbers of their results. Halos lie with the first and the last rank. */
export function sweptBy(
  { first, count }: Course,
  cuts: readonly number[],
  rank: number,
): [from: number, to: number] {
  const clip = (sample: number): number => Math.max(0, Math.min(count, sample - first));
  return [clip(cuts[rank]), clip(cuts[rank + 1])];
}

/** One of the two sweeps on one rank. */
export class SegmentSweep {
  readonly shared: Shared;
  readonly pass: Pass;
  readonly lines: number;
  /** The values in a state. */
  readonly size: number;
  /** The head of each line, and after its sweep the tail. */
  readonly states: Float64Array;
  /** This rank's place in the direction of the sweep. */
  readonly place: number;

  constructor(shared: Shared, pass: Pass) {
    this.shared = shared;
    this.pass = pass;
    this.lines = shared.bundle.outer * shared.bundle.inner;
    this.size = sweepOf(shared.course, pass).input.length;
    this.states = new Float64Array(this.lines * this.size);
    this.place = this.rankAt(shared.communicator.rank);
  }

  /** The rank at a place, which wraps around. */
  rankAt(place: number): number {
    const { size } = this.shared.communicator;
    return ((this.pass === 0 ? place : size - 1 - place) + size) % size;
  }

  /** Whether the sweep at a place starts from a boundary, and whether it ends at one. */
  startsLine = (): boolean => !this.shared.course.periodic && this.place === 0;
  endsLine = (): boolean => !this.shared.course.periodic && this.place === this.shared.communicator.size - 1;

  statesOf(from: number, to: number): Float64Array {
    return this.states.subarray(from * this.size, to * this.size);
  }

  /** Sends tails downstream and receives heads from upstream, except across a boundary. */
  handOn(tails: Float64Array, heads: Float64Array): void {
    const [send, receive] = [this.endsLine() ? nothing() : tails, this.startsLine() ? nothing() : heads];
    this.shared.communicator.exchange(
      send,
      this.rankAt(this.place + 1),
      receive,
      this.rankAt(this.place - 1),
    );
  }

  /**
   * The tails that a trial sweep would leave on these lines, as deviations from the steady state of the last sample,
   * which is also its head; at a boundary the true head is known, and is taken instead.
   * Only the samples within reach of the tail are read, and nothing is overwritten.
   */
  trialTails(from: number, to: number): { deviations: Float64Array; anchors: Float64Array } {
    const { course, cuts, communicator, bundle } = this.shared;
    const { recurrence, input, steady, reads } = sweepOf(course, this.pass);
    const [start, end] = sweptBy(course, cuts, communicator.rank);
    const [deviations, anchors] = [new Float64Array((to - from) * this.size), new Float64Array(to - from)];
    const heads = this.statesOf(from, to);
    if (start === end) return { deviations: this.startsLine() ? heads.slice() : deviations, anchors };
    const last = this.pass === 0 ? end - 1 : start;
    const length = Math.min(end - start, course.operator.reach);
    const functional = new Functional(this.size, [
      fading(recurrence, input, last, this.pass === 0 ? -1 : 1, length),
    ]);
    forTiles(bundle, from, to, (tile) => {
      const view = shifted(tile[reads], reads === "source" ? course.first : 0);
      const own = anchors.subarray(tile.line - from);
      readAnchors(view, last, tile.lines, own);
      functional.apply(view, tile.lines, own, deviations.subarray((tile.line - from) * this.size));
    });
    // An extrapolated head can be large enough to be felt beyond the reach.
    if (this.startsLine() && end - start < 2 * course.operator.reach) {
      carry(recurrence.transfer(end - start), steady, to - from, anchors, heads, deviations);
    }
    return { deviations, anchors };
  }

  /** The tails of these lines, when the segment is so long that they do not depend on the heads. */
  settledTails(from: number, to: number): Float64Array {
    if (this.endsLine()) return nothing();
    const { deviations, anchors } = this.trialTails(from, to);
    addSteady(sweepOf(this.shared.course, this.pass).steady, to - from, anchors, deviations);
    return deviations;
  }

  run(from: number, to: number): void {
    const { course, cuts, communicator, bundle, scale } = this.shared;
    const [start, end] = sweptBy(course, cuts, communicator.rank);
    if (start === end) return;
    forTiles(bundle, from, to, (tile) => {
      const states = this.statesOf(tile.line, tile.line + tile.lines);
      sweepOf(course, this.pass).run(stretchOf(course, tile, start, end, scale), states);
    });
  }

  /**
   * Leaves the sums of this sweep's closure in the states of the rank at its boundary, and returns the anchors. Each
   * other rank that holds some of the closure's samples is sent the anchors, and answers with its part of the sums.
   */
  close(): Float64Array {
    const { course, cuts, communicator, bundle } = this.shared;
    const { functional, keepsConstants } = course.closures[this.pass];
    const { rank, size } = communicator;
    const owner = this.rankAt(0);
    const helps = (other: number): boolean =>
      other !== owner && cuts[other] < functional.to && cuts[other + 1] > functional.from;
    if (rank !== owner && !helps(rank)) return nothing();
    const helpers = rank === owner ? Array.from({ length: size }, (_, other) => other).filter(helps) : [];
    const anchors = new Float64Array(this.lines);
    if (rank === owner && keepsConstants) {
      forTiles(bundle, 0, this.lines, ({ source, line, lines }) =>
        readAnchors(source, anchorOf(course, this.pass), lines, anchors.subarray(line)),
      );
    }
    if (functional.to - functional.from <= MOST_GATHERED && (rank !== owner || helpers.length > 0)) {
      this.closeOnOwner(helpers, anchors);
      return anchors;
    }
    if (rank !== owner) communicator.exchange(nothing(), -1, anchors, owner);
    for (const helper of helpers) communicator.exchange(anchors, helper, nothing(), -1);
    forTiles(bundle, 0, this.lines, ({ source, line, lines }) =>
      functional.apply(
        source,
        lines,
        anchors.subarray(line),
        this.statesOf(line, line + lines),
        cuts[rank],
        cuts[rank + 1],
      ),
    );
    if (rank !== owner) communicator.exchange(this.states, owner, nothing(), -1);
    const part = new Float64Array(helpers.length > 0 ? this.states.length : 0);
    for (const helper of helpers) {
      communicator.exchange(nothing(), -1, part, helper);
      for (let i = 0; i < part.length; i++) this.states[i] += part[i];
    }
    return anchors;
  }

  /** The helpers send their samples instead, side by side, and the rank at the boundary does all the sums. */
  private closeOnOwner(helpers: readonly number[], anchors: Float64Array): void {
    const { course, cuts, communicator, bundle } = this.shared;
    const { functional } = course.closures[this.pass];
    const { lines } = this;
    const data = new Float64Array((functional.to - functional.from) * lines);
    const view = { data, start: -functional.from * lines, stride: lines, gap: 1 };
    const range = (rank: number) => [
      Math.max(cuts[rank], functional.from),
      Math.min(cuts[rank + 1], functional.to),
    ];
    const part = (rank: number) => data.subarray(...range(rank).map((sample) => view.start + sample * lines));
    const [from, to] = range(communicator.rank);
    forTiles(bundle, 0, lines, (tile) => {
      const into = { ...view, start: view.start + tile.line };
      copyLines(shifted(tile.source, from), shifted(into, from), to - from, tile.lines);
    });
    if (this.place > 0) communicator.exchange(part(communicator.rank), this.rankAt(0), nothing(), -1);
    for (const helper of helpers) communicator.exchange(nothing(), -1, part(helper), helper);
    if (this.place === 0) functional.apply(view, lines, anchors, this.states);
  }
}

/** Runs both sweeps by `method`, which finds the heads at the cuts. Returns false if it met a value that is not finite. */
export function sweepSegments(shared: Shared, method: (sweep: SegmentSweep) => void): boolean {
  const { course, bundle, scale } = shared;
  const [ahead, back] = [new SegmentSweep(shared, 0), new SegmentSweep(shared, 1)];
  const { lines } = ahead;
  const [left, right] = course.periodic ? [nothing(), nothing()] : [ahead.close(), back.close()];
  if (ahead.startsLine()) addSteady(course.operator.forward.steady, lines, left, ahead.states);
  method(ahead);
  if (back.startsLine()) {
    turnAround(course.operator, lines, right, ahead.states, back.states);
    forTiles(bundle, 0, lines, (tile) => writeBeyond(course, tile, scale, back.statesOf(tile.line, lines)));
  }
  method(back);
  return [ahead, back].every(({ states }) => allFinite(states, states.length));
}
