// The sweeps of the first derivative up to order 8, with their states in registers:
//
//   ψ = (x₁ − x₃) + b(x₀ − x₄) − a₂ψ₂ − a₁ψ₁,      d = ψ − a₂d₂ − a₁d₁,
//
// where xₖ lies k samples back. A recursion waits on its last result, so it takes two steps at once.
import { loadLanes, minus, plus, storeLanes } from "./lanes";

/** With `whole`, the two lines lie side by side. @inline */
function read(p: usize, gap: usize, whole: bool): v128 {
  return whole ? v128.load(p) : loadLanes(p, gap);
}

/** @inline */
function write(p: usize, gap: usize, whole: bool, value: v128): void {
  if (whole) v128.store(p, value);
  else storeLanes(p, gap, value);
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
  whole: bool,
): void {
  const b = v128.load64_splat(table);
  const a1 = v128.load64_splat(table, 8);
  const a2 = v128.load64_splat(table, 16);
  for (let line = 0; line < lines; line += 2) {
    const second: usize = line + 1 < lines ? 1 : 0;
    const s = states + 48 * line;
    const xLane = second * xGap;
    const yLane = second * yGap;
    const sLane = second * 48;
    let x1 = loadLanes(s, sLane);
    let x2 = loadLanes(s + 8, sLane);
    let x3 = loadLanes(s + 16, sLane);
    let x4 = loadLanes(s + 24, sLane);
    let p1 = loadLanes(s + 32, sLane);
    let p2 = loadLanes(s + 40, sLane);
    let from = x + line * xGap;
    let to = y + line * yGap;
    let left = count;
    // Two steps at once, by ψ(i + 1) = χ(i + 1) − a₁χ(i) + (a₁² − a₂)ψ(i − 1) + a₁a₂ψ(i − 2), wait only once.
    const c1 = f64x2.sub(f64x2.mul(a1, a1), a2);
    const c2 = f64x2.mul(a1, a2);
    for (; left > 1; left -= 2, from += 2 * xStride, to += 2 * yStride) {
      const u = read(from, xLane, whole);
      const v = read(from + xStride, xLane, whole);
      const first = plus(f64x2.sub(x1, x3), b, f64x2.sub(u, x4));
      const next = minus(plus(f64x2.sub(u, x2), b, f64x2.sub(v, x3)), a1, first);
      const p = minus(minus(first, a2, p2), a1, p1);
      p1 = plus(plus(next, c2, p2), c1, p1);
      p2 = p;
      write(to, yLane, whole, p2);
      write(to + yStride, yLane, whole, p1);
      x4 = x2;
      x3 = x1;
      x2 = u;
      x1 = v;
    }
    if (left > 0) {
      const u = read(from, xLane, whole);
      const p = minus(minus(plus(f64x2.sub(x1, x3), b, f64x2.sub(u, x4)), a2, p2), a1, p1);
      write(to, yLane, whole, p);
      p2 = p1;
      p1 = p;
      x4 = x3;
      x3 = x2;
      x2 = x1;
      x1 = u;
    }
    storeLanes(s, sLane, x1);
    storeLanes(s + 8, sLane, x2);
    storeLanes(s + 16, sLane, x3);
    storeLanes(s + 24, sLane, x4);
    storeLanes(s + 32, sLane, p1);
    storeLanes(s + 40, sLane, p2);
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
  whole: bool,
): void {
  const gain = v128.load64_splat(table);
  const a1 = v128.load64_splat(table, 8);
  const a2 = v128.load64_splat(table, 16);
  const c1 = f64x2.sub(f64x2.mul(a1, a1), a2);
  const c2 = f64x2.mul(a1, a2);
  for (let line = 0; line < lines; line += 2) {
    const second: usize = line + 1 < lines ? 1 : 0;
    const s = states + 16 * line;
    const xLane = second * xGap;
    const yLane = second * yGap;
    let d1 = loadLanes(s, second * 16);
    let d2 = loadLanes(s + 8, second * 16);
    let from = x + line * xGap;
    let to = y + line * yGap;
    let left = count;
    for (; left > 1; left -= 2, from += 2 * xStride, to += 2 * yStride) {
      const first = read(from, xLane, whole);
      const next = minus(read(from + xStride, xLane, whole), a1, first);
      write(to, yLane, whole, f64x2.mul(gain, d2));
      write(to + yStride, yLane, whole, f64x2.mul(gain, d1));
      const d = minus(minus(first, a2, d2), a1, d1);
      d1 = plus(plus(next, c2, d2), c1, d1);
      d2 = d;
    }
    if (left > 0) {
      const d = minus(minus(read(from, xLane, whole), a2, d2), a1, d1);
      write(to, yLane, whole, f64x2.mul(gain, d2));
      d2 = d1;
      d1 = d;
    }
    storeLanes(s, second * 16, d1);
    storeLanes(s + 8, second * 16, d2);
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
    forward(x, xStride, 8, y, yStride, 8, count, lines, states, table, true);
  else forward(x, xStride, xGap, y, yStride, yGap, count, lines, states, table, false);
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
    backward(x, xStride, 8, y, yStride, 8, count, lines, states, table, true);
  else backward(x, xStride, xGap, y, yStride, yGap, count, lines, states, table, false);
}
