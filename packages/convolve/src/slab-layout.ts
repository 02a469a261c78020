// How the spectrum of a grid is cut into slabs, and which of them share a symbol.
import type { Workspace } from "@trapezia/parallel";
import { ELEMENT, fastLength, type LinePlan, planLine } from "./line-plan.js";

/** As in assembly/rows.ts. */
const BATCH = 8;
const pitchOf = ({ length }: LinePlan): number => (2 * length * ELEMENT) | 64;

/** Bytes between slabs of this many rows: an odd number of cache lines, so that neighbours do not collide. */
export const slabPitch = (rows: number): number => (Math.ceil(rows / 2) * 2 * ELEMENT) | 64;

export interface SlabLayout {
  /** The plan of the last axis. */
  rowPlan: number;
  /** Count and plan of the first axis, then of the middle one (0, 0 in two dimensions). */
  slabAxes: [number, number, number, number];
  /** The two places in a row's spectrum that each slab holds; and the same for each symbol. */
  pairs: number;
  symbolPairs: number;
  slabCount: number;
  /** Slab s uses symbol s >> shift. */
  shift: number;
  symbolCount: number;
  symbolPitch: number;
  lineOf: number;
  /** 1 over the number of padded nodes. */
  scale: number;
  scratchPitch: number;
}

/** For each place in a spectrum, the place of the opposite frequency. */
function mirrorsOf({ places }: LinePlan): Int32Array {
  const mirrors = new Int32Array(places.length);
  for (let f = 1; f < places.length; f++) mirrors[places[f]] = places[places.length - f];
  return mirrors;
}

/** An even kernel has the same symbol at opposite frequencies, so it is stored once for both along the later axes. */
export function layOutSlabs(space: Workspace, shape: readonly number[], even: boolean): SlabLayout {
  const table = (values: ArrayLike<number>): number => {
    const words = space.int32(values.length);
    words.set(values);
    return space.pointer(words);
  };
  const plans = shape.map((count) => planLine(space, fastLength(count), true));
  const [first, last] = [plans[0], plans[plans.length - 1]];
  const middle = plans.length === 3 ? plans[1] : undefined;

  // Frequencies that are their own opposite get computed twice, which only pays on rows of some length.
  const shift = even && last.length > 16 ? 1 : 0;
  const mirrors = mirrorsOf(last);
  const kept = Array.from(mirrors.keys()).filter((place) => !shift || place <= mirrors[place]);
  if (kept.length % 2 === 1) kept.push(kept[kept.length - 1]);
  const pairs: number[] = [];
  for (let i = 0; i < kept.length; i += 2) {
    pairs.push(kept[i], kept[i + 1]);
    if (shift) pairs.push(mirrors[kept[i]], mirrors[kept[i + 1]]);
  }

  const lineOf: number[] = [];
  let lines = middle ? 0 : 1;
  for (const [place, mirror] of middle ? mirrorsOf(middle).entries() : []) {
    lineOf.push(even && mirror < place ? lineOf[mirror] : lines++);
  }
  const planeBytes = middle ? (even ? 1 : 2) * shape[0] * pitchOf(middle) : 0;
  const rowPairs = Math.ceil(shape.slice(0, -1).reduce((a, b) => a * b) / 2);
  return {
    rowPlan: last.pointer,
    slabAxes: [shape[0], first.pointer, middle ? shape[1] : 0, middle?.pointer ?? 0],
    pairs: table(pairs.map((place) => place * ELEMENT)),
    symbolPairs: table(kept.map((place) => place * ELEMENT)),
    slabCount: pairs.length / 2,
    shift,
    symbolCount: kept.length / 2,
    symbolPitch: lines * 2 * first.length * ELEMENT,
    lineOf: table(lineOf),
    scale: plans.reduce((scale, { length }) => scale / (2 * length), 1),
    scratchPitch: Math.max(Math.min(BATCH, rowPairs) * pitchOf(last), pitchOf(first) + planeBytes),
  };
}
