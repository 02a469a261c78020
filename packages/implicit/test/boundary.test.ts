import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  circle,
  ellipsoid,
  flower,
  implicitBoundary,
  maskBoundary,
  rotate,
  sphere,
  subtract,
  torus,
  translate,
  union,
} from "../src/index.js";
import { box, disc, dot, largest, rowsOf, samplesOf } from "./helpers.js";

const { PI } = Math;
const relative = (value, exact) => Math.abs(value / exact - 1);
const grid = box(64, 2);

describe("integrals", () => {
  it.each([
    ["a distance", disc, 1e-10],
    ["samples of a distance", samplesOf(disc, grid), 1e-10],
    ["single-precision samples", Float32Array.from(samplesOf(disc, grid)), 1e-8],
    ["a step that is steeper than the grid", (x, y) => Math.tanh(150 * disc(x, y)), 1e-9],
    [
      "a tiny, lopsided function",
      (x, y) => 1e-200 * Math.expm1(20 * disc(x, y)) * (2 + Math.sin(9 * x)),
      1e-9,
    ],
    [
      "a distance clamped at three steps",
      samplesOf(disc, grid).map((d) => Math.max(-3 / 32, Math.min(3 / 32, d))),
      1e-4,
    ],
  ])("finds the length and area of a circle from %s", (_, levelSet, bound) => {
    const { measure, volume, warnings } = implicitBoundary(levelSet, { grid });
    expect(relative(measure, 1.4 * PI)).toBeLessThan(bound);
    expect(relative(volume, 0.49 * PI)).toBeLessThan(bound);
    expect(warnings).toEqual([]);
  });

  it("gives an ellipse its perimeter at any scale, place and angle", () => {
    const real = (min, max) => fc.double({ min, max, noNaN: true });
    fc.assert(
      fc.property(real(-12, 12), real(-1e3, 1e3), real(0, PI), (power, shift, angle) => {
        const size = 10 ** power;
        const shape = translate(rotate(ellipsoid([0.8 * size, 0.4 * size]), angle), [
          shift * size,
          shift * size,
        ]);
        const boundary = implicitBoundary(shape, {
          grid: box(80, 2, (shift - 1) * size, (shift + 1) * size),
        });
        // 3.2·E(3/4), from mpmath.
        expect(relative(boundary.measure, 3.8753792882190705 * size)).toBeLessThan(1e-8);
        expect(relative(boundary.reach, 0.2 * size)).toBeLessThan(0.02);
      }),
      { seed: 8, numRuns: 10 },
    );
  });

  it("integrates over a torus given by samples of its quartic", () => {
    const solid = box(40, 3);
    const quartic = rotate(
      (x, y, z) => (x * x + y * y + z * z + 0.36) ** 2 - 1.69 * (x * x + y * y),
      0.7,
      [1, 2, 3],
    );
    const boundary = implicitBoundary(samplesOf(quartic, solid), { grid: solid });
    expect(relative(boundary.measure, 4 * PI * PI * 0.65 * 0.25)).toBeLessThan(1e-6);
    expect(
      relative(
        boundary.integrate((x, n) => x[0] * n[0]),
        2 * PI * PI * 0.65 * 0.0625,
      ),
    ).toBeLessThan(1e-6);
    // Gauss-Bonnet.
    expect(
      Math.abs(
        dot(
          rowsOf(boundary.curvatures, 2).map(([a, b]) => a * b),
          boundary.weights,
        ),
      ),
    ).toBeLessThan(1e-4);
    expect(relative(boundary.reach, 0.25)).toBeLessThan(1e-3);
  });

  it.each([
    ["hat", 1e-3],
    ["cosine", 1e-4],
    ["bump", 1e-5],
    ["smooth", 1e-10],
  ])("averages with the %s kernel", (averaging, bound) => {
    const boundary = implicitBoundary(disc, { grid, averaging, width: 0.2 });
    expect(boundary.width).toBe(0.2);
    expect(relative(boundary.measure, 1.4 * PI)).toBeLessThan(bound);
  });

  it("lets the tube leave the box", () => {
    const tight = box(40, 2, -0.72, 0.72);
    const boundary = implicitBoundary(
      samplesOf((x, y) => x * x + y * y - 0.49, tight),
      { grid: tight },
    );
    expect(relative(boundary.measure, 1.4 * PI)).toBeLessThan(1e-9);
  });
});

