export { type CurveKernel, type CurveRule, type CurveRuleOptions, curveRule } from "./curve-rule.js";
export { type CurveIntegralOptions, integrateCurve } from "./integrate-curve.js";
export { integrateSurface, type SurfaceIntegralOptions } from "./integrate-surface.js";
export type { SurfaceGrid } from "./surface-grid.js";
export { planSurfaceRule, type SurfaceRule, type SurfaceRuleOptions } from "./surface-rule.js";
export type { SurfaceTerm } from "./surface-term.js";
