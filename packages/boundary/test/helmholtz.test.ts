import { cAdd, cDiv, cMul, cScale, cSub } from "@trapezia/core";
import { hankel1 } from "@trapezia/special";
import { describe, expect, it } from "vitest";
import { curve, solveHelmholtz, solveObstacle, surface } from "../src/index.js";
import { dataFor, dot, ellipse, relativeError, sources, star, torus } from "./exact.js";

/** The first zeros of J₀, J₁′ and J₁. */
const [J0, J1_SLOPE, J1] = [2.404825557695773, 1.8411837813406593, 3.8317059702075125];
const circle = curve(ellipse(1), 64);

function errorOf(options, condition, field, points) {
  const solution = solveHelmholtz({ ...options, ...dataFor(condition, field) });
  expect(solution.warnings).toEqual([]);
  return relativeError(
    solution.at(points),
    points.map((x) => field(x)),
  );
}

const planeWave = (k, direction) => (x, n) => {
  const value = { re: Math.cos(k * dot(x, direction)), im: Math.sin(k * dot(x, direction)) };
  return n ? cMul(value, { re: 0, im: k * dot(n, direction) }) : value;
};

describe.each(["dirichlet", "neumann"])("%s data", (condition) => {
  it.each([1e-30, 1e-6, 0.4, J1_SLOPE, J0, J1, 12, { re: 4, im: 0.5 }, { re: 0, im: 6 }])(
    "is right outside two bodies at wavenumber %o",
    (wavenumber) => {
      const boundary = [curve(ellipse(1), 96), curve((t) => ellipse(0.3, 0.5, 2)(-t), 48)];
      const field = sources(
        [
          [[0.2, -0.3], 1],
          [[2, 0.1], 0.5],
        ],
        wavenumber,
      );
      const points = [[-3, 2], [1.4, 0], ellipse(1 + 1e-9)(0.3), ellipse(1)(4), [2.3, 0]];
      expect(errorOf({ boundary, side: "exterior", wavenumber }, condition, field, points)).toBeLessThan(
        1e-11,
      );
    },
  );

  it.each([0.01, 1, J1_SLOPE / 0.3, J0 / 0.3])(
    "is right in a body with a hole at wavenumber %d",
    (wavenumber) => {
      const boundary = [curve(star(3, 0.15), 96), curve(ellipse(0.3), 48)];
      const field = sources(
        [
          [[0.05, 0], 1],
          [[2, 1], 0.5],
        ],
        wavenumber,
      );
      expect(
        errorOf({ boundary, side: "interior", wavenumber }, condition, field, [
          [0.6, 0.1],
          [0, 0.3],
          [1.149, 0],
        ]),
      ).toBeLessThan(1e-11);
    },
  );

  it("is right inside at a tiny wavenumber, and at any scale", () => {
    const boundary = curve(star(4, 0.2), 96);
    expect(
      errorOf({ boundary, side: "interior", wavenumber: 1e-6 }, condition, planeWave(1e-6, [0.6, 0.8]), [
        [0.2, 0.3],
      ]),
    ).toBeLessThan(1e-9);
    for (const scale of [1e-12, 1e12]) {
      const options = {
        boundary: curve(ellipse(scale, scale / 2, 40 * scale), 64),
        side: "exterior",
        wavenumber: 5 / scale,
      };
      expect(
        errorOf(options, condition, sources([[[40.2 * scale, 0], 1]], 5 / scale), [[42 * scale, scale]]),
      ).toBeLessThan(1e-11);
    }
  });

  it("reports a true resonance, even for data that does not excite it", () => {
    const resonance = condition === "dirichlet" ? J0 : J1_SLOPE;
    const solve = (wavenumber) =>
      solveHelmholtz({
        boundary: circle,
        side: "interior",
        wavenumber,
        ...dataFor(condition, planeWave(wavenumber, [1, 0])),
      });
    expect(() => solve(resonance)).toThrow(/resonance/);
    expect(solve(resonance + 1e-8).warnings[0]).toMatch(/resonance/);
  });

  // The tube of radius 0.45 has its first Dirichlet eigenvalue near J0/0.45.
  it.each([
    [1e-8, "exterior", 3e-4],
    [5.32, "exterior", 2e-2],
    [1e-4, "interior", 3e-4],
    [1.4, "interior", 3e-4],
  ])("is right for a torus at wavenumber %d in the %s", (wavenumber, side, bound) => {
    const boundary = surface(torus(1, 0.45), [48, 24]);
    const inside = side === "interior";
    const field = inside ? planeWave(wavenumber, [0.6, 0, 0.8]) : sources([[[1, 0, 0], 1]], wavenumber);
    const points = inside
      ? [
          [1, 0, 0.1],
          [0, -1.4, 0],
        ]
      : [
          [0, 0, 0],
          [2, 1, 1],
        ];
    expect(errorOf({ boundary, side, wavenumber, tolerance: 1e-6 }, condition, field, points)).toBeLessThan(
      bound,
    );
  });
});

