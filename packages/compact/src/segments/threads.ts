import { runRanks, segment, startRanks, threadCount } from "@trapezia/parallel";
import type { Job } from "../course.js";
import type { Bundle } from "../lines.js";
import { type Course, sweepLines } from "../serial.js";
import { chooseMethod, type SegmentMethod } from "./method.js";
import { sweepOnThread, type ThreadJob, taskUrl } from "./thread-task.js";

const MAX_RANKS = 64;
/** Samples for each thread, about a millisecond's work, below which waking it does not pay. */
const WORTHWHILE = 2 ** 18;
/** By default, larger arrays are not copied to shared memory: that doubles what the call holds. */
const MOST_COPIED = 2 ** 25;
/** With this many lines a thread, dealing out whole lines is even enough, and needs no messages. */
const LINES_PER_THREAD = 4;

/** Shared copies of ordinary arrays, kept until the collector wants them. */
let staging: WeakRef<Float64Array> | undefined;

const isShared = ({ buffer }: Float64Array): boolean =>
  typeof SharedArrayBuffer === "function" && buffer instanceof SharedArrayBuffer;

/** How `ranks` threads divide the work: undefined if each takes whole lines. */
export function divide(
  job: Job,
  course: Course,
  lines: number,
  ranks: number,
  asked?: SegmentMethod,
): ThreadJob["segments"] {
  if (ranks === 1 || (!asked && lines >= LINES_PER_THREAD * ranks)) return undefined;
  const inside = Array.from(
    { length: ranks - 1 },
    (_, r) => course.first + segment(course.count, ranks, r + 1).start,
  );
  const cuts = [0, ...inside, course.length];
  return { cuts, method: chooseMethod(job.caller, asked, course, cuts, lines) };
}

/** No thread is left without a sample of its own. */
export function usableRanks(threads: number, course: Course, lines: number, asked?: SegmentMethod): number {
  const ranks = Math.min(threads, MAX_RANKS);
  return !asked && lines >= LINES_PER_THREAD * ranks ? ranks : Math.min(ranks, course.count);
}

/** Sweeps on threads where they are wanted and can start, and else on this one. Returns whether all was finite. */
export function sweepOnThreads(
  job: Job,
  course: Course,
  bundle: Bundle,
  { threads, method }: { threads?: number; method?: SegmentMethod },
): boolean {
  const { source, target } = bundle;
  const lines = bundle.outer * bundle.inner;
  const size = source.data.length;
  const copies = !isShared(source.data) || !isShared(target.data);
  const gains = size >= 2 * WORTHWHILE && (!copies || (!course.operator.cheap && size <= MOST_COPIED));
  const allowed = threadCount(job.caller, threads, gains);
  const wanted = threads === undefined ? Math.min(allowed, Math.ceil(size / WORTHWHILE)) : allowed;
  const ranks = usableRanks(wanted, course, lines, method);
  const segments = divide(job, course, lines, ranks, method);
  const module = ranks > 1 ? taskUrl() : undefined;
  // Threads that were not asked for are not waited for; they join a later call.
  if (!module || !startRanks({ module, ranks, wait: threads !== undefined })) {
    return sweepLines(course, job.scale, bundle, 0, lines);
  }

  const inPlace = source.data === target.data;
  const sourceRoom = isShared(source.data) ? 0 : size;
  const room = sourceRoom + (inPlace || isShared(target.data) ? 0 : target.data.length);
  let memory = staging?.deref();
  if (!memory || memory.length < room) {
    memory = new Float64Array(new SharedArrayBuffer(8 * room));
    staging = new WeakRef(memory);
  }
  const input = sourceRoom > 0 ? memory.subarray(0, size) : source.data;
  const output = inPlace ? input : isShared(target.data) ? target.data : memory.subarray(sourceRoom, room);
  if (input !== source.data) input.set(source.data);
  const shared = { ...bundle, source: { ...source, data: input }, target: { ...target, data: output } };
  const argument: ThreadJob = { job, length: course.length, bundle: shared, segments };
  const finite = runRanks(sweepOnThread, { module, ranks, argument });
  if (output !== target.data) target.data.set(output);
  return finite;
}
