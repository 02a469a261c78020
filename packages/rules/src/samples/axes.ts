import {
  type AxisLayout,
  accurateSum,
  axisLayout,
  checkOptions,
  describe,
  toFloat64,
  toOutput,
} from "@trapezia/core";
import { applyScheme } from "./integrate-samples.js";
import { guarded } from "./samples.js";
import { planScheme, SAMPLE_OPTIONS, type SampleMethod, type SampleOptions } from "./scheme.js";

/** The lines of a flat, row-major array. */
export interface AxisOptions {
  /** Default: one line. */
  shape?: readonly number[];
  /** Default: the last. Negative axes count from the end. */
  axis?: number;
  out?: Float64Array;
}

export const AXIS_OPTIONS = ["shape", "axis", "out"];
/** Terms are summed in blocks of this many, so that rounding errors do not grow with the length of a line. */
const BLOCK = 128;

function contractRows(y: Float64Array, weights: Float64Array, out: Float64Array): void {
  const count = weights.length;
  const blocks = new Float64Array(Math.ceil(count / BLOCK));
  for (let row = 0, at = 0; row < out.length; row++, at += count) {
    for (let block = 0; block < blocks.length; block++) {
      const end = Math.min(count, (block + 1) * BLOCK);
      let even = 0;
      let odd = 0;
      let j = block * BLOCK;
      for (; j + 1 < end; j += 2) {
        even += weights[j] * y[at + j];
        odd += weights[j + 1] * y[at + j + 1];
      }
      blocks[block] = even + odd + (j < end ? weights[j] * y[at + j] : 0);
    }
    out[row] = blocks.length === 1 ? blocks[0] : accurateSum(blocks);
  }
}

/** Adds to `sums` the rows j … j + 3 that there are, which begin at y[at]. Four streams keep the memory busy. */
function addRows(y: Float64Array, at: number, weights: Float64Array, j: number, sums: Float64Array): void {
  const n = sums.length;
  if (j + 4 > weights.length) {
    for (let k = 0; j + k < weights.length; k++)
      for (let i = 0; i < n; i++) sums[i] += weights[j + k] * y[at + k * n + i];
    return;
  }
  const a = weights[j];
  const b = weights[j + 1];
  const c = weights[j + 2];
  const d = weights[j + 3];
  for (let i = 0, p = at; i < n; i++, p++)
    sums[i] += a * y[p] + b * y[p + n] + (c * y[p + 2 * n] + d * y[p + 3 * n]);
}

function contractColumns(y: Float64Array, weights: Float64Array, inner: number, out: Float64Array): void {
  // Kahan's summation: what a total cannot take of a block stays behind for the next.
  const partial = new Float64Array(inner);
  for (let line = 0; line < out.length; line += inner) {
    out.fill(0, line, line + inner);
    partial.fill(0);
    for (let j = 0; j < weights.length; j += 4) {
      addRows(y, line * weights.length + j * inner, weights, j, partial);
      if ((j + 4) % BLOCK !== 0 && j + 4 < weights.length) continue;
      for (let i = 0; i < inner; i++) {
        const total = out[line + i] + partial[i];
        partial[i] -= total - out[line + i];
        out[line + i] = total;
      }
    }
  }
}

/** Σⱼ weights[j]·y[o, j, i], for every o and i. */
function contract(
  caller: string,
  y: Float64Array,
  { outer, inner }: AxisLayout,
  weights: Float64Array,
  into?: Float64Array,
) {
  const out = into ?? new Float64Array(outer * inner);
  const compute = (scale: number): Float64Array => {
    const scaled = scale === 1 ? weights : weights.map((weight) => weight * scale);
    if (inner === 1) contractRows(y, scaled, out);
    else contractColumns(y, scaled, inner, out);
    for (let i = 0; scale !== 1 && i < out.length; i++) out[i] /= scale;
    return out;
  };
  return guarded(caller, y, compute, (result) => Number.isFinite(accurateSum(result)));
}

/** `integrateSamples` along one axis of a row-major array. The result has the other axes, in their order. */
export function integrateAxis(y: ArrayLike<number>, options: SampleOptions & AxisOptions): Float64Array {
  const caller = "integrateAxis";
  checkOptions(caller, options, [...SAMPLE_OPTIONS, ...AXIS_OPTIONS]);
  const values = toFloat64(caller, "y", y);
  const layout = axisLayout(caller, values.length, options.shape, options.axis);
  const weights = planScheme(caller, layout.count, options).weights();
  return contract(
    caller,
    values,
    layout,
    weights,
    toOutput(caller, options.out, layout.outer * layout.inner, y, options.x),
  );
}

/** Each of `step`, `order` and `method` is one value for all axes, or a list with one for each. */
export interface BoxOptions {
  shape: readonly number[];
  step?: number | readonly (number | undefined)[];
  /** The abscissae of each axis that has no step. */
  x?: readonly (ArrayLike<number> | undefined)[];
  order?: number | readonly (number | undefined)[];
  method?: SampleMethod | readonly (SampleMethod | undefined)[];
}

export interface BoxIntegral {
  value: number;
  error: number;
  /** The least of the axes' orders. */
  order: number;
  methods: SampleMethod[];
  warnings: string[];
}

/** The integral of a row-major array over all its axes. The error is the sum of those of the axes. */
export function integrateBox(y: ArrayLike<number>, options: BoxOptions): BoxIntegral {
  const caller = "integrateBox";
  checkOptions(caller, options, [...SAMPLE_OPTIONS, "shape"]);
  const values = toFloat64(caller, "y", y);
  const { shape } = options;
  axisLayout(caller, values.length, shape ?? []);
  const ofAxis = <T>(name: string, option: T | readonly T[], axis: number): T => {
    if (typeof option !== "object" && (name !== "x" || option === undefined)) return option;
    const list = option as readonly T[];
    if (list?.length === shape.length) return list[axis];
    throw new RangeError(
      `${caller}: ${name} must have one entry for each of the ${shape.length} axes, got ${describe(option)}`,
    );
  };
  const schemes = shape.map((count, axis) =>
    planScheme(`${caller}, axis ${axis}`, count, {
      step: ofAxis("step", options.step, axis),
      x: ofAxis<ArrayLike<number> | undefined>("x", options.x, axis),
      order: ofAxis("order", options.order, axis),
      method: ofAxis("method", options.method, axis),
    }),
  );
  const weights = schemes.map((scheme) => scheme.weights());
  // Integrating over all axes but one leaves a line, from which the error along that axis is judged.
  let [leading, value, error] = [values, 0, 0];
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    let line = leading;
    for (let d = 0; d < axis; d++) {
      line = contract(caller, line, { outer: 1, count: shape[d], inner: line.length / shape[d] }, weights[d]);
    }
    const estimate = applyScheme(caller, line, schemes[axis]);
    [value, error] = [estimate.value, error + estimate.error];
    const count = shape[axis];
    if (axis > 0)
      leading = contract(caller, leading, { outer: leading.length / count, count, inner: 1 }, weights[axis]);
  }
  return {
    value,
    error,
    order: Math.min(...schemes.map(({ order }) => order)),
    methods: schemes.map(({ method }) => method),
    warnings: schemes.flatMap(({ warnings }, axis) => warnings.map((warning) => `axis ${axis}: ${warning}`)),
  };
}
