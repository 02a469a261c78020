// A conventional scheme needs no recursion: its two states are the halos. The forward sweep does all the work, as if
// the last sample went on for ever, and the backward sweep mends the last few results once the halo there is known.
import { shifted } from "../lines.js";
import type { LineOperator, Stretch, Sweep } from "./operator.js";
import { shiftRegister } from "./recursive.js";
import { runKernel } from "./staging.js";
import { type Stencil, stencilKernel, tapWeights } from "./stencil.js";

function forward(
  stencil: Stencil,
  { source, target, count, lines, scale }: Stretch,
  states: Float64Array,
): void {
  const { taps, lead } = stencil;
  const behind = taps - 1 - lead;
  const size = Math.max(behind, 1);
  const { data, stride, gap } = source;
  // The idle recursion keeps a trace of any sample that is not finite.
  const kernel = stencilKernel(stencil, { alpha: [0], direction: 1, delay: 0, gain: scale });
  const windows = new Float64Array(lines * taps);
  for (let line = 0, start = source.start; line < lines; line++, start += gap) {
    for (let k = 0; k < lead; k++)
      windows[line * taps + k] = data[start + Math.min(lead - 1 - k, count - 1) * stride];
    for (let k = 0; k < behind; k++) windows[line * taps + lead + k] = states[line * size + k];
  }
  const known = Math.max(0, count - lead);
  runKernel(kernel, { source: shifted(source, lead), target, count: known, lines }, windows);
  const last = { ...shifted(source, count - 1), stride: 0 };
  runKernel(kernel, { source: last, target: shifted(target, known), count: count - known, lines }, windows);
  for (let line = 0, start = last.start; line < lines; line++, start += gap) {
    const spoiled = 0 * windows[line * taps + taps - 1];
    for (let k = size - 1; k >= 0; k--) {
      states[line * size + k] =
        spoiled + (k < count ? data[start - k * stride] : states[line * size + k - count]);
    }
  }
}

function backward(weights: Float64Array, lead: number, stretch: Stretch, states: Float64Array): void {
  const { source, target, count, lines, scale } = stretch;
  const size = Math.max(lead, 1);
  for (let line = 0; line < lines; line++) {
    const [start, state] = [source.start + line * source.gap, line * size];
    const last = source.data[start + (count - 1) * source.stride];
    let spoiled = 0;
    for (let back = 0; back < Math.min(lead, count); back++) {
      let sum = 0;
      for (let k = 0; k < lead - back; k++) sum += weights[lead - back - 1 - k] * (states[state + k] - last);
      target.data[target.start + line * target.gap + (count - 1 - back) * target.stride] += scale * sum;
      spoiled += sum - sum;
    }
    for (let k = size - 1; k >= 0; k--) {
      states[state + k] =
        spoiled + (k < count ? source.data[start + k * source.stride] : states[state + k - count]);
    }
  }
}

function halo(width: number, run: Sweep["run"]): Sweep {
  const size = Math.max(width, 1);
  const [input, steady] = [new Float64Array(size).fill(1, 0, 1), new Float64Array(size).fill(1)];
  return { recurrence: shiftRegister(size, {}), input, steady, reads: "source", run };
}

/** The target must not be the source. */
export function explicitOperator(stencil: Stencil): LineOperator {
  const { taps, lead } = stencil;
  const weights = tapWeights(stencil);
  const ahead = halo(taps - 1 - lead, (stretch, states) => forward(stencil, stretch, states));
  const back = halo(lead, (stretch, states) => backward(weights, lead, stretch, states));
  const reach = Math.max(ahead.input.length, back.input.length);
  return { forward: ahead, backward: back, reach, cheap: true, turn: back };
}
