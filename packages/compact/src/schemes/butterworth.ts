// The (p, q) Butterworth filter of Fujita and Purser (2001), eq. 2.23. With s = sin²(k/2) and c = cos²(k/2),
//
//   H = 1/(1 + s^q/(λ c^p)),   λ = s^q/c^p at the cutoff.
//
// Its denominator is never multiplied out, which would ruin a high order with a low cutoff. Each pole is found alone,
// and H is the sum of its partial fractions, none of which is much larger than 1.
import {
  type Complex,
  cAdd,
  cDiv,
  checkFinite,
  checkInteger,
  checkOptions,
  cScale,
  cSqrt,
  describe,
} from "@trapezia/core";
import { stepsToRounding } from "./cholesky.js";

const MAX_INDEX = 64;
/**
 * Two poles meet at one value of λ when the smaller index is odd. Keeping log λ this far from it changes H by as
 * much, which is also what rounding then costs in the two partial fractions.
 */
const COLLISION_GAP = 1e-10;
/** Bounds the logarithms that are searched, with e^±LOG_RANGE still a double. */
const LOG_RANGE = 700;

export interface FilterOptions {
  /** The wavenumber at which the gain is ½, in radians per step, in (0, π]. */
  cutoff: number;
  /** The gain leaves 1 like k^(2q). Default 4. */
  q?: number;
  /** The gain reaches 0 like (π − k)^(2p). Default 0, the sine filter; p = q is the tangent filter. */
  p?: number;
}

export const FILTER_KEYS = ["cutoff", "q", "p"] as const;

export function checkFilter(
  caller: string,
  { cutoff, q = 4, p = 0 }: FilterOptions,
): Required<FilterOptions> {
  if (!(typeof cutoff === "number" && cutoff > 0 && cutoff <= Math.PI)) {
    const Failure = typeof cutoff === "number" ? RangeError : TypeError;
    throw new Failure(`${caller}: cutoff must be in (0, π], in radians per step, got ${describe(cutoff)}`);
  }
  return {
    cutoff,
    q: checkInteger(caller, "q", q, 1, MAX_INDEX),
    p: checkInteger(caller, "p", p, 0, MAX_INDEX),
  };
}

/**
 * A smoother m ← m + rate·(x − m), run in each direction. The filter's result is x − Σ Re(weight·(x − m)) over the
 * sections and both directions. A complex section stands for its conjugate too.
 */
export interface Section {
  rate: Complex;
  weight: Complex;
}

/** log(s^q/c^p) at the wavenumber k. */
const logRatio = (k: number, p: number, q: number): number =>
  2 * (q * Math.log(Math.abs(Math.sin(k / 2))) - p * Math.log(Math.abs(Math.cos(k / 2))));

/** The zero of a monotone function that is negative at `below` and positive at `above`. */
function bisect(f: (x: number) => number, below: number, above: number): number {
  for (let step = 0; step < 80; step++) {
    const middle = (below + above) / 2;
    if (f(middle) < 0) below = middle;
    else above = middle;
  }
  return (below + above) / 2;
}

/**
 * The pole at which s^q/c^p has the argument turns·π, as u = −s/c. The points 0, 1 and s form a triangle whose angles
 * at 0 and 1 satisfy qα + pβ = turns·π, and the law of sines gives |s| and |c|; so one real unknown is left.
 */
function complexPole(turns: number, p: number, q: number, logLambda: number): Complex {
  const triangle = (t: number) => {
    const [x, y] = [Math.PI / (1 + Math.exp(t)), Math.PI / (1 + Math.exp(-t))];
    const [alpha, beta] = [(x * turns) / q, (y * turns) / p];
    const gamma = (x * (q - turns)) / q + (y * (p - turns)) / p;
    // Of an angle and its supplement, the smaller is known to more digits.
    const sine = (angle: number, supplement: number): number => Math.sin(Math.min(angle, supplement));
    return {
      gamma,
      a: sine(alpha, beta + gamma),
      b: sine(beta, alpha + gamma),
      c: sine(gamma, alpha + beta),
    };
  };
  const excess = (t: number): number => {
    const { gamma, a, b, c } = triangle(t);
    return gamma > 0 ? q * Math.log(b / c) - p * Math.log(a / c) - logLambda : q - p;
  };
  const { gamma, a, b, c } = triangle(bisect(excess, -LOG_RANGE, LOG_RANGE));
  return gamma > 0 ? { re: (b / a) * Math.cos(gamma), im: (-b / a) * c } : { re: 1, im: 0 };
}

/** A pole as u = −s/c. `twice` marks one that stands for its conjugate too, and `meeting` those that can collide. */
interface Pole {
  u: Complex;
  twice: boolean;
  meeting?: boolean;
}

