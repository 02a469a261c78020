// A head is a linear function of the samples of its line. Its weights are described in pieces, and made on demand:
// a filter with a low cutoff weighs so many samples that a table of them would be larger than the data.
import type { View } from "../lines.js";
import type { Recurrence } from "../operators/recurrence.js";

/** The weights, one for each value of the state, of the samples start + j·direction for 0 ≤ j < length. */
export interface Piece {
  start: number;
  direction: 1 | -1;
  length: number;
  /** Returns a function that gives the weights for j = from, from + 1, … on successive calls. */
  walk(from: number): () => Float64Array;
}

/** The weights Pʲ·vector, which a sweep gives to the sample that it read j steps ago. */
export function fading(
  recurrence: Recurrence,
  vector: Float64Array,
  start: number,
  direction: 1 | -1,
  length: number,
): Piece {
  return {
    start,
    direction,
    length,
    walk(from) {
      let next = recurrence.advance(vector, from).slice();
      let current = new Float64Array(vector.length);
      return () => {
        const swap = current;
        current = next;
        next = swap;
        recurrence.step(current, next);
        return current;
      };
    },
  };
}

/** Samples whose weights are made at once. A functional that is no longer keeps them. */
const CHUNK = 4096;

/** The weights of the samples from `from` on, as rows of `count`; each row is zero outside its `spans` entry. */
interface Table {
  from: number;
  count: number;
  weights: Float64Array;
  spans: [first: number, end: number][];
}

/** A part of a functional that is taken in two stages: `matrix` times the few sums of `inner`. */
export interface Staged {
  inner: Functional;
  matrix: Float64Array;
}

export class Functional {
  readonly size: number;
  /** The samples that have a weight. */
  readonly from: number;
  readonly to: number;
  readonly pieces: readonly Piece[];
  readonly staged: Staged | undefined;
  private kept?: Table;
  private partial = new Float64Array(0);

  constructor(size: number, pieces: readonly Piece[], staged?: Staged) {
    this.size = size;
    this.staged = staged;
    this.pieces = pieces.filter(({ length }) => length > 0);
    const ends = [...this.pieces, ...(staged?.inner.pieces ?? [])].flatMap(({ start, direction, length }) => [
      start,
      start + direction * (length - 1),
    ]);
    this.from = ends.length > 0 ? Math.min(...ends) : 0;
    this.to = ends.length > 0 ? Math.max(...ends) + 1 : 0;
  }

  private table(from: number, count: number): Table {
    if (this.kept?.from === from && this.kept.count === count) return this.kept;
    const weights = new Float64Array(this.size * count);
    for (const { start, direction, length, walk } of this.pieces) {
      const nearest = direction > 0 ? from - start : start - (from + count - 1);
      const [first, end] = [Math.max(0, nearest), Math.min(length, nearest + count)];
      if (first >= end) continue;
      const next = walk(first);
      for (let j = first; j < end; j++) {
        const column = next();
        const at = start + direction * j - from;
        for (let k = 0; k < column.length; k++) weights[k * count + at] += column[k];
      }
    }
    const spans = Array.from({ length: this.size }, (_, k): [number, number] => {
      const row = weights.subarray(k * count, (k + 1) * count);
      const first = row.findIndex((weight) => weight !== 0);
      return first < 0 ? [count, 0] : [first, row.findLastIndex((weight) => weight !== 0) + 1];
    });
    const table = { from, count, weights, spans };
    if (this.to - this.from <= CHUNK) this.kept = table;
    return table;
  }

  /**
   * Sets each line's entry of `sums` to Σ weight·(sample − anchor), over the samples from `from` up to `to`.
   * With an anchor near the samples, the rounding is in proportion to how much they vary, as it is inside a sweep.
   */
  apply(view: View, lines: number, anchors: Float64Array, sums: Float64Array, from = 0, to = this.to): void {
    sums.fill(0, 0, lines * this.size);
    const end = Math.min(to, this.to);
    for (let at = Math.max(from, this.from); at < end; at += CHUNK) {
      const table = this.table(at, Math.min(CHUNK, end - at));
      for (let row = 0; row < this.size; row += 2) addRows(table, row, view, lines, anchors, sums);
    }
    if (!this.staged) return;
    const { inner, matrix } = this.staged;
    if (this.partial.length < lines * (inner.size + 1))
      this.partial = new Float64Array(lines * (inner.size + 1));
    const [zeros, partial] = [this.partial.fill(0, 0, lines), this.partial.subarray(lines)];
    inner.apply(view, lines, anchors, partial, from, to);
    const spans = Array.from({ length: this.size }, (): [number, number] => [0, inner.size]);
    const table = { from: 0, count: inner.size, weights: matrix, spans };
    const sumsView = { data: partial, start: 0, stride: 1, gap: inner.size };
    for (let row = 0; row < this.size; row += 2) addRows(table, row, sumsView, lines, zeros, sums);
  }
}

/** Two rows on four lines at once. A row or a line that is missing is replaced by the one before it, and dropped. */
function addRows(
  table: Table,
  row: number,
  view: View,
  lines: number,
  anchors: Float64Array,
  sums: Float64Array,
): void {
  const { weights, spans, count } = table;
  const size = spans.length;
  const second = Math.min(row + 1, size - 1);
  const first = Math.min(spans[row][0], spans[second][0]);
  const end = (row * count + Math.max(spans[row][1], spans[second][1])) | 0;
  const below = ((second - row) * count) | 0;
  const x = view.data;
  const stride = view.stride | 0;
  for (let line = 0; line < lines; line += 4) {
    const more = lines - 1 - line;
    const l1 = more > 0 ? 1 : 0,
      l2 = more > 1 ? 2 : 0,
      l3 = more > 2 ? 3 : 0;
    const g1 = (l1 * view.gap) | 0,
      g2 = (l2 * view.gap) | 0,
      g3 = (l3 * view.gap) | 0;
    const c0 = anchors[line],
      c1 = anchors[line + l1],
      c2 = anchors[line + l2],
      c3 = anchors[line + l3];
    let a0 = 0,
      a1 = 0,
      a2 = 0,
      a3 = 0,
      b0 = 0,
      b1 = 0,
      b2 = 0,
      b3 = 0;
    let i = (view.start + line * view.gap + (table.from + first) * stride) | 0;
    for (let w = (row * count + first) | 0; w < end; w++, i = (i + stride) | 0) {
      const a = weights[w];
      const b = weights[w + below];
      const x0 = x[i] - c0;
      a0 += a * x0;
      b0 += b * x0;
      const x1 = x[i + g1] - c1;
      a1 += a * x1;
      b1 += b * x1;
      const x2 = x[i + g2] - c2;
      a2 += a * x2;
      b2 += b * x2;
      const x3 = x[i + g3] - c3;
      a3 += a * x3;
      b3 += b * x3;
    }
    const s = line * size + row;
    addFour(sums, s, size, more, a0, a1, a2, a3);
    if (second > row) addFour(sums, s + 1, size, more, b0, b1, b2, b3);
  }
}

function addFour(
  sums: Float64Array,
  at: number,
  gap: number,
  more: number,
  a: number,
  b: number,
  c: number,
  d: number,
): void {
  sums[at] += a;
  if (more > 0) sums[at + gap] += b;
  if (more > 1) sums[at + 2 * gap] += c;
  if (more > 2) sums[at + 3 * gap] += d;
}
