export { type Bandwidths, factorBanded, factorBandedComplex } from "./banded.js";
export { bicgstab, bicgstabComplex } from "./bicgstab.js";
export { type Conditioned, factorDense, factorDenseComplex } from "./dense.js";
export type { ComplexFactorization, Factorization } from "./factorization.js";
export { type GmresOptions, gmres, gmresComplex } from "./gmres.js";
export type { KrylovOptions, KrylovResult, Operator } from "./krylov.js";
export { leastSquares } from "./least-squares.js";
