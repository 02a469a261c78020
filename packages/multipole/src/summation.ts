// What the three equations share: the choice of a method, and the way from the caller's arrays to a sum and back.
import { checkpoint } from "@trapezia/core";
import { hasSimd, threadCount } from "@trapezia/parallel";
import { directCost, leafSize, leastFastCost, leavesCost, openingRatio } from "./costs.js";
import { FarField, partCount } from "./far-field.js";
import { findInteractions } from "./interactions.js";
import { loadMachine, Run, Store } from "./machine.js";
import { allPairs, NearField } from "./near-field.js";
import { sumPlainly } from "./plain.js";
import { type ApplyOptions, FINEST_FAST, type Problem, type SumPlan, type Terms, widths } from "./problem.js";
import { makeSchedule } from "./schedule.js";
import { StokesFarField } from "./stokes-far-field.js";
import { buildTrees } from "./tree.js";

/** One of the caller's arrays, packed point by point, and the place of each component in a point's record. */
export interface Column {
  values: Float64Array;
  places: number[];
}

/** A sum in WebAssembly. `sourcePlaces` and `targetPlaces` give the caller's index of each point, if it differs. */
interface Engine {
  method: SumPlan["method"];
  cost: number;
  sourcePlaces?: Int32Array;
  targetPlaces?: Int32Array;
  apply(run: Run, terms: Terms, strengths: Float64Array): Float64Array;
}

/** Starting the pool takes about 0.1 s, in the background; a sum of under 5 ms would not repay it. */
const WORTH_THREADS = 5e6;

function directEngine(problem: Problem, store: Store): Engine {
  const near = new NearField(
    loadMachine(problem, store, problem.sources, problem.targets),
    allPairs(problem),
  );
  return { method: "direct", cost: near.cost, apply: (...args) => near.apply(...args) };
}

/** The fast method; or nothing, if it was not asked for and would be no quicker. */
function fastEngine(problem: Problem, store: Store, options: ApplyOptions): Engine | undefined {
  const report = (fraction: number): void => checkpoint(options, { stage: "set-up", fraction });
  const [sources, targets] = buildTrees(
    problem.sources,
    problem.targets,
    leafSize(problem),
    openingRatio(problem),
  );
  report(0.4);
  const interactions = findInteractions(problem, sources, targets, options);
  // The direct sum is exact, so it takes the close calls.
  if (problem.method === "auto" && interactions.cost + leavesCost(problem) > 0.8 * directCost(problem))
    return undefined;
  report(0.7);
  const machine = loadMachine(problem, store, sources.points, targets.points);
  const near = new NearField(machine, interactions.near);
  const far = new FarField(machine, sources, targets, makeSchedule(problem, sources, targets, interactions));
  const stokes =
    problem.equation === "stokes" ? new StokesFarField(far, problem.dimension, sources, targets) : undefined;
  report(1);
  return {
    method: "fast",
    cost: near.cost + far.cost,
    sourcePlaces: sources.places,
    targetPlaces: targets.places,
    apply: joined(problem, near, stokes ?? far),
  };
}

/** Kept apart from `fastEngine` so that the plan does not hold on to the trees and lists. */
function joined(problem: Problem, near: NearField, far: FarField | StokesFarField): Engine["apply"] {
  return (run, terms, strengths) => {
    const field = near.apply(run, terms, strengths);
    const width = widths(problem.equation, terms);
    const parts = partCount(problem);
    if (far instanceof StokesFarField) far.apply(run, terms, strengths, field);
    else {
      const derivatives = Number(terms.dipoles) + Number(terms.gradient);
      far.apply(
        run,
        derivatives,
        { values: strengths, slots: width.strength / parts },
        { values: field, slots: width.field / parts },
      );
    }
    return field;
  };
}

function pack(records: Float64Array, width: number, columns: Column[], order?: Int32Array): Float64Array {
  for (const { values, places } of columns) {
    for (const [component, place] of places.entries()) {
      for (let i = 0; width * i < records.length; i++) {
        records[width * i + place] = values[places.length * (order ? order[i] : i) + component];
      }
    }
  }
  return records;
}

function unpack(
  records: Float64Array,
  width: number,
  outputs: number[][],
  order?: Int32Array,
): Float64Array[] {
  return outputs.map((places) => {
    const values = new Float64Array((records.length / width) * places.length);
    for (const [component, place] of places.entries()) {
      for (let i = 0; width * i < records.length; i++) {
        values[places.length * (order ? order[i] : i) + component] = records[width * i + place];
      }
    }
    return values;
  });
}

export class Summation implements SumPlan {
  readonly method: SumPlan["method"];
  private readonly store: Store | undefined;
  private readonly engine: Engine | undefined;
  private state: "idle" | "busy" | "disposed" = "idle";

  /** A plan that is used `once` must also repay its set-up. */
  constructor(
    readonly problem: Problem,
    options: ApplyOptions,
    once: boolean,
  ) {
    const { caller, method, tolerance, sources, targets } = problem;
    checkpoint(options);
    if (method === "fast" && !hasSimd()) {
      throw new RangeError(
        `${caller}: method "fast" needs WebAssembly SIMD, which this runtime lacks; use "auto"`,
      );
    }
    if (hasSimd() && sources.length > 0 && targets.length > 0) {
      const promising = tolerance >= FINEST_FAST && directCost(problem) > leastFastCost(problem, once);
      this.store = new Store();
      try {
        if (method === "fast" || (method === "auto" && promising))
          this.engine = fastEngine(problem, this.store, options);
        this.engine ??= directEngine(problem, this.store);
      } catch (error) {
        this.store.dispose();
        throw error;
      }
    }
    this.method = this.engine?.method ?? "direct";
  }

  /** Sums the strengths in `inputs`, and returns one array for each list of places in `outputs`. */
  sum(
    caller: string,
    terms: Terms,
    inputs: Column[],
    outputs: number[][],
    options: ApplyOptions,
  ): Float64Array[] {
    const { problem, engine } = this;
    if (this.state !== "idle") {
      const reason = this.state === "busy" ? "is being applied already" : "has been disposed of";
      throw new TypeError(`${caller}: the plan ${reason}; make another one`);
    }
    checkpoint(options);
    const width = widths(problem.equation, terms);
    const length = (width.strength * problem.sources.length) / 3;
    if (!engine) {
      const strengths = pack(new Float64Array(length), width.strength, inputs);
      return unpack(sumPlainly(problem, terms, strengths, options), width.field, outputs);
    }
    const run = new Run(
      threadCount(caller, problem.threads, engine.cost > WORTH_THREADS),
      engine.cost,
      options,
    );
    this.state = "busy";
    try {
      const strengths = pack(run.store.float64(length), width.strength, inputs, engine.sourcePlaces);
      return unpack(engine.apply(run, terms, strengths), width.field, outputs, engine.targetPlaces);
    } finally {
      run.store.dispose();
      if (this.state === "busy") this.state = "idle";
      else this.store?.dispose();
    }
  }

  /** Called from `onProgress`, this waits for the end of the sum that is using the memory. */
  dispose(): void {
    if (this.state !== "busy") this.store?.dispose();
    this.state = "disposed";
  }
}
