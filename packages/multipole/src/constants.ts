import type { Complex } from "@trapezia/core";

// Chebyshev fits, computed with mpmath, lowest power first.

/** sin(πx)/x in x², for |x| ≤ ½; off by 7e-16. */
const SINE = [
  Math.PI,
  -5.1677127800497855,
  2.5501640398618677,
  -0.599264528825224,
  0.08214587881631043,
  -0.0073703643265304155,
  0.0004659870158043378,
  -2.113362735205297e-5,
];
/** cos(πx) in x², for |x| ≤ ½. */
const COSINE = [
  1, -4.934802200544676, 4.058712126416497, -1.335262768843447, 0.23533063012953284, -0.025806888737002202,
  0.0019295562724817132, -0.00010456655338748738, 4.149564353942586e-6,
];
/** 2ˣ for |x| ≤ ½. */
const POWER = [
  1,
  Math.LN2,
  0.24022650695910158,
  0.055504108664821625,
  0.009618129107587256,
  0.001333355814640647,
  0.00015403530463724353,
  1.5252733841556773e-5,
  1.3215432535912375e-6,
  1.0178057087733941e-7,
  7.074194297288521e-9,
  4.4558179083360645e-10,
];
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

/** The table that assembly/elementary.ts reads, each number twice. */
export function constantTable({ re, im }: Complex): number[] {
  const size = Math.hypot(re, im);
  const wave = [re, im, size, re * re - im * im, 2 * re * im, re / Math.PI, -im / Math.LN2];
  const phase = size > 0 ? [re / size, im / size] : [1, 0];
  const limits = [1.5 * 2 ** 52, 1, LEAST_SQUARE, -1023];
  const splitting = [Math.SQRT2, 1.5 * 2 ** 52 + 1023, -Math.LN2 / 2];
  return [wave, limits, phase, SINE, COSINE, POWER, splitting, LOG, ROOT]
    .flat()
    .flatMap((value) => [value, value]);
}