describe("local geometry", () => {
  it("gives closest points, normals, curvatures and the Jacobian from a function that is no distance", () => {
    const boundary = implicitBoundary((x, y, z) => Math.exp(x) * (x * x + y * y + z * z - 0.49), {
      grid: box(16, 3),
    });
    const direction = [2 / 7, -3 / 7, 6 / 7];
    const found = boundary.closestPoints([0.6, 5].map((r) => direction.map((x) => r * x)));
    expect(largest(found.points.map((x, m) => x - 0.7 * direction[m % 3]))).toBeLessThan(1e-9);
    expect(largest(found.normals.map((x, m) => x - direction[m % 3]))).toBeLessThan(1e-9);
    expect(largest(found.curvatures.map((k) => k - 1 / 0.7))).toBeLessThan(1e-6);
    expect([...found.distances]).toEqual([expect.closeTo(-0.1, 10), expect.closeTo(4.3, 10)]);
    expect(found.jacobians[0]).toBeCloseTo(49 / 36, 7);
  });

  it("signs the principal curvatures of a saddle", () => {
    const { curvatures } = implicitBoundary(torus(0.6, 0.3), { grid: box(20, 3) }).closestPoints([
      [0.25, 0, 0],
    ]);
    expect([...curvatures]).toEqual([expect.closeTo(1 / 0.3, 6), expect.closeTo(-1 / 0.3, 6)]);
  });

  it("finds bodies, holes and islands, and numbers them for the integrand", () => {
    const ring = translate(union([subtract(circle(0.6), circle(0.4)), circle(0.2)]), [-0.3, 0]);
    const boundary = implicitBoundary(union([ring, translate(circle(0.15), [0.7, 0.2])]), {
      grid: box(128, 2),
    });
    const radii = [0.6, 0.4, 0.2, 0.15];
    expect(boundary.components.map(({ hole }) => hole)).toEqual([false, true, false, false]);
    boundary.components.forEach(({ measure, volume, hole }, c) => {
      expect(measure).toBeCloseTo(2 * PI * radii[c], 9);
      expect(volume).toBeCloseTo((hole ? -1 : 1) * PI * radii[c] ** 2, 9);
      expect(boundary.integrate((_, __, component) => Number(component === c))).toBeCloseTo(measure, 12);
    });
    expect(boundary.reach).toBeCloseTo(0.1, 3);
  });

  it("keeps nothing of the caller's samples", () => {
    const samples = samplesOf(disc, grid);
    const boundary = implicitBoundary(samples, { grid });
    samples.fill(1);
    expect(boundary.closestPoints([[0.0061, 0.8]]).distances[0]).toBeCloseTo(0.0939, 9);
  });
});

describe("masks", () => {
  it("smooths pixels and voxels without shrinking them, and says what to expect", () => {
    const plane = maskBoundary(
      samplesOf((x, y) => (disc(x, y) < 0 ? 255 : 0), grid),
      { grid },
    );
    expect(largest(rowsOf(plane.points, 2).map((p) => disc(...p)))).toBeLessThan(0.35 * grid.step);
    expect(relative(plane.measure, 1.4 * PI)).toBeLessThan(5e-3);
    expect(plane.warnings).toEqual([expect.stringMatching(/binary mask.*first order/)]);
    const solid = implicitBoundary((x, y, z) => (sphere(0.7)(x, y, z) < 0 ? -1 : 1), { grid: box(32, 3) });
    expect(relative(solid.volume, (4 / 3) * PI * 0.343)).toBeLessThan(0.01);
    expect(solid.warnings[0]).toMatch(/binary mask/);
  });

  it("reports a speck that smoothing removes", () => {
    const mask = samplesOf((x, y) => Number(disc(x, y) < 0 || Math.hypot(x - 0.875, y - 0.875) < 0.01), grid);
    expect(maskBoundary(mask, { grid }).warnings[1]).toMatch(/components from 2 to 1/);
  });
});

