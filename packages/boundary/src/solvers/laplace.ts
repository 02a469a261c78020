import { checkFinite, checkOptions, type Points } from "@trapezia/core";
import { layoutOf, type Side } from "../geometry/layout.js";
import { laplaceKernel } from "../kernels/laplace.js";
import { type BoundaryData, conditionOf, dataSampler } from "./data.js";
import { solveStaticDirichlet } from "./dirichlet.js";
import { solveLaplaceNeumann } from "./neumann.js";
import { checkSide, type Problem, SOLVER_OPTIONS, type SolverOptions, solveProblem } from "./problem.js";
import { evaluatorOf, type Solution } from "./solution.js";

export interface LaplaceOptions extends SolverOptions {
  side: Side;
  /** u on the boundary. */
  dirichlet?: BoundaryData<number, ArrayLike<number>>;
  /** ∂u/∂n on the boundary, with n out of the body. */
  neumann?: BoundaryData<number, ArrayLike<number>>;
  /** Outside curves: u grows like flux·log(r)/(2π). Default 0, a bounded u. */
  flux?: number;
}

export interface LaplaceSolution extends Solution {
  /** u at points on the solution's side, right up to a curve or on it. Any other point is a `RangeError`. */
  at(points: Points): Float64Array;
  /** ∇u, packed. */
  gradientAt(points: Points): Float64Array;
}

/**
 * Solves Δu = 0 inside or outside the body, with given values or normal derivatives.
 *
 * Outside surfaces u decays. Outside curves it is bounded, or grows as `flux` says; with Neumann data it has no
 * constant term at infinity. In a bounded region Neumann data must have no net flux, and u has mean zero on the
 * region's boundary.
 *
 * @example solveLaplace({ boundary, side: "interior", dirichlet: ([x, y]) => x * y }).at([[0.2, 0.5]]) // [0.1]
 */
export function solveLaplace(options: LaplaceOptions): LaplaceSolution {
  const caller = "solveLaplace";
  checkOptions(caller, options, [...SOLVER_OPTIONS, "side", "dirichlet", "neumann", "flux"]);
  const layout = layoutOf(caller, options.boundary);
  const side = checkSide(caller, options.side);
  const condition = conditionOf(caller, options);
  const { dimension } = layout.shapes[0];
  const flux = options.flux === undefined ? undefined : checkFinite(caller, "flux", options.flux);
  if (flux !== undefined && (dimension === 3 || side === "interior")) {
    throw new RangeError(
      `${caller}: flux applies only to the exterior of curves, got the ${side} of a ${dimension === 2 ? "curve" : "surface"}`,
    );
  }
  const problem: Problem = {
    caller,
    layout,
    side,
    data: dataSampler(caller, condition, options[condition], layout, "real", condition === "neumann"),
    solve(region, data, sign) {
      if (condition === "neumann")
        return solveLaplaceNeumann(
          region,
          data.map((g) => sign * g),
          sign,
          flux,
        );
      return solveStaticDirichlet(
        region,
        laplaceKernel(dimension, "value"),
        data,
        flux && !region.outer ? [-flux] : undefined,
      );
    },
  };
  return solveProblem(problem, options, (regions, report) => {
    const { contains, values, gradients } = evaluatorOf(caller, side, regions, (trace) =>
      laplaceKernel(dimension, trace),
    );
    return { ...report, contains, at: (points) => values(points), gradientAt: gradients };
  });
}
