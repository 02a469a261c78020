import type { Complex } from "@trapezia/core";

// Chebyshev fits, computed with mpmath, lowest power first.

/** sin(2πx/256)/x and cos(2πx/256) in x², and 2^(x/256), for |x| ≤ ½. */
const SINE = [0.02454369260617026, -2.4641574764115745e-6, 7.42191426640217e-11];
const COSINE = [0.9999999999999999, -0.00030119642336241484, 1.511976705778327e-8];
const POWER = [1, 0.002707606174062263, 3.6655655969100952e-6, 3.308303059503903e-9, 2.2393953618887035e-12];
/** artanh(s)/s in s², for |s| ≤ 3 − 2√2. */
const LOG = [
  1, 0.33333333333333826, 0.1999999999965117, 0.1428571438032084, 0.11111098528363024, 0.09091815840114664,
  0.07656264074182095, 0.07404855180327638,
];
/** The bits from which a first guess at 1/√x is subtracted; 1/√t on [0.93, 1.07], off by 8e-7; Halley's step. */
const ROOT = [
  9.603007803048109e153, 2.189076808361993, -2.1909518862965434, 1.3146724309429865, -0.312798098043248, 0.5,
  0.375,
];

/** Points closer than the root of this count as one, since their squared distance is about to underflow. */
export const LEAST_SQUARE = 1e-300;

/** The steps in a turn of the wave, and in a halving of its size. */
const STEPS = 256;

let fixed: Float64Array | undefined;

/** The constants that do not depend on the wavenumber, each twice; then e^(2πij/256); then 2^(j/256). */
function fixedTable(): Float64Array {
  const rounder = 1.5 * 2 ** 52;
  const limits = [rounder, 1, LEAST_SQUARE, -1023 * STEPS];
  const splitting = [Math.SQRT2, rounder + 1023, -Math.LN2 / 2];
  const table = [limits, SINE, COSINE, POWER, splitting, LOG, ROOT].flat().flatMap((value) => [value, value]);
  for (let j = 0; j < STEPS; j++) {
    // Whole quarter turns are taken out, so that the angle is small and is rounded little.
    const quarters = Math.round((4 * j) / STEPS);
    const angle = 2 * Math.PI * (j / STEPS - quarters / 4);
    const cycle = [Math.cos(angle), -Math.sin(angle), -Math.cos(angle), Math.sin(angle)];
    table.push(cycle[quarters % 4], cycle[(quarters + 3) % 4]);
  }
  for (let j = 0; j < STEPS; j++) table.push(2 ** (j / STEPS));
  return Float64Array.from(table);
}

/** The table that assembly/elementary.ts reads. */
export function constantTable({ re, im }: Complex): Float64Array {
  const size = Math.hypot(re, im);
  const rates = [(STEPS * re) / (2 * Math.PI), (-STEPS * im) / Math.LN2];
  const phase = size > 0 ? [re / size, im / size] : [1, 0];
  const own = [re, im, size, re * re - im * im, 2 * re * im, ...rates, ...phase].flatMap((value) => [
    value,
    value,
  ]);
  fixed ??= fixedTable();
  const table = new Float64Array(own.length + fixed.length);
  table.set(own);
  table.set(fixed, own.length);
  return table;
}
