export type { CompactRow, CompactRule, PlacedRow } from "./compact/rows.js";
export { compactRows, compactRule, modifiedWavenumber, resolvingEfficiency } from "./compact/rule.js";
export { type CompositeOptions, compositeRule } from "./ends/composite.js";
export { compactRuleDigits, type DigitsOptions, ruleDigits } from "./ends/digits.js";
export {
  type EndRule,
  fornbergReegerRule,
  gregoryRule,
  hybridRule,
  laguerreRule,
  midpointRule,
  minimumNormRule,
  nonNegativeRule,
} from "./ends/rules.js";
export type { FornbergReegerOptions, HybridOptions, MinimumNormOptions, RuleSpec } from "./ends/spec.js";
export type { Integral } from "./functions/adaptive.js";
export type { Integrand } from "./functions/domain.js";
export { type FourierOptions, type FourierTransform, fourierTransform } from "./functions/fourier.js";
export { type IntegrateOptions, integrate } from "./functions/integrate.js";
export {
  integrateOscillatory,
  type OscillatoryIntegral,
  type OscillatoryOptions,
} from "./functions/oscillatory.js";
export type { Amplitude } from "./functions/tails.js";
export type { CompactOptions } from "./generate/compact.js";
export type { RuleSingularity } from "./generate/moments.js";
export {
  type AxisOptions,
  type BoxIntegral,
  type BoxOptions,
  integrateAxis,
  integrateBox,
} from "./samples/axes.js";
export type { CellOptions } from "./samples/cells.js";
export { cellIntegrals, cumulativeIntegral } from "./samples/cumulative.js";
export { integrateWithDerivatives, integrateWithMargin } from "./samples/extra-data.js";
export { integrateSamples, quadratureWeights, type SampleIntegral } from "./samples/integrate-samples.js";
export type { SampleMethod, SampleOptions } from "./samples/scheme.js";
