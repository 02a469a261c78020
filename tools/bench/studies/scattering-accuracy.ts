// Duan and Rokhlin's Tables 1 and 2, and the spectral kernel on the same grids.
import { readFileSync } from "node:fs";
import { solveScattering } from "@trapezia/scattering";
import type { Suite } from "../harness.js";

const fixture = new URL("../../../packages/scattering/test/fixtures/radial.json", import.meta.url);
const { ring }: { ring: Record<number, { points: number[][]; values: number[][] }> } = JSON.parse(
  readFileSync(fixture, "utf8"),
);

const suite: Suite = (report) => {
  for (const [k, n] of [
    [25, 50],
    [25, 100],
    [25, 200],
    [25, 400],
    [50, 100],
    [100, 200],
    [200, 400],
  ]) {
    const { points, values } = ring[k];
    const errors = [10, undefined].map((order) => {
      const grid = { origin: [-1, -1], step: 2 / n, shape: [n, n] };
      const { re, im } = solveScattering({
        grid,
        wavenumber: k,
        order,
        potential: (x, y) => Math.exp(-40 * (x * x + y * y)),
      }).at(points);
      return (
        values.reduce((sum, [a, b], i) => sum + Math.hypot(re[i] - a, im[i] - b) / Math.hypot(a, b), 0) /
        values.length
      );
    });
    report.figure(
      `Gaussian, k = ${k}, ${n}²: order 10; spectral`,
      errors.map((error) => error.toExponential(1)).join("; "),
    );
  }
};

export default suite;
