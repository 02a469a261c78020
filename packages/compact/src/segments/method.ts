import type { Course } from "../serial.js";
import { reconcile, shortestSegment } from "./reconcile.js";
import { type Shared, sweepSegments } from "./segment.js";
import { staggeredStripes } from "./stripes.js";
import { transpose } from "./transpose.js";

export const METHODS = ["reconcile", "stripes", "transpose"] as const;

/** How ranks share a recursion: Methods 1, 2 and 3 of Fujita and Purser (2001). */
export type SegmentMethod = (typeof METHODS)[number];

/** Stripes save a trial sweep on most lines at the price of a message a stripe, which this many lines pay for. */
const LINES_PER_STRIPE = 64;

/** The method asked for, if it can be used, or else the best one for these segments. */
export function chooseMethod(
  caller: string,
  asked: SegmentMethod | undefined,
  course: Course,
  cuts: readonly number[],
  lines: number,
): SegmentMethod {
  const ranks = cuts.length - 1;
  const { reach, forward, backward } = course.operator;
  const shortest = shortestSegment({ course, cuts });
  if (asked === "stripes" && ranks > 1 && shortest < reach) {
    throw new RangeError(
      `${caller}: method "stripes" needs the influence of a sample to die out within each segment, but that takes ` +
        `${reach} samples and the shortest segment has ${shortest}; use "reconcile" or "transpose", or fewer ranks along the axis`,
    );
  }
  if (asked) return asked;
  const states = forward.input.length + backward.input.length;
  // Without a recursion the reach is no longer than the state, and the trial sweep is a mere copy of the halo.
  if (shortest >= reach) return reach > states && lines >= LINES_PER_STRIPE * ranks ? "stripes" : "reconcile";
  // Reconciling sends each state there and back; a transpose does that with the samples.
  return lines >= ranks && course.count <= states * ranks ? "transpose" : "reconcile";
}

/** Returns false if this rank met a value that is not finite. */
export function sweepShared(shared: Shared, method: SegmentMethod): boolean {
  if (method === "transpose") return transpose(shared);
  return sweepSegments(shared, method === "stripes" ? staggeredStripes : reconcile);
}
