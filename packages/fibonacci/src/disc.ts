import { buildGrid, type FibonacciGrid, type FibonacciOptions } from "./grid.js";
import { polarCorrections, polarRings } from "./polar.js";
import { MAX_RIM_ORDER, rimCorrections, rimRings } from "./rim.js";

/**
 * Exactly `count` Fibonacci points on a disc about the origin, with weights of order 2 (equal), 4, 6 or 8.
 *
 * The points are those of `fibonacciPlane`. The centre has the same corrections, and a band at the rim, about
 * order²/7 node spacings wide, has weights that rise smoothly from zero.
 *
 * @example fibonacciDisc(20_000).integrate((x, y) => Math.exp(x)) // 2π I₁(1)
 */
export function fibonacciDisc(count: number, options: FibonacciOptions = {}): FibonacciGrid {
  return buildGrid(
    "fibonacciDisc",
    {
      dimensions: 2,
      area: Math.PI,
      maxOrder: MAX_RIM_ORDER,
      roundOrder: (order) => order + (order % 2),
      correctedRings: (order, rings, spirals) => polarRings(order, spirals) + rimRings(order, rings),
      corrections: (order, spiral) => [
        polarCorrections(order, spiral),
        rimCorrections(order, spiral.rings, spiral),
      ],
    },
    count,
    options,
  ).grid;
}
