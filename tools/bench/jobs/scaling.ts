// One entry point at one size, in a process of its own. With no arguments, it lists the entry points.
import { curve, solveHelmholtz, solveLaplace, surface } from "@trapezia/boundary";
import { derivative, lowPass } from "@trapezia/compact";
import { fibonacciSphere } from "@trapezia/fibonacci";
import { implicitBoundary, solvePoisson } from "@trapezia/implicit";
import { gmres } from "@trapezia/linalg";
import { cumulativeIntegral, integrate, integrateSamples } from "@trapezia/rules";
import { solveScattering, volumePotential } from "@trapezia/scattering";
import { integrateSingular } from "@trapezia/singular";
import { peakGigabytes } from "../harness.js";

const samples = (count: number): Float64Array => new Float64Array(count).map((_, j) => Math.sin(j / 50));
const gaussian = (x: number, y: number, z = 0): number => Math.exp(-40 * (x * x + y * y + z * z));
const ellipse = (x: number, y: number): number => x * x + 2 * y * y - 0.6;
const star = (count: number) =>
  curve((t) => [Math.cos(t), Math.sin(t)].map((x) => x * (1 + 0.3 * Math.cos(5 * t))), count);
const dirichlet = ([x, y]: ArrayLike<number> & Iterable<number>): number => Math.exp(x) * Math.cos(y);

function box(count: number, dimension: number) {
  const n = Math.round(count ** (1 / dimension));
  return { origin: Array(dimension).fill(-1), step: 2 / n, shape: Array(dimension).fill(n) };
}

function torus(count: number) {
  const n = Math.round(Math.sqrt(count / 2));
  return surface(
    (u, v) => [(2 + Math.cos(v)) * Math.cos(u), (2 + Math.cos(v)) * Math.sin(u), Math.sin(v)],
    [2 * n, n],
  );
}

function tridiagonal(x: Float64Array, out: Float64Array): void {
  for (let i = 0; i < x.length; i++)
    out[i] = 4 * x[i] - x[Math.max(i - 1, 0)] - x[Math.min(i + 1, x.length - 1)];
}

/** The usual size, what it counts, and the job. */
const jobs: Record<string, [number, string, (count: number) => unknown]> = {
  integrateSamples: [1e6, "samples", (n) => integrateSamples(samples(n), { step: 1 })],
  cumulativeIntegral: [1e6, "samples", (n) => cumulativeIntegral(samples(n), { step: 1 })],
  integrate: [
    1e3,
    "radians",
    (n) => integrate((x) => Math.cos(n * x) / Math.sqrt(x), 0, 1, { left: { power: -0.5 } }),
  ],
  derivative: [1e6, "samples", (n) => derivative(samples(n), { step: 1 })],
  lowPass: [1e6, "samples", (n) => lowPass(samples(n), { cutoff: 0.1 })],
  gmres: [1e5, "unknowns", (n) => gmres(tridiagonal, samples(n))],
  integrateSingular: [
    1e6,
    "nodes",
    (n) => integrateSingular(gaussian, { grid: box(n, 3), kernel: { power: -1 }, at: [0.01, 0, 0] }),
  ],
  fibonacciSphere: [1e6, "points", (n) => fibonacciSphere(n)],
  solveScattering: [
    1e5,
    "nodes",
    (n) => solveScattering({ grid: box(n, 2), wavenumber: Math.sqrt(n) / 2, potential: gaussian }),
  ],
  volumePotential: [2e5, "nodes in 3D", (n) => volumePotential({ grid: box(n, 3), density: gaussian })],
  solveLaplace: [
    2e3,
    "nodes on a torus",
    (n) => solveLaplace({ boundary: torus(n), side: "exterior", dirichlet }),
  ],
  solveHelmholtz: [
    2e3,
    "nodes on a curve",
    (n) => solveHelmholtz({ boundary: star(n), side: "exterior", wavenumber: 20, dirichlet }),
  ],
  solvePoisson: [
    1e5,
    "nodes in 2D",
    (n) =>
      solvePoisson({
        boundary: implicitBoundary(ellipse, { grid: box(n, 2) }),
        side: "interior",
        source: gaussian,
        dirichlet,
      }).onGrid(),
  ],
};

const [name, count] = process.argv.slice(2);
if (name === undefined)
  console.log(JSON.stringify(Object.entries(jobs).map(([key, [usual, unit]]) => [key, usual, unit])));
else {
  const start = performance.now();
  jobs[name][2](Number(count));
  console.log(JSON.stringify({ seconds: (performance.now() - start) / 1000, gigabytes: peakGigabytes() }));
}
