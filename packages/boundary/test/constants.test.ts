import { expect, test } from "vitest";
import { curve, solveHelmholtz, solveLaplace, solveStokes } from "../src/index.js";

test("boundary data may be a constant", () => {
  const problem = { boundary: curve((t) => [Math.cos(t), Math.sin(t)], 48), side: "interior" };
  expect(solveLaplace({ ...problem, dirichlet: 3 }).at([[0.2, 0.1]])[0]).toBeCloseTo(3, 12);
  // At the centre, u = data/J₀(k).
  const wave = solveHelmholtz({ ...problem, wavenumber: 1, dirichlet: { re: 0, im: 0.7651976865579666 } });
  expect(wave.at([[0, 0]]).im[0]).toBeCloseTo(1, 12);
  expect(solveStokes({ ...problem, velocity: [1, 2] }).at([[0.2, 0.1]])[1]).toBeCloseTo(2, 11);
  expect(() => solveLaplace({ ...problem, dirichlet: Number.NaN })).toThrow("got NaN");
});
