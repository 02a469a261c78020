// What each thread does for a call with `threads`. The threads import this file.
import { type Communicator, segment } from "@trapezia/parallel";
import { courseOf, type Job } from "../course.js";
import type { Bundle } from "../lines.js";
import { sweepLines } from "../serial.js";
import { type SegmentMethod, sweepShared } from "./method.js";

export interface ThreadJob {
  job: Job;
  length: number;
  /** Over shared memory. */
  bundle: Bundle;
  /** Absent when each thread takes whole lines. */
  segments?: { method: SegmentMethod; cuts: number[] };
}

/** Where a thread finds this file; undefined in a bundle, which must not be run a second time. */
export function taskUrl(): string | undefined {
  const url: string | undefined = import.meta.url;
  return url?.endsWith("/segments/thread-task.js") ? url : undefined;
}

/** Returns false if any thread met a value that is not finite. */
export function sweepOnThread(
  communicator: Communicator,
  { job, length, bundle, segments }: ThreadJob,
): boolean {
  const course = courseOf(job, length);
  const { start, count } = segment(bundle.outer * bundle.inner, communicator.size, communicator.rank);
  const finite = segments
    ? sweepShared({ communicator, course, cuts: segments.cuts, bundle, scale: job.scale }, segments.method)
    : sweepLines(course, job.scale, bundle, start, start + count);
  const verdict = Float64Array.of(finite ? 1 : 0);
  communicator.allReduce(verdict, "min");
  return verdict[0] === 1;
}
