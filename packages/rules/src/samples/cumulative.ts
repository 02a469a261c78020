import { Accumulator, accurateSum, axisLayout, checkOptions, toFloat64, toOutput } from "@trapezia/core";
import { checkCount } from "../order.js";
import { AXIS_OPTIONS, type AxisOptions } from "./axes.js";
import { type CellOptions, planCells } from "./cells.js";
import { guarded } from "./samples.js";
import { SAMPLE_OPTIONS } from "./scheme.js";

/** A running sum restarts after this many cells, so that rounding errors do not grow with the length of a line. */
const BLOCK = 64;
/** Strided lines are copied this many at a time: they share their cache lines. */
const TILE = 8;

/** Turns cell integrals into the running integral, times `step`. Returns its last value. */
function accumulate(cells: Float64Array, step: number): number {
  const total = new Accumulator();
  for (let start = 0; start < cells.length; start += BLOCK) {
    const base = total.value;
    const end = Math.min(cells.length, start + BLOCK);
    let sum = 0;
    for (let j = start; j < end; j++) {
      sum += cells[j];
      cells[j] = step * (base + sum);
    }
    total.add(sum);
  }
  return total.value;
}

function multiply(cells: Float64Array, step: number): number {
  const total = accurateSum(cells);
  for (let j = 0; j < cells.length; j++) cells[j] *= step;
  return total;
}

/** The cell integrals along an axis or, if `running`, their running sums after a leading zero. */
function alongAxis(
  caller: string,
  y: ArrayLike<number>,
  options: CellOptions & AxisOptions,
  running: boolean,
): Float64Array {
  const values = toFloat64(caller, "y", y);
  checkOptions(caller, options, [...SAMPLE_OPTIONS, ...AXIS_OPTIONS]);
  const { outer, count, inner } = axisLayout(caller, values.length, options.shape, options.axis);
  checkCount(caller, count, running ? 1 : 2, running ? "a running integral" : "a cell");
  const { kernel, step } = planCells(caller, count, options);
  const length = running ? count : count - 1;
  const out = toOutput(caller, options.out, outer * length * inner, y, options.x);

  /** Returns a number that is finite if all the samples are, and no sum overflowed. */
  const line = (samples: Float64Array, result: Float64Array): number => {
    result[0] = 0;
    const cells = running ? result.subarray(1) : result;
    kernel(samples, cells);
    return 0 * samples[0] + 0 * (running ? accumulate : multiply)(cells, step);
  };
  const contiguous = (source: Float64Array, target: Float64Array, lines: number): number => {
    let witness = 0;
    for (let k = 0; k < lines; k++) {
      witness += line(
        source.subarray(k * count, (k + 1) * count),
        target.subarray(k * length, (k + 1) * length),
      );
    }
    return witness;
  };
  const strided = (source: Float64Array): number => {
    const tile = Math.min(TILE, inner);
    const [gathered, results] = [new Float64Array(tile * count), new Float64Array(tile * length)];
    let witness = 0;
    for (let o = 0; o < outer; o++) {
      for (let i = 0; i < inner; i += tile) {
        const lines = Math.min(tile, inner - i);
        for (let j = 0, at = o * count * inner + i; j < count; j++, at += inner) {
          for (let k = 0; k < lines; k++) gathered[k * count + j] = source[at + k];
        }
        witness += contiguous(gathered, results, lines);
        for (let j = 0, at = o * length * inner + i; j < length; j++, at += inner) {
          for (let k = 0; k < lines; k++) out[at + k] = results[k * length + j];
        }
      }
    }
    return witness;
  };
  const compute = (scale: number): number => {
    const source = scale === 1 ? values : values.map((value) => value * scale);
    const witness = inner === 1 ? contiguous(source, out, outer) : strided(source);
    for (let i = 0; scale !== 1 && i < out.length; i++) out[i] /= scale;
    return witness;
  };
  guarded(caller, values, compute, Number.isFinite);
  return out;
}

/**
 * The integral from the first sample to each sample, so the result starts at 0 and has the shape of `y`. Every
 * value has the full order, and is exact for polynomials of lower degree. Smoothly stretched `x` keep a high
 * order; irregular ones get at most 4.
 *
 * @example cumulativeIntegral([0, 1, 8, 27], { step: 1 }) // 0, 0.25, 4, 20.25
 */
export function cumulativeIntegral(y: ArrayLike<number>, options: CellOptions & AxisOptions): Float64Array {
  return alongAxis("cumulativeIntegral", y, options ?? {}, true);
}

/** The integral over each cell between neighbouring samples: the axis is one shorter than that of `y`. */
export function cellIntegrals(y: ArrayLike<number>, options: CellOptions & AxisOptions): Float64Array {
  return alongAxis("cellIntegrals", y, options ?? {}, false);
}
