export {
  type HelmholtzField,
  type HelmholtzOptions,
  type HelmholtzPlan,
  type HelmholtzStrengths,
  helmholtzSum,
  planHelmholtz,
} from "./helmholtz.js";
export {
  type LaplaceField,
  type LaplacePlan,
  type LaplaceStrengths,
  laplaceSum,
  planLaplace,
} from "./laplace.js";
export type { SumOptions, SumPlan } from "./problem.js";
export { planStokes, type StokesField, type StokesPlan, type StokesStrengths, stokesSum } from "./stokes.js";
