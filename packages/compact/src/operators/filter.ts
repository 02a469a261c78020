import { type Section, slowestLogRate } from "../schemes/butterworth.js";
import { stepsToRounding } from "../schemes/cholesky.js";
import type { LineOperator, Stretch, Sweep } from "./operator.js";
import { Recurrence } from "./recurrence.js";
import { sweepInRuns } from "./scratch.js";

/**
 * Adds Re(weight·e) of two sections to `out`, where e = x − m is the lag of a section's smoother. The loop follows e
 * from the differences of x, so a constant gives exactly nothing, and no step is too small to change the state.
 * `table` holds each section's rate and weight, and `states` its m, as real and imaginary parts.
 */
function addPair(
  table: Float64Array,
  t: number,
  states: Float64Array,
  s: number,
  x: Float64Array,
  out: Float64Array,
  at: number,
  count: number,
): void {
  const aRe = table[t],
    aIm = table[t + 1],
    aWeightRe = table[t + 2],
    aWeightIm = table[t + 3];
  const bRe = table[t + 4],
    bIm = table[t + 5],
    bWeightRe = table[t + 6],
    bWeightIm = table[t + 7];
  let previous = x[at];
  let eRe = previous - states[s],
    eIm = -states[s + 1];
  let fRe = previous - states[s + 2],
    fIm = -states[s + 3];
  for (let i = at, end = at + count; i < end; i++) {
    const change = x[i] - previous;
    previous = x[i];
    const e = eRe + change;
    const f = fRe + change;
    out[i] += aWeightRe * e - aWeightIm * eIm + (bWeightRe * f - bWeightIm * fIm);
    eRe = e + aIm * eIm - aRe * e;
    eIm = eIm - aRe * eIm - aIm * e;
    fRe = f + bIm * fIm - bRe * f;
    fIm = fIm - bRe * fIm - bIm * f;
  }
  states[s] = previous - eRe;
  states[s + 1] = -eIm;
  states[s + 2] = previous - fRe;
  states[s + 3] = -fIm;
}

/** The sections side by side, each run forwards and backwards on the input. The target must not be the source. */
export function filterOperator(given: readonly Section[], band: "low" | "high"): LineOperator {
  const idle: Section = { rate: { re: 1, im: 0 }, weight: { re: 0, im: 0 } };
  const sections = given.length % 2 === 0 ? given : [...given, idle];
  const size = 2 * sections.length;
  const sign = band === "low" ? -1 : 1;
  const table = Float64Array.from(
    sections.flatMap(({ rate, weight }) => [rate.re, rate.im, sign * weight.re, sign * weight.im]),
  );
  const change = new Float64Array(size * size);
  for (const [index, { rate }] of sections.entries()) {
    change.set([-rate.re, rate.im], 2 * index * (size + 1));
    change.set([-rate.im, -rate.re], 2 * index * (size + 1) + size);
  }
  const shared = {
    recurrence: new Recurrence(change),
    input: Float64Array.from(sections.flatMap(({ rate }) => [rate.re, rate.im])),
    steady: Float64Array.from(sections.flatMap(() => [1, 0])),
    reads: "source",
  } as const;

  const sweep = (direction: 1 | -1): Sweep => ({
    ...shared,
    run(stretch: Stretch, states) {
      const keepsInput = direction > 0 && band === "low";
      sweepInRuns(
        stretch.source,
        stretch.target,
        stretch,
        direction,
        (line, x, out, at, count) => {
          for (let i = at; i < at + count; i++) out[i] = keepsInput ? x[i] : 0;
          for (let k = 0; k < size; k += 4) addPair(table, 2 * k, states, line * size + k, x, out, at, count);
        },
        direction < 0,
      );
    },
  });
  const reach = Math.ceil(stepsToRounding(slowestLogRate(sections))) + 1;
  return { forward: sweep(1), backward: sweep(-1), reach, cheap: false, turn: shared };
}
