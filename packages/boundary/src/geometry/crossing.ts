// Looks for crossings among the outlines of curves (segments) or surfaces (cells of two triangles).
import { BallTree } from "./ball-tree.js";
import { product } from "./fourier.js";
import type { Shape } from "./shape.js";
import { concatenate, distance, pointOf, translate } from "./vectors.js";

/** Which side of the line from vertex a to vertex b has vertex c on it. */
const leftOf = (p: Float64Array, a: number, b: number, c: number): boolean =>
  (p[2 * b] - p[2 * a]) * (p[2 * c + 1] - p[2 * a + 1]) >
  (p[2 * b + 1] - p[2 * a + 1]) * (p[2 * c] - p[2 * a]);

/** Six times the signed volume of a tetrahedron of vertices. */
function volume(p: Float64Array, a: number, b: number, c: number, d: number): number {
  const x = p[3 * a];
  const y = p[3 * a + 1];
  const z = p[3 * a + 2];
  return (
    (p[3 * b] - x) * ((p[3 * c + 1] - y) * (p[3 * d + 2] - z) - (p[3 * c + 2] - z) * (p[3 * d + 1] - y)) -
    (p[3 * b + 1] - y) * ((p[3 * c] - x) * (p[3 * d + 2] - z) - (p[3 * c + 2] - z) * (p[3 * d] - x)) +
    (p[3 * b + 2] - z) * ((p[3 * c] - x) * (p[3 * d + 1] - y) - (p[3 * c + 1] - y) * (p[3 * d] - x))
  );
}

/** Whether the edge from s to t meets triangle abc. Volumes under `flat` are rounding: an edge in its plane misses. */
function pierces(
  p: Float64Array,
  s: number,
  t: number,
  a: number,
  b: number,
  c: number,
  flat: number,
): boolean {
  const from = volume(p, a, b, c, s);
  const to = volume(p, a, b, c, t);
  if (Math.min(from, to) > flat || Math.max(from, to) < -flat || Math.abs(from - to) < 1000 * flat)
    return false;
  const u = volume(p, s, t, a, b);
  const v = volume(p, s, t, b, c);
  const w = volume(p, s, t, c, a);
  return Math.min(u, v, w) >= -flat || Math.max(u, v, w) <= flat;
}

export interface Crossing {
  first: number;
  second: number;
  near: number[];
}

/** A place where one shape crosses itself or, given several, where two of them cross. */
export function findCrossing(shapes: readonly Shape[]): Crossing | undefined {
  const { dimension, centre: origin } = shapes[0];
  const points = concatenate(
    shapes.map(({ outline, centre }) =>
      translate(
        outline.points,
        centre.map((x, c) => x - origin[c]),
      ),
    ),
  );
  const count = points.length / dimension;
  const sides = dimension === 2 ? 2 : 4;
  const corners = new Int32Array(count * sides);
  const owners = new Int32Array(count);
  let start = 0;
  shapes.forEach(({ outline: { counts } }, owner) => {
    const size = product(counts);
    const row = counts[counts.length - 1];
    for (let j = 0; j < size; j++) {
      const next = (j + 1) % row === 0 ? j + 1 - row : j + 1;
      const at = (start + j) * sides;
      corners[at] = start + j;
      corners[at + 1] = start + next;
      if (sides === 4) {
        corners[at + 2] = start + ((next + row) % size);
        corners[at + 3] = start + ((j + row) % size);
      }
    }
    owners.fill(owner, start, start + size);
    start += size;
  });
  const centres = new Float64Array(points.length);
  const radii = new Float64Array(count);
  for (let cell = 0; cell < count; cell++) {
    for (let i = cell * sides; i < (cell + 1) * sides; i++) {
      for (let c = 0; c < dimension; c++)
        centres[cell * dimension + c] += points[corners[i] * dimension + c] / sides;
    }
    for (let i = cell * sides; i < (cell + 1) * sides; i++) {
      radii[cell] = Math.max(radii[cell], 1.001 * distance(dimension, centres, cell, points, corners[i]));
    }
  }

  const adjacent = (one: number, other: number): boolean => {
    for (let i = one * sides; i < (one + 1) * sides; i++) {
      for (let j = other * sides; j < (other + 1) * sides; j++) if (corners[i] === corners[j]) return true;
    }
    return false;
  };
  const meets = (one: number, other: number): boolean => {
    const next = corners[one * sides + 1];
    const b = corners[other * sides + 1];
    if (dimension === 2) {
      return (
        leftOf(points, one, next, other) !== leftOf(points, one, next, b) &&
        leftOf(points, other, b, one) !== leftOf(points, other, b, next)
      );
    }
    const below = corners[one * 4 + 3];
    const c = corners[other * 4 + 2];
    const d = corners[other * 4 + 3];
    const flat = 1e-10 * radii[one] * radii[other] ** 2;
    return (
      pierces(points, one, next, other, b, c, flat) ||
      pierces(points, one, next, other, c, d, flat) ||
      pierces(points, one, below, other, b, c, flat) ||
      pierces(points, one, below, other, c, d, flat)
    );
  };
  const tree = new BallTree(dimension, centres, radii);
  let crossing: Crossing | undefined;
  for (let cell = 0; cell < count && !crossing; cell++) {
    tree.visit(centres, cell, radii[cell], (other) => {
      if (shapes.length > 1 ? owners[cell] === owners[other] : adjacent(cell, other)) return;
      if (!meets(cell, other)) return;
      crossing = {
        first: owners[cell],
        second: owners[other],
        near: pointOf(dimension, centres, cell, origin),
      };
    });
  }
  return crossing;
}
