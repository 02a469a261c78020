// The convolution along the other axes, one slab at a time: a line in two dimensions, a plane in three.
import { ELEMENT } from "./butterflies";
import { bytesOf, crop, pad, transformHalves } from "./line";
import { pitchOf } from "./rows";

function convolveLine(
  start: usize,
  stride: usize,
  count: usize,
  plan: usize,
  symbol: usize,
  line: usize,
): void {
  pad(start, stride, count, line, plan);
  transformHalves(line, plan, true, symbol, true);
  crop(start, stride, count, line, plan);
}

/**
 * Slabs [from, to), each of count0 × count1 elements; `plan1` is 0 in two dimensions. Slab s uses the symbol
 * numbered s >> shift, and within it column c uses the line numbered lineOf[c].
 */
export function convolveSlabs(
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
  shift: usize,
  lineOf: usize,
  scratch: usize,
  scratchPitch: usize,
): void {
  const line = scratch + thread * scratchPitch;
  const plane = line + pitchOf(plan0);
  for (let s = from; s < to; s++) {
    const slab = slabs + s * slabPitch;
    const symbol = symbols + (s >> shift) * symbolPitch;
    if (!plan1) {
      convolveLine(slab, ELEMENT, count0, plan0, symbol, line);
      continue;
    }
    const pitch = pitchOf(plan1);
    for (let i: usize = 0; i < count0; i++) {
      pad(slab + i * count1 * ELEMENT, ELEMENT, count1, plane + i * pitch, plan1);
      transformHalves(plane + i * pitch, plan1, true, 0, false);
    }
    for (let c: usize = 0; c * ELEMENT < 2 * bytesOf(plan1); c++) {
      convolveLine(
        plane + c * ELEMENT,
        pitch,
        count0,
        plan0,
        symbol + load<usize>(lineOf + 4 * c) * 2 * bytesOf(plan0),
        line,
      );
    }
    for (let i: usize = 0; i < count0; i++) {
      transformHalves(plane + i * pitch, plan1, false, 0, true);
      crop(slab + i * count1 * ELEMENT, ELEMENT, count1, plane + i * pitch, plan1);
    }
  }
}
