// What the solvers share: splitting a side into regions, refining, and judging the result.
import {
  type Complex,
  ConvergenceError,
  checkChoice,
  checkInteger,
  checkPositive,
  type RunOptions,
} from "@trapezia/core";
import { type Boundaries, type Layout, regionsOf, type Side } from "../geometry/layout.js";
import { meshOf } from "../geometry/mesh.js";
import type { Shape } from "../geometry/shape.js";
import { concatenate, largest } from "../geometry/vectors.js";
import { checkOrder, LEAST_SUM_TOLERANCE } from "../operators/layer-plan.js";
import { bestOrder, quadratureError } from "../operators/surface-order.js";
import { waveWarnings } from "../operators/wave-resolution.js";
import type { DataSampler } from "./data.js";
import { gapWarnings, Refinement } from "./refine.js";
import { noiseOf, type Region, type RegionSolution, tailsOf } from "./region.js";

export interface SolverOptions extends RunOptions {
  boundary: Boundaries;
  /** Curves: up to 128, default 48. Surfaces: 3, 5, 7 or 9; by default, the one that does best on the grid. */
  order?: number;
  /** The relative residual. Default 1e-13 on curves, or the rounding floor if that is higher, and 1e-9 on surfaces. */
  tolerance?: number;
  /** Default 3000. */
  maxIterations?: number;
  /** Whether a curve gets more nodes where its shape, a gap, the wave or the data needs them. Default: unless `order` is given. */
  refine?: boolean;
}

export const SOLVER_OPTIONS = [
  "boundary",
  "order",
  "tolerance",
  "maxIterations",
  "refine",
  "threads",
  "signal",
  "onProgress",
];

/** What every solver reports. */
export interface SolverReport {
  /** The nodes used on each boundary. */
  counts: number[];
  /** Of the last solve, summed over the regions. */
  iterations: number;
  residual: number;
  warnings: string[];
}

export interface Problem {
  caller: string;
  layout: Layout;
  side: Side;
  wavenumber?: Complex;
  data: DataSampler;
  /** `sign` turns the region's normals into those out of the body. */
  solve(region: Region, data: Float64Array, sign: number): RegionSolution;
}

export interface SolvedRegion {
  /** The indices of its boundaries, in the order of the mesh's parts. */
  members: number[];
  region: Region;
  solution: RegionSolution;
}

export const checkSide = (caller: string, side: unknown): Side =>
  checkChoice(caller, "side", side, ["interior", "exterior"]);

/** The tail of a solution above which it is reported. Errors away from the boundary are far smaller than the tail. */
const DOUBTFUL = { 2: 1e-6, 3: 0.05 };
/** The same for a surface's quadrature error. */
const COARSE = 0.01;

function accuracyWarnings(region: Region, k: Complex | undefined, tail: number, amplification = 0): string[] {
  const { mesh, order } = region;
  const warnings = gapWarnings(region);
  if (tail > DOUBTFUL[mesh.dimension] + 10 * region.residual.goal) {
    warnings.push(
      `too few nodes for the solution, or its data is not smooth: it is resolved only to ${tail.toExponential(0)}`,
    );
  }
  const noise = Math.max(...mesh.parts.map(noiseOf));
  if (noise > 1e-7)
    warnings.push(
      `a boundary is so small beside its distance from the origin that rounding blurs it by ${noise.toExponential(0)}`,
    );
  let error = tail;
  if (mesh.dimension === 3) {
    error = Math.max(
      ...mesh.parts.map(({ shape }) =>
        quadratureError(shape, typeof order === "number" ? order : bestOrder(shape), k),
      ),
    );
    if (error > COARSE)
      warnings.push(
        `too few nodes, or cells far from square: the surface's quadrature errs by ${error.toExponential(0)}`,
      );
  }
  // Discretisation moves an eigenvalue by about its own error, so at a resonance the product is of order one.
  if (amplification > 1e6 || (amplification > 30 && amplification * error > 0.02)) {
    warnings.push(
      `the wavenumber is at or near a resonance of a bounded region: errors are magnified ${amplification.toExponential(0)} times`,
    );
  }
  return warnings;
}

