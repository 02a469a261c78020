import { ConvergenceError, type Grid, sampleReal } from "@trapezia/core";
import { describe, expect, it } from "vitest";
import { type ConvectionOptions, solveConvection } from "../src/index.js";
import { observedOrder, thrown } from "./support.js";

type Exact = (x: number, y: number) => number;

const square = (cells: number): Grid => ({ origin: [0, 0], step: 1 / cells, shape: [cells + 1, cells + 1] });

/** The steady Burgers equation of section 6.4, whose `inflow` is the exact solution. */
function burgers(sigma: number, cells: number) {
  const inflow: Exact = (x, y) => Math.tanh(sigma * (y - 0.5)) + 2 + Math.sin(x - 0.5);
  const source: Exact = (x, y) =>
    (sigma / Math.cosh(sigma * (y - 0.5)) ** 2 + Math.cos(x - 0.5)) * inflow(x, y);
  return {
    grid: square(cells),
    velocity: (_x: number, _y: number, u: number) => [u / 2, u / 2],
    source,
    inflow,
  };
}

function rmsError(options: ConvectionOptions, exact: Exact): number {
  const { values, warnings } = solveConvection(options);
  expect(warnings).toEqual([]);
  const expected = sampleReal("test", "exact", exact, options.grid);
  return Math.sqrt(values.reduce((sum, u, n) => sum + (u - expected[n]) ** 2, 0) / values.length);
}

describe("solveConvection", () => {
  it.each([
    [4, 4, 4],
    [4, 6, 4],
    [6, 4, 4],
    [6, 6, 6],
  ])(
    "has the smooth orders of Table 12: integrals %i and derivatives %i give %i",
    (integral, derivative, expected) => {
      const error = (cells: number) => {
        const problem = burgers(5, cells);
        return rmsError({ ...problem, order: { integral, derivative }, tolerance: 1e-11 }, problem.inflow);
      };
      expect(Math.abs(observedOrder(error, 50) - expected)).toBeLessThan(0.9);
    },
  );

  it("converges at order 8 or more", () => {
    const error = (cells: number) => rmsError({ ...burgers(5, cells), order: 8 }, burgers(5, cells).inflow);
    expect(observedOrder(error, 30, 50)).toBeGreaterThan(8);
  });

  it("has order 6 on the sharp case with integrals of order 4, as in Table 12", () => {
    // A strip is enough: the layer runs along x.
    const error = (cells: number) => {
      const grid = { origin: [0, 0.25], step: 1 / cells, shape: [cells / 20 + 1, cells / 2 + 1] };
      const problem = burgers(50, cells);
      return rmsError({ ...problem, grid, order: { integral: 4, derivative: 6 } }, problem.inflow);
    };
    expect(Math.abs(observedOrder(error, 200) - 6)).toBeLessThan(0.5);
  });

  it.each([
    [1, 1],
    [-1, 1],
    [1, -1],
    [-1, -1],
  ])("follows a varying flow in the direction (%i, %i) on an oblong", (sx, sy) => {
    const exact: Exact = (x, y) => Math.sin(2 * x + y);
    const grid = { origin: [-1, 2], step: 1 / 32, shape: [49, 33] };
    const velocity = (x: number, y: number) => [sx * y, sy * (2 + x)];
    const source: Exact = (x, y) => (2 * sx * y + sy * (2 + x)) * Math.cos(2 * x + y);
    // Only the inflow sides have values.
    const inflow: Exact = (x, y) =>
      x === (sx > 0 ? -1 : 0.5) || y === (sy > 0 ? 2 : 3) ? exact(x, y) : Number.NaN;
    expect(rmsError({ grid, velocity, source, inflow }, exact)).toBeLessThan(1e-8);
    expect(
      rmsError({ grid, velocity, source: sampleReal("test", "source", source, grid), inflow }, exact),
    ).toBeLessThan(1e-8);
  });

  it("carries a profile round a bend, and along an axis", () => {
    const ring: Exact = (x, y) => Math.cos(2 * (x * x + y * y));
    expect(rmsError({ grid: square(48), velocity: (x, y) => [y, -x], inflow: ring }, ring)).toBeLessThan(
      1e-6,
    );
    const line: Exact = (x, y) => x + Math.sin(y);
    expect(rmsError({ grid: square(20), velocity: [2, 0], source: 2, inflow: line }, line)).toBeLessThan(
      1e-12,
    );
  });

  it("has nothing to do for zero data", () => {
    const { values, iterations } = solveConvection({ grid: square(12), velocity: [1, 1], inflow: 0 });
    expect([iterations, values.every((u) => u === 0)]).toEqual([0, true]);
  });

  it("warns of a layer that the grid does not resolve", () => {
    expect(solveConvection({ ...burgers(50, 50), order: 4 }).warnings.join()).toMatch(
      /does not resolve the solution/,
    );
    // Here u = min(x, y), whose kink costs all but two digits.
    expect(
      solveConvection({ grid: square(40), velocity: [1, 1], source: 1, inflow: 0 }).warnings,
    ).toHaveLength(1);
  });

  it("throws its best result when the iteration runs out or stalls", () => {
    const early = thrown(() => solveConvection({ ...burgers(5, 20), maxIterations: 3 }));
    expect(early).toBeInstanceOf(ConvergenceError);
    expect(early).toMatchObject({ best: { iterations: 3 }, message: expect.stringMatching(/ran out/) });
    expect(() => solveConvection({ ...burgers(5, 20), tolerance: 1e-30 })).toThrow(/stalled/);
    const shock = {
      velocity: (_x: number, _y: number, u: number) => [u / 2, 1],
      inflow: (x: number) => (x < 0.2 ? 1.5 : 0.5),
    };
    expect(thrown(() => solveConvection({ grid: square(40), ...shock }))).toBeInstanceOf(ConvergenceError);
  });

  it.each([
    [{ velocity: (x: number) => [x - 0.5, 1] }, /must keep one sign/],
    [{ velocity: [0, 0] }, /singular, since the flow stops/],
    [{ source: -20 }, /stops or turns back/],
    [{ velocity: [1] }, /velocity must be 2 finite numbers/],
    [{ inflow: () => Number.NaN }, /inflow\(0, 0\) must be a finite number/],
    [{ grid: square(4) }, /at least 10 nodes a side/],
    [{ grid: square(1e5) }, /at most 4194304 nodes/],
    [{ order: 12 }, /order must be an integer from 1 to 8/],
  ])("refuses %j", (options, message) => {
    expect(() => solveConvection({ ...burgers(5, 20), ...options })).toThrow(message);
  });
});
