// The direct sum. A task is a run of targets with a list of runs of sources.
import { helmholtzRow } from "./helmholtz";
import { clear, increaseScalar, join } from "./lanes";
import { coulombRow, laplaceRow } from "./laplace";
import { ENTRIES, ENTRY, Near, OWN_STRENGTHS, REACTIONS, ROW, SCRATCH, SUMS } from "./row";
import { stokesRow } from "./stokes";

/** Puts two records of `bytes` side by side in the lanes; without a `second` its lane is zero. @inline */
function interleave(out: usize, record: usize, bytes: usize, second: bool): void {
  for (let i: usize = 0; i < bytes; i += 8) {
    v128.store(out + 2 * i, second ? join(record + i, record + bytes + i) : v128.load64_zero(record + i));
  }
}

function sumBlock(
  near: Near,
  scratch: usize,
  field: usize,
  first: i32,
  end: i32,
  start: i32,
  count: i32,
): void {
  const mutual = near.mutual !== 0 && start >= end;
  const fieldBytes = near.fieldBytes;
  const strengthBytes = near.strengthBytes;
  const source = near.sources + 24 * start;
  const strengths = near.strengths + strengthBytes * start;
  const last = scratch + ENTRIES + ENTRY * count;
  const factor = (near.dimension === 3 ? 0.25 : 0.5) / Math.PI;
  const coulomb = near.equation === 0 && near.dimension === 3 && !near.dipoles && !near.gradient;
  if (mutual) clear(scratch + REACTIONS, 2 * fieldBytes * count);
  for (let t = first; t < end; t += 2) {
    const second = t + 1 < end;
    const target = near.targets + 24 * t;
    // A lone last target fills both lanes, with no strength in the second.
    const other = second ? target + 24 : target;
    for (let i: usize = 0; i < 24; i += 8) v128.store(scratch + 2 * i, join(target + i, other + i));
    if (mutual)
      interleave(scratch + OWN_STRENGTHS, near.strengths + strengthBytes * t, strengthBytes, second);
    clear(scratch + SUMS, 2 * fieldBytes);
    if (coulomb) coulombRow(near.constants, scratch, source, strengths, last, mutual);
    else if (near.equation === 0) laplaceRow(near, scratch, source, strengths, last, mutual);
    else if (near.equation === 1) helmholtzRow(near, scratch, source, strengths, last, mutual);
    else stokesRow(near, scratch, source, strengths, last, mutual);
    for (let i: usize = 0, out = field + fieldBytes * t; i < fieldBytes; i += 8) {
      increaseScalar(out + i, factor * load<f64>(scratch + 2 * i, SUMS));
      if (second) increaseScalar(out + fieldBytes + i, factor * load<f64>(scratch + 2 * i, SUMS + 8));
    }
  }
  if (!mutual) return;
  for (let i: usize = 0, out = field + fieldBytes * start; i < fieldBytes * count; i += 8) {
    const reaction = scratch + REACTIONS + 2 * i;
    increaseScalar(out + i, factor * (load<f64>(reaction) + load<f64>(reaction, 8)));
  }
}

/** Runs tasks, each (first target, end of targets, first run, end of runs). Runs are (first source, end). */
export function sumNear(from: i32, to: i32, thread: i32, record: usize, firstTask: i32): void {
  const near = changetype<Near>(record);
  const scratch = near.scratch + SCRATCH * thread;
  const field = near.field + near.copyBytes * thread;
  for (let index = from; index < to; index++) {
    const task = near.tasks + 16 * (firstTask + index);
    for (let run = load<i32>(task, 8); run < load<i32>(task, 12); run++) {
      const end = load<i32>(near.ranges + 8 * run, 4);
      for (let start = load<i32>(near.ranges + 8 * run); start < end; start += ROW) {
        sumBlock(near, scratch, field, load<i32>(task), load<i32>(task, 4), start, min(ROW, end - start));
      }
    }
  }
}
