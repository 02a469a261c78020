// From the description of a job, which can be sent to another thread, to its operator and closures.
import { toNumber } from "@trapezia/precise";
import { type Continuation, closure, type End } from "./ends/closure.js";
import { exactInverseClosures } from "./ends/exact-inverse.js";
import { explicitOperator } from "./operators/explicit.js";
import { filterOperator } from "./operators/filter.js";
import type { LineOperator } from "./operators/operator.js";
import { recursiveOperator } from "./operators/recursive.js";
import type { Stencil } from "./operators/stencil.js";
import { butterworthSections } from "./schemes/butterworth.js";
import { choleskyRow } from "./schemes/cholesky.js";
import { exactCoefficients, FAMILIES, type Family, withoutDifference } from "./schemes/coefficients.js";
import { type Course, periodicClosures } from "./serial.js";

export type Filter = "lowPass" | "highPass";
/** The two halves of the in-place pair that are left when the plain differences and sums are taken out. */
export type CellOperation = "meansToValues" | "valuesToMeans";

export interface Job {
  caller: string;
  operation: Family | Filter | CellOperation;
  p: number;
  q: number;
  /** Of a filter; 0 otherwise. */
  cutoff: number;
  scale: number;
  periodic: boolean;
  ends: [End, End];
  /** The coefficients of the polynomial that continues a line. */
  terms: number;
  halo: [number, number];
  midpoints: boolean;
}

export const isFilter = (operation: string): operation is Filter =>
  operation === "lowPass" || operation === "highPass";
const isFamily = (operation: string): operation is Family => operation in FAMILIES;

/** The results of a bounded line less its samples: nodes have one midpoint fewer, and midpoints one node more. */
export function growth({ operation, periodic, midpoints }: Job): number {
  return periodic || !isFamily(operation) || !FAMILIES[operation].staggered ? 0 : midpoints ? 1 : -1;
}

/** Models call with a few jobs again and again; the oldest entry makes room for a new one. */
const CACHE_SIZE = 32;
let operators: Map<string, LineOperator> | undefined;
let courses: Map<string, Course> | undefined;

function cached<Value>(cache: Map<string, Value>, parts: unknown[], make: () => Value): Value {
  const key = parts.join();
  let value = cache.get(key);
  if (value === undefined) {
    value = make();
    if (cache.size >= CACHE_SIZE) cache.delete([...cache.keys()][0]);
    cache.set(key, value);
  }
  return value;
}

function makeOperator(job: Job): LineOperator {
  const { operation, p, q, midpoints } = job;
  if (isFilter(operation))
    return filterOperator(butterworthSections(job), operation === "lowPass" ? "low" : "high");
  const recursive = (stencil: Stencil, implicit: number[]): LineOperator =>
    recursiveOperator(stencil, choleskyRow(implicit));
  const { a, b } = exactCoefficients(isFamily(operation) ? operation : "staggeredDerivative", p, q);
  if (!isFamily(operation)) {
    const sides = [a.map(toNumber), withoutDifference(b).map(toNumber)];
    const [implicit, [, ...pairs]] = operation === "meansToValues" ? sides : sides.reverse();
    return recursive({ pairs, sign: 1, sum: 1, taps: 2 * pairs.length + 1, lead: pairs.length }, implicit);
  }
  const { degree, staggered } = FAMILIES[operation];
  const stencil: Stencil = {
    pairs: b.map(toNumber),
    sign: degree === 1 ? -1 : 1,
    sum: degree === 0 ? 1 : 0,
    taps: staggered ? 2 * q : 2 * q + 1,
    lead: staggered && midpoints ? q - 1 : q,
  };
  // Only the recursive form holds the result beyond the last sample.
  return p === 0 && growth(job) <= 0 ? explicitOperator(stencil) : recursive(stencil, a.map(toNumber));
}

/**
 * A filter's sections lag a sloping line by slope/cutoff, and the lags cancel only to rounding. At a cutoff of this many
 * radians over the whole line, that rounding is as large as the distance from the limit, in which the fit itself remains.
 */
const LEAST_PHASE = 1e-8;
/** No array is long enough to tell a lower cutoff from this one. */
const LEAST_CUTOFF = 1e-30;

function makeCourse(given: Job, length: number): Course {
  const sloping = !given.periodic && given.terms > 1 && given.ends.includes("extrapolate");
  const cutoff = Math.max(given.cutoff, sloping ? LEAST_PHASE / length : LEAST_CUTOFF);
  const job = isFilter(given.operation) ? { ...given, cutoff } : given;
  const { operation, p, q, periodic, ends, terms, halo, midpoints } = job;
  operators ??= new Map();
  const operator = cached(operators, [operation, p, q, job.cutoff, midpoints, growth(job)], () =>
    makeOperator(job),
  );
  const results = length - halo[0] - halo[1] + growth(job);
  const count = growth(job) > 0 ? results - 1 : results;
  const sizes = { operator, length, first: halo[0], count, results, periodic };
  if (periodic) return { ...sizes, closures: periodicClosures(operator, length) };
  // A filter's polynomial must not follow the noise: it gets a quarter of the cutoff's wavelength for each coefficient.
  const window = isFilter(operation) ? Math.max(terms, Math.round((terms * Math.PI) / (2 * cutoff))) : terms;
  const line: Continuation = { length, ends, midpoints, terms, window };
  const { forward, backward, turn } = operator;
  const left = closure(operator.reach, forward, line, 0, halo[0]);
  const right = closure(
    operator.reach,
    { ...backward, input: turn.input },
    line,
    1,
    length - halo[0] - count,
  );
  return { ...sizes, closures: [left, right] };
}

/** The course of a job on whole lines of `length` samples. */
export function courseOf(job: Job, length: number): Course {
  const { operation, p, q, cutoff, periodic, ends, terms, halo, midpoints } = job;
  courses ??= new Map();
  return cached(courses, [operation, p, q, cutoff, periodic, ends, terms, halo, midpoints, length], () => {
    const course = makeCourse(job, length);
    const modes = Math.max(p, q - 1);
    if (operation !== "valuesToMeans" || periodic || !ends.includes("extrapolate") || modes === 0)
      return course;
    const direct = (n: number): Course => courseOf({ ...job, operation: "meansToValues" }, n);
    const inverse = (n: number): Course => makeCourse(job, n);
    return {
      ...course,
      closures: exactInverseClosures(direct, inverse, length, modes, ends.includes("antimirror")),
    };
  });
}
