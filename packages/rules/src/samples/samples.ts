import { checkAllFinite, checkFinite, toFloat64 } from "@trapezia/core";

/** Samples that are read a stretch at a time, so that no kind of array needs a whole copy. */
export interface Samples {
  length: number;
  /** The longest stretch that `read` should be asked for. */
  stretch: number;
  /** Samples from … to − 1. They may be the caller's own, or be overwritten by the next call. */
  read(from: number, to: number): Float64Array;
}

/** A copy of this many samples stays in the cache. It is a multiple of the period in `sweep`. */
export const COPIED_STRETCH = 24_576;

/** Indices within a stretch must fit in 31 bits. */
const DIRECT_STRETCH = COPIED_STRETCH * 2 ** 16;

/** The samples `y`, each times `scale`. Holes and strings are refused when they are read. */
export function toSamples(caller: string, y: ArrayLike<number>, scale = 1): Samples {
  // What is no array at all gets the usual message.
  const { length } = typeof y === "object" && Number.isInteger(y?.length) ? y : toFloat64(caller, "y", y);
  if (y instanceof Float64Array && scale === 1)
    return { length, stretch: DIRECT_STRETCH, read: (from, to) => y.subarray(from, to) };
  const buffer = new Float64Array(Math.max(0, Math.min(length, COPIED_STRETCH)));
  const read = (from: number, to: number): Float64Array => {
    for (let i = from; i < to; i++) {
      const value = y[i];
      buffer[i - from] = scale * (typeof value === "number" ? value : checkFinite(caller, `y[${i}]`, value));
    }
    return buffer.subarray(0, to - from);
  };
  return { length, stretch: COPIED_STRETCH, read };
}

/** Sums and high differences of samples near the largest double overflow; of samples this much smaller they do not. */
const OVERFLOW_SCALE = 2 ** -80;

/**
 * The result of `compute(1)` if it is `finite`. If not, either a sample is to blame and is named, or a sum
 * overflowed, and `compute(OVERFLOW_SCALE)` is to scale the samples down and the result back. So the usual case
 * pays for no check.
 */
export function guarded<T>(
  caller: string,
  y: ArrayLike<number>,
  compute: (scale: number) => T,
  finite: (result: T) => boolean,
): T {
  const result = compute(1);
  if (finite(result)) return result;
  checkAllFinite(caller, "y", y);
  return compute(OVERFLOW_SCALE);
}
