import { ConvergenceError } from "@trapezia/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { curve, solveLaplace, surface } from "../src/index.js";
import { atNodes, dataFor, ellipse, relativeError, sources, star, torus } from "./exact.js";

/** The error of a solution; for an enclosed Neumann problem, apart from its constant. */
function errorOf(options, condition, field, points) {
  const solution = solveLaplace({ ...options, ...dataFor(condition, field) });
  expect(solution.warnings).toEqual([]);
  const values = solution.at(points);
  const shift = condition === "neumann" && options.side === "interior" ? field(points[0]) - values[0] : 0;
  return relativeError(
    values.map((value) => value + shift),
    points.map((x) => field(x)),
  );
}

const circle = curve(ellipse(1), 64);
const cubic = ([x, y], n = undefined) =>
  n ? n[0] * 3 * (x * x - y * y) - n[1] * 6 * x * y : x ** 3 - 3 * x * y * y;

describe.each(["dirichlet", "neumann"])("%s data on curves", (condition) => {
  it.each(["interior", "exterior"])(
    "is right in the %s of any shapes, at any scale, up to and on the curve",
    (side) => {
      const arbitrary = fc.record({
        arms: fc.integer({ min: 2, max: 5 }),
        exponent: fc.integer({ min: -20, max: 20 }),
        offset: fc.integer({ min: -100, max: 100 }),
        way: fc.constantFrom(1, -1),
        count: fc.integer({ min: 90, max: 130 }),
      });
      const property = fc.property(arbitrary, ({ arms, exponent, offset, way, count }) => {
        const place = ([x, y]) => [(x + offset) * 10 ** exponent, (y - offset / 2) * 10 ** exponent];
        const inside = side === "interior";
        const second = inside ? ellipse(0.2, 0.15, 0.3) : ellipse(0.4, 0.6, 2.2);
        const boundary = [
          curve((t) => place(second(t)), 48),
          curve((t) => place(star(arms, 0.2)(way * t)), count),
        ];
        const field = sources(
          inside
            ? [
                [place([0.3, 0]), 1],
                [place([0, 2]), -1],
              ]
            : [
                [place([0, 0.2]), 1],
                [place([2.2, 0]), -1],
              ],
        );
        const near = [0.1, 1e-3, 1e-7, 1e-12, 0].flatMap((gap) =>
          [0, 2].map((t) => star(arms, 0.2)(t).map((x) => x * (1 + (inside ? -gap : gap)))),
        );
        expect(errorOf({ boundary, side }, condition, field, [...near, second(1)].map(place))).toBeLessThan(
          1e-11,
        );
      });
      fc.assert(property, { seed: 7, numRuns: 4 });
    },
  );

  it("is right on curves of logarithmic capacity 1", () => {
    for (const boundary of [circle, curve(ellipse(1.5, 0.5), 64)]) {
      expect(
        errorOf({ boundary, side: "interior" }, condition, cubic, [
          [0.1, 0.2],
          [0.9, 0],
        ]),
      ).toBeLessThan(1e-12);
      expect(
        errorOf({ boundary, side: "exterior", flux: -1 }, condition, sources([[[0.1, 0], 1]]), [
          [2, 1],
          [0, 1e4],
        ]),
      ).toBeLessThan(1e-12);
    }
  });

  it("adds nodes for a narrow gap, a slender body and a nearby source", () => {
    const pair = [curve(ellipse(1, 1, -1.04), 32), curve(ellipse(1, 1, 1.04), 32)];
    const dipole = sources([
      [[-1, 0.3], 1],
      [[0.5, 0], -1],
    ]);
    expect(
      errorOf({ boundary: pair, side: "exterior" }, condition, dipole, [
        [0, 0],
        [0, 2],
      ]),
    ).toBeLessThan(1e-11);
    expect(
      errorOf({ boundary: curve(ellipse(1, 0.04), 128), side: "interior" }, condition, cubic, [
        [0, 0],
        [0.99, 0],
        [0.3, 0.038],
      ]),
    ).toBeLessThan(1e-10);
    expect(
      errorOf({ boundary: circle, side: "interior" }, condition, sources([[[1.1, 0], 1]]), [
        [0, 0],
        [1, 0],
      ]),
    ).toBeLessThan(1e-11);
  });

  it("takes values at the nodes, and gives gradients up to the curve", () => {
    const boundary = curve(ellipse(2, 1), 20);
    const values = atNodes(boundary, (x, n) => (condition === "dirichlet" ? cubic(x) : cubic(x, n)));
    const points = [[0.3, 0.2], [0, 1 - 1e-4], [0, 1 - 1e-9], ellipse(2, 1)(0.4)];
    const gradients = solveLaplace({ boundary, side: "interior", [condition]: values }).gradientAt(points);
    expect(
      relativeError(
        gradients,
        points.map((x) => [cubic(x, [1, 0]), cubic(x, [0, 1])]),
      ),
    ).toBeLessThan(1e-10);
  });
});

