export type { ArrayOptions } from "./arguments.js";
export {
  besselJ,
  besselJArray,
  besselJComplex,
  besselJSequence,
  besselY,
  hankel1,
  hankel1Array,
  hankel1Sequence,
  type SequenceOptions,
} from "./bessel/bessel.js";
export { erfc, erfcArray } from "./gamma/erfc.js";
export { digamma, gamma, gammaArray, logGamma } from "./gamma/gamma.js";
export { upperGamma, upperGammaArray } from "./gamma/incomplete.js";
export { type EpsteinOptions, epsteinZeta } from "./lattice/epstein.js";
export { epsteinZetaDerivative, planWignerLimits, type WignerPlan, wignerLimits } from "./lattice/wigner.js";
export { bernoulliNumber, bernoulliPolynomial } from "./zeta/bernoulli.js";
export { hurwitzZeta, hurwitzZetaDerivative } from "./zeta/hurwitz.js";
export { zeta, zetaComplex } from "./zeta/riemann.js";
