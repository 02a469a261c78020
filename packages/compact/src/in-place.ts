// Staggered differencing and integration as exact inverses (Fujita and Purser 2001, section 3b). The staggered stencil
// is B = T·P, with P the plain difference. So differencing is P, which gives the mean of each cell, followed by T/A,
// which gives the value at its middle; integration is A/T followed by a running sum.
import { type AxisLayout, axisLayout, checkAllFinite, checkOptions, describe } from "@trapezia/core";
import type { Communicator } from "@trapezia/parallel";
import type { CellOperation } from "./course.js";
import { allFinite } from "./ends/heads.js";
import {
  BOUNDARY_KEYS,
  type BoundaryOptions,
  checkStep,
  PARALLEL_KEYS,
  type ParallelOptions,
  type StepOptions,
  toJob,
} from "./options.js";
import { checkTogether, prepare } from "./prepare.js";
import { SCHEME_KEYS } from "./schemes/coefficients.js";

export type InPlaceOptions = StepOptions & BoundaryOptions & ParallelOptions;

function open(caller: string, operation: CellOperation, values: Float64Array, options: InPlaceOptions) {
  checkOptions(caller, options, ["step", ...SCHEME_KEYS, ...BOUNDARY_KEYS, ...PARALLEL_KEYS]);
  if (!(values instanceof Float64Array)) {
    throw new TypeError(`${caller}: values must be a Float64Array, got ${describe(values)}`);
  }
  const step = checkStep(caller, options.step);
  const job = toJob(caller, operation, { ...options, samples: "midpoints" });
  const layout = axisLayout(caller, values.length, options.shape, options.axis);
  if (layout.count < 2)
    throw new RangeError(`${caller}: a line needs at least 2 values, got ${layout.count}`);
  const { sweep } = prepare(job, { ...layout, count: layout.count - 1 }, options);
  // Checked first, so that a refused array is left as it was.
  const finite = allFinite(values, values.length);
  if (options.communicator) checkTogether(caller, "values", options.communicator, values, finite);
  else if (!finite) checkAllFinite(caller, "values", values);
  return { step, layout, convert: () => sweep(values, values, 1) };
}

/**
 * Replaces a cumulative distribution by its density. Each line holds the values at the n + 1 edges of n cells. The
 * first stays, and place j + 1 gets the derivative at the middle of cell j. With `periodic`, it is the density that
 * repeats, so the line still has both its outer edges.
 *
 * @example differenceInPlace(Float64Array.of(0, 1, 4, 9), { step: 1 }) // ≈ [0, 1, 3, 5]
 */
export function differenceInPlace(values: Float64Array, options: InPlaceOptions): Float64Array {
  const { step, layout, convert } = open("differenceInPlace", "meansToValues", values, options);
  const { outer, count, inner } = layout;
  for (let block = 0; block < outer; block++) {
    const second = (block * count + 1) * inner;
    for (let i = (block + 1) * count * inner - 1; i >= second; i--)
      values[i] = (values[i] - values[i - inner]) / step;
  }
  convert();
  return values;
}

/** Running sums that carry their rounding error along, so that differencing them again loses nothing more. */
function accumulate(values: Float64Array, { outer, count, inner }: AxisLayout, step: number): void {
  const lost = new Float64Array(inner);
  for (let block = 0; block < outer; block++) {
    lost.fill(0);
    const end = (block + 1) * count * inner;
    for (
      let i = (block * count + 1) * inner, line = 0;
      i < end;
      i++, line = line + 1 < inner ? line + 1 : 0
    ) {
      const before = values[i - inner];
      const term = step * values[i] + lost[line];
      const sum = before + term;
      const part = sum - before;
      lost[line] = before - (sum - part) + (term - part);
      values[i] = sum;
    }
  }
}

/** Starts each rank's lines from the sum of all that comes before them, found by recursive doubling. */
function joinSegments(
  values: Float64Array,
  { outer, count, inner }: AxisLayout,
  step: number,
  communicator: Communicator,
): void {
  const { rank, size } = communicator;
  const edge = (line: number): number => Math.floor(line / inner) * count * inner + (line % inner);
  const sums = new Float64Array(outer * inner);
  for (let block = 0; block < outer; block++) {
    for (let j = 1; j < count; j++) {
      for (let i = 0; i < inner; i++)
        sums[block * inner + i] += step * values[(block * count + j) * inner + i];
    }
  }
  for (let line = 0; line < sums.length; line++) {
    if (rank === 0) sums[line] += values[edge(line)];
    else values[edge(line)] = 0;
  }
  for (let gap = 1; gap < size; gap *= 2) {
    const earlier = new Float64Array(rank >= gap ? sums.length : 0);
    communicator.exchange(rank + gap < size ? sums : sums.subarray(0, 0), rank + gap, earlier, rank - gap);
    for (let line = 0; line < earlier.length; line++) {
      sums[line] += earlier[line];
      values[edge(line)] += earlier[line];
    }
  }
}

/**
 * The inverse of `differenceInPlace`, to rounding and with any ends. Each line holds a starting value, then the density
 * at the middles of n cells; it gets the starting value plus the integral up to each of the n + 1 edges.
 *
 * On a communicator each rank holds both outer edges of its own cells, and only rank 0's starting value is read.
 *
 * @example integrateInPlace(Float64Array.of(0, 1, 3, 5), { step: 1 }) // ≈ [0, 1, 4, 9]
 */
export function integrateInPlace(values: Float64Array, options: InPlaceOptions): Float64Array {
  const { step, layout, convert } = open("integrateInPlace", "valuesToMeans", values, options);
  convert();
  if (options.communicator) joinSegments(values, layout, step, options.communicator);
  accumulate(values, layout, step);
  return values;
}
