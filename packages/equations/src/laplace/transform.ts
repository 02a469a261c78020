import {
  Accumulator,
  type Complex,
  type ComplexArray,
  ConvergenceError,
  checkAllFinite,
  checkFunction,
  checkInteger,
  checkOptions,
  checkPositive,
  checkpoint,
  complexArray,
  describe,
  type RunOptions,
  toComplex,
  toFloat64,
} from "@trapezia/core";
import { quadratureWeights } from "@trapezia/rules";
import { type Integrand, Panel, type PanelSum } from "./panel.js";

const CALLER = "laplaceTransform";
const PANEL_CELLS = 64;
/** Half a million samples for one s: enough for some thousands of oscillations. */
const MAX_PANELS = 8192;
const MAX_CELLS = 10_000_000;
/** The sums themselves carry a few roundings. */
const MIN_TOLERANCE = 1e-15;

export interface LaplaceTransformOptions extends Omit<RunOptions, "threads"> {
  /** The error allowed, relative to the integral of |f(t) e^(−st)|. Default 1e-12. */
  tolerance?: number;
  /** Instead of refining to a tolerance: this even number of equal steps in u between one break and the next. */
  cells?: number;
  /** Of the compact rule: 4, 6 or 8 (the default). */
  order?: number;
  /** Rising times at which f jumps or kinks, or which bracket a short pulse. */
  breaks?: ArrayLike<number>;
  /** The time over which f changes. Half of the first samples come before it. Default 1. */
  scale?: number;
}

export interface LaplaceTransform {
  /** The transform at each s. */
  values: ComplexArray;
  /** A cautious estimate of each value's absolute error. */
  errors: Float64Array;
  /** The calls of f, which all values of s share. */
  evaluations: number;
  warnings: string[];
}

type Frequencies = number | Complex | ArrayLike<number> | ComplexArray;

function readFrequencies(s: Frequencies): ComplexArray {
  const read = (name: string, values: unknown, length?: number): Float64Array => {
    const array = toFloat64(CALLER, name, values, length);
    checkAllFinite(CALLER, name, array);
    return array;
  };
  if (typeof s === "object" && s !== null) {
    if (!("re" in s)) return { re: read("s", s), im: new Float64Array(s.length) };
    if (typeof s.re === "object") return { re: read("s.re", s.re), im: read("s.im", s.im, s.re.length) };
  }
  const { re, im } = toComplex(CALLER, "s", s);
  return { re: Float64Array.of(re), im: Float64Array.of(im) };
}

/** 0, the breaks and infinity. */
function readEnds(breaks: ArrayLike<number>): number[] {
  const times = toFloat64(CALLER, "breaks", breaks);
  if (!times.every((t, i) => Number.isFinite(t) && (i === 0 ? t >= 0 : t > times[i - 1]))) {
    throw new RangeError(
      `${CALLER}: breaks must be finite times that rise from 0 or later, got ${describe(breaks)}`,
    );
  }
  return [0, ...times.filter((t) => t > 0), Number.POSITIVE_INFINITY];
}

function total(sums: PanelSum[], part: "re" | "im" | "error" | "mass"): number {
  const accumulator = new Accumulator();
  for (const sum of sums) accumulator.add(sum[part]);
  return accumulator.value;
}

/** Halves panels until their errors add up to the tolerance, or none can be halved. */
function refine(pieces: Panel[], re: number, im: number, tolerance: number): PanelSum[] {
  // For a large s the integrand lives between the first two nodes of a piece, where no estimate would see it.
  const opened = (panel: Panel): Panel[] => {
    if (Math.hypot(re, im) * (panel.times[1] - panel.from) <= 1 || !panel.divisible) return [panel];
    const [near, far] = panel.halves();
    return [...opened(near), far];
  };
  let sums = pieces.flatMap(opened).map((panel) => panel.sum(re, im));
  for (let count = 0; count < sums.length && sums.length < MAX_PANELS + pieces.length; ) {
    const allowed = tolerance * total(sums, "mass");
    if (!(total(sums, "error") > allowed)) break;
    count = sums.length;
    const share = allowed / count;
    sums = sums.flatMap((sum) =>
      sum.error > share && sum.panel.divisible ? sum.panel.halves().map((half) => half.sum(re, im)) : sum,
    );
  }
  return sums;
}

