import {
  ConvergenceError,
  checkGrid,
  checkInteger,
  checkOptions,
  checkPositive,
  checkpoint,
  describe,
  type Grid,
  type RealField,
  type RunOptions,
} from "@trapezia/core";
import { gmres } from "@trapezia/linalg";
import { largest } from "../arguments.js";
import { fluxBalance, sourceIntegrals } from "./balance.js";
import { CALLER, findInflow, type Velocity } from "./flow.js";
import { marchBox, marchUpwind } from "./march.js";

/** The work arrays then take about 1.2 GB. */
const MAX_NODES = 2048 * 2048;
/** What the closures of order 8 need. */
const MIN_SIDE = 10;
/** Krylov iterations in one Newton step. More seldom save any, but are needed when a step gains little. */
const CYCLE = 20;
const MAX_CYCLE = 160;
/** A longer cycle may keep this many doubles. */
const KRYLOV_MEMORY = 1e8;
/** The iteration has stalled when this many Newton steps in a row fail to take a tenth off the best residual. */
const PATIENCE = 8;
/** An estimated error of this part of the solution's size draws a warning. */
const DOUBTFUL = 1e-3;

export interface ConvectionOptions extends Omit<RunOptions, "threads"> {
  /** Two-dimensional; its outermost nodes are the boundary. */
  grid: Grid;
  velocity: Velocity;
  /** Default 0. */
  source?: number | RealField;
  /** u on the two sides where the flow enters. */
  inflow: number | ((x: number, y: number) => number);
  /** 4, 6 (the default) or 8, for the derivatives and the integrals alike or for each. */
  order?: number | { derivative: number; integral: number };
  /** The residual to reach. Default 1e-10. */
  tolerance?: number;
  /** Default 5000. */
  maxIterations?: number;
}

export interface ConvectionSolution {
  /** u at the nodes of the grid. */
  values: Float64Array;
  /** Krylov iterations, over all Newton steps. */
  iterations: number;
  /** The equations' defect, gathered over a crossing of the grid, relative to the flux. */
  residual: number;
  order: number;
  warnings: string[];
}

function readOrders(order: ConvectionOptions["order"] = 6): number[] {
  const read = (name: string, value: number): number =>
    Math.max(4, checkInteger(CALLER, name, value, 1, 8) + (value % 2));
  if (typeof order !== "object" || order === null) return [read("order", order), read("order", order)];
  return [read("order.derivative", order.derivative), read("order.integral", order.integral)];
}

/** The Euclidean norm in units of `unit`, which keeps the squares in range. */
function norm(values: Float64Array, unit: number): number {
  let sum = 0;
  for (let n = 0; n < values.length; n++) sum += (values[n] / unit) * (values[n] / unit);
  return Math.sqrt(sum);
}

/**
 * Solves the steady convection equation on a rectangle, linear or not:
 *
 *   ∂(vx u)/∂x + ∂(vy u)/∂y = source,   [vx, vy] = velocity(x, y, u).
 *
 * The flow must keep one direction along each axis; u is given on the two sides where it enters. The scheme has
 * no dissipation, so it is for smooth solutions, not shocks. Newton's method and GMRES solve its equations; a
 * stalled iteration is a `ConvergenceError`, and a flow that stops or turns back a `RangeError`.
 *
 * @see Llorente & Pascau, "Compact Integration Rules as a quadrature method with some applications", section 6.4.
 */
