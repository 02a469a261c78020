export type { End } from "./ends/closure.js";
export { differenceInPlace, type InPlaceOptions, integrateInPlace } from "./in-place.js";
export {
  type CompactPlan,
  type CompactPlanOptions,
  type DerivativeOptions,
  derivative,
  highPass,
  type InterpolationOptions,
  interpolateMidpoints,
  lowPass,
  type PassOptions,
  planCompact,
  secondDerivative,
  staggeredDerivative,
} from "./operations.js";
export type { LineOptions } from "./options.js";
export { type RemapOptions, remap } from "./remap.js";
export { type Butterworth, butterworth, type FilterOptions } from "./schemes/butterworth.js";
export { type CompactScheme, type CompactSchemeOptions, compactScheme } from "./schemes/scheme.js";
export type { SegmentMethod } from "./segments/method.js";