/**
 * The Laplace transform F(s) = ∫₀^∞ f(t) e^(−st) dt of a real function, at one s or many, real or complex.
 *
 * The substitution t = scale·u/(1 − u) brings the range to [0, 1], where a compact integration rule is applied
 * on panels that are halved as needed. Jumps and a singularity at t = 0 are found by that halving; a pulse far
 * shorter than its start time may be missed unless `breaks` bracket it. An integral that diverges, or
 * oscillates without decaying, is a `ConvergenceError`.
 *
 * @see Llorente & Pascau, "Compact Integration Rules as a quadrature method with some applications", section 6.3.
 * @example laplaceTransform(Math.sin, [1, 2]).values.re // 1/2, 1/5
 */
export function laplaceTransform(
  f: (t: number) => number,
  s: Frequencies,
  options: LaplaceTransformOptions = {},
): LaplaceTransform {
  checkFunction(CALLER, "f", f);
  const { re, im } = readFrequencies(s);
  checkOptions(CALLER, options, ["tolerance", "cells", "order", "breaks", "scale", "onProgress", "signal"]);
  const { tolerance = 1e-12, cells = PANEL_CELLS, order = 8, breaks = [], scale = 1 } = options;
  const fixed = options.cells !== undefined;
  if (fixed && options.tolerance !== undefined)
    throw new TypeError(`${CALLER}: give tolerance or cells, not both`);
  if (checkPositive(CALLER, "tolerance", tolerance) < MIN_TOLERANCE || tolerance >= 1) {
    throw new RangeError(
      `${CALLER}: tolerance must be at least ${MIN_TOLERANCE} and below 1, got ${tolerance}`,
    );
  }
  const ends = readEnds(breaks);
  if (checkInteger(CALLER, "cells", cells, 16, Math.floor(MAX_CELLS / (ends.length - 1))) % 2 !== 0) {
    throw new RangeError(`${CALLER}: cells must be even, got ${cells}`);
  }
  checkInteger(CALLER, "order", order, 1, 8);
  checkPositive(CALLER, "scale", scale);
  const weights = (n: number) => quadratureWeights(n + 1, { step: 1 / n, order, method: "compact" });
  const integrand: Integrand = { f, scale, fine: weights(cells), coarse: weights(cells / 2), evaluations: 0 };
  const pieces = ends.slice(1).map((to, i) => new Panel(integrand, ends[i], to));

  const values = complexArray(re.length);
  const errors = new Float64Array(re.length);
  const [failed, doubtful, empty]: number[][] = [[], [], []];
  for (let i = 0; i < re.length; i++) {
    checkpoint(options, { stage: "transform", fraction: i / re.length });
    const sums = fixed
      ? pieces.map((piece) => piece.sum(re[i], im[i]))
      : refine(pieces, re[i], im[i], tolerance);
    const mass = total(sums, "mass");
    values.re[i] = total(sums, "re");
    values.im[i] = total(sums, "im");
    errors[i] = sums.reduce((most, sum) => Math.max(most, sum.overflow), total(sums, "error"));
    if (!Number.isFinite(mass) || (!fixed && !(errors[i] <= tolerance * mass))) failed.push(i);
    else if (errors[i] > 1e-3 * mass) doubtful.push(i);
    else if (mass === 0) empty.push(i);
  }
  const where = ([i, ...rest]: number[]): string =>
    `s = ${describe(im[i] === 0 ? re[i] : { re: re[i], im: im[i] })}${rest.length ? ` and ${rest.length} more` : ""}`;
  const warnings: string[] = [];
  if (doubtful.length > 0) warnings.push(`${cells} cells do not resolve the integrand at ${where(doubtful)}`);
  if (empty.length > 0) {
    warnings.push(
      `the integrand is 0 at every sample for ${where(empty)}; if f is a short pulse, set scale or breaks`,
    );
  }
  const result = { values, errors, evaluations: integrand.evaluations, warnings };
  if (failed.length === 0) return result;
  throw new ConvergenceError(
    `${CALLER}: the integral does not converge to ${tolerance} at ${where(failed)}; f(t) e^(−st) must decay, ` +
      "and f may be singular only at t = 0",
    result,
  );
}
