import {
  type Complex,
  cAbs,
  checkChoice,
  checkOptions,
  checkPositive,
  describe,
  type Points,
  packPoints,
  type RunOptions,
} from "@trapezia/core";
import { threadCount } from "@trapezia/parallel";

/** The points of a sum, and how to do it. */
export interface SumOptions extends RunOptions {
  dimension: 2 | 3;
  sources: Points;
  /** Default: the sources. A source at exactly the position of a target is left out of that target's sum. */
  targets?: Points;
  /** The relative error allowed in each term of the sum, from 1e-14 to 0.1. Default 1e-9. */
  tolerance?: number;
  /** Default "auto", which takes the quicker one. The direct sum is exact to rounding. */
  method?: "auto" | "direct" | "fast";
}

/** What every plan has. */
export interface SumPlan {
  /** The method that was chosen. */
  readonly method: "direct" | "fast";
  /** Frees the plan's WebAssembly memory now, without waiting for the garbage collector. */
  dispose(): void;
}

/** The options of one application of a plan. */
export type ApplyOptions = Pick<RunOptions, "onProgress" | "signal">;

export type Equation = "laplace" | "helmholtz" | "stokes";

/** A checked request. Points have three coordinates, the last of them 0 in the plane. */
export interface Problem {
  caller: string;
  equation: Equation;
  dimension: 2 | 3;
  wavenumber: Complex;
  sources: Float64Array;
  /** The same array as `sources`, if the targets are the sources. */
  targets: Float64Array;
  /** The diagonal of a box around all the points. */
  diameter: number;
  tolerance: number;
  method: "auto" | "direct" | "fast";
  threads: number | undefined;
}

/** What one application takes and gives. For Stokes, `dipoles` is the double layer and `gradient` the stress. */
export interface Terms {
  dipoles: boolean;
  gradient: boolean;
}

/**
 * The numbers that each source carries and each target receives. Vectors take three places in any dimension, and a
 * complex number two. Laplace and Helmholtz: charge, dipole; potential, gradient. Stokes: force, density, normal;
 * velocity, pressure, and the upper triangle of the stress.
 */
export function widths(
  equation: Equation,
  { dipoles, gradient }: Terms,
): { strength: number; field: number } {
  if (equation === "stokes") return { strength: dipoles ? 9 : 3, field: gradient ? 10 : 4 };
  const parts = equation === "helmholtz" ? 2 : 1;
  return { strength: parts * (dipoles ? 4 : 1), field: parts * (gradient ? 4 : 1) };
}

export const SUM_OPTIONS = [
  "dimension",
  "sources",
  "targets",
  "tolerance",
  "method",
  "threads",
  "onProgress",
  "signal",
];

/** Past this a plan would not fit in WebAssembly's 4 GB. */
const MAX_POINTS = 2 ** 24;
/** The kernels form the seventh power of a distance, which must stay in range. */
const MAX_COORDINATE = 1e40;
/** Past this the rounding of a distance moves the phase by more than 1e-4. */
const MAX_PHASE = 1e12;
/** Rounding in the expansions is a few times 1e-14, so a finer tolerance needs the direct sum. */
export const FINEST_FAST = 1e-13;

function spacePoints(caller: string, name: string, points: Points, dimension: number): Float64Array {
  const count = points instanceof Float64Array ? points.length / dimension : points?.length;
  if (count > MAX_POINTS)
    throw new RangeError(`${caller}: ${name} must be at most ${MAX_POINTS} points, got ${count}`);
  const packed = packPoints(caller, name, points, dimension);
  const result = new Float64Array(3 * count);
  for (let i = 0; i < count; i++) {
    for (let axis = 0; axis < dimension; axis++) {
      const x = packed[dimension * i + axis];
      if (Math.abs(x) > MAX_COORDINATE) {
        throw new RangeError(
          `${caller}: ${name} must have coordinates of at most ${MAX_COORDINATE}, got ${x} in point ${i}`,
        );
      }
      result[3 * i + axis] = x;
    }
  }
  return result;
}

function diameterOf(sets: Float64Array[]): number {
  const extents = [0, 1, 2].map((axis) => {
    let low = Number.POSITIVE_INFINITY;
    let high = Number.NEGATIVE_INFINITY;
    for (const points of sets) {
      for (let i = axis; i < points.length; i += 3) {
        if (points[i] < low) low = points[i];
        if (points[i] > high) high = points[i];
      }
    }
    return Math.max(0, high - low);
  });
  return Math.hypot(...extents);
}

/** Checks the options of a plan. `further` names the other keys that the caller allows, and checks itself. */
export function checkProblem(
  caller: string,
  equation: Equation,
  options: SumOptions,
  further: readonly string[],
  readWavenumber: () => Complex = () => ({ re: 0, im: 0 }),
): Problem {
  checkOptions(caller, options, [...SUM_OPTIONS, ...further]);
  const dimension = checkChoice(caller, "dimension", options.dimension, [2, 3]);
  const method = checkChoice(caller, "method", options.method ?? "auto", ["auto", "direct", "fast"]);
  const tolerance = checkPositive(caller, "tolerance", options.tolerance ?? 1e-9);
  const finest = method === "fast" ? FINEST_FAST : 1e-14;
  if (tolerance < finest || tolerance > 0.1) {
    throw new RangeError(
      `${caller}: tolerance must be from ${finest} to 0.1 with method "${method}", got ${tolerance}`,
    );
  }
  threadCount(caller, options.threads, false);
  const wavenumber = readWavenumber();
  const sources = spacePoints(caller, "sources", options.sources, dimension);
  const given =
    options.targets === undefined ? sources : spacePoints(caller, "targets", options.targets, dimension);
  const same =
    given === sources || (given.length === sources.length && given.every((x, i) => x === sources[i]));
  const targets = same ? sources : given;
  const diameter = diameterOf(same ? [sources] : [sources, targets]);
  if (cAbs(wavenumber) * diameter > MAX_PHASE) {
    throw new RangeError(
      `${caller}: wavenumber times the extent of the points must be at most ${MAX_PHASE.toExponential()}, got ${describe(wavenumber)} times ${diameter}`,
    );
  }
  return {
    caller,
    equation,
    dimension,
    wavenumber,
    sources,
    targets,
    diameter,
    tolerance,
    method,
    threads: options.threads,
  };
}
