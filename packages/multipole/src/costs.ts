// Rough times in nanoseconds on one core. They choose between ways to do a sum, and never affect its accuracy.
import type { Problem } from "./problem.js";

/** One source at one target, between a potential of charges and the gradient of dipoles. */
export function pairCost({ equation, dimension, wavenumber, sources, targets }: Problem): number {
  const plane = dimension === 2;
  const waves = (plane ? 12 : 5) + (wavenumber.im > 0 ? 1 : 0);
  const cost = equation === "helmholtz" ? waves : (plane ? 1 : 0) + (equation === "stokes" ? 4 : 1.6);
  // Where the targets are the sources, one value of the kernel serves both directions.
  return sources === targets ? 0.6 * cost : cost;
}

/** One translation between expansions of this order. */
export function translationCost({ equation, dimension }: Problem, order: number): number {
  const p = order + 1;
  if (equation === "helmholtz")
    return dimension === 3 ? 200 + p * p * (0.6 * p + 5) : 150 + p * (1.2 * p + 10);
  const cost = dimension === 3 ? 50 + p * p * (0.17 * p + 2) : 40 + p * (0.2 * p + 5);
  // Stokes takes dimension + 1 Laplace sums, and a derivative more.
  return equation === "stokes" ? 1.5 * (dimension + 1) * cost : cost;
}

/** The largest ratio of a cell's radius to the distance at which its expansion is used. */
export function openingRatio({ dimension }: Problem): number {
  return dimension === 3 ? 0.43 : 0.45;
}

/** The leaf size at which the direct sums and the translations take about as long as each other. */
export function leafSize(problem: Problem): number {
  const order = Math.log(problem.tolerance) / Math.log(0.8 * openingRatio(problem)) + 2;
  // A cell has a fixed cost too, mostly in the set-up, which is felt where translations are cheap.
  return Math.ceil(2.2 * Math.sqrt((translationCost(problem, order) + 400) / pairCost(problem)));
}

export function directCost(problem: Problem): number {
  return (problem.sources.length / 3) * (problem.targets.length / 3) * pairCost(problem);
}

/** Adding one source to an expansion of this order, or evaluating one at a target. */
export function leafCost({ equation, dimension }: Problem, order: number): number {
  const terms = dimension === 3 ? (order + 1) ** 2 : 3 * (order + 1);
  return 20 + terms * { laplace: 0.7, helmholtz: 1.5, stokes: 5 }[equation];
}

/** Going from all the sources to expansions, and from expansions to all the targets. */
export function leavesCost(problem: Problem): number {
  const points = (problem.sources.length + problem.targets.length) / 3;
  return points * leafCost(problem, -Math.log(problem.tolerance));
}

/** What the fast method costs at the least; with its set-up, if it is used only `once`. */
export function leastFastCost(problem: Problem, once: boolean): number {
  const points = (problem.sources.length + problem.targets.length) / 3;
  const setUp = once ? 5e6 + 500 * points : 0;
  return 2e5 + setUp + leavesCost(problem) + 2 * points * leafSize(problem) * pairCost(problem);
}
