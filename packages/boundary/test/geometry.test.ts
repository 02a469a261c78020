import { describe, expect, it } from "vitest";
import { curve, solveLaplace, surface } from "../src/index.js";
import { atNodes, ellipse, relativeError, star, torus } from "./exact.js";

const { cos, sin, PI } = Math;
const total = (values) => values.reduce((a, b) => a + b);
const samples = (f, count, end = 2 * PI) => Array.from({ length: count }, (_, j) => f((end * j) / count));
const square = (t) => [cos(t), sin(t)].map((x) => x / Math.max(Math.abs(cos(t)), Math.abs(sin(t))));

describe("curve", () => {
  it.each([1, -1])("has outward normals and the right length when run in direction %i", (way) => {
    const boundary = curve((t) => ellipse(2, 1)(way * t), 101);
    expect(total(boundary.weights)).toBeCloseTo(9.688448220547675, 13);
    const normals = atNodes(boundary, ([x, y]) => [x / 4, y].map((value) => value / Math.hypot(x / 4, y)));
    expect(relativeError(boundary.normals, normals)).toBeLessThan(1e-14);
    expect(boundary.warnings).toEqual([]);
  });

  it("takes points, with or without the first repeated, and resamples them", () => {
    const points = samples(star(3), 40);
    expect(curve([...points, points[0]]).count).toBe(40);
    expect(relativeError(curve(points).normals, curve(star(3), 40).normals)).toBeLessThan(1e-14);
    expect(relativeError(curve(points, 75).points, curve(star(3), 75).points)).toBeLessThan(1e-14);
  });

  it("does not magnify the rounding of a distant curve", () => {
    expect(
      relativeError(curve(ellipse(1, 1, 1e6, -1e6), 1024).normals, curve(ellipse(1), 1024).normals),
    ).toBeLessThan(1e-10);
  });

  it.each([
    ["an arc", () => curve((t) => ellipse(1)(0.9 * t), 64), /open/],
    ["a spiral", () => curve((t) => ellipse(1 + 1e-5 * t)(t), 64), /open/],
    ["an arc of points", () => curve(samples(ellipse(1), 50, 5)), /open/],
    ["a figure of eight", () => curve((t) => [sin(t), sin(2 * t)], 64), /crosses/],
    ["an inner loop", () => curve((t) => ellipse(0.5 + cos(t))(t), 64), /crosses/],
    ["a circle run twice", () => curve((t) => ellipse(1)(2 * t), 63), /crosses/],
    ["a point", () => curve(() => [1, 2], 16), /degenerate/],
    ["a segment", () => curve((t) => [cos(t), 0], 16), /degenerate/],
    ["a cusp", () => curve((t) => ellipse(1 - cos(t))(t), 64), /degenerate/],
    ["NaN", () => curve((t) => [Math.sqrt(cos(t)), sin(t)], 16), /finite coordinates, got \[NaN/],
    ["an absurd count", () => curve(ellipse(1), 1e12), /count must be an integer from 3/],
  ])("refuses %s", (_, make, message) => {
    expect(make).toThrow(message);
    expect(make).toThrow(RangeError);
  });

  it("warns of corners, too few nodes, and detail that falls between the nodes", () => {
    for (const count of [64, 4001]) expect(curve(square, count).warnings[0]).toMatch(/corner/);
    expect(curve(samples(square, 200)).warnings[0]).toMatch(/corner/);
    expect(curve(star(9), 16).warnings[0]).toMatch(/too few nodes/);
    expect(curve(star(32, 0.01), 32).warnings[0]).toMatch(/too few nodes/);
  });
});

describe("surface", () => {
  it("has the area and the outward normals of a torus in either orientation, also from points", () => {
    const given = surface(torus(2, 0.5), [24, 9]);
    for (const boundary of [
      given,
      surface((u, v) => torus(2, 0.5)(v, u), [9, 24]),
      surface(given.points, [24, 9]),
    ]) {
      expect(total(boundary.weights)).toBeCloseTo(4 * PI * PI, 12);
      const normals = atNodes(boundary, ([x, y, z]) =>
        [x, y].map((c) => 2 * c * (1 - 2 / Math.hypot(x, y))).concat(2 * z),
      );
      expect(relativeError(boundary.normals, normals)).toBeLessThan(1e-13);
      expect(boundary.warnings).toEqual([]);
    }
  });

  const tube = (u, v) => {
    const [tx, ty] = [cos(u), cos(2 * u)].map((x) => x / Math.hypot(cos(u), cos(2 * u)));
    return [
      3 * sin(u) - 0.2 * ty * cos(v),
      1.5 * sin(2 * u) + 0.2 * tx * cos(v),
      0.2 * sin(v) + 0.05 * cos(u),
    ];
  };
  it.each([
    ["a sphere", (u, v) => [sin(v) * cos(u), sin(v) * sin(u), cos(v)], /degenerate/],
    ["a torus through its own axis", torus(0.6, 1), /degenerate|crosses/],
    ["a torus covered twice", (u, v) => torus(2, 0.5)(2 * u, v), /crosses/],
    ["a tube along a figure of eight", tube, /crosses/],
    ["a cylinder", (u, v) => [cos(u), sin(u), v], /open/],
  ])("refuses %s", (_, f, message) => {
    expect(() => surface(f, [48, 12])).toThrow(message);
  });
});

describe("several boundaries", () => {
  const solve = (boundary) => () => solveLaplace({ boundary, side: "exterior", dirichlet: () => 1 });
  const circle = curve(ellipse(1), 32);

  it("must lie apart, and be alike", () => {
    expect(solve([circle, curve(ellipse(1, 1, 1.5), 32)])).toThrow(/boundary\[.\] and boundary\[.\] cross/);
    expect(solve([circle, circle])).toThrow(/must lie apart/);
    expect(solve([circle, surface(torus(2, 0.5), [16, 8])])).toThrow(/all curves or all surfaces/);
    expect(solve([])).toThrow(/at least one/);
    expect(solve([circle, [[0, 1]]])).toThrow(/boundary\[1\] must be made by curve/);
  });
});
