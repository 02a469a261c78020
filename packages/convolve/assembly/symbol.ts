// The transform of the kernel, in the order in which convolveSlabs reads it. Along an axis of n nodes the kernel has
// n entries if it is even, for the offsets 0 to n − 1, and otherwise 2n − 1, for −(n − 1) to n − 1.
import { ELEMENT, mul } from "./butterflies";
import { bytesOf, transformWhole } from "./line";
import { loadLanes, pitchOf, turnOver } from "./rows";

/** Fills a padded line from kernel entries `stride` apart, with negative offsets at its end, and transforms it. */
function transformKernel(
  re: usize,
  im: usize,
  gap: usize,
  stride: usize,
  n: usize,
  even: bool,
  scale: f64,
  line: usize,
  plan: usize,
): void {
  const end = line + 2 * bytesOf(plan);
  for (let p = line + n * ELEMENT; p < end; p += 16) v128.store(p, f64x2.splat(0));
  for (let offset = 1 - (n as i32); offset < (n as i32); offset++) {
    const at = stride * ((even ? abs(offset) : offset + (n as i32) - 1) as usize);
    const p = (offset < 0 ? end : line) + (offset as usize) * ELEMENT;
    v128.store(p, mul(f64x2.splat(scale), loadLanes(re + at, gap)));
    v128.store(p, mul(f64x2.splat(scale), loadLanes(im + at, gap)), 16);
  }
  transformWhole(line, plan);
}

/** Row pairs [from, to) of the kernel, times `scale`, transformed along the last axis and put in slabs. */
export function transformKernelRows(
  from: usize,
  to: usize,
  thread: usize,
  re: usize,
  im: usize,
  rows: usize,
  n: usize,
  even: bool,
  scale: f64,
  plan: usize,
  pairs: usize,
  slabs: usize,
  slabCount: usize,
  slabPitch: usize,
  scratch: usize,
  scratchPitch: usize,
): void {
  const line = scratch + thread * scratchPitch;
  const rowBytes = 8 * (even ? n : 2 * n - 1);
  for (let pair = from; pair < to; pair++) {
    const at = 2 * pair * rowBytes;
    transformKernel(re + at, im + at, pair * 2 + 1 < rows ? rowBytes : 0, 8, n, even, scale, line, plan);
    turnOver(line, 0, 1, pairs, slabs + 2 * ELEMENT * pair, slabCount, slabPitch, false);
  }
}

/** Transforms the kernel's slabs [from, to) along the other axes, into `symbols`. */
export function transformKernelSlabs(
  from: usize,
  to: usize,
  thread: usize,
  slabs: usize,
  slabPitch: usize,
  count0: usize,
  plan0: usize,
  count1: usize,
  plan1: usize,
  symbols: usize,
  symbolPitch: usize,
  even: bool,
  lineOf: usize,
  scratch: usize,
  scratchPitch: usize,
): void {
  const plane = scratch + thread * scratchPitch;
  for (let s = from; s < to; s++) {
    const slab = slabs + s * slabPitch;
    const symbol = symbols + s * symbolPitch;
    if (!plan1) {
      transformKernel(slab, slab + 16, 8, ELEMENT, count0, even, 1, symbol, plan0);
      continue;
    }
    const pitch = pitchOf(plan1);
    const rows = even ? count0 : 2 * count0 - 1;
    for (let i: usize = 0; i < rows; i++) {
      const row = slab + i * (even ? count1 : 2 * count1 - 1) * ELEMENT;
      transformKernel(row, row + 16, 8, ELEMENT, count1, even, 1, plane + i * pitch, plan1);
    }
    // Lines are numbered in the order of their first use, so a column that shares an earlier line is skipped.
    for (let c: usize = 0, next: usize = 0; c * ELEMENT < 2 * bytesOf(plan1); c++) {
      if (load<usize>(lineOf + 4 * c) !== next) continue;
      const column = plane + c * ELEMENT;
      transformKernel(
        column,
        column + 16,
        8,
        pitch,
        count0,
        even,
        1,
        symbol + next++ * 2 * bytesOf(plan0),
        plan0,
      );
    }
  }
}
