import { cAbs, cDiv, cExp, cMul, cScale, cSqrt, cSub, nodePosition } from "@trapezia/core";
import { hankel1 } from "@trapezia/special";
import { describe, expect, it } from "vitest";
import { circle, implicitBoundary, solveHelmholtz, sphere, subtract } from "../src/index.js";
import { box, dot, fluxOf, gradient, largest } from "./helpers.js";

const entry = ({ re, im }, i) => ({ re: re[i], im: im[i] });

/** The outgoing wave from a point, its conditions, and its far field. */
function pointSource(k, at) {
  const ik = { re: -k.im, im: k.re };
  const u = (...point) => {
    const r = Math.hypot(...point.map((x, d) => x - at[d]));
    return at.length === 2 ? hankel1(0, cScale(k, r)) : cScale(cExp(cScale(ik, r)), 1 / r);
  };
  const flux = (key, p, n) => fluxOf((...x) => u(...x)[key])(p, n);
  const size = at.length === 2 ? cSqrt(cDiv({ re: 2 / Math.PI, im: 0 }, ik)) : { re: 1, im: 0 };
  return {
    u,
    dirichlet: (point) => u(...point),
    neumann: (p, n) => ({ re: flux("re", p, n), im: flux("im", p, n) }),
    far: (direction) => cMul(size, cExp(cScale(ik, -dot(direction, at)))),
  };
}

describe.each(["dirichlet", "neumann"])("%s data", (kind) => {
  const round = implicitBoundary(circle(0.7), { grid: box(64, 2, -0.9, 1.1) });

  // The zeros of J₁ and J₁′ are resonances of the disc, which defeat a lone single and a lone double layer.
  it.each([
    [kind === "neumann" ? 3.8317059702075125 : 1.8411837813406593, 0],
    kind === "neumann" ? [3, 1] : [1e-3, 0],
  ])("radiates from a circle at kR = %f + %fi", (re, im) => {
    const wavenumber = { re: re / 0.7, im: im / 0.7 };
    const wave = pointSource(wavenumber, [0.15, 0.1]);
    const solution = solveHelmholtz({ boundary: round, side: "exterior", wavenumber, [kind]: wave[kind] });
    const field = solution.onGrid();
    const nodes = [...field.re.keys()].filter((i) => !Number.isNaN(field.re[i]));
    expect(
      largest(nodes.map((i) => cAbs(cSub(entry(field, i), wave.u(...nodePosition(round.grid, i)))))),
    ).toBeLessThan(1e-7);
    expect(
      cAbs(cDiv(cSub(entry(solution.farField([[3, 4]]), 0), wave.far([0.6, 0.8])), wave.far([0.6, 0.8]))),
    ).toBeLessThan(1e-7);
    expect(
      solution.gradientAt([
        [0.7, 0],
        [2, 0],
      ]).im[0],
    ).toBeCloseTo(gradient((...x) => wave.u(...x).im, [0.7, 0])[0], 5);
    expect(solution.iterations).toBeLessThan(20);
    expect(solution.warnings).toEqual([]);
  });

  it("radiates from a sphere at its first resonance", () => {
    const boundary = implicitBoundary(sphere(0.7), { grid: box(24, 3) });
    const wave = pointSource({ re: Math.PI / 0.7, im: 0 }, [0.1, 0.05, 0]);
    const solution = solveHelmholtz({
      boundary,
      side: "exterior",
      wavenumber: Math.PI / 0.7,
      [kind]: wave[kind],
    });
    const points = [
      [0.7, 0, 0],
      [0, 0.5, 0.5],
      [0, 0, -0.85],
      [3, 2, 1],
    ];
    const found = solution.at(points);
    expect(largest(points.map((p, i) => cAbs(cSub(entry(found, i), wave.u(...p)))))).toBeLessThan(1e-3);
    expect(cAbs(cSub(entry(solution.farField([[0, 1, 0]]), 0), wave.far([0, 1, 0])))).toBeLessThan(1e-3);
  });

  it("solves inside a ring whose hole would resonate", () => {
    const boundary = implicitBoundary(subtract(circle(0.85), circle(0.4)), { grid: box(80, 2) });
    const wave = pointSource({ re: 2.404825557695773 / 0.4, im: 0 }, [0.05, 0]);
    const solution = solveHelmholtz({
      boundary,
      side: "interior",
      wavenumber: 2.404825557695773 / 0.4,
      [kind]: wave[kind],
    });
    expect(cAbs(cSub(entry(solution.at([[0.3, 0.5]]), 0), wave.u(0.3, 0.5)))).toBeLessThan(1e-7);
    expect(() => solution.farField([[1, 0]])).toThrow(/side must be "exterior"/);
  });
});

it("reports a true resonance and a short wave, and refuses bad wavenumbers", () => {
  const boundary = implicitBoundary(circle(0.7), { grid: box(32, 2) });
  const solve = (wavenumber, side = "exterior") =>
    solveHelmholtz({ boundary, side, wavenumber, dirichlet: 1 });
  expect(solve(2.4048 / 0.7, "interior").warnings[0]).toMatch(/near resonance/);
  expect(solve(16).warnings[0]).toMatch(/under-resolved/);
  expect(() => solve(40)).toThrow(/at least 4 nodes a wavelength/);
  expect(() => solve(0)).toThrow(/wavenumber must be nonzero/);
  expect(() => solve({ re: 1, im: -1 })).toThrow(/no negative/);
});
