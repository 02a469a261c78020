// The Lippmann–Schwinger equation for the scattered field u, with K the convolution with k²·G:
//
//   u + K(V·u) = −K(V·incident).
import {
  ConvergenceError,
  checkChoice,
  checkInteger,
  checkOptions,
  checkPositive,
  cMul,
  type RunOptions,
} from "@trapezia/core";
import { threadCount } from "@trapezia/parallel";
import { WorkArrays } from "./arrays.js";
import { planGreen } from "./green/weights.js";
import { type Incident, sampleIncident } from "./incident.js";
import { type Goal, type Outcome, scatter } from "./iteration.js";
import { type MediumOptions, readMedium } from "./medium.js";
import { Strategy } from "./preconditioner/strategy.js";
import { describeFields, type ScatteringSolution } from "./solution.js";
import { mediumWarnings, short } from "./warnings.js";

export interface ScatteringPlanOptions extends MediumOptions, RunOptions {
  /** Whether to use the sparsifying preconditioner, which exists in 2D. Default: when it is expected to save time. */
  preconditioner?: boolean;
}

export interface ScatteringSolveOptions extends Omit<RunOptions, "threads"> {
  /** Default: the plane wave e^(ikx). */
  incident?: Incident;
  /** The relative residual to reach. Default: 1e-13 or, where rounding forbids that, the floor up to 1e-10. */
  tolerance?: number;
  /** Default 20000. */
  maxIterations?: number;
}

export interface ScatteringPlan {
  solve(options?: ScatteringSolveOptions): ScatteringSolution;
  /** About the medium and the grid. Each solution repeats them. */
  warnings: string[];
  /** Frees the plan's memory. Its solutions stay usable. */
  dispose(): void;
}

const PLAN_OPTIONS = [
  "grid",
  "wavenumber",
  "potential",
  "order",
  "preconditioner",
  "threads",
  "onProgress",
  "signal",
];
const SOLVE_OPTIONS = ["incident", "tolerance", "maxIterations", "onProgress", "signal"];

export function readGoal(
  caller: string,
  { tolerance, maxIterations = 20_000, onProgress, signal }: ScatteringSolveOptions,
): Goal {
  if (tolerance !== undefined && !(checkPositive(caller, "tolerance", tolerance) < 1)) {
    throw new RangeError(`${caller}: tolerance must be below 1, got ${tolerance}`);
  }
  checkInteger(caller, "maxIterations", maxIterations, 1);
  return { tolerance: tolerance ?? 1e-13, acceptable: tolerance ?? 1e-10, maxIterations, onProgress, signal };
}

/** Returns a solution that converged, and throws any other inside a `ConvergenceError`. */
export function accept<Solution extends { warnings: string[] }>(
  caller: string,
  solution: Solution,
  outcome: Outcome,
  goal: Goal,
): Solution {
  if (outcome.reason === "converged") return solution;
  const advice =
    outcome.reason === "iterations"
      ? "Raise maxIterations or the tolerance."
      : outcome.residual < 1e-8
        ? "That is the limit that rounding sets for this medium: raise the tolerance."
        : `The iteration ended in ${outcome.reason}; the medium may be resonant or too strong for this grid.`;
  const summary = `${caller}: did not converge; after ${outcome.iterations} iterations the residual is ${short(outcome.residual)}, above the tolerance ${short(goal.tolerance)}.`;
  throw new ConvergenceError([summary, advice, ...solution.warnings].join(" "), solution);
}

function createPlan(caller: string, options: ScatteringPlanOptions): ScatteringPlan {
  const { threads, preconditioner } = options;
  threadCount(caller, threads, false);
  if (preconditioner !== undefined) checkChoice(caller, "preconditioner", preconditioner, [true, false]);
  const medium = readMedium(caller, options);
  const { grid, k } = medium;
  const size = medium.potential.re.length;
  const warnings = mediumWarnings(grid, k, medium.potential, medium.order);
  const strategy = new Strategy(caller, medium, preconditioner, threads);
  const green = planGreen(medium, cMul(k, k), options);
  const arrays = new WorkArrays(size);
  const weight = arrays.complex(medium.potential);
  let disposed = false;

  function solve(options: ScatteringSolveOptions = {}): ScatteringSolution {
    if (disposed) throw new TypeError(`${caller}: the plan has been disposed`);
    checkOptions(caller, options, SOLVE_OPTIONS);
    const goal = readGoal(caller, options);
    const incident = sampleIncident(caller, options.incident, grid, k, medium.potential);
    const total = incident.values;
    const outcome = scatter(green, weight, total, (apply) => strategy.attempts(apply, weight, goal), goal);
    const { scattered, iterations, residual } = outcome;
    const fields = describeFields(medium, scattered, total, threads);
    return accept(
      caller,
      { ...fields, iterations, residual, warnings: [...warnings, ...incident.warnings] },
      outcome,
      goal,
    );
  }

  return {
    solve,
    warnings: [...warnings],
    dispose() {
      disposed = true;
      for (const held of [green, arrays, strategy]) held.dispose();
    },
  };
}

/** Prepares a medium for many incident waves. The plan keeps the kernel's transform, and the preconditioner once it is built. */
export function planScattering(options: ScatteringPlanOptions): ScatteringPlan {
  checkOptions("planScattering", options, PLAN_OPTIONS);
  return createPlan("planScattering", options);
}

/**
 * Solves (Δ + k²)ψ = k²·V·ψ in the whole plane or space, for ψ = incident + an outgoing scattered field.
 * The time factor is e^(−iωt). A solve that does not converge throws `ConvergenceError`.
 *
 * @see Duan & Rokhlin, "High-order quadratures for the solution of scattering problems in two dimensions" (2008).
 */
export function solveScattering(options: ScatteringPlanOptions & ScatteringSolveOptions): ScatteringSolution {
  const caller = "solveScattering";
  checkOptions(caller, options, [...new Set([...PLAN_OPTIONS, ...SOLVE_OPTIONS])]);
  const { incident, tolerance, maxIterations, onProgress, signal } = options;
  readGoal(caller, options);
  const plan = createPlan(caller, options);
  try {
    return plan.solve({ incident, tolerance, maxIterations, onProgress, signal });
  } finally {
    plan.dispose();
  }
}