function generalPoles(p: number, q: number, logLambda: number): Pole[] {
  const [least, most] = [Math.min(p, q), Math.max(p, q)];
  /** log |s^q/c^p| on the real axis, at u = eᵗ. It has one turning point. */
  const level = (t: number): number =>
    q * t + (p - q) * (Math.max(t, 0) + Math.log(-Math.expm1(-Math.abs(t))));
  const turning = Math.log(q / p);
  const near = least % 2 === 1 && Math.abs(logLambda - level(turning)) < COLLISION_GAP;
  const target = near ? level(turning) + COLLISION_GAP : logLambda;
  const real = (below: number, above: number): Complex => ({
    re: Math.exp(bisect((t) => level(t) - target, below, above)),
    im: 0,
  });
  const poles: Pole[] = [];
  for (let turns = 1; turns <= most; turns += 2) {
    if (turns === most) {
      poles.push({ u: q > p ? real(-LOG_RANGE, 0) : real(0, LOG_RANGE), twice: false });
    } else if (turns === least && (q - p) * (target - level(turning)) > 0) {
      for (const side of [0, Math.sign(turning) * LOG_RANGE]) {
        poles.push({ u: q > p ? real(turning, side) : real(side, turning), twice: false, meeting: true });
      }
    } else poles.push({ u: complexPole(turns, p, q, target), twice: true, meeting: turns === least });
  }
  return poles;
}

function findPoles({ cutoff, p, q }: Required<FilterOptions>): Pole[] {
  if (p !== 0 && p !== q) return generalPoles(p, q, logRatio(cutoff, p, q));
  // The sine filter's poles lie on a circle in s, and the tangent filter's on a circle in s/c.
  const radius = (p === 0 ? Math.sin(cutoff / 2) : Math.tan(cutoff / 2)) ** 2;
  return Array.from({ length: Math.ceil(q / 2) }, (_, index) => {
    const angle = (Math.PI * (q - 1 - 2 * index)) / q;
    const w = { re: radius * Math.cos(angle), im: -radius * Math.sin(angle) };
    return { u: p === 0 ? cDiv(w, { re: 1 + w.re, im: w.im }) : w, twice: angle > 0 };
  });
}

export function butterworthSections(filter: Required<FilterOptions>): Section[] {
  const { cutoff, p, q } = filter;
  // In this limit the gain is 1 at every wavenumber below π.
  if (p > 0 && cutoff === Math.PI) return [{ rate: { re: 1, im: 0 }, weight: { re: 0, im: 0 } }];
  const poles = findPoles(filter);
  const shares = poles.map(({ u, twice }) => {
    const share =
      p === q ? { re: 1 / q, im: 0 } : cDiv({ re: 1 - u.re, im: -u.im }, { re: q - p * u.re, im: -p * u.im });
    return cScale(share, twice ? 2 : 1);
  });
  // The shares sum to 1 − H(π). Those of two close poles are large and of opposite signs; this restores their sum.
  const meeting = shares.filter((_, index) => poles[index].meeting);
  const defect = shares.reduce((rest, share) => rest - share.re, 1);
  for (const share of meeting) share.re += defect / meeting.length;
  return poles.map(({ u }, index) => {
    const root = cSqrt(u);
    const divisor = cAdd(root, { re: 1, im: 0 });
    return { rate: cDiv(cScale(root, 2), divisor), weight: cDiv(cScale(shares[index], 0.5), divisor) };
  });
}

/** log |1 − rate| of the slowest section. */
export function slowestLogRate(sections: readonly Section[]): number {
  const logRate = ({ rate: { re, im } }: Section): number =>
    Math.log1p(Math.max(-1, re * (re - 2) + im * im)) / 2;
  return Math.min(0, Math.max(...sections.map(logRate)));
}

export interface Butterworth {
  /** The factor by which a sample's influence falls at each step: the largest modulus of a pole. */
  decayRate: number;
  /** The steps in which the influence falls to 2⁻⁵². */
  decayLength: number;
  /** The gain of `lowPass` on the wave e^(ikx), for k in radians per step. That of `highPass` is 1 minus this. */
  transfer(k: number): number;
}

/**
 * The response of the filter that `lowPass` applies:
 *
 *   H(k) = 1/(1 + (sin(k/2)/sin(cutoff/2))^(2q) · (cos(cutoff/2)/cos(k/2))^(2p)).
 *
 * @example butterworth({ cutoff: 1, q: 6 }).transfer(1) // 0.5
 */
export function butterworth(options: FilterOptions): Butterworth {
  checkOptions("butterworth", options, FILTER_KEYS);
  const filter = checkFilter("butterworth", options);
  const { cutoff, p, q } = filter;
  const logRate = slowestLogRate(butterworthSections(filter));
  const passesAll = p > 0 && cutoff === Math.PI;
  return {
    decayRate: Math.exp(logRate),
    decayLength: stepsToRounding(logRate),
    transfer(k) {
      const excess = logRatio(checkFinite("transfer", "k", k), p, q) - logRatio(cutoff, p, q);
      return passesAll ? 1 : 1 / (1 + Math.exp(excess));
    },
  };
}
