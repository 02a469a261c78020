import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { helmholtzSum, laplaceSum, type SumOptions, stokesSum } from "../src/index.js";
import {
  DIMENSIONS,
  KERNELS,
  type Kernel,
  label,
  noise,
  plan,
  pointsOf,
  randomStrengths,
  relativeError,
} from "./kernels.js";

/** The error of the fast sum over its tolerance, at about 150 of the targets. */
function errorShare(
  kernel: Kernel,
  options: SumOptions & { sources: Float64Array; targets?: Float64Array; tolerance: number },
  dipoles: boolean,
  gradient: boolean,
): number {
  const { dimension, sources, targets = sources, tolerance } = options;
  const count = targets.length / dimension;
  const step = Math.ceil(count / 150);
  const sample = (values: Float64Array): Float64Array => {
    const parts = typeof kernel === "string" || values === targets ? 1 : 2;
    const width = values.length / count / parts;
    return values.filter((_, i) => (Math.floor(i / width) % count) % step === 0);
  };
  const strengths = randomStrengths(kernel, dimension, sources.length / dimension, dipoles);
  const fast = plan(kernel, { ...options, method: "fast", threads: 1 });
  const direct = plan(kernel, { dimension, sources, targets: sample(targets), method: "direct", threads: 1 });
  const error = relativeError(fast.apply(strengths, gradient).map(sample), direct.apply(strengths, gradient));
  fast.dispose();
  direct.dispose();
  return error / tolerance;
}

const COUNT = 2400;
const random = noise(4 * COUNT, 5);
const scattered = (i: number): number[] => [...random.subarray(4 * i, 4 * i + 3)];
const SHAPES: Record<string, (i: number) => number[]> = {
  scattered,
  "on an axis": (i) => [0, random[i], 0],
  "on the polar axis": (i) => [0, 0, random[i]],
  "on a slanted line": (i) => [0.6 * random[i], -0.7 * random[i], 0.3 * random[i]],
  "in a plane": (i) => [random[2 * i], random[2 * i + 1], 0.25],
  "on a lattice": (i) => [i % 17, Math.floor(i / 17) % 17, Math.floor(i / 289)].map((x) => x / 8),
  "graded over twenty decades": (i) => scattered(i).map((x) => x * 10 ** (-10 - 10 * random[4 * i + 3])),
  "in tight clusters": (i) => scattered(i).map((x, axis) => random[3 * (i % 5) + axis] + 1e-10 * x),
  "at seven places": (i) => scattered(i % 7),
  "all at one place": () => [0.3, 0.1, -2],
  "a rounding apart": (i) => [1 + (i % 3) * Number.EPSILON, 1 + (i % 5) * Number.EPSILON, 1],
  "far from the origin": (i) => scattered(i).map((x) => x + 1e9),
};

describe.each(DIMENSIONS)("in %iD the fast sum", (dimension) => {
  for (const kernel of KERNELS) {
    test.each([1e-3, 1e-6, 1e-9, 1e-12])(
      `meets %d where every term is a far one, ${label(kernel)}`,
      (tolerance) => {
        const sources = pointsOf(900, dimension, (i) => scattered(i).map((x) => x / 3));
        const targets = pointsOf(700, dimension, (i) => scattered(1000 + i).map((x) => x / 3 + 1.3));
        for (const dipoles of [false, true]) {
          for (const gradient of [false, true]) {
            const share = errorShare(kernel, { dimension, sources, targets, tolerance }, dipoles, gradient);
            expect(share).toBeLessThan(1);
            // An error of mere rounding would mean that the expansions were not used.
            if (tolerance > 1e-7) expect(share * tolerance).toBeGreaterThan(1e-14);
          }
        }
      },
    );

    test.each(Object.keys(SHAPES))(`takes points %s, ${label(kernel)}`, (shape) => {
      const sources = pointsOf(COUNT, dimension, SHAPES[shape]);
      expect(errorShare(kernel, { dimension, sources, tolerance: 1e-5 }, false, false)).toBeLessThan(1);
      expect(errorShare(kernel, { dimension, sources, tolerance: 1e-12 }, true, true)).toBeLessThan(1);
    });
  }

  test.each([1e-3, 1e-7, 1e-12])(
    "meets %d in each single term, even on a line, where the bound is sharp",
    (tolerance) => {
      const sources = pointsOf(3000, dimension, (i) => [0.6, 0.8].map((x) => (x * i) / 1500));
      const fast = plan("laplace", { dimension, sources, tolerance, method: "fast", threads: 1 });
      for (const lit of [0, 749, 1500, 2999]) {
        const [potential] = fast.apply([new Float64Array(3000).fill(1, lit, lit + 1)], false);
        const errors = potential.map((u, i) => {
          const r = Math.hypot(
            ...[0, 1].map((axis) => sources[dimension * i + axis] - sources[dimension * lit + axis]),
          );
          return r === 0 ? u : dimension === 3 ? 4 * Math.PI * r * u - 1 : 2 * Math.PI * u + Math.log(r);
        });
        expect(Math.max(...errors.map(Math.abs))).toBeLessThan(tolerance);
      }
    },
  );

  test.each([
    { re: 1e-10, im: 0 },
    { re: 0, im: 5 },
    { re: 0, im: 300 },
    { re: 30, im: 30 },
    { re: -7, im: 0.1 },
    { re: 1e4, im: 0 },
  ])("takes the wavenumber %o", (k) => {
    const sources = pointsOf(COUNT, dimension, SHAPES["in a plane"]);
    expect(errorShare(k, { dimension, sources, tolerance: 1e-9 }, true, true)).toBeLessThan(1);
  });

  test("meets its tolerance for any counts, scales and overlaps", () => {
    const count = fc.integer({ min: 1, max: 1500 });
    const exponent = (min: number, max: number) => fc.integer({ min, max }).map((n) => 10 ** n);
    const cases = fc.tuple(
      fc.constantFrom(...KERNELS),
      count,
      count,
      exponent(-12, -3),
      exponent(-15, 15),
      exponent(-4, 1),
      fc.integer({ min: 0, max: 8 }),
      fc.boolean(),
    );
    fc.assert(
      fc.property(cases, ([given, n, m, tolerance, scale, spread, gap, dipoles]) => {
        const kernel = typeof given === "string" ? given : { re: given.re / scale, im: given.im / scale };
        const sources = noise(n * dimension, n).map((x) => scale * x);
        const targets = noise(m * dimension, 2000 + m).map((x) => scale * (spread * x + gap));
        expect(errorShare(kernel, { dimension, sources, targets, tolerance }, dipoles, true)).toBeLessThan(1);
      }),
      { seed: 2, numRuns: 40 },
    );
  });
});

