import { factorial, fraction, solvePrecise, toNumber } from "@trapezia/precise";
import { expect, test } from "vitest";
import { assembleRows } from "../src/compact/rows.js";
import {
  cellIntegrals,
  compactRows,
  compactRule,
  compactRuleDigits,
  cumulativeIntegral,
  integrateSamples,
  modifiedWavenumber,
  resolvingEfficiency,
} from "../src/index.js";
import paper from "./fixtures/llorente-pascau.json";
import { cos, dot, expectNear, expectTabled, fixed, linspace, maxGap, range, sin } from "./helpers.js";

const exact = (order, options = {}) => compactRuleDigits(order, { ...options, digits: "exact" });

/** Left minus right for x^r/r!, with cell 0 beginning at node `firstCell`. */
function errorConstant({ cells, weights }, firstCell, r) {
  const power = (x, p) => BigInt(x) ** BigInt(p);
  const left = cells.reduce(
    (sum, c, k) =>
      sum.add(
        fraction(c)
          .mul(power(firstCell + k + 1, r + 1) - power(firstCell + k, r + 1))
          .div(r + 1),
      ),
    fraction(0),
  );
  return weights.reduce((sum, w, k) => sum.sub(fraction(w).mul(power(k, r))), left).div(factorial(r));
}

test("Tables 1 to 3: rows and error constants", () => {
  const closures = paper.table2_rules.rules;
  const rows = [
    ...Object.entries(paper.table1_rules.rules).map(([order, row]) => [
      exact(Number(order)).interior,
      row,
      order / 2 - 3,
    ]),
    [exact(4).closure[0], closures.order4, 0],
    [exact(6).closure[0], closures.order6, 0],
    [exact(8, { closureAlpha: "1375/351" }).closure[0], closures.order8_corrected, 0],
    [exact(8, { closureAlpha: 0 }).closure[0], closures.order8_explicitFirstCell, 0],
    [exact(8).closure[1], paper.table3.rule, 0],
  ];
  for (const [row, { cells, weights, localOrder, errorConstant: constant }, firstCell] of rows) {
    expect(row).toEqual({ cells, weights });
    expect(errorConstant(row, firstCell, localOrder - 1).toFraction()).toBe(constant);
  }
  expect(exact(8).closure[0].weights).toEqual(closures.order8_explicitFirstCell.weights);
  // The row as printed fails at degree 4.
  expect(errorConstant(closures.order8_printed, 0, 4).toFraction()).toBe("-550/168291");
});

test("the tridiagonal and pentadiagonal families", () => {
  const [alpha, beta] = [0.3, 0.02];
  const half = (order, options) => Array.from(compactRule(order, options).interior.weights).slice(0, 3);
  const families = [
    [half(2, { alpha, beta }), [(2 * alpha + 2 * beta + 1) / 2]],
    [half(4, { alpha, beta }), [(10 * alpha + 46 * beta - 1) / 24, (14 * alpha - 22 * beta + 13) / 24]],
    [
      half(6, { alpha, beta }),
      [
        (11 - 38 * alpha + 502 * beta) / 1440,
        (238 * alpha + 418 * beta - 31) / 480,
        (382 * alpha - 158 * beta + 401) / 720,
      ],
    ],
    [
      half(8, { beta }),
      [(3 * (478 * beta - 3)) / 5420, (3 * (4426 * beta + 199)) / 5420, (24 * (83 * beta + 42)) / 1355],
    ],
    [compactRule(8, { beta }).interior.cells, [beta, (863 * beta) / 271 + 191 / 542, 1]],
    [
      compactRule(4, { closureAlpha: alpha }).closure[0].weights,
      [9 - alpha, 13 * alpha + 19, 13 * alpha - 5, 1 - alpha].map((w) => w / 24),
    ],
    [
      compactRule(6, { closureAlpha: alpha }).closure[0].weights,
      [
        475 - 27 * alpha,
        637 * alpha + 1427,
        14 * (73 * alpha - 57),
        482 - 258 * alpha,
        77 * alpha - 173,
        27 - 11 * alpha,
      ].map((w) => w / 1440),
    ],
    [
      compactRule(2, { alpha, beta, closureAlpha: alpha }).closure[0].weights,
      [(1 - alpha) / 2, (3 * alpha + 1) / 2],
    ],
  ];
  for (const [values, truths] of families) expect(maxGap(truths, values)).toBeLessThan(1e-15);
  expect(exact(10).interior.cells[0]).toBe("137/3762");
});

