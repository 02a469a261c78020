import { Accumulator } from "@trapezia/core";
import { aliasing, differences, MAX_DIFFERENCE, noise, periodicAliasing } from "./interior-error.js";
import type { Samples } from "./samples.js";
import { sweep } from "./sweep.js";
import type { UniformRule } from "./uniform-rules.js";

export interface Estimate {
  value: number;
  error: number;
}

/** A rival's own error may be of the rule's sign, and half its size. */
const RIVAL_MARGIN = 3;
/** Up to here a period's own harmonics are summed. A longer one is judged like any other samples. */
const SHORT_PERIOD = 512;

/**
 * Where the differences at an end neither fall nor rise, as for √x, a higher order gains little, and the error is
 * many times the next term: this factor. For noise they double, and the next term is enough.
 */
function slowness(table: Float64Array): number {
  const top = table.length - 1;
  if (top < 6) return 1;
  const size = (k: number): number => Math.abs(table[k]) + Math.abs(table[k - 1]);
  const ratio = (size(top) / size(top - 4)) ** 0.25;
  return Math.min(table.length, Math.max(1, 0.7 / Math.abs(1 - ratio) || 1));
}

/** The integral for unit step, and its estimated error: at the ends, from aliasing, from noise and from rounding. */
export function integrateUniform(samples: Samples, rule: Omit<UniformRule, "method">): Estimate {
  const { length, read } = samples;
  const { corrections, rivals, order } = rule;
  const sums = sweep(samples);
  const width = Math.min(length, order + 7, MAX_DIFFERENCE + 1);
  const reach = Math.max(width, corrections.length, ...rivals.map((rival) => rival.length));
  const first = read(0, reach).slice();
  const last = read(length - reach, length)
    .slice()
    .reverse();

  const total = new Accumulator();
  for (const sum of sums.classes) total.add(sum.value);
  let magnitude = sums.magnitude;
  corrections.forEach((correction, k) => {
    total.add(correction * (first[k] + last[k]));
    magnitude += Math.abs(correction) * (Math.abs(first[k]) + Math.abs(last[k]));
  });

  const gap = (rival: number[], end: Float64Array): number =>
    end.reduce((sum, value, k) => sum + value * ((corrections[k] ?? 0) - (rival[k] ?? 0)), 0);
  const [left, right] = [differences(first.slice(0, width)), differences(last.slice(0, width))];
  const apart = (rival: number[]): number =>
    rule.shared
      ? Math.abs(gap(rival, first) + gap(rival, last)) * Math.max(slowness(left), slowness(right))
      : Math.abs(gap(rival, first)) * slowness(left) + Math.abs(gap(rival, last)) * slowness(right);
  const ends = RIVAL_MARGIN * Math.max(0, ...rivals.map(apart));
  const aliased =
    rivals.length === 0 && length <= SHORT_PERIOD
      ? periodicAliasing(read(0, length))
      : aliasing(left, right, length, sums);
  return {
    value: total.value,
    error: ends + aliased + noise(samples, width) + 2 * Number.EPSILON * magnitude,
  };
}
