// The level-set function between the nodes: the user's callback with difference quotients, or an interpolant.
import { describe, type Grid } from "@trapezia/core";
import { Interpolant, type SmoothFunction } from "./interpolant.js";
import { type Lattice, place } from "./lattice.js";

export interface LevelFunction {
  level: SmoothFunction;
  /** How far its zero set may lie from the true boundary, in steps. */
  uncertainty: number;
}

/** A callback, differentiated by central differences of order four. */
export function fromCallback(caller: string, f: (...x: number[]) => number, grid: Grid): LevelFunction {
  const { origin, step, shape } = grid;
  const dimension = shape.length;
  const [x0, y0, z0] = origin;
  const value = (x: number, y: number, z: number): number => {
    const result =
      dimension === 2 ? f(x0 + step * x, y0 + step * y) : f(x0 + step * x, y0 + step * y, z0 + step * z);
    if (Number.isFinite(result)) return result;
    throw new RangeError(
      `${caller}: levelSet must be finite near the boundary, got ${describe(result)} at ${place(grid, [x, y, z])}`,
    );
  };
  // Coordinates are rounded to this many steps. The spacing balances that noise against truncation.
  const noise = Number.EPSILON * Math.max(...origin.map((start, d) => Math.abs(start) / step + shape[d]));
  const widest = Math.max(1 / 32, noise ** 0.2);
  const narrowest = Math.max(1 / 4096, 10 * noise ** (1 / 3));
  const quotients = new Float64Array(3);

  /** The first and second derivatives along a direction, and the second difference that measures their error. */
  function along(x: number, y: number, z: number, centre: number, u: number, v: number, w: number): void {
    const ahead = value(x + u, y + v, z + w) - centre;
    const behind = value(x - u, y - v, z - w) - centre;
    const farAhead = value(x + 2 * u, y + 2 * v, z + 2 * w) - centre;
    const farBehind = value(x - 2 * u, y - 2 * v, z - 2 * w) - centre;
    quotients[0] = (8 * (ahead - behind) - (farAhead - farBehind)) / 12;
    quotients[1] = (16 * (ahead + behind) - (farAhead + farBehind)) / 12;
    quotients[2] = Math.abs(farAhead - farBehind - 2 * (ahead - behind));
  }

  function jet(x: number, y: number, z: number, out: Float64Array): void {
    out.fill(0);
    const centre = value(x, y, z);
    out[0] = centre;
    let t = widest;
    for (; ; t /= 4) {
      let slope = 0;
      let third = 0;
      for (let d = 0; d < dimension; d++) {
        along(x, y, z, centre, d === 0 ? t : 0, d === 1 ? t : 0, d === 2 ? t : 0);
        out[1 + d] = quotients[0] / t;
        out[4 + d] = quotients[1] / (t * t);
        slope += Math.abs(quotients[0]);
        third += quotients[2];
      }
      // The gradient's relative error is about the square of third/slope; a steep function needs a finer spacing.
      if (third <= 3e-4 * slope || t / 4 < narrowest) break;
    }
    for (let pair = 0; pair < (dimension === 2 ? 1 : 3); pair++) {
      along(x, y, z, centre, pair < 2 ? t : 0, pair === 1 ? 0 : t, pair > 0 ? t : 0);
      out[7 + pair] = (quotients[1] / (t * t) - out[pair < 2 ? 4 : 5] - out[pair > 0 ? 6 : 5]) / 2;
    }
  }
  return { level: { value, jet }, uncertainty: noise };
}

/**
 * Interpolates samples with the degree that suits them. Successive degrees are compared at `probes`, points
 * beside the boundary: smooth samples gain from each rise, while a distance that is clamped or kinked a few
 * steps away does best with a short stencil.
 */
export function fromSamples(samples: Float64Array, lattice: Lattice, probes: Float64Array): LevelFunction {
  const ladder = [3, 5, 7, 9].map((degree) => new Interpolant(samples, lattice, degree));
  const sums = [0, 0, 0];
  const largest = [0, 0, 0];
  const jet = new Float64Array(10);
  const stride = 3 * Math.ceil(probes.length / 6000);
  for (let i = 0; i < probes.length; i += stride) {
    ladder[0].jet(probes[i], probes[i + 1], probes[i + 2], jet);
    const slope = Math.hypot(jet[1], jet[2], jet[3]);
    const values = ladder.map((rung) => rung.value(probes[i], probes[i + 1], probes[i + 2]));
    for (let rung = 0; rung < 3 && slope > 0; rung++) {
      const change = Math.min(1, Math.abs(values[rung + 1] - values[rung]) / slope);
      sums[rung] += change * change;
      largest[rung] = Math.max(largest[rung], change);
    }
  }
  const best = sums.indexOf(Math.min(...sums));
  // In space degree 9 costs twice what degree 7 does, for digits that the solvers cannot use.
  return { level: ladder[Math.min(best + 1, lattice.dimension === 2 ? 3 : 2)], uncertainty: largest[best] };
}
