// A compact scheme as three steps (Fujita and Purser 2001, eq. 3.3 to 3.5): χ = Bx, Lψ = χ, Lᵀd = ψ.
// The forward sweep cannot look ahead, so on reading sample i it stores ψ(i − lead); the backward sweep holds each d
// back for as many steps, which puts it in its place. Neither needs a halo, and the target may be the source.
import { derivativeBackward, derivativeForward } from "./derivative-kernels.js";
import type { LineOperator, Stretch } from "./operator.js";
import { multiply, Recurrence } from "./recurrence.js";
import { sweepInRuns } from "./scratch.js";
import { applyStencil, type Stencil, tapWeights } from "./stencil.js";

/** y(i) = x(i) − Σ αₖ y(i − k), where y[at − k] holds the values before the run. `x` may be `y`. */
function recur(alpha: readonly number[], x: Float64Array, y: Float64Array, at: number, count: number): void {
  const end = at + count;
  if (alpha.length > 4) {
    for (let i = at; i < end; i++) {
      let value = x[i];
      for (let k = alpha.length; k > 0; k--) value -= alpha[k - 1] * y[i - k];
      y[i] = value;
    }
    return;
  }
  const a1 = alpha[0];
  const a2 = alpha[1];
  let y1 = y[at - 1];
  let y2 = y[at - 2];
  if (alpha.length === 2) {
    for (let i = at; i < end; i++) {
      const value = x[i] - a2 * y2 - a1 * y1;
      y[i] = value;
      y2 = y1;
      y1 = value;
    }
    return;
  }
  const a3 = alpha[2];
  const a4 = alpha[3];
  let y3 = y[at - 3];
  let y4 = y[at - 4];
  for (let i = at; i < end; i++) {
    const value = x[i] - a4 * y4 - a3 * y3 - a2 * y2 - a1 * y1;
    y[i] = value;
    y4 = y3;
    y3 = y2;
    y2 = y1;
    y1 = value;
  }
}

/** The forward state is the last taps − 1 samples, then the last values of ψ, the newest first. */
function generalForward(
  stencil: Stencil,
  alpha: readonly number[],
  stretch: Stretch,
  states: Float64Array,
): void {
  const held = stencil.taps - 1;
  const p = alpha.length;
  sweepInRuns(stretch.source, stretch.target, stretch, 1, (line, x, psi, at, count) => {
    const state = line * (held + p);
    for (let k = 0; k < held; k++) x[at - 1 - k] = states[state + k];
    for (let k = 0; k < p; k++) psi[at - 1 - k] = states[state + held + k];
    applyStencil(stencil, x, at, 1, psi, at, 1, count);
    recur(alpha, psi, psi, at, count);
    for (let k = 0; k < held; k++) states[state + k] = x[at + count - 1 - k];
    for (let k = 0; k < p; k++) states[state + held + k] = psi[at + count - 1 - k];
  });
}

/** The backward state is the last `size` values of d, the newest first. */
function generalBackward(
  { lead, alpha, size, gain }: { lead: number; alpha: readonly number[]; size: number; gain: number },
  stretch: Stretch,
  states: Float64Array,
): void {
  const factor = gain * stretch.scale;
  sweepInRuns(stretch.target, stretch.target, stretch, -1, (line, d, out, at, count) => {
    for (let k = 0; k < size; k++) d[at - 1 - k] = states[line * size + k];
    recur(alpha, d, d, at, count);
    for (let i = at; i < at + count; i++) out[i] = factor * d[i - lead];
    for (let k = 0; k < size; k++) states[line * size + k] = d[at + count - 1 - k];
  });
}

/** A state that moves each value on by one place, but for the places in `rows`, which take these combinations. */
export function shiftRegister(size: number, rows: Record<number, readonly number[]>): Recurrence {
  const change = new Float64Array(size * size);
  for (let k = 0; k < size; k++) {
    if (k in rows) change.set(rows[k], k * size);
    else if (k > 0) change[k * size + k - 1] = 1;
    change[k * size + k] -= 1;
  }
  return new Recurrence(change);
}

