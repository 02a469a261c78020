import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { planConvolution } from "../src/index.js";
import { gap, noise } from "./values.js";

const product = (sizes) => sizes.reduce((a, b) => a * b);
const indices = (shape, flat) =>
  shape.map((n, d) => Math.floor(flat / product([1, ...shape.slice(d + 1)])) % n);

function directSum(shape, kernel, even, x, targets) {
  const nodes = Array.from(x.re, (_, j) => indices(shape, j));
  const out = { re: targets.map(() => 0), im: targets.map(() => 0) };
  targets.forEach((i, t) => {
    nodes.forEach((node, j) => {
      const k = shape.reduce((at, n, d) => {
        const offset = nodes[i][d] - node[d];
        return even ? at * n + Math.abs(offset) : at * (2 * n - 1) + offset + n - 1;
      }, 0);
      out.re[t] += kernel.re[k] * x.re[j] - kernel.im[k] * x.im[j];
      out.im[t] += kernel.re[k] * x.im[j] + kernel.im[k] * x.re[j];
    });
  });
  return out;
}

function check(shape, even, options) {
  const size = product(shape);
  const kernel = noise(even ? size : product(shape.map((n) => 2 * n - 1)), 1);
  const x = noise(size, 2);
  const plan = planConvolution({ shape, kernel, even, ...options });
  plan.apply(noise(size, 3));
  const { re, im } = plan.apply(x);
  plan.dispose();
  const targets = Array.from({ length: Math.min(size, 24) }, (_, t) =>
    size < 24 ? t : size - 1 - ((t * 7919) % size),
  );
  const found = { re: targets.map((i) => re[i]), im: targets.map((i) => im[i]) };
  expect(gap(found, directSum(shape, kernel, even, x, targets))).toBeLessThan(2e-14 * Math.sqrt(size));
}

describe.each(["simd", "portable"])("the %s back end", (backend) => {
  test.each([
    [1, 300],
    [2, 45],
    [3, 12],
  ])("matches the direct sum in %i dimensions", (dimensions, max) => {
    const shape = fc.array(fc.integer({ min: 1, max }), { minLength: dimensions, maxLength: dimensions });
    fc.assert(
      fc.property(shape, fc.boolean(), (sizes, even) => check(sizes, even, { backend })),
      { seed: dimensions, numRuns: 40 },
    );
  });

  test("applies a weight and adds a term, in place", () => {
    const [kernel, x, weight] = [noise(35, 1), noise(35, 2), noise(35, 3)];
    const weighted = {
      re: x.re.map((value, i) => value * weight.re[i] - x.im[i] * weight.im[i]),
      im: x.re.map((value, i) => value * weight.im[i] + x.im[i] * weight.re[i]),
    };
    const sum = directSum([5, 7], kernel, true, weighted, [...x.re.keys()]);
    const expected = {
      re: sum.re.map((value, i) => value + x.re[i]),
      im: sum.im.map((value, i) => value + x.im[i]),
    };
    planConvolution({ shape: [5, 7], kernel, even: true, backend }).apply(x, { weight, add: x, out: x });
    expect(gap(x, expected)).toBeLessThan(1e-13);
  });
});

test.each([[[1100, 3]], [[3, 2100]], [[75, 81]], [[125, 128]], [[17, 20, 27]], [[5000]]])(
  "long lines and threads: %j",
  (shape) => {
    for (const even of [true, false]) check(shape, even, { threads: 3 });
  },
);

test("bad arguments name their cause", () => {
  expect(() => planConvolution({ shape: [2, 2], kernel: [1, 2, 3, 4] })).toThrow(
    "kernel must have 9 values, got 4",
  );
  expect(() => planConvolution({ shape: [2], kernel: [1, Number.NaN, 3] })).toThrow(
    "kernel[1] must be a finite number",
  );
  expect(() => planConvolution({ shape: [1e5, 1e5], kernel: [] })).toThrow(
    "at most 3 dimensions and 33554432 nodes",
  );
  const plan = planConvolution({ shape: [2], kernel: [1, 2, 3] });
  expect(() => plan.apply([1])).toThrow("x must have 2 values, got 1");
  plan.dispose();
  expect(() => plan.apply([1, 2])).toThrow("disposed");
});
