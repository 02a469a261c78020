// Joins a job to the lines of an array, on this thread, on several, or on this rank of a communicator.
import { type AxisLayout, checkAllFinite, checkChoice, checkFinite, describe } from "@trapezia/core";
import { type Communicator, threadCount } from "@trapezia/parallel";
import { courseOf, growth, isFilter, type Job } from "./course.js";
import type { Bundle } from "./lines.js";
import { degreeOf, type ParallelOptions } from "./options.js";
import { chooseMethod, METHODS, type SegmentMethod, sweepShared } from "./segments/method.js";
import { sweptBy } from "./segments/segment.js";
import { divide, sweepOnThreads, usableRanks } from "./segments/threads.js";

export interface Prepared {
  /** The results on each line of this rank. */
  results: number;
  method: SegmentMethod | undefined;
  /** Each line of the arrays may start with `skip` values that are no part of it. */
  sweep(source: Float64Array, target: Float64Array, skip?: number): void;
}

/** A polynomial's lag behind a filter is (length·cutoff)^−degree times its size, and rounding must stay far below 1. */
const MOST_LAG = 1e7;

function checkLength(job: Job, length: number): void {
  const { caller, operation, periodic, halo, terms, cutoff, ends } = job;
  const least = Math.max(
    halo[0] + halo[1] + (growth(job) < 0 ? 2 : 1),
    periodic ? 1 : Math.min(degreeOf(operation) + 1, ends.includes("extrapolate") ? 3 : 2),
  );
  if (length < least) {
    const halos = halo[0] + halo[1] > 0 ? ", halos included" : "";
    throw new RangeError(
      `${caller}: a line needs at least ${least} sample${least > 1 ? "s" : ""}${halos}, got ${length}`,
    );
  }
  const curved = isFilter(operation) && terms > 2 && ends.includes("extrapolate");
  if (curved && (length * cutoff) ** (1 - terms) > MOST_LAG) {
    throw new RangeError(
      `${caller}: ${length} samples are too few to extrapolate with endOrder ${terms} at cutoff ${cutoff}; use endOrder 2 or mirror ends`,
    );
  }
}

/** The sweeps notice a value that is not finite without a pass of their own; the halos they may not reach. */
function finiteHalos({ outer, inner, source }: Bundle, before: number, after: number): boolean {
  if (before + after === 0) return true;
  for (let line = 0; line < outer; line++) {
    const [start, end] = [line * source.extent * inner, (line + 1) * source.extent * inner];
    for (let i = start; i < start + before * inner; i++) if (!Number.isFinite(source.data[i])) return false;
    for (let i = end - after * inner; i < end; i++) if (!Number.isFinite(source.data[i])) return false;
  }
  return true;
}

const overflow = (caller: string): RangeError =>
  new RangeError(`${caller}: the result overflows; scale the samples or the step`);

function bundleOf({ outer, count, inner }: AxisLayout, results: number, origins: [number, number]) {
  return (source: Float64Array, target: Float64Array, skip: number): Bundle => ({
    outer,
    inner,
    source: { data: source, extent: count + skip, origin: origins[0] - skip },
    target: { data: target, extent: results + skip, origin: origins[1] - skip },
  });
}

/** A number that differs, almost surely, between ranks that were given different options. */
function fingerprint(job: Job, method: SegmentMethod | undefined): number {
  let hash = 0;
  for (const letter of JSON.stringify([job, method])) hash = (Math.imul(hash, 31) + letter.charCodeAt(0)) | 0;
  return hash;
}

/** Throws the same error on every rank if any has met a value that is not finite. */
export function checkTogether(
  caller: string,
  name: string,
  communicator: Communicator,
  values: Float64Array,
  finite: boolean,
): void {
  const verdict = Float64Array.of(finite ? 1 : 0);
  communicator.allReduce(verdict, "min");
  if (verdict[0] === 1) return;
  const index = values.findIndex((value) => !Number.isFinite(value));
  const found = communicator.allGather([index, values[index] ?? 0]);
  for (let rank = 0; rank < communicator.size; rank++) {
    if (found[2 * rank] >= 0)
      checkFinite(caller, `${name}[${found[2 * rank]}] on rank ${rank}`, found[2 * rank + 1]);
  }
  throw overflow(caller);
}

function prepareSegments(
  job: Job,
  layout: AxisLayout,
  communicator: Communicator,
  asked?: SegmentMethod,
): Prepared {
  const { caller, halo } = job;
  const { rank, size } = communicator;
  const all = communicator.allGather([layout.count, layout.outer, layout.inner, fingerprint(job, asked)]);
  const cuts = [0];
  for (let r = 0; r < size; r++) {
    const [count, outer, inner, options] = all.subarray(4 * r);
    if (outer !== all[1] || inner !== all[2]) {
      throw new RangeError(
        `${caller}: the ranks' shapes may differ only along the axis, but rank 0 has ${all[1]} × ${all[2]} lines and rank ${r} has ${outer} × ${inner}`,
      );
    }
    if (options !== all[3]) throw new RangeError(`${caller}: ranks 0 and ${r} were given different options`);
    const width = r === 0 ? halo[0] : r === size - 1 ? halo[1] : 0;
    if (count <= width) {
      throw new RangeError(
        `${caller}: rank ${r} must hold more samples of a line than its halo of ${width}, got ${count}`,
      );
    }
    cuts.push(cuts[r] + count);
  }
  checkLength(job, cuts[size]);
  const course = courseOf(job, cuts[size]);
  const method = chooseMethod(caller, asked, course, cuts, layout.outer * layout.inner);
  const [from, to] = sweptBy(course, cuts, rank);
  const results = (rank === size - 1 ? course.results : to) - from;
  const wrap = bundleOf(layout, results, [cuts[rank], from]);
  return {
    results,
    method,
    sweep(source, target, skip = 0) {
      const bundle = wrap(source, target, skip);
      const halos = finiteHalos(bundle, rank === 0 ? halo[0] : 0, rank === size - 1 ? halo[1] : 0);
      const finite = sweepShared({ communicator, course, cuts, bundle, scale: job.scale }, method);
      checkTogether(caller, "f", communicator, source, halos && finite);
    },
  };
}

export function prepare(job: Job, layout: AxisLayout, options: ParallelOptions): Prepared {
  const { caller, halo } = job;
  const { communicator, threads } = options;
  const method =
    options.method === undefined ? undefined : checkChoice(caller, "method", options.method, METHODS);
  const allowed = threadCount(caller, threads, false);
  if (communicator !== undefined) {
    if (typeof communicator?.exchange !== "function") {
      throw new TypeError(`${caller}: communicator must be a Communicator, got ${describe(communicator)}`);
    }
    if (threads !== undefined && threads > 1)
      throw new TypeError(`${caller}: give threads or a communicator, not both`);
    if (communicator.size > 1) return prepareSegments(job, layout, communicator, method);
  }
  checkLength(job, layout.count);
  const course = courseOf(job, layout.count);
  const lines = layout.outer * layout.inner;
  const wrap = bundleOf(layout, course.results, [0, 0]);
  return {
    results: course.results,
    method: divide(job, course, lines, usableRanks(allowed, course, lines, method), method)?.method,
    sweep(source, target, skip = 0) {
      const bundle = wrap(source, target, skip);
      const run = { threads: communicator ? 1 : threads, method };
      if (finiteHalos(bundle, halo[0], halo[1]) && sweepOnThreads(job, course, bundle, run)) return;
      if (source !== target) checkAllFinite(caller, "f", source);
      throw overflow(caller);
    },
  };
}
