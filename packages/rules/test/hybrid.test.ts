import { decimals, fraction, solveExact, toNumber } from "@trapezia/precise";
import { bernoulliPolynomial, hurwitzZeta } from "@trapezia/special/precise";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compositeRule, hybridRule, laguerreRule, ruleDigits } from "../src/index.js";
import paper from "./fixtures/alpert-1999.json";
import {
  cos,
  dot,
  errorOf,
  expectDigits,
  expectNear,
  expectTabled,
  fixed,
  range,
  sin,
  stepsFor,
  wideRule,
  wideSum,
} from "./helpers.js";

const ROOT = { power: -0.5 };
const hybrid = (singularity, options) => ({ family: "hybrid", singularity, ...options });
/** The paper's logarithmic rule of order 16 has start 10, although 9 is enough. */
const published = (singularity, order) =>
  hybrid(singularity, singularity === "log" && order === 16 ? { order, start: 10 } : { order });

describe.each([
  ["smooth", paper.table6_regular],
  [ROOT, paper.table7_inverse_sqrt],
  ["log", paper.table8_log],
])("the tabled rules for %o", (singularity, table) => {
  test.each(table.rules)("order $trueOrder", ({ trueOrder, a, nodes, weights }) => {
    const rule = ruleDigits(published(singularity, trueOrder), { digits: 24 });
    expect([rule.start, rule.order]).toEqual([a, trueOrder]);
    expectDigits(rule.nodes, nodes, 1e-21);
    expectDigits(rule.weights, weights, 1e-21);
  });
});

test("the logarithmic rule of order 16 exists with start 9", () => {
  const { nodes, weights, start } = hybridRule("log", { order: 16 });
  expect(start).toBe(9);
  expect(Math.min(...nodes, ...weights)).toBeGreaterThan(0);
  const left = wideRule(hybrid("log", { order: 16 }));
  const f = (x) => fixed.mul(fixed.exp(14n * fixed.log(x)), fixed.log(x) + fixed.one);
  const sum = wideSum(f, 400, left, wideRule(hybrid("smooth", { order: 32 })));
  expect(Math.abs(errorOf(sum, "14/225"))).toBeLessThan(1e-48);
});

test("Table 1: the start is the first whole number past the least real one", () => {
  paper.table1.minA.forEach((least, i) => {
    expect(hybridRule("smooth", { nodeCount: i + 1 }).start).toBe(Math.ceil(Number(least)));
    // There the rule has a node at 0 or at a: the orthogonal polynomial of the moments vanishes at one of them.
    const moments = range(2 * i + 2).map((r) => bernoulliPolynomial(r + 1, fraction(least)).div(r + 1));
    if (i >= 8) return;
    const lower = solveExact(
      range(i + 1).map((r) => moments.slice(r, r + i + 1)),
      moments.slice(i + 1),
    );
    expect(Math.abs(toNumber(lower[0]))).toBeLessThan(1e-11);
  });
});

const shift = fixed.from("0.3");
const factors = {
  smooth: () => 0n,
  root: (x) => fixed.div(fixed.one, fixed.sqrt(x)),
  log: (x) => fixed.log(x),
};
const wave = (factor) => (x) => fixed.mul(cos(200n * x), factor(x)) + cos(200n * x + shift);

test.each([
  ["table2_as_printed", "smooth", (x) => (x === 0n ? 0n : fixed.exp(200n * fixed.log(x))), "1/201"],
  [
    "table2",
    "smooth",
    wave(factors.smooth),
    fixed.toFraction((sin(fixed.from(200) + shift) - sin(shift)) / 200n),
  ],
  ["table3", ROOT, wave(factors.root), paper.table3.exact],
  ["table4", "log", wave(factors.log), paper.table4.exact],
])("%s: relative errors", (name, singularity, f, exact) => {
  const { orders, m, errors } = paper[name];
  orders.forEach((order, column) => {
    const [left, right] = [wideRule(published(singularity, order)), wideRule(published("smooth", order))];
    m.forEach((count, row) => {
      const error = errorOf(wideSum(f, stepsFor(count, left, right), left, right), exact) / toNumber(exact);
      expectTabled(Math.abs(error), errors[row][column]);
    });
  });
});

