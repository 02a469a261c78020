// Gregory's conditions of order p, Σₖ C(k, i) dₖ = bᵢ for i ≤ p − 2, with more corrections dₖ than conditions.
// The freedom keeps the weights 1 + dₖ small (Fornberg and Reeger 2019, eq. 13, 15 and 16).
import {
  binomial,
  type Fraction,
  fraction,
  linearProgram,
  minimumNormExact,
  minimumNormPrecise,
  toNumber,
} from "@trapezia/precise";
import { differenceCoefficients, generateGregory } from "./gregory.js";
import { correctedGrid, type Digits, type PreciseRule, range } from "./precise-rule.js";

/** Past this product of order and nodes, the exact least-squares solution takes from a second to a minute. */
const QUICK_EXACT_SIZE = 600;

/** Minimises Σ costsₖ |dₖ| with dₖ ≥ −1, in the variables [raise, lower, slack]: d = raise − lower, lower + slack = 1. */
function leastAbsolute(caller: string, pascal: bigint[][], b: Fraction[], costs: Fraction[]): Fraction[] {
  const n = costs.length;
  const zeros = costs.map(() => 0);
  const unit = (k: number): number[] => range(n).map((i) => (i === k ? 1 : 0));
  const matrix = [
    ...pascal.map((row) => [...row, ...row.map((value) => -value), ...zeros]),
    ...range(n).map((k) => [...zeros, ...unit(k), ...unit(k)]),
  ];
  try {
    const x = linearProgram([...costs, ...costs, ...zeros], matrix, [...b, ...costs.map(() => 1)]);
    return range(n).map((k) => x[k].sub(x[n + k]));
  } catch (cause) {
    throw new RangeError(
      `${caller}: nodeCount must be larger for non-negative weights of order ${b.length + 1}, got ${n}`,
      { cause },
    );
  }
}

export function generateFornbergReeger(
  caller: string,
  order: number,
  nodeCount: number,
  decay: Fraction,
  norm: 1 | 2,
  digits: Digits = "exact",
): PreciseRule {
  const b = differenceCoefficients(0, order - 1);
  const pascal = b.map((_, i) => range(nodeCount).map((k) => binomial(k, i)));
  if (norm === 2 && digits !== "exact" && order * nodeCount > QUICK_EXACT_SIZE) {
    // In the unknowns decayᵏ·dₖ the norm is the plain one. They differ in size, which costs guard digits.
    const scales = range(nodeCount).map((k) => decay.pow(k));
    const guard = 20 + Math.ceil(nodeCount * Math.abs(Math.log10(toNumber(decay))));
    const scaled = minimumNormPrecise(
      pascal.map((row) => row.map((value, k) => fraction(value, scales[k]))),
      b,
      digits + guard,
    );
    return {
      ...correctedGrid(
        0,
        scaled.map((value, k) => fraction(value, scales[k])),
        order,
      ),
      exact: false,
    };
  }
  const costs = range(nodeCount).map((k) => decay.pow(norm * k));
  const corrections =
    norm === 2 ? minimumNormExact(pascal, b, costs) : leastAbsolute(caller, pascal, b, costs);
  return correctedGrid(0, corrections, order);
}

/** The highest order at which Gregory's own weights are positive. */
const LAST_POSITIVE_GREGORY = 9;

/** From order 10 to 21: the fewest nodes at which the corrections of least 2-norm leave every weight above 0.03. */
const NODE_COUNTS = [10, 11, 13, 15, 17, 20, 23, 25, 28, 32, 35, 38];

/** A rule of order up to 22 with no negative weight. The last is the L1 rule of the paper, which is the shorter. */
export function generateNonNegative(caller: string, order: number): PreciseRule {
  if (order <= LAST_POSITIVE_GREGORY) return generateGregory(0, order);
  if (order === 22) return generateFornbergReeger(caller, order, 41, fraction(6, 5), 1);
  return generateFornbergReeger(
    caller,
    order,
    NODE_COUNTS[order - LAST_POSITIVE_GREGORY - 1],
    fraction(1),
    2,
  );
}
