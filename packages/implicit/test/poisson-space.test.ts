import { describe, expect, it } from "vitest";
import {
  ellipsoid,
  implicitBoundary,
  solvePoisson,
  sphere,
  subtract,
  translate,
  union,
} from "../src/index.js";
import { box, conditions, errorOf, gridError, KINDS, largest, traceOf } from "./helpers.js";

const { cos, exp, hypot } = Math;

describe("in space", () => {
  // Kublik, Tanushev and Tsai (2013), Example 5.14.
  const egg = translate(ellipsoid([0.784, 0.465, 0.634]), [0.02, -0.026, 0.012]);
  const u = (x, y, z) => x ** 4 + y ** 4 + z ** 4 + cos(z);
  const source = (x, y, z) => 12 * (x * x + y * y + z * z) - cos(z);
  const coarse = implicitBoundary(egg, { grid: box(20, 3) });

  it.each(KINDS)("solves a %s problem in an ellipsoid", (kind) => {
    expect(errorOf(coarse, "interior", kind, u, { source })).toBeLessThan(2e-4);
  });

  it("is of third order in the maximum norm, with no more iterations on the finer grid", () => {
    const harmonic = (x, y, z) => exp(x + z) * cos(Math.SQRT2 * y);
    const [first, second] = [coarse, implicitBoundary(egg, { grid: box(40, 3) })].map((boundary) => {
      const solution = solvePoisson({ boundary, side: "interior", dirichlet: traceOf(harmonic) });
      return {
        error: gridError(solution.onGrid(), harmonic, boundary.grid),
        iterations: solution.iterations,
      };
    });
    expect(first.error / second.error).toBeGreaterThan(8);
    expect(second.iterations).toBeLessThanOrEqual(first.iterations);
  });

  it.each(["dirichlet", "neumann"])("solves a %s problem outside two spheres", (kind) => {
    const balls = union([-0.5, 0.5].map((x) => translate(sphere(0.33), [x, 0.1 * x, 0])));
    const boundary = implicitBoundary(balls, { grid: box(40, 3) });
    const poles = (x, y, z) => 1 / hypot(x - 0.5, y - 0.05, z - 0.02) - 2 / hypot(x + 0.5, y + 0.05, z);
    const solution = solvePoisson({ boundary, side: "exterior", ...conditions(poles)[kind] });
    const points = [
      [0, 0, 0],
      [0.5, 0.05, 0.33],
      [0.5, 0.05, 0.331],
      [0.9, 0, 0],
      [40, 0, 0],
    ];
    expect(largest(solution.at(points).map((value, m) => value / poles(...points[m]) - 1))).toBeLessThan(
      2e-3,
    );
  });

  it("solves in a shell, with the grid through its centre", () => {
    const shell = implicitBoundary(subtract(sphere(0.9), sphere(0.4)), { grid: box(28, 3) });
    const solution = solvePoisson({
      boundary: shell,
      side: "interior",
      dirichlet: (point) => 1 / hypot(...point),
    });
    expect(gridError(solution.onGrid(), (x, y, z) => 1 / hypot(x, y, z), shell.grid)).toBeLessThan(1e-3);
  });
});