it("sees data that oscillates between the nodes", () => {
  const options = {
    boundary: circle,
    side: "interior",
    dirichlet: ([x, y]) => Math.cos(60 * Math.atan2(y, x)),
  };
  expect(solveLaplace(options).at([[0.99, 0]])[0]).toBeCloseTo(0.99 ** 60, 12);
  expect(solveLaplace({ ...options, refine: false }).warnings[0]).toMatch(/too few nodes/);
});

describe("regions", () => {
  const nested = [2, 3, 1].map((radius) => curve(ellipse(radius), 64));

  it("treats a hole as exterior, and an island in it as interior", () => {
    const dirichlet = (_point, _normal, index) => index;
    const inside = solveLaplace({ boundary: nested, side: "interior", dirichlet });
    expect(
      relativeError(
        inside.at([
          [0.5, 0],
          [0, 2.5],
        ]),
        [2, Math.log(1.25) / Math.log(1.5)],
      ),
    ).toBeLessThan(1e-12);
    const outside = solveLaplace({ boundary: nested, side: "exterior", dirichlet });
    expect(
      relativeError(
        outside.at([
          [Math.SQRT2, 0],
          [1e6, 0],
        ]),
        [1, 1],
      ),
    ).toBeLessThan(1e-12);
    expect([...outside.contains([0.5, 1.5, 2.5, 3.5].map((x) => [x, 0]))]).toEqual([0, 1, 0, 1]);
  });

  it("copes with a hole a million times smaller than its body", () => {
    const boundary = [curve(ellipse(1, 1, 0.2), 64), curve(ellipse(1e-6), 32)];
    for (const condition of ["dirichlet", "neumann"]) {
      expect(
        errorOf({ boundary, side: "interior" }, condition, sources([[[1e-7, 0], 1]]), [
          [0.5, 0],
          [0, 1.01e-6],
        ]),
      ).toBeLessThan(1e-11);
    }
  });

  it("gives each enclosed Neumann solution a mean of zero, and checks each flux", () => {
    const boundary = [circle, curve(ellipse(1, 1, 5), 64)];
    const solution = solveLaplace({ boundary, side: "interior", neumann: (_, n) => n[0] });
    expect(
      relativeError(
        solution.at([
          [0.5, 0],
          [4.5, 0.1],
        ]),
        [0.5, -0.5],
      ),
    ).toBeLessThan(1e-12);
    expect(() => solveLaplace({ boundary, side: "interior", neumann: ([x]) => (x < 2 ? 1 : -1) })).toThrow(
      /incompatible.*got 6.28/,
    );
  });
});

