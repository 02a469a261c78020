// The sweeps in plain JavaScript, for runtimes without WebAssembly SIMD. They also define the kernels' tables.
import type { View } from "../lines.js";

/** Sweeps `count` samples of the first line of `x` into `y`. */
export type LineKernel = (table: Float64Array, x: View, y: View, count: number, state: Float64Array) => void;

/**
 * A stencil, then the recursion y(i) = χ(i) − Σ αₖ y(i − k), whose result is held back and scaled. The table holds:
 * the samples that the stencil looks back, its pairs q, the length p of the recursion, the delay, the stencil's sign and
 * sum, and the gain; then q weights and p values of α. The state is those samples, then p values of y, the newest first.
 */
export const recursionOnLine: LineKernel = (table, x, y, count, state) => {
  const [held, q, p, delay, sign, sum, gain] = table;
  const [pairs, alpha] = [table.subarray(7), table.subarray(7 + q)];
  const [inputs, outputs] = [new Float64Array(held + 1), new Float64Array(p + 1)];
  inputs.set(state.subarray(0, held));
  outputs.set(state.subarray(held, held + p));
  for (let i = 0; i < count; i++) {
    for (let k = held; k > 0; k--) inputs[k] = inputs[k - 1];
    inputs[0] = x.data[x.start + i * x.stride];
    const centre = inputs[q];
    let value = sum * centre;
    for (let k = 0; k < q; k++) {
      value += pairs[k] * (inputs[q - 1 - k] - centre + sign * (inputs[held + 1 - q + k] - centre));
    }
    for (let k = p; k > 0; k--) {
      outputs[k] = outputs[k - 1];
      value -= alpha[k - 1] * outputs[k];
    }
    outputs[0] = value;
    y.data[y.start + i * y.stride] = gain * outputs[delay];
  }
  state.set(inputs.subarray(0, held));
  state.set(outputs.subarray(0, p), held);
};

/**
 * Σ Re(weight·e) over a filter's sections, where e = x − m is the lag of a section's smoother. The loop follows e from the
 * differences of x, so a constant gives exactly nothing, and no step is too small to change the state. The table holds:
 * the number of sections, which is even; 1 if the sum is added to y; and otherwise the part of x that it is added to; then
 * each section's rate and weight. The state is each section's m. Complex numbers are real and imaginary parts.
 */
export const sectionsOnLine: LineKernel = (table, x, y, count, state) => {
  const [sections, adds, through] = table;
  for (let section = 0; section < sections; section++) {
    const [rateRe, rateIm, weightRe, weightIm] = table.subarray(3 + 4 * section);
    let previous = x.data[x.start];
    let re = previous - state[2 * section];
    let im = -state[2 * section + 1];
    for (let i = 0, to = y.start; i < count; i++, to += y.stride) {
      const sample = x.data[x.start + i * x.stride];
      const lag = re + (sample - previous);
      y.data[to] = (adds || section > 0 ? y.data[to] : through * sample) + (weightRe * lag - weightIm * im);
      previous = sample;
      re = lag + rateIm * im - rateRe * lag;
      im = im - rateRe * im - rateIm * lag;
    }
    state[2 * section] = previous - re;
    state[2 * section + 1] = -im;
  }
};
