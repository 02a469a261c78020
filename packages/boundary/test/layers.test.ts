import { cMul } from "@trapezia/core";
import { besselJ, hankel1 } from "@trapezia/special";
import { describe, expect, it } from "vitest";
import {
  curve,
  planHelmholtzLayer,
  planKernelLayer,
  planLaplaceLayer,
  planStokesLayer,
  surface,
} from "../src/index.js";
import {
  atNodes,
  combine,
  complexList,
  dot,
  ellipse,
  flatten,
  relativeError,
  sources,
  star,
  stokeslet,
  torus,
} from "./exact.js";

const flower = curve((t) => star(3, 0.2)(-t), 160);
const ring = surface(torus(1, 0.45), [64, 32]);
const outside = { 2: [2, 1], 3: [1.5, 1, 1.5] };

describe.each([
  ["a curve", flower, 1e-11, 1e-10],
  ["a surface", ring, 1e-4, 3e-4],
])("Green's identities on %s", (_, boundary, weak, strong) => {
  const source = outside[boundary.dimension];

  it.each([undefined, 1.5, { re: 1, im: 0.7 }])("hold for wavenumber %o", (wavenumber) => {
    const field = sources([[source, 1]], wavenumber);
    const list = wavenumber ? complexList : (values) => values;
    const u = list(atNodes(boundary, (x) => field(x)));
    const g = list(atNodes(boundary, field));
    const apply = (layer, density) =>
      (wavenumber
        ? planHelmholtzLayer({ boundary, layer, wavenumber })
        : planLaplaceLayer({ boundary, layer })
      ).apply(density);
    expect(relativeError(combine([2, apply("single", g)], [-2, apply("double", u)]), u)).toBeLessThan(weak);
    expect(relativeError(combine([2, apply("adjoint", g)], [-2, apply("hypersingular", u)]), g)).toBeLessThan(
      strong,
    );
  });

  it("hold for Stokes flow", () => {
    const flow = stokeslet(source, [0.4, -1, 0.7].slice(0, boundary.dimension));
    const u = flatten(atNodes(boundary, flow.velocity));
    const f = flatten(atNodes(boundary, flow.traction));
    const twice = (quantity) =>
      combine(
        [2, planStokesLayer({ boundary, layer: "single", quantity }).apply(f)],
        [-2, planStokesLayer({ boundary, layer: "double", quantity }).apply(u)],
      );
    expect(relativeError(twice("velocity"), u)).toBeLessThan(weak);
    if (boundary.dimension === 2) {
      expect(relativeError(twice("pressure"), atNodes(boundary, flow.pressure))).toBeLessThan(strong);
      expect(relativeError(twice("traction"), f)).toBeLessThan(strong);
    } else {
      // The single layer of the normal is still fluid at pressure −1 inside and 0 outside.
      const traction = planStokesLayer({ boundary, layer: "single", quantity: "traction" }).apply(
        boundary.normals,
      );
      expect(relativeError(traction, combine([0.5, boundary.normals]))).toBeLessThan(strong);
    }
  });
});

describe("on a circle", () => {
  const boundary = curve(ellipse(1), 64);
  const mode = atNodes(boundary, ([x, y]) => Math.cos(3 * Math.atan2(y, x)));

  it("the operators have their eigenvalues", () => {
    for (const order of [undefined, "alternating"]) {
      const hypersingular = planLaplaceLayer({ boundary, layer: "hypersingular", order });
      expect(relativeError(hypersingular.apply(mode), combine([-1.5, mode]))).toBeLessThan(1e-12);
    }
    const eigenvalue = cMul({ re: 0, im: (Math.PI / 2) * besselJ(3, 2) }, hankel1(3, 2));
    const expected = mode.map((x) => [x * eigenvalue.re, x * eigenvalue.im]);
    expect(
      relativeError(planHelmholtzLayer({ boundary, layer: "single", wavenumber: 2 }).apply(mode), expected),
    ).toBeLessThan(1e-13);
  });

  it("the double layer of 1 is right on both sides, however near, and on the curve", () => {
    const radii = [0.5, 0.999, 1 - 1e-13, 1, 1 + 1e-13, 1.001];
    const points = [0, 0.7].flatMap((t) => radii.map((r) => ellipse(r)(t)));
    const values = planLaplaceLayer({ boundary, layer: "double" }).at(points, new Array(64).fill(1));
    expect(relativeError(values, [-1, -1, -1, -0.5, 0, 0, -1, -1, -1, -0.5, 0, 0])).toBeLessThan(1e-13);
  });
});