describe("at high frequency", () => {
  test.each([1e-4, 1e-12])("two balls of 12 wavelengths each meet %d", (tolerance) => {
    const [sources, targets] = [0, 1].map((shift) => noise(3 * 2500, 7 + shift).map((x) => x + 4 * shift));
    const share = errorShare({ re: 22, im: 0 }, { dimension: 3, sources, targets, tolerance }, true, true);
    expect(share).toBeLessThan(1);
    if (tolerance > 1e-7) expect(share * tolerance).toBeGreaterThan(1e-13);
  });

  test("a curve of 300 wavelengths meets 1e-11", () => {
    const sources = pointsOf(10000, 2, (i) => [Math.cos(i * 6.283e-4), 0.7 * Math.sin(i * 6.283e-4)]);
    expect(
      errorShare({ re: 950, im: 0 }, { dimension: 2, sources, tolerance: 1e-11 }, true, true),
    ).toBeLessThan(1);
  });
});

describe("on the unit circle", () => {
  const count = 4000;
  const sources = pointsOf(count, 2, (i) => [
    Math.cos((2 * Math.PI * i) / count),
    Math.sin((2 * Math.PI * i) / count),
  ]);
  const weighted = sources.map((x) => (2 * Math.PI * x) / count);
  const inside = noise(2 * 2000, 9).map((x) => 0.6 * x);
  const options = { dimension: 2, sources, targets: inside, tolerance: 1e-12, method: "fast" } as const;

  test("the double layer of density 1 is −1 inside", () => {
    const { potential } = laplaceSum({ ...options, dipoles: weighted });
    expect(Math.max(...potential.map((u) => Math.abs(u + 1)))).toBeLessThan(1e-12);
  });

  test("the Stokes double layer of a constant density q is the flow −q, free of stress", () => {
    const density = sources.map((_, i) => (i % 2 ? 2 : 1));
    const { velocity, stress } = stokesSum({
      ...options,
      doubleLayer: { density, normals: weighted },
      stress: true,
    });
    expect(relativeError([velocity], [inside.map((_, i) => (i % 2 ? -2 : -1))])).toBeLessThan(1e-12);
    expect(Math.max(...stress.map(Math.abs))).toBeLessThan(1e-11);
  });

  test("Green's representation gives back a standing wave", () => {
    const k = 40;
    const charges = new Float64Array(count).map(
      (_, j) => -k * Math.sin(k * sources[2 * j]) * weighted[2 * j],
    );
    const dipoles = weighted.map((w, i) => -w * Math.cos(k * sources[i - (i % 2)]));
    const { re, im } = helmholtzSum({ ...options, wavenumber: k, charges, dipoles }).potential;
    expect(Math.max(...re.map((u, i) => Math.hypot(u - Math.cos(k * inside[2 * i]), im[i])))).toBeLessThan(
      1e-12,
    );
  });
});

test("Helmholtz at k = 0 is Laplace in 3D", () => {
  const options = {
    dimension: 3,
    sources: random.subarray(0, 3 * COUNT),
    charges: noise(COUNT, 1),
    tolerance: 1e-6,
  } as const;
  const { re, im } = helmholtzSum({ ...options, wavenumber: 0, method: "fast" }).potential;
  expect(relativeError([re], [laplaceSum({ ...options, method: "direct" }).potential])).toBeLessThan(1e-6);
  expect(Math.max(...im.map(Math.abs))).toBe(0);
});
