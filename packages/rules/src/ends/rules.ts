import { checkOptions } from "@trapezia/core";
import { toNumber } from "@trapezia/precise";
import { checkSingularity, type RuleSingularity } from "../generate/moments.js";
import { DOUBLE_DIGITS } from "../generate/precise-rule.js";
import { HYBRID_RULES } from "../tables/hybrid.js";
import { NON_NEGATIVE_WEIGHTS } from "../tables/non-negative.js";
import {
  type FornbergReegerOptions,
  generateRule,
  type HybridOptions,
  type MinimumNormOptions,
  RULE_OPTIONS,
  type RuleSpec,
} from "./spec.js";

/**
 * The end of a corrected trapezoidal rule, with nodes and weights in steps from that end:
 *
 *   ∫₀^∞ f dx ≈ h [ Σᵢ weights[i]·f(nodes[i]·h) + f(start·h) + f((start + 1)·h) + … ].
 *
 * The weights multiply the whole integrand, singular factor included. The error is O(h^order), times log h for a
 * logarithmic end.
 */
export interface EndRule {
  nodes: Float64Array;
  weights: Float64Array;
  start: number;
  order: number;
}

interface StoredRule {
  nodes: readonly number[];
  weights: readonly number[];
  start: number;
  order: number;
}

/** A sweep over powers must not grow the process without end. */
const CACHE_SIZE = 512;
const cache = new Map<string, StoredRule>();

/** Each caller gets arrays of its own, so that writing to them harms nobody. */
const copy = ({ nodes, weights, start, order }: StoredRule): EndRule => ({
  nodes: Float64Array.from(nodes),
  weights: Float64Array.from(weights),
  start,
  order,
});

function cachedRule(caller: string, spec: RuleSpec): EndRule {
  // Only a spec that passed its checks is stored, and NaN and Infinity must not share the key of null.
  const key = JSON.stringify(spec, (_, value) =>
    typeof value === "object" || value === undefined ? value : `${typeof value} ${value}`,
  );
  let rule = cache.get(key);
  if (!rule) {
    const { nodes, weights, start, order } = generateRule(caller, spec, DOUBLE_DIGITS);
    rule = { nodes: nodes.map(toNumber), weights: weights.map(toNumber), start, order };
    if (cache.size >= CACHE_SIZE) cache.delete([...cache.keys()][0]);
    cache.set(key, rule);
  }
  return copy(rule);
}

/**
 * Gregory's rule: order − 1 corrected weights on the grid. From order 10 some are negative, and they grow about
 * as 2^order, so that noise is amplified; `nonNegativeRule` avoids that.
 *
 * @example gregoryRule(4).weights // 3/8, 7/6, 23/24
 */
export function gregoryRule(order: number): EndRule {
  return cachedRule("gregoryRule", { family: "gregory", order });
}

/** The extended midpoint rule, for cell-centred samples: its nodes are 1/2, 3/2, …, and `start` is the next. */
export function midpointRule(order: number): EndRule {
  return cachedRule("midpointRule", { family: "midpoint", order });
}

/** A rule on the grid with no negative weight, up to order 22: Gregory's to order 9, then Fornberg and Reeger's. */
export function nonNegativeRule(order: number): EndRule {
  const weights = typeof order === "number" ? NON_NEGATIVE_WEIGHTS[order] : undefined;
  if (!weights) return cachedRule("nonNegativeRule", { family: "nonnegative", order });
  return copy({ nodes: weights.map((_, k) => k), weights, start: weights.length, order });
}

/**
 * A rule on the grid with more corrected weights than its order needs, chosen to be small.
 *
 * @see Fornberg and Reeger, "An improved Gregory-like method for 1-D quadrature" (2019).
 */
export function fornbergReegerRule(options: FornbergReegerOptions): EndRule {
  checkOptions("fornbergReegerRule", options, RULE_OPTIONS["fornberg-reeger"]);
  return cachedRule("fornbergReegerRule", { ...options, family: "fornberg-reeger" });
}

/**
 * The trapezoidal rule with corrections of least 2-norm on a finer grid, for φ(x)·s(x) + ψ(x) with s the given
 * singularity. Its nodes are equispaced, but its weights have both signs; `hybridRule` is the more accurate.
 *
 * @see Alpert, "High-order quadratures for integral operators with singular kernels" (1995).
 */
export function minimumNormRule(singularity: RuleSingularity, options: MinimumNormOptions): EndRule {
  checkSingularity("minimumNormRule", singularity);
  checkOptions("minimumNormRule", options, RULE_OPTIONS["minimum-norm"]);
  return cachedRule("minimumNormRule", { ...options, family: "minimum-norm", singularity });
}

/**
 * A hybrid Gauss-trapezoidal rule, with positive weights, for φ(x)·s(x) + ψ(x) with s the given singularity.
 * With `nodeCount` every node is free. With `order`, an odd number of equations puts the last node at start − 1.
 *
 * @see Alpert, "Hybrid Gauss-trapezoidal quadrature rules" (1999).
 * @example hybridRule("smooth", { order: 3 }) // node 1/6 with weight 1/2; start 1
 */
export function hybridRule(singularity: RuleSingularity, options: HybridOptions): EndRule {
  checkSingularity("hybridRule", singularity);
  checkOptions("hybridRule", options, RULE_OPTIONS.hybrid);
  const { order, nodeCount, start, system } = options;
  const plain = typeof order === "number" && (nodeCount ?? start ?? system) === undefined;
  const name = typeof singularity === "string" ? singularity : singularity.power;
  const ready = plain ? HYBRID_RULES[`${name} ${order}`] : undefined;
  return ready ? copy(ready) : cachedRule("hybridRule", { ...options, family: "hybrid", singularity });
}

/**
 * The rule for an oscillatory tail. For g(x) = f(x)·e^(iωx), with f analytic and slowly varying from x = L on,
 *
 *   ∫_L^∞ g dx ≈ (i/ω) Σₖ weights[k]·g(L + i·nodes[k]/ω).
 *
 * The nodes are those of Gauss-Laguerre quadrature, and the weights its weights times e^node.
 */
export function laguerreRule(nodeCount: number): { nodes: Float64Array; weights: Float64Array } {
  const { nodes, weights } = cachedRule("laguerreRule", { family: "laguerre", nodeCount });
  return { nodes, weights };
}