test("Table 5: oscillatory tails", () => {
  /** e^(−iz) Σ (r + 1)/(z + r + i), at z = x + iy. */
  const g = (x, y) => {
    const terms = range(21).map((k) => (k - 9) / ((x + k - 10) ** 2 + (y + 1) ** 2));
    const [re, im] = [
      dot(
        terms,
        range(21).map((k) => x + k - 10),
      ),
      -(y + 1) *
        dot(
          terms,
          terms.map(() => 1),
        ),
    ];
    return [
      Math.exp(y) * (re * Math.cos(x) + im * Math.sin(x)),
      Math.exp(y) * (im * Math.cos(x) - re * Math.sin(x)),
    ];
  };
  const { j: sizes, m, errors, exact } = paper.table5;
  sizes.forEach((j, column) => {
    const [end, tail] = [hybridRule("smooth", { order: 2 * j }), laguerreRule(j)];
    m.forEach((count, row) => {
      const cut = (5 * Math.sqrt(count)) / 4;
      const { nodes, weights } = compositeRule(-cut, cut, { count: count - 2 * j, left: end, right: end });
      const middle = (part) =>
        dot(
          weights,
          nodes.map((x) => g(x, 0)[part]),
        );
      const tails = (part) =>
        dot(
          tail.weights,
          tail.nodes.map((v) => g(cut, -v)[part] - g(-cut, -v)[part]),
        );
      const error = Math.hypot(middle(0) + tails(1) - exact.re, middle(1) - tails(0) - exact.im);
      expectTabled(error / Math.hypot(exact.re, exact.im), errors[row][column], 2e-15);
    });
  });
});

test("Laguerre rules integrate e^−t times polynomials", () => {
  const { nodes, weights } = laguerreRule(40);
  expectNear(
    dot(
      weights,
      nodes.map((t) => t ** 20 * Math.exp(-t)),
    ),
    2432902008176640000,
    1e-14,
  );
});

test("any power, in both systems: positive, exact for its moments, and with no smaller start", () => {
  const powers = fc.oneof(
    fc.double({ min: -0.999, max: 4, noNaN: true }).map((p) => Math.round(p * 1e6) / 1e6 + 1e-7),
    fc.constant(-1 + 2 ** -53),
  );
  const check = (power, nodeCount, system) => {
    const { nodes, weights, start, order } = hybridRule({ power }, { nodeCount, system });
    expect(Math.min(...nodes, ...weights)).toBeGreaterThan(0);
    expect(order).toBeCloseTo(
      system === "pure" ? 2 * nodeCount + 1 + power : nodeCount + 1 + Math.min(power, 0),
      12,
    );
    for (const r of [0, (system === "pure" ? 2 : 1) * nodeCount - 1]) {
      const moment = -hurwitzZeta(fraction(power).add(r).neg(), start, 20).toNumber();
      expectNear(
        dot(
          weights,
          nodes.map((x) => x ** power * x ** r),
        ),
        moment,
        1e-14,
      );
    }
    if (start > 1)
      expect(() => hybridRule({ power }, { nodeCount, system, start: start - 1 })).toThrow(/no rule/);
  };
  fc.assert(fc.property(powers, fc.integer({ min: 1, max: 8 }), fc.constantFrom("mixed", "pure"), check), {
    seed: 5,
    numRuns: 16,
  });
});

test.each([
  [{ power: "-1/3" }, { order: 5 }, 5],
  [{ power: "-1/3" }, { nodeCount: 5 }, 17 / 3],
  [{ power: "-1/3" }, { nodeCount: 3, system: "pure" }, 20 / 3],
  [{ power: "-1/3" }, { order: 7, system: "pure" }, 23 / 3],
])("%o with %o shows order %d", (singularity, options, order) => {
  const [left, right] = [wideRule(hybrid(singularity, options)), wideRule(hybrid("smooth", { order: 16 }))];
  const added = options.system === "pure" ? 0n : 1n;
  const f = (x) => fixed.exp(x - fixed.log(x) / 3n) + added * fixed.exp(x);
  const sums = [200, 400, 800].map((n) => wideSum(f, n, left, right));
  const observed = Math.log2(fixed.toNumber(sums[0] - sums[1]) / fixed.toNumber(sums[1] - sums[2]));
  expect(hybridRule(singularity, options).order).toBeCloseTo(order, 12);
  expect(Math.abs(observed - order)).toBeLessThan(0.15);
});

test("many digits: the first logarithmic node is 1/(2π)", () => {
  const D = decimals(210);
  const [node] = ruleDigits(hybrid("log", { nodeCount: 1 }), { digits: 200 }).nodes;
  expect(node).toBe(D.div(0.5, D.acos(-1)).toSignificantDigits(200).toString());
});

test("whole powers are smooth, and bad requests are refused", () => {
  expect(hybridRule({ power: 2 }, { order: 8 })).toEqual(hybridRule("smooth", { order: 8 }));
  expect(() => hybridRule({ power: -1 }, { order: 8 })).toThrow(/above -1/);
  expect(() => hybridRule("sqrt", { order: 8 })).toThrow(TypeError);
  expect(() => hybridRule("log", {})).toThrow(/either order or nodeCount/);
  expect(() => hybridRule("log", { nodeCount: 1000 })).toThrow(/nodeCount/);
  expect(() => hybridRule("log", { order: 4, system: "pure" })).toThrow(/mixed/);
});
