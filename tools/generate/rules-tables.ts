// The tables of packages/rules/src/tables, from their defining equations. `rules.ts` writes them; a test checks them.
import { toNumber } from "@trapezia/precise";
import { generateRule } from "../../packages/rules/src/ends/spec.js";
import { type ExactRow, generateCompact, polynomialCell } from "../../packages/rules/src/generate/compact.js";
import { differenceCoefficients } from "../../packages/rules/src/generate/gregory.js";
import { DOUBLE_DIGITS, range } from "../../packages/rules/src/generate/precise-rule.js";

export interface Table {
  file: string;
  name: string;
  comment: string;
  type: string;
  imports?: string;
  compute(): unknown;
}

const keyed = <T>(keys: number[], make: (key: number) => T) =>
  Object.fromEntries(keys.map((key) => [key, make(key)]));
const from = (first: number, last: number): number[] => range(last - first + 1).map((i) => first + i);
const roundRow = ({ cells, weights }: ExactRow) => ({
  cells: cells.map(toNumber),
  weights: weights.map(toNumber),
});

/** The rules that `integrate` uses for the commonest ends. */
const HYBRIDS = [
  ["smooth", 16],
  ["smooth", 32],
  ["log", 16],
  [-0.5, 16],
  [0.5, 16],
] as const;

export const TABLES: Table[] = [
  {
    file: "differences",
    name: "DIFFERENCE_COEFFICIENTS",
    comment:
      "The coefficients bᵢ of the forward differences in Gregory's rule and in the extended midpoint rule.",
    type: 'Record<"gregory" | "midpoint", number[]>',
    compute: () => ({
      gregory: differenceCoefficients(0, 33).map(toNumber),
      midpoint: differenceCoefficients(0.5, 33).map(toNumber),
    }),
  },
  {
    file: "non-negative",
    name: "NON_NEGATIVE_WEIGHTS",
    comment: "The end weights of the Fornberg-Reeger rules with no negative weight, by order.",
    type: "Partial<Record<number, number[]>>",
    compute: () =>
      keyed(from(10, 22), (order) =>
        generateRule("table", { family: "nonnegative", order }, DOUBLE_DIGITS).weights.map(toNumber),
      ),
  },
  {
    file: "cells",
    name: "CELL_WEIGHTS",
    comment:
      "Row k of entry n integrates the polynomial through n samples over cell k, as far as the middle cell.",
    type: "Record<number, number[][]>",
    compute: () =>
      keyed(from(2, 16), (count) =>
        range(Math.floor(count / 2)).map((cell) => polynomialCell(cell, count).map(toNumber)),
      ),
  },
  {
    file: "compact",
    name: "COMPACT_RULES",
    comment: "The tridiagonal compact rules, by order.",
    type: "Record<number, CompactRule<number[]>>",
    imports: 'import type { CompactRule } from "../compact/rows.js";\n',
    compute: () =>
      keyed([4, 6, 8], (order) => {
        const rule = generateCompact("table", order, {});
        return { ...rule, interior: roundRow(rule.interior), closure: rule.closure.map(roundRow) };
      }),
  },
  {
    file: "hybrid",
    name: "HYBRID_RULES",
    comment: "Hybrid Gauss-trapezoidal rules, by singularity or power, and order.",
    type: "Partial<Record<string, { nodes: number[]; weights: number[]; start: number; order: number }>>",
    compute: () =>
      Object.fromEntries(
        HYBRIDS.map(([name, order]) => {
          const singularity = typeof name === "string" ? name : { power: name };
          const rule = generateRule("table", { family: "hybrid", singularity, order }, DOUBLE_DIGITS);
          const { nodes, weights, start } = rule;
          return [
            `${name} ${order}`,
            { nodes: nodes.map(toNumber), weights: weights.map(toNumber), start, order: rule.order },
          ];
        }),
      ),
  },
];
