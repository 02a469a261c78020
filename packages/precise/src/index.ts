export { Decimal } from "decimal.js";
export { Fraction } from "fraction.js";
export { decimals, type Exact, fraction, toDecimal, toNumber } from "./exact.js";
export { type FixedFactors, FixedPoint } from "./fixed-point.js";
export { binomial, factorial } from "./integers.js";
export { linearProgram } from "./linear-program.js";
export { minimumNormExact, solveExact } from "./solve-exact.js";
export { minimumNormPrecise, solvePrecise } from "./solve-precise.js";
export type { ExactMatrix } from "./system.js";
