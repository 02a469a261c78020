import { accurateSum } from "@trapezia/core";
import { describe, expect, it } from "vitest";
import { delaunayTriangles, fibonacciDisc, fibonacciSphere, voronoiCells } from "../src/index.js";
import { dot, pointOf } from "./support.js";

const spheres = [
  [4, 1, true],
  [5, 3, false],
  [8, 4, true],
  [50, 1, false],
  [400, 2, true],
  [602, 6, false],
  [600, 12, true],
  [2001, 1, true],
] as const;

describe("delaunayTriangles and voronoiCells", () => {
  it.each(spheres)("tile %i points, %i spirals, staggered %s", (count, spirals, staggered) => {
    const sphere = fibonacciSphere(count, { spirals, staggered, radius: 2 });
    const triangles = delaunayTriangles(sphere);
    const { vertices, corners, offsets, areas } = voronoiCells(sphere);
    expect(triangles).toHaveLength(3 * (2 * count - 4));

    // A closed, consistently oriented surface has each directed edge once.
    const next = (n: number) => triangles[n % 3 === 2 ? n - 2 : n + 1];
    const edges = new Set(Array.from(triangles, (from, n) => `${from} ${next(n)}`));
    expect(edges.size).toBe(triangles.length);
    expect(triangles.every((from, n) => edges.has(`${next(n)} ${from}`))).toBe(true);

    // No point is nearer to a cell's corner than the cell's own.
    let worst = 0;
    for (let i = 0; i < count; i++) {
      for (const corner of corners.subarray(offsets[i], offsets[i + 1])) {
        const vertex = pointOf(vertices, corner);
        const closest = pointOf(sphere.points, sphere.nearest(vertex));
        worst = Math.max(worst, Math.abs(dot(vertex, closest) - dot(vertex, pointOf(sphere.points, i))));
      }
    }
    expect(worst).toBeLessThan(1e-13);
    expect(Math.min(...areas)).toBeGreaterThan(0);
    expect(accurateSum(areas)).toBeCloseTo(16 * Math.PI, 11);
  });

  it("finds cells of nearly equal area with five to seven sides", () => {
    const { offsets, areas } = voronoiCells(fibonacciSphere(20_000));
    expect(new Set(areas.map((_, i) => offsets[i + 1] - offsets[i]))).toEqual(new Set([5, 6, 7]));
    expect(areas.every((area) => Math.abs((area * 20_000) / (4 * Math.PI) - 1) < 0.1)).toBe(true);
  });

  it.each([1, 1e-30])("triangulates a disc of radius %d anticlockwise", (radius) => {
    const disc = fibonacciDisc(3000, { radius });
    const triangles = delaunayTriangles(disc);
    const areas = Array.from({ length: triangles.length / 3 }, (_, t) => {
      const [a, b, c] = Array.from(triangles.subarray(3 * t, 3 * t + 3), (i) => disc.points.subarray(2 * i));
      return ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / (2 * Math.PI * radius ** 2);
    });
    expect(new Set(triangles).size).toBe(3000);
    expect(Math.min(...areas)).toBeGreaterThan(0);
    expect(areas.reduce((a, b) => a + b)).toBeCloseTo(0.99, 1);
  });

  it("refuses grids that have no mesh", () => {
    expect(() => delaunayTriangles(fibonacciSphere(3))).toThrow(/from 4 to/);
    expect(() => voronoiCells(fibonacciSphere(6, { spirals: 6 }))).toThrow(/one plane/);
    expect(() => voronoiCells(fibonacciDisc(100))).toThrow(/result of fibonacciSphere/);
  });
});
