import { type ComplexArray, checkOptions, checkpoint, cMul, describe } from "@trapezia/core";
import { type Communicator, threadCount } from "@trapezia/parallel";
import { WorkArrays } from "../arrays.js";
import { product } from "../box.js";
import { sampleIncident } from "../incident.js";
import { scatter } from "../iteration.js";
import type { MediumOptions } from "../medium.js";
import { accept, readGoal, type ScatteringSolveOptions } from "../plan.js";
import { PLAIN } from "../preconditioner/strategy.js";
import type { ScatteringSolution } from "../solution.js";
import { slabFields } from "./fields.js";
import { planSlabGreen } from "./kernel.js";
import { checkAgreement, readSlabMedium, shareWarnings, slabWarnings } from "./medium.js";
import { collect, heldBy, type Slab, scaled } from "./slabs.js";

/** `grid` is the whole grid. A `potential` or `incident` field that is given as samples holds this rank's slab only. */
export interface DistributedScatteringOptions extends MediumOptions, ScatteringSolveOptions {
  communicator: Communicator;
  /** The threads of each rank. Default 1. */
  threads?: number;
}

/** `scattered` and `total` hold this rank's slab. Every rank must call the functions, and gets the same values. */
export interface DistributedSolution extends ScatteringSolution {
  slab: Slab;
  /** Joins the ranks' slabs of a field on rank 0, which must have the memory for it. Other ranks get undefined. */
  gather(field: ComplexArray): ComplexArray | undefined;
}

const OPTIONS = [
  "communicator",
  "grid",
  "wavenumber",
  "potential",
  "order",
  "incident",
  "tolerance",
  "maxIterations",
  "threads",
  "onProgress",
  "signal",
];

/**
 * `solveScattering` on the ranks of a communicator, each of which holds only its slab of rows: of the medium, of the
 * kernel and of the Krylov vectors. Every rank must call it. There is no preconditioner.
 */
export function solveScatteringDistributed(options: DistributedScatteringOptions): DistributedSolution {
  const caller = "solveScatteringDistributed";
  checkOptions(caller, options, OPTIONS);
  const { communicator } = options;
  const threads = threadCount(caller, options.threads, false);
  const goal = readGoal(caller, options);
  const medium = readSlabMedium(caller, communicator, options);
  checkAgreement(caller, communicator, "tolerance and maxIterations", [
    goal.tolerance,
    goal.acceptable,
    goal.maxIterations,
  ]);
  const { grid, k, potential, cuts, slab } = medium;
  const incident = sampleIncident(caller, options.incident, slab.grid, k, potential, medium.peak);
  const warnings = [...slabWarnings(medium), ...shareWarnings(communicator, incident.warnings)];
  checkpoint(goal, { stage: "set-up", fraction: 0 });
  const nodes = scaled(cuts, product(grid.shape.slice(1)));
  const spread = { reduce: (sums: Float64Array) => communicator.allReduce(sums), length: heldBy(nodes, 0) };
  const total = incident.values;
  const green = planSlabGreen(communicator, cuts, medium, cMul(k, k), { ...goal, threads });
  const arrays = new WorkArrays(total.re.length);
  let outcome: ReturnType<typeof scatter>;
  try {
    outcome = scatter(green, arrays.complex(potential), total, () => PLAIN, { ...goal, spread });
  } finally {
    for (const held of [green, arrays]) held.dispose();
  }
  const { scattered } = outcome;
  const solution: DistributedSolution = {
    ...slabFields(medium, scattered, total),
    scattered,
    total,
    slab,
    iterations: outcome.iterations,
    residual: outcome.residual,
    warnings,
    gather: gatherer(communicator, nodes),
  };
  return accept(caller, solution, outcome, goal);
}

function gatherer(communicator: Communicator, nodes: readonly number[]): DistributedSolution["gather"] {
  const { rank, size } = communicator;
  const length = heldBy(nodes, rank);
  return (field) => {
    if (![field?.re, field?.im].every((part) => part instanceof Float64Array && part.length === length)) {
      throw new RangeError(
        `gather: field must be { re, im } with the ${length} values of this rank's slab, got ${describe(field)}`,
      );
    }
    const whole = collect(communicator, nodes, field, (r) => [0, r === 0 ? nodes[size] : 0]);
    return rank === 0 ? whole : undefined;
  };
}
