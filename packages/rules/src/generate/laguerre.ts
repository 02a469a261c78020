// ∫₀^∞ g(t) dt ≈ Σ uₖ g(vₖ) for g like e^−t: the Gauss-Laguerre rule with e^vₖ taken into the weights.
import { FixedPoint } from "@trapezia/precise";
import { digitsToBits, type PreciseRule } from "./precise-rule.js";

export function generateLaguerre(nodeCount: number, digits: number): PreciseRule {
  const bits = digitsToBits(digits);
  const fixed = new FixedPoint(bits + 64);
  const n = BigInt(nodeCount);
  /** Lₙ(x) and x·Lₙ′(x). */
  const laguerre = (x: bigint): [bigint, bigint] => {
    let [previous, value] = [0n, fixed.one];
    for (let k = 0n; k < n; k++) {
      [previous, value] = [value, ((2n * k + 1n) * value - fixed.mul(x, value) - k * previous) / (k + 1n)];
    }
    return [value, n * (value - previous)];
  };
  const roots: bigint[] = [];
  // With the known roots divided out, Newton's iteration climbs to the next one from anywhere below it.
  // The first root is above 1/n, and neighbouring roots differ by more than one part in n.
  for (let x = fixed.one / (2n * n); roots.length < nodeCount; x += x / (2n * n)) {
    for (let move = fixed.one; move > fixed.one >> BigInt(bits + 16); x += move) {
      const [value, slope] = laguerre(x);
      const poles = roots.reduce((sum, root) => sum + fixed.div(fixed.one, x - root), 0n);
      move = -fixed.div(value, fixed.div(slope, x) - fixed.mul(value, poles));
    }
    roots.push(x);
  }
  const weights = roots.map((x) => {
    const [, slope] = laguerre(x);
    return fixed.div(fixed.mul(x, fixed.exp(x)), fixed.mul(slope, slope));
  });
  const exactly = (values: bigint[]) => values.map((value) => fixed.toFraction(value));
  return {
    nodes: exactly(roots),
    weights: exactly(weights),
    start: Number.POSITIVE_INFINITY,
    order: 2 * nodeCount,
    exact: false,
  };
}