export function solveConvection(options: ConvectionOptions): ConvectionSolution {
  const known = [
    "grid",
    "velocity",
    "source",
    "inflow",
    "order",
    "tolerance",
    "maxIterations",
    "onProgress",
    "signal",
  ];
  checkOptions(CALLER, options, known);
  const { grid, velocity, inflow, source = 0, tolerance = 1e-10, maxIterations = 5000 } = options;
  const count = checkGrid(CALLER, grid, [2], MAX_NODES);
  if (Math.min(...grid.shape) < MIN_SIDE) {
    throw new RangeError(
      `${CALLER}: grid must have at least ${MIN_SIDE} nodes a side, got ${describe(grid.shape)}`,
    );
  }
  const [derivativeOrder, integralOrder] = readOrders(options.order);
  const order = Math.min(derivativeOrder, integralOrder);
  checkPositive(CALLER, "tolerance", tolerance);
  checkInteger(CALLER, "maxIterations", maxIterations, 1);

  const { flow, u } = findInflow(grid, velocity, inflow);
  const { nx, ny } = flow;
  const sources = sourceIntegrals(flow, source, integralOrder);
  const balance = fluxBalance(flow, derivativeOrder, integralOrder);
  marchUpwind(flow, sources, u);
  const [f, g, a, b, defect, trial] = Array.from({ length: 6 }, () => new Float64Array(count));

  /** Sets the fluxes, their derivatives and the defect for the present u, and returns the residual. */
  function linearise(scheme = balance): number {
    for (let i = 0, n = 0; i < nx; i++) {
      for (let j = 0; j < ny; j++, n++) {
        flow.evaluate(i, j, u[n]);
        // The first guess ran onwards, so an iterate that does not has gone astray.
        if (i > 0 && j > 0 && !flow.onwards) return Number.POSITIVE_INFINITY;
        f[n] = flow.f;
        g[n] = flow.g;
        a[n] = flow.a;
        b[n] = flow.b;
      }
    }
    scheme(f, g, defect);
    for (let n = 0; n < count; n++) defect[n] = sources[n] - defect[n];
    const unit = Math.max(largest(f), largest(g));
    return unit === 0
      ? 0
      : (Math.max(nx, ny) * norm(defect, unit)) / Math.hypot(norm(f, unit), norm(g, unit));
  }

  /** The Jacobian after the preconditioner. Folding them together spares GMRES a second set of vectors. */
  function apply(r: Float64Array, out: Float64Array): void {
    marchBox(ny, a, b, r, trial);
    for (let n = 0; n < count; n++) {
      f[n] = a[n] * trial[n];
      g[n] = b[n] * trial[n];
    }
    balance(f, g, out);
  }

  let residual = linearise();
  const first = residual;
  const best = { u: u.slice(), residual };
  let iterations = 0;
  let idle = 0;
  let cycle = CYCLE;
  for (let mark = residual; residual > tolerance && iterations < maxIterations && idle < PATIENCE; ) {
    if (!Number.isFinite(residual)) break;
    const fraction = Math.max(0, Math.log(first / residual) / Math.log(first / tolerance));
    checkpoint(options, { stage: "solve", fraction, iteration: iterations, residual });
    const step = gmres(apply, defect, {
      tolerance: Math.max(1e-4, (0.5 * tolerance) / residual),
      restart: cycle,
      maxIterations: Math.min(cycle, maxIterations - iterations),
      signal: options.signal,
    });
    iterations += step.iterations;
    marchBox(ny, a, b, step.x, trial);
    for (let n = 0; n < count; n++) u[n] += trial[n];
    const before = residual;
    residual = linearise();
    if (residual > before / 2 && 2 * cycle <= Math.min(MAX_CYCLE, KRYLOV_MEMORY / count)) cycle *= 2;
    if (residual < best.residual) {
      best.u.set(u);
      best.residual = residual;
    }
    [mark, idle] = residual < 0.9 * mark ? [residual, 0] : [mark, idle + 1];
  }

  u.set(best.u);
  const warnings: string[] = [];
  // The defect under a scheme of another order, carried downstream, estimates the error. The box scheme
  // balances one edge where the compact one balances two, hence the half.
  if (Number.isFinite(linearise(fluxBalance(flow, derivativeOrder === 4 ? 8 : 4, integralOrder)))) {
    marchBox(ny, a, b, defect, trial);
    const worst = largest(trial);
    if (worst / 2 > DOUBTFUL * largest(u)) {
      const n = trial.findIndex((value) => Math.abs(value) === worst);
      warnings.push(
        `the grid does not resolve the solution near ${flow.place(Math.floor(n / ny), n % ny)}; use a smaller step`,
      );
    }
  }
  const solution = { values: flow.turn(best.u), iterations, residual: best.residual, order, warnings };
  if (best.residual <= tolerance) return solution;
  const ranOut = iterations >= maxIterations;
  const advice =
    warnings[0] ??
    (ranOut ? "raise maxIterations" : "the solution may have a shock, or the tolerance be too small");
  throw new ConvergenceError(
    `${CALLER}: the iteration ${ranOut ? "ran out" : "stalled"} after ${iterations} steps at residual ` +
      `${best.residual.toExponential(1)}, above the tolerance ${tolerance}; ${advice}`,
    solution,
  );
}
