// The rules for equispaced samples, each as corrections to unit weights. Both ends take the same corrections, and
// where they overlap both are added.
import { compactWeights, standardRule, suits } from "../compact/system.js";
import { checkCount, wholeOrder } from "../order.js";
import { DIFFERENCE_COEFFICIENTS } from "../tables/differences.js";
import { NON_NEGATIVE_WEIGHTS } from "../tables/non-negative.js";

export type UniformMethod = "trapezoid" | "gregory" | "nonnegative" | "compact" | "midpoint" | "periodic";

export interface UniformRule {
  method: UniformMethod;
  order: number;
  corrections: number[];
  /** The corrections of neighbouring rules, against which the error at the ends is judged. */
  rivals: number[][];
  /** Whether the corrections are halves of one rule, with no meaning at one end alone. */
  shared?: boolean;
}

/** Gregory's weights reach 6e5 at order 32, which leaves ten digits. */
export const MAX_SAMPLE_ORDER = 32;
const MAX_NON_NEGATIVE_ORDER = 22;
const MAX_COMPACT_ORDER = 8;
/** The compact weights are within rounding of 1 this far from an end: they approach it as 0.42ᵏ or faster. */
const COMPACT_REACH = 48;

/** Σᵢ bᵢΔⁱ as weights: dₖ = Σᵢ (−1)^(i−k) C(i, k) bᵢ. The terms have one sign, so doubles lose nothing. */
function fromDifferences(kind: "gregory" | "midpoint", order: number): number[] {
  const corrections = DIFFERENCE_COEFFICIENTS[kind].slice(0, order - 1);
  for (let i = 0; i < order - 2; i++) {
    for (let k = order - 3; k >= i; k--) corrections[k] -= corrections[k + 1];
  }
  return corrections;
}

const nonNegative = (order: number): number[] | undefined =>
  NON_NEGATIVE_WEIGHTS[order]?.map((weight) => weight - 1);
const reach = (order: number): number => NON_NEGATIVE_WEIGHTS[order]?.length ?? Number.POSITIVE_INFINITY;

/** The next two orders, since one term may vanish by chance. Where the samples run out, the orders below. */
function differenceRivals(kind: "gregory" | "midpoint", order: number, count: number): number[][] {
  const orders = [order + 1, order + 2, order - 1, order - 2].filter((q) => q >= 2 && q - 1 <= count);
  return orders.slice(0, 2).map((q) => fromDifferences(kind, q));
}

/**
 * The order for this many samples. Every weight is positive, and from 28 samples on neither end's corrections
 * reach past a quarter of them, so that a peak in the middle keeps the accuracy of the plain sum.
 */
function defaultOrder(method: UniformMethod | undefined, count: number): number {
  const low = count < 3 ? 2 : count < 5 ? 4 : count < 9 ? 6 : 8;
  // The midpoint weights turn negative at order 8.
  if (method === "midpoint") return Math.min(low, 6);
  if (method === "gregory" || method === "compact") return low;
  return [16, 14, 12, 10].find((order) => 4 * reach(order) <= count) ?? low;
}

function compact(caller: string, order: number, count: number): UniformRule {
  const cellCount = Math.min(count - 1, 2 * COMPACT_REACH + 1);
  const rows = standardRule(order);
  // Too few cells, or a singular number: what remains is the Newton-Cotes rule, which Gregory's becomes there.
  if (!suits(rows, cellCount)) return uniformRule(caller, count, undefined, order + (order % 2));
  const weights = Array.from(compactWeights(rows, cellCount), (weight) => weight - 1);
  // A short system is shared evenly between the ends.
  const short = cellCount === count - 1;
  const corrections = short ? weights.slice(0, Math.ceil(count / 2)) : weights.slice(0, COMPACT_REACH);
  if (short && count % 2 === 1) corrections[corrections.length - 1] /= 2;
  // The compact rules are so near Gregory's of the next order that it would see no error.
  const rivals = differenceRivals(
    "gregory",
    Math.max(rows.order, Math.min(rows.order + 1, count - 1)),
    count,
  );
  return { method: "compact", order: rows.order, corrections, shared: short, rivals };
}

/** The rule of this method and order for `count` ≥ 2 samples. Either may be left to the default. */
export function uniformRule(
  caller: string,
  count: number,
  method?: UniformMethod,
  asked?: number,
): UniformRule {
  const limits = { trapezoid: 2, nonnegative: MAX_NON_NEGATIVE_ORDER, compact: MAX_COMPACT_ORDER };
  const limit = (limits as Record<string, number>)[method ?? ""] ?? MAX_SAMPLE_ORDER;
  const order =
    asked === undefined ? Math.min(defaultOrder(method, count), limit) : wholeOrder(caller, asked, limit);
  if (method === "periodic") return { method, order: Number.POSITIVE_INFINITY, corrections: [], rivals: [] };
  if (method === "compact") return compact(caller, order, count);
  if (order >= 10 && (method === "nonnegative" || (method === undefined && reach(order) <= count))) {
    checkCount(caller, count, reach(order), `the non-negative rule of order ${order}`);
    const rivals = differenceRivals("gregory", order, count).map((rival, i) =>
      reach(order + 1 + i) <= count ? (nonNegative(order + 1 + i) ?? rival) : rival,
    );
    return { method: "nonnegative", order, corrections: nonNegative(order) ?? [], rivals };
  }
  checkCount(caller, count, order - 1, `order ${order}`);
  const kind = method === "midpoint" ? method : "gregory";
  return {
    method: method ?? (order === 2 ? "trapezoid" : "gregory"),
    order,
    corrections: fromDifferences(kind, order),
    rivals: differenceRivals(kind, order, count),
  };
}

/** The weights of a whole rule, for unit step. */
export function uniformWeights({ corrections }: UniformRule, count: number): Float64Array {
  const weights = new Float64Array(count).fill(1);
  corrections.forEach((correction, k) => {
    weights[k] += correction;
    weights[count - 1 - k] += correction;
  });
  return weights;
}
