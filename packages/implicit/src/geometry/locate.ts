import type { Geometry } from "./geometry.js";
import { distanceSquared, height } from "./lattice.js";

/**
 * Leaves the closest point of row `i` of `targets`, and its signed distance, in the geometry's projector.
 * `seed` is a point nearby where the boundary cuts the grid; facing a corner, it stands in for the closest point.
 */
export function projectFrom(
  { projector, seeds, level }: Geometry,
  targets: Float64Array,
  i: number,
  seed: number,
) {
  const x = targets[3 * i];
  const y = targets[3 * i + 1];
  const z = targets[3 * i + 2];
  const toSeed = Math.sqrt(distanceSquared(targets, i, seeds.points, seed));
  if (projector.project(x, y, z, seeds.points, seed) && Math.abs(projector.distance) <= toSeed + 0.01) return;
  projector.examine(seeds.points, seed);
  // Near a corner the seed's normal is no guide to the side; far away the function may not be defined.
  const side =
    toSeed < 6 ? level.value(x, y, z) : height(seeds.normals, seed, targets, i, seeds.points, seed);
  projector.distance = side < 0 ? -toSeed : toSeed;
}

/** How far, in steps, a point that the user takes to be on the boundary may lie from ours. */
export const slack = ({ uncertainty, resolved }: Geometry): number =>
  Math.min(1, Math.max(resolved ? 1e-3 : 0.05, 20 * uncertainty));
