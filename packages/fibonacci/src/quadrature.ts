import { Accumulator, checkAllFinite, describe, type RealField, toFloat64 } from "@trapezia/core";

/** Terms added plainly before their sum joins the compensated total. */
const BLOCK = 32;

export interface Quadrature {
  /** The integral of a function of the coordinates, or of its samples at the points. Every value must be finite. */
  integrate(f: RealField): number;
  /** The integral divided by the area. */
  mean(f: RealField): number;
}

function sumSamples(caller: string, weights: Float64Array, f: ArrayLike<number>): number {
  const samples = toFloat64(caller, "samples", f, weights.length);
  const total = new Accumulator();
  for (let from = 0; from < samples.length; from += BLOCK) {
    const to = Math.min(from + BLOCK, samples.length);
    let block = 0;
    for (let i = from; i < to; i++) block += weights[i] * samples[i];
    total.add(block);
  }
  if (!Number.isFinite(total.value)) checkAllFinite(caller, "samples", samples);
  return total.value;
}

function sumFunction(
  caller: string,
  points: Float64Array,
  weights: Float64Array,
  f: (...x: number[]) => number,
): number {
  const dimensions = points.length / weights.length;
  const total = new Accumulator();
  for (let i = 0, at = 0; i < weights.length; i++, at += dimensions) {
    const value =
      dimensions === 3 ? f(points[at], points[at + 1], points[at + 2]) : f(points[at], points[at + 1]);
    if (!Number.isFinite(value)) {
      const Failure = typeof value === "number" ? RangeError : TypeError;
      const place = describe(points.subarray(at, at + dimensions));
      throw new Failure(
        `${caller}: f must be a finite number at every point, got ${describe(value)} at point ${i}, ${place}`,
      );
    }
    total.add(weights[i] * value);
  }
  return total.value;
}

export function quadrature(points: Float64Array, weights: Float64Array, area: number): Quadrature {
  const sum = (caller: string, f: RealField): number =>
    typeof f === "function" ? sumFunction(caller, points, weights, f) : sumSamples(caller, weights, f);
  return { integrate: (f) => sum("integrate", f), mean: (f) => sum("mean", f) / area };
}
