import { checkpoint } from "@trapezia/core";
import { type Kernels, Workspace } from "@trapezia/parallel";
import { constantTable } from "./constants.js";
import { hankelTable } from "./hankel-table.js";
import { type Exports, kernelModule } from "./kernels.generated.js";
import type { ApplyOptions, Problem } from "./problem.js";

/** A workspace that takes copies of tables, and answers with their addresses. */
export class Store extends Workspace {
  doubles(values: ArrayLike<number>, spare = 0): number {
    const copy = this.float64(values.length + spare);
    copy.set(values);
    return this.pointer(copy);
  }

  integers(values: ArrayLike<number>): number {
    const copy = this.int32(values.length);
    copy.set(values);
    return this.pointer(copy);
  }

  /** A record of 32-bit fields, in the order written. */
  record(fields: Record<string, number | boolean>): number {
    return this.integers(Object.values(fields).map(Number));
  }
}

/** What the near and the far field of a plan share. The numbers are addresses. */
export interface Machine {
  problem: Problem;
  store: Store;
  kernels: Kernels<Exports>;
  constants: number;
  hankel: number;
  sources: number;
  targets: number;
}

/** Loads the kernels, their constants and the points, which are in the order that the sums will use. */
export function loadMachine(
  problem: Problem,
  store: Store,
  sources: Float64Array,
  targets: Float64Array,
): Machine {
  const { equation, dimension, wavenumber, diameter } = problem;
  // A row of odd length reads one point past its end.
  const address = store.doubles(sources, 3);
  return {
    problem,
    store,
    kernels: store.load(kernelModule),
    constants: store.doubles(constantTable(wavenumber)),
    hankel:
      equation === "helmholtz" && dimension === 2 ? store.doubles(hankelTable(wavenumber, diameter)) : 0,
    sources: address,
    targets: targets === sources ? address : store.doubles(targets),
  };
}

/** The work, in nanoseconds for each thread, between two chances to report progress or to cancel. */
const SLICE = 5e7;
/** Handing a job to the pool takes some tens of microseconds. */
const LEAST_SHARED = 2e5;

/** One application of a plan: its threads, its temporary memory and its progress. */
export class Run {
  readonly store = new Store();
  private done = 0;

  constructor(
    readonly threads: number,
    private readonly totalCost: number,
    private readonly options: ApplyOptions,
  ) {}

  /** Calls `work` on slices of `count` items of about equal cost, and reports after each. */
  inSlices(count: number, cost: number, work: (first: number, count: number, threads: number) => void): void {
    const size = Math.max(
      8 * this.threads,
      Math.ceil((count * SLICE * this.threads) / Math.max(cost, SLICE)),
    );
    for (let first = 0; first < count; first += size) {
      const slice = Math.min(size, count - first);
      work(first, slice, cost < LEAST_SHARED ? 1 : this.threads);
      this.done += (cost * slice) / count;
      checkpoint(this.options, { stage: "sum", fraction: Math.min(1, this.done / (this.totalCost || 1)) });
    }
  }
}
