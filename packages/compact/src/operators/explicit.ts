// A conventional scheme needs no recursion: its two states are the halos. The forward sweep does all the work, as if
// the last sample went on for ever, and the backward sweep mends the last few results once the halo there is known.
import { sideBySide } from "../lines.js";
import type { LineOperator, Stretch, Sweep } from "./operator.js";
import { shiftRegister } from "./recursive.js";
import { applyStencil, type Stencil, tapWeights } from "./stencil.js";

/** Results in one pass of the stencil, so that its next pass finds them in the cache. */
const RUN = 1024;

/** Zero, unless one of the values is not finite. */
function taint(x: Float64Array, start: number, step: number, count: number): number {
  let sum = 0;
  for (let n = count, i = start; n > 0; n--, i += step) sum += x[i];
  return sum - sum;
}

function forward(stencil: Stencil, stretch: Stretch, states: Float64Array): void {
  const { source, target, count, lines, scale } = stretch;
  const { taps, lead, pairs, sum } = stencil;
  const scaled = { ...stencil, pairs: pairs.map((weight) => weight * scale), sum: sum * scale };
  const behind = taps - 1 - lead;
  const size = Math.max(behind, 1);
  const [x, y, stride] = [source.data, target.data, source.stride];
  const from = Math.min(behind, count);
  const to = Math.max(from, count - lead);

  let spoiled = 0;
  const inside = (line: number, sample: number, step: number, length: number): void => {
    const at = target.start + line * target.gap + sample * stride;
    const last = source.start + line * source.gap + (sample + lead) * stride;
    applyStencil(scaled, x, last, stride, y, at, step, length);
    spoiled += taint(y, at, step, length);
  };
  if (sideBySide(source, lines)) for (let j = from; j < to; j++) inside(0, j, 1, lines);
  else {
    for (let line = 0; line < lines; line++) {
      for (let j = from; j < to; j += RUN) inside(line, j, stride, Math.min(RUN, to - j));
    }
  }

  const [window, results] = [new Float64Array(2 * taps), new Float64Array(taps)];
  const sample = (line: number, j: number): number =>
    j < 0
      ? states[line * size - 1 - j]
      : x[source.start + line * source.gap + Math.min(j, count - 1) * stride];
  const edge = (line: number, first: number, length: number): void => {
    for (let k = 0; k < length + taps - 1; k++) window[k] = sample(line, first - behind + k);
    applyStencil(scaled, window, taps - 1, 1, results, 0, 1, length);
    for (let k = 0; k < length; k++) y[target.start + line * target.gap + (first + k) * stride] = results[k];
    spoiled += taint(results, 0, 1, length);
  };
  for (let line = 0; line < lines; line++) {
    edge(line, 0, from);
    edge(line, to, count - to);
    for (let k = size - 1; k >= 0; k--) states[line * size + k] = sample(line, count - 1 - k);
  }
  states[0] += spoiled;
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
