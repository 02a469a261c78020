import { hankel1 } from "@trapezia/special";
import { describe, expect, test } from "vitest";
import { planScattering, solveScattering } from "../src/index.js";
import paper from "./fixtures/duan-rokhlin.json";
import radial from "./fixtures/radial.json";
import { complex, cube, errors, gap, gaussian, lopsided } from "./media.js";

const worst = (solution, { points, values }) => Math.max(...errors(solution.at(points), values));

const solveRadial = ({ k, amplitude: [re, im] }, grid, order = undefined) =>
  solveScattering({
    grid,
    order,
    wavenumber: complex(k),
    potential: (x, y, z) => ({ re: re * gaussian(x, y, z), im: im * gaussian(x, y, z) }),
  });

test("the default reaches 1e-12 on the Gaussian at 128²", () => {
  const solution = solveScattering({ grid: cube(128), wavenumber: 25, potential: gaussian });
  expect(worst(solution, paper)).toBeLessThan(1e-12);
  expect(solution.warnings).toEqual([]);
});

test.each(paper.tables)(
  "order 10 matches the paper at k = $k, N = $n, residual $tolerance",
  ({ k, n, tolerance, error }) => {
    const { points, values } = radial.ring[k];
    const solution = solveScattering({
      grid: cube(n),
      wavenumber: k,
      potential: gaussian,
      order: 10,
      tolerance,
    });
    const mean =
      errors(solution.at(points), values).reduce((sum, e, i) => sum + e / Math.hypot(...values[i]), 0) /
      points.length;
    expect(mean).toBeLessThan(2 * error);
    // The paper's errors stall near 7e-13, and ours go on falling.
    if (error > 1e-12) expect(mean).toBeGreaterThan(error / 2);
  },
);

test.each([4, 6, 8, 10, 12, 14, 16])("order %i is observed", (order) => {
  const outside = { points: paper.points.slice(0, 8), values: paper.values.slice(0, 8) };
  const [coarse, fine] = [72, 96].map((n) =>
    worst(solveScattering({ grid: cube(n), wavenumber: 25, potential: gaussian, order }), outside),
  );
  expect(Math.abs(Math.log(coarse / fine) / Math.log(96 / 72) - order)).toBeLessThan(0.06 * order);
});

test.each(radial.plane)("inside, at the edge and outside an oblong, off-centre grid, k = $k", (exact) => {
  const grid = { origin: [-1.01, -1.13], step: 0.0171, shape: [119, 141] };
  expect(
    worst(solveRadial(exact, grid), exact) / Math.max(...exact.values.flat().map(Math.abs)),
  ).toBeLessThan(1e-12);
});

test.each(radial.space)("three dimensions, k = $k", (exact) => {
  const grid = { origin: [-0.9, -0.87, -0.93], step: 0.0375, shape: [48, 47, 50] };
  expect(worst(solveRadial(exact, grid), exact)).toBeLessThan(1e-9);
});

test("order 8 is observed in three dimensions", () => {
  const [exact] = radial.space;
  const far = { points: exact.points.slice(-1), values: exact.values.slice(-1) };
  const [coarse, fine] = [30, 40].map((n) =>
    worst(solveRadial(exact, { origin: [-0.8, -0.8, -0.8], step: 1.6 / n, shape: [n, n, n] }, 8), far),
  );
  expect(Math.abs(Math.log(coarse / fine) / Math.log(40 / 30) - 8)).toBeLessThan(0.6);
});

test("a wavenumber at or next to a frequency of the kernel's grid loses no digits", () => {
  // At 96² the kernel is sampled at multiples of π/(120·step) = 0.4π.
  for (const wavenumber of [4 * Math.PI, 4 * Math.PI + 1e-9, 4 * Math.PI + 1e-4]) {
    const [spectral, corrected] = ["spectral", 32].map(
      (order) => solveScattering({ grid: cube(96), wavenumber, potential: gaussian, order }).scattered,
    );
    expect(gap(spectral, corrected)).toBeLessThan(1e-12);
  }
});

describe("a potential that is not radial", () => {
  const k = 14;
  const plan = planScattering({ grid: cube(112), wavenumber: k, potential: lopsided });
  const [a, b] = [
    [0.6, 0.8],
    [-0.28, 0.96],
  ];
  const opposite = (d) => d.map((x) => -x);

  test("obeys the optical theorem", () => {
    const solution = plan.solve({ incident: { direction: a } });
    const { re, im } = solution.farField(
      Array.from({ length: 80 }, (_, j) => [Math.cos((j * Math.PI) / 40), Math.sin((j * Math.PI) / 40)]),
    );
    const integral = (re.reduce((sum, x, j) => sum + x * x + im[j] ** 2, 0) * Math.PI) / 40;
    const forward = solution.farField([a]);
    expect(integral).toBeGreaterThan(0.1);
    expect(Math.sqrt((4 * Math.PI) / k) * (forward.im[0] - forward.re[0])).toBeCloseTo(integral, 12);
    expect(solution.crossSection()).toBeCloseTo(integral, 12);
  });

  test("obeys reciprocity, for plane waves and for sources", () => {
    const far = (from, to) => plan.solve({ incident: { direction: from } }).farField([to]);
    expect(gap(far(a, b), far(opposite(b), opposite(a)))).toBeLessThan(1e-12);
    const near = (source, point) => plan.solve({ incident: { source } }).at([point]);
    expect(gap(near([2, 1], [-1, -1]), near([-1, -1], [2, 1]))).toBeLessThan(1e-14);
  });

  test("a source's field is (i/4)·H₀, and may be given as a function", () => {
    const incident = (x, y) => {
      const { re, im } = hankel1(0, k * Math.hypot(x - 2, y - 1));
      return { re: -im / 4, im: re / 4 };
    };
    expect(
      gap(plan.solve({ incident }).total, plan.solve({ incident: { source: [2, 1] } }).total),
    ).toBeLessThan(1e-13);
  });

  test("a source inside the medium, on a node or off, is close by reciprocity and warned of", () => {
    const sources = [
      [0, 0],
      [0.1013, -0.052],
    ];
    const reverse = plan.solve({ incident: { source: [2, 1] } });
    for (const source of sources) {
      const solution = plan.solve({ incident: { source } });
      expect(gap(solution.at([[2, 1]]), reverse.at([source]))).toBeLessThan(2e-5);
      expect(solution.warnings.join()).toContain("lies inside the medium");
    }
  });

  test("obeys the optical theorem in three dimensions", () => {
    const direction = [2 / 3, -1 / 3, 2 / 3];
    const solution = solveScattering({
      grid: cube(40, 3),
      wavenumber: 8,
      potential: lopsided,
      incident: { direction },
    });
    expect(
      (((4 * Math.PI) / 8) * solution.farField([direction]).im[0]) / solution.crossSection(),
    ).toBeCloseTo(1, 8);
  });
});