/** Solves each region, and builds the result. Without convergence, that result is thrown in a `ConvergenceError`. */
export function solveProblem<Result>(
  problem: Problem,
  options: SolverOptions,
  present: (regions: SolvedRegion[], report: SolverReport) => Result,
): Result {
  const { caller, layout, side, wavenumber } = problem;
  const { dimension } = layout.shapes[0];
  const { threads, signal, onProgress } = options;
  const goal = checkPositive(caller, "tolerance", options.tolerance ?? (dimension === 2 ? 1e-13 : 1e-9));
  if (goal >= 1) throw new RangeError(`${caller}: tolerance must be less than 1, got ${goal}`);
  const settings = {
    caller,
    order: checkOrder(caller, dimension, options.order),
    tolerance: Math.min(1e-3, Math.max(LEAST_SUM_TOLERANCE, goal)),
    residual: { goal, acceptable: options.tolerance ?? Math.max(goal, 1e-9) },
    maxIterations: checkInteger(caller, "maxIterations", options.maxIterations ?? 3000, 1),
    run: {
      threads: threads === undefined ? undefined : checkInteger(caller, "threads", threads, 1),
      signal,
      onProgress,
    },
  };
  const refine =
    checkChoice(caller, "refine", options.refine ?? options.order === undefined, [true, false]) &&
    dimension === 2;
  const sign = side === "exterior" ? 1 : -1;
  const warnings = [...layout.warnings];
  const used: Shape[] = [];

  const regions = regionsOf(layout, side).map((members): SolvedRegion => {
    const given = members.map((i) => layout.shapes[i]);
    const refinement = new Refinement(given, Math.max(goal, 1e-13));
    if (refine) refinement.prepare(wavenumber, settings);
    if (wavenumber) warnings.push(...waveWarnings(caller, given, wavenumber, refinement.shapes));
    for (;;) {
      const { shapes } = refinement;
      const mesh = meshOf(
        shapes,
        members.map((i) => sign * layout.signs[i]),
      );
      const region = { ...settings, mesh, outer: mesh.parts.find((part) => part.sign < 0) };
      const samples = members.map((i, at) => problem.data.sample(i, shapes[at]));
      const data = concatenate(samples);
      const size = largest(data);
      const missed = members
        .map((i, at) => problem.data.missed(i, shapes[at], samples[at]))
        .map((gap) => gap && gap / (size + gap));
      if (refine && refinement.improve(mesh, missed)) continue;
      const solution = problem.solve(region, data, sign);
      const tails = tailsOf(mesh, solution.unknown);
      if (refine && solution.converged && refinement.improve(mesh, tails)) continue;
      const tail = [...tails, ...missed].reduce((a, b) => Math.max(a, b));
      warnings.push(
        ...(solution.warnings ?? []),
        ...accuracyWarnings(region, wavenumber, tail, solution.amplification),
      );
      for (const [at, i] of members.entries()) used[i] = shapes[at];
      return { members, region, solution };
    }
  });

  const added = used.reduce((sum, { count }, i) => sum + count - layout.shapes[i].count, 0);
  if (added > 0 && warnings.some((text) => text.includes("too few nodes"))) {
    warnings.push(`the solver has added ${added} nodes to those given`);
  }
  const iterations = regions.reduce((sum, { solution }) => sum + solution.iterations, 0);
  const residual = regions.reduce((most, { solution }) => Math.max(most, solution.residual), 0);
  const result = present(regions, {
    counts: used.map(({ count }) => count),
    iterations,
    residual,
    warnings: [...new Set(warnings)],
  });
  if (regions.every(({ solution }) => solution.converged)) return result;
  const why = warnings.length > 0 ? `; ${warnings[0]}` : "";
  throw new ConvergenceError(
    `${caller}: the residual is ${residual.toExponential(1)} after ${iterations} iterations, short of the tolerance ${goal}${why}`,
    result,
  );
}
