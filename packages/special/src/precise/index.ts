export { bernoulliNumber, bernoulliPolynomial } from "./bernoulli.js";
export { hurwitzZeta, hurwitzZetaDerivative, zeta, zetaComplex } from "./zeta.js";
