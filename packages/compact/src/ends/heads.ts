// The arithmetic on states that serial and distributed sweeps share. A state is built as a deviation from the steady
// state of an anchor, which is a sample close by, and the steady state is added last.
import type { View } from "../lines.js";
import type { LineOperator } from "../operators/operator.js";

export function readAnchors(view: View, sample: number, lines: number, anchors: Float64Array): void {
  const { data, gap } = view;
  const start = view.start + sample * view.stride;
  for (let line = 0; line < lines; line++) anchors[line] = data[start + line * gap];
}

/** states += anchor·steady. */
export function addSteady(
  steady: Float64Array,
  lines: number,
  anchors: Float64Array,
  states: Float64Array,
): void {
  const size = steady.length;
  for (let k = 0; k < size; k++) {
    const value = steady[k];
    if (value !== 0)
      for (let line = 0; line < lines; line++) states[line * size + k] += anchors[line] * value;
  }
}

/** into += matrix·(from − anchor·steady). */
export function carry(
  matrix: Float64Array,
  steady: Float64Array,
  lines: number,
  anchors: Float64Array,
  from: Float64Array,
  into: Float64Array,
): void {
  const columns = steady.length;
  const rows = matrix.length / columns;
  for (let column = 0; column < columns; column++) {
    const level = steady[column];
    for (let row = 0; row < rows; row++) {
      const factor = matrix[row * columns + column];
      if (factor === 0) continue;
      for (let line = 0; line < lines; line++) {
        into[line * rows + row] += factor * (from[line * columns + column] - anchors[line] * level);
      }
    }
  }
}

/** Completes the backward heads at the end of a bounded line, which so far hold its closure's sums. */
export function turnAround(
  { turn, forward }: LineOperator,
  lines: number,
  anchors: Float64Array,
  tails: Float64Array,
  heads: Float64Array,
): void {
  if (turn.coupling) carry(turn.coupling, forward.steady, lines, anchors, tails, heads);
  addSteady(turn.steady, lines, anchors, heads);
}

export function allFinite(values: Float64Array, count: number): boolean {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += values[i] * 0;
  return sum === 0;
}
