import { describe, packPoints } from "@trapezia/core";
import Delaunator from "delaunator";
import type { FibonacciGrid } from "./grid.js";

/** A triangulation of this many points takes about 1.5 GB while it is built. */
const MAX_COUNT = 10_000_000;

export type Nodes = Pick<FibonacciGrid, "points" | "weights">;

/** The number of coordinates that a point of this grid has, which must be one of `allowed`. */
export function checkNodes(caller: string, grid: Nodes, allowed: readonly number[]): number {
  const dimensions = grid?.points instanceof Float64Array ? grid.points.length / grid.weights?.length : 0;
  if (!allowed.includes(dimensions)) {
    const kind = allowed.includes(2) ? "a Fibonacci grid" : "the result of fibonacciSphere";
    throw new TypeError(`${caller}: grid must be ${kind}, got ${describe(grid)}`);
  }
  const count = grid.weights.length;
  if (count <= dimensions || count > MAX_COUNT) {
    throw new RangeError(
      `${caller}: grid must have from ${dimensions + 1} to ${MAX_COUNT} points, got ${count}`,
    );
  }
  packPoints(caller, "grid.points", grid.points, dimensions);
  return dimensions;
}

/** The stereographic images of points 1, 2, … from point 0, about the plane normal to that point. */
function project(points: Float64Array): Float64Array {
  const radius = Math.hypot(points[0], points[1], points[2]);
  const [px, py, pz] = points.subarray(0, 3).map((value) => value / radius);
  const longitude = Math.atan2(py, px);
  const [cos, sin, axial] = [Math.cos(longitude), Math.sin(longitude), Math.hypot(px, py)];
  const images = new Float64Array(2 * (points.length / 3 - 1));
  for (let from = 3, to = 0; from < points.length; from += 3, to += 2) {
    const x = points[from] / radius - px;
    const y = points[from + 1] / radius - py;
    const z = points[from + 2] / radius - pz;
    const chord = x * x + y * y + z * z;
    images[to] = (pz * (cos * x + sin * y) - axial * z) / chord;
    images[to + 1] = (cos * y - sin * x) / chord;
  }
  return images;
}

/** Projection keeps circles, so the images' triangles are the sphere's; their hull is what touches point 0. */
export function sphereTriangles(caller: string, points: Float64Array): Uint32Array {
  const count = points.length / 3;
  const { triangles, hull } = new Delaunator(project(points));
  const flat = points.every((value, i) => i % 3 !== 2 || value === points[2]);
  if (flat || triangles.length + 3 * hull.length !== 6 * count - 12) {
    throw new RangeError(`${caller}: grid must have distinct points that do not all lie in one plane`);
  }
  const all = new Uint32Array(6 * count - 12);
  for (let i = 0; i < triangles.length; i++) all[i] = triangles[i] + 1;
  for (let i = 0; i < hull.length; i++) {
    all.set([0, hull[(i + 1) % hull.length] + 1, hull[i] + 1], triangles.length + 3 * i);
  }
  return all;
}

/**
 * The Delaunay triangles of a sphere, disc or plane grid: three point indices each, anticlockwise as seen from
 * outside or from above. A sphere has 2·count − 4 of them, the faces of its convex hull.
 */
export function delaunayTriangles(grid: Nodes): Uint32Array {
  const caller = "delaunayTriangles";
  if (checkNodes(caller, grid, [2, 3]) === 3) return sphereTriangles(caller, grid.points);
  // Delaunator merges points closer than an absolute 2⁻⁵², and lists each triangle clockwise.
  const size = grid.points.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return new Delaunator(grid.points.map((value) => value / size)).triangles.slice().reverse();
}
