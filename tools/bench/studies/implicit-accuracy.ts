// The torus test of Izzo, Runborg and Tsai (2022), and the examples of Kublik, Tanushev and Tsai (2013).
import {
  type BoundaryFunction,
  circle,
  implicitBoundary,
  type PoissonOptions,
  planLaplaceLayer,
  rotate,
  type Shape,
  solvePoisson,
  sphere,
  torus,
  translate,
  union,
} from "@trapezia/implicit";
import type { Report, Suite } from "../harness.js";
import { ELLIPSOID, type Example, FLOWER, gridError, unitBox } from "../level-sets.js";

const CENTRE = [0.05475547095598521, 0.06864792402110276, 0.03502726366462485];
const ANGLES = [0.2440241225550843, 0.7454097947651017, 2.219760487439292];

function torusPoint(i: number): number[] {
  const theta = (2 * Math.PI * (i + 0.5)) / 20;
  const phi = Math.PI * (i + 0.5) * (Math.sqrt(5) - 1);
  const ring = 0.7 + 0.2 * Math.cos(theta);
  const turned = ANGLES.reduce(
    (point, angle, axis) => {
      const [a, b] = [point[(axis + 1) % 3], point[(axis + 2) % 3]];
      return point
        .with((axis + 1) % 3, a * Math.cos(angle) - b * Math.sin(angle))
        .with((axis + 2) % 3, a * Math.sin(angle) + b * Math.cos(angle));
    },
    [ring * Math.cos(phi), ring * Math.sin(phi), 0.2 * Math.sin(theta)],
  );
  return turned.map((x, axis) => x + CENTRE[axis]);
}

function torusTest(report: Report): void {
  const tilted = ANGLES.reduce(
    (body, angle, axis) => rotate(body, angle, [0, 0, 0].with(axis, 1)),
    torus(0.7, 0.2),
  );
  const targets = Array.from({ length: 20 }, (_, i) => torusPoint(i));
  for (const [count, bound] of [
    [101, 2e-4],
    [201, 4e-5],
  ]) {
    const grid = unitBox(count, 3);
    const boundary = implicitBoundary(translate(tilted, CENTRE), { grid, width: 0.1, averaging: "bump" });
    for (const rule of ["corrected", "tangent", "paraboloid", "cappuccio"] as const) {
      // Calibration would make this very integral exact.
      const plan = planLaplaceLayer({ boundary, layer: "double", targets, rule, calibrate: false });
      const errors = plan.apply(() => 1).map((value) => Math.abs(value + 0.5));
      plan.dispose();
      const mean = errors.reduce((a, b) => a + b) / errors.length;
      report.figure(
        `torus test, h = ${grid.step}, ${rule}: mean and largest error`,
        `${mean.toExponential(1)}, ${Math.max(...errors).toExponential(1)}`,
        rule === "corrected"
          ? { text: `mean at most ${bound.toExponential()}`, met: mean <= bound }
          : undefined,
      );
    }
  }
}

/** On a sphere, the double layer multiplies a harmonic of degree 2 by −1/10. */
function operatorOrder(report: Report): void {
  const density = ([x, , z]: ArrayLike<number> & Iterable<number>): number =>
    (x - CENTRE[0]) * (z - CENTRE[2]);
  const errors = [32, 64, 128].map((count) => {
    const boundary = implicitBoundary(translate(sphere(0.7), CENTRE), { grid: unitBox(count, 3) });
    const plan = planLaplaceLayer({ boundary, layer: "double", tolerance: 1e-9 });
    const misses = plan
      .apply(density)
      .map((value, i) => value + density(boundary.points.subarray(3 * i)) / 10);
    plan.dispose();
    return misses.reduce((most, miss) => Math.max(most, Math.abs(miss)), 0);
  });
  const order = Math.log2(errors[0] / errors[2]) / 2;
  report.figure(
    "double layer on a sphere, 32, 64, 128 nodes a side: largest error",
    `${errors.map((error) => error.toExponential(1)).join(", ")}; order ${order.toFixed(1)}`,
    { text: "order 2", met: order >= 2 },
  );
}

/** The normal derivative, by differences of order four. */
function normalDerivative(u: Shape): BoundaryFunction {
  return (point, normal) => {
    const along = (t: number): number => u(...point.map((x, d) => x + t * normal[d]));
    return (8 * (along(2e-4) - along(-2e-4)) - (along(4e-4) - along(-4e-4))) / 24e-4;
  };
}

type Kind = "Dirichlet" | "Neumann" | "Robin" | "mixed";

function conditionOf(kind: Kind, u: Shape): Partial<PoissonOptions> {
  const dirichlet: BoundaryFunction = (point) => u(...point);
  const neumann = normalDerivative(u);
  if (kind === "mixed") return { dirichlet, neumann, dirichletWhere: ([x]) => x < 0 };
  if (kind === "Robin")
    return { robin: { a: 1, b: 1, g: (...site) => dirichlet(...site) + neumann(...site) } };
  return kind === "Neumann" ? { neumann } : { dirichlet };
}

const disc = translate(circle(0.7), [0.0061, 0.0061]);
const ball = { shape: translate(sphere(0.7), CENTRE), dimension: 3 };
const harmonic: Shape = (x, y, z) => Math.exp(x + z) * Math.cos(Math.SQRT2 * y);
const pair = union([-0.45, 0.45].map((x) => translate(sphere(0.33), [x, 0.1 * x, 0])));
const astroid: Shape = (x, y) => Math.cbrt(x * x) + Math.cbrt(y * y) - Math.cbrt(0.64);

const CASES: [string, Example, Kind[], number[]][] = [
  ["circle", { ...FLOWER, shape: disc }, ["Dirichlet", "Neumann", "mixed"], [16, 32, 64]],
  ["flower", FLOWER, ["Dirichlet", "Robin"], [256, 512, 1024]],
  ["cusps", { ...FLOWER, shape: astroid }, ["Dirichlet"], [128, 256, 512]],
  ["sphere", { ...ball, u: harmonic }, ["Dirichlet", "Neumann"], [32, 64, 128]],
  ["two spheres", { shape: pair, dimension: 3, u: harmonic }, ["Dirichlet"], [32, 64, 128]],
  ["ellipsoid", ELLIPSOID, ["Dirichlet", "Neumann"], [24, 48, 96]],
];

const suite: Suite = (report) => {
  torusTest(report);
  operatorOrder(report);
  for (const [name, { shape, dimension, u, source }, kinds, counts] of CASES) {
    for (const kind of kinds) {
      const runs = counts.map((count) => {
        const boundary = implicitBoundary(shape, { grid: unitBox(count, dimension) });
        const solution = solvePoisson({ boundary, side: "interior", source, ...conditionOf(kind, u) });
        const mean = kind === "Neumann" ? boundary.integrate((point) => u(...point)) / boundary.measure : 0;
        return {
          error: gridError(solution.onGrid(), u, boundary.grid, mean),
          iterations: solution.iterations,
        };
      });
      const order = Math.log(runs[0].error / runs[2].error) / Math.log((counts[2] - 1) / (counts[0] - 1));
      report.figure(
        `${name}, ${kind}, ${counts.join(", ")} nodes a side: error (iterations)`,
        `${runs.map(({ error, iterations }) => `${error.toExponential(1)} (${iterations})`).join(", ")}; order ${order.toFixed(1)}`,
        name === "cusps" ? undefined : { text: "order 2", met: order >= 2 },
      );
    }
  }
};
export default suite;
