export {
  type BoundaryOptions,
  type BoundaryPoints,
  type ClosestPoints,
  type Component,
  type ImplicitBoundary,
  implicitBoundary,
  type MaskOptions,
  maskBoundary,
} from "./boundary.js";
export type { BoundaryFunction } from "./boundary-data.js";
export type { Averaging } from "./geometry/averaging.js";
export { type HelmholtzOptions, type HelmholtzSolution, solveHelmholtz } from "./helmholtz.js";
export { type LayerOptions, type LayerPlan, planHelmholtzLayer, planLaplaceLayer } from "./layer.js";
export { type PoissonOptions, type PoissonSolution, solvePoisson } from "./poisson.js";
export {
  circle,
  ellipsoid,
  flower,
  rotate,
  type Shape,
  sphere,
  subtract,
  torus,
  translate,
  union,
} from "./shapes.js";
export type { BoundaryData } from "./solve/conditions.js";
