export { type AxisLayout, axisLayout, shapeSize } from "./axes.js";
export {
  checkAllFinite,
  checkChoice,
  checkFinite,
  checkFunction,
  checkInteger,
  checkOptions,
  checkPositive,
  describe,
  toComplex,
  toFloat64,
  toOutput,
} from "./checks.js";
export { cAbs, cAdd, cDiv, cExp, cLog, cMul, complexArray, cScale, cSqrt, cSub } from "./complex.js";
export { ConvergenceError, checkpoint } from "./errors.js";
export { checkGrid, nodePosition, packPoints, sampleComplex, sampleReal, unitDirections } from "./grid.js";
export { Accumulator, accurateSum } from "./sum.js";
export type {
  Complex,
  ComplexArray,
  Field,
  Grid,
  Points,
  Progress,
  RealField,
  RunOptions,
  Signal,
  Singularity,
} from "./types.js";
