import fc from "fast-check";
import { expect, test } from "vitest";
import {
  factorBanded,
  factorBandedComplex,
  factorDense,
  factorDenseComplex,
  leastSquares,
} from "../src/index.js";
import { distance, noise, times, timesComplex } from "./systems.js";

test.each([1, 2, 7, 33, 101])("dense solves of size %i", (n) => {
  const matrix = { re: noise(n * n, n), im: noise(n * n, n + 1) };
  const exact = { re: noise(n, 3), im: noise(n, 4) };
  expect(distance(factorDense(matrix.re).solve(times(matrix.re)(exact.re)), exact.re)).toBeLessThan(1e-11);
  const x = factorDenseComplex(matrix).solve(timesComplex(matrix)(exact));
  expect(distance(x.re, exact.re) + distance(x.im, exact.im)).toBeLessThan(1e-11);
});

test("banded solves leave a residual at rounding level", () => {
  const widths = fc.record({ lower: fc.nat(4), upper: fc.nat(4) });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 12 }), widths, fc.nat(), (n, { lower, upper }, seed) => {
      const width = lower + upper + 1;
      const bands = { re: noise(n * width, seed), im: noise(n * width, seed + 1) };
      const full = (part) =>
        new Float64Array(n * n).map((_, at) => {
          const [i, j] = [Math.floor(at / n), at % n];
          return j - i >= -lower && j - i <= upper ? part[i * width + j - i + lower] : 0;
        });
      const b = { re: noise(n, 1), im: noise(n, 2) };
      const x = factorBanded(bands.re, { lower, upper }).solve(b.re);
      expect(distance(times(full(bands.re))(x), b.re)).toBeLessThan(1e-14 * Math.hypot(...x));
      const z = factorBandedComplex(bands, { lower, upper }).solve(b);
      const back = timesComplex({ re: full(bands.re), im: full(bands.im) })(z);
      expect(distance(back.re, b.re) + distance(back.im, b.im)).toBeLessThan(
        1e-14 * Math.hypot(...z.re, ...z.im),
      );
    }),
    { seed: 3 },
  );
});

test("singular matrices are refused, and badly scaled ones are not", () => {
  expect(() => factorDense([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9])).toThrow("singular");
  expect(() => factorDense([0])).toThrow("singular");
  expect(() => factorBanded([0, 0.1, -0.1, -0.1, 0.4, -0.3, -0.3, 0.3, 0], { lower: 1, upper: 1 })).toThrow(
    "singular",
  );
  expect(distance(factorDense([1e-20, 2e-20, 3, 4]).solve([3e-20, 7]), [1, 1])).toBeLessThan(1e-14);
  expect(() => factorDense([1, 2, 3])).toThrow("n² values");
});

test("the condition estimate finds that of [1 1; 1 1+δ], which is 4/δ", () => {
  expect(factorDense([1, 1, 1, 1 + 1e-8]).condition / 4e8).toBeCloseTo(1, 5);
});

test("least squares fits a line, and copes with a repeated column", () => {
  expect(distance(leastSquares([1, 0, 1, 1, 1, 2], [6, 0, 0]), [5, -3])).toBeLessThan(1e-14);
  const repeated = [1, 0, 0, 1, 1, 1, 1, 2, 2];
  expect(distance(times(repeated)(leastSquares(repeated, [6, 0, 0])), [5, 2, -1])).toBeLessThan(1e-14);
});
