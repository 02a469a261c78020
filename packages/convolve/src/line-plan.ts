// The stages and twiddles of a mixed-radix transform, in the form that assembly/line.ts reads.
import { checkInteger } from "@trapezia/core";
import type { Workspace } from "@trapezia/parallel";
import { writeRoot } from "./roots.js";

/** Bytes of one element: a complex number for each of two lanes. */
export const ELEMENT = 32;

/** The radices of the stages, or undefined if `length` is 1 or has a prime factor above 5. Only the last can be 2 or 8. */
export function radicesOf(length: number): number[] | undefined {
  const radices: number[] = [];
  let rest = length;
  for (const radix of [5, 3, 4]) {
    for (; rest % radix === 0 && rest !== 8; rest /= radix) radices.push(radix);
  }
  if (rest === 2 || rest === 8) return [...radices, rest];
  return rest === 1 && length > 1 ? radices : undefined;
}

/** Measured time of a stage per element, relative to radix 4. */
const STAGE_COST: Record<number, number> = { 2: 0.7, 3: 0.95, 4: 1, 5: 1.3, 8: 1.35 };

/** The length from `least` on whose transforms cost least. It has no prime factor above 5. */
export function fastLength(least: number): number {
  checkInteger("fastLength", "least", least, 1, 2 ** 26);
  let best = { length: 0, cost: Number.POSITIVE_INFINITY };
  for (let length = least; length <= 1.25 * least || best.length === 0; length++) {
    const radices = radicesOf(length);
    if (!radices) continue;
    // The constant stands for the copies, and for the lines that padding adds along the other axes.
    const cost = length * radices.reduce((sum, radix) => sum + STAGE_COST[radix], 6);
    if (cost < best.cost) best = { length, cost };
  }
  return best.length;
}

export interface LinePlan {
  length: number;
  pointer: number;
  /** Where the forward transform leaves each frequency. */
  places: Int32Array;
}

/** A plan for `length`, which `radicesOf` accepts; if `padded`, also for lines of twice that, half of them zero. */
export function planLine(space: Workspace, length: number, padded: boolean): LinePlan {
  const radices = radicesOf(length) ?? [];
  let span = 2 * length;
  const words = [2, ...radices].flatMap((radix, stage) => {
    span /= radix;
    // Row k of the table holds the twiddles of output k. Row 0 would be all ones, and is never read.
    const needed = stage > 0 || padded;
    const twiddles = space.float64(needed ? 2 * span * radix : 0);
    for (let k = 1; needed && k < radix; k++) {
      for (let j = 0; j < span; j++) writeRoot(twiddles, 2 * (k * span + j), j * k, span * radix);
    }
    return [radix, span * ELEMENT, space.pointer(twiddles)];
  });
  const plan = space.int32(words.length);
  plan.set(words);

  const digits = padded ? [2, ...radices] : radices;
  const places = new Int32Array(padded ? 2 * length : length);
  let known = 1;
  for (const radix of digits) {
    const size = places.length / (known * radix);
    for (let f = known; f < known * radix; f++) places[f] = places[f - known] + size;
    known *= radix;
  }
  return { length, pointer: space.pointer(plan), places };
}
