// The sweeps of the first derivative up to order 8, with their states in registers:
//
//   ψ = (x₁ − x₃) + b(x₀ − x₄) − a₂ψ₂ − a₁ψ₁,      d = ψ − a₂d₂ − a₁d₁,
//
// where xₖ lies k samples back. A recursion waits on its last result, so it takes two steps at once,
// by ψ(i + 1) = χ(i + 1) − a₁χ(i) + (a₁² − a₂)ψ(i − 1) + a₁a₂ψ(i − 2). `count` must be even.
// The backward sweep has the registers for four lines, the forward one for two.
import { loadLanes, minus, plus, storeLanes } from "./lanes";

/**
 * Two steps on two lines are a square of four values. `layout` tells which of them are neighbours in memory, so that
 * they can be moved as whole vectors: those of one step, those of one line (going up or down), or none.
 */
const ACROSS = 0;
const UP = 1;
const DOWN = 2;
const APART = 3;

/** Step 0 or 1 of the square at p. @inline */
function read(p: usize, stride: usize, gap: usize, layout: i32, step: i32): v128 {
  if (layout === ACROSS) return v128.load(p + step * stride);
  if (layout === APART) return loadLanes(p + step * stride, gap);
  const low = layout === UP ? p : p - 8;
  const a = v128.load(low);
  const b = v128.load(low + gap);
  return (layout === UP) === (step === 0) ? v128.shuffle<f64>(a, b, 0, 2) : v128.shuffle<f64>(a, b, 1, 3);
}

/** @inline */
function write(p: usize, stride: usize, gap: usize, layout: i32, first: v128, second: v128): void {
  if (layout === ACROSS) {
    v128.store(p, first);
    v128.store(p + stride, second);
  } else if (layout === UP) {
    v128.store(p, v128.shuffle<f64>(first, second, 0, 2));
    v128.store(p + gap, v128.shuffle<f64>(first, second, 1, 3));
  } else if (layout === DOWN) {
    v128.store(p - 8, v128.shuffle<f64>(second, first, 0, 2));
    v128.store(p - 8 + gap, v128.shuffle<f64>(second, first, 1, 3));
  } else {
    storeLanes(p, gap, first);
    storeLanes(p + stride, gap, second);
  }
}

/** @inline */
function stencil(x0: v128, x1: v128, x3: v128, x4: v128, b: v128): v128 {
  return plus(f64x2.sub(x1, x3), b, f64x2.sub(x0, x4));
}

/** @inline */
function forward(
  x: usize,
  xStride: usize,
  xGap: usize,
  y: usize,
  yStride: usize,
  yGap: usize,
  count: i32,
  lines: i32,
  states: usize,
  table: usize,
  layout: i32,
): void {
  const b = v128.load64_splat(table);
  const a1 = v128.load64_splat(table, 8);
  const a2 = v128.load64_splat(table, 16);
  const c1 = f64x2.sub(f64x2.mul(a1, a1), a2);
  const c2 = f64x2.mul(a1, a2);
  for (let line = 0; line < lines; line += 2) {
    const lane: usize = line + 1 < lines ? 1 : 0;
    const xLane = lane * xGap;
    const yLane = lane * yGap;
    const s = states + 48 * line;
    const next = 48 * lane;
    let x1 = loadLanes(s, next);
    let x2 = loadLanes(s + 8, next);
    let x3 = loadLanes(s + 16, next);
    let x4 = loadLanes(s + 24, next);
    let p1 = loadLanes(s + 32, next);
    let p2 = loadLanes(s + 40, next);
    let from = x + line * xGap;
    let to = y + line * yGap;
    for (let left = count; left > 0; left -= 2, from += 2 * xStride, to += 2 * yStride) {
      const first = read(from, xStride, xLane, layout, 0);
      const second = read(from, xStride, xLane, layout, 1);
      const chi = stencil(first, x1, x3, x4, b);
      const p = minus(minus(chi, a2, p2), a1, p1);
      p1 = plus(plus(minus(stencil(second, first, x2, x3, b), a1, chi), c2, p2), c1, p1);
      p2 = p;
      write(to, yStride, yLane, layout, p2, p1);
      x4 = x2;
      x3 = x1;
      x2 = first;
      x1 = second;
    }
    storeLanes(s, next, x1);
    storeLanes(s + 8, next, x2);
    storeLanes(s + 16, next, x3);
    storeLanes(s + 24, next, x4);
    storeLanes(s + 32, next, p1);
    storeLanes(s + 40, next, p2);
  }
}

