export type { Incident } from "./incident.js";
export {
  planScattering,
  type ScatteringPlan,
  type ScatteringPlanOptions,
  type ScatteringSolveOptions,
  solveScattering,
} from "./plan.js";
export type { ScatteringSolution } from "./solution.js";
export {
  planVolumePotential,
  type VolumePotential,
  type VolumePotentialApplyOptions,
  type VolumePotentialPlan,
  type VolumePotentialPlanOptions,
  volumePotential,
} from "./volume-potential.js";
