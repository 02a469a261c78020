// The sweeps of the first derivative up to order 8, with their states in registers:
//
//   ψ = (x₁ − x₃) + b(x₀ − x₄) − a₂ψ₂ − a₁ψ₁,      d = ψ − a₂d₂ − a₁d₁,
//
// where xₖ lies k samples back. One recursion keeps the processor waiting on its last result, so separate lines are
// taken two at a time; lines that lie side by side are taken six rows at a time.
import { sideBySide } from "../lines.js";
import type { Stretch } from "./operator.js";

const ROWS = 6;

function forwardPairs(
  stretch: Stretch,
  from: number,
  states: Float64Array,
  b: number,
  a1: number,
  a2: number,
): void {
  const { source, target, count, lines } = stretch;
  const x = source.data;
  const y = target.data;
  const stride = source.stride | 0;
  for (let line = 0; line < lines; line += 2) {
    // An odd line out is paired with itself.
    const second = line + 1 < lines ? 1 : 0;
    const xGap = (second * source.gap) | 0;
    const yGap = (second * target.gap) | 0;
    const s = 6 * line;
    const t = s + 6 * second;
    let u1 = states[s],
      u2 = states[s + 1],
      u3 = states[s + 2],
      u4 = states[s + 3];
    let v1 = states[t],
      v2 = states[t + 1],
      v3 = states[t + 2],
      v4 = states[t + 3];
    let p1 = states[s + 4],
      p2 = states[s + 5],
      q1 = states[t + 4],
      q2 = states[t + 5];
    let i = (source.start + line * source.gap + from * stride) | 0;
    let o = (target.start + line * target.gap + from * stride) | 0;
    for (let n = (count - from) | 0; n > 0; n--) {
      const u0 = x[i];
      const v0 = x[(i + xGap) | 0];
      const p0 = u1 - u3 + b * (u0 - u4) - a2 * p2 - a1 * p1;
      const q0 = v1 - v3 + b * (v0 - v4) - a2 * q2 - a1 * q1;
      y[o] = p0;
      y[(o + yGap) | 0] = q0;
      u4 = u3;
      u3 = u2;
      u2 = u1;
      u1 = u0;
      p2 = p1;
      p1 = p0;
      v4 = v3;
      v3 = v2;
      v2 = v1;
      v1 = v0;
      q2 = q1;
      q1 = q0;
      i = (i + stride) | 0;
      o = (o + stride) | 0;
    }
    keep(states, s, u1, u2, u3, u4, p1, p2);
    keep(states, t, v1, v2, v3, v4, q1, q2);
  }
}

function keep(
  states: Float64Array,
  at: number,
  x1: number,
  x2: number,
  x3: number,
  x4: number,
  p1: number,
  p2: number,
): void {
  states[at] = x1;
  states[at + 1] = x2;
  states[at + 2] = x3;
  states[at + 3] = x4;
  states[at + 4] = p1;
  states[at + 5] = p2;
}

function forwardRows(
  stretch: Stretch,
  row: number,
  states: Float64Array,
  b: number,
  a1: number,
  a2: number,
): void {
  const { source, target, lines } = stretch;
  const x = source.data;
  const y = target.data;
  const stride = source.stride | 0;
  const first = (source.start + row * stride) | 0;
  const shift = (target.start - source.start) | 0;
  for (let line = 0, s = 0; line < lines; line++, s = (s + 6) | 0) {
    const i0 = (first + line) | 0;
    const i1 = (i0 + stride) | 0;
    const i2 = (i1 + stride) | 0;
    const i3 = (i2 + stride) | 0;
    const i4 = (i3 + stride) | 0;
    const i5 = (i4 + stride) | 0;
    const h1 = states[s],
      h2 = states[s + 1],
      h3 = states[s + 2],
      h4 = states[s + 3];
    const before = states[s + 4];
    const x0 = x[i0],
      x1 = x[i1],
      x2 = x[i2],
      x3 = x[i3],
      x4 = x[i4],
      x5 = x[i5];
    const p0 = h1 - h3 + b * (x0 - h4) - a2 * states[s + 5] - a1 * before;
    const p1 = x0 - h2 + b * (x1 - h3) - a2 * before - a1 * p0;
    const p2 = x1 - h1 + b * (x2 - h2) - a2 * p0 - a1 * p1;
    const p3 = x2 - x0 + b * (x3 - h1) - a2 * p1 - a1 * p2;
    const p4 = x3 - x1 + b * (x4 - x0) - a2 * p2 - a1 * p3;
    const p5 = x4 - x2 + b * (x5 - x1) - a2 * p3 - a1 * p4;
    y[(i0 + shift) | 0] = p0;
    y[(i1 + shift) | 0] = p1;
    y[(i2 + shift) | 0] = p2;
    y[(i3 + shift) | 0] = p3;
    y[(i4 + shift) | 0] = p4;
    y[(i5 + shift) | 0] = p5;
    keep(states, s, x5, x4, x3, x2, p5, p4);
  }
}

