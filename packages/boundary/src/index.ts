export { type Boundary, curve, surface } from "./geometry/boundary.js";
export type { KernelPair, KernelTerm } from "./kernels/custom.js";
export type { LayerOptions, LayerPlan } from "./operators/layer-plan.js";
export {
  type Layer,
  planHelmholtzLayer,
  planKernelLayer,
  planLaplaceLayer,
  planStokesLayer,
} from "./operators/layers.js";
export type { BoundaryData } from "./solvers/data.js";
export { type HelmholtzOptions, type HelmholtzSolution, solveHelmholtz } from "./solvers/helmholtz.js";
export { type LaplaceOptions, type LaplaceSolution, solveLaplace } from "./solvers/laplace.js";
export { type ObstacleOptions, type ObstacleSolution, solveObstacle } from "./solvers/obstacle.js";
export type { SolverOptions } from "./solvers/problem.js";
export type { Solution } from "./solvers/solution.js";
export { type StokesOptions, type StokesSolution, solveStokes } from "./solvers/stokes.js";
