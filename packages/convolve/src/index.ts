export { type ConvolutionOptions, type ConvolutionPlan, planConvolution } from "./convolution.js";
export { type FftOptions, fft } from "./fft.js";
export { fastLength } from "./line-plan.js";
