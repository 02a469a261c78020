// Ring j of a Fibonacci grid encloses the part j/N of the area, and its k nodes lie at the longitudes
// 2π(σj + l)/k, l = 0..k−1, with σ = (√5 − 1)/2. On a staggered grid j = ½, 3/2, …, N − ½; on an
// unstaggered one j = 0, 1, …, N, and a ring that has shrunk to a pole is one node.
// See Purser & Swinbank, NCEP Office Note 448 (2006), section 3.
import { checkChoice, checkInteger } from "@trapezia/core";

/** σ in two parts. The first has 24 bits, so its product with any half-integer below 2²⁸ is exact. */
const GOLDEN_HIGH = 10368890 / 2 ** 24;
const GOLDEN_LOW = -1.6415205249451664e-8;
const MAX_SPIRALS = 256;
/** Nodes that share one sine and cosine; their table stays in the first-level cache. */
const BLOCK = 512;

export interface SpiralOptions {
  /** Whether the nodes start half a step from the pole (the default) or on it. */
  staggered?: boolean;
  /** The number of spirals, and so of nodes at each latitude. Default 1. */
  spirals?: number;
}

export type Pattern = Required<SpiralOptions>;

export interface Spiral extends Pattern {
  count: number;
  /** The number of rings, poles included. */
  rings: number;
  /** How many rings are poles: none, the first, or the first and the last. */
  poles: number;
  /** N, the value of j at the far end. */
  span: number;
}

export function readPattern(caller: string, { staggered = true, spirals = 1 }: SpiralOptions): Pattern {
  return {
    staggered: checkChoice(caller, "staggered", staggered, [true, false]),
    spirals: checkInteger(caller, "spirals", spirals, 1, MAX_SPIRALS),
  };
}

/** The j of the first ring. */
export const firstIndex = ({ staggered }: Pattern): number => (staggered ? 0.5 : 0);

/** σj modulo `period`, with an absolute error of a rounding or two of `period` however large j is. */
export function goldenMultiple(j: number, period: number): number {
  const high = j * GOLDEN_HIGH;
  const value = high - period * Math.floor(high / period) + j * GOLDEN_LOW;
  return value - period * Math.floor(value / period);
}

/** The longitude of node l of ring j, in turns from −½ up to ½. */
export function turns(j: number, l: number, spirals: number): number {
  const value = (goldenMultiple(j, spirals) + l) / spirals;
  return value - Math.round(value);
}

/** The index of a ring's first node, the rings being numbered from 0; `rings` gives the count. */
export function ringStart({ count, rings, poles, spirals }: Spiral, ring: number): number {
  if (ring === rings) return count;
  return poles === 0 || ring === 0 ? ring * spirals : 1 + (ring - 1) * spirals;
}

/** The packed nodes on a disc (two coordinates each) or a sphere (three). */
export function spiralPoints(spiral: Spiral, dimensions: 2 | 3, radius: number): Float64Array {
  const { count, rings, poles, spirals, span } = spiral;
  const points = new Float64Array(dimensions * count);
  // Each node's direction is its block's, turned by a tabulated angle: one product, so no error builds up.
  const blockRings = Math.min(rings, Math.ceil(BLOCK / spirals));
  const table = new Float64Array(2 * blockRings * spirals);
  for (let n = 0; n < blockRings * spirals; n++) {
    const angle = 2 * Math.PI * turns(Math.floor(n / spirals), n % spirals, spirals);
    table[2 * n] = Math.cos(angle);
    table[2 * n + 1] = Math.sin(angle);
  }
  const end = poles === 2 ? rings - 1 : rings;
  for (let ring = poles > 0 ? 1 : 0; ring < end; ring += blockRings) {
    const block = points.subarray(
      dimensions * ringStart(spiral, ring),
      dimensions * ringStart(spiral, Math.min(end, ring + blockRings)),
    );
    fillBlock(block, table, ring + firstIndex(spiral), span, spirals, dimensions, radius);
  }
  if (poles === 2) {
    points[2] = radius;
    points[3 * count - 1] = -radius;
  }
  return points;
}

function fillBlock(
  block: Float64Array,
  table: Float64Array,
  first: number,
  span: number,
  spirals: number,
  dimensions: number,
  radius: number,
): void {
  const angle = 2 * Math.PI * turns(first, 0, spirals);
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  const scale = radius / span;
  for (let j = first, at = 0, n = 0; at < block.length; j++) {
    // sin θ comes from j(N − j), not from 1 − z², which cancels near the poles.
    const distance = scale * Math.sqrt(j * (dimensions === 3 ? 4 * (span - j) : span));
    for (let l = 0; l < spirals; l++, at += dimensions, n += 2) {
      block[at] = distance * (cos * table[n] - sin * table[n + 1]);
      block[at + 1] = distance * (sin * table[n] + cos * table[n + 1]);
      if (dimensions === 3) block[at + 2] = scale * (span - 2 * j);
    }
  }
}

/** The weights of the midpoint or trapezoidal rule in j, plus corrections counted from either end. */
export function spiralWeights(
  spiral: Spiral,
  area: number,
  near: Float64Array,
  far: Float64Array,
): Float64Array {
  const { count, rings, spirals, span, staggered } = spiral;
  const weights = new Float64Array(count).fill(area / span / spirals);
  const correct = (corrections: Float64Array, fromFar: boolean): void => {
    for (let i = 0; i < Math.max(1, corrections.length); i++) {
      const ring = fromFar ? rings - 1 - i : i;
      const from = ringStart(spiral, ring);
      const to = ringStart(spiral, ring + 1);
      const share = (i === 0 && !staggered ? 0.5 : 1) + (corrections.at(i) ?? 0);
      weights.fill((share * area) / span / (to - from), from, to);
    }
  };
  correct(near, false);
  correct(far, true);
  return weights;
}
