// The options that both solvers take.
import { type Complex, checkChoice, checkInteger, checkOptions, type RunOptions } from "@trapezia/core";
import { geometryOf, type ImplicitBoundary } from "../boundary.js";
import { checkRule, RULE_OPTIONS, type RuleOptions } from "../layers/operator.js";
import { checkSums, RUN_OPTIONS } from "../settings.js";
import { CONDITION_OPTIONS, type ConditionOptions, readConditions } from "./conditions.js";
import { findDomains } from "./domain.js";
import type { EquationSettings } from "./equation.js";

export interface ProblemOptions<Value> extends ConditionOptions<Value>, RuleOptions, RunOptions {
  boundary: ImplicitBoundary;
  /** "interior" is the body, where the level set is negative; "exterior" is all the rest, holes included. */
  side: "interior" | "exterior";
  /** The relative residual wanted of the integral equation. Default 1e-10 in 2D and 1e-7 in 3D. */
  tolerance?: number;
  /** Default 1000. */
  maxIterations?: number;
}

export function readProblem(
  caller: string,
  options: ProblemOptions<number | Complex>,
  extra: string[],
  parts: number,
) {
  const known = [
    "boundary",
    "side",
    ...extra,
    ...CONDITION_OPTIONS,
    "maxIterations",
    ...RULE_OPTIONS,
    ...RUN_OPTIONS,
  ];
  checkOptions(caller, options, known);
  const geometry = geometryOf(caller, options.boundary);
  const side = checkChoice(caller, "side", options.side, ["interior", "exterior"]);
  const settings: EquationSettings = {
    sums: checkSums(caller, options, geometry),
    rule: checkRule(caller, options, geometry),
    maxIterations: checkInteger(caller, "maxIterations", options.maxIterations ?? 1000, 1),
  };
  const sampler = readConditions(caller, options, geometry, parts);
  return { geometry, settings, sampler, domains: findDomains(geometry, side === "interior") };
}
