// Alpert (1999), section 7: all but a few nodes of a hybrid rule are equispaced with equal weights, so one FFT
// applies it at every frequency, and the end nodes are summed directly.
import { fft } from "@trapezia/convolve";
import {
  type Complex,
  type ComplexArray,
  ConvergenceError,
  cAbs,
  checkFunction,
  checkInteger,
  checkOptions,
  checkPositive,
  checkpoint,
  complexArray,
  cScale,
  type Singularity,
} from "@trapezia/core";
import { hybridRule } from "../ends/rules.js";
import { checkEnd, checkLimit } from "./domain.js";
import { checkAccuracy, INTEGRATE_OPTIONS, type IntegrateOptions } from "./integrate.js";
import { roundedNode } from "./sampler.js";
import {
  type Amplitude,
  checkValue,
  decayDistance,
  FIRST_CUT,
  NO_DECAY,
  NOT_SMOOTH,
  taper,
  WINDOW_LENGTH,
} from "./tails.js";

/** `tolerance` is relative to the largest of the values. */
export interface FourierOptions extends IntegrateOptions {
  /** The number of frequencies: k·spacing for k = first, first + 1, … */
  count: number;
  /** Default 0, or 1 with an infinite limit, where the frequencies must not include 0. It may be negative. */
  first?: number;
  /** Between finite limits: 2π/(b − a), the default, over a whole number. With an infinite limit it is required. */
  spacing?: number;
}

export interface FourierTransform {
  frequencies: Float64Array;
  values: ComplexArray;
  /** An estimate of the largest error among the values. */
  error: number;
  evaluations: number;
}

const CALLER = "fourierTransform";
const MAX_HARMONIC = 1_000_000;
/** The FFT of this many complex values takes half a gigabyte. */
const MAX_FFT = 2 ** 25;
/** Two singular ends, or two smooth ones of order 32, fit in this many steps. */
const FEWEST_STEPS = 32;

/** One grid, anchored at `origin` with `period` steps to a period of the spacing, and the sums on it. */
class Transform {
  evaluations = 0;
  /** ∫|f| of the last sum. */
  magnitude = 0;
  readonly origin: number;

  constructor(
    private readonly f: Amplitude,
    private readonly limits: readonly [number, number],
    private readonly ends: readonly Singularity[],
    private readonly harmonics: Float64Array,
    private readonly spacing: number,
    /** The length of the interval in periods is 1/padding; for an infinite one this is 1. */
    private readonly padding: number,
  ) {
    this.origin = limits.find(Number.isFinite) ?? 0;
  }

  call(x: number, distance: number): Complex {
    this.evaluations++;
    return checkValue(CALLER, "f", this.f(x, distance), x);
  }

  /** The transform with `steps` steps to the interval or, if that is infinite, to a period; tails begin at `cut`. */
  sum(steps: number, cut: number, slowest: number): ComplexArray {
    const { limits, origin, harmonics, spacing, padding } = this;
    const finite = limits.map(Number.isFinite);
    const period = steps * padding;
    const step = finite[0] && finite[1] ? (limits[1] - limits[0]) / steps : (2 * Math.PI) / spacing / period;
    const reach = Math.ceil((cut + WINDOW_LENGTH / slowest) / step);
    const edges = [finite[0] ? 0 : -reach, finite[1] ? (finite[0] ? steps : 0) : reach];
    const rules = this.ends.map((end) => hybridRule(end, { order: end === "smooth" ? 32 : 16 }));
    const [from, to] = edges.map(
      (edge, side) => edge + (finite[side] ? (1 - 2 * side) * rules[side].start : 0),
    );

    // The wave has the same phase a period further on, so the samples are folded into one period.
    const folded = complexArray(period);
    this.magnitude = 0;
    for (let j = from; j <= to; j++) {
      const gaps = [
        finite[0] ? j - edges[0] : Number.POSITIVE_INFINITY,
        finite[1] ? edges[1] - j : Number.POSITIVE_INFINITY,
      ];
      const x = gaps[1] < gaps[0] ? limits[1] - gaps[1] * step : origin + j * step;
      const { re, im } = this.call(x, Math.min(gaps[0], gaps[1]) * step);
      const weight = step * taper((Math.abs(j) * step - cut) * slowest);
      const at = ((j % period) + period) % period;
      folded.re[at] += weight * re;
      folded.im[at] += weight * im;
      this.magnitude += weight * (Math.abs(re) + Math.abs(im));
    }
    const spectrum = fft(folded);
    const nodes = [0, 1].flatMap((side) => (finite[side] ? this.endNodes(side, rules[side], step) : []));

    const values = complexArray(harmonics.length);
    harmonics.forEach((k, i) => {
      const at = ((k % period) + period) % period;
      let [re, im] = [spectrum.re[at], spectrum.im[at]];
      for (const { side, offset, term } of nodes) {
        // Whole turns are dropped before they can cost the phase its digits.
        const angle = (-2 * Math.PI * (((k * edges[side]) % period) + k * offset)) / period;
        re += term.re * Math.cos(angle) - term.im * Math.sin(angle);
        im += term.re * Math.sin(angle) + term.im * Math.cos(angle);
      }
      const shift = -k * spacing * origin;
      values.re[i] = re * Math.cos(shift) - im * Math.sin(shift);
      values.im[i] = re * Math.sin(shift) + im * Math.cos(shift);
    });
    return values;
  }

