// Solves (I + K·V)·u = b by whichever Krylov method suits, handing the best iterate on when one gives up.

import type { ConvolutionPlan } from "@trapezia/convolve";
import { type ComplexArray, checkpoint, complexArray, type Progress, type RunOptions } from "@trapezia/core";
import { bicgstabComplex, gmresComplex, type Operator } from "@trapezia/linalg";
import { copyInto, WorkArrays } from "./arrays.js";

export interface Attempt {
  method: "bicgstab" | "gmres";
  maxIterations: number;
  preconditioner?: () => Operator<ComplexArray>;
}

export interface Outcome {
  iterations: number;
  residual: number;
  reason: string;
}

export interface Goal extends RunOptions {
  tolerance: number;
  /** A residual that passes when rounding keeps the iteration from `tolerance`. */
  acceptable: number;
  maxIterations: number;
  /** For vectors that are dealt out to ranks: how sums are joined, and a length on which all ranks agree. */
  spread?: { reduce(sums: Float64Array): void; length: number };
}

/** GMRES keeps its vectors in about this many bytes. */
const BASIS_BYTES = 1.2e9;

/** Writes the best solution that the attempts reach to `x`. */
function iterate(
  apply: Operator<ComplexArray>,
  b: ComplexArray,
  x: ComplexArray,
  attempts: Attempt[],
  goal: Goal,
): Outcome {
  const { tolerance, signal, spread } = goal;
  const length = b.re.length;
  let outcome: Outcome = { iterations: 0, residual: 1, reason: "iterations" };
  for (const attempt of attempts) {
    const done = outcome.iterations;
    const preconditioner = attempt.preconditioner?.();
    const arrays = new WorkArrays(length);
    try {
      const options = {
        tolerance,
        signal,
        preconditioner,
        reduce: spread?.reduce,
        allocate: arrays.real,
        guess: outcome.residual < 1 ? x : undefined,
        maxIterations: Math.min(attempt.maxIterations, goal.maxIterations - done),
        onProgress: (progress: Progress) =>
          checkpoint(goal, { ...progress, iteration: done + (progress.iteration ?? 0) }),
      };
      const restart = Math.min(
        300,
        Math.max(4, Math.floor(BASIS_BYTES / (16 * (spread?.length ?? length) * (preconditioner ? 2 : 1)))),
      );
      const result =
        attempt.method === "gmres"
          ? gmresComplex(apply, b, { ...options, restart })
          : bicgstabComplex(apply, b, options);
      copyInto(x, result.x);
      outcome = { iterations: done + result.iterations, residual: result.residual, reason: result.reason };
    } finally {
      arrays.dispose();
    }
    if (outcome.reason === "stagnation" && outcome.residual <= goal.acceptable) outcome.reason = "converged";
    if (outcome.reason === "converged" || outcome.iterations >= goal.maxIterations) break;
  }
  return outcome;
}

/** Solves for the scattered field, and adds it to `total`, which comes in as the incident one. `weight` is V. */
export function scatter(
  green: ConvolutionPlan,
  weight: ComplexArray,
  total: ComplexArray,
  attempts: (apply: Operator<ComplexArray>) => Attempt[],
  goal: Goal,
): Outcome & { scattered: ComplexArray } {
  const size = total.re.length;
  const apply = (x: ComplexArray, out: ComplexArray): void => void green.apply(x, { weight, add: x, out });
  const scattered = complexArray(size);
  const work = new WorkArrays(size);
  let outcome: Outcome;
  try {
    const b = work.complex(total);
    green.apply(b, { weight, out: b });
    outcome = iterate(apply, b, scattered, attempts(apply), goal);
  } finally {
    work.dispose();
  }
  // The right-hand side was formed without its minus sign.
  for (const part of ["re", "im"] as const) {
    const [u, sum] = [scattered[part], total[part]];
    for (let i = 0; i < size; i++) {
      u[i] = 0 - u[i];
      sum[i] += u[i];
    }
  }
  return { ...outcome, scattered };
}
