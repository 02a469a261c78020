import { checkInteger, describe, type Points, packPoints, toFloat64 } from "@trapezia/core";
import { checkShape } from "./check-shape.js";
import { product, resample } from "./fourier.js";
import { measureShape, type Sampler, type Shape } from "./shape.js";
import { distance, largest, pointOf, showPoint, translate } from "./vectors.js";

/** A closed curve or surface, made by `curve` or `surface`. Its nodes keep the order in which they were given. */
export interface Boundary {
  readonly dimension: 2 | 3;
  /** The nodes along each parameter. Node (i, j) of a surface has index i·shape[1] + j. */
  readonly shape: readonly number[];
  readonly count: number;
  /** Packed coordinates. */
  readonly points: Float64Array;
  /** Packed unit normals, out of the region enclosed. */
  readonly normals: Float64Array;
  /** Σ weightⱼ·f(pointⱼ) integrates a smooth f over the boundary. */
  readonly weights: Float64Array;
  /** A corner, or too few nodes. Solvers pass these on. */
  readonly warnings: readonly string[];
}

const MIN_COUNT = 3;
export const MAX_NODES = 2 ** 21;

const shapes = new WeakMap<object, Shape>();

export function shapeOf(caller: string, name: string, boundary: unknown): Shape {
  const shape = typeof boundary === "object" && boundary !== null ? shapes.get(boundary) : undefined;
  if (shape) return shape;
  throw new TypeError(`${caller}: ${name} must be made by curve() or surface(), got ${describe(boundary)}`);
}

function publish(shape: Shape, points: Float64Array): Boundary {
  checkShape(shape);
  const boundary: Boundary = {
    dimension: shape.dimension,
    shape: [...shape.counts],
    count: shape.count,
    points: points.slice(),
    normals: shape.normals.slice(),
    weights: shape.weights.slice(),
    warnings: [...shape.warnings],
  };
  shapes.set(boundary, shape);
  return boundary;
}

type Parametrisation = (u: number, v: number) => ArrayLike<number>;

function pointAt(
  caller: string,
  f: Parametrisation,
  dimension: number,
  u: number,
  v: number,
): ArrayLike<number> {
  const point = f(u, v);
  let sound = point?.length === dimension;
  for (let c = 0; sound && c < dimension; c++) sound = Number.isFinite(point[c]);
  if (sound) return point;
  const Failure = typeof point === "object" && point !== null ? RangeError : TypeError;
  const place = dimension === 2 ? `t = ${u}` : `(u, v) = ${showPoint([u, v])}`;
  throw new Failure(
    `${caller}: the function must return ${dimension} finite coordinates, got ${describe(point)} at ${place}`,
  );
}

function samplerOf(caller: string, f: Parametrisation, dimension: number): Sampler {
  return ([nu, nv = 1], shift = 0) => {
    const samples = new Float64Array(nu * nv * dimension);
    for (let i = 0; i < nu; i++) {
      for (let j = 0; j < nv; j++) {
        const point = pointAt(
          caller,
          f,
          dimension,
          (2 * Math.PI * (i + shift)) / nu,
          (2 * Math.PI * (j + shift)) / nv,
        );
        samples.set(point, (i * nv + j) * dimension);
      }
    }
    return samples;
  };
}

/** Throws unless `along(t)` returns to its start as t nears 2π. It need not be defined at 2π itself. */
function checkClosed(shape: Shape, parameter: string, along: (t: number) => ArrayLike<number>): void {
  const start = Array.from(along(0));
  const gapAt = (t: number): number => Math.hypot(...Array.from(along(t), (x, c) => x - start[c]));
  const gap = gapAt(2 * Math.PI * (1 - 4 * Number.EPSILON));
  // A gap that is still shrinking fast belongs to a closed curve with an infinite derivative there.
  if (gap <= 1e-7 * shape.radius + 64 * shape.rounding || gap < gapAt(2 * Math.PI - 1e-8) / 4) return;
  const name = shape.dimension === 2 ? "curve" : "surface";
  throw new RangeError(
    `${name}: the ${name} is open: it must be closed, with period 2π in ${parameter}, but ends ${gap.toPrecision(3)} from its start ${showPoint(start)}`,
  );
}

