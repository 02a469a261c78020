// A compact scheme as three steps (Fujita and Purser 2001, eq. 3.3 to 3.5): χ = Bx, Lψ = χ, Lᵀd = ψ.
// The forward sweep cannot look ahead, so on reading sample i it stores ψ(i − lead); the backward sweep holds each d
// back for as many steps, which puts it in its place. Neither needs a halo, and the target may be the source.
import type { LineOperator } from "./operator.js";
import { multiply, Recurrence } from "./recurrence.js";
import { type Kernel, runKernel } from "./staging.js";
import { type Stencil, stencilKernel, tapWeights } from "./stencil.js";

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
  const alpha = padded(coefficients, 2);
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

  // The forward state is the last taps − 1 samples, then the last values of ψ; the backward one, those of d.
  const [a1, a2] = alpha;
  const forward = stencilKernel(stencil, { alpha, direction: 1, delay: 0, gain: 1 });
  if (cheap) forward.fast = { name: "derivativeForward", table: Float64Array.of(outerPair, a1, a2) };
  const backward = (scale: number): Kernel => {
    const recursion = {
      alpha: padded(alpha, size),
      direction: -1,
      delay: stencil.lead,
      gain: gain * scale,
    } as const;
    const kernel = stencilKernel({ pairs: [], sign: 1, sum: 1, taps: 1, lead: 0 }, recursion);
    if (size > 2 || stencil.lead !== 2) return kernel;
    return { ...kernel, fast: { name: "derivativeBackward", table: Float64Array.of(gain * scale, a1, a2) } };
  };
  let latest = { scale: 1, kernel: backward(1) };
  return {
    forward: {
      recurrence: ahead,
      input: aheadInput,
      steady: psiRow.map((_, k) => (k < held ? 1 : stencil.sum / total)),
      reads: "source",
      run: (stretch, states) => runKernel(forward, stretch, states),
    },
    backward: {
      recurrence: back,
      input: backInput,
      steady: backSteady,
      reads: "target",
      run({ target, count, lines, scale }, states) {
        if (latest.scale !== scale) latest = { scale, kernel: backward(scale) };
        runKernel(latest.kernel, { source: target, target, count, lines }, states);
      },
    },
    reach: Math.max(response(ahead, aheadInput).length, backResponse.length),
    cheap,
    turn: { coupling, input: turnInput, steady: backSteady.map((value) => (value * stencil.sum) / total) },
    beyond: { index: stencil.lead, gain },
  };
}
