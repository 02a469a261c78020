import { hankel1 } from "@trapezia/special";
import fc from "fast-check";
import { afterAll, describe, expect, test, vi } from "vitest";
import * as multipole from "../src/index.js";
import reference from "./fixtures/sums.json" with { type: "json" };
import {
  DIMENSIONS,
  KERNELS,
  type Kernel,
  label,
  noise,
  plan,
  randomStrengths,
  relativeError,
} from "./kernels.js";

vi.resetModules();
vi.doMock("@trapezia/parallel", async (original) => ({
  ...(await original<object>()),
  hasSimd: () => false,
}));
const withoutSimd: typeof multipole = await import("../src/index.js");
afterAll(() => {
  vi.doUnmock("@trapezia/parallel");
  vi.resetModules();
});

describe.each([
  ["SIMD", multipole],
  ["plain", withoutSimd],
])("the %s direct sum", (_, library) => {
  for (const { dimension, sources, targets, strengths, field, ...rest } of reference.cases) {
    const kernel = rest.kernel as Kernel;
    test(`matches mpmath in ${dimension}D, ${label(kernel)}`, () => {
      const points = { sources: Float64Array.from(sources), targets: Float64Array.from(targets) };
      const sum = plan(kernel, { dimension: dimension as 2 | 3, ...points }, library);
      expect(
        relativeError(
          sum.apply(
            strengths.map((values) => Float64Array.from(values)),
            true,
          ),
          field,
        ),
      ).toBeLessThan(2e-14);
    });
  }

  test("leaves out a source at the target's own position", () => {
    const sources = [
      [0, 0, 0],
      [0, 0, 2],
      [0, 0, 0],
    ];
    const { potential } = library.laplaceSum({ dimension: 3, sources, charges: [1, 2, 4] });
    expect(relativeError([potential], [[1, 2.5, 1].map((u) => u / (4 * Math.PI))])).toBeLessThan(1e-15);
  });
});

test("without SIMD the plan is direct, and the fast method is refused", () => {
  const options = { dimension: 2, sources: noise(40000, 1) } as const;
  expect(withoutSimd.planLaplace(options).method).toBe("direct");
  expect(() => withoutSimd.planLaplace({ ...options, method: "fast" })).toThrow(/needs WebAssembly SIMD/);
});

test("the SIMD and plain sums agree for any counts and terms, with repeated points", () => {
  const count = fc.integer({ min: 1, max: 130 });
  const cases = fc.tuple(
    fc.constantFrom(...KERNELS),
    fc.constantFrom(...DIMENSIONS),
    count,
    fc.option(count, { freq: 2 }),
    fc.boolean(),
    fc.boolean(),
  );
  fc.assert(
    fc.property(cases, ([kernel, dimension, n, m, dipoles, gradient]) => {
      // On this coarse lattice many points coincide.
      const lattice = (size: number, seed: number) =>
        noise(size * dimension, seed).map((x) => Math.round(4 * x) / 3);
      const options = {
        dimension,
        sources: lattice(n, n),
        targets: m === null ? undefined : lattice(m, 500 + m),
      };
      const strengths = randomStrengths(kernel, dimension, n, dipoles);
      const [actual, expected] = [multipole, withoutSimd].map((library) =>
        plan(kernel, options, library).apply(strengths, gradient),
      );
      expect(relativeError(actual, expected)).toBeLessThan(1e-13);
    }),
    { seed: 1, numRuns: 120 },
  );
});

test("the Laplace kernels are right to rounding over sixty decades", () => {
  const radii = noise(3000, 2).map((x) => 10 ** (30 * x));
  for (const dimension of DIMENSIONS) {
    const targets = Array.from(radii, (r) => [r, 0, 0].slice(0, dimension));
    const sources = [
      [0, 0, 0],
      [0, 0, 0],
    ].map((point) => point.slice(0, dimension));
    // Even and odd sources take different ways to 1/r.
    for (const charges of [
      [1, 0],
      [0, 1],
    ]) {
      const { potential } = multipole.laplaceSum({ dimension, sources, targets, charges });
      const errors = radii.map((r, i) =>
        dimension === 3
          ? 4 * Math.PI * r * potential[i] - 1
          : (2 * Math.PI * potential[i] + Math.log(r)) / (1 + Math.abs(Math.log(r))),
      );
      expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1e-15);
    }
  }
});

test.each([
  { re: 1, im: 0 },
  { re: 0.8, im: 0.6 },
  { re: 0, im: 1 },
])("the table gives H₀ and H₁ from 1e-30 to 300 along %o", (k) => {
  const radii = noise(1500, 3).map((x, i) => (i % 2 ? 10 ** (16 * x - 14) : 150 * (1 + x)));
  const targets = Array.from(radii, (r) => [r, 0]);
  const field = multipole.helmholtzSum({
    dimension: 2,
    wavenumber: k,
    sources: [[0, 0]],
    targets,
    charges: [4],
    gradient: true,
  });
  for (const [i, r] of radii.entries()) {
    const [h0, h1] = [0, 1].map((n) => hankel1(n, { re: k.re * r, im: k.im * r }));
    const actual = [
      [field.potential.re[i], field.potential.im[i]],
      [field.gradient.re[2 * i], field.gradient.im[2 * i]],
    ];
    const expected = [
      [-h0.im, h0.re],
      [k.re * h1.im + k.im * h1.re, k.im * h1.im - k.re * h1.re],
    ];
    // The rounding of r moves the phase by about r·ε.
    expect(relativeError(actual, expected)).toBeLessThan(5e-15 + 1e-15 * r);
  }
});
