// The direct part of a sum, on the kernels of assembly/near.ts.
import { pairCost } from "./costs.js";
import type { NearTask } from "./interactions.js";
import type { Machine, Run } from "./machine.js";
import { type Problem, type Terms, widths } from "./problem.js";

/** `SCRATCH` of assembly/row.ts. */
const SCRATCH_BYTES = 32768;
/** The most memory for the threads' own copies of the field. */
const COPY_BYTES = 2 ** 29;

/** Tasks that sum every pair directly. */
export function allPairs({ sources, targets }: Problem): NearTask[] {
  const count = targets.length / 3;
  // Enough targets to make up for loading the sources, and few enough to share out a short list among threads.
  const size = 2 * Math.max(4, Math.min(32, Math.ceil(count / 64)));
  return Array.from({ length: Math.ceil(count / size) }, (_, task) => {
    const first = task * size;
    const end = Math.min(count, first + size);
    return { first, end, runs: sources === targets ? [first, end, end, count] : [0, sources.length / 3] };
  });
}

export class NearField {
  readonly cost: number;
  private readonly count: number;
  private readonly tasks: number;
  private readonly ranges: number;

  constructor(
    private readonly machine: Machine,
    tasks: NearTask[],
  ) {
    const { problem, store } = machine;
    const rows: number[] = [];
    const ranges: number[] = [];
    let pairs = 0;
    for (const { first, end, runs } of tasks) {
      if (runs.length > 0) rows.push(first, end, ranges.length / 2, (ranges.length + runs.length) / 2);
      for (let i = 0; i < runs.length; i += 2) {
        ranges.push(runs[i], runs[i + 1]);
        pairs += (end - first) * (runs[i + 1] - runs[i]);
      }
    }
    this.cost = pairs * pairCost(problem) * (problem.sources === problem.targets ? 2 : 1);
    this.count = rows.length / 4;
    this.tasks = store.integers(rows);
    this.ranges = store.integers(ranges);
  }

  /** The field of `strengths`, which are in the run's store, as the result is. */
  apply(run: Run, terms: Terms, strengths: Float64Array): Float64Array {
    const { problem, kernels, constants, hankel, sources, targets } = this.machine;
    const { store } = run;
    const width = widths(problem.equation, terms);
    const length = (width.field * problem.targets.length) / 3;
    const mutual = sources === targets;
    // A task also adds to the field at its sources, which may be another thread's targets.
    const copies = mutual ? Math.max(1, Math.min(run.threads, Math.floor(COPY_BYTES / (8 * length)))) : 1;
    const field = store.float64(length * copies);
    const record = store.record({
      equation: ["laplace", "helmholtz", "stokes"].indexOf(problem.equation),
      dimension: problem.dimension,
      damped: problem.wavenumber.im > 0,
      mutual,
      dipoles: terms.dipoles,
      gradient: terms.gradient,
      strengthBytes: 8 * width.strength,
      fieldBytes: 8 * width.field,
      constants,
      hankel,
      sources,
      targets,
      strengths: store.pointer(strengths),
      field: store.pointer(field),
      copyBytes: mutual ? 8 * length : 0,
      tasks: this.tasks,
      ranges: this.ranges,
      scratch: store.pointer(store.float64((run.threads * SCRATCH_BYTES) / 8)),
    });
    run.inSlices(this.count, this.cost, (first, count, threads) =>
      kernels.parallel("sumNear", count, mutual ? Math.min(threads, copies) : threads, record, first),
    );
    for (let copy = length; copy < field.length; copy += length) {
      for (let i = 0; i < length; i++) field[i] += field[copy + i];
    }
    return field.subarray(0, length);
  }
}
