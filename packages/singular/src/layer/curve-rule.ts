import { checkChoice, checkInteger, checkOptions } from "@trapezia/core";
import { zeta } from "@trapezia/special";

export type CurveKernel = "log" | "principal" | "hypersingular";

export interface CurveRuleOptions {
  /** From 1 to 128, default 32; or "alternating" for the spectral rule on every other node (not for "log"). */
  order?: number | "alternating";
  /** The nodes in a period. The stencil is cut to fit them, and the order with it. Needed for "alternating". */
  count?: number;
}

export interface CurveRule {
  /** Entry j belongs to the nodes j steps either side of the singular one. */
  weights: Float64Array;
  /** The order attained: odd, or infinite for the alternating rule. */
  order: number;
}

const MAX_ORDER = 128;
const MAX_COUNT = 2 ** 24;

/**
 * The weights b with Σ bⱼ j²ᵏ = −2ζ′(−2k) for k ≤ reach. That system is ill-conditioned, but it says that
 *
 *   Σ bⱼ cos jθ = log 2π − Σₖ ζ(2k + 1)(θ/2π)²ᵏ + O(θ^(2·reach + 2)).
 *
 * In powers of x = sin²(θ/2) the sum has positive coefficients, and each power of x gives bⱼ a part of the
 * same sign. So nothing cancels, and doubles give every weight to full relative accuracy.
 */
function logWeights(reach: number): Float64Array {
  // (θ/2π)² = (arcsin √x / π)², as a series in x.
  const square = new Float64Array(reach + 1);
  for (let k = 1; k <= reach; k++) {
    square[k] = k === 1 ? 1 / Math.PI ** 2 : (square[k - 1] * 2 * (k - 1) ** 2) / (k * (2 * k - 1));
  }
  // Horner's scheme on series; going downwards lets each product overwrite its factor.
  const series = new Float64Array(reach + 1);
  for (let k = reach; k >= 1; k--) {
    series[0] = zeta(2 * k + 1);
    for (let i = reach; i >= 0; i--) {
      let sum = 0;
      for (let l = 0; l < i; l++) sum += series[l] * square[i - l];
      series[i] = sum;
    }
  }
  const weights = new Float64Array(reach + 1);
  weights[0] = Math.log(2 * Math.PI);
  for (let k = 1, middle = 1; k <= reach; k++) {
    // xᵏ = 4⁻ᵏ Σⱼ (−1)ʲ C(2k, k + j) cos jθ.
    middle *= (2 * k - 1) / (2 * k);
    for (let j = 0, part = middle; j <= k; part *= (j - k) / (k + j + 1), j++) weights[j] -= series[k] * part;
  }
  return weights;
}

/** Half the central second difference of this reach, and −2ζ(2) at the centre. */
function finitePartWeights(reach: number): Float64Array {
  const weights = new Float64Array(reach + 1);
  weights[0] = -(Math.PI ** 2) / 3;
  for (let j = 1, ratio = -1; j <= reach; j++) {
    ratio *= -(reach - j + 1) / (reach + j);
    weights[j] = ratio / (j * j);
    weights[0] -= 2 * weights[j];
  }
  return weights;
}

/** The limit of those for an endless stencil, which doubles the odd nodes and cancels the even ones. */
function alternatingWeights(count: number): Float64Array {
  const weights = Float64Array.from({ length: count / 2 + 1 }, (_, j) => (j % 2 ? 1 : -1) / (j * j));
  weights[0] = -(Math.PI ** 2) / 2;
  // The farthest node is reached from both sides.
  weights[count / 2] /= 2;
  return weights;
}

/** {@link curveRule}, reporting errors as `caller`. */
export function curveRuleFor(caller: string, kernel: CurveKernel, options: CurveRuleOptions): CurveRule {
  checkChoice(caller, "kernel", kernel, ["log", "principal", "hypersingular"]);
  const { order = 32, count = order === "alternating" ? undefined : MAX_COUNT } = options;
  const nodes = checkInteger(caller, "count", count, 3, MAX_COUNT);
  const fit = (reach: number): number => Math.min(Math.ceil(reach), Math.floor((nodes - 1) / 2));
  let rule: CurveRule;
  if (order === "alternating") {
    if (kernel === "log")
      throw new RangeError(`${caller}: order must be a number for "log", got "alternating"`);
    if (nodes % 2) throw new RangeError(`${caller}: the alternating rule needs an even count, got ${nodes}`);
    rule = { weights: alternatingWeights(nodes), order: Number.POSITIVE_INFINITY };
  } else {
    checkInteger(caller, "order", order, 1, MAX_ORDER);
    const reach = fit(Math.max(0, order - (kernel === "log" ? 3 : 1)) / 2);
    if (kernel === "log") return { weights: logWeights(reach), order: 2 * reach + 3 };
    rule = { weights: finitePartWeights(reach), order: 2 * reach + 1 };
  }
  if (kernel === "principal") rule.weights = rule.weights.map((weight, j) => (j === 0 ? 0 : j * weight));
  return rule;
}

/**
 * Corrects the trapezoidal sum T = h Σ_{j≠0} f(jh) of a periodic f that is singular at t = 0. With φ smooth
 * near 0, φⱼ = φ(jh), and sums over the stencil on both sides,
 *
 *   "log":            f = −φ log|t| + ψ,   ∫ f ≈ T + h (ψ₀ − φ₀ log h) + h Σ w_|j| φⱼ;
 *   "principal":      f = φ/t,             ⨍ f ≈ T + Σ sign(j) w_|j| φⱼ;
 *   "hypersingular":  f = φ/t²,            ⨎ f ≈ T + (1/h) Σ w_|j| φⱼ.
 *
 * @see Wu & Martinsson, "Zeta correction", Adv. Comput. Math. 47 (2021), and "A unified trapezoidal quadrature
 * method…" (2022), equations (12) and (13); Sidi, J. Sci. Comput. 54 (2013).
 */
export function curveRule(kernel: CurveKernel, options: CurveRuleOptions = {}): CurveRule {
  checkOptions("curveRule", options, ["order", "count"]);
  return curveRuleFor("curveRule", kernel, options);
}
