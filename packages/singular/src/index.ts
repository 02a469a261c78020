export { type AngularPlan, angularWeight, planAngularWeights } from "./grid/angular.js";
export { integrateSingular, type SingularIntegralOptions } from "./grid/integrate.js";
export { offGridWeights } from "./grid/quadratic.js";
export {
  type GridKernel,
  type RealKernel,
  type Stencil,
  type StencilOptions,
  singularStencil,
} from "./grid/stencil.js";
export * from "./layer/index.js";
