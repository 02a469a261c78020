import { fraction, toNumber } from "@trapezia/precise";
import { expect, test } from "vitest";
import { polynomialCell } from "../src/generate/compact.js";
import { differenceCoefficients, smoothMoment } from "../src/generate/gregory.js";
import {
  compositeRule,
  fornbergReegerRule,
  gregoryRule,
  midpointRule,
  nonNegativeRule,
  ruleDigits,
} from "../src/index.js";
import alpert from "./fixtures/alpert-1995.json";
import paper from "./fixtures/fornberg-reeger.json";
import purser from "./fixtures/purser-swinbank.json";
import {
  cos,
  dot,
  expectDigits,
  expectNear,
  expectTabled,
  fixed,
  range,
  sin,
  wideRule,
  wideSum,
} from "./helpers.js";

const exact = (family, order) => ruleDigits({ family, order: Number(order) }, { digits: "exact" }).weights;
const text = (values) => values.map((value) => value.toFraction());
const minus = (weights, first) => text(weights.map((weight, k) => fraction(weight).sub(k === 0 ? first : 1)));

test("Gregory's coefficients and weights, in the three papers that table them", () => {
  expect(text(differenceCoefficients(0, paper.eq6.b.length))).toEqual(paper.eq6.b);
  for (const [order, weights] of Object.entries(paper.table1.weights))
    expect(exact("gregory", order)).toEqual(weights);
  for (const [order, d] of [...Object.entries(alpert.table1.d), ...Object.entries(purser.table2.weights)]) {
    expect(minus(exact("gregory", order), "1/2")).toEqual(d);
  }
});

test("Purser and Swinbank's Adams-Moulton weights, error moments and midpoint corrections", () => {
  for (const [count, weights] of Object.entries(purser.table1.weights))
    expect(text(polynomialCell(0, Number(count)))).toEqual(weights);
  expect(text([1, 3, 5, 7].map((p) => smoothMoment(p, 0).neg()))).toEqual(purser.table3.trapezoid);
  expect(text([1, 3, 5, 7].map((p) => smoothMoment(p, 0.5).neg()))).toEqual(purser.table3.midpoint);
  for (const [order, d] of Object.entries(purser.table4.weights))
    expect(minus(exact("midpoint", order), 1)).toEqual(d);
});

test("rules as doubles: rounded rightly, rounded up in order, and safe to write to", () => {
  expect(gregoryRule(3.2)).toEqual({
    nodes: Float64Array.of(0, 1, 2),
    weights: Float64Array.of(3 / 8, 7 / 6, 23 / 24),
    start: 3,
    order: 4,
  });
  gregoryRule(4).weights.fill(0);
  expect(gregoryRule(4).weights[0]).toBe(3 / 8);
  expect(midpointRule(3)).toMatchObject({ nodes: Float64Array.of(0.5, 1.5), start: 2.5 });
});

const designs = {
  L2_n10_N16: { order: 12, nodeCount: 17, decay: 1.6 },
  L2_n17_N32: { order: 19, nodeCount: 33, decay: 1.06 },
  L1_n20_N40: { order: 22, nodeCount: 41, decay: 1.2, norm: 1 },
};

test.each(["gregory10", "gregory16", ...Object.keys(designs)])(
  "%s: weights, and errors on cos(20√x)",
  (name) => {
    const spec = designs[name]
      ? { family: "fornberg-reeger", ...designs[name] }
      : { family: "gregory", order: Number(name.slice(7)) };
    const rule = wideRule(spec);
    if (designs[name])
      expectDigits(
        rule.weights.map((weight) => fixed.toFraction(weight)),
        paper[name].weights,
        1e-19,
      );
    const twenty = fixed.from(20);
    const integral = (cos(twenty) + 20n * sin(twenty) - fixed.one) / 200n;
    paper.cos20sqrt.intervals.forEach((intervals, i) => {
      const sum = wideSum((x) => cos(20n * fixed.sqrt(x)), intervals, rule, rule);
      // The reference was summed in 41 decimals.
      expectTabled(fixed.toNumber(sum - integral), paper.cos20sqrt.errors[name][i], 1e-41);
    });
  },
);

test.each(range(21).map((i) => i + 2))(
  "the non-negative rule of order %i meets its moments, and no more",
  (order) => {
    const { nodes, weights, start } = nonNegativeRule(order);
    expect(Math.min(...weights)).toBeGreaterThanOrEqual(0);
    const miss = (r) =>
      Math.abs(
        dot(
          weights,
          nodes.map((node) => node ** r),
        ) - toNumber(smoothMoment(r, start)),
      ) /
      start ** (r + 1);
    for (const r of range(order - 1)) expect(miss(r)).toBeLessThan(1e-15);
    if (order <= 12) expect(miss(order - 1)).toBeGreaterThan(1e-12);
  },
);

test("a large least-squares rule, solved in extended precision, agrees with its exact form", () => {
  const spec = { family: "fornberg-reeger", order: 16, nodeCount: 40, decay: 1.5 };
  expectDigits(
    ruleDigits(spec, { digits: 30 }).weights,
    ruleDigits(spec, { digits: "exact" }).weights,
    1e-29,
  );
});

test("composite rules, with ends apart and overlapping", () => {
  const rule = fornbergReegerRule(designs.L2_n10_N16);
  for (const count of [17, 18, 25, 33, 34, 35, 60]) {
    const { nodes, weights } = compositeRule(2, 1, { count, left: rule, right: rule });
    expect([nodes.length, nodes[0], nodes[count - 1]]).toEqual([count, 2, 1]);
    expectNear(
      dot(
        weights,
        nodes.map((x) => x ** 11),
      ),
      -4095 / 12,
      2e-15,
    );
  }
  const { nodes, weights } = compositeRule(0, 1, {
    intervals: 7,
    left: midpointRule(6),
    right: midpointRule(6),
  });
  expectNear(
    dot(
      weights,
      nodes.map((x) => x ** 5),
    ),
    1 / 6,
    1e-15,
  );
  expect(() => compositeRule(0, 1, { count: 16, left: rule, right: rule })).toThrow(
    /count must be an integer from 17/,
  );
  expect(() => compositeRule(0, 1, { count: 40, left: rule, right: midpointRule(4) })).toThrow(/midpoint/);
});

test("bad parameters are refused", () => {
  expect(() => gregoryRule(1e6)).toThrow(/gregoryRule: order must be at most 200/);
  expect(() => gregoryRule("4")).toThrow(TypeError);
  expect(() => gregoryRule(Number.NaN)).toThrow(RangeError);
  expect(() => nonNegativeRule(23)).toThrow(/at most 22/);
  expect(() => fornbergReegerRule({ order: 12, nodeCount: 5, decay: 1.1 })).toThrow(/nodeCount/);
  expect(() => fornbergReegerRule({ order: 12, nodeCount: 11, decay: 1.1, norm: 1 })).toThrow(
    /must be larger/,
  );
  expect(() => fornbergReegerRule({ order: 12, nodeCount: 20, s: 1.1 })).toThrow(/unknown option/);
  expect(() => ruleDigits({ family: "simpson", order: 4 })).toThrow(/family/);
  expect(() => ruleDigits({ family: "hybrid", order: 8 }, { digits: "exact" })).toThrow(/no exact form/);
});