test.each([
  ["order4", 4, {}],
  ["order6", 6, {}],
  ["order8_corrected", 8, { closureAlpha: "1375/351" }],
  ["order8_explicitFirstCell", 8, {}],
])("%s: convergence on e^x cos 5x, and the singular sizes", (name, order, options) => {
  const { total, maxCumulative, singularAtN, stencilFitsFromN } = paper.convergence.closures[name];
  expect(compactRule(order, options)).toMatchObject({
    singularCells: singularAtN,
    minCells: stencilFitsFromN,
  });
  const primitive = (x) => fixed.mul(fixed.exp(x), cos(5n * x) + 5n * sin(5n * x)) / 26n;
  paper.convergence.N.slice(0, 5).forEach((n, i) => {
    const x = range(n + 1).map((j) => fixed.from(j) / BigInt(n));
    const y = x.map((at) => fixed.mul(fixed.exp(at), cos(5n * at)));
    const rows = assembleRows(exact(order, options), n, (values) => [...values].reverse());
    const matrix = rows.map(({ cells, firstCell }) => range(n).map((k) => cells[k - firstCell] ?? 0));
    const rhs = rows.map(({ weights, firstNode }) =>
      weights.reduce((sum, w, k) => sum + fixed.mul(fixed.from(w), y[firstNode + k]), 0n),
    );
    let running = primitive(0n);
    const errors = solvePrecise(matrix, rhs, 30).map((cell, j) => {
      running += fixed.from(cell) / fixed.one / BigInt(n);
      return fixed.toNumber(running - primitive(x[j + 1]));
    });
    expectTabled(errors[n - 1], total[i]);
    expectTabled(Math.max(...errors.map(Math.abs)), maxCumulative[i]);
    if (options.closureAlpha) return;
    const [samples, settings] = [
      y.map((value) => fixed.toNumber(value)),
      { step: 1 / n, order, method: "compact" },
    ];
    expectTabled(integrateSamples(samples, settings).value - paper.convergence.exact, total[i], 4e-16);
    expectTabled(cumulativeIntegral(samples, settings)[n] - paper.convergence.exact, total[i], 4e-16);
  });
});

test("Table 5: resolving efficiency", () => {
  const rules = {
    b_trapezoid: compactRule(2, { alpha: 0 }),
    c_alpha_half: compactRule(2, { alpha: 0.5 }),
    e_order4: compactRule(4),
    g_order6: compactRule(6),
    h_order8: compactRule(8),
  };
  for (const [name, values] of Object.entries(paper.table5.efficiency)) {
    expect(
      maxGap(
        values,
        paper.table5.eps.map((eps) => resolvingEfficiency(rules[name], eps)),
      ),
    ).toBeLessThan(1e-4);
  }
  expectNear(modifiedWavenumber(rules.b_trapezoid, 1), 2 * Math.tan(0.5), 1e-15);
  expectNear(modifiedWavenumber(compactRule(10), 0.1), 0.1, 1e-14);
});

test("Tables 9 and 10", () => {
  const speeds = [0, 5, 20, 35 / 3, 0];
  const settings = { step: 2.5, order: 4, method: "compact" };
  expect(maxGap(cellIntegrals(speeds, settings), paper.table9.order4Cells.map(toNumber))).toBeLessThan(2e-14);
  expectNear(integrateSamples(speeds, settings).value, toNumber(paper.table9.order4), 1e-15);
  expectNear(
    integrateSamples(speeds, { step: 2.5, order: 2 }).value,
    toNumber(paper.table9.trapezoid),
    1e-15,
  );
  const { K, errors } = paper.table10;
  // With four cells the closure of order 6 is singular, and Boole's rule stands in.
  for (const [name, order, cells] of [
    ["cir4_4cells", 4, 4],
    ["cir4_5cells", 4, 5],
    ["cir6_5cells", 6, 5],
    ["simpson", 4, 2],
    ["boole", 6, 4],
  ]) {
    [10, 60].forEach((degrees, i) => {
      const x = linspace(0, Math.PI / 2, cells + 1);
      const y = x.map((t) => (1 - (Math.sin((degrees * Math.PI) / 360) * Math.sin(t)) ** 2) ** -0.5);
      expectTabled(
        Math.abs(integrateSamples(y, { x, order, method: "compact" }).value - K[i]),
        errors[name][i],
      );
    });
  }
});

test.each([4, 6, 8, 10])("order %i has exact, solvable rows at every size", (order) => {
  for (let cellCount = 1; cellCount <= 20; cellCount++) {
    const { rows } = compactRows(cellCount, { order });
    const degree = Math.min(order - 1, cellCount);
    const y = range(cellCount + 1).map((j) => (j / cellCount) ** degree);
    const matrix = rows.map(({ cells, firstCell }) => range(cellCount).map((k) => cells[k - firstCell] ?? 0));
    const cells = solvePrecise(
      matrix,
      rows.map(({ weights, firstNode }) => dot(weights, y.slice(firstNode)) / cellCount),
      20,
    );
    const truths = range(cellCount).map(
      (j) => ((j + 1) ** (degree + 1) - j ** (degree + 1)) / cellCount ** (degree + 1) / (degree + 1),
    );
    expect(maxGap(truths, cells.map(Number))).toBeLessThan(1e-14);
  }
});
