// Alpert (1995): corrections of least 2-norm, on a grid `refinement` times as fine as the trapezoidal one.
import {
  FixedPoint,
  type Fraction,
  fraction,
  minimumNormExact,
  minimumNormPrecise,
  toNumber,
} from "@trapezia/precise";
import { smoothMoment } from "./gregory.js";
import { basisAt, extraBits, type Family, planMoments } from "./moments.js";
import { digitsToBits, type PreciseRule, range } from "./precise-rule.js";

/** Joins corrections at ascending `nodes` with the unit weights at the whole numbers from 1 among them. */
function addToGrid(nodes: Fraction[], corrections: Fraction[], order: number, exact: boolean): PreciseRule {
  const start = toNumber(nodes[nodes.length - 1].floor()) + 1;
  const entries = nodes.map((node, i) => ({ node, weight: corrections[i] }));
  for (let whole = 1; whole < start; whole++) {
    const shared = entries.find(({ node }) => node.equals(whole));
    if (shared) shared.weight = shared.weight.add(1);
    else entries.push({ node: fraction(whole), weight: fraction(1) });
  }
  entries.sort((a, b) => a.node.compare(b.node));
  return {
    nodes: entries.map(({ node }) => node),
    weights: entries.map(({ weight }) => weight),
    start,
    order,
    exact,
  };
}

/** Eq. 3 to 5: the corrections lie at 0, 1/refinement, … and are added to the trapezoidal weights. */
export function generateSmoothMinimumNorm(
  order: number,
  nodeCount: number,
  refinement: Fraction,
): PreciseRule {
  const nodes = range(nodeCount).map((i) => fraction(i, refinement));
  const powers = range(order - 1);
  const corrections = minimumNormExact(
    powers.map((r) => nodes.map((node) => node.pow(r))),
    powers.map((r) => (r === 0 ? 0 : smoothMoment(r, 0))),
  );
  corrections[0] = corrections[0].add(1, 2);
  return addToGrid(nodes, corrections, order, true);
}

/** Eq. 18 in the limit of a small step: the corrections lie at 1/refinement, 2/refinement, … */
export function generateSingularMinimumNorm(
  singular: Family,
  nodeCount: number,
  refinement: Fraction,
  digits: number,
): PreciseRule {
  const { power, count } = singular;
  const families = [{ power: fraction(0), log: false, count }, singular];
  const nodes = range(nodeCount).map((i) => fraction(i + 1, refinement));
  // A pair of functions costs some 12 bits of conditioning. Small nodes have small powers, which fixed point must hold.
  const smallness = Math.abs(Math.log2(toNumber(refinement))) * (count + Math.abs(toNumber(power)));
  const fixed = new FixedPoint(
    digitsToBits(digits) + 64 + 24 * count + Math.ceil(smallness) + 2 * extraBits(power),
  );
  const columns = nodes.map(
    (node) => basisAt(fixed, families, fixed.log(fixed.from(node)), fraction(0)).values,
  );
  const moments = planMoments(fixed, families)(1);
  const matrix = moments.map((_, i) => columns.map((column) => column[i]));
  const corrections = minimumNormPrecise(matrix, moments, digits + 20).map((value) => fraction(value));
  return addToGrid(nodes, corrections, count + 1 + Math.min(toNumber(power), 0), false);
}
