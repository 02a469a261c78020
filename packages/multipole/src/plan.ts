import { checkOptions } from "@trapezia/core";
import type { ApplyOptions, Problem, SumPlan } from "./problem.js";
import { Summation } from "./summation.js";

/** How one equation takes its strengths and gives its field. */
export interface Front<Strengths, Field> {
  /** The keys of `Strengths`, but for `onProgress` and `signal`. */
  keys: readonly string[];
  /** Checks the strengths, and returns the sum that is then to be done. */
  read(caller: string, problem: Problem, strengths: Strengths): (summation: Summation) => Field;
}

export function makePlan<Strengths, Field>(
  front: Front<Strengths, Field>,
  problem: Problem,
  options: ApplyOptions,
): SumPlan & { apply(strengths: Strengths): Field } {
  const summation = new Summation(problem, options, false);
  const caller = `${problem.caller}.apply`;
  return {
    method: summation.method,
    apply(strengths) {
      checkOptions(caller, strengths, [...front.keys, "onProgress", "signal"]);
      return front.read(caller, problem, strengths)(summation);
    },
    dispose: () => summation.dispose(),
  };
}

export function sumOnce<Strengths, Field>(
  front: Front<Strengths, Field>,
  problem: Problem,
  options: Strengths & ApplyOptions,
): Field {
  const sum = front.read(problem.caller, problem, options);
  const summation = new Summation(problem, options, true);
  try {
    return sum(summation);
  } finally {
    summation.dispose();
  }
}
