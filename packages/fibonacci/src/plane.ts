import { buildGrid, type FibonacciGrid, type FibonacciOptions } from "./grid.js";
import { MAX_ORDER, polarCorrections, polarOrder, polarRings } from "./polar.js";

/**
 * Exactly `count` Fibonacci points for integrals over the plane of functions that have died away at `radius`.
 *
 * Ring j lies at the distance radius·√(j/N) from the origin, with the angles of `fibonacciSphere`. Only the
 * centre is corrected: what is left of the integrand at the edge is integrated at order 2. To integrate up to
 * the edge, use `fibonacciDisc`.
 *
 * @see Purser & Swinbank, NCEP Office Note 448 (2006), eq. 3.23 and 3.24.
 * @example fibonacciPlane(4000, { radius: 6 }).integrate((x, y) => Math.exp(-x * x - y * y)) // π
 */
export function fibonacciPlane(count: number, options: FibonacciOptions = {}): FibonacciGrid {
  return buildGrid(
    "fibonacciPlane",
    {
      dimensions: 2,
      area: Math.PI,
      maxOrder: MAX_ORDER,
      roundOrder: polarOrder,
      // The outermost ring keeps its plain weight.
      correctedRings: (order, _rings, spirals) => polarRings(order, spirals) + 1,
      corrections: (order, pattern) => [polarCorrections(order, pattern), new Float64Array(0)],
    },
    count,
    options,
  ).grid;
}
