import { Accumulator } from "@trapezia/core";
import type { Samples } from "./samples.js";

/** Sums are kept apart by index modulo this, which gives the spectrum at multiples of 30° a step for free. */
export const PERIOD = 12;
const STREAMS = 4;
/** Values read from each stream before the block's sums join the totals. */
const RUN = 16 * PERIOD;

export interface Sums {
  /** Σ y[j] over j ≡ r modulo PERIOD, for each r. */
  classes: Accumulator[];
  /** About Σ|y[j]|: a long array is only probed. */
  magnitude: number;
}

function sweepStretch(y: Float64Array, classes: Accumulator[]): number {
  const gap = Math.floor(y.length / (STREAMS * RUN)) * RUN;
  const block = new Float64Array(gap > 0 ? PERIOD : 0);
  let magnitude = 0;
  // Four distant streams at once keep the memory busy. "| 0" spares the checks for an index that overflows.
  for (let start = 0; start < gap; start += RUN) {
    for (let i = start; i < start + RUN; i += 2 * PERIOD) {
      for (let r = 0; r < PERIOD; r++) {
        const a = (i + r) | 0;
        const b = (a + gap) | 0;
        const c = (b + gap) | 0;
        const d = (c + gap) | 0;
        const first = y[a] + y[(a + PERIOD) | 0] + (y[b] + y[(b + PERIOD) | 0]);
        block[r] += first + (y[c] + y[(c + PERIOD) | 0] + (y[d] + y[(d + PERIOD) | 0]));
      }
    }
    for (let r = 0; r < PERIOD; r++) {
      classes[r].add(block[r]);
      block[r] = 0;
    }
    for (let s = 0; s < STREAMS; s++) magnitude += RUN * Math.abs(y[start + s * gap + 11 * s]);
  }
  for (let i = STREAMS * gap; i < y.length; i++) {
    classes[i % PERIOD].add(y[i]);
    magnitude += Math.abs(y[i]);
  }
  return magnitude;
}

/** The one pass over the samples. */
export function sweep({ length, stretch, read }: Samples): Sums {
  const classes = Array.from({ length: PERIOD }, () => new Accumulator());
  let magnitude = 0;
  for (let from = 0; from < length; from += stretch) {
    magnitude += sweepStretch(read(from, Math.min(length, from + stretch)), classes);
  }
  return { classes, magnitude };
}
