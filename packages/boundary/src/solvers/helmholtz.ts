import { type Complex, type ComplexArray, checkOptions, type Points } from "@trapezia/core";
import { farField } from "../fields/far-field.js";
import { type Layout, layoutOf, type Side } from "../geometry/layout.js";
import { checkWavenumber, helmholtzKernel } from "../kernels/helmholtz.js";
import { splitComplex } from "../kernels/sums.js";
import { type BoundaryData, conditionOf, dataSampler } from "./data.js";
import { solveWaveDirichlet } from "./dirichlet.js";
import { checkSide, type Problem, SOLVER_OPTIONS, type SolverOptions, solveProblem } from "./problem.js";
import { evaluatorOf, type Solution } from "./solution.js";
import { solveWaveNeumann } from "./wave-neumann.js";

type WaveData = BoundaryData<number | Complex, ComplexArray | ArrayLike<number>>;

export interface HelmholtzOptions extends SolverOptions {
  /** Not zero, and with no negative real or imaginary part. */
  wavenumber: number | Complex;
  side: Side;
  /** u on the boundary. */
  dirichlet?: WaveData;
  /** ∂u/∂n on the boundary, with n out of the body. */
  neumann?: WaveData;
}

export interface HelmholtzSolution extends Solution {
  /** u at points on the solution's side, right up to a curve or on it. Any other point is a `RangeError`. */
  at(points: Points): ComplexArray;
  /** ∇u, packed. */
  gradientAt(points: Points): ComplexArray;
  /** For the exterior: F in u → F e^(ikr)/√r in the plane, or F e^(ikr)/r in space. Directions may have any length. */
  farField(directions: Points): ComplexArray;
}

/** {@link solveHelmholtz} on a known layout, with a way to add to its result. */
export function solveWaves<Result>(
  caller: string,
  layout: Layout,
  options: HelmholtzOptions,
  present: (solution: HelmholtzSolution) => Result,
): Result {
  const k = checkWavenumber(caller, options.wavenumber);
  const side = checkSide(caller, options.side);
  const condition = conditionOf(caller, options);
  const { dimension } = layout.shapes[0];
  const problem: Problem = {
    caller,
    layout,
    side,
    wavenumber: k,
    data: dataSampler(caller, condition, options[condition], layout, "complex", condition === "neumann"),
    solve: (region, data, sign) =>
      condition === "neumann"
        ? solveWaveNeumann(
            region,
            k,
            data.map((g) => sign * g),
          )
        : solveWaveDirichlet(region, helmholtzKernel(dimension, "value", k), k, data),
  };
  return solveProblem(problem, options, (regions, report) => {
    const { contains, values, gradients } = evaluatorOf(caller, side, regions, (trace) =>
      helmholtzKernel(dimension, trace, k),
    );
    return present({
      ...report,
      contains,
      at: (points) => splitComplex(values(points)),
      gradientAt: (points) => splitComplex(gradients(points)),
      farField(directions) {
        const unbounded = regions.find(({ region }) => !region.outer);
        if (!unbounded) throw new RangeError(`${caller}: farField needs side "exterior", got "interior"`);
        return farField(caller, unbounded.region.mesh, unbounded.solution.layers, k, directions);
      },
    });
  });
}

/**
 * Solves (Δ + k²)u = 0 inside or outside the body, with given values or normal derivatives. Outside, u is outgoing
 * for the time factor e^(−iωt), and every wavenumber is safe. A true resonance of a bounded region is reported.
 */
export function solveHelmholtz(options: HelmholtzOptions): HelmholtzSolution {
  const caller = "solveHelmholtz";
  checkOptions(caller, options, [...SOLVER_OPTIONS, "wavenumber", "side", "dirichlet", "neumann"]);
  return solveWaves(caller, layoutOf(caller, options.boundary), options, (solution) => solution);
}
