import { sampleComplex } from "@trapezia/core";
import { describe, expect, test } from "vitest";
import { planVolumePotential, volumePotential } from "../src/index.js";
import { cube, gap, gaussian } from "./media.js";

/** −(Δ + k²) of the Gaussian, whose potential is the Gaussian itself. */
const densityFor =
  (dimensions, k) =>
  (x, y, z = 0) => {
    const g = gaussian(x, y, z);
    return {
      re: (80 * dimensions - 6400 * (x * x + y * y + z * z) - (k.re ** 2 - k.im ** 2)) * g,
      im: -2 * k.re * k.im * g,
    };
  };
const sample = (f, grid) => sampleComplex("test", "f", f, grid);

describe.each([
  [2, undefined],
  [2, { re: 9, im: 0 }],
  [2, { re: 3, im: 20 }],
  [2, { re: 1e-6, im: 0 }],
  [3, undefined],
  [3, { re: 9, im: 1 }],
])("%i dimensions, wavenumber %j", (dimensions, wavenumber) => {
  const density = densityFor(dimensions, wavenumber ?? { re: 0, im: 0 });

  test("the spectral rule gives the potential and its gradient", () => {
    const grid = {
      origin: [-0.95, -0.98, -0.93].slice(0, dimensions),
      step: 0.04,
      shape: [48, 50, 47].slice(0, dimensions),
    };
    const { potential, gradient, warnings } = volumePotential({ grid, wavenumber, density, gradient: true });
    expect(gap(potential, sample(gaussian, grid))).toBeLessThan(1e-12);
    expect(gradient).toHaveLength(dimensions);
    gradient.forEach((slope, axis) => {
      expect(
        gap(
          slope,
          sample((...x) => -80 * x[axis] * gaussian(...x), grid),
        ),
      ).toBeLessThan(1e-11);
    });
    expect(warnings).toEqual([]);
  });

  test("the corrected rule shows its order", () => {
    const [coarse, fine] = [32, 40].map((n) => {
      const grid = { ...cube(n, dimensions), origin: Array(dimensions).fill(-0.7), step: 1.4 / n };
      return gap(volumePotential({ grid, wavenumber, density, order: 6 }).potential, sample(gaussian, grid));
    });
    expect(Math.abs(Math.log(coarse / fine) / Math.log(40 / 32) - 6)).toBeLessThan(0.4);
  });
});

test.each([2, 3])("outside a charge, the %iD Laplace potential is that of a point", (dimensions) => {
  const grid = cube(48, dimensions);
  const plan = planVolumePotential({ grid, wavenumber: dimensions === 2 ? 0 : { re: 0, im: 0 } });
  const { potential } = plan.apply({ density: gaussian });
  plan.dispose();
  const green = dimensions === 2 ? -Math.log(Math.SQRT2) / (2 * Math.PI) : 1 / (4 * Math.PI * Math.sqrt(3));
  expect(potential.re[0] / ((Math.PI / 40) ** (dimensions / 2) * green)).toBeCloseTo(1, 12);
  expect(potential.im.every((value) => value === 0)).toBe(true);
});

test("a long, thin grid costs no more than its nodes", () => {
  const grid = { origin: [-1, -1], step: 2 / 96, shape: [9000, 96] };
  const { potential } = volumePotential({ grid, density: densityFor(2, { re: 0, im: 0 }) });
  expect(gap(potential, sample(gaussian, grid))).toBeLessThan(1e-12);
});

test("a density that is cut off by the box is warned of", () => {
  expect(volumePotential({ grid: cube(32), density: () => 1 }).warnings).toEqual([
    expect.stringContaining("density does not vanish at the edge"),
  ]);
});