  private endNodes(side: number, rule: ReturnType<typeof hybridRule>, step: number) {
    const [limit, inward] = [this.limits[side], 1 - 2 * side];
    return Array.from(rule.nodes, (node, i) => {
      const exact = { x: limit + inward * node * step, distance: node * step, factor: 1 };
      const { x, distance, factor } =
        this.f.length === 1 ? roundedNode(limit, inward * node * step, this.ends[side]) : exact;
      const term = cScale(this.call(x, distance), factor * step * rule.weights[i]);
      this.magnitude += cAbs(term);
      return { side, offset: inward * node, term };
    });
  }
}

function largestGap(a: ComplexArray, b?: ComplexArray): number {
  return a.re.reduce(
    (most, re, i) => Math.max(most, Math.hypot(re - (b?.re[i] ?? 0), a.im[i] - (b?.im[i] ?? 0))),
    0,
  );
}

function checkFrequencies(length: number, options: FourierOptions) {
  const bounded = Number.isFinite(length);
  const count = checkInteger(CALLER, "count", options.count, 1, MAX_HARMONIC);
  const first = checkInteger(
    CALLER,
    "first",
    options.first ?? (bounded ? 0 : 1),
    -MAX_HARMONIC,
    MAX_HARMONIC,
  );
  if (!bounded && first <= 0 && first + count > 0) {
    throw new RangeError(
      `${CALLER}: with an infinite limit the frequencies must not include 0, got first ${first}; use integrate for it`,
    );
  }
  const natural = (2 * Math.PI) / length;
  const given = checkPositive(CALLER, "spacing", options.spacing ?? (bounded ? natural : undefined));
  const padding = bounded ? Math.round(natural / given) : 1;
  if (bounded && !(Math.abs((padding * given) / natural - 1) < 1e-12)) {
    throw new RangeError(
      `${CALLER}: spacing must be 2π/(b − a) = ${natural} over a whole number, got ${given}`,
    );
  }
  const harmonics = Float64Array.from({ length: count }, (_, i) => first + i);
  return { harmonics, padding, spacing: bounded ? natural / padding : given };
}

/**
 * F(ω) = ∫ f(x)·e^(−iωx) dx from a to b, at `count` equispaced frequencies, in O(count·log count) work. `f` may be
 * singular at a finite limit, as for `integrate`, and may decay slowly towards an infinite one. In between it must
 * be smooth, since the grid is uniform. (`integrateOscillatory` has the opposite sign of ω.)
 */
