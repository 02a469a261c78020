import { buildGrid, type FibonacciGrid, type FibonacciOptions } from "./grid.js";
import { nearestNode } from "./nearest.js";
import { MAX_ORDER, polarCorrections, polarOrder, polarRings } from "./polar.js";
import { firstIndex, ringStart, type Spiral, turns } from "./spiral.js";

export interface FibonacciSphere extends FibonacciGrid {
  /** Each point's latitude and longitude in degrees. Longitude runs from x towards y, from −180 up to 180. */
  coordinates(): { latitude: Float64Array; longitude: Float64Array };
  /** The index of the point nearest to a direction [x, y, z] of any length, in a time independent of the count. */
  nearest(direction: ArrayLike<number>): number;
}

function coordinates(spiral: Spiral): ReturnType<FibonacciSphere["coordinates"]> {
  const { count, rings, spirals, span } = spiral;
  const latitude = new Float64Array(count);
  const longitude = new Float64Array(count);
  for (let ring = 0, i = 0; ring < rings; ring++) {
    const j = ring + firstIndex(spiral);
    const degrees = (Math.atan2(span - 2 * j, 2 * Math.sqrt(j * (span - j))) / Math.PI) * 180;
    for (let l = 0, end = ringStart(spiral, ring + 1); i < end; l++, i++) {
      latitude[i] = degrees;
      longitude[i] = j === span ? 0 : 360 * turns(j, l, spirals);
    }
  }
  return { latitude, longitude };
}

/**
 * Exactly `count` Fibonacci points on a sphere, with weights that integrate smooth functions to high order.
 *
 * The polar axis is z. Ring j lies at z = radius·(1 − 2j/N), with longitudes 2π(σj + l)/spirals for
 * σ = (√5 − 1)/2; j = ½, …, N − ½ when staggered, and 0, …, N otherwise. Equal weights err only at the poles,
 * at order 3; `polarWeights` at each pole cancel that error, and all other weights stay equal.
 * The order holds for functions that are smooth on the whole sphere and resolved by the points.
 *
 * @see Purser & Swinbank, NCEP Office Note 448 (2006).
 * @example fibonacciSphere(1000).integrate((x, y, z) => Math.exp(z)) // 4π sinh 1
 */
export function fibonacciSphere(count: number, options: FibonacciOptions = {}): FibonacciSphere {
  const { grid, spiral } = buildGrid(
    "fibonacciSphere",
    {
      dimensions: 3,
      area: 4 * Math.PI,
      maxOrder: MAX_ORDER,
      roundOrder: polarOrder,
      correctedRings: (order, _rings, spirals) => 2 * polarRings(order, spirals),
      // Seen from the south pole the spiral is mirrored and turned, which changes no weight.
      corrections: (order, pattern) => [polarCorrections(order, pattern), polarCorrections(order, pattern)],
    },
    count,
    options,
  );
  return {
    ...grid,
    coordinates: () => coordinates(spiral),
    nearest: (direction) => nearestNode(spiral, direction),
  };
}
