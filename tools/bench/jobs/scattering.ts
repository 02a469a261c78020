// One whole solve in a process of its own, set-up and compilation included. The argument is a `Job` as JSON.
import { solveScattering } from "@trapezia/scattering";
import { peakGigabytes } from "../harness.js";

export interface Job {
  medium: "gaussian" | "skull";
  k: number;
  n: number;
  dimensions?: number;
  order?: number;
  threads?: number;
  preconditioner?: boolean;
}

export interface Outcome {
  ms: number;
  iterations: number;
  gigabytes: number;
  /** The scattered field at x = 2. */
  probe: [number, number];
}

const media = {
  gaussian: (x: number, y: number, z = 0) => Math.exp(-40 * (x * x + y * y + z * z)),
  skull: (x: number, y: number) => 0.7 * Math.exp(-(((Math.hypot(x / 0.62, y / 0.75) - 1) / 0.05) ** 2)),
};

const { medium, k, n, dimensions = 2, ...options }: Job = JSON.parse(process.argv[2]);
const grid = { origin: Array(dimensions).fill(-1), step: 2 / n, shape: Array(dimensions).fill(n) };
const start = performance.now();
const solution = solveScattering({
  grid,
  wavenumber: k,
  potential: media[medium],
  tolerance: 1e-9,
  ...options,
});
const [ms, gigabytes] = [performance.now() - start, peakGigabytes()];
const { re, im } = solution.at([[2, 0, 0].slice(0, dimensions)]);
console.log(
  JSON.stringify({ ms, iterations: solution.iterations, gigabytes, probe: [re[0], im[0]] } satisfies Outcome),
);
