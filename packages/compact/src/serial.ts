import type { Closure } from "./ends/closure.js";
import { Functional, fading } from "./ends/functional.js";
import { addSteady, allFinite, readAnchors, turnAround } from "./ends/heads.js";
import { type Bundle, forTiles, shifted, TILE_LINES, type Tile } from "./lines.js";
import type { LineOperator, Stretch } from "./operators/operator.js";
import { inHeap } from "./operators/staging.js";

/** An operator on lines of one length. */
export interface Course {
  operator: LineOperator;
  /** The samples of a line. The sweeps pass over `count` of them, from `first` on; the others enter through the heads. */
  length: number;
  first: number;
  count: number;
  /** `count`, or one more when midpoints give the nodes around them. */
  results: number;
  periodic: boolean;
  /** What gives the forward and the backward head. */
  closures: readonly [Closure, Closure];
}

/** The forward sweep, then the backward one. */
export type Pass = 0 | 1;

export const sweepOf = ({ operator }: Course, pass: Pass) =>
  pass === 0 ? operator.forward : operator.backward;

/** The head of a periodic line is its own tail: what one lap leaves, summed over all laps (eq. 4.22). */
export function periodicClosures(operator: LineOperator, length: number): [Closure, Closure] {
  const lap = (pass: Pass): Closure => {
    const { recurrence, input } = pass === 0 ? operator.forward : operator.backward;
    const vector = length < operator.reach ? recurrence.repeat(length)(input) : input;
    const piece = fading(
      recurrence,
      vector,
      pass === 0 ? length - 1 : 0,
      pass === 0 ? -1 : 1,
      Math.min(length, operator.reach),
    );
    return { functional: new Functional(input.length, [piece]), keepsConstants: true };
  };
  return [lap(0), lap(1)];
}

/** The sample from which those of a closure are measured. */
export function anchorOf({ periodic, length, first, count }: Course, pass: Pass): number {
  if (periodic) return pass === 0 ? length - 1 : 0;
  return pass === 0 ? first : Math.min(length - 1, first + count);
}

/** The results from `from` up to `to` of a tile, and their samples. */
export function stretchOf(course: Course, tile: Tile, from: number, to: number, scale: number): Stretch {
  const [source, target] = [shifted(tile.source, course.first + from), shifted(tile.target, from)];
  return { source, target, count: to - from, lines: tile.lines, scale };
}

/** Writes the result beyond the last sample, if there is one, from the backward heads. */
export function writeBeyond(
  course: Course,
  { target, lines }: Tile,
  scale: number,
  heads: Float64Array,
): void {
  const { beyond, backward } = course.operator;
  if (!beyond || course.results === course.count) return;
  for (let line = 0; line < lines; line++) {
    target.data[target.start + course.count * target.stride + line * target.gap] =
      beyond.gain * scale * heads[line * backward.input.length + beyond.index];
  }
}

/** Sweeps whole lines, those numbered from `from` up to `to`. Returns false if it met a value that is not finite. */
export function sweepLines(course: Course, scale: number, bundle: Bundle, from: number, to: number): boolean {
  const { operator, periodic, closures } = course;
  const { forward, backward } = operator;
  const most = Math.min(TILE_LINES, to - from);
  const anchors = new Float64Array(most);
  const states = [forward, backward].map(({ input }) => new Float64Array(most * input.length));
  const [ahead, back] = states;
  let finite = true;
  const sweep = (tile: Tile): void => {
    const { lines } = tile;
    const stretch = stretchOf(course, tile, 0, course.count, scale);
    const close = (pass: Pass, reads: "source" | "target"): void => {
      if (closures[pass].keepsConstants) readAnchors(tile[reads], anchorOf(course, pass), lines, anchors);
      else anchors.fill(0);
      closures[pass].functional.apply(tile[reads], lines, anchors, states[pass]);
    };
    close(0, "source");
    addSteady(forward.steady, lines, anchors, ahead);
    // The forward sweep may overwrite the samples that the far closure needs.
    if (!periodic) close(1, "source");
    forward.run(stretch, ahead);
    if (periodic) {
      close(1, backward.reads);
      addSteady(backward.steady, lines, anchors, back);
    } else {
      turnAround(operator, lines, anchors, ahead, back);
      writeBeyond(course, tile, scale, back);
    }
    backward.run(stretch, back);
    finite &&=
      allFinite(ahead, lines * forward.input.length) && allFinite(back, lines * backward.input.length);
  };
  const inPlace =
    backward.reads === "target" && course.count === course.length && course.results === course.length;
  forTiles(bundle, from, to, (tile) => inHeap(tile, course.length, course.results, inPlace, sweep));
  return finite;
}