export function fourierTransform(
  f: Amplitude,
  a: number,
  b: number,
  options: FourierOptions,
): FourierTransform {
  checkFunction(CALLER, "f", f);
  checkOptions(CALLER, options, [...INTEGRATE_OPTIONS, "count", "first", "spacing"]);
  if (!(checkLimit(CALLER, "a", a) < checkLimit(CALLER, "b", b))) {
    throw new RangeError(`${CALLER}: a must be below b, got ${a} and ${b}`);
  }
  const { harmonics, spacing, padding } = checkFrequencies(b - a, options);
  const extremes = [harmonics[0], harmonics[harmonics.length - 1]].map(Math.abs);
  const budget = options.maxEvaluations ?? Math.min(1e6 + 5000 * Math.max(...extremes), 1e8);
  const { tolerance, absoluteTolerance, maxEvaluations } = checkAccuracy(CALLER, {
    ...options,
    maxEvaluations: budget,
  });
  const ends = (["left", "right"] as const).map((name, side) =>
    Number.isFinite([a, b][side]) ? checkEnd(CALLER, name, options[name], 0) : "smooth",
  );
  const transform = new Transform(f, [a, b], ends, harmonics, spacing, padding);
  const frequencies = harmonics.map((k) => k * spacing);
  let best = { frequencies, values: complexArray(harmonics.length), error: Number.POSITIVE_INFINITY };
  const failure = (cause: string): ConvergenceError<FourierTransform> => {
    const { evaluations } = transform;
    return new ConvergenceError(`${CALLER}: no convergence after ${evaluations} evaluations: ${cause}`, {
      ...best,
      evaluations,
    });
  };

  const slowest = Math.min(...extremes) * spacing;
  const cuts = [a, b].map((limit) => {
    if (Number.isFinite(limit)) return 0;
    const distance = (t: number): number =>
      Number.isFinite(a) || Number.isFinite(b) ? t : Number.POSITIVE_INFINITY;
    const cut = decayDistance(
      (t) => transform.call(transform.origin + Math.sign(limit) * t, distance(t)),
      FIRST_CUT / slowest,
    );
    if (cut === undefined) throw failure(NO_DECAY);
    return cut;
  });
  const bounded = Number.isFinite(b - a);
  let cut = bounded ? b - a : Math.max(...cuts);
  // The fastest wave starts with at most 1.5 radians a step.
  let steps = FEWEST_STEPS;
  while (1.5 * steps * padding < 2 * Math.PI * Math.max(...extremes)) steps *= 2;
  if (2 * steps * padding > MAX_FFT) {
    throw new RangeError(
      `${CALLER}: the frequencies must need an FFT of at most ${MAX_FFT} values, got ${2 * steps * padding}`,
    );
  }

  /** Sums again, and tells whether the values stayed as they were. */
  const settled = (cause: string): boolean => {
    const sides = Number.isFinite(a) || Number.isFinite(b) ? 1 : 2;
    const cost = bounded
      ? steps
      : (sides * steps * spacing * (cut + WINDOW_LENGTH / slowest)) / (2 * Math.PI);
    if (transform.evaluations + cost > maxEvaluations || steps * padding > MAX_FFT) throw failure(cause);
    checkpoint(options, {
      stage: "refine",
      fraction: transform.evaluations / maxEvaluations,
      residual: best.error,
    });
    const isFirst = transform.magnitude === 0 && best.error === Number.POSITIVE_INFINITY;
    const values = transform.sum(steps, cut, slowest);
    const floor = 16 * Number.EPSILON * transform.magnitude;
    const change = largestGap(values, best.values);
    // Rounding a frequency turns its value by ε·ω·x.
    const turned = frequencies.reduce(
      (most, omega, k) => Math.max(most, Math.abs(omega) * Math.hypot(values.re[k], values.im[k])),
      0,
    );
    const extent = Math.max(...[a, b, 0].filter(Number.isFinite).map(Math.abs));
    best = { frequencies, values, error: change + floor + 2 * Number.EPSILON * turned * extent };
    return !isFirst && change <= Math.max(tolerance * largestGap(values), absoluteTolerance, floor);
  };
  const rough =
    "f may have an undeclared singularity at a limit, or a kink or narrow peak inside; or raise maxEvaluations";
  settled(bounded ? rough : NOT_SMOOTH);
  do steps *= 2;
  while (!settled(rough));
  if (!bounded) {
    // The coarser step has proved good enough, and serves to show that the tails are too.
    steps /= 2;
    do cut *= 2;
    while (!settled(NOT_SMOOTH));
  }
  return { ...best, evaluations: transform.evaluations };
}
