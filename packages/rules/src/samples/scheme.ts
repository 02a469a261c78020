// Chooses how a given number of samples at given abscissae is integrated. The choice never looks at the samples,
// so every scheme is a fixed set of weights.
import { checkChoice } from "@trapezia/core";
import { checkCount, wholeOrder } from "../order.js";
import {
  readAbscissae,
  refuseUneven,
  type SpacingOptions,
  type UnevenAbscissae,
  type UniformAbscissae,
} from "./abscissae.js";
import { IrregularRule } from "./irregular.js";
import { findMapping, type Mapping, mappedSamples, mappingSlopes } from "./mapping.js";
import { COPIED_STRETCH, type Samples } from "./samples.js";
import { type Estimate, integrateUniform } from "./uniform.js";
import {
  MAX_SAMPLE_ORDER,
  type UniformMethod,
  type UniformRule,
  uniformRule,
  uniformWeights,
} from "./uniform-rules.js";

export type SampleMethod = UniformMethod | "mapped" | "irregular";

export interface SampleOptions extends SpacingOptions {
  /** Default: from 2 to 16, by the number of samples. */
  order?: number;
  /**
   * Default: chosen from the abscissae and the order. "midpoint" is for samples at the centres of cells, and
   * "periodic" for one period without its repeated last sample: both integrate over count·step.
   */
  method?: SampleMethod;
}

export const SAMPLE_OPTIONS = ["step", "x", "order", "method"];
const METHODS = [
  "trapezoid",
  "gregory",
  "nonnegative",
  "compact",
  "midpoint",
  "periodic",
  "mapped",
  "irregular",
] as const;

export interface Scheme {
  method: SampleMethod;
  order: number;
  warnings: string[];
  weights(): Float64Array;
  integrate(samples: Samples): Estimate;
}

/** Corrections larger than this make a rule noticeably more sensitive to noise than the trapezoidal one. */
const LARGE_CORRECTION = 3;

function sensitivity({ order, corrections }: UniformRule): string[] {
  const largest = Math.max(0, ...corrections.map(Math.abs));
  if (largest <= LARGE_CORRECTION) return [];
  return [
    `the weights of order ${order} reach ${largest.toPrecision(2)} steps, and amplify noise in the samples`,
  ];
}

function uniformScheme(
  { step, doubt, warnings }: UniformAbscissae,
  count: number,
  rule: UniformRule,
): Scheme {
  return {
    method: rule.method,
    order: rule.order,
    warnings: [...warnings, ...sensitivity(rule)],
    weights: () => uniformWeights(rule, count).map((weight) => weight * step),
    integrate(samples) {
      const { value, error } = integrateUniform(samples, rule);
      return { value: value * step, error: (error + doubt * Math.abs(value)) * Math.abs(step) };
    },
  };
}

function whole({ length, stretch, read }: Samples): Float64Array {
  if (length <= stretch) return read(0, length);
  const copy = new Float64Array(length);
  for (let from = 0; from < length; from += stretch)
    copy.set(read(from, Math.min(length, from + stretch)), from);
  return copy;
}

function mappedScheme({ x }: UnevenAbscissae, { width, order }: Mapping, rule: UniformRule): Scheme {
  const last = x.length - 1;
  const ones = new Float64Array(Math.min(x.length, COPIED_STRETCH)).fill(1);
  const constant = {
    length: x.length,
    stretch: COPIED_STRETCH,
    read: (from: number, to: number) => ones.subarray(0, to - from),
  };
  // What the rule misses of the interval's length is an error of its ends. It goes back to them, in proportion to
  // their steps, so that a constant is integrated exactly.
  const missing = x[last] - x[0] - integrateUniform(mappedSamples(constant, x, width), rule).value;
  const share = (x[1] - x[0]) / (x[1] - x[0] + (x[last] - x[last - 1]));
  const [atFirst, atLast] = [missing * share, missing * (1 - share)];
  return {
    method: "mapped",
    order: Math.min(rule.order, order),
    warnings: sensitivity(rule),
    weights() {
      const slopes = mappingSlopes(x, width);
      const weights = uniformWeights(rule, x.length).map((weight, j) => weight * slopes[j]);
      weights[0] += atFirst;
      weights[last] += atLast;
      return weights;
    },
    integrate(samples) {
      const { value, error } = integrateUniform(mappedSamples(samples, x, width), rule);
      const mend = atFirst * samples.read(0, 1)[0] + atLast * samples.read(last, last + 1)[0];
      // A narrower stencil shows how well x′ is known.
      const rougher = integrateUniform(mappedSamples(samples, x, width - 1), rule).value;
      return { value: value + mend, error: error + 3 * Math.abs(rougher - value) + Math.abs(mend) };
    },
  };
}

function irregularScheme(x: Float64Array, cubic: boolean): Scheme {
  const rule = new IrregularRule(x, cubic);
  return {
    method: cubic ? "irregular" : "trapezoid",
    order: rule.order,
    warnings: [],
    weights: () => rule.weights,
    integrate: (samples) => rule.integrate(whole(samples)),
  };
}

function unevenScheme(caller: string, abscissae: UnevenAbscissae, { order, method }: SampleOptions): Scheme {
  const { x } = abscissae;
  if (method === "trapezoid" || method === "irregular") {
    const asked = wholeOrder(
      caller,
      order ?? (method === "trapezoid" ? 2 : 4),
      method === "trapezoid" ? 2 : 4,
    );
    return irregularScheme(x, asked > 2);
  }
  if (method !== undefined && method !== "mapped") refuseUneven(caller, method, x);
  const asked = order === undefined ? undefined : wholeOrder(caller, order, MAX_SAMPLE_ORDER);
  if (asked === 2 && method === undefined) return irregularScheme(x, false);
  const mapping = findMapping(abscissae);
  if (!mapping && method === "mapped") refuseUneven(caller, method, x);
  // Three samples have no neighbours to tell a safe parabola from a wild one.
  const scheme = mapping
    ? mappedScheme(abscissae, mapping, uniformRule(caller, x.length, undefined, order))
    : irregularScheme(x, x.length > 3);
  if (asked !== undefined && scheme.order < asked) {
    scheme.warnings.push(`the spacing of x allows order ${scheme.order} only, not ${asked}`);
  }
  return scheme;
}

export function planScheme(caller: string, count: number, options: SampleOptions): Scheme {
  const method =
    options.method === undefined ? undefined : checkChoice(caller, "method", options.method, METHODS);
  checkCount(caller, count, 2, "an integral");
  const abscissae = readAbscissae(caller, count, options);
  if (abscissae.kind === "uneven") return unevenScheme(caller, abscissae, options);
  if (method === "irregular" && options.x) {
    // Asked for by name, this takes the abscissae at their word, even where they look like rounded uniform ones.
    return unevenScheme(caller, { kind: "uneven", x: Float64Array.from(options.x), blur: 0 }, options);
  }
  const uniform = method === "mapped" || method === "irregular" ? undefined : method;
  return uniformScheme(abscissae, count, uniformRule(caller, count, uniform, options.order));
}
