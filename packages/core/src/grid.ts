import { shapeSize } from "./axes.js";
import { checkAllFinite, checkPositive, describe, toFloat64 } from "./checks.js";
import type { Complex, ComplexArray, Field, Grid, Points, RealField } from "./types.js";

/** Checks a grid with one of the given numbers of dimensions and at most `maxNodes` nodes; returns its node count. */
export function checkGrid(
  caller: string,
  grid: Grid,
  dimensions: readonly number[],
  maxNodes: number,
): number {
  if (typeof grid !== "object" || grid === null) {
    throw new TypeError(`${caller}: grid must be { origin, step, shape }, got ${describe(grid)}`);
  }
  const size = shapeSize(caller, "grid.shape", grid.shape);
  if (!dimensions.includes(grid.shape.length)) {
    throw new RangeError(
      `${caller}: grid must have ${dimensions.join(" or ")} dimensions, got ${grid.shape.length}`,
    );
  }
  checkAllFinite(caller, "grid.origin", toFloat64(caller, "grid.origin", grid.origin, grid.shape.length));
  checkPositive(caller, "grid.step", grid.step);
  if (size > maxNodes) {
    throw new RangeError(
      `${caller}: grid must have at most ${maxNodes} nodes, got ${grid.shape.join(" × ")} = ${size}`,
    );
  }
  return size;
}

function nodeIndices({ shape }: Grid, index: number): number[] {
  const indices = shape.map(() => 0);
  for (let d = shape.length - 1, rest = index; d >= 0; rest = Math.floor(rest / shape[d--])) {
    indices[d] = rest % shape[d];
  }
  return indices;
}

/** The coordinates of the node with this flat index. */
export function nodePosition(grid: Grid, index: number): number[] {
  return nodeIndices(grid, index).map((i, d) => grid.origin[d] + grid.step * i);
}

function refuseSample(caller: string, name: string, grid: Grid, index: number, value: unknown): never {
  const position = nodePosition(grid, index).map((x) => Number(x.toPrecision(6)));
  const place = `node [${nodeIndices(grid, index).join(", ")}], position (${position.join(", ")})`;
  const Failure = typeof value === "number" ? RangeError : TypeError;
  throw new Failure(
    `${caller}: ${name} must be a finite number at every node, got ${describe(value)} at ${place}`,
  );
}

/** Calls `f` at the nodes of a grid of up to three dimensions, in storage order, and hands each value to `store`. */
function visit<T>(grid: Grid, f: (...x: number[]) => T, store: (value: T, index: number) => void): void {
  const { origin, step, shape } = grid;
  const [n0, n1 = 1, n2 = 1] = shape;
  for (let i = 0, index = 0; i < n0; i++) {
    const x = origin[0] + step * i;
    if (shape.length === 1) store(f(x), index++);
    else if (shape.length === 2) for (let j = 0; j < n1; j++) store(f(x, origin[1] + step * j), index++);
    else {
      for (let j = 0; j < n1; j++) {
        for (let k = 0; k < n2; k++) store(f(x, origin[1] + step * j, origin[2] + step * k), index++);
      }
    }
  }
}

const nodeCount = (grid: Grid): number => grid.shape.reduce((a, b) => a * b, 1);

/** The finite samples of a real field on a checked grid. They may be the caller's own array: do not write to them. */
export function sampleReal(caller: string, name: string, field: RealField, grid: Grid): Float64Array {
  if (typeof field !== "function") {
    const samples = toFloat64(caller, name, field, nodeCount(grid));
    for (let i = 0; i < samples.length; i++) {
      if (!Number.isFinite(samples[i])) refuseSample(caller, name, grid, i, samples[i]);
    }
    return samples;
  }
  const samples = new Float64Array(nodeCount(grid));
  visit(grid, field, (value, index) => {
    samples[index] = Number.isFinite(value) ? value : refuseSample(caller, name, grid, index, value);
  });
  return samples;
}

/** The finite samples of a real or complex field on a checked grid. They may be the caller's own arrays. */
export function sampleComplex(caller: string, name: string, field: Field, grid: Grid): ComplexArray {
  if (typeof field === "object" && field !== null && "re" in field) {
    return {
      re: sampleReal(caller, `${name}.re`, field.re, grid),
      im: sampleReal(caller, `${name}.im`, field.im, grid),
    };
  }
  const im = new Float64Array(nodeCount(grid));
  if (typeof field !== "function") return { re: sampleReal(caller, name, field, grid), im };
  const re = new Float64Array(im.length);
  visit<number | Complex>(grid, field, (value, index) => {
    const complex = typeof value === "object" && value !== null;
    const real = complex ? value.re : value;
    re[index] = Number.isFinite(real) ? real : refuseSample(caller, name, grid, index, real);
    if (complex)
      im[index] = Number.isFinite(value.im) ? value.im : refuseSample(caller, name, grid, index, value.im);
  });
  return { re, im };
}

/** Finite points as packed coordinates. They may be the caller's own array: do not write to them. */
export function packPoints(caller: string, name: string, points: Points, dimensions: number): Float64Array {
  if (points instanceof Float64Array) {
    if (points.length % dimensions !== 0) {
      throw new RangeError(
        `${caller}: ${name} must hold ${dimensions} coordinates a point, got ${points.length} values`,
      );
    }
    checkAllFinite(caller, name, points);
    return points;
  }
  if (!Array.isArray(points)) {
    throw new TypeError(
      `${caller}: ${name} must be a list of points or a Float64Array, got ${describe(points)}`,
    );
  }
  const packed = new Float64Array(points.length * dimensions);
  for (let i = 0; i < points.length; i++) {
    const point: readonly number[] = points[i];
    for (let d = 0; d < dimensions; d++) {
      if (point?.length !== dimensions || !Number.isFinite(point[d])) {
        const Failure = typeof point === "object" ? RangeError : TypeError;
        throw new Failure(
          `${caller}: ${name}[${i}] must be ${dimensions} finite coordinates, got ${describe(point)}`,
        );
      }
      packed[i * dimensions + d] = point[d];
    }
  }
  return packed;
}

/** Nonzero vectors of any length as unit ones. */
export function unitDirections(
  caller: string,
  name: string,
  vectors: Points,
  dimensions: number,
): number[][] {
  const packed = packPoints(caller, name, vectors, dimensions);
  return Array.from({ length: packed.length / dimensions }, (_, i) => {
    const vector = [...packed.subarray(i * dimensions, (i + 1) * dimensions)];
    const length = Math.hypot(...vector);
    if (length === 0)
      throw new RangeError(`${caller}: ${name}[${i}] must not be zero, got ${describe(vector)}`);
    return vector.map((component) => component / length);
  });
}
