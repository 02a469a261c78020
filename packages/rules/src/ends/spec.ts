// Every family of end rules behind one description, with the checks and the defaults of its parameters.
import { checkChoice, checkInteger, checkOptions } from "@trapezia/core";
import { type Fraction, fraction, toNumber } from "@trapezia/precise";
import { generateFornbergReeger, generateNonNegative } from "../generate/fornberg-reeger.js";
import { generateGregory } from "../generate/gregory.js";
import { generateHybrid } from "../generate/hybrid.js";
import { generateLaguerre } from "../generate/laguerre.js";
import { generateSingularMinimumNorm, generateSmoothMinimumNorm } from "../generate/minimum-norm.js";
import { checkSingularity, type Family, type RuleSingularity } from "../generate/moments.js";
import { type Digits, DOUBLE_DIGITS, type PreciseRule, parameter } from "../generate/precise-rule.js";
import { checkOrder, wholeOrder } from "../order.js";

export interface FornbergReegerOptions {
  /** n + 2 in the paper. */
  order: number;
  /** N + 1 in the paper: at least order − 1. */
  nodeCount: number;
  /** s in the paper. Correction k is charged decayᵏ times its size, so a larger value makes them die out sooner. */
  decay: number | string;
  /** Minimise the sum of squares (2, the default), or of magnitudes with no weight negative (1). */
  norm?: 1 | 2;
}

export interface MinimumNormOptions {
  order: number;
  /** The number of corrections: m in the paper. */
  nodeCount?: number;
  /** Corrections to a step: c in the paper. */
  refinement?: number | string;
}

/** One of `order` and `nodeCount`. */
export interface HybridOptions {
  order?: number;
  nodeCount?: number;
  /** Default: the smallest that gives positive nodes and weights. */
  start?: number;
  /** For x^power: "mixed" (default) integrates φ(x)·x^power + ψ(x), and "pure" only φ(x)·x^power, with half the nodes. */
  system?: "mixed" | "pure";
}

export type RuleSpec =
  | { family: "gregory" | "midpoint" | "nonnegative"; order: number }
  | ({ family: "fornberg-reeger" } & FornbergReegerOptions)
  | ({ family: "minimum-norm"; singularity?: RuleSingularity } & MinimumNormOptions)
  | ({ family: "hybrid"; singularity?: RuleSingularity } & HybridOptions)
  | { family: "laguerre"; nodeCount: number };

export const RULE_OPTIONS = {
  gregory: ["order"],
  midpoint: ["order"],
  nonnegative: ["order"],
  "fornberg-reeger": ["order", "nodeCount", "decay", "norm"],
  "minimum-norm": ["order", "nodeCount", "refinement"],
  hybrid: ["order", "nodeCount", "start", "system"],
  laguerre: ["nodeCount"],
} as const;

// At these limits a rule takes some seconds to generate. Doubles have no use for one half as large.
const MAX_GREGORY_ORDER = 200;
const MAX_NON_NEGATIVE_ORDER = 22;
const MAX_LEAST_NORM_ORDER = 32;
const MAX_LEAST_NORM_NODES = 128;
const MAX_LINEAR_PROGRAM_NODES = 64;
const MAX_HYBRID_NODES = 32;
const MAX_LAGUERRE_NODES = 100;

/** A parameter within its range, and short enough to be raised to high powers exactly. */
function shortParameter(
  caller: string,
  name: string,
  value: number | string,
  min: number,
  max: number,
): Fraction {
  const exact = parameter(caller, name, value);
  if (exact.lt(fraction(min)) || exact.gt(max)) {
    throw new RangeError(`${caller}: ${name} must be from ${min} to ${max}, got ${value}`);
  }
  // 1 + 0.1 + 0.1 is meant as 6/5. A million leaves every value of six decimals as it is.
  return exact.d > 1_000_000n ? exact.round(6) : exact;
}

function fornbergReeger(caller: string, options: FornbergReegerOptions, digits: Digits): PreciseRule {
  const order = wholeOrder(caller, options.order, MAX_LEAST_NORM_ORDER);
  const norm = checkChoice(caller, "norm", options.norm ?? 2, [1, 2]);
  const most = norm === 1 ? MAX_LINEAR_PROGRAM_NODES : MAX_LEAST_NORM_NODES;
  const nodeCount = checkInteger(caller, "nodeCount", options.nodeCount, order - 1, most);
  return generateFornbergReeger(
    caller,
    order,
    nodeCount,
    shortParameter(caller, "decay", options.decay, 0.5, 10),
    norm,
    digits,
  );
}

