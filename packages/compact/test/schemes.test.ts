import { binomial, fraction } from "@trapezia/precise";
import { expect, test } from "vitest";
import { butterworth, compactScheme, derivative } from "../dist/index.js";
import paper from "./fixtures/fujita-purser.json";

const text = (values) => values.map((value) => value.toFraction());

test.each(paper.schemes)("table $table, order $order", ({ table, operation, order, p, q, a, b, epsilon }) => {
  const scheme = compactScheme({ operation, order, explicit: table % 2 === 1 });
  expect([scheme.p, scheme.q, text(scheme.a), text(scheme.b)]).toEqual([p, q, a, b]);
  expect(scheme.errorConstant.toFraction()).toBe(epsilon);
});

test("the error constants of every (p, q) up to order 12", () => {
  for (const { epsilon, ...options } of paper.errorConstants) {
    expect(compactScheme(options).errorConstant.toFraction()).toBe(epsilon);
  }
});

test.each([16, 24, 32])("order %i obeys the closed forms of eq. 2.8 and 2.12", (n) => {
  const bound = BigInt(n + 1) * binomial(n, n / 2) ** 2n;
  expect(compactScheme({ order: n }).errorConstant.equals(fraction(-1n, bound))).toBe(true);
  const { a, b } = compactScheme({ operation: "interpolateMidpoints", order: n });
  const weight = (offset) => fraction(binomial(n, n / 2 + offset), 2n ** BigInt(n - 1));
  expect(text(a)).toEqual(text(a.map((_, j) => weight(2 * j))));
  expect(text(b)).toEqual(text(b.map((_, j) => weight(2 * j + 1))));
});

test("the second derivatives are Numerov's and Lele's", () => {
  const numerov = compactScheme({ operation: "secondDerivative", order: 4 });
  expect(text([...numerov.a, ...numerov.b, numerov.errorConstant])).toEqual(["5/6", "1/12", "1", "-1/240"]);
  const { a, b } = compactScheme({ operation: "secondDerivative", order: 6 });
  expect(text([a[1], ...b].map((value) => value.div(a[0])))).toEqual(["2/11", "12/11", "3/44"]);
});

test("table 7", () => {
  const rows = [
    ...paper.decay.map(({ operation, order, ...row }) => [compactScheme({ operation, order }), row]),
    ...paper.filterDecay.map(({ wavelength, q, ...row }) => [
      butterworth({ cutoff: (2 * Math.PI) / wavelength, q }),
      row,
    ]),
  ];
  for (const [{ decayRate, decayLength }, { rate, length }] of rows) {
    expect(decayRate).toBeCloseTo(rate, 13);
    expect(decayLength).toBeCloseTo(length, 1);
  }
  expect(compactScheme({ explicit: true })).toMatchObject({ decayRate: 0, decayLength: 0 });
});

test("the transfer function leaves 1 as the error constant says", () => {
  const operations = [
    "derivative",
    "secondDerivative",
    "staggeredDerivative",
    "interpolateMidpoints",
    "staggeredIntegral",
  ];
  for (const operation of operations) {
    const { transfer, errorConstant } = compactScheme({ operation, order: 6 });
    expect(transfer(0)).toBeCloseTo(1, 14);
    expect((1 - transfer(0.1)) / 0.1 ** 6 / errorConstant.valueOf()).toBeCloseTo(1, 1);
  }
  expect(compactScheme({ order: 4 }).transfer(2)).toBeCloseTo((3 * Math.sin(2)) / (2 + Math.cos(2)) / 2, 15);
});

test("every scheme of the largest order has a stable recursion, and is exact on a cubic", () => {
  const cubic = Array.from({ length: 12 }, (_, i) => i ** 3);
  for (let p = 0; p < 16; p++) {
    for (const operation of [
      "secondDerivative",
      "staggeredDerivative",
      "interpolateMidpoints",
      "staggeredIntegral",
    ]) {
      expect(compactScheme({ operation, p, q: 16 - p }).decayRate).toBeLessThan(0.95);
    }
    expect(derivative(cubic, { step: 1, p, q: 16 - p })[6]).toBeCloseTo(108, 8);
  }
});

test("an odd order rounds up, and bad ones are refused", () => {
  expect(compactScheme({ order: 7 }).order).toBe(8);
  expect(() => compactScheme({ order: 34 })).toThrow(/order must be an integer from 1 to 32, got 34/);
  expect(() => compactScheme({ order: 4, p: 1, q: 1 })).toThrow(/not both/);
  expect(() => compactScheme({ p: 1 })).toThrow(/q must be/);
});
