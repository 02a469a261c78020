export type { Velocity } from "./convection/flow.js";
export { type ConvectionOptions, type ConvectionSolution, solveConvection } from "./convection/solve.js";
export type { FredholmOptions } from "./fredholm/problem.js";
export { type FredholmPlan, type FredholmSolution, planFredholm, solveFredholm } from "./fredholm/solve.js";
export {
  type LaplaceTransform,
  type LaplaceTransformOptions,
  laplaceTransform,
} from "./laplace/transform.js";
export {
  type Coefficient,
  type LinearOdeOptions,
  type LinearOdeSolution,
  solveLinearOde,
} from "./ode/solve.js";