function minimumNorm(
  caller: string,
  singularity: RuleSingularity,
  options: MinimumNormOptions,
  digits: number,
) {
  const { power, log } = checkSingularity(caller, singularity);
  const smooth = power.d === 1n && !log;
  const asked = checkOrder(caller, options.order, MAX_LEAST_NORM_ORDER);
  const terms = Math.max(1, Math.ceil(asked - 1 - Math.min(toNumber(power), 0)));
  // The defaults are among Alpert's own choices. Past his orders, 16 and 9, they give large weights.
  const given = options.nodeCount ?? (smooth ? 3 * (terms + 1) : 4 * terms);
  const nodeCount = checkInteger(
    caller,
    "nodeCount",
    given,
    smooth ? terms : 2 * terms,
    MAX_LEAST_NORM_NODES,
  );
  const refinement = shortParameter(
    caller,
    "refinement",
    options.refinement ?? terms + (smooth ? 1 : 0),
    0.25,
    256,
  );
  return smooth
    ? generateSmoothMinimumNorm(terms + 1, nodeCount, refinement)
    : generateSingularMinimumNorm({ power, log, count: terms }, nodeCount, refinement, digits);
}

/** The functions that a hybrid rule must integrate exactly, and the order that this gives it. */
function hybridFamilies(caller: string, singularity: RuleSingularity, options: HybridOptions) {
  const { power, log } = checkSingularity(caller, singularity);
  const pure = checkChoice(caller, "system", options.system ?? "mixed", ["mixed", "pure"]) === "pure";
  if (pure && log) throw new RangeError(`${caller}: system must be "mixed" for a logarithm, got "pure"`);
  if ((options.order === undefined) === (options.nodeCount === undefined)) {
    throw new TypeError(`${caller}: give either order or nodeCount`);
  }
  const plain = { power: fraction(0), log: false };
  const kinds = pure ? [{ power, log }] : power.d === 1n && !log ? [plain] : [plain, { power, log }];
  let families: Family[];
  if (options.order === undefined) {
    const nodeCount = checkInteger(caller, "nodeCount", options.nodeCount, 1, MAX_HYBRID_NODES);
    families = kinds.map((kind) => ({ ...kind, count: (2 * nodeCount) / kinds.length }));
  } else {
    // A term xᵉ that is left out gives an error of order e + 1. A free node needs two equations.
    const order = checkOrder(caller, options.order, (2 * MAX_HYBRID_NODES) / kinds.length);
    families = kinds.map((kind) => ({
      ...kind,
      count: Math.max(0, Math.ceil(order - 1 - toNumber(kind.power))),
    }));
    if (families.reduce((sum, { count }) => sum + count, 0) < 2) {
      const smooth = !pure && kinds.length === 1;
      families = kinds.map((kind) => ({ ...kind, count: smooth ? 1 : 2 / kinds.length }));
    }
  }
  const order = Math.min(...families.map((family) => toNumber(family.power.add(family.count + 1))));
  return { families: families.filter(({ count }) => count > 0), order };
}

function hybrid(
  caller: string,
  singularity: RuleSingularity,
  options: HybridOptions,
  digits: number,
): PreciseRule {
  const { families, order } = hybridFamilies(caller, singularity, options);
  const start =
    options.start === undefined ? undefined : checkInteger(caller, "start", options.start, 1, 1000);
  const single = families.length === 1 && families[0].count === 1;
  // With one equation and no free node, the rule is the trapezoidal one.
  return single && (start ?? 1) === 1
    ? generateGregory(0, 2)
    : generateHybrid(caller, families, order, start, digits);
}

/** The rule that `spec` describes: exact, or good to `digits` digits. */
export function generateRule(caller: string, spec: RuleSpec, wanted: Digits): PreciseRule {
  const digits = wanted === "exact" ? DOUBLE_DIGITS : wanted;
  const families = Object.keys(RULE_OPTIONS) as RuleSpec["family"][];
  const family = checkChoice(caller, "family", spec?.family, families);
  const singular = family === "hybrid" || family === "minimum-norm";
  checkOptions(caller, spec, ["family", ...(singular ? ["singularity"] : []), ...RULE_OPTIONS[family]]);
  switch (spec.family) {
    case "gregory":
    case "midpoint":
      return generateGregory(
        family === "gregory" ? 0 : 0.5,
        wholeOrder(caller, spec.order, MAX_GREGORY_ORDER),
      );
    case "nonnegative":
      return generateNonNegative(caller, wholeOrder(caller, spec.order, MAX_NON_NEGATIVE_ORDER));
    case "fornberg-reeger":
      return fornbergReeger(caller, spec, wanted);
    case "minimum-norm":
      return minimumNorm(caller, spec.singularity ?? "smooth", spec, digits);
    case "hybrid":
      return hybrid(caller, spec.singularity ?? "smooth", spec, digits);
    case "laguerre":
      return generateLaguerre(
        checkInteger(caller, "nodeCount", spec.nodeCount, 1, MAX_LAGUERRE_NODES),
        digits,
      );
  }
}
