import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { type LinearOdeOptions, solveLinearOde } from "../src/index.js";
import { maxError, observedOrder } from "./support.js";

const reference = JSON.parse(readFileSync(new URL("fixtures/ode.json", import.meta.url), "utf8"));

const gaussian = { p: (x: number) => 2 * x, initial: 1, interval: [0, 2] };
const bell = (x: number) => Math.exp(-x * x);
const stiff = { p: 1000, q: (x: number) => 3000 - 2000 * Math.exp(-x), initial: 0, interval: [0, 0.1] };
const layer = (x: number) => 3 - (997 * Math.exp(-1000 * x) + 2000 * Math.exp(-x)) / 999;

function errorOf(options: LinearOdeOptions, exact: (x: number) => number): number {
  const { x, values } = solveLinearOde(options);
  return maxError(x, values, exact);
}

describe("solveLinearOde", () => {
  it.each([4, 6, 8])("has the recomputed errors at order %i", (order) => {
    for (const [problem, exact, table] of [
      [gaussian, bell, reference.gaussian],
      [stiff, layer, reference.stiff],
    ]) {
      for (const [n, cells] of table.cells.entries()) {
        // The reference has three digits, and rounding of its own.
        const expected = table[order][n];
        expect(Math.abs(errorOf({ ...problem, cells, order }, exact) - expected)).toBeLessThan(
          0.006 * expected + 5e-15,
        );
      }
    }
  });

  it.each([4, 6, 8])("keeps order %i with a fine zone for the layer and hp up to 100 beyond it", (order) => {
    const zoned = (n: number) => ({ ...stiff, interval: [0, 0.04, 4], cells: [n, n / 4], order });
    expect(observedOrder((n) => errorOf(zoned(n), layer), 160)).toBeGreaterThan(order - 0.2);
    expect(solveLinearOde(zoned(160)).warnings).toEqual([]);
  });

  it("stays at rounding level on very many cells", () => {
    expect(errorOf({ p: 1, initial: 1, interval: [0, 1], cells: 200_000 }, (x) => Math.exp(-x))).toBeLessThan(
      1e-14,
    );
  });

  it("is exact for a polynomial solution, whatever the zones and direction", () => {
    const cells = fc.array(fc.integer({ min: 7, max: 40 }), { minLength: 1, maxLength: 4 });
    const property = fc.property(
      cells,
      fc.constantFrom(4, 6, 8),
      fc.constantFrom(-1, 1),
      fc.nat(6),
      (cells, order, side, log) => {
        const exact = (x: number) => 1 + x ** (order - 1);
        const p = (x: number) => side * 10 ** log * (2 + Math.sin(x));
        const q = (x: number) => (order - 1) * x ** (order - 2) + p(x) * exact(x);
        const interval = [0, ...cells.map((_, z) => (side * (z + 1)) / cells.length)];
        const { x, values, at } = solveLinearOde({ p, q, initial: 1, interval, cells, order });
        expect(maxError(x, values, exact)).toBeLessThan(1e-11);
        const between = [0.013, 0.5, 0.777, 1].map((t) => side * t);
        expect(maxError(between, at(between), exact)).toBeLessThan(1e-11);
      },
    );
    fc.assert(property, { seed: 4, numRuns: 200 });
  });

  it("lets a coefficient jump at a join, and takes samples", () => {
    const q = (x: number) => (x < 1 ? 1 : 0);
    const exact = (x: number) => (x < 1 ? 1 - Math.exp(-x) : (Math.E - 1) * Math.exp(-x));
    expect(errorOf({ p: 1, q, initial: 0, interval: [0, 1, 3] }, exact)).toBeLessThan(1e-15);
    const p = Array.from({ length: 201 }, (_, i) => i / 50);
    expect(errorOf({ ...gaussian, p, cells: 200 }, bell)).toBeLessThan(1e-14);
  });

  it.each([4, 6, 8])("warns of an unresolved layer at order %i", (order) => {
    const warnings = (options: Partial<LinearOdeOptions>) =>
      solveLinearOde({ ...stiff, order, ...options }).warnings;
    expect(warnings({ cells: 10 }).join()).toMatch(/do not resolve a layer near x = 0/);
    expect(warnings({ cells: 50 })).toHaveLength(1);
    expect(warnings({ cells: 400 })).toEqual([]);
    expect(warnings({ interval: [0, 0.002, 4], cells: 50 }).join()).toMatch(/from 0.002 to 4/);
    expect(warnings({ p: -100, q: 0, initial: 1, interval: [0, 1], cells: 20 })).toHaveLength(1);
  });

  it("warns when the equation magnifies errors but not the solution, and the other direction is safe", () => {
    const unstable = { p: -50, q: (x: number) => -50 * Math.cos(x) - Math.sin(x), cells: 1000 };
    expect(solveLinearOde({ ...unstable, initial: 1, interval: [0, 1] }).warnings.join()).toMatch(
      /errors grow faster/,
    );
    expect(errorOf({ ...unstable, initial: Math.cos(1), interval: [1, 0] }, Math.cos)).toBeLessThan(1e-15);
    const { values, warnings } = solveLinearOde({ p: -50, initial: 1, interval: [0, 1], cells: 1000 });
    expect(values[1000] / Math.exp(50)).toBeCloseTo(1, 12);
    expect(warnings).toEqual([]);
  });

  it.each([
    [{ cells: 3 }, /cells at order 8 must be an integer of at least 7, got 3/],
    [{ cells: [10, 10] }, /cells must have 1 values/],
    [{ cells: 1e12 }, /must total at most/],
    [{ interval: [0, 2, 1] }, /rise or fall throughout/],
    [{ interval: [1] }, /two or more points/],
    [{ order: 10 }, /order must be an integer from 1 to 8/],
    [{ p: (x: number) => 1 / x }, /p\(0\) must be a finite number, got Infinity/],
    [{ q: [1, 2] }, /q must have 257 values/],
    [{ initial: Number.NaN }, /initial must be a finite number/],
    [{ p: -1000, cells: 20_000 }, /singular or its solution overflows/],
  ])("refuses %j", (options, message) => {
    expect(() => solveLinearOde({ ...gaussian, ...options })).toThrow(message);
  });
});
