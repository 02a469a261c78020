// Transforms of one line of elements, as described by a plan of 32-bit words (see src/line-plan.ts):
// the length, the last stage's radix, the twiddles of the padding stage, then [radix, span in bytes, twiddles]
// for each earlier stage, and a zero.
import {
  add,
  butterfly,
  ELEMENT,
  FORWARD,
  FORWARD_LAST,
  INVERSE,
  INVERSE_FIRST,
  INVERSE_PRODUCT,
  mul,
  storeTwiddled,
  sub,
} from "./butterflies";

const STAGES: usize = 12;
const STAGE: usize = 12;
/** Longer blocks are finished one part at a time, so that the later stages run in the first-level cache. */
const CACHE: usize = 16384;

/** The plan's length in bytes. A padded line is twice that. @inline */
export function bytesOf(plan: usize): usize {
  return load<usize>(plan) * ELEMENT;
}

/** @inline */
export function paddingTwiddles(plan: usize): usize {
  return load<usize>(plan, 8);
}

/** @inline */
function sweep(radix: usize, start: usize, end: usize, stage: usize, mode: i32): void {
  const span = load<usize>(stage, 4);
  const twiddles = load<usize>(stage, 8);
  for (let block = start; block < end; block += radix * span) {
    let p = block;
    let w = twiddles;
    do {
      butterfly(radix, p, span, w, mode);
      p += ELEMENT;
      w += 16 * (radix - 1);
    } while (p < block + span);
  }
}

/** @inline */
function runStage(start: usize, end: usize, stage: usize, mode: i32): void {
  const radix = load<usize>(stage);
  if (radix === 4) sweep(4, start, end, stage, mode);
  else if (radix === 3) sweep(3, start, end, stage, mode);
  else sweep(5, start, end, stage, mode);
}

function forwardStage(start: usize, end: usize, stage: usize): void {
  runStage(start, end, stage, FORWARD);
}

function inverseStage(start: usize, end: usize, stage: usize): void {
  runStage(start, end, stage, INVERSE);
}

/** @inline */
function sweepLast(radix: usize, start: usize, end: usize, symbol: usize, mode: i32): void {
  for (let p = start; p < end; p += radix * ELEMENT) butterfly(radix, p, ELEMENT, symbol + (p - start), mode);
}

/** @inline */
function runLast(radix: usize, start: usize, end: usize, symbol: usize, mode: i32): void {
  if (radix === 8) sweepLast(8, start, end, symbol, mode);
  else if (radix === 4) sweepLast(4, start, end, symbol, mode);
  else if (radix === 2) sweepLast(2, start, end, symbol, mode);
  else if (radix === 3) sweepLast(3, start, end, symbol, mode);
  else sweepLast(5, start, end, symbol, mode);
}

function forwardLast(radix: usize, start: usize, end: usize): void {
  runLast(radix, start, end, 0, FORWARD_LAST);
}

function inverseFirst(radix: usize, start: usize, end: usize, symbol: usize): void {
  if (symbol) runLast(radix, start, end, symbol, INVERSE_PRODUCT);
  else runLast(radix, start, end, 0, INVERSE_FIRST);
}

/** Runs the stages from `stage` on over [start, end): forward, then the product with `symbol` if any, then back. */
function run(
  start: usize,
  end: usize,
  stage: usize,
  last: usize,
  forward: bool,
  symbol: usize,
  inverse: bool,
): void {
  if (load<usize>(stage) === 0) {
    if (forward) forwardLast(last, start, end);
    if (inverse) inverseFirst(last, start, end, symbol);
    return;
  }
  if (forward) forwardStage(start, end, stage);
  const part = end - start > CACHE ? load<usize>(stage, 4) : end - start;
  for (let p = start; p < end; p += part) {
    run(p, p + part, stage + STAGE, last, forward, symbol ? symbol + (p - start) : 0, inverse);
  }
  if (inverse) inverseStage(start, end, stage);
}

/** The forward transform in place. Frequencies come out in digit-reversed order. */
export function transformLine(line: usize, plan: usize): void {
  run(line, line + bytesOf(plan), plan + STAGES, load<usize>(plan, 4), true, 0, false);
}

/** Transforms both halves of a padded line, which hold its even and its odd frequencies. */
export function transformHalves(line: usize, plan: usize, forward: bool, symbol: usize, inverse: bool): void {
  const half = bytesOf(plan);
  const last = load<usize>(plan, 4);
  run(line, line + half, plan + STAGES, last, forward, symbol, inverse);
  run(line + half, line + 2 * half, plan + STAGES, last, forward, symbol ? symbol + half : 0, inverse);
}

/** The first radix-2 stage for a line whose upper half is zero: x goes to p, and x·w to p + half. @inline */
export function putPadded(p: usize, half: usize, x: v128, y: v128, w: usize): void {
  v128.store(p, x);
  v128.store(p, y, 16);
  storeTwiddled(p + half, x, y, w);
}

/** Zeroes both halves of a padded line from element `count` on. @inline */
export function clearTail(line: usize, half: usize, count: usize): void {
  for (let p = line + count * ELEMENT; p < line + half; p += 16) {
    v128.store(p, f64x2.splat(0));
    v128.store(p + half, f64x2.splat(0));
  }
}

/** The last inverse stage, for the lower half only: the real part of lower + conj(w)·upper. @inline */
export function mergedRe(p: usize, half: usize, w: usize): v128 {
  return add(
    v128.load(p),
    add(
      mul(v128.load(p + half), v128.load64_splat(w)),
      mul(v128.load(p + half, 16), v128.load64_splat(w, 8)),
    ),
  );
}

/** @inline */
export function mergedIm(p: usize, half: usize, w: usize): v128 {
  return add(
    v128.load(p, 16),
    sub(
      mul(v128.load(p + half, 16), v128.load64_splat(w)),
      mul(v128.load(p + half), v128.load64_splat(w, 8)),
    ),
  );
}

/** Pads `count` strided elements into `line`, through the first stage. */
export function pad(source: usize, stride: usize, count: usize, line: usize, plan: usize): void {
  const half = bytesOf(plan);
  const w = paddingTwiddles(plan);
  for (let j: usize = 0, p = source; j < count; j++, p += stride) {
    putPadded(line + j * ELEMENT, half, v128.load(p), v128.load(p, 16), w + 16 * j);
  }
  clearTail(line, half, count);
}

/** Undoes `pad`, through the last inverse stage. */
export function crop(target: usize, stride: usize, count: usize, line: usize, plan: usize): void {
  const half = bytesOf(plan);
  const w = paddingTwiddles(plan);
  for (let j: usize = 0, p = target; j < count; j++, p += stride) {
    const x = mergedRe(line + j * ELEMENT, half, w + 16 * j);
    const y = mergedIm(line + j * ELEMENT, half, w + 16 * j);
    v128.store(p, x);
    v128.store(p, y, 16);
  }
}

/** The forward transform of a line of twice the plan's length, with no zero half. */
export function transformWhole(line: usize, plan: usize): void {
  const half = bytesOf(plan);
  for (let p = line, w = paddingTwiddles(plan); p < line + half; p += ELEMENT, w += 16) {
    butterfly(2, p, half, w, FORWARD);
  }
  transformHalves(line, plan, true, 0, false);
}
