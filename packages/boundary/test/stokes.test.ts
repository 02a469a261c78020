import { expect, it } from "vitest";
import { curve, solveStokes, surface } from "../src/index.js";
import { ellipse, relativeError, star, stokeslet, torus } from "./exact.js";

it("gives Couette flow between cylinders, and its torque", () => {
  const boundary = [curve(ellipse(2), 64), curve((t) => ellipse(1)(-t), 64)];
  const solution = solveStokes({
    boundary,
    side: "interior",
    viscosity: 3,
    velocity: ([x, y], _, index) => (index === 1 ? [-y, x] : [0, 0]),
  });
  const radii = [1, 1 + 1e-9, 1.5, 1.999];
  expect(
    relativeError(
      solution.at(radii.map((r) => [r, 0])),
      radii.map((r) => [0, (4 / r - r) / 3]),
    ),
  ).toBeLessThan(1e-12);
  expect(relativeError(solution.torques, [16 * Math.PI, -16 * Math.PI])).toBeLessThan(1e-12);
});

it.each([1, 1e-6])(
  "recovers a point force outside a curve of size %d, with its pressure up to the curve",
  (size) => {
    const flow = stokeslet([0.1 * size, 0.2 * size], [1, -2]);
    const place = (t, factor = 1) => star(3, 0.2)(t).map((x) => x * size * factor);
    const solution = solveStokes({
      boundary: curve(place, 96),
      side: "exterior",
      velocity: flow.velocity,
      viscosity: 2,
      force: [-2, 4],
    });
    const points = [1, 1 + 1e-10, 1.001, 1.5, 100].map((factor) => place(1, factor));
    expect(relativeError(solution.at(points), points.map(flow.velocity))).toBeLessThan(1e-11);
    expect(
      relativeError(
        solution.pressureAt(points),
        points.map((x) => 2 * flow.pressure(x)),
      ),
    ).toBeLessThan(1e-9);
    expect(relativeError(solution.forces, [-2, 4])).toBeLessThan(1e-12);
  },
);

it("finds the force on a body in a container, and refuses a net flux", () => {
  const boundary = [curve(star(4, 0.15), 128), curve(ellipse(0.3, 0.2, 0.1), 64)];
  const flow = stokeslet([0.1, 0], [1, 0.5]);
  const solution = solveStokes({ boundary, side: "interior", velocity: flow.velocity });
  expect(relativeError(solution.forces, [1, 0.5, -1, -0.5])).toBeLessThan(1e-11);
  expect(() => solveStokes({ boundary, side: "interior", velocity: (x) => x })).toThrow(/incompatible/);
});

it("gives the drag on a torus", () => {
  // Recomputed with NumPy by fitting rings of point forces inside the torus, to a residual of 2e-8.
  const drag = 51.2989555;
  const solution = solveStokes({
    boundary: surface(torus(2, 1), [48, 24]),
    side: "exterior",
    velocity: () => [0, 0, 1],
  });
  expect(relativeError(solution.forces, [0, 0, -drag])).toBeLessThan(1e-4);
});

it("recovers the flow of a point force inside a torus, close to the surface", () => {
  const flow = stokeslet([1, 1, 2], [0.3, -1, 0.5]);
  const solution = solveStokes({
    boundary: surface(torus(1, 0.45), [64, 32]),
    side: "interior",
    velocity: flow.velocity,
    tolerance: 1e-6,
  });
  const points = [[1, 0, 0], [0, -1.2, 0.2], torus(1, 0.44)(1, 2)];
  expect(relativeError(solution.at(points), points.map(flow.velocity))).toBeLessThan(2e-4);
  const [a, b] = solution.pressureAt(points);
  expect((a - b) / (flow.pressure(points[0]) - flow.pressure(points[1]))).toBeCloseTo(1, 2);
});
