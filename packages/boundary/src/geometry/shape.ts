import { mapModes, product, resample, slope, spectralTail } from "./fourier.js";
import { Interpolant } from "./interpolant.js";
import { components, dot, interleave, largest, translate } from "./vectors.js";

/** A parametrisation, sampled on a grid of these counts whose nodes are moved on by `shift` of a step. */
export type Sampler = (counts: readonly number[], shift?: number) => Float64Array;

/** What the solvers know about one closed curve or surface. */
export interface Shape {
  dimension: 2 | 3;
  counts: readonly number[];
  count: number;
  /** Of the bounding box. Positions are kept relative to it, so that a distant origin costs no more digits. */
  centre: number[];
  /** The greatest distance of a node from the centre. */
  radius: number;
  /** The least side of the bounding box. */
  width: number;
  points: Float64Array;
  /** The derivatives with respect to each parameter. */
  tangents: Float64Array[];
  /** 1 if the parametrisation's own normal points out of the region enclosed, and −1 if into it. */
  orientation: number;
  /** Unit normals out of the region enclosed. */
  normals: Float64Array;
  /** The trapezoidal weights: length or area per node. */
  weights: Float64Array;
  /** The longer step at each node. */
  spacings: Float64Array;
  /** Of a curve, 1 on the unit circle; empty for a surface. */
  curvatures: Float64Array;
  /** The area or volume enclosed. */
  content: number;
  /** The rounding error of a coordinate as it was given. */
  rounding: number;
  /** How far the interpolant may lie from the true boundary. */
  error: number;
  /** The vertices that crossings are looked for on. */
  outline: { counts: readonly number[]; points: Float64Array };
  sampler?: Sampler;
  warnings: string[];
  /** Position, then tangents, at any parameter. Made on first use. */
  interpolant(): Interpolant;
}

/** Any irrational part of a step will do: no frequency then passes for another on both grids. */
export const GOLDEN_SHIFT = (3 - Math.sqrt(5)) / 2;

/** Writes `sign` times the normal of length Jacobian, from a record of `Shape.interpolant` that starts at `at`. */
export function areaNormal(
  dimension: number,
  record: Float64Array,
  at: number,
  sign: number,
  out: Float64Array,
  to: number,
): void {
  if (dimension === 2) {
    out[to] = sign * record[at + 3];
    out[to + 1] = -sign * record[at + 2];
    return;
  }
  for (let c = 0; c < 3; c++) {
    const p = at + 3 + ((c + 1) % 3);
    const q = at + 3 + ((c + 2) % 3);
    out[to + c] = sign * (record[p] * record[q + 3] - record[q] * record[p + 3]);
  }
}

/** The product of the steps of the parameters. */
export const cellSize = (counts: readonly number[]): number =>
  (2 * Math.PI) ** counts.length / product(counts);

/** How far apart a target and the boundary can seem when the target is meant to lie on it. */
export const slackOf = (shape: Shape): number => 4 * shape.error + 32 * shape.rounding;

/** Differentiates samples spectrally. It checks nothing: a degenerate shape has weights of zero. */
export function measureShape(samples: Float64Array, counts: readonly number[], sampler?: Sampler): Shape {
  const dimension = counts.length === 1 ? 2 : 3;
  const count = product(counts);
  const ranges = Array.from({ length: dimension }, (_, c) => {
    const values = components(samples, dimension, c);
    return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  });
  const centre = ranges.map(([low, high]) => low / 2 + high / 2);
  const noise = Number.EPSILON * largest(samples);
  const raw = translate(samples, centre, -1);
  const points = counts.reduce((values, _, axis) => mapModes(values, counts, axis, { noise }), raw);
  const tangents = counts.map((_, axis) => mapModes(points, counts, axis, { multiplier: slope, noise }));
  const records = (): Float64Array => interleave(count, [points, ...tangents]);

  const normals = new Float64Array(count * dimension);
  const weights = new Float64Array(count);
  const spacings = new Float64Array(count);
  const joined = records();
  const cell = cellSize(counts);
  let [radius, content] = [0, 0];
  for (let j = 0; j < count; j++) {
    areaNormal(dimension, joined, j * dimension * dimension, 1, normals, j * dimension);
    const jacobian = Math.sqrt(dot(dimension, normals, j, normals, j));
    content += (cell * dot(dimension, points, j, normals, j)) / dimension;
    for (let c = 0; c < dimension; c++) normals[j * dimension + c] /= jacobian;
    weights[j] = cell * jacobian;
    radius = Math.max(radius, Math.sqrt(dot(dimension, points, j, points, j)));
    for (let axis = 0; axis < counts.length; axis++) {
      const speed = Math.sqrt(dot(dimension, tangents[axis], j, tangents[axis], j));
      spacings[j] = Math.max(spacings[j], (2 * Math.PI * speed) / counts[axis]);
    }
  }
  const orientation = content < 0 ? -1 : 1;
  for (let i = 0; i < normals.length; i++) normals[i] *= orientation;

  let curvatures = new Float64Array(0);
  if (dimension === 2) {
    const second = mapModes(points, counts, 0, { multiplier: (m) => ({ re: -m * m, im: 0 }), noise });
    curvatures = weights.map((weight, j) => -dot(2, second, j, normals, j) * (cell / weight) ** 2);
  }
  let error: number;
  if (sampler) {
    const between = translate(sampler(counts, GOLDEN_SHIFT), centre, -1);
    error = largest(resample(points, counts, counts, GOLDEN_SHIFT).map((x, i) => x - between[i]));
  } else error = spectralTail(points, counts);

  let interpolant: Interpolant | undefined;
  return {
    dimension,
    counts,
    count,
    centre,
    radius,
    width: Math.min(...ranges.map(([low, high]) => high - low)),
    points,
    tangents,
    orientation,
    normals,
    weights,
    spacings,
    curvatures,
    content: Math.abs(content),
    rounding: noise,
    error,
    outline: { counts, points },
    sampler,
    warnings: [],
    interpolant() {
      interpolant ??= new Interpolant(records(), counts);
      return interpolant;
    },
  };
}

/** The same curve on `factor` times the nodes: from its function if that still gives the same nodes. */
export function refineCurve(shape: Shape, factor: number): Shape {
  const counts = [shape.count * factor];
  const samples = shape.sampler?.(counts);
  const agrees = (fine: Float64Array): boolean =>
    shape.points.every((x, i) => {
      const given = fine[2 * factor * (i >> 1) + (i & 1)] - shape.centre[i & 1];
      return Math.abs(given - x) <= 1e-12 * shape.radius + 64 * shape.rounding;
    });
  if (samples && agrees(samples)) return measureShape(samples, counts, shape.sampler);
  return resampleShape(shape, counts);
}

/** The interpolant of a shape, on other nodes. */
export function resampleShape(shape: Shape, counts: readonly number[], shift = 0): Shape {
  const moved = measureShape(resample(shape.points, shape.counts, counts, shift), counts);
  const centre = moved.centre.map((x, c) => x + shape.centre[c]);
  return { ...moved, centre, rounding: shape.rounding, error: shape.error };
}
