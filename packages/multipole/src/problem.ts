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
import { boundingBox } from "./tree.js";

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
  if (dimension === 3) return packed.slice();
  const result = new Float64Array(3 * count);
  for (let i = 0; i < count; i++) {
    result[3 * i] = packed[2 * i];
    result[3 * i + 1] = packed[2 * i + 1];
  }
  return result;
}

/** The diagonal of a box around all the points, none of which may lie too far out. */
function diameterOf(caller: string, sets: Record<string, Float64Array>): number {
  const corners = Object.entries(sets).flatMap(([name, points]) => {
    if (points.length === 0) return [];
    const box = new Float64Array(6);
    boundingBox(points, 0, points.length / 3, box);
    const stray = box.find((x) => Math.abs(x) > MAX_COORDINATE);
    if (stray === undefined) return [...box];
    throw new RangeError(
      `${caller}: ${name} must have coordinates of at most ${MAX_COORDINATE}, got ${stray}`,
    );
  });
  const box = new Float64Array(6);
  if (corners.length > 0) boundingBox(Float64Array.from(corners), 0, corners.length / 3, box);
  return Math.hypot(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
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
  const diameter = diameterOf(caller, same ? { sources } : { sources, targets });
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
