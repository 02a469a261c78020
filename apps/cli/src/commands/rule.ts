import { compactRuleDigits, type RuleSpec, ruleDigits } from "@trapezia/rules";
import type { Command } from "commander";
import { integerIn, oneOf, positive, real, refuseValue } from "../options.js";
import type { Shell } from "../shell.js";
import { alignColumns } from "../text.js";

/** The options that each family takes, beside --digits and --json. */
const FAMILIES = {
  gregory: ["order"],
  midpoint: ["order"],
  nonnegative: ["order"],
  "fornberg-reeger": ["order", "nodes", "decay", "norm"],
  "minimum-norm": ["order", "singularity", "nodes", "refinement"],
  hybrid: ["order", "singularity", "nodes", "start", "system"],
  laguerre: ["nodes"],
  compact: ["order"],
} as const;
type Family = keyof typeof FAMILIES;

interface Options {
  order?: number;
  nodes?: number;
  singularity?: "smooth" | "log" | { power: string | number };
  decay?: string | number;
  norm?: 1 | 2;
  refinement?: number;
  start?: number;
  system?: "mixed" | "pure";
  digits?: number | "exact";
  json?: boolean;
}

const HELP = `
Families:
  gregory          end corrections on the grid's own nodes (--order)
  midpoint         the same for cell-centred samples (--order)
  nonnegative      Fornberg-Reeger rules with no negative weight (--order, to 22)
  fornberg-reeger  any such rule (--order, --nodes, --decay, --norm)
  minimum-norm     Alpert's corrections (--order, --singularity, --nodes, --refinement)
  hybrid           Alpert's Gauss-trapezoidal rules (--order or --nodes, --singularity, --start, --system)
  laguerre         the rule for an oscillatory tail (--nodes)
  compact          Llorente and Pascau's implicit rules (--order 4, 6 or 8)

Nodes and weights are in steps from the end. They replace the nodes before "start"; from there on the weights are 1.

Examples:
  trapezia rule gregory --order 8 --digits exact
  trapezia rule hybrid --singularity log --nodes 5 --digits 30
  trapezia rule hybrid --singularity -1/2 --order 8 --json`;

/** Decimals and fractions stay text, so that 1/3 and 0.1 are exact to however many digits are asked for. */
const exactly = (value: string): string | number => {
  const number = real(value);
  return /^-?(\d{1,50}(\.\d{1,50})?|\d{1,50}\/\d{1,50})$/.test(value) ? value : number;
};

function singularity(value: string): Options["singularity"] {
  if (value === "smooth" || value === "log") return value;
  return /\d/.test(value) ? { power: exactly(value) } : refuseValue("smooth, log, or a power such as -1/2");
}

function specOf(family: Exclude<Family, "compact">, options: Options): RuleSpec {
  const { order, nodes: nodeCount, singularity, norm, refinement, start, system } = options;
  switch (family) {
    case "fornberg-reeger":
      return {
        family,
        order: needed(options, "order"),
        nodeCount: needed(options, "nodes"),
        decay: needed(options, "decay"),
        norm,
      };
    case "minimum-norm":
      return { family, order: needed(options, "order"), singularity, nodeCount, refinement };
    case "hybrid":
      if ((order === undefined) === (nodeCount === undefined))
        throw new RangeError("hybrid needs either --order or --nodes");
      return { family, singularity, order, nodeCount, start, system };
    case "laguerre":
      return { family, nodeCount: needed(options, "nodes") };
    default:
      return { family, order: needed(options, "order") };
  }
}

function needed<Key extends keyof Options>(options: Options, key: Key): NonNullable<Options[Key]> {
  const value = options[key];
  if (value === undefined) throw new RangeError(`this family needs --${key}`);
  return value;
}

function printCompact(shell: Shell, options: Options): void {
  const rule = compactRuleDigits(needed(options, "order"), { digits: options.digits });
  const rows = [rule.interior, ...rule.closure].flatMap(({ cells, weights }, k) => [
    [k === 0 ? "interior" : `row ${k}`, "cells", ...cells],
    ["", "weights", ...weights],
  ]);
  shell.report(options.json, { family: "compact", ...rule }, () => [
    `# compact rule of order ${rule.order}: sum of cells[k] * I[k] = h * sum of weights[k] * f[k], with I the integrals over cells`,
    "# the interior row is centred on its cell; the others start at the end, and are mirrored at the far end",
    ...alignColumns(rows),
  ]);
}

function printRule(shell: Shell, family: Family, options: Options): void {
  const allowed: readonly string[] = [...FAMILIES[family], "digits", "json"];
  const stray = Object.keys(options).find((key) => !allowed.includes(key));
  if (stray)
    throw new RangeError(`${family} does not take --${stray}; it takes --${FAMILIES[family].join(", --")}`);
  if (family === "compact") {
    printCompact(shell, options);
    return;
  }
  const rule = ruleDigits(specOf(family, options), { digits: options.digits });
  // The rule for a tail is followed by no nodes of weight 1.
  const start = Number.isFinite(rule.start) ? rule.start : undefined;
  shell.report(options.json, { family, ...rule, start }, () => [
    `# ${family} rule of order ${rule.order}${start === undefined ? "" : `, start ${start}`}`,
    ...alignColumns([["# node", "weight"], ...rule.nodes.map((node, k) => [node, rule.weights[k]])]),
  ]);
}

export function define(command: Command, shell: Shell): void {
  const count = integerIn(1, 10_000);
  command
    .description("Prints the nodes and weights of a quadrature rule, to any number of digits.")
    .argument("<FAMILY>", "one of the families below", oneOf(...(Object.keys(FAMILIES) as Family[])))
    .option("--order <N>", "the power of the step in the error; rounds up to the next that exists", positive)
    .option("--nodes <COUNT>", "the number of nodes at each end", count)
    .option(
      "--singularity <KIND>",
      "smooth, log, or the power of x at the end (default: smooth)",
      singularity,
    )
    .option("--decay <S>", "how fast the corrections die away", exactly)
    .option("--norm <P>", "the norm to minimise, 1 or 2 (default: 2)", integerIn(1, 2))
    .option("--refinement <C>", "correction nodes to a step", count)
    .option("--start <A>", "the first node of weight 1 (default: the least with positive weights)", count)
    .option("--system <NAME>", "mixed or pure", oneOf("mixed", "pure"))
    .option("--digits <D>", "significant digits, 1 to 1000, or exact for fractions (default: 17)", (value) =>
      value === "exact" ? value : integerIn(1, 1000)(value),
    )
    .option("--json", 'print {"family", "nodes", "weights", "start", "order"}; nodes and weights are strings')
    .addHelpText("after", HELP)
    .action((family: Family, options: Options) => printRule(shell, family, options));
}