/** Pʲ·vector for j = 0, 1, …, for as long as it is above the rounding of its largest value. */
function response(recurrence: Recurrence, vector: Float64Array): Float64Array[] {
  const steps: Float64Array[] = [];
  for (let current = vector, peak = 0; ; ) {
    const size = Math.max(...current.map(Math.abs));
    peak = Math.max(peak, size);
    if (size <= 2 ** -52 * peak) return steps;
    steps.push(current);
    const next = new Float64Array(vector.length);
    recurrence.step(current, next);
    current = next;
  }
}

const padded = (values: readonly number[], length: number): number[] =>
  Array.from({ length: Math.max(length, values.length) }, (_, k) => values[k] ?? 0);

/** The operator (L·Lᵀ)⁻¹·B, scaled so that the implicit stencil sums to 1. */
export function recursiveOperator(given: Stencil, coefficients: readonly number[]): LineOperator {
  // The first derivatives up to order 8 have kernels of their own, which take the inner pair's weight as 1.
  const cheap = given.sign < 0 && given.taps % 2 === 1 && given.taps <= 5 && coefficients.length <= 2;
  const norm = cheap ? given.pairs[0] : 1;
  const outerPair = (given.pairs[1] ?? 0) / norm;
  const stencil: Stencil = cheap ? { ...given, pairs: [1, outerPair], taps: 5, lead: 2 } : given;
  const alpha = padded(coefficients, coefficients.length <= 2 ? 2 : 4);
  const total = alpha.reduce((sum, value) => sum + value, 1);
  const gain = norm * total ** 2;
  const minusAlpha = alpha.map((value) => -value);

  const held = stencil.taps - 1;
  const [newest, ...older] = tapWeights(stencil);
  const psiRow = Float64Array.from([...older, ...minusAlpha]);
  const ahead = shiftRegister(psiRow.length, { [held]: [...psiRow] });
  const aheadInput = psiRow.map((_, k) => (k === held ? newest : k === 0 ? 1 : 0));

  const size = Math.max(alpha.length, stencil.pairs.length);
  const back = shiftRegister(size, { 0: minusAlpha });
  const backInput = new Float64Array(size).fill(1, 0, 1);
  const backSteady = new Float64Array(size).fill(1 / total);
  const backResponse = response(back, backInput);

  // The forward sweep runs on past the end of the line, and the backward sweep gathers what it would leave there.
  const coupling = new Float64Array(size * psiRow.length);
  const onward = ahead.power(1);
  let row: Float64Array = psiRow;
  for (const column of backResponse) {
    for (const [index, value] of multiply(column, row, 1).entries()) coupling[index] += value;
    row = multiply(row, onward, row.length);
  }
  const turnInput = back.advance(multiply(coupling, aheadInput, aheadInput.length), 1);
  turnInput[0] += newest;

  const [a1, a2] = alpha;
  const backward = { lead: stencil.lead, alpha, size, gain };
  return {
    forward: {
      recurrence: ahead,
      input: aheadInput,
      steady: psiRow.map((_, k) => (k < held ? 1 : stencil.sum / total)),
      reads: "source",
      run: cheap
        ? (stretch, states) => derivativeForward(stretch, states, outerPair, a1, a2)
        : (stretch, states) => generalForward(stencil, alpha, stretch, states),
    },
    backward: {
      recurrence: back,
      input: backInput,
      steady: backSteady,
      reads: "target",
      run:
        size === 2 && stencil.lead === 2
          ? (stretch, states) => derivativeBackward(stretch, states, gain * stretch.scale, a1, a2)
          : (stretch, states) => generalBackward(backward, stretch, states),
    },
    reach: Math.max(response(ahead, aheadInput).length, backResponse.length),
    cheap,
    turn: { coupling, input: turnInput, steady: backSteady.map((value) => (value * stencil.sum) / total) },
    beyond: { index: stencil.lead, gain },
  };
}
