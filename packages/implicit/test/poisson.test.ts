import { ConvergenceError, cDiv, cSqrt } from "@trapezia/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { circle, flower, implicitBoundary, solvePoisson, subtract, translate, union } from "../src/index.js";
import {
  box,
  conditions,
  disc,
  errorOf,
  fluxOf,
  gradient,
  gridError,
  KINDS,
  largest,
  rowsOf,
  samplesOf,
} from "./helpers.js";

const { PI, sin, cos, exp, log, hypot } = Math;

describe("in the plane", () => {
  const grid = box(64, 2);
  const boundary = implicitBoundary(disc, { grid });
  const side = "interior";
  // Kublik, Tanushev and Tsai (2013), Example 5.6.
  const waves = (x, y) => sin(PI * x) + sin(PI * y) + cos(PI * x) + cos(PI * y);
  const u = (x, y) => x ** 6 + y ** 6 + waves(x, y);
  const source = (x, y) => 30 * (x ** 4 + y ** 4) - PI * PI * waves(x, y);

  it.each(KINDS)("solves a %s problem inside and outside a circle", (kind) => {
    expect(errorOf(boundary, side, kind, u, { source })).toBeLessThan(1e-8);
    expect(errorOf(boundary, "exterior", kind, (x, y) => (x - 0.1) / ((x - 0.1) ** 2 + y * y))).toBeLessThan(
      1e-7,
    );
  });

  it("solves on the flower at 512²", () => {
    const shape = flower({ radius: 0.5, amplitude: 0.2, petals: 5 });
    expect(
      errorOf(implicitBoundary(shape, { grid: box(512, 2) }), side, "dirichlet", u, { source }),
    ).toBeLessThan(2e-6);
  });

  it.each(["dirichlet", "neumann"])("converges at high order with a source and %s data", (kind) => {
    const [coarse, fine] = [16, 32].map((n) =>
      errorOf(implicitBoundary(disc, { grid: box(n, 2) }), side, kind, u, { source }),
    );
    expect(Math.log2(coarse / fine)).toBeGreaterThan(6);
  });

  it.each(KINDS)("solves a %s problem round a hole, reading the source only in the domain", (kind) => {
    const ring = implicitBoundary(subtract(disc, circle(0.3)), { grid: box(96, 2) });
    const pole = (x, y) => (hypot(x, y) < 0.3 ? Number.NaN : 1 / hypot(x, y));
    expect(
      errorOf(ring, side, kind, (x, y) => hypot(x, y) + log(hypot(x, y)), { source: pole }),
    ).toBeLessThan(1e-6);
  });

  it("takes a different condition on each component, and stays of the second kind", () => {
    const ring = implicitBoundary(subtract(circle(0.8), circle(0.3)), { grid });
    for (const fixed of [0, 1]) {
      const solution = solvePoisson({
        boundary: ring,
        side,
        dirichlet: 1,
        neumann: 2,
        dirichletWhere: (_, __, c) => c === fixed,
      });
      const exact = fixed === 0 ? (r) => 1 - 0.6 * log(r / 0.8) : (r) => 1 + 1.6 * log(r / 0.3);
      expect(gridError(solution.onGrid(), (x, y) => exact(hypot(x, y)), grid)).toBeLessThan(1e-6);
      expect(solution.iterations).toBeLessThan(12);
      expect(solution.warnings).toEqual([]);
    }
  });

  it("is right, with its gradient, on the boundary and at any distance from it, at any scale and place", () => {
    const real = (min, max) => fc.double({ min, max, noNaN: true });
    fc.assert(
      fc.property(
        real(-9, 9),
        real(-100, 100),
        real(0, 1),
        fc.constantFrom("dirichlet", "robin"),
        (power, shift, t, kind) => {
          const size = 10 ** power;
          const local = (point) => point.map((x) => x / size - shift);
          const moved = box(72, 2, (shift - 1) * size, (shift + 1) * size);
          const level = (...point) => ((x, y) => exp(x * x + 2 * y * y + t * x * y) - 1.6)(...local(point));
          const sampled = implicitBoundary(samplesOf(level, moved), { grid: moved });
          const value = (point) => u(...local(point));
          const robin = { a: 1, b: size, g: (p, n) => value(p) + fluxOf(u)(local(p), n) };
          const solution = solvePoisson({
            boundary: sampled,
            side,
            source: samplesOf((...point) => source(...local(point)) / size ** 2, moved),
            ...(kind === "robin" ? { robin } : { dirichlet: value }),
          });
          const points = [0, 1e-12, 1e-6, 0.003, 0.05, 0.11, 0.3].map((depth, m) =>
            [0, 1].map((d) => sampled.points[100 * m + d] - depth * size * sampled.normals[100 * m + d]),
          );
          expect(largest(solution.at(points).map((found, m) => found - value(points[m])))).toBeLessThan(1e-7);
          const slopes = points.flatMap((point) => gradient(u, local(point)));
          expect(
            largest(solution.gradientAt(points).map((found, m) => found * size - slopes[m])),
          ).toBeLessThan(1e-5);
        },
      ),
      { seed: 8, numRuns: 4 },
    );
  });

  it("is bounded at infinity, or grows as the flux says", () => {
    const far = [
      [3, 4],
      [0, 1e8],
    ];
    const unit = implicitBoundary(circle(0.5), { grid });
    const solve = (options) => solvePoisson({ boundary: unit, side: "exterior", ...options });
    const near = (...values) => values.map((value) => expect.closeTo(value, 7));
    expect([...solve({ dirichlet: ([x]) => 2 + x }).at(far)]).toEqual(near(2.03, 2));
    expect([...solve({ dirichlet: 0, flux: 2 * PI }).at(far)]).toEqual(near(log(10), log(2e8)));
    const growing = solve({ neumann: 2 });
    expect([...growing.at(far)]).toEqual(near(log(5), log(1e8)));
    expect(growing.warnings).toEqual([expect.stringMatching(/net flux is 6.28/)]);
    expect(solve({ neumann: 2, flux: 2 * PI }).warnings).toEqual([]);
    expect(() => solve({ neumann: 2, flux: 0 })).toThrow(/incompatible with flux = 0/);
  });

  it.each(["dirichlet", "neumann"])(
    "takes a source outside, with %s data, in the box and beyond it",
    (kind) => {
      const small = implicitBoundary(circle(0.3), { grid: box(128, 2) });
      const bump = (x, y) => exp(-40 * ((x - 0.2) ** 2 + y * y));
      const solution = solvePoisson({
        boundary: small,
        side: "exterior",
        source: (x, y) => bump(x, y) * (6400 * ((x - 0.2) ** 2 + y * y) - 160),
        ...conditions(bump)[kind],
      });
      expect(gridError(solution.onGrid(), bump, small.grid)).toBeLessThan(2e-6);
      expect(
        largest([
          ...solution.at([
            [1.1, 0],
            [30, 2],
          ]),
          ...solution.gradientAt([[2, 2]]),
        ]),
      ).toBeLessThan(2e-6);
      expect(solution.warnings).toEqual([]);
    },
  );

  it("solves each region apart: two bodies, and the hole of one from outside", () => {
    const shape = union([
      translate(subtract(circle(0.5), circle(0.25)), [-0.4, 0]),
      translate(circle(0.25), [0.65, 0]),
    ]);
    const pair = implicitBoundary(shape, { grid: box(96, 2) });
    const inner = solvePoisson({ boundary: pair, side, neumann: (_, [nx]) => nx });
    expect([
      ...inner.at([
        [0, 0],
        [0.75, 0.1],
      ]),
    ]).toEqual([expect.closeTo(0.4, 7), expect.closeTo(0.1, 7)]);
    const outer = solvePoisson({
      boundary: pair,
      side: "exterior",
      dirichlet: ([x], _, c) => (pair.components[c].hole ? x : 7),
    });
    expect([
      ...outer.at([
        [-0.3, 0],
        [0.25, 0],
      ]),
    ]).toEqual([expect.closeTo(-0.3, 7), expect.closeTo(7, 7)]);
    expect(() => solvePoisson({ boundary: pair, side, neumann: ([x]) => (x > 0.3 ? 3 : -1) })).toThrow(
      /incompatible/,
    );
  });

  it("copes with cusps, and warns", () => {
    const astroid = implicitBoundary((x, y) => Math.cbrt(x * x) + Math.cbrt(y * y) - Math.cbrt(0.64), {
      grid: box(128, 2),
    });
    const constant = solvePoisson({ boundary: astroid, side, dirichlet: 1 });
    expect(gridError(constant.onGrid(), () => 1, astroid.grid)).toBeLessThan(1e-12);
    expect(constant.warnings[0]).toMatch(/cusp/);
    expect(errorOf(astroid, side, "dirichlet", u, { source })).toBeLessThan(3e-3);
  });

  it("follows the square-root singularity where the condition changes", () => {
    // w = i(R − iz)/(R + iz) maps the disc onto the upper half plane, and its left arc onto w < 0. There
    // Re 1/(√w + i) is 0, and at both ends of the arc it starts like a square root.
    const exact = (x, y) => {
      const z = cDiv({ re: x, im: 0.7 + y }, { re: 0.7 - y, im: x });
      const root = cSqrt({ re: z.re, im: Math.abs(z.im) });
      return cDiv({ re: 1, im: 0 }, { re: root.re, im: root.im + 1 }).re;
    };
    const neumann = ([x, y], [nx, ny]) => (exact(x, y) - exact(x - 1e-6 * nx, y - 1e-6 * ny)) / 1e-6;
    const round = implicitBoundary(circle(0.7), { grid: box(128, 2, -1.01, 0.99) });
    const solution = solvePoisson({
      boundary: round,
      side,
      dirichlet: 0,
      neumann,
      dirichletWhere: ([x]) => x < 0,
    });
    expect(solution.at([[0, 0]])[0]).toBeCloseTo(exact(0, 0), 2);
    expect(solution.warnings[0]).toMatch(/changes type/);
  });

  it("meets data with a jump, given as a function or as values", () => {
    const round = implicitBoundary(circle(0.7), { grid: box(128, 2) });
    const step = ([, y]) => Math.sign(y);
    const solution = solvePoisson({ boundary: round, side, dirichlet: step });
    const exact = (2 / PI) * Math.atan2(1.4 * 0.3, 0.49 - 0.09);
    const edge = [0.7 * cos(0.03), 0.7 * sin(0.03)];
    expect([...solution.at([[0, 0.3], edge])]).toEqual([expect.closeTo(exact, 4), expect.closeTo(1, 9)]);
    expect(solution.warnings).toEqual([expect.stringMatching(/data jump/)]);
    const listed = solvePoisson({ boundary: round, side, dirichlet: rowsOf(round.points, 2).map(step) });
    expect(listed.at([[0, 0.3]])[0]).toBeCloseTo(exact, 4);
  });

  it("warns of a rough source, one cut off by the box, and a Robin condition of the wrong sign", () => {
    const warningOf = (options) => solvePoisson({ boundary, side, ...options }).warnings.join();
    expect(warningOf({ source: (x) => Math.sign(x), dirichlet: 0 })).toMatch(/source jumps/);
    expect(warningOf({ side: "exterior", source: () => 1, dirichlet: 0 })).toMatch(/not died away/);
    expect(warningOf({ robin: { a: -0.5, b: 1, g: 1 } })).toMatch(/feeds the field/);
  });

  it("tells the sides apart", () => {
    const solution = solvePoisson({ boundary, side, dirichlet: 0 });
    expect([
      ...solution.contains([
        [0, 0],
        [0.7061, 0.0061],
        [0.7065, 0.0061],
        [9, 9],
      ]),
    ]).toEqual([1, 1, 0, 0]);
    expect(() =>
      solution.at([
        [0, 0],
        [0.7065, 0.0061],
      ]),
    ).toThrow(/points\[1\] must lie inside/);
    expect(solution.at([])).toHaveLength(0);
    expect([...solution.onGrid()].map(Number.isNaN)).toEqual([...samplesOf(disc, grid)].map((d) => d >= 0));
  });

  it("throws its best result when iterations run out, and can be cancelled", () => {
    const options = { boundary, side, ...conditions(u).mixed };
    const failure = expect.objectContaining({ best: expect.objectContaining({ iterations: 2 }) });
    expect(() => solvePoisson({ ...options, maxIterations: 2 })).toThrow(ConvergenceError);
    expect(() => solvePoisson({ ...options, maxIterations: 2 })).toThrow(failure);
    const control = new AbortController();
    const onProgress = ({ iteration }) => iteration === 3 && control.abort(new Error("enough"));
    expect(() => solvePoisson({ ...options, onProgress, signal: control.signal })).toThrow("enough");
  });

  it.each([
    [{ neumann: 1 }, /neumann data is incompatible.*by 4.40/],
    [{ neumann: 0.345, source: () => 1 }, /incompatible/],
    [{}, /give one of dirichlet, neumann and robin/],
    [{ dirichlet: 0, neumann: 0 }, /got dirichlet, neumann/],
    [{ robin: () => 1 }, /robin must be \{ a, b, g \}/],
    [{ robin: { a: 0, b: 0, g: 1 } }, /must not both be 0/],
    [{ robin: { a: 1, b: 1 } }, /robin.g must be a finite number/],
    [{ dirichlet: ([x]) => log(x) }, /dirichlet must be a finite number/],
    [{ dirichlet: [1, 2] }, /dirichlet must have \d+ values/],
    [{ dirichlet: 0, source: (x) => log(x) }, /source must be a finite number/],
    [{ dirichlet: 0, source: [1] }, /source must have 4225 values/],
    [{ dirichlet: 0, side: "inside" }, /side must be one of/],
    [{ dirichlet: 0, flux: 1 }, /flux applies only/],
    [{ dirichlet: 0, tolerance: 0 }, /tolerance must be/],
    [{ dirichlet: 0, sorce: 1 }, /unknown option "sorce"/],
  ])("refuses bad options %#", (options, message) => {
    expect(() => solvePoisson({ boundary, side, ...options })).toThrow(message);
  });
});
