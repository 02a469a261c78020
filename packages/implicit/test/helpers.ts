import { nodePosition, sampleReal } from "@trapezia/core";
import { circle, rotate, solvePoisson, torus, translate } from "../src/index.js";

/** `cells` steps along each side of a square or cube. */
export const box = (cells, dimension, low = -1, high = 1) => ({
  origin: Array(dimension).fill(low),
  step: (high - low) / cells,
  shape: Array(dimension).fill(cells + 1),
});

export const samplesOf = (f, grid) => sampleReal("test", "f", f, grid);

export const dot = (a, b) => a.reduce((sum, x, d) => sum + x * b[d], 0);

export const rowsOf = (packed, width) =>
  Array.from({ length: packed.length / width }, (_, i) => [...packed.subarray(i * width, (i + 1) * width)]);

export const largest = (values) => Array.from(values, Math.abs).reduce((a, b) => Math.max(a, b), 0);

/** The gradient by central differences of order six. */
export const gradient = (u, point, h = 2e-3) =>
  point.map((_, d) => {
    const odd = (t) => u(...point.with(d, point[d] + t)) - u(...point.with(d, point[d] - t));
    return (45 * odd(h) - 9 * odd(2 * h) + odd(3 * h)) / (60 * h);
  });

export const traceOf = (u) => (point) => u(...point);
export const fluxOf = (u) => (point, normal) => dot(gradient(u, point), normal);

/** The largest error over the nodes of the domain, relative to the largest value. */
export function gridError(values, u, grid, shift = 0) {
  const nodes = [...values.keys()].filter((i) => !Number.isNaN(values[i]));
  const exact = nodes.map((i) => u(...nodePosition(grid, i)));
  return largest(nodes.map((i, m) => values[i] + shift - exact[m])) / largest(exact);
}

/** The circle of Kublik, Tanushev and Tsai (2013), Example 5.4. */
export const disc = translate(circle(0.7), [0.0061, 0.0061]);

/** The torus of Izzo, Runborg and Tsai (2022), section 6, and twenty points spread over it. */
export function tiltedTorus() {
  const centre = [0.05475547095598521, 0.06864792402110276, 0.03502726366462485];
  const angles = [0.2440241225550843, 0.7454097947651017, 2.219760487439292];
  const turned = angles.reduce(
    (shape, angle, d) => rotate(shape, angle, [0, 0, 0].with(d, 1)),
    torus(0.7, 0.2),
  );
  const targets = Array.from({ length: 20 }, (_, i) => {
    const [theta, phi] = [(i + 0.5) / 20, ((i + 0.5) * (Math.sqrt(5) - 1)) / 2].map(
      (turn) => 2 * Math.PI * turn,
    );
    const ring = 0.7 + 0.2 * Math.cos(theta);
    const point = [ring * Math.cos(phi), ring * Math.sin(phi), 0.2 * Math.sin(theta)];
    angles.forEach((angle, d) => {
      const [a, b] = [(d + 1) % 3, (d + 2) % 3];
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      [point[a], point[b]] = [cos * point[a] - sin * point[b], sin * point[a] + cos * point[b]];
    });
    return point.map((x, d) => x + centre[d]);
  });
  return { shape: translate(turned, centre), targets };
}

/** Each kind of condition that `u` meets. */
export const conditions = (u, sign = 1) => ({
  dirichlet: { dirichlet: traceOf(u) },
  neumann: { neumann: fluxOf(u) },
  robin: {
    robin: { a: ([x]) => 2 + x, b: sign, g: (p, n) => (2 + p[0]) * u(...p) + sign * fluxOf(u)(p, n) },
  },
  mixed: { dirichlet: traceOf(u), neumann: fluxOf(u), dirichletWhere: ([x]) => x < 0.03 },
});

export function errorOf(boundary, side, kind, u, more = {}) {
  const solution = solvePoisson({
    boundary,
    side,
    ...conditions(u, side === "interior" ? 1 : -1)[kind],
    ...more,
  });
  const mean =
    kind === "neumann" && side === "interior" ? boundary.integrate(traceOf(u)) / boundary.measure : 0;
  return gridError(solution.onGrid(), u, boundary.grid, mean);
}

export const KINDS = ["dirichlet", "neumann", "robin", "mixed"];
