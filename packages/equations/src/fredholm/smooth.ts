import { compositeRule, hybridRule } from "@trapezia/rules";
import type { Discretisation, Problem } from "./problem.js";

function quadrature({ a, b, periodic, count, order }: Problem) {
  if (!periodic) {
    const end = hybridRule("smooth", { order });
    return { ...compositeRule(a, b, { count, left: end, right: end }), order: end.order };
  }
  const nodes = Float64Array.from({ length: count }, (_, j) => a + ((b - a) * j) / count);
  return { nodes, weights: new Float64Array(count).fill((b - a) / count), order: Number.POSITIVE_INFINITY };
}

/**
 * Nyström's method for a smooth kernel: one rule serves every row, the trapezoidal one over a period and
 * Alpert's on an interval. The equation itself then interpolates: u(x) = f(x) − Σⱼ wⱼ K(x, xⱼ) uⱼ.
 */
export function discretiseSmooth(problem: Problem): Discretisation {
  const { kernel, a, b, periodic } = problem;
  const { nodes, weights, order } = quadrature(problem);
  const entry = (x: number, j: number): number => {
    const shift = periodic ? (b - a) * Math.round((x - nodes[j]) / (b - a)) : 0;
    return weights[j] * kernel(x, nodes[j] + shift);
  };
  return {
    x: nodes,
    order,
    addRow(i, row) {
      for (let j = 0; j < row.length; j++) row[j] += entry(nodes[i], j);
    },
    extend: (values, rhs) => (x) => rhs(x) - values.reduce((sum, u, j) => sum + entry(x, j) * u, 0),
  };
}
