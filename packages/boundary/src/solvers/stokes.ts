import { checkOptions, checkPositive, type Points, packPoints } from "@trapezia/core";
import { layoutOf, type Side } from "../geometry/layout.js";
import { type Mesh, onPart } from "../geometry/mesh.js";
import { dot, pointOf, scaleNodes } from "../geometry/vectors.js";
import { stokesKernel } from "../kernels/stokes.js";
import { type BoundaryData, dataSampler } from "./data.js";
import { solveStaticDirichlet } from "./dirichlet.js";
import {
  checkSide,
  type Problem,
  SOLVER_OPTIONS,
  type SolvedRegion,
  type SolverOptions,
  solveProblem,
} from "./problem.js";
import { netFlux } from "./region.js";
import { evaluatorOf, type Solution } from "./solution.js";

export interface StokesOptions extends SolverOptions {
  /** Where the fluid is. */
  side: Side;
  /** The velocity on the boundary; as values, packed. */
  velocity: BoundaryData<ArrayLike<number>, ArrayLike<number>>;
  /** Default 1. */
  viscosity?: number;
  /** Outside curves: the total force of the fluid on the bodies, which makes the velocity grow like log r. Default 0. */
  force?: readonly number[];
}

export interface StokesSolution extends Solution {
  /** The velocity, packed, at points on the fluid's side. */
  at(points: Points): Float64Array;
  /** It is zero at infinity, and in a bounded region known up to a constant. */
  pressureAt(points: Points): Float64Array;
  /** The force of the fluid on each boundary. */
  forces: number[][];
  /** Its torque about the origin on each boundary: one component in the plane. */
  torques: number[][];
}

const CALLER = "solveStokes";

function checkFlux(mesh: Mesh, velocity: Float64Array): void {
  const { dimension, normals, weights } = mesh;
  const inflow = weights.map((_, j) => dot(dimension, velocity, j, normals, j));
  const { flux, doubt } = netFlux(mesh, inflow, velocity);
  if (Math.abs(flux) <= doubt) return;
  throw new RangeError(
    `${CALLER}: velocity is incompatible: its net flux into a bounded region must be zero, got ${flux.toPrecision(3)}`,
  );
}

/**
 * Force, then torque, on each boundary. A double layer exerts neither, so for an enclosed body they are moments of
 * the single layer. A container bears the opposite of what it holds.
 */
function loadsOf(regions: readonly SolvedRegion[], viscosity: number): number[][] {
  const loads: number[][] = [];
  for (const { members, region, solution } of regions) {
    const { mesh, outer } = region;
    const { dimension } = mesh;
    const pushes = scaleNodes(
      solution.layers.single ?? solution.unknown,
      mesh.weights.map((weight) => -viscosity * weight),
    );
    const own = mesh.parts.map((part) => {
      const load = new Array<number>(dimension === 2 ? 3 : 6).fill(0);
      for (let j = 0; part !== outer && j < part.shape.count; j++) {
        const [x, y, z = 0] = pointOf(dimension, part.shape.points, j, part.shape.centre);
        const [a, b, c = 0] = pointOf(dimension, onPart(mesh, part, pushes), j);
        const terms =
          dimension === 2 ? [a, b, x * b - y * a] : [a, b, c, y * c - z * b, z * a - x * c, x * b - y * a];
        for (let i = 0; i < load.length; i++) load[i] += terms[i];
      }
      return load;
    });
    mesh.parts.forEach((part, at) => {
      loads[members[at]] =
        part === outer ? own[at].map((_, i) => own.reduce((sum, load) => sum - load[i], 0)) : own[at];
    });
  }
  return loads;
}

/**
 * Solves μΔu = ∇p, ∇·u = 0 with the velocity given on the boundary. Outside surfaces the fluid is at rest at
 * infinity: for a body in a stream, give it the opposite velocity. Outside curves the velocity tends to a constant
 * that the problem decides (Stokes's paradox), unless there is a `force`.
 */
export function solveStokes(options: StokesOptions): StokesSolution {
  checkOptions(CALLER, options, [...SOLVER_OPTIONS, "side", "velocity", "viscosity", "force"]);
  const layout = layoutOf(CALLER, options.boundary);
  const side = checkSide(CALLER, options.side);
  const viscosity = checkPositive(CALLER, "viscosity", options.viscosity ?? 1);
  const { dimension } = layout.shapes[0];
  if (options.force !== undefined && (dimension === 3 || side === "interior")) {
    throw new RangeError(
      `${CALLER}: force applies only to the exterior of curves, got the ${side} of a ${dimension === 2 ? "curve" : "surface"}`,
    );
  }
  const total =
    options.force === undefined
      ? undefined
      : Array.from(packPoints(CALLER, "force", [options.force], 2), (f) => -f / viscosity);
  const problem: Problem = {
    caller: CALLER,
    layout,
    side,
    data: dataSampler(CALLER, "velocity", options.velocity, layout, "vector"),
    solve(region, velocity) {
      if (region.outer) checkFlux(region.mesh, velocity);
      return solveStaticDirichlet(
        region,
        stokesKernel(dimension, "value"),
        velocity,
        region.outer ? undefined : total,
      );
    },
  };
  return solveProblem(problem, options, (regions, report) => {
    const { contains, values } = evaluatorOf(CALLER, side, regions, (trace) =>
      stokesKernel(dimension, trace),
    );
    const loads = loadsOf(regions, viscosity);
    return {
      ...report,
      contains,
      at: (points) => values(points),
      pressureAt: (points) => values(points, "pressure").map((p) => viscosity * p),
      forces: loads.map((load) => load.slice(0, dimension)),
      torques: loads.map((load) => load.slice(dimension)),
    };
  });
}
