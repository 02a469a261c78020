// What the sphere, the plane and the disc share: the options, the choice of order and the counts that fit.
import { checkInteger, checkOptions, checkPositive } from "@trapezia/core";
import { type Quadrature, quadrature } from "./quadrature.js";
import {
  type Pattern,
  readPattern,
  type Spiral,
  type SpiralOptions,
  spiralPoints,
  spiralWeights,
} from "./spiral.js";

/** Points and weights then take 3.2 GB. */
const MAX_COUNT = 100_000_000;
/** Within this range neither the area nor a weight can overflow or underflow. */
const MAX_RADIUS = 1e100;

export interface FibonacciOptions extends SpiralOptions {
  /**
   * The power of the node spacing in the error, which therefore falls like count^(−order/2).
   * Default: the highest that the count supports with positive weights.
   */
  order?: number;
  /** Default 1. */
  radius?: number;
}

export interface FibonacciGrid extends Quadrature {
  /** Packed coordinates, from the north pole or the centre outwards. */
  points: Float64Array;
  /** One for each point; they sum to the area. */
  weights: Float64Array;
  /** The order of the weights. */
  order: number;
}

export interface Domain {
  dimensions: 2 | 3;
  /** The area at radius 1. */
  area: number;
  maxOrder: number;
  /** The least available order from `order` up. */
  roundOrder(order: number, spirals: number): number;
  /** How many of this many rings the corrections take up. */
  correctedRings(order: number, rings: number, spirals: number): number;
  /** The corrections from the first ring onwards, and from the last ring backwards. */
  corrections(order: number, spiral: Spiral): [Float64Array, Float64Array];
}

/** The rings of exactly `count` nodes with room for the corrections, or an error with the nearest counts that do. */
function fitSpiral(caller: string, domain: Domain, count: number, pattern: Pattern, order: number): Spiral {
  const { staggered, spirals } = pattern;
  const poles = staggered ? 0 : domain.dimensions - 1;
  const countOf = (rings: number): number => poles + (rings - poles) * spirals;
  let fewest = staggered ? 1 : 2;
  while (domain.correctedRings(order, fewest, spirals) > fewest) fewest++;
  const rings = poles + (count - poles) / spirals;
  if (rings < fewest) {
    let lower = order - 1;
    while (lower > 0 && domain.correctedRings(domain.roundOrder(lower, spirals), rings, spirals) > rings)
      lower--;
    const usable = lower > 0 && Number.isInteger(rings) && rings >= (staggered ? 1 : 2);
    const instead = usable ? `; ${count} points support order ${domain.roundOrder(lower, spirals)}` : "";
    const grid = `${staggered ? "" : " unstaggered"}${spirals > 1 ? ` with ${spirals} spirals` : ""}`;
    throw new RangeError(
      `${caller}: count must be at least ${countOf(fewest)} for order ${order}${grid}, got ${count}${instead}`,
    );
  }
  if (!Number.isInteger(rings)) {
    const extra = ["", " plus 1 for the centre", " plus 2 for the poles"][poles];
    throw new RangeError(
      `${caller}: count must be a multiple of the ${spirals} spirals${extra}, got ${count}; ` +
        `the nearest counts that work are ${countOf(Math.floor(rings))} and ${countOf(Math.ceil(rings))}`,
    );
  }
  return { ...pattern, count, rings, poles, span: staggered ? rings : rings - 1 };
}

function highestPositiveOrder(domain: Domain, spiral: Spiral): number {
  const { rings, spirals, staggered } = spiral;
  const positive = (corrections: Float64Array): boolean =>
    corrections.every((value, i) => value > (i === 0 && !staggered ? -0.5 : -1));
  // The lowest order has no corrections, so the search ends there.
  for (let wanted = domain.maxOrder; ; wanted--) {
    const order = domain.roundOrder(wanted, spirals);
    const fits = domain.correctedRings(order, rings, spirals) <= rings;
    if (fits && domain.corrections(order, spiral).every(positive)) return order;
  }
}

export function buildGrid(
  caller: string,
  domain: Domain,
  count: number,
  options: FibonacciOptions,
): { grid: FibonacciGrid; spiral: Spiral } {
  checkInteger(caller, "count", count, 1, MAX_COUNT);
  checkOptions(caller, options, ["order", "staggered", "spirals", "radius"]);
  const pattern = readPattern(caller, options);
  const { order: wanted = 1, radius = 1 } = options;
  checkInteger(caller, "order", wanted, 1, domain.maxOrder);
  if (checkPositive(caller, "radius", radius) > MAX_RADIUS || radius < 1 / MAX_RADIUS) {
    throw new RangeError(`${caller}: radius must be from ${1 / MAX_RADIUS} to ${MAX_RADIUS}, got ${radius}`);
  }
  const least = domain.roundOrder(wanted, pattern.spirals);
  const spiral = fitSpiral(caller, domain, count, pattern, least);
  const order = options.order === undefined ? highestPositiveOrder(domain, spiral) : least;
  const area = domain.area * radius * radius;
  const points = spiralPoints(spiral, domain.dimensions, radius);
  const weights = spiralWeights(spiral, area, ...domain.corrections(order, spiral));
  return { grid: { points, weights, order, ...quadrature(points, weights, area) }, spiral };
}
