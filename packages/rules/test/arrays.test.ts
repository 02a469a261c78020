import { expect, test } from "vitest";
import {
  cellIntegrals,
  cumulativeIntegral,
  integrateAxis,
  integrateBox,
  integrateSamples,
} from "../src/index.js";
import { expectNear, linspace, maxGap, range, seeded } from "./helpers.js";

test("very short running integrals", () => {
  expect(cumulativeIntegral([1, 3], { step: 0.5 })).toEqual(Float64Array.of(0, 1));
  expect(cumulativeIntegral([7], { step: 0.5 })).toEqual(Float64Array.of(0));
  expect(() => cumulativeIntegral([], { step: 1 })).toThrow(/at least 1 sample, got 0/);
  expect(() => cumulativeIntegral([Number.NaN], { step: 1 })).toThrow(/y\[0\]/);
  expect(() => cumulativeIntegral([1, Number.NaN, 3, 4, 5], { step: 1 })).toThrow(/y\[1\]/);
  expect(() => cumulativeIntegral([1, 2, 3], { step: 1, order: 6 })).toThrow(
    /needs at least 6 samples, got 3/,
  );
});

test("every order is exact at every node, for every count", () => {
  for (let order = 2; order <= 16; order++) {
    for (let count = order; count <= 2 * order + 6; count++) {
      const x = linspace(-1, 1, count);
      const running = cumulativeIntegral(
        x.map((t) => t ** (order - 1) + 1),
        { x, order },
      );
      expect(
        maxGap(
          running,
          x.map((t) => (t ** order - (-1) ** order) / order + t + 1),
        ),
      ).toBeLessThan(order > 12 ? 1e-13 : 1e-14);
    }
  }
});

test.each([2, 4, 6, 8, 10, 12])("the running integral shows order %i", (order) => {
  const error = (n) => {
    const x = linspace(0, 1, n + 1);
    return maxGap(
      cumulativeIntegral(
        x.map((t) => Math.cos(60 * t + 1)),
        { step: 1 / n, order },
      ),
      x.map((t) => (Math.sin(60 * t + 1) - Math.sin(1)) / 60),
    );
  };
  expect(Math.log2(error(150) / error(300))).toBeGreaterThan(order - 0.5);
});

test("rounding does not build up over a million cells", () => {
  const y = new Float64Array(1_000_001).fill(0.1);
  expectNear(cumulativeIntegral(y, { step: 1e-6 })[1_000_000], 0.1, 2e-15);
  expectNear(integrateAxis(y, { step: 1e-6 })[0], 0.1, 2e-15);
  expectNear(
    integrateAxis(y.subarray(1), { step: 1 / 499_999, shape: [500_000, 2], axis: 0 })[1],
    0.1,
    4e-15,
  );
});

test("along rows and down columns", () => {
  const y = [1, 2, 3, 4, 5, 2, 4, 6, 8, 10];
  expect(maxGap(integrateAxis(y, { shape: [2, 5], step: 1 }), [12, 24])).toBeLessThan(1e-14);
  expect(integrateAxis(y, { shape: [2, 5], axis: 0, step: 1 })).toEqual(Float64Array.of(1.5, 3, 4.5, 6, 7.5));
  expect(() => integrateAxis(y.with(7, Number.NaN), { shape: [2, 5], step: 1 })).toThrow(/y\[7\]/);
  expect(() => integrateAxis(y, { shape: [3, 5], step: 1 })).toThrow(/needs 15 values/);
});

test.each([{}, { method: "compact" }, { uneven: true }])(
  "each axis of three agrees with its lines: %o",
  ({ uneven, ...method }) => {
    const shape = [9, 13, 11];
    const y = range(9 * 13 * 11).map(seeded(31));
    shape.forEach((count, axis) => {
      const stride = [13 * 11, 11, 1][axis];
      const options = {
        ...method,
        x: range(count).map((j) => (uneven ? j + 0.3 * Math.sin(j * j) : -0.5 * j)),
      };
      const out = new Float64Array(y.length).fill(Number.NaN);
      expect(cumulativeIntegral(y, { ...options, shape, axis, out })).toBe(out);
      const totals = integrateAxis(y, { ...options, shape, axis: axis - 3 });
      range(y.length)
        .filter((i) => Math.floor(i / stride) % count === 0)
        .forEach((start, k) => {
          const line = (values) => range(count).map((j) => values[start + j * stride]);
          expect(line(out)).toEqual(Array.from(cumulativeIntegral(line(y), options)));
          expectNear(totals[k], integrateSamples(line(y), options).value, 1e-14);
        });
      expect(cellIntegrals(y, { ...options, shape, axis }).length).toBe((y.length / count) * (count - 1));
    });
  },
);

test("cell integrals", () => {
  const x = linspace(0, 2, 41);
  const truths = x.slice(1).map((t, j) => Math.exp(t) - Math.exp(x[j]));
  for (const method of ["polynomial", "compact"])
    expect(maxGap(cellIntegrals(x.map(Math.exp), { x, method }), truths)).toBeLessThan(2e-13);
});

test("a box with a stretched, a uniform and a periodic axis", () => {
  const x = linspace(0, 1, 41).map((t) => Math.sinh(t) / Math.sinh(1));
  const y = x.flatMap((a) =>
    linspace(0, 2, 21).flatMap((b) =>
      range(16).map((c) => Math.exp(a - b) * (1 + Math.cos((c * Math.PI) / 8))),
    ),
  );
  const options = {
    shape: [41, 21, 16],
    x: [x, undefined, undefined],
    step: [undefined, 0.1, Math.PI / 8],
    method: [undefined, undefined, "periodic"],
  };
  const { value, error, methods, order } = integrateBox(y, options);
  expectNear(value, 2 * Math.PI * (Math.E - 1) * -Math.expm1(-2), 0, error);
  expect([methods, order, error < 1e-8]).toEqual([["mapped", "gregory", "periodic"], 8, true]);
  expectNear(integrateBox(range(12).fill(2), { shape: [3, 4], step: 0.5 }).value, 3, 1e-15);
  expect(() => integrateBox(range(12), { shape: [3, 4], step: [1] })).toThrow(/one entry for each/);
  expect(() => integrateBox(range(12), { shape: [1, 12], step: 1 })).toThrow(/axis 0/);
});

test("samples near the largest double, and an output that overlaps the input", () => {
  const y = new Float64Array(101).fill(1.5e308);
  expectNear(cumulativeIntegral(y, { step: 0.01 })[100], 1.5e308, 2e-15);
  expect(() => cumulativeIntegral(y, { step: 1, out: y })).toThrow(/overlap/);
});