export function derivativeForward(
  stretch: Stretch,
  states: Float64Array,
  b: number,
  a1: number,
  a2: number,
): void {
  let row = 0;
  if (sideBySide(stretch.source, stretch.lines)) {
    for (; row + ROWS <= stretch.count; row += ROWS) forwardRows(stretch, row, states, b, a1, a2);
  }
  if (row < stretch.count) forwardPairs(stretch, row, states, b, a1, a2);
}

function backwardPairs(
  stretch: Stretch,
  count: number,
  states: Float64Array,
  gain: number,
  a1: number,
  a2: number,
): void {
  const { target, lines } = stretch;
  const y = target.data;
  const stride = target.stride | 0;
  for (let line = 0; line < lines; line += 2) {
    const second = line + 1 < lines ? 1 : 0;
    const gap = (second * target.gap) | 0;
    const s = 2 * line;
    const t = s + 2 * second;
    let d1 = states[s],
      d2 = states[s + 1],
      e1 = states[t],
      e2 = states[t + 1];
    let o = (target.start + line * target.gap + (count - 1) * stride) | 0;
    for (let n = count | 0; n > 0; n--) {
      const other = (o + gap) | 0;
      const d0 = y[o] - a2 * d2 - a1 * d1;
      const e0 = y[other] - a2 * e2 - a1 * e1;
      y[o] = gain * d2;
      y[other] = gain * e2;
      d2 = d1;
      d1 = d0;
      e2 = e1;
      e1 = e0;
      o = (o - stride) | 0;
    }
    states[s] = d1;
    states[s + 1] = d2;
    states[t] = e1;
    states[t + 1] = e2;
  }
}

function backwardRows(
  stretch: Stretch,
  row: number,
  states: Float64Array,
  gain: number,
  a1: number,
  a2: number,
): void {
  const { target, lines } = stretch;
  const y = target.data;
  const stride = target.stride | 0;
  const first = (target.start + row * stride) | 0;
  for (let line = 0, s = 0; line < lines; line++, s = (s + 2) | 0) {
    const i0 = (first + line) | 0;
    const i1 = (i0 - stride) | 0;
    const i2 = (i1 - stride) | 0;
    const i3 = (i2 - stride) | 0;
    const i4 = (i3 - stride) | 0;
    const i5 = (i4 - stride) | 0;
    const h1 = states[s];
    const h2 = states[s + 1];
    const d0 = y[i0] - a2 * h2 - a1 * h1;
    const d1 = y[i1] - a2 * h1 - a1 * d0;
    const d2 = y[i2] - a2 * d0 - a1 * d1;
    const d3 = y[i3] - a2 * d1 - a1 * d2;
    const d4 = y[i4] - a2 * d2 - a1 * d3;
    const d5 = y[i5] - a2 * d3 - a1 * d4;
    y[i0] = gain * h2;
    y[i1] = gain * h1;
    y[i2] = gain * d0;
    y[i3] = gain * d1;
    y[i4] = gain * d2;
    y[i5] = gain * d3;
    states[s] = d5;
    states[s + 1] = d4;
  }
}

export function derivativeBackward(
  stretch: Stretch,
  states: Float64Array,
  gain: number,
  a1: number,
  a2: number,
): void {
  let left = stretch.count;
  if (sideBySide(stretch.target, stretch.lines)) {
    for (; left >= ROWS; left -= ROWS) backwardRows(stretch, left - 1, states, gain, a1, a2);
  }
  if (left > 0) backwardPairs(stretch, left, states, gain, a1, a2);
}
