// The transforms along the last axis. Two rows share the lanes. Their spectra are turned over into slabs: a slab holds
// two frequencies of the last axis in its lanes, for every row. `pairs` gives each slab's two places in a line, in bytes.
import { add, ELEMENT, mul, sub } from "./butterflies";
import { bytesOf, clearTail, paddingTwiddles, putPadded, transformHalves } from "./line";

/** Lines turned over together, so that each slab is visited in runs of 512 bytes. */
const BATCH: usize = 8;

/** The distance between padded lines in scratch memory: an odd number of cache lines, so that they do not collide. @inline */
export function pitchOf(plan: usize): usize {
  return (2 * bytesOf(plan)) | 64;
}

/** The doubles at p and p + gap. @inline */
export function loadLanes(p: usize, gap: usize): v128 {
  return v128.load64_lane(p + gap, v128.load64_zero(p), 1);
}

/** Transposes the 2 × 2 doubles at a and b into c and d, for real and imaginary parts. @inline */
function turn(a: usize, b: usize, c: usize, d: usize): void {
  const ar = v128.load(a);
  const ai = v128.load(a, 16);
  const br = v128.load(b);
  const bi = v128.load(b, 16);
  v128.store(c, v128.shuffle<f64>(ar, br, 0, 2));
  v128.store(c, v128.shuffle<f64>(ai, bi, 0, 2), 16);
  v128.store(d, v128.shuffle<f64>(ar, br, 1, 3));
  v128.store(d, v128.shuffle<f64>(ai, bi, 1, 3), 16);
}

/** Turns `count` lines into the slabs at `slabs`, or back. @inline */
export function turnOver(
  lines: usize,
  pitch: usize,
  count: usize,
  pairs: usize,
  slabs: usize,
  slabCount: usize,
  slabPitch: usize,
  back: bool,
): void {
  for (let slab: usize = 0; slab < slabCount; slab++) {
    let first = lines + load<usize>(pairs + 8 * slab);
    let second = lines + load<usize>(pairs + 8 * slab, 4);
    const start = slabs + slab * slabPitch;
    for (let p = start; p < start + 2 * ELEMENT * count; p += 2 * ELEMENT, first += pitch, second += pitch) {
      if (back) turn(p, p + ELEMENT, first, second);
      else turn(first, second, p, p + ELEMENT);
    }
  }
}

function padRows(
  re: usize,
  im: usize,
  weightRe: usize,
  weightIm: usize,
  gap: usize,
  length: usize,
  line: usize,
  plan: usize,
): void {
  const half = bytesOf(plan);
  const w = paddingTwiddles(plan);
  for (let j: usize = 0; j < 8 * length; j += 8) {
    const x = loadLanes(re + j, gap);
    const y = loadLanes(im + j, gap);
    if (weightRe) {
      const a = loadLanes(weightRe + j, gap);
      const b = loadLanes(weightIm + j, gap);
      putPadded(line + 4 * j, half, sub(mul(x, a), mul(y, b)), add(mul(x, b), mul(y, a)), w + 2 * j);
    } else putPadded(line + 4 * j, half, x, y, w + 2 * j);
  }
  clearTail(line, half, length);
}

function cropRows(
  re: usize,
  im: usize,
  addRe: usize,
  addIm: usize,
  gap: usize,
  length: usize,
  line: usize,
  plan: usize,
): void {
  const half = bytesOf(plan);
  for (let j: usize = 0, p = line; j < 8 * length; j += 8, p += ELEMENT) {
    let x = add(v128.load(p), v128.load(p + half));
    let y = add(v128.load(p, 16), v128.load(p + half, 16));
    if (addRe) {
      x = add(x, loadLanes(addRe + j, gap));
      y = add(y, loadLanes(addIm + j, gap));
    }
    // The second lane goes first: for an odd last row the gap is 0, and the first lane is the one that counts.
    v128.store64_lane(re + j + gap, x, 1);
    v128.store64_lane(im + j + gap, y, 1);
    v128.store64_lane(re + j, x, 0);
    v128.store64_lane(im + j, y, 0);
  }
}

/**
 * Row pairs [from, to) of a `rows` × `length` array. Forward, they are multiplied by `other` (if not 0), transformed
 * and put in the slabs. Back, they are taken from the slabs, transformed, added to `other` and stored.
 */
export function transformRows(
  from: usize,
  to: usize,
  thread: usize,
  back: bool,
  re: usize,
  im: usize,
  otherRe: usize,
  otherIm: usize,
  rows: usize,
  length: usize,
  plan: usize,
  pairs: usize,
  slabs: usize,
  slabCount: usize,
  slabPitch: usize,
  scratch: usize,
  scratchPitch: usize,
): void {
  const lines = scratch + thread * scratchPitch;
  const pitch = pitchOf(plan);
  for (let first = from; first < to; first += BATCH) {
    const count = min(BATCH, to - first);
    const place = slabs + 2 * ELEMENT * first;
    if (back) turnOver(lines, pitch, count, pairs, place, slabCount, slabPitch, true);
    for (let i: usize = 0; i < count; i++) {
      const row = (first + i) * 2;
      const at = 8 * row * length;
      const gap = row + 1 < rows ? 8 * length : 0;
      const other = otherRe ? otherRe + at : 0;
      const line = lines + i * pitch;
      if (!back) padRows(re + at, im + at, other, otherIm + at, gap, length, line, plan);
      transformHalves(line, plan, !back, 0, back);
      if (back) cropRows(re + at, im + at, other, otherIm + at, gap, length, line, plan);
    }
    if (!back) turnOver(lines, pitch, count, pairs, place, slabCount, slabPitch, false);
  }
}
