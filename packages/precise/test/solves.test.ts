import fc from "fast-check";
import { expect, test } from "vitest";
import {
  binomial,
  fraction,
  linearProgram,
  minimumNormExact,
  minimumNormPrecise,
  solveExact,
  solvePrecise,
  toDecimal,
} from "../src/index.js";

const range = (n) => Array.from({ length: n }, (_, i) => i);
const hilbert = (m, n = m) => range(m).map((i) => range(n).map((j) => fraction(1, i + j + 1)));
const unit = (n) => range(n).map((i) => (i === 0 ? 1 : 0));
const text = (values) => values.map((value) => value.toFraction());
const dot = (a, x) => x.reduce((sum, value, k) => sum.add(value.mul(a[k])), fraction(0));

test("the first column of the inverse Hilbert matrix, whose condition number is 1e58", () => {
  const n = 40;
  const column = range(n).map(
    (i) => BigInt((-1) ** i * (i + 1)) * binomial(n + i, n - 1) * binomial(n, n - i - 1),
  );
  expect(text(solveExact(hilbert(n), unit(n)))).toEqual(column.map(String));
  expect(solvePrecise(hilbert(n), unit(n), 20).map(String)).toEqual(
    column.map((x) => String(toDecimal(x, 20))),
  );
});

test("rows and columns of very different sizes", () => {
  const x = solvePrecise(
    [
      ["1e-300", "2e100"],
      ["3e-500", "4e-100"],
    ],
    ["5", "11e-200"],
    15,
  );
  expect(x.map(String)).toEqual(["1e+300", "2e-100"]);
});

test("singular, inconsistent and misshapen systems are refused", () => {
  const singular = [
    [1, 2, 3],
    [4, 5, 6],
    [7, 8, 9],
  ];
  expect(() => solveExact(singular, [1, 0, 0])).toThrow(/singular/);
  expect(() => solvePrecise(singular, [1, 0, 0], 20)).toThrow(/singular/);
  expect(text(solveExact([[0], [2], [4]], [0, 1, 2]))).toEqual(["1/2"]);
  expect(() => solveExact([[1], [2]], [1, 1])).toThrow(/contradict/);
  expect(() => solveExact([[1, 2], [3]], [1, 1])).toThrow(/matrix\[1\]/);
  expect(() => solvePrecise([[1, 2]], [1], 20)).toThrow(/square/);
});

test("minimum norm", () => {
  expect(text(minimumNormExact([[1, 1]], [1], [1, 3]))).toEqual(["3/4", "1/4"]);
  const exact = minimumNormExact(hilbert(12, 20), unit(12));
  expect(text(hilbert(12, 20).map((row) => dot(row, exact)))).toEqual(unit(12).map(String));
  expect(minimumNormPrecise(hilbert(12, 20), unit(12), 25).map(String)).toEqual(
    exact.map((x) => String(toDecimal(x, 25))),
  );
});

test("Beale's cycling program, and programs without an answer", () => {
  const matrix = [
    [1, 0, 0, "1/4", -8, -1, 9],
    [0, 1, 0, "1/2", -12, "-1/2", 3],
    [0, 0, 1, 0, 0, 1, 0],
  ];
  const x = linearProgram([0, 0, 0, "-3/4", 20, "-1/2", 6], matrix, [0, 0, 1]);
  expect(text(x)).toEqual(["3/4", "0", "0", "1", "0", "1", "0"]);
  expect(() => linearProgram([1, 1], [[1, 1]], [-1])).toThrow(/no x/);
  expect(() => linearProgram([-1, 0], [[1, -1]], [0])).toThrow(/lower bound/);
});

test("a linear program does no worse than a known feasible point", () => {
  const list = (min, max) => fc.array(fc.integer({ min, max }), { minLength: 5, maxLength: 5 });
  const rows = fc.array(list(-2, 2), { minLength: 1, maxLength: 6 });
  const check = (matrix, point, costs) => {
    const known = point.map((value) => fraction(value));
    const rhs = matrix.map((row) => dot(row, known));
    const x = linearProgram(costs, matrix, rhs);
    expect(text(matrix.map((row) => dot(row, x)))).toEqual(text(rhs));
    expect(x.every((value) => value.gte(0)) && dot(costs, x).lte(dot(costs, known))).toBe(true);
  };
  fc.assert(fc.property(rows, list(0, 2), list(0, 5), check), { seed: 3, numRuns: 300 });
});
