// The examples of Kublik, Tanushev and Tsai (2013), for the benchmarks of the implicit package.
import { type Grid, nodePosition } from "@trapezia/core";
import { ellipsoid, flower, type Shape, translate } from "@trapezia/implicit";

const { PI, sin, cos } = Math;

export interface Example {
  shape: Shape;
  dimension: number;
  u: Shape;
  source?: Shape;
}

/** `count` nodes along each side of [−1, 1]. */
export const unitBox = (count: number, dimension: number): Grid => ({
  origin: Array(dimension).fill(-1),
  step: 2 / (count - 1),
  shape: Array(dimension).fill(count),
});

const waves: Shape = (x, y) => sin(PI * x) + sin(PI * y) + cos(PI * x) + cos(PI * y);

export const FLOWER: Example = {
  shape: flower({ radius: 0.5, amplitude: 0.2, petals: 5 }),
  dimension: 2,
  u: (x, y) => x ** 6 + y ** 6 + waves(x, y),
  source: (x, y) => 30 * (x ** 4 + y ** 4) - PI * PI * waves(x, y),
};

export const ELLIPSOID: Example = {
  shape: translate(ellipsoid([0.784, 0.465, 0.634]), [0.02, -0.026, 0.012]),
  dimension: 3,
  u: (x, y, z) => x ** 4 + y ** 4 + z ** 4 + cos(z),
  source: (x, y, z) => 12 * (x * x + y * y + z * z) - cos(z),
};

/** The largest error over all the nodes of the domain, relative to the largest value. */
export function gridError(values: Float64Array, u: Shape, grid: Grid, shift = 0): number {
  let error = 0;
  let size = 0;
  values.forEach((value, node) => {
    if (Number.isNaN(value)) return;
    const exact = u(...nodePosition(grid, node));
    error = Math.max(error, Math.abs(value + shift - exact));
    size = Math.max(size, Math.abs(exact));
  });
  return error / size;
}
