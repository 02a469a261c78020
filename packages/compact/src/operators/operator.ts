// Every scheme and filter is one forward sweep and one backward sweep along the line. A sweep has constant coefficients,
// and knows of the samples behind it only through a short state. So boundaries, periodicity and the cuts between
// ranks all come down to one question: which state, or "head", does the sweep start from?
import type { View } from "../lines.js";
import type { Recurrence } from "./recurrence.js";

/** `count` samples of each of `lines` lines, and the results that belong to them. */
export interface Stretch {
  source: View;
  target: View;
  count: number;
  lines: number;
  /** The factor on the results. States do not carry it. */
  scale: number;
}

/** state ← P·state + input·sample. */
export interface Sweep {
  recurrence: Recurrence;
  input: Float64Array;
  /** The state after a long run of ones. */
  steady: Float64Array;
  /** Whether the samples are the operator's input, or what the forward sweep left in the target. */
  reads: "source" | "target";
  /** Turns the heads in `states`, line after line, into the tails. A sample that is not finite spoils its tail. */
  run(stretch: Stretch, states: Float64Array): void;
}

export interface LineOperator {
  forward: Sweep;
  backward: Sweep;
  /** The steps after which a head has no effect on the state, to rounding. */
  reach: number;
  /** Whether a sweep takes so little longer than a copy that copying to other threads cannot pay. */
  cheap: boolean;
  /**
   * The backward head at the end of a line is coupling·(forward tail) + Σⱼ Pʲ·input·x(end + j), where P belongs to the
   * backward sweep; `steady` is its value on a line of ones.
   */
  turn: { coupling?: Float64Array; input: Float64Array; steady: Float64Array };
  /** Where the backward head holds the result just beyond the last sample, and its factor. */
  beyond?: { index: number; gain: number };
}
