// Each row's integral is split at the diagonal and taken by a hybrid Gauss-trapezoidal rule on either side. The
// few nodes that fall between grid points get their u by local Lagrange interpolation.
// See Alpert, SIAM J. Sci. Comput. 20 (1999), section 7, which treats the periodic case.
import type { Singularity } from "@trapezia/core";
import { type EndRule, hybridRule } from "@trapezia/rules";
import { Interpolator } from "../interpolation.js";
import { Grading } from "./grading.js";
import { type Discretisation, isPiecewiseSmooth, type Problem } from "./problem.js";

/**
 * The rule at an end of the interval feels the singularity of a nearby row, with an error that depends on
 * their distance in steps and hardly on the step. At this order and distance that error is below rounding.
 */
const END_ORDER = 16;
const END_DISTANCE = 24;
/**
 * Under grading, x(t) − x(τ) also vanishes at complex τ, about as far from t as t is from the end. Rows near an
 * end divide their step until those zeros are this many steps away.
 */
const ZERO_DISTANCE = 8;
/** Closer than this part of |x|, the rounding of y changes |x − y| in its thirteenth digit. */
const CLOSE = 1e-3;
/** The least |x − y| asked of the kernel, as a part of the largest |x|: its own arithmetic must not make it 0. */
const CLOSEST = 16 * Number.EPSILON;

/** Receives a node as its distance in steps from the diagonal, and its weight in steps. */
type Visit = (offset: number, weight: number) => void;

function visitEnd({ nodes, weights }: EndRule, origin: number, step: number, visit: Visit): void {
  for (let k = 0; k < nodes.length; k++) visit(origin + step * nodes[k], Math.abs(step) * weights[k]);
}

/** The rule from the diagonal to an end `reach` steps away. A short reach gets a finer step of its own. */
function visitSide(near: EndRule, far: EndRule, reach: number, split: number, visit: Visit): void {
  if (reach === 0) return;
  const steps = Math.max(split * Math.abs(reach), END_DISTANCE, near.start + far.start);
  const step = reach / steps;
  visitEnd(near, 0, step, visit);
  for (let k = near.start; k <= steps - far.start; k++) visit(k * step, Math.abs(step));
  visitEnd(far, reach, -step, visit);
}

function visitPeriod(near: EndRule, count: number, visit: Visit): void {
  const steps = Math.max(count, 2 * near.start);
  const step = count / steps;
  visitEnd(near, 0, step, visit);
  visitEnd(near, 0, -step, visit);
  for (let k = near.start; k <= steps - near.start; k++) visit((2 * k > steps ? k - steps : k) * step, step);
}

/** At an end, where x − a ∝ t^q, the singularity |x − y|^γ dy has become t^(q(1 + γ) − 1) dt. */
function singularityAtEnd(singularity: Singularity, grading: number): Singularity {
  if (typeof singularity !== "object" || grading === 1) return singularity;
  const power = grading * (1 + singularity.power) - 1;
  // A power that is whole but for rounding is smooth, and so for our purposes is one beyond every order.
  return Math.abs(power - Math.round(power)) < 1e-13 || power > END_ORDER ? "smooth" : { power };
}

export function discretiseSingular(problem: Problem): Discretisation {
  const { kernel, a, b, periodic, singularity, count, order, grading } = problem;
  const [near, nearAtEnd] = [singularity, singularityAtEnd(singularity, grading)].map((kind) =>
    // The smooth rule of order 2 has a node on the diagonal itself.
    isPiecewiseSmooth(kind)
      ? hybridRule("smooth", { order: Math.max(3, order) })
      : hybridRule(kind, { order }),
  );
  const far = hybridRule("smooth", { order: END_ORDER });
  const steps = periodic ? count : count - 1;
  const map = new Grading(a, b, grading);
  const nodes = Float64Array.from({ length: count }, (_, j) => map.position(j / steps));
  const slopes = Float64Array.from({ length: count }, (_, j) => map.slope(j / steps));
  const interpolator = new Interpolator(Math.min(count, order + (order % 2)));
  const [lowest, highest] = periodic ? [-2 * count, 3 * count] : [0, steps];
  const power = typeof singularity === "object" ? Math.min(0, singularity.power) : 0;
  const closest = CLOSEST * Math.max(Math.abs(a), Math.abs(b));

  function addRow(i: number, row: Float64Array): void {
    const x = nodes[i];
    const increment = map.increments(i / steps);
    // The rule's first nodes are so near x that y keeps few digits of their distance, or none. Since the power
    // is known, the kernel's value at the rounded y can be scaled back to the distance that was meant.
    const sample = (offset: number, rounded: number): number => {
      const distance = Math.abs(rounded - x);
      if (distance > closest && distance > CLOSE * Math.abs(x)) return kernel(x, rounded);
      let y = distance > closest ? rounded : x + Math.sign(offset) * closest;
      if (!periodic && (y < a || y > b)) y = 2 * x - y;
      return kernel(x, y) * (power === 0 ? 1 : Math.abs(increment(offset / steps) / (y - x)) ** power);
    };
    const visit: Visit = (offset, weight) => {
      const position = i + offset;
      const t = position / steps;
      const onGrid = Number.isInteger(offset);
      const j = onGrid ? (position + count) % count : 0;
      const y = periodic ? x + ((b - a) * offset) / steps : onGrid ? nodes[j] : map.position(t);
      const term = (weight / steps) * (onGrid ? slopes[j] : map.slope(t)) * sample(offset, y);
      if (onGrid) row[j] += term;
      else {
        const first = interpolator.locate(position, lowest, highest) + 2 * count;
        for (let r = 0; r < interpolator.width; r++)
          row[(first + r) % count] += term * interpolator.coefficients[r];
      }
    };
    if (periodic) visitPeriod(near, count, visit);
    else {
      const fromEnd = Math.min(i, steps - i);
      const split = grading > 1 && fromEnd > 0 ? Math.ceil(ZERO_DISTANCE / fromEnd) : 1;
      for (const reach of [-i, steps - i])
        visitSide(fromEnd > 0 ? near : nearAtEnd, far, reach, split, visit);
    }
  }

  return {
    x: nodes,
    order: Math.min(near.order, interpolator.width),
    addRow,
    extend: (values) => (x) => interpolator.value(values, steps * map.parameter(x), periodic),
  };
}
