// End conditions (Fujita and Purser 2001, section 3c). The line is continued for ever beyond each end, by a polynomial
// or by reflection, and a sweep starts from the state in which it would arrive from there. For a polynomial this is
// the state that eq. 3.25 asks for: a polynomial that obeys the recursion. Both ends are treated alike.
import type { Sweep } from "../operators/operator.js";
import type { Recurrence } from "../operators/recurrence.js";
import { Functional, fading, type Staged } from "./functional.js";

export const ENDS = ["extrapolate", "mirror", "antimirror"] as const;

/** How a line goes on beyond an end: as a polynomial, as its reflection, or as minus its reflection. */
export type End = (typeof ENDS)[number];

export interface Continuation {
  /** The samples of the whole line, halos included. */
  length: number;
  ends: readonly [End, End];
  /** Whether a mirror lies half a step beyond the last sample, instead of on it. */
  midpoints: boolean;
  /** The polynomial has this many coefficients, and is fitted by least squares to `window` samples. */
  terms: number;
  window: number;
}

export interface Closure {
  functional: Functional;
  /** Whether a constant line goes on as that constant, so that the samples may be measured from an anchor. */
  keepsConstants: boolean;
}

function choose(n: number, k: number): number {
  let value = 1;
  for (let i = 0; i < k; i++) value = (value * (n - i)) / (i + 1);
  return value;
}

/**
 * The weight of sample t in the forward difference Δᵏ, at the end, of the fitted polynomial; for each k below `terms`.
 * The least-squares fit is a sum over the discrete Chebyshev polynomials, whose differences are known.
 */
function differenceWeights(terms: number, window: number): (t: number, out: Float64Array) => void {
  if (window === terms) {
    return (t, out) => {
      for (let k = 0; k < terms; k++) out[k] = (-1) ** (k + t) * choose(k, t);
    };
  }
  const gram = new Float64Array(terms * terms);
  for (let degree = 0; degree < terms; degree++) {
    const norm = (window * choose(window + degree, degree)) / ((2 * degree + 1) * choose(window - 1, degree));
    const difference = (k: number): number =>
      ((-1) ** k * choose(degree, k) * choose(degree + k, k)) / choose(window - 1, k);
    for (let i = 0; i < gram.length; i++)
      gram[i] += (difference(Math.floor(i / terms)) * difference(i % terms)) / norm;
  }
  return (t, out) => {
    for (let k = 0; k < terms; k++) {
      out[k] = 0;
      for (let l = 0, binomial = 1; l < terms; binomial *= (t - l) / ++l)
        out[k] += gram[k * terms + l] * binomial;
    }
  };
}

/**
 * Σⱼ Pʲ·vector·x(−1 − j) for the polynomial x. By Newton's formula x(−1 − j) = Σₖ (−1)ᵏ C(j + k, k) Δᵏx(0), and
 * Σⱼ C(j + k, k) Pʲ = (I − P)^−(k+1), so the sum over the endless halo is closed. The differences are taken first: the
 * weights on the samples themselves are so large that their rounding would show.
 */
function polynomial(
  recurrence: Recurrence,
  vector: Float64Array,
  start: number,
  direction: 1 | -1,
  line: Continuation,
): Staged {
  const terms = Math.min(line.terms, line.length);
  const length = Math.min(line.window, line.length);
  const sum = recurrence.repeat(1);
  const responses = [sum(vector)];
  for (let k = 1; k < terms; k++) responses.push(sum(responses[k - 1]).map((value) => -value));
  const weigh = differenceWeights(terms, length);
  const walk = (from: number) => {
    const column = new Float64Array(terms);
    let t = from;
    return () => {
      weigh(t++, column);
      return column;
    };
  };
  return {
    inner: new Functional(terms, [{ start, direction, length, walk }]),
    matrix: new Float64Array(vector.length * terms).map(
      (_, i) => responses[i % terms][Math.floor(i / terms)],
    ),
  };
}

/**
 * The head Σⱼ Pʲ·input·x(j), where x(0), x(1), … lead outwards from the swept samples at the end `side`: through
 * `halo` real samples, then through the continuation.
 */
export function closure(
  reach: number,
  { recurrence, input }: Pick<Sweep, "recurrence" | "input">,
  line: Continuation,
  side: 0 | 1,
  halo: number,
): Closure {
  const inwards = side === 0 ? 1 : -1;
  const outwards = side === 0 ? -1 : 1;
  const at = (depth: number): number => (side === 0 ? depth : line.length - 1 - depth);
  const [near, far] = [line.ends[side], line.ends[1 - side]];
  const signed = (vector: Float64Array, end: End): Float64Array =>
    end === "antimirror" ? vector.map((value) => -value) : vector;
  // Extrapolation magnifies what it is given, so it is dropped only well beyond the reach.
  const horizon = 2 * reach;

  const pieces = [fading(recurrence, input, at(halo - 1), outwards, Math.min(halo, reach))];
  const done = (keepsConstants: boolean, fit?: Staged): Closure => ({
    functional: new Functional(input.length, pieces, fit),
    keepsConstants,
  });
  if (halo >= horizon) return done(true);
  let vector = recurrence.advance(input, halo);
  if (near === "extrapolate") return done(true, polynomial(recurrence, vector, at(0), inwards, line));

  const skip = line.midpoints || line.length === 1 ? 0 : 1;
  const image = line.length - skip;
  const meetsFarEnd = image < horizon;
  // Between two mirrors the images repeat.
  if (meetsFarEnd && far !== "extrapolate")
    vector = recurrence.repeat(2 * image, near === far ? 1 : -1)(vector);
  vector = signed(vector, near);
  pieces.push(fading(recurrence, vector, at(skip), inwards, Math.min(image, reach)));
  if (!meetsFarEnd) return done(near === "mirror");
  vector = signed(recurrence.advance(vector, image), far);
  if (far === "extrapolate") {
    return done(near === "mirror", polynomial(recurrence, vector, at(line.length - 1), outwards, line));
  }
  pieces.push(fading(recurrence, vector, at(image - 1), outwards, Math.min(image, reach)));
  return done(near === "mirror" && far === "mirror");
}
