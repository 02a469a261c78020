// A spiral that stops dead at the rim of a disc errs by O(1/N) in every harmonic e^(iqλ) at once, so no fixed
// number of corrected nodes can raise its order above 2. Along the spiral, though, harmonic q is a wave of
// frequency qσ mod 1, at least 0.38/q cycles a ring, and weights that are smooth in j do not see it. So the
// weights rise smoothly from 0 at the rim, and a smooth polynomial term restores the radial moments:
//
//   w(t) = S(t) (1 + B(t) P(t)),   t = (N − j)/L,   Σ (w − 1) tᵐ = −(Euler-Maclaurin error of tᵐ),  m ≤ order − 2,
//
// where S is the step, B a window that fades out at t = 1, and L ∝ √N: a band a fixed number of spacings
// wide. The radial error is O((L/N)^order), and the harmonics' error falls faster than any power.
import { factorDense } from "@trapezia/linalg";
import { ringMoment } from "./moments.js";
import { firstIndex, type Pattern } from "./spiral.js";

/** Beyond this order the harmonics' error outweighs the radial one until both are below rounding. */
export const MAX_RIM_ORDER = 8;

/** L, the number of corrected rings. It grows as order² so that the step is 1.5√N rings wide at every order. */
export const rimRings = (order: number, rings: number): number =>
  order <= 2 ? 0 : Math.ceil((order * order * Math.sqrt(rings)) / 2);

/**
 * The window exp(β(√(1 − u²) − 1)) over this many rings, whose spectrum is below e^(−β) beyond β/(π·rings)
 * cycles a ring. With β ∝ √rings both figures shrink as the grid grows, until e^(−β) is rounding.
 */
const bell = (u: number, rings: number): number =>
  Math.exp(Math.min(36, 1.3 * Math.sqrt(rings)) * (Math.sqrt(1 - u * u) - 1));

/** S at each ring from the rim. Over 3/order² of the band is about the gentlest rise that keeps w positive. */
function smoothStep(order: number, size: number): Float64Array {
  const rise = Math.ceil((3 * size) / order ** 2);
  const step = new Float64Array(size).fill(1);
  let total = 0;
  for (let i = 0; i < rise; i++) {
    total += bell((2 * i + 1) / rise - 1, rise);
    step[i] = total;
  }
  for (let i = 0; i < rise; i++) step[i] /= total;
  return step;
}

/** What to add to the weight of each ring, counted from the rim, in units of the area per node. */
export function rimCorrections(order: number, rings: number, pattern: Pattern): Float64Array {
  const size = rimRings(order, rings);
  if (size === 0) return new Float64Array(0);
  const terms = order - 1;
  const position = (i: number): number => (i + firstIndex(pattern)) / size;
  const step = smoothStep(order, size);
  const envelope = step.map((value, i) => value * bell(position(i), size));
  const corrections = step.map((value, i) => value - (i === 0 && !pattern.staggered ? 0.5 : 1));
  const moment = (values: Float64Array, m: number): number =>
    values.reduce((sum, value, i) => sum + value * position(i) ** m, 0);

  const envelopeMoments = Array.from({ length: 2 * terms - 1 }, (_, m) => moment(envelope, m));
  const gram = factorDense(
    Float64Array.from(
      { length: terms * terms },
      (_, n) => envelopeMoments[Math.floor(n / terms) + (n % terms)],
    ),
  );
  // The matrix is as ill-conditioned as Hilbert's; a second pass removes what rounding left of the defects.
  for (let pass = 0; pass < 2; pass++) {
    const defects = Float64Array.from(
      { length: terms },
      (_, m) => -ringMoment(2 * m, 0, pattern).re / size ** m - moment(corrections, m),
    );
    const polynomial = gram.solve(defects);
    for (let i = 0; i < size; i++) {
      corrections[i] += envelope[i] * polynomial.reduceRight((sum, c) => sum * position(i) + c, 0);
    }
  }
  return corrections;
}