describe("on surfaces", () => {
  const boundary = surface(torus(1, 0.45), [48, 24]);
  const near = (gap) => torus(1, 0.45 + gap)(0.4, 1);

  it.each(["dirichlet", "neumann"])(
    "is right with %s data on both sides, close to the surface",
    (condition) => {
      const outer = [[0, 0, 0], [3, 1, 1], near(0.1), near(0.003)];
      const ringOfSources = sources(
        Array.from({ length: 12 }, (_, j) => [[...ellipse(1)((Math.PI * j) / 6), 0], 1]),
      );
      expect(errorOf({ boundary, side: "exterior" }, condition, ringOfSources, outer)).toBeLessThan(2e-4);
      const inner = [[1, 0, 0], [0, -1.2, 0.1], near(-0.1), near(-0.003)];
      expect(
        errorOf({ boundary, side: "interior" }, condition, sources([[[1, 1, 2], 1]]), inner),
      ).toBeLessThan(1e-4);
    },
  );

  it("solves between a surface and a cavity in it, at any scale", () => {
    const scaled = (minor, shape) =>
      surface((u, v) => torus(1, minor)(-u, v).map((x) => 1e-8 * (x + 3)), shape);
    const points = [
      [4.4, 3, 3],
      [3, 4, 3.45],
    ].map((x) => x.map((c) => c * 1e-8));
    const options = { boundary: [scaled(0.6, [40, 20]), scaled(0.25, [40, 12])], side: "interior" };
    expect(errorOf(options, "dirichlet", sources([[[0, 0, 0], 1]]), points)).toBeLessThan(1e-4);
  });

  it("refuses targets too near the surface or behind it", () => {
    const solution = solveLaplace({
      boundary: surface(torus(1, 0.45), [24, 12]),
      side: "exterior",
      dirichlet: () => 1,
    });
    expect(() => solution.at([near(1e-6)])).toThrow(/too close to the surface/);
    expect(() => solution.at([[1, 0, 0]])).toThrow(/wrong side/);
  });
});

describe("reports", () => {
  const options = { boundary: circle, side: "interior", dirichlet: ([x]) => Math.exp(x) };

  it("targets on the wrong side, however slightly", () => {
    expect(() =>
      solveLaplace(options).at([
        [0, 0],
        [0.6, 0.8 + 1e-11],
      ]),
    ).toThrow(/points\[1\].*wrong side/);
    expect(() => solveLaplace({ ...options, side: "exterior" }).at([[0, 0]])).toThrow(/wrong side/);
    expect(solveLaplace(options).at([])).toEqual(new Float64Array(0));
  });

  it("a net flux", () => {
    expect(() => solveLaplace({ boundary: circle, side: "interior", neumann: ([x]) => x + 1e-7 })).toThrow(
      /incompatible/,
    );
    const outward = { boundary: circle, side: "exterior", neumann: () => 1 };
    const growing = solveLaplace(outward);
    expect(growing.warnings[0]).toMatch(/net flux of 6.28/);
    expect(growing.at([[Math.E, 0]])[0]).toBeCloseTo(1, 12);
    expect(() => solveLaplace({ ...outward, flux: 0 })).toThrow(/incompatible with flux = 0/);
  });

  it("rough data and gaps that the nodes do not resolve", () => {
    expect(solveLaplace({ ...options, refine: false, dirichlet: ([x]) => Math.sign(x) }).warnings[0]).toMatch(
      /not smooth/,
    );
    const boundary = [circle, curve(ellipse(0.95), 64)];
    expect(solveLaplace({ ...options, boundary, refine: false }).warnings[0]).toMatch(
      /too few nodes for the gap/,
    );
  });

  it("running out of iterations, and cancellation", () => {
    const hard = { ...options, boundary: curve(star(5), 128) };
    expect(() => solveLaplace({ ...hard, maxIterations: 2 })).toThrow(ConvergenceError);
    const controller = new AbortController();
    expect(() =>
      solveLaplace({
        ...hard,
        signal: controller.signal,
        onProgress: () => controller.abort(new Error("stop")),
      }),
    ).toThrow("stop");
  });

  it("bad options", () => {
    expect(() => solveLaplace({ ...options, neumann: () => 0 })).toThrow(
      /exactly one of dirichlet and neumann/,
    );
    expect(() => solveLaplace({ ...options, side: "inside" })).toThrow(/side must be one of/);
    expect(() => solveLaplace({ ...options, tol: 1 })).toThrow(/unknown option "tol"/);
    expect(() => solveLaplace({ ...options, dirichlet: ([x]) => Math.sqrt(x) })).toThrow(
      /dirichlet must return a finite number, got NaN at/,
    );
    expect(() => solveLaplace({ ...options, dirichlet: [1, 2] })).toThrow(/must have 64 values/);
  });
});