it("warns at a true resonance of a torus, but not away from it", () => {
  const options = { boundary: surface(torus(1, 0.45), [40, 20]), side: "interior", dirichlet: () => 1 };
  expect(solveHelmholtz({ ...options, wavenumber: 5.319 }).warnings[0]).toMatch(/resonance/);
  expect(solveHelmholtz({ ...options, wavenumber: 5 }).warnings).toEqual([]);
});

describe("solveObstacle", () => {
  /** The far field of the unit disc for a wave along x, from its series. */
  function discFarField(k, hard, angle) {
    let sum = { re: 0, im: 0 };
    for (let n = 0; n < (k < 1 ? 4 : k + 20); n++) {
      const h = hard ? cSub(cScale(hankel1(n, k), n / k), hankel1(n + 1, k)) : hankel1(n, k);
      sum = cAdd(sum, cScale(cDiv({ re: h.re, im: 0 }, h), (n === 0 ? 1 : 2) * Math.cos(n * angle)));
    }
    return cMul(sum, cScale({ re: -1, im: 1 }, 1 / Math.sqrt(Math.PI * k)));
  }

  it.each([
    ["soft", J0, 1e-12],
    ["hard", J0, 1e-12],
    ["hard", 10, 1e-12],
    ["hard", 1e-5, 1e-9],
  ])("matches the series for a %s disc at wavenumber %d", (condition, wavenumber, bound) => {
    const angles = [0, 1, 2, Math.PI];
    const solution = solveObstacle({
      boundary: circle,
      wavenumber,
      condition,
      incident: { direction: [0, 3] },
    });
    const far = solution.farField(angles.map((a) => ellipse(2)(a + Math.PI / 2)));
    expect(
      relativeError(
        far,
        angles.map((a) => discFarField(wavenumber, condition === "hard", a)),
      ),
    ).toBeLessThan(bound);
  });

  it("has no total field on a soft body, and is reciprocal on a hard one", () => {
    const options = { boundary: curve(star(3), 128), wavenumber: 4 };
    const { re, im } = solveObstacle({ ...options, condition: "soft" }).totalAt([0.1, 2, 5].map(star(3)));
    expect(Math.hypot(...re, ...im)).toBeLessThan(1e-11);
    const hear = (source, target) =>
      solveObstacle({ ...options, condition: "hard", incident: { source } }).totalAt([target]);
    expect(relativeError(hear([2, 0.5], [-1, 2]), hear([-1, 2], [2, 0.5]))).toBeLessThan(1e-11);
  });

  it("gives the far field of a surface away from the origin", () => {
    const boundary = surface((u, v) => torus(1, 0.45)(u, v).map((x) => x + 7), [40, 20]);
    const solution = solveHelmholtz({
      boundary,
      side: "exterior",
      wavenumber: 1,
      ...dataFor("dirichlet", sources([[[8, 7, 7], 1]], 1)),
    });
    const expected = cScale(planeWave(-1, [0.6, 0, 0.8])([8, 7, 7]), 1 / (4 * Math.PI));
    expect(relativeError(solution.farField([[3, 0, 4]]), expected)).toBeLessThan(3e-4);
  });

  it("reports what is wrong", () => {
    const options = { boundary: circle, wavenumber: 1, condition: "soft" };
    expect(solveObstacle({ ...options, wavenumber: 25 }).warnings[0]).toMatch(/2.6 per wavelength/);
    expect(() => solveObstacle({ ...options, wavenumber: 1e9 })).toThrow(/too few nodes/);
    expect(() => solveObstacle({ ...options, wavenumber: 0 })).toThrow(/Laplace/);
    expect(() => solveObstacle({ ...options, wavenumber: { re: 1, im: -1 } })).toThrow(/no negative/);
    expect(() => solveObstacle({ ...options, incident: { source: [0, 0] } })).toThrow(/outside the body/);
    expect(() => solveObstacle({ ...options, incident: { direction: [0, 0] } })).toThrow(/zero vector/);
  });
});
