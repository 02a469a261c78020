// Transforms of one line of elements. A plan (see src/line-plan.ts) is a list of stages, each three 32-bit words:
// [radix, span in bytes, twiddles]. The first is the radix-2 stage that joins the halves of a padded line.
import {
  add,
  butterfly,
  ELEMENT,
  FORWARD,
  FORWARD_PRODUCT,
  FORWARD_TWIDDLED,
  INVERSE,
  INVERSE_TWIDDLED,
  Radix2,
  Radix3,
  Radix4,
  Radix5,
  Radix8,
  radixOf,
  writeProduct,
} from "./butterflies";

const STAGE: usize = 12;
/** Longer blocks are finished one part at a time, so that the later stages run in the first-level cache. */
const CACHE: usize = 16384;

/** The plan's length in bytes. A padded line is twice that. @inline */
export function bytesOf(plan: usize): usize {
  return load<usize>(plan, 4);
}

/** @inline */
export function paddingTwiddles(plan: usize): usize {
  return load<usize>(plan, 8) + (bytesOf(plan) >> 1);
}

/** The butterflies of one block, whose elements pair up `span` bytes apart. @inline */
function sweep<Radix>(block: usize, span: usize, twiddles: usize, mode: i32): void {
  let p = block;
  let w = twiddles;
  do {
    butterfly<Radix>(p, span, w, mode);
    p += ELEMENT;
    w += ELEMENT / 2;
  } while (p < block + span);
}

/** @inline */
function forwardBlocks<Radix>(start: usize, end: usize, span: usize, twiddles: usize): void {
  for (let block = start; block < end; block += radixOf<Radix>() * span)
    sweep<Radix>(block, span, twiddles, FORWARD_TWIDDLED);
}

function forwardStage(start: usize, end: usize, stage: usize): void {
  const radix = load<usize>(stage);
  const span = load<usize>(stage, 4);
  const twiddles = load<usize>(stage, 8);
  if (radix === 4) forwardBlocks<Radix4>(start, end, span, twiddles);
  else if (radix === 3) forwardBlocks<Radix3>(start, end, span, twiddles);
  else forwardBlocks<Radix5>(start, end, span, twiddles);
}

/** @inline */
function lastBlocks<Radix>(start: usize, end: usize, symbol: usize): void {
  const size = radixOf<Radix>() * ELEMENT;
  if (!symbol) for (let p = start; p < end; p += size) butterfly<Radix>(p, ELEMENT, 0, FORWARD);
  else
    for (let p = start; p < end; p += size)
      butterfly<Radix>(p, ELEMENT, symbol + (p - start), FORWARD_PRODUCT);
}

function forwardLast(start: usize, end: usize, stage: usize, symbol: usize): void {
  const radix = load<usize>(stage);
  if (radix === 8) lastBlocks<Radix8>(start, end, symbol);
  else if (radix === 4) lastBlocks<Radix4>(start, end, symbol);
  else if (radix === 2) lastBlocks<Radix2>(start, end, symbol);
  else if (radix === 3) lastBlocks<Radix3>(start, end, symbol);
  else lastBlocks<Radix5>(start, end, symbol);
}

/** The block at `start` is part number `first` of a block of the stage before, whose twiddles it gets. @inline */
function inverseBlocks<Radix>(start: usize, end: usize, span: usize, stage: usize, first: usize): void {
  const size = radixOf<Radix>() * span;
  const table = load<usize>(stage - STAGE, 8);
  const tableEnd = table + load<usize>(stage - STAGE) * (size >> 1);
  for (let block = start, w = table + first * (size >> 1); block < end; block += size, w += size >> 1) {
    if (w === tableEnd) w = table;
    if (span === ELEMENT) {
      if (w === table) butterfly<Radix>(block, ELEMENT, 0, INVERSE);
      else butterfly<Radix>(block, ELEMENT, w, INVERSE_TWIDDLED);
    } else if (w === table) sweep<Radix>(block, span, 0, INVERSE);
    else sweep<Radix>(block, span, w, INVERSE_TWIDDLED);
  }
}

function inverseStage(start: usize, end: usize, stage: usize, first: usize): void {
  const radix = load<usize>(stage);
  const span = load<usize>(stage, 4);
  if (radix === 8) inverseBlocks<Radix8>(start, end, ELEMENT, stage, first);
  else if (radix === 2) inverseBlocks<Radix2>(start, end, ELEMENT, stage, first);
  else if (radix === 4) inverseBlocks<Radix4>(start, end, span, stage, first);
  else if (radix === 3) inverseBlocks<Radix3>(start, end, span, stage, first);
  else inverseBlocks<Radix5>(start, end, span, stage, first);
}

/** Runs the stages from `stage` on over [start, end): forward, then the product with `symbol` if any, then back. */
function run(
  start: usize,
  end: usize,
  stage: usize,
  first: usize,
  forward: bool,
  symbol: usize,
  inverse: bool,
): void {
  const span = load<usize>(stage, 4);
  if (span > ELEMENT) {
    if (forward) forwardStage(start, end, stage);
    const size = end - start > CACHE ? span : end - start;
    for (let p = start, part: usize = 0; p < end; p += size, part++) {
      run(p, p + size, stage + STAGE, part, forward, symbol ? symbol + (p - start) : 0, inverse);
    }
  } else if (forward) forwardLast(start, end, stage, symbol);
  if (inverse) inverseStage(start, end, stage, first);
}

/** The forward transform in place. Frequencies come out in digit-reversed order. */
export function transformLine(line: usize, plan: usize): void {
  run(line, line + bytesOf(plan), plan + STAGE, 0, true, 0, false);
}

/** Transforms both halves of a padded line, which hold its even and its odd frequencies. */
export function transformHalves(line: usize, plan: usize, forward: bool, symbol: usize, inverse: bool): void {
  const half = bytesOf(plan);
  run(line, line + half, plan + STAGE, 0, forward, symbol, inverse);
  run(line + half, line + 2 * half, plan + STAGE, 1, forward, symbol ? symbol + half : 0, inverse);
}

/** The first radix-2 stage for a line whose upper half is zero: x goes to p, and x·w to p + half. @inline */
export function putPadded(p: usize, half: usize, x: v128, y: v128, w: usize): void {
  v128.store(p, x);
  v128.store(p, y, 16);
  writeProduct(p + half, x, y, v128.load64_splat(w), v128.load64_splat(w, 8), FORWARD);
}

/** Zeroes both halves of a padded line from element `count` on. @inline */
export function clearTail(line: usize, half: usize, count: usize): void {
  for (let p = line + count * ELEMENT; p < line + half; p += 16) {
    v128.store(p, f64x2.splat(0));
    v128.store(p + half, f64x2.splat(0));
  }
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

/** Undoes `pad`: the last inverse stage, for the lower half only, adds the two halves. */
export function crop(target: usize, stride: usize, count: usize, line: usize, plan: usize): void {
  const half = bytesOf(plan);
  for (let from = line, to = target; from < line + count * ELEMENT; from += ELEMENT, to += stride) {
    v128.store(to, add(v128.load(from), v128.load(from + half)));
    v128.store(to, add(v128.load(from, 16), v128.load(from + half, 16)), 16);
  }
}

/** The forward transform of a line of twice the plan's length, with no zero half. */
export function transformWhole(line: usize, plan: usize): void {
  sweep<Radix2>(line, bytesOf(plan), load<usize>(plan, 8), FORWARD_TWIDDLED);
  transformHalves(line, plan, true, 0, false);
}
