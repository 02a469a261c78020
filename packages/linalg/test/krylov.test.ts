import { describe, expect, test } from "vitest";
import { bicgstab, bicgstabComplex, factorDense, gmres, gmresComplex } from "../src/index.js";
import { distance, noise, times, timesComplex } from "./systems.js";

const n = 40;
const shifted = (seed, shift) =>
  noise(n * n, seed).map((value, i) => value + (i % (n + 1) === 0 ? shift : 0));

describe.each([
  ["gmres", gmres, gmresComplex],
  ["bicgstab", bicgstab, bicgstabComplex],
])("%s", (name, solve, solveComplex) => {
  test("recovers known solutions, and reports the true residual", () => {
    for (let seed = 1; seed <= 8; seed++) {
      const apply = times(shifted(seed, 6));
      const exact = noise(n, 100 + seed);
      const b = apply(exact);
      const { x, converged, residual } = solve(apply, b, { tolerance: 1e-12 });
      expect(converged).toBe(true);
      expect(distance(x, exact)).toBeLessThan(1e-10);
      expect(residual / (distance(apply(x), b) / Math.hypot(...b))).toBeCloseTo(1, 6);
    }
  });

  test("recovers a complex solution", () => {
    const apply = timesComplex({ re: shifted(1, 5), im: shifted(2, 6) });
    const exact = { re: noise(n, 3), im: noise(n, 4) };
    const { x, converged } = solveComplex(apply, apply(exact), { tolerance: 1e-13 });
    expect(converged).toBe(true);
    expect(distance(x.re, exact.re) + distance(x.im, exact.im)).toBeLessThan(1e-11);
  });

  test("has nothing to do for an exact guess or a zero right-hand side", () => {
    const identity = times([1, 0, 0, 1]);
    expect(solve(identity, [-1, -1], { guess: [-1, -1] })).toMatchObject({
      x: Float64Array.of(-1, -1),
      converged: true,
      iterations: 0,
      residual: 0,
    });
    expect(solve(identity, [3, 4])).toMatchObject({ converged: true, iterations: 1 });
    expect(solve(times([2, 1, 1, 3]), [0, 0], { guess: [1, 1] })).toMatchObject({
      x: Float64Array.of(0, 0),
      converged: true,
    });
  });

  test.each([1e-30, 1e-250, 1e250])("a right-hand side of size %d is solved like any other", (size) => {
    const { x, converged } = solve(times([2, 1, 1, 3]), [3 * size, 4 * size]);
    expect(converged).toBe(true);
    expect(
      distance(
        x.map((value) => value / size),
        [1, 1],
      ),
    ).toBeLessThan(1e-9);
  });

  test("a good preconditioner leaves one iteration", () => {
    const matrix = shifted(5, 0);
    const { solve: preconditioner } = factorDense(matrix);
    expect(solve(times(matrix), noise(n, 6), { preconditioner })).toMatchObject({
      converged: true,
      iterations: 1,
    });
  });

  test("failure never looks like success", () => {
    const b = noise(n, 7);
    const apply = times(shifted(8, 4));
    const short = solve(apply, b, { maxIterations: 3 });
    expect(short).toMatchObject({ converged: false, reason: "iterations", iterations: 3 });
    expect(short.residual).toBeCloseTo(distance(apply(short.x), b) / Math.hypot(...b), 12);
    expect(solve(apply, b, { tolerance: 1e-20 })).toMatchObject({ converged: false, reason: "stagnation" });
    const singular = solve(times([1, 0, 0, 0]), [1, 1]);
    expect(singular.converged).toBe(false);
    expect(singular.residual).toBeGreaterThan(0.7);
    expect(singular.x.every(Number.isFinite)).toBe(true);
    expect(solve((_, out) => out.fill(Number.NaN), b)).toMatchObject({
      converged: false,
      reason: "breakdown",
      residual: 1,
    });
  });

  test("reports progress and can be cancelled", () => {
    const controller = new AbortController();
    const seen = [];
    const onProgress = ({ iteration }) => seen.push(iteration) === 3 && controller.abort(new Error("enough"));
    expect(() => solve(times(shifted(1, 6)), noise(n, 2), { onProgress, signal: controller.signal })).toThrow(
      "enough",
    );
    expect(seen).toEqual([1, 2, 3]);
  });

  test("bad arguments name their cause", () => {
    expect(() => solve(times([1]), [Number.NaN])).toThrow(`${name}: b[0] must be a finite number, got NaN`);
    expect(() => solve(times([1]), [1], { guess: [1, 2] })).toThrow("guess must have 1 values, got 2");
    expect(() => solve(times([1]), [1], { tol: 1 })).toThrow('unknown option "tol"');
  });
});

test("a rotation breaks BiCGSTAB down, and GMRES solves it", () => {
  const apply = times([0, 1, -1, 0]);
  expect(bicgstab(apply, [1, 0])).toMatchObject({ converged: false, reason: "breakdown" });
  expect(distance(gmres(apply, [1, 0]).x, [0, 1])).toBeLessThan(1e-15);
});

test("restarted GMRES converges, more slowly", () => {
  const [apply, b] = [times(shifted(1, 5)), noise(n, 2)];
  const restarted = gmres(apply, b, { restart: 4 });
  expect(restarted.converged).toBe(true);
  expect(restarted.iterations).toBeGreaterThan(gmres(apply, b).iterations);
});
