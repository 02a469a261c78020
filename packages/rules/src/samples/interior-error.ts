// The errors that no end correction sees, in units of the step: aliasing, noise and rounding.
import type { Complex } from "@trapezia/core";
import type { Samples } from "./samples.js";
import { PERIOD, type Sums } from "./sweep.js";

/** The highest difference that is taken. Beyond it, their rounding errors hide what they should show. */
export const MAX_DIFFERENCE = 24;

/** Replaces values[k] by the k-th forward difference at values[0]. */
export function differences(values: Float64Array): Float64Array {
  for (let order = 1; order < values.length; order++) {
    for (let k = values.length - 1; k >= order; k--) values[k] -= values[k - 1];
  }
  return values;
}

/** Euler's transformation: the part of Σ y[j]·e^(iφj) that a smooth end accounts for, Σ Δᵏy·zᵏ/(1 − z)^(k+1). */
function endPart(ends: Float64Array, angle: number, phase: number): Complex {
  const ratio = 0.5 / Math.sin(Math.abs(angle) / 2);
  const turn = Math.sign(angle) * (Math.PI / 2) + angle / 2;
  const sum = { re: 0, im: 0 };
  for (let k = 0, size = ratio; k < ends.length; k++, size *= ratio) {
    sum.re += size * ends[k] * Math.cos(phase + (k + 1) * turn - angle);
    sum.im += size * ends[k] * Math.sin(phase + (k + 1) * turn - angle);
  }
  return sum;
}

/** A kink's spectrum falls by no more than this from 90° to 150° a step. */
const SLOW_DECAY = 0.15;

/**
 * The trapezoidal sum errs by the spectrum at 360° a step, which is judged from that at 90° and 150°. One that
 * falls slowly, as for a kink or a peak between samples, is taken as level; a fast one is extrapolated.
 */
const extrapolate = (low: number, high: number): number =>
  high === 0 ? 0 : 2 * high * Math.min(1, high / low / SLOW_DECAY) ** 5;

/** The error from aliasing, given the differences at both ends, each taken inwards. */
export function aliasing(left: Float64Array, right: Float64Array, count: number, { classes }: Sums): number {
  const amplitude = (harmonic: number): number => {
    const angle = (2 * Math.PI * harmonic) / PERIOD;
    const ends = [endPart(left, angle, 0), endPart(right, -angle, angle * ((count - 1) % PERIOD))];
    let [re, im] = [-ends[0].re - ends[1].re, -ends[0].im - ends[1].im];
    // An odd harmonic changes sign after half a period. Pairing the classes first cancels their large common part.
    for (let r = 0; r < PERIOD / 2; r++) {
      const sum = classes[r].value - classes[r + PERIOD / 2].value;
      re += sum * Math.cos(angle * r);
      im += sum * Math.sin(angle * r);
    }
    return Math.hypot(re, im);
  };
  return extrapolate(amplitude(3), amplitude(5));
}

/** The same for one whole period, from its own harmonics. Symmetry may silence some, so neighbours count too. */
export function periodicAliasing(y: Float64Array): number {
  const amplitude = (harmonic: number): number => {
    let [re, im] = [0, 0];
    for (let j = 0; j < y.length; j++) {
      const angle = (2 * Math.PI * ((harmonic * j) % y.length)) / y.length;
      re += y[j] * Math.cos(angle);
      im += y[j] * Math.sin(angle);
    }
    return Math.hypot(re, im);
  };
  const near = (part: number): number => {
    const harmonic = Math.max(1, Math.floor(part * y.length));
    return Math.max(amplitude(harmonic), y.length > 2 ? amplitude(harmonic + 1) : 0);
  };
  return extrapolate(near(3 / PERIOD), near(5 / PERIOD));
}

/** Enough places for a median that a few peaks or kinks do not move. */
const PLACES = 15;

/** Three standard deviations of the sum of independent noise, which high differences show in place after place. */
export function noise({ length, read }: Samples, width: number): number {
  if (width < 5) return 0;
  const places = Math.min(PLACES, length - width + 1);
  const [lower, higher] = [new Float64Array(places), new Float64Array(places)];
  for (let place = 0; place < places; place++) {
    const from = Math.round((place * (length - width)) / Math.max(places - 1, 1));
    const table = differences(read(from, from + width).slice());
    // Differences of the last two even steps about one centre, scaled so that they are equal for a sawtooth.
    lower[place] = Math.abs(table[width - 3] + table[width - 2]) / 2 ** (width - 3);
    higher[place] = Math.abs(table[width - 1]) / 2 ** (width - 1);
  }
  const [low, high] = [lower.sort()[places >> 1], higher.sort()[places >> 1]];
  // For noise of unit deviation the median is 0.67·(πk)^(−1/4). Differences that are still falling are signal.
  const deviation = (high * (Math.PI * width) ** 0.25) / 0.67;
  return high === 0 ? 0 : 3 * Math.sqrt(length) * deviation * Math.min(1, high / low / 0.7) ** 8;
}
