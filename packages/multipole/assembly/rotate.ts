// Rotations of one degree of eight expansions, each by its own angles. A turn about z is diagonal, and any other
// is a turn about z between two exchanges of y and z, whose matrix is the same for all (Dehnen 2014).
import { WIDE } from "./far";
import { both, mad, minus, plus } from "./lanes";

/** A cosine coefficient and its sine coefficient, both wide. */
export const COUPLE = 2 * WIDE;

/** out = matrix·input on wide entries. Steps are in bytes. */
export function multiply(
  out: usize,
  outStep: usize,
  rows: i32,
  input: usize,
  inputStep: usize,
  columns: i32,
  matrix: usize,
  rowStep: usize,
  columnStep: usize,
): void {
  const end = input + inputStep * columns;
  for (; rows > 1; rows -= 2, out += 2 * outStep, matrix += 2 * rowStep) {
    let a0 = both(0);
    let a1 = a0;
    let a2 = a0;
    let a3 = a0;
    let b0 = a0;
    let b1 = a0;
    let b2 = a0;
    let b3 = a0;
    for (let x = input, entry = matrix; x < end; x += inputStep, entry += columnStep) {
      const a = v128.load64_splat(entry);
      const b = v128.load64_splat(entry + rowStep);
      const x0 = v128.load(x);
      a0 = mad(a, x0, a0);
      b0 = mad(b, x0, b0);
      const x1 = v128.load(x, 16);
      a1 = mad(a, x1, a1);
      b1 = mad(b, x1, b1);
      const x2 = v128.load(x, 32);
      a2 = mad(a, x2, a2);
      b2 = mad(b, x2, b2);
      const x3 = v128.load(x, 48);
      a3 = mad(a, x3, a3);
      b3 = mad(b, x3, b3);
    }
    storeWide(out, a0, a1, a2, a3);
    storeWide(out + outStep, b0, b1, b2, b3);
  }
  if (rows === 1) {
    let a0 = both(0);
    let a1 = a0;
    let a2 = a0;
    let a3 = a0;
    for (; input < end; input += inputStep, matrix += columnStep) {
      const a = v128.load64_splat(matrix);
      a0 = mad(a, v128.load(input), a0);
      a1 = mad(a, v128.load(input, 16), a1);
      a2 = mad(a, v128.load(input, 32), a2);
      a3 = mad(a, v128.load(input, 48), a3);
    }
    storeWide(out, a0, a1, a2, a3);
  }
}

/** @inline */
function storeWide(out: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(out, a);
  v128.store(out, b, 16);
  v128.store(out, c, 32);
  v128.store(out, d, 48);
}

/**
 * Exchanges y and z in degree n, and returns the address of the next degree's matrices. Parity in x, y and z
 * sorts the harmonics into four classes, each of which goes to one other: see `swapBlocks` in src/rotation.ts.
 */
export function swap(
  n: i32,
  out: usize,
  outStep: usize,
  input: usize,
  inputStep: usize,
  matrix: usize,
): usize {
  for (let block = 0; block < 4; block++) {
    const sine = block & 1;
    const first = block === 1 ? 2 : block >> 1;
    if (first > n) continue;
    const outSine = (n - first) & 1;
    const parity = (first + sine + outSine) & 1;
    const outFirst = outSine && !parity ? 2 : parity;
    const size = ((n - first) >> 1) + 1;
    multiply(
      out + outFirst * outStep + outSine * WIDE,
      2 * outStep,
      size,
      input + first * inputStep + sine * WIDE,
      2 * inputStep,
      size,
      matrix,
      8 * size,
      8,
    );
    matrix += 8 * size * size;
  }
  return matrix;
}

/** Stores (cos mα, sin mα) for m = 0 … order, given the couple for m = 1. */
export function tabulatePhases(table: usize, order: i32, angle: usize): void {
  for (let v: usize = 0; v < WIDE; v += 16) {
    const cos = v128.load(angle + v);
    const sin = v128.load(angle + v, WIDE);
    let re = both(1);
    let im = both(0);
    for (let p = table + v, last = p + COUPLE * order; p <= last; p += COUPLE) {
      v128.store(p, re);
      v128.store(p, im, WIDE);
      const next = minus(re, cos, im, sin);
      im = plus(re, sin, im, cos);
      re = next;
    }
  }
}

/** Turns the couples of degree n by −α, or back by α. The first, m = 0, stays as it is. */
export function turn(couples: usize, n: i32, phases: usize, back: bool): void {
  // Turning back is the same with the cosine and sine coefficients exchanged.
  let p = couples + COUPLE + (back ? WIDE : 0);
  let q = couples + COUPLE + (back ? 0 : WIDE);
  for (let phase = phases + COUPLE, last = phases + COUPLE * n; phase <= last; phase += COUPLE) {
    turnLanes(p, q, v128.load(phase), v128.load(phase, WIDE));
    turnLanes(p + 16, q + 16, v128.load(phase, 16), v128.load(phase, WIDE + 16));
    turnLanes(p + 32, q + 32, v128.load(phase, 32), v128.load(phase, WIDE + 32));
    turnLanes(p + 48, q + 48, v128.load(phase, 48), v128.load(phase, WIDE + 48));
    p += COUPLE;
    q += COUPLE;
  }
}

/** @inline */
function turnLanes(p: usize, q: usize, cos: v128, sin: v128): void {
  const a = v128.load(p);
  const b = v128.load(q);
  v128.store(p, plus(a, cos, b, sin));
  v128.store(q, minus(b, cos, a, sin));
}
