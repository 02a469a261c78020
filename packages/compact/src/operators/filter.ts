import { type Section, slowestLogRate } from "../schemes/butterworth.js";
import { stepsToRounding } from "../schemes/cholesky.js";
import type { LineOperator, Sweep } from "./operator.js";
import { sectionsOnLine } from "./portable.js";
import { Recurrence } from "./recurrence.js";
import { type Kernel, runKernel } from "./staging.js";

/** The sections side by side, each run forwards and backwards on the input. The target must not be the source. */
export function filterOperator(given: readonly Section[], band: "low" | "high"): LineOperator {
  const idle: Section = { rate: { re: 1, im: 0 }, weight: { re: 0, im: 0 } };
  const sections = given.length % 2 === 0 ? given : [...given, idle];
  const size = 2 * sections.length;
  const sign = band === "low" ? -1 : 1;
  const entries = sections.flatMap(({ rate, weight }) => [
    rate.re,
    rate.im,
    sign * weight.re,
    sign * weight.im,
  ]);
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

  const sweep = (direction: 1 | -1): Sweep => {
    const adds = direction < 0;
    const table = Float64Array.of(sections.length, adds ? 1 : 0, band === "low" ? 1 : 0, ...entries);
    const kernel: Kernel = {
      direction,
      size,
      adds,
      name: "sections",
      portable: sectionsOnLine,
      table,
    };
    return { ...shared, run: (stretch, states) => runKernel(kernel, stretch, states) };
  };
  const reach = Math.ceil(stepsToRounding(slowestLogRate(sections))) + 1;
  return { forward: sweep(1), backward: sweep(-1), reach, cheap: false, turn: shared };
}
