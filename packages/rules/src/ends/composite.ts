import { checkAllFinite, checkFinite, checkInteger, checkOptions, describe, toFloat64 } from "@trapezia/core";
import type { EndRule } from "./rules.js";

/** One of `count` and `intervals`. */
export interface CompositeOptions {
  /** The number of nodes in all. */
  count?: number;
  /** The number of steps from a to b. */
  intervals?: number;
  left: EndRule;
  right: EndRule;
}

/** Two arrays of this length fill 1.6 GB. */
const MAX_NODES = 100_000_000;
const CALLER = "compositeRule";

function checkRule(name: string, rule: EndRule): EndRule {
  if (typeof rule !== "object" || rule === null) {
    throw new TypeError(
      `${CALLER}: ${name} must be an end rule, such as gregoryRule(8), got ${describe(rule)}`,
    );
  }
  const nodes = toFloat64(CALLER, `${name}.nodes`, rule.nodes);
  const weights = toFloat64(CALLER, `${name}.weights`, rule.weights, nodes.length);
  checkAllFinite(CALLER, `${name}.nodes`, nodes);
  checkAllFinite(CALLER, `${name}.weights`, weights);
  return { ...rule, nodes, weights, start: checkFinite(CALLER, `${name}.start`, rule.start) };
}

/** Ends that reach past each other: both sets of weights are added, and the unit weights counted twice go. */
function overlap(left: EndRule, right: EndRule, intervals: number): [number, number][] {
  const merged = new Map<number, number>();
  const add = (position: number, weight: number) =>
    merged.set(position, (merged.get(position) ?? 0) + weight);
  for (let i = 0; i < left.nodes.length; i++) add(left.nodes[i], left.weights[i]);
  for (let i = 0; i < right.nodes.length; i++) add(intervals - right.nodes[i], right.weights[i]);
  for (let position = intervals - right.start + 1; position < left.start; position++) add(position, -1);
  return [...merged].sort(([p], [q]) => p - q);
}

/**
 * The nodes and weights on [a, b] of the trapezoidal rule with these two ends; nodes run from a to b. The ends
 * may overlap if both lie on the grid, as Gregory's do.
 */
export function compositeRule(
  a: number,
  b: number,
  options: CompositeOptions,
): { nodes: Float64Array; weights: Float64Array; step: number } {
  checkFinite(CALLER, "a", a);
  checkFinite(CALLER, "b", b);
  checkOptions(CALLER, options, ["count", "intervals", "left", "right"]);
  const [left, right] = [checkRule("left", options.left), checkRule("right", options.right)];
  if ((options.count === undefined) === (options.intervals === undefined)) {
    throw new TypeError(`${CALLER}: give either count or intervals`);
  }
  const endCount = left.nodes.length + right.nodes.length;
  const surplus = endCount + 1 - left.start - right.start;
  if (!Number.isInteger(surplus)) {
    throw new RangeError(`${CALLER}: a midpoint rule at one end needs a midpoint rule at the other`);
  }
  const onGrid = ({ nodes, start }: EndRule) =>
    nodes.every((node, i) => node === start - nodes.length + i && node < i + 1);
  const fewest = onGrid(left) && onGrid(right) ? Math.max(left.nodes.length, right.nodes.length) : endCount;
  const least = Math.max(fewest, surplus + 1);
  const count =
    options.count === undefined
      ? checkInteger(CALLER, "intervals", options.intervals, least - surplus, MAX_NODES) + surplus
      : checkInteger(CALLER, "count", options.count, least, MAX_NODES);
  const intervals = count - surplus;
  const step = b / intervals - a / intervals;
  const [nodes, weights] = [new Float64Array(count), new Float64Array(count).fill(step)];
  const place = (position: number): number =>
    2 * position <= intervals ? a + position * step : b - (intervals - position) * step;
  if (count < endCount) {
    overlap(left, right, intervals).forEach(([position, weight], i) => {
      nodes[i] = place(position);
      weights[i] *= weight;
    });
    return { nodes, weights, step };
  }
  for (let i = 0; i < count - endCount; i++) nodes[left.nodes.length + i] = place(left.start + i);
  left.nodes.forEach((node, i) => {
    nodes[i] = a + node * step;
    weights[i] *= left.weights[i];
  });
  right.nodes.forEach((node, i) => {
    nodes[count - 1 - i] = b - node * step;
    weights[count - 1 - i] *= right.weights[i];
  });
  return { nodes, weights, step };
}
