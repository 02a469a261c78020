// What GMRES and BiCGSTAB share: checks, scaling, and restarts from the true residual, which alone decides success.
import {
  checkAllFinite,
  checkFunction,
  checkInteger,
  checkOptions,
  checkPositive,
  checkpoint,
  type RunOptions,
} from "@trapezia/core";
import { Space } from "./space.js";
import type { VectorKind } from "./vectors.js";

/** Writes A·x to `out`, and leaves `x` as it is. */
export type Operator<V> = (x: V, out: V) => void;

export interface KrylovOptions<V, Input = V> extends Omit<RunOptions, "threads"> {
  /** The wanted ‖b − Ax‖/‖b‖. Default 1e-10. */
  tolerance?: number;
  /** Default: zero. */
  guess?: Input;
  /** Default 10000. */
  maxIterations?: number;
  /** Writes an approximation of A⁻¹x to `out`. It acts on the right, so the residual keeps its meaning. */
  preconditioner?: Operator<V>;
  /** For vectors spread over processes: replaces each value by its sum over all of them. */
  reduce?: (partialSums: Float64Array) => void;
  /** Supplies the zeroed arrays of the work vectors and of `x`, such as ones in WebAssembly memory. */
  allocate?: (length: number) => Float64Array;
}

export interface KrylovResult<V> {
  /** The solution or, without convergence, the best iterate. */
  x: V;
  converged: boolean;
  iterations: number;
  /** Calls of the operator. */
  products: number;
  /** ‖b − Ax‖/‖b‖, computed from `x` itself. */
  residual: number;
  /**
   * Why it stopped: "iterations" ran out; "stagnation", when a restart gained nothing, as at the rounding floor;
   * "breakdown", when the recurrence met a zero divisor or the operator gave a value that is not finite.
   */
  reason: "converged" | "iterations" | "stagnation" | "breakdown";
}

export interface Problem<V> {
  space: Space<V>;
  apply: Operator<V>;
  preconditioner?: Operator<V>;
  /** Counts an iteration whose residual has about this norm, and says whether the cycle should end. */
  step(norm: number): boolean;
}

/** Writes an approximation of A⁻¹r to the zeroed `x`, and may overwrite `r`. Returns false on a breakdown. */
export type Cycle<V> = (r: V, norm: number, x: V) => boolean;

export interface Method<V> {
  caller: string;
  kind: VectorKind<V>;
  extraOptions: string[];
  start(problem: Problem<V>): Cycle<V>;
}

const OPTIONS = [
  "tolerance",
  "guess",
  "maxIterations",
  "preconditioner",
  "reduce",
  "allocate",
  "onProgress",
  "signal",
];

export function iterate<V>(
  method: Method<V>,
  operator: Operator<V>,
  rhs: unknown,
  options: KrylovOptions<V, unknown>,
): KrylovResult<V> {
  const { caller, kind } = method;
  checkFunction(caller, "apply", operator);
  checkOptions(caller, options, [...OPTIONS, ...method.extraOptions]);
  const tolerance = checkPositive(caller, "tolerance", options.tolerance ?? 1e-10);
  const maxIterations = checkInteger(caller, "maxIterations", options.maxIterations ?? 10_000, 0);
  const read = (name: string, value: unknown, length?: number): V => {
    const vector = kind.read(caller, name, value, length);
    for (const part of kind.parts(vector)) checkAllFinite(caller, name, part);
    return vector;
  };
  const b = read("b", rhs);
  const { length } = kind.parts(b)[0];
  const guess = options.guess === undefined ? undefined : read("guess", options.guess, length);
  const space = new Space(kind, length, options.allocate, options.reduce);
  checkpoint(options);

  let x = space.create();
  let iterations = 0;
  let products = 0;
  const finish = (reason: KrylovResult<V>["reason"], residual: number): KrylovResult<V> => ({
    x,
    converged: reason === "converged",
    iterations,
    products,
    residual,
    reason,
  });
  const unit = unitOf(space, b);
  if (unit === 0) return finish("converged", 0);

  const r = space.create();
  space.scale(r, 1 / unit, b);
  const size = space.norm(r);
  const apply: Operator<V> = (vector, out) => {
    products++;
    operator(vector, out);
  };
  /** Leaves (b − A·vector)/unit in r. */
  const trueResidual = (vector: V): number => {
    apply(vector, r);
    space.combine(r, b, { re: -1, im: 0 }, r);
    space.scale(r, 1 / unit, r);
    return space.norm(r) / size;
  };
  if (guess) space.scale(x, 1, guess);
  let residual = guess ? trueResidual(x) : 1;
  let target = tolerance;
  let least = residual;
  const cycle = method.start({
    space,
    apply,
    preconditioner: options.preconditioner,
    step(norm) {
      least = Math.min(least, norm / size);
      const fraction = least <= tolerance ? 1 : Math.max(0, Math.log(least) / Math.log(tolerance));
      checkpoint(options, { stage: "solve", fraction, iteration: ++iterations, residual: norm / size });
      return norm <= target * size || iterations >= maxIterations;
    },
  });

  let trial = space.create();
  while (!(residual <= tolerance)) {
    if (!Number.isFinite(residual)) return finish("breakdown", residual);
    if (iterations >= maxIterations) return finish("iterations", residual);
    const before = residual;
    const sound = cycle(r, residual * size, trial);
    space.combine(trial, x, { re: unit, im: 0 }, trial);
    const reached = trueResidual(trial);
    if (reached < residual) [x, trial, residual] = [trial, x, reached];
    // A cycle that gains under a thousandth would need more restarts than anyone can wait for.
    if (residual > tolerance && residual > 0.999 * before) {
      return finish(
        !sound ? "breakdown" : iterations >= maxIterations ? "iterations" : "stagnation",
        residual,
      );
    }
    if (residual > tolerance) space.clear(trial);
    // The recurrence may have drifted from the true residual: aim clearly below where this cycle ended.
    target = Math.min(tolerance, residual / 4);
  }
  return finish("converged", residual);
}

/** A power of two near the size of b, or 0 if b is zero. Dividing by it keeps squares from under- or overflowing. */
function unitOf<V>(space: Space<V>, b: V): number {
  const parts = space.kind.parts(b);
  const { re: size } = space.sum((from, to) => {
    let largest = 0;
    for (const part of parts) for (let i = from; i < to; i++) largest = Math.max(largest, Math.abs(part[i]));
    return { re: largest, im: 0, square: 0 };
  });
  return size === 0 ? 0 : 2 ** Math.min(1000, Math.max(-1000, Math.round(Math.log2(size))));
}