/** Throws if the step from the last sample of a line back to its first is out of keeping with the other steps. */
function checkClosingStep(
  name: string,
  dimension: number,
  points: Float64Array,
  first: number,
  stride: number,
  count: number,
): void {
  const step = (i: number): number =>
    distance(dimension, points, first + i * stride, points, first + ((i + 1) % count) * stride);
  const closing = step(count - 1);
  const beside = Math.max(step(0), step(count - 2));
  const start = showPoint(pointOf(dimension, points, first));
  // One missing node doubles the step.
  if (closing > 1.9 * beside && count > 4) {
    throw new RangeError(
      `${name}: the ${name} is open: the points must go all the way round at equal steps of a parameter, but end ${closing.toPrecision(3)} from their start ${start}, beside steps of ${beside.toPrecision(3)}`,
    );
  }
  if (closing < 1e-6 * beside) {
    throw new RangeError(
      `${name}: the points must not repeat their start at the end, as they do at ${start}`,
    );
  }
}

function curveSamples(given: Points): Float64Array {
  let points = packPoints("curve", "points", given, 2);
  let count = checkInteger("curve", "the number of points", points.length / 2, MIN_COUNT, MAX_NODES);
  const closes =
    distance(2, points, 0, points, count - 1) <=
    1e-6 * distance(2, points, 0, points, 1) + 8 * Number.EPSILON * largest(points);
  if (closes && count > MIN_COUNT) points = points.subarray(0, 2 * --count);
  checkClosingStep("curve", 2, points, 0, 1, count);
  return points;
}

/**
 * A smooth closed curve, from a function of t in [0, 2π) or from points at equal steps of any smooth parameter,
 * either way round. Node j lies at t = 2πj/count. A last point that repeats the first is dropped; given a `count`,
 * points are interpolated to that many.
 *
 * An open, self-crossing or degenerate curve is a `RangeError`; a corner or too few nodes is a warning.
 *
 * @example curve((t) => [2 * Math.cos(t), Math.sin(t)], 128)
 */
export function curve(path: ((t: number) => ArrayLike<number>) | Points, count?: number): Boundary {
  let samples: Float64Array;
  let shape: Shape;
  if (typeof path === "function") {
    const counts = [checkInteger("curve", "count", count, MIN_COUNT, MAX_NODES)];
    const f = (t: number): ArrayLike<number> => path(t);
    const sampler = samplerOf("curve", f, 2);
    samples = sampler(counts);
    shape = measureShape(samples, counts, sampler);
    checkClosed(shape, "t", (t) => pointAt("curve", f, 2, t, 0));
  } else {
    samples = curveSamples(path);
    shape = measureShape(samples, [samples.length / 2]);
    if (count !== undefined && count !== shape.count) {
      const given = shape;
      const sampler: Sampler = (counts, shift) =>
        translate(resample(given.points, given.counts, counts, shift), given.centre);
      samples = sampler([checkInteger("curve", "count", count, MIN_COUNT, MAX_NODES)]);
      shape = measureShape(samples, [count], sampler);
      shape.error = Math.max(shape.error, given.error);
    }
  }
  const counts = [Math.max(2 * shape.count, 128)];
  const points = shape.sampler
    ? translate(shape.sampler(counts), shape.centre, -1)
    : resample(shape.points, shape.counts, counts);
  shape.outline = { counts, points };
  return publish(shape, samples);
}

/**
 * A smooth doubly periodic surface (a deformed torus), from a function of (u, v) in [0, 2π)² or from its nu·nv
 * points, in either orientation. Node (i, j) lies at (2πi/nu, 2πj/nv). Choose counts that make the cells about
 * square. It is checked as a curve is.
 */
export function surface(
  patch: ((u: number, v: number) => ArrayLike<number>) | Points,
  shape: readonly number[],
): Boundary {
  const counts = Array.from(toFloat64("surface", "shape", shape, 2), (count, axis) =>
    checkInteger("surface", `shape[${axis}]`, count, MIN_COUNT),
  );
  const count = checkInteger("surface", "the number of nodes", product(counts), 1, MAX_NODES);
  if (typeof patch !== "function") {
    const samples = packPoints("surface", "points", patch, 3);
    if (samples.length !== 3 * count) {
      throw new RangeError(
        `surface: shape ${describe(counts)} needs ${count} points, got ${samples.length / 3}`,
      );
    }
    const [nu, nv] = counts;
    for (let j = 0; j < nv; j++) checkClosingStep("surface", 3, samples, j, nv, nu);
    for (let i = 0; i < nu; i++) checkClosingStep("surface", 3, samples, i * nv, 1, nv);
    return publish(measureShape(samples, counts), samples);
  }
  const sampler = samplerOf("surface", patch, 3);
  const samples = sampler(counts);
  const measured = measureShape(samples, counts, sampler);
  for (let other = 0.3; other < 6; other += 0.7) {
    checkClosed(measured, "u", (u) => pointAt("surface", patch, 3, u, other));
    checkClosed(measured, "v", (v) => pointAt("surface", patch, 3, other, v));
  }
  return publish(measured, samples);
}
