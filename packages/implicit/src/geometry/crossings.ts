// Where the boundary cuts the edges of the grid. These points seed every search for a closest point.
import type { SmoothFunction } from "./interpolant.js";
import type { Lattice } from "./lattice.js";

/** The edges whose ends differ in sign, each as 3·(index of its lower node) + axis. Zero counts as outside. */
export function cutEdges(samples: Float64Array, { dimension, shape, strides, size }: Lattice): number[] {
  const edges = [];
  for (let axis = 0; axis < dimension; axis++) {
    const stride = strides[axis];
    const block = stride * shape[axis];
    for (let start = 0; start < size; start += block) {
      for (let i = start, end = start + block - stride; i < end; i++) {
        if (samples[i] < 0 !== samples[i + stride] < 0) edges.push(3 * i + axis);
      }
    }
  }
  return edges;
}

export function edgeMidpoints(edges: readonly number[], lattice: Lattice): Float64Array {
  const points = new Float64Array(3 * edges.length);
  edges.forEach((edge, e) => {
    for (let d = 0; d < 3; d++) points[3 * e + d] = lattice.coordinate(Math.floor(edge / 3), d);
    points[3 * e + (edge % 3)] += 0.5;
  });
  return points;
}

/** The zero of `level` on each edge, by the Illinois method with a bisection every fourth step. */
export function edgeRoots(
  edges: readonly number[],
  samples: Float64Array,
  lattice: Lattice,
  level: SmoothFunction,
): Float64Array {
  const points = edgeMidpoints(edges, lattice);
  edges.forEach((edge, e) => {
    const node = Math.floor(edge / 3);
    const moving = 3 * e + (edge % 3);
    let a = points[moving] - 0.5;
    let b = a + 1;
    let fa = samples[node];
    let fb = samples[node + lattice.strides[edge % 3]];
    for (let iteration = 1; iteration < 120 && fa !== 0 && fb !== 0 && Math.abs(b - a) > 1e-9; iteration++) {
      const c = b + (a - b) * (iteration % 4 === 0 ? 0.5 : fb / (fb - fa));
      points[moving] = c;
      const fc = level.value(points[3 * e], points[3 * e + 1], points[3 * e + 2]);
      if (fc < 0 !== fb < 0) {
        a = b;
        fa = fb;
      } else fa /= 2;
      b = c;
      fb = fc;
    }
    points[moving] = fa === 0 ? a : b;
  });
  return points;
}
