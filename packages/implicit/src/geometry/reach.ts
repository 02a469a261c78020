// How thin the shape gets: the tube must be narrower than that, and the grid finer.
import type { SmoothFunction } from "./interpolant.js";
import { distanceSquared, height, type Lattice, row3 } from "./lattice.js";
import type { PointSearch } from "./point-search.js";
import type { Frames } from "./projector.js";

export interface Reach {
  /** The least radius of curvature, or half the width of the narrowest neck or gap, in steps. */
  value: number;
  at: ArrayLike<number>;
}

/** Federer's formula (1959): the reach is the infimum of |y − x|²/(2|n(x)·(y − x)|) over pairs of boundary points. */
export function estimateReach({ points, normals, curvatures }: Frames, search: PointSearch): Reach {
  let value = Number.POSITIVE_INFINITY;
  let where = 0;
  const lower = (radius: number, i: number): void => {
    if (radius < value) {
      value = radius;
      where = i;
    }
  };
  const compare = (i: number, j: number): void => {
    const square = distanceSquared(points, i, points, j);
    const rise = Math.abs(height(normals, i, points, j, points, i));
    // Between close points of one sheet the quotient is noise, and the curvature has spoken for them.
    if (square > 0.25 || (square > 1e-6 && rise * rise > 0.5 * square)) lower(square / (2 * rise), i);
  };
  curvatures.forEach((curvature, m) => {
    lower(1 / Math.abs(curvature), m >> 1);
  });
  // All pairs of about a thousand points find the wide necks; every neighbour of a finer subset, the narrow ones.
  const count = points.length / 3;
  const coarse = search.thinned(Math.max(1, Math.min(count / 1000, Math.sqrt(count / 1000))));
  const stride = Math.ceil(coarse.length / 2000);
  for (let a = 0; a < coarse.length; a += stride) {
    for (let b = 0; b < coarse.length; b += stride) compare(coarse[a], coarse[b]);
  }
  for (const i of search.thinned(1.2)) {
    for (let m = search.within(points, i, Math.min(2 * value, 12)) - 1; m >= 0; m--)
      compare(i, search.found[m]);
  }
  return { value, at: row3(points, where) };
}

/** Walks downhill in sign·level from `point`, by compass search. True if it gets across the boundary. */
function descend(level: SmoothFunction, dimension: number, point: number[], sign: number): boolean {
  const at = (): number => sign * level.value(point[0], point[1], point[2]);
  let least = at();
  for (let stride = 0.5; stride > 1e-3 && least >= 0; stride /= 2) {
    for (let move = 0; move < 2 * dimension; move++) {
      const shift = move & 1 ? stride : -stride;
      point[move >> 1] += shift;
      const value = at();
      if (value < least) least = value;
      else point[move >> 1] -= shift;
    }
  }
  return least < 0;
}

/** A lower bound on half the shortest chord along an axis through a point where sign·level is negative. */
function chord(level: SmoothFunction, dimension: number, point: number[], sign: number): number {
  for (let half = 1 / 1024; half < 0.5; half *= 2) {
    for (let axis = 0; axis < dimension; axis++) {
      const beyond = (shift: number): boolean => {
        const [x, y, z] = point.map((c, d) => (d === axis ? c + shift : c));
        return sign * level.value(x, y, z) >= 0;
      };
      if (beyond(half) && beyond(-half)) return half / 4;
    }
  }
  return 0.125;
}

/**
 * Looks for a speck, sheet or crack that passes between the nodes, and so changes no sample's sign. It shows as
 * a valley of |level| that is sharp beside its depth. Nodes for which `known` holds lie by the boundary already found.
 */
export function findHiddenFeature(
  samples: Float64Array,
  lattice: Lattice,
  level: SmoothFunction,
  known: (x: number, y: number, z: number) => boolean,
): Reach | undefined {
  const { dimension, shape, strides, size } = lattice;
  // A function with very many such valleys and no zero in them must not make the search slow.
  let budget = 2000;
  for (const stride of strides.slice(0, dimension)) {
    for (let i = stride; i < size - stride && budget > 0; i++) {
      const here = Math.abs(samples[i]);
      const before = Math.abs(samples[i - stride]);
      const after = Math.abs(samples[i + stride]);
      if (before < here || after < here || 2 * (before + after) <= 5 * here) continue;
      const point = [...lattice.positions([i])];
      const onEdge = point.some((x, d) => d < dimension && (x === 0 || x === shape[d] - 1));
      if (onEdge || known(point[0], point[1], point[2])) continue;
      budget--;
      const sign = samples[i] < 0 ? -1 : 1;
      if (descend(level, dimension, point, sign))
        return { value: chord(level, dimension, point, sign), at: point };
    }
  }
  return undefined;
}
