import { findCrossing } from "./crossing.js";
import type { Shape } from "./shape.js";
import { dot, pointOf, showPoint } from "./vectors.js";

/** Sizes between these keep the fifth power of any distance within the range of doubles. */
const MIN_RADIUS = 1e-40;
const MAX_RADIUS = 1e40;
/** A weight this far below the mean, or a content this far below that of the bounding ball, is taken for zero. */
const VANISHING = 1e-9;
/** The share of its size to which a shape must be resolved to pass without a warning. */
const RESOLVED = { 2: 1e-6, 3: 1e-4 };

/** The least cosine of the angle between the normals at neighbouring nodes, and where it is. */
function sharpestTurn({ dimension, counts, count, normals }: Shape): { cosine: number; node: number } {
  const row = counts[counts.length - 1];
  const sharpest = { cosine: 1, node: 0 };
  for (let j = 0; j < count; j++) {
    const along = dot(dimension, normals, j, normals, (j + 1) % row === 0 ? j + 1 - row : j + 1);
    const cosine = Math.min(along, dot(dimension, normals, j, normals, (j + row) % count));
    if (cosine < sharpest.cosine) Object.assign(sharpest, { cosine, node: j });
  }
  return sharpest;
}

/** The number of full turns that the tangent of a closed polygon makes. */
function turningNumber(p: Float64Array): number {
  const heading = (i: number): number =>
    Math.atan2(p[(i + 3) % p.length] - p[(i + 1) % p.length], p[(i + 2) % p.length] - p[i % p.length]);
  let turns = 0;
  for (let i = 0; i < p.length; i += 2) turns -= Math.round((heading(i + 2) - heading(i)) / (2 * Math.PI));
  return Math.abs(turns);
}

/** Throws if a shape is degenerate or crosses itself, and records warnings if it is poorly resolved. */
export function checkShape(shape: Shape): void {
  const { dimension, radius, weights, count, counts } = shape;
  const name = dimension === 2 ? "curve" : "surface";
  const place = (node: number): string => showPoint(pointOf(dimension, shape.points, node, shape.centre));
  const degenerate = (why: string): never => {
    throw new RangeError(`${name}: the ${name} is degenerate: ${why}`);
  };
  if (radius <= 1e4 * shape.rounding) degenerate("its points coincide, or differ only in their last digits");
  if (!(radius >= MIN_RADIUS && radius <= MAX_RADIUS)) {
    throw new RangeError(`${name}: the size must be from ${MIN_RADIUS} to ${MAX_RADIUS}, got ${radius}`);
  }
  const mean = weights.reduce((a, b) => a + b) / count;
  const stalled = weights.findIndex((weight) => !(weight > VANISHING * mean));
  if (stalled >= 0) {
    degenerate(
      dimension === 2
        ? `its derivative vanishes at ${place(stalled)}`
        : `its tangents span no area at ${place(stalled)}; it must be shaped like a torus, without poles`,
    );
  }
  const turn = sharpestTurn(shape);
  // Three nodes round a circle turn by 120° a step; more than that is a fold.
  if (dimension === 3 && turn.cosine < -0.9) degenerate(`it folds over at ${place(turn.node)}`);
  const crossing = findCrossing([shape]);
  if (crossing) throw new RangeError(`${name}: the ${name} crosses itself near ${showPoint(crossing.near)}`);
  if (!(shape.content > VANISHING * radius ** dimension)) degenerate("it encloses nothing");
  if (dimension === 2) {
    const turns = turningNumber(shape.outline.points);
    if (turns !== 1) {
      throw new RangeError(
        `curve: the curve crosses or retraces itself: its tangent turns ${turns} times, not once`,
      );
    }
  }

  // At a corner the error falls only like 1/count, so on fine grids it is the slope's error that tells.
  const unresolved = Math.max(0, shape.error - 64 * shape.rounding) / radius;
  const nodes = `${counts.join(" × ")} nodes`;
  if (unresolved * Math.max(1, Math.max(...counts) / 100) > RESOLVED[dimension]) {
    shape.warnings.push(
      `the ${name} has a corner, noise or too few nodes: ${nodes} resolve it only to ${unresolved.toExponential(0)} of its size`,
    );
  } else if (turn.cosine < Math.cos(1)) {
    const degrees = Math.round((Math.acos(Math.max(-1, turn.cosine)) * 180) / Math.PI);
    shape.warnings.push(
      `the ${name} has a corner or too few nodes: with ${nodes} its normal turns ${degrees}° in one step at ${place(turn.node)}`,
    );
  }
}
