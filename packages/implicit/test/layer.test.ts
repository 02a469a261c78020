import { cMul, cScale } from "@trapezia/core";
import { besselJ, hankel1 } from "@trapezia/special";
import { describe, expect, it } from "vitest";
import {
  circle,
  ellipsoid,
  implicitBoundary,
  planHelmholtzLayer,
  planLaplaceLayer,
  sphere,
  subtract,
} from "../src/index.js";
import { regularKernels } from "../src/layers/surface-rule.js";
import regularisation from "./fixtures/regularisation.json";
import { box, fluxOf, largest, rowsOf, tiltedTorus, traceOf } from "./helpers.js";

function once(plan, options, density) {
  const layer = plan(options);
  const values = layer.apply(density);
  layer.dispose();
  return values;
}

/** The largest departure of a complex layer from `eigenvalue` times its density. */
function eigenError(options, mode, eigenvalue) {
  const { boundary } = options;
  const { re, im } = once(planHelmholtzLayer, options, mode);
  const exact = rowsOf(boundary.points, boundary.dimension).map(mode);
  return largest(
    exact.map((value, i) => Math.hypot(re[i] - value * eigenvalue.re, im[i] - value * eigenvalue.im)),
  );
}

describe("curves", () => {
  const boundary = implicitBoundary(circle(0.7), { grid: box(64, 2) });
  const mode = ([x, y]) => Math.cos(3 * Math.atan2(y, x));

  it("has the eigenvalues of Laplace's layers on a circle, at any targets on it", () => {
    const targets = [0, 0.3, 2].map((t) => [0.7 * Math.cos(t), 0.7 * Math.sin(t)]);
    targets.push(rowsOf(boundary.points, 2)[5]);
    for (const [layer, ofOne, ofMode] of [
      ["single", -0.7 * Math.log(0.7), 0.7 / 6],
      ["double", -0.5, 0],
      ["adjoint", -0.5, 0],
    ]) {
      const values = once(planLaplaceLayer, { boundary, layer, targets }, (p) => 1 + mode(p));
      expect(largest(targets.map((p, i) => values[i] - ofOne - ofMode * mode(p)))).toBeLessThan(1e-8);
    }
  });

  it("has those of Helmholtz's", () => {
    const [k, z] = [5, 3.5];
    const factor = cMul({ re: 0, im: (Math.PI * 0.7) / 2 }, hankel1(3, z));
    const double = cScale(factor, (k * (besselJ(2, z) - besselJ(4, z))) / 2);
    double.re -= 0.5;
    for (const [layer, eigenvalue] of [
      ["single", cScale(factor, besselJ(3, z))],
      ["double", double],
      ["adjoint", double],
    ]) {
      expect(eigenError({ boundary, layer, wavenumber: k }, mode, eigenvalue)).toBeLessThan(1e-8);
    }
  });

  it("satisfies Green's identity on a body with a hole", () => {
    const plate = implicitBoundary(subtract(ellipsoid([0.9, 0.7]), circle(0.3)), { grid: box(96, 2) });
    const u = (x, y) => Math.exp(x) * Math.cos(y) + Math.log(Math.hypot(x, y));
    const values = rowsOf(plate.points, 2).map(traceOf(u));
    const single = once(planLaplaceLayer, { boundary: plate, layer: "single" }, fluxOf(u));
    const double = once(planLaplaceLayer, { boundary: plate, layer: "double" }, values);
    expect(largest(values.map((value, i) => single[i] - double[i] - value / 2))).toBeLessThan(1e-8);
  });

  it("refuses bad arguments", () => {
    const options = { boundary, layer: "single" };
    expect(() => planLaplaceLayer({ ...options, targets: [[0, 0]] })).toThrow(
      /targets\[0\] must lie on the boundary/,
    );
    expect(() => planLaplaceLayer({ ...options, rule: "tangent" })).toThrow(/rule in 2D/);
    expect(() => planLaplaceLayer({ ...options, wavenumber: 1 })).toThrow(/unknown option/);
    expect(() => planLaplaceLayer({ ...options, boundary: { ...boundary } })).toThrow(
      /made by implicitBoundary/,
    );
    expect(() => once(planLaplaceLayer, options, [1, 2])).toThrow(/density must have \d+ values/);
  });
});

describe("surfaces", () => {
  it("meets Izzo's torus test from the level set alone, ahead of each regularisation", () => {
    const { shape, targets } = tiltedTorus();
    const boundary = implicitBoundary(shape, { grid: box(100, 3), width: 0.1, averaging: "bump" });
    const [corrected, tangent, paraboloid, cappuccio] = [
      "corrected",
      "tangent",
      "paraboloid",
      "cappuccio",
    ].map((rule) => {
      const values = once(
        planLaplaceLayer,
        { boundary, layer: "double", targets, rule, calibrate: false },
        () => 1,
      );
      return values.reduce((sum, value) => sum + Math.abs(value + 0.5), 0) / values.length;
    });
    expect(corrected).toBeLessThan(2e-4);
    expect(Math.min(paraboloid, cappuccio)).toBeGreaterThan(corrected);
    expect(Math.max(paraboloid, cappuccio)).toBeLessThan(6e-4);
    expect(tangent).toBeGreaterThan(10 * paraboloid);
  });

  it.each(regularisation.values)(
    "has the means of the kernels over a paraboloid",
    ({ k1, k2, radius, ...means }) => {
      const [, , , double, , adjoint] = regularKernels("paraboloid", k1, k2, radius);
      const [, , a0, a1] = regularKernels("cappuccio", k1, k2, radius);
      // The series stop before radius³.
      expect(
        largest([double - means.double, adjoint - means.adjoint, a0 - means.a0, a1 - means.a1]),
      ).toBeLessThan(2e-5);
    },
  );

  const mode = ([, , z]) => z / 0.7;
  const ball = implicitBoundary(sphere(0.7), { grid: box(20, 3) });

  it.each([
    ["corrected", true, 0.005],
    ["corrected", false, 0.5],
    ["paraboloid", false, 1],
    ["cappuccio", false, 0.5],
    ["tangent", true, 0.05],
  ])(
    "has the eigenvalues of Laplace's layers on a sphere: %s, calibrated %s, to %f·h²",
    (rule, calibrate, factor) => {
      for (const [layer, eigenvalue] of [
        ["single", 0.7 / 3],
        ["double", -1 / 6],
        ["adjoint", -1 / 6],
      ]) {
        const values = once(planLaplaceLayer, { boundary: ball, layer, rule, calibrate }, mode);
        expect(largest(rowsOf(ball.points, 3).map((p, i) => values[i] - eigenvalue * mode(p)))).toBeLessThan(
          factor * ball.grid.step ** 2,
        );
      }
    },
  );

  it("has those of Helmholtz's", () => {
    const z = 2 * 0.7;
    const j = Math.sin(z) / z ** 2 - Math.cos(z) / z;
    const factor = cMul({ re: 0, im: z * 0.7 }, { re: j, im: -Math.cos(z) / z ** 2 - Math.sin(z) / z });
    const double = cScale(factor, 2 * (Math.sin(z) / z - (2 * j) / z));
    double.re -= 0.5;
    for (const [layer, eigenvalue] of [
      ["single", cScale(factor, j)],
      ["double", double],
      ["adjoint", double],
    ]) {
      expect(eigenError({ boundary: ball, layer, wavenumber: 2 }, mode, eigenvalue)).toBeLessThan(
        0.01 * ball.grid.step ** 2,
      );
    }
  });
});