/** @inline */
function backward(
  x: usize,
  xStride: usize,
  xGap: usize,
  y: usize,
  yStride: usize,
  yGap: usize,
  count: i32,
  lines: i32,
  states: usize,
  table: usize,
  layout: i32,
): void {
  const gain = v128.load64_splat(table);
  const a1 = v128.load64_splat(table, 8);
  const a2 = v128.load64_splat(table, 16);
  const c1 = f64x2.sub(f64x2.mul(a1, a1), a2);
  const c2 = f64x2.mul(a1, a2);
  for (let line = 0; line < lines; line += 4) {
    // With fewer than four lines left, the second pair overlaps the first.
    const lane: usize = line + 1 < lines ? 1 : 0;
    const pair: usize = max(0, min(2, lines - line - 2));
    const xLane = lane * xGap;
    const yLane = lane * yGap;
    const xPair = pair * xGap;
    const yPair = pair * yGap;
    const s = states + 16 * line;
    const t = s + 16 * pair;
    const next = 16 * lane;
    let d1 = loadLanes(s, next);
    let d2 = loadLanes(s + 8, next);
    let e1 = loadLanes(t, next);
    let e2 = loadLanes(t + 8, next);
    let from = x + line * xGap;
    let to = y + line * yGap;
    for (let left = count; left > 0; left -= 2, from += 2 * xStride, to += 2 * yStride) {
      const dFirst = read(from, xStride, xLane, layout, 0);
      const dSecond = read(from, xStride, xLane, layout, 1);
      const eFirst = read(from + xPair, xStride, xLane, layout, 0);
      const eSecond = read(from + xPair, xStride, xLane, layout, 1);
      write(to, yStride, yLane, layout, f64x2.mul(gain, d2), f64x2.mul(gain, d1));
      const d = minus(minus(dFirst, a2, d2), a1, d1);
      d1 = plus(plus(minus(dSecond, a1, dFirst), c2, d2), c1, d1);
      d2 = d;
      write(to + yPair, yStride, yLane, layout, f64x2.mul(gain, e2), f64x2.mul(gain, e1));
      const e = minus(minus(eFirst, a2, e2), a1, e1);
      e1 = plus(plus(minus(eSecond, a1, eFirst), c2, e2), c1, e1);
      e2 = e;
    }
    storeLanes(s, next, d1);
    storeLanes(s + 8, next, d2);
    storeLanes(t, next, e1);
    storeLanes(t + 8, next, e2);
  }
}

/** `table` holds b, a₁ and a₂. */
export function derivativeForward(
  x: usize,
  xStride: usize,
  xGap: usize,
  y: usize,
  yStride: usize,
  yGap: usize,
  count: i32,
  lines: i32,
  states: usize,
  table: usize,
): void {
  if (xGap === 8 && yGap === 8 && lines % 2 === 0)
    forward(x, xStride, 8, y, yStride, 8, count, lines, states, table, ACROSS);
  else if (xStride === 8 && yStride === 8) forward(x, 8, xGap, y, 8, yGap, count, lines, states, table, UP);
  else forward(x, xStride, xGap, y, yStride, yGap, count, lines, states, table, APART);
}

/** Each result is held back two steps, and multiplied by a gain. `table` holds the gain, a₁ and a₂. */
export function derivativeBackward(
  x: usize,
  xStride: usize,
  xGap: usize,
  y: usize,
  yStride: usize,
  yGap: usize,
  count: i32,
  lines: i32,
  states: usize,
  table: usize,
): void {
  if (xGap === 8 && yGap === 8 && lines % 2 === 0)
    backward(x, xStride, 8, y, yStride, 8, count, lines, states, table, ACROSS);
  else if (xStride + 8 === 0 && yStride + 8 === 0)
    backward(x, xStride, xGap, y, yStride, yGap, count, lines, states, table, DOWN);
  else backward(x, xStride, xGap, y, yStride, yGap, count, lines, states, table, APART);
}
