import { checkFunction, checkpoint, type RunOptions } from "@trapezia/core";
import { factorDense } from "@trapezia/linalg";
import { evaluate, largest, readPoints } from "../arguments.js";
import {
  type Discretisation,
  FREDHOLM_OPTIONS,
  type FredholmOptions,
  type Problem,
  readProblem,
} from "./problem.js";
import { discretiseSingular } from "./singular.js";
import { discretiseSmooth } from "./smooth.js";

/** Past this condition number, rounding alone leaves under four digits. */
const SINGULAR = 1e12;
/**
 * The condition of a solvable second-kind equation settles as the grid is refined; that of a singular one is the
 * inverse of the discretisation error. Doubling the count is taken to show the latter if it gains this factor.
 */
const GROWTH = 8;
/** A growing condition number is a warning above the first figure, and an error above the second. */
const SUSPECT = 1e3;
const HOPELESS = 1e6;
/** The relative error estimate that draws a warning. */
const DOUBTFUL = 1e-3;

export interface FredholmSolution {
  /** The nodes, and the solution at them. */
  x: Float64Array;
  values: Float64Array;
  /** The solution at any points of the interval; if periodic, at any points at all. */
  at(points: ArrayLike<number>): Float64Array;
  /** The largest difference from the solution on half as many nodes: a cautious estimate of the error. */
  error: number;
  /** The order of the scheme for a smooth solution; Infinity for a smooth periodic kernel. */
  order: number;
  /** An estimate of the matrix's condition number. */
  condition: number;
  warnings: string[];
}

export interface FredholmPlan {
  solve(options: { rhs: (x: number) => number }): FredholmSolution;
}

type Level = Discretisation & { factors: ReturnType<typeof factorDense> | undefined };

function factorLevel(problem: Problem, run: RunOptions, stage: string): Level {
  const { count, singularity } = problem;
  const scheme = singularity === "smooth" ? discretiseSmooth(problem) : discretiseSingular(problem);
  const matrix = new Float64Array(count * count);
  for (let i = 0; i < count; i++) {
    if (i % 64 === 0) checkpoint(run, { stage, fraction: i / count });
    matrix[i * count + i] = 1;
    scheme.addRow(i, matrix.subarray(i * count, (i + 1) * count));
  }
  checkpoint(run);
  try {
    return { ...scheme, factors: factorDense(matrix) };
  } catch (error) {
    if (error instanceof RangeError) return { ...scheme, factors: undefined };
    throw error;
  }
}

function makePlan(caller: string, problem: Problem, run: RunOptions): FredholmPlan {
  const { a, b, periodic, singularity, count } = problem;
  const half = Math.ceil(count / 2);
  const coarse = factorLevel(
    { ...problem, count: half, order: Math.min(problem.order, half) },
    run,
    "coarse set-up",
  );
  const { x, order, extend, factors } = factorLevel(problem, run, "set-up");
  const condition = factors?.condition ?? Number.POSITIVE_INFINITY;
  const growing = condition > GROWTH * (coarse.factors?.condition ?? condition);
  const conditioning = `the condition number is ${condition.toExponential(0)}${growing ? " and grows with count" : ""}`;
  if (!factors || condition > (growing ? HOPELESS : SINGULAR)) {
    throw new RangeError(
      `${caller}: the equation is singular, or too nearly so for ${count} nodes: ${conditioning}; ` +
        "the kernel must not have the eigenvalue -1",
    );
  }
  const advice =
    singularity === "smooth"
      ? "raise count, or name the kernel's singularity if it has one"
      : `raise count${periodic ? "" : ", or grading if the solution is singular at the ends"}`;

  return {
    solve(options) {
      checkFunction(caller, "rhs", options?.rhs);
      const rhs = (at: number): number => evaluate(caller, "rhs", options.rhs, at);
      const values = factors.solve(x.map(rhs));
      const solution = extend(values.slice(), rhs);
      const rough = coarse.factors && coarse.extend(coarse.factors.solve(coarse.x.map(rhs)), rhs);
      const error = rough ? largest(values.map((u, i) => u - rough(x[i]))) : Number.POSITIVE_INFINITY;
      const warnings: string[] = [];
      if (growing && condition > SUSPECT) warnings.push(`the equation may be singular: ${conditioning}`);
      if (error > DOUBTFUL * largest(values)) {
        warnings.push(
          `the solution is not resolved: half the nodes change it by ${error.toExponential(1)}; ${advice}`,
        );
      }
      const at = (points: ArrayLike<number>): Float64Array =>
        periodic
          ? readPoints(points, -Infinity, Infinity).map((p) =>
              solution(p - (b - a) * Math.floor((p - a) / (b - a))),
            )
          : readPoints(points, a, b).map(solution);
      return { x: x.slice(), values, at, error, order, condition, warnings };
    },
  };
}

/** Factors the equation of `solveFredholm` once, for any number of right-hand sides. */
export function planFredholm(options: FredholmOptions): FredholmPlan {
  return makePlan("planFredholm", readProblem("planFredholm", options, FREDHOLM_OPTIONS), options);
}

/**
 * Solves a Fredholm equation of the second kind by Nyström's method:
 *
 *   u(x) + ∫ₐᵇ K(x, y) u(y) dy = rhs(x).
 *
 * The kernel is a black box, of which only the kind of singularity on the diagonal is named. The order holds
 * for a smooth solution. On an interval a singular kernel usually makes the solution singular at both ends,
 * which `grading` resolves. A singular equation is a `RangeError`.
 *
 * @see Alpert, "Hybrid Gauss-trapezoidal quadrature rules", SIAM J. Sci. Comput. 20 (1999), section 7.
 */
export function solveFredholm(options: FredholmOptions & { rhs: (x: number) => number }): FredholmSolution {
  const caller = "solveFredholm";
  const problem = readProblem(caller, options, [...FREDHOLM_OPTIONS, "rhs"]);
  checkFunction(caller, "rhs", options.rhs);
  return makePlan(caller, problem, options).solve({ rhs: options.rhs });
}
