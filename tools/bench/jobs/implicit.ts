// Solves Kublik's "flower" or "ellipsoid" on COUNT nodes a side, on one thread. Times are CPU milliseconds.
import { implicitBoundary, solvePoisson } from "@trapezia/implicit";
import { peakGigabytes } from "../harness.js";
import { ELLIPSOID, FLOWER, gridError, unitBox } from "../level-sets.js";

const { shape, dimension, u, source } = process.argv[2] === "flower" ? FLOWER : ELLIPSOID;
const grid = unitBox(Number(process.argv[3]), dimension);
const now = (): number => (process.cpuUsage().user + process.cpuUsage().system) / 1000;
const firstSeen = new Map<string, number>();

const start = now();
const boundary = implicitBoundary(shape, { grid });
const built = now();
const solution = solvePoisson({
  boundary,
  side: "interior",
  source,
  dirichlet: (point) => u(...point),
  threads: 1,
  onProgress: ({ stage }) => firstSeen.set(stage, firstSeen.get(stage) ?? now()),
});
const solved = now();
const values = solution.onGrid();
const [corrections = 0, iterating = 0] = ["corrections", "solve"].map((stage) => firstSeen.get(stage));
const figures = {
  geometry: built - start,
  source: corrections - built,
  corrections: iterating - corrections,
  solve: solved - iterating,
  field: now() - solved,
  gigabytes: peakGigabytes(),
  points: boundary.weights.length,
  iterations: solution.iterations,
  error: gridError(values, u, grid),
};
export type Figures = typeof figures;
console.log(JSON.stringify(figures));