describe("doubtful and bad shapes", () => {
  const pair = union([-0.32, 0.32].map((x) => translate(circle(0.3), [x, 0])));

  it.each([
    ["a sharp bend", flower({ radius: 0.5, amplitude: 0.2, petals: 5 })],
    ["a narrow gap", pair],
    ["a speck between the nodes", union([disc, translate(circle(0.009), [0.891, 0.891])])],
  ])("names a spacing that resolves %s", (_, shape) => {
    const [warning] = implicitBoundary(shape, { grid }).warnings;
    const needed = Number(/needs a spacing of ([\d.e-]+)/.exec(warning)[1]);
    expect(needed).toBeGreaterThan(1e-3);
    expect(implicitBoundary(shape, { grid: box(Math.ceil(2 / needed), 2) }).warnings).toEqual([]);
  });

  it("warns of a tube wider than the reach, and of noisy samples", () => {
    expect(implicitBoundary(circle(0.2), { grid, width: 0.3 }).warnings[0]).toMatch(/more than the reach/);
    const noisy = samplesOf(disc, grid).map((d, i) => d + 0.01 * Math.sin(i * i));
    expect(implicitBoundary(noisy, { grid }).warnings.join()).toMatch(/rough or steep/);
  });

  it.each([
    [() => implicitBoundary((x) => 2 + x, { grid }), /shape is empty/],
    [
      () => implicitBoundary(translate(circle(0.005), [0.015, 0.015]), { grid }),
      /shape is empty.*needs a spacing/,
    ],
    [() => implicitBoundary((x, y) => Number(disc(x, y) < 0), { grid }), /use maskBoundary/],
    [() => implicitBoundary((x, y) => -disc(x, y), { grid }), /cut by the edge.*sign may be reversed/],
    [() => implicitBoundary(translate(disc, [0, 0.5]), { grid }), /cut by the edge of the box at \(.*, 1\)/],
    [() => implicitBoundary((x, y) => disc(x, y) ** 3, { grid }), /gradient that is not zero/],
    [() => implicitBoundary((x, y) => Math.log(x) + y, { grid }), /levelSet must be a finite number/],
    [() => implicitBoundary([1, 2, 3], { grid }), /must have 4225 values/],
    [() => implicitBoundary(disc, { grid: box(1e5, 2) }), /at most 134217728 nodes/],
    [() => implicitBoundary(disc, { grid, width: 3 }), /width must be a length/],
    [() => implicitBoundary(disc, { grid, kernel: "hat" }), /unknown option "kernel"/],
    [() => implicitBoundary(sphere(0.5), { grid }), /needs a grid of 3 dimensions/],
    [() => implicitBoundary(disc, { grid, signal: { aborted: true, reason: new Error("stop") } }), /stop/],
    [() => implicitBoundary(disc, { grid }).integrate(() => Number.NaN), /f must be a finite number/],
    [() => implicitBoundary(disc, { grid }).closestPoints([[1e308, 0]]), /within 1e100 steps/],
    [() => maskBoundary(disc, { grid }), /0 and one other value/],
    [() => maskBoundary((x, y) => Number(disc(x, y) > 0), { grid }), /sign may be reversed/],
    [() => maskBoundary((x, y) => Number(x === 0 && y === 0), { grid }), /outlasts smoothing/],
  ])("refuses bad input %#", (call, message) => {
    expect(call).toThrow(message);
  });
});