describe("matrix", () => {
  const small = surface(torus(1, 0.45), [12, 8]);
  const holed = [curve(ellipse(2), 24), curve(ellipse(0.3), 12)];

  it.each([
    ["Laplace", () => planLaplaceLayer({ boundary: small, layer: "adjoint" }), 96],
    ["Helmholtz", () => planHelmholtzLayer({ boundary: small, layer: "hypersingular", wavenumber: 1 }), 96],
    ["Stokes", () => planStokesLayer({ boundary: small, layer: "double" }), 288],
    [
      "Stokes traction",
      () => planStokesLayer({ boundary: holed, layer: "double", quantity: "traction" }),
      72,
    ],
    [
      "Stokes pressure",
      () => planStokesLayer({ boundary: holed, layer: "single", quantity: "pressure" }),
      72,
    ],
  ])("agrees with apply for %s", (_, make, columns) => {
    const plan = make();
    const density = Array.from({ length: columns }, (_, j) => Math.sin(j * j));
    const times = (entries) =>
      Array.from({ length: entries.length / columns }, (_, i) => dot(density, entries.subarray(i * columns)));
    const matrix = plan.matrix();
    const expected = matrix.re ? { re: times(matrix.re), im: times(matrix.im) } : times(matrix);
    expect(relativeError(plan.apply(density), expected)).toBeLessThan(1e-12);
    plan.dispose();
    expect(() => plan.apply(density)).toThrow(/disposed/);
  });

  it("has normals that point into a hole", () => {
    const values = planLaplaceLayer({ boundary: holed, layer: "double" }).at(
      [
        [0, 0],
        [1, 0],
        [3, 0],
      ],
      new Array(36).fill(1),
    );
    expect(relativeError(values, [0, -1, 0])).toBeLessThan(1e-13);
  });
});

it("stays right on a curve too large for a stored matrix", () => {
  const boundary = curve(ellipse(1), 3000);
  const mode = atNodes(boundary, ([x, y]) => Math.cos(40 * Math.atan2(y, x)));
  expect(
    relativeError(planLaplaceLayer({ boundary, layer: "hypersingular" }).apply(mode), combine([-20, mode])),
  ).toBeLessThan(1e-9);
});

describe("your own kernel", () => {
  it("integrates logarithms, smooth terms and principal values on a curve", () => {
    const boundary = curve(ellipse(1, 1, 5, 5), 64);
    const angles = atNodes(boundary, ([x, y]) => Math.atan2(y - 5, x - 5));
    const density = angles.map((a) => 1 + Math.cos(2 * a));
    const log = { singularity: "log", factor: () => ({ re: 0, im: 1 }) };
    const plan = planKernelLayer({
      boundary,
      terms: [
        log,
        { singularity: "smooth", factor: ({ target, source }) => target[0] + source[1] },
        {
          singularity: { power: -2 },
          factor: ({ difference: d, targetNormal: n }) => d[0] * n[1] - d[1] * n[0],
        },
      ],
    });
    const expected = angles.map((a) => [
      Math.PI * (2 * (10 + Math.cos(a)) - Math.sin(2 * a)),
      (-Math.PI / 2) * Math.cos(2 * a),
    ]);
    expect(relativeError(plan.apply(density), expected)).toBeLessThan(1e-13);
    const near = planKernelLayer({ boundary, terms: [log] }).at([[5.9999, 5]], density);
    expect(near.im[0]).toBeCloseTo((-Math.PI / 2) * 0.9999 ** 2, 12);
  });

  it("reproduces a screened potential on a surface", () => {
    const boundary = surface(torus(1, 0.45), [20, 10]);
    const density = atNodes(boundary, ([x, , z]) => x + z);
    const terms = [
      { singularity: { power: -1 }, factor: ({ distance: r }) => Math.cosh(r) / (4 * Math.PI) },
      {
        singularity: "smooth",
        factor: ({ distance: r }) => -(r === 0 ? 1 : Math.sinh(r) / r) / (4 * Math.PI),
      },
    ];
    const expected = planHelmholtzLayer({
      boundary,
      layer: "single",
      wavenumber: { re: 0, im: 1 },
      order: 5,
    }).apply(density);
    expect(
      relativeError(planKernelLayer({ boundary, terms, order: 5 }).apply(density), expected),
    ).toBeLessThan(1e-12);
  });
});

it("refuses bad requests", () => {
  const plan = planLaplaceLayer({ boundary: flower, layer: "adjoint" });
  expect(() => plan.apply([1, 2])).toThrow(/density must have 160 values/);
  expect(() => plan.apply(new Array(160).fill(Number.NaN))).toThrow(/density\[0\]/);
  expect(() => plan.at([[0, 0]], flower.weights)).toThrow(/only on the boundary/);
  expect(() => planLaplaceLayer({ boundary: ring, layer: "single", order: 11 })).toThrow(/order must be/);
  expect(() => planStokesLayer({ boundary: ring, layer: "double", quantity: "pressure" })).toThrow(
    /curves only/,
  );
  expect(() => planKernelLayer({ boundary: ring, terms: [{ singularity: "log", factor: () => 1 }] })).toThrow(
    /on a surface/,
  );
  const singular = { singularity: "smooth", factor: ({ distance }) => 1 / distance };
  expect(() => planKernelLayer({ boundary: flower, terms: [singular] })).toThrow(
    /factor must return a finite number/,
  );
});
