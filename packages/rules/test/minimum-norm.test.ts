import { fraction } from "@trapezia/precise";
import { expect, test } from "vitest";
import { compositeRule, minimumNormRule, ruleDigits } from "../src/index.js";
import paper from "./fixtures/alpert-1995.json";
import {
  cos,
  dot,
  errorOf,
  expectDigits,
  expectNear,
  expectTabled,
  fixed,
  sin,
  wideRule,
  wideSum,
} from "./helpers.js";

const smooth = (refinement, order, nodeCount) => ({ family: "minimum-norm", order, nodeCount, refinement });

/** The paper's k′ counts pairs of terms. */
function singular(name, terms, refinement, nodeCount) {
  const singularity = name === "log" ? name : { power: Number(name.replace("x^", "")) };
  return { ...smooth(refinement, terms + 1 + Math.min(singularity.power ?? 0, 0), nodeCount), singularity };
}

/** The weights, less those of the trapezoidal rule. */
function corrections(spec) {
  const { nodes, weights } = ruleDigits(spec, { digits: 30 });
  return weights.map((weight, i) =>
    fraction(weight).sub(nodes[i] === "0" ? "1/2" : Number.isInteger(Number(nodes[i])) ? 1 : 0),
  );
}

test("corrections for smooth ends", () => {
  for (const { c, k, m, d } of paper.smooth_min_norm.rules)
    expectDigits(corrections(smooth(c, k, m)), d, 1e-19);
});

test("Table 3: corrections for singular ends", () => {
  for (const { singularity, c, k, m, delta } of paper.table3.rules)
    expectDigits(corrections(singular(singularity, k, c, m)), delta, 1e-19);
});

const waves = (x) => sin(23n * x) + cos(24n * x);

test("Table 2: errors for a smooth integrand", () => {
  const exact = fixed.toFraction((fixed.one - cos(fixed.from(23))) / 23n + sin(fixed.from(24)) / 24n);
  paper.table2.columns.forEach(([c, k, m], column) => {
    const rule = wideRule(smooth(c, k, m));
    paper.table2.n.forEach((n, row) => {
      const tabled = paper.table2.errors[row][column];
      if (tabled !== null) expectTabled(Math.abs(errorOf(wideSum(waves, n, rule, rule), exact)), tabled);
    });
  });
});

test.each([
  ["c=m=2k", 2, 2],
  ["c=k,m=4k", 1, 4],
])("Table 4, %s: errors for singular integrands", (block, c, m) => {
  const right = wideRule(smooth(16, 16, 48));
  const factors = {
    "-0.5": (x) => fixed.div(fixed.one, fixed.sqrt(x)),
    log: (x) => fixed.log(x),
    0.5: (x) => fixed.sqrt(x),
  };
  paper.table4.columns.forEach(([name, k], column) => {
    const left = wideRule(singular(name, k, c * k, m * k));
    const f = (x) => waves(x) + fixed.mul(factors[name](x), sin(21n * x) + cos(22n * x));
    paper.table4.n.forEach((n, row) => {
      const error = errorOf(wideSum(f, n, left, right), paper.table4.exact[name]);
      // The exact values have 20 decimals.
      expectTabled(Math.abs(error), paper.table4[block].errors[row][column], 1e-20);
    });
  });
});

test("the default rules integrate in doubles", () => {
  const [left, right] = [
    minimumNormRule({ power: -1 / 3 }, { order: 5 }),
    minimumNormRule("smooth", { order: 12 }),
  ];
  expect(left.order).toBeCloseTo(17 / 3, 12);
  const { nodes, weights } = compositeRule(0, 1, { intervals: 100, left, right });
  expectNear(
    dot(
      weights,
      nodes.map((x) => (1 + x ** 4) / Math.cbrt(x) + x ** 3),
    ),
    1.5 + 3 / 14 + 0.25,
    1e-12,
  );
});
