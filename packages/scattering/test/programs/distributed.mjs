import { slabOf, solveScatteringDistributed } from "../../dist/distributed/index.js";
import { solveScattering } from "../../dist/index.js";

const bump = (x, y, z = 0) => Math.exp(-30 * ((x - 0.1) ** 2 + y * y + z * z));
const flat = { origin: [-1, -0.9], step: 2 / 61, shape: [61, 54] };
const solid = { origin: [-1, -0.9, -1], step: 2 / 17, shape: [17, 15, 18] };
/** Deep inside, on the rim of the box, just outside it, and far away. */
const probes = [
  [0.03, -0.02],
  [0.13, 0.05],
  [-0.97, 0.3],
  [0.99, -0.93],
  [3, 2],
];

export const problems = {
  spectral: {
    grid: flat,
    wavenumber: 9,
    potential: (x, y) => -0.4 * bump(x, y),
    incident: { direction: [1, 2] },
  },
  absorbing: {
    grid: flat,
    wavenumber: { re: 8, im: 0.5 },
    potential: (x, y) => ({ re: 0.3 * bump(x, y), im: -0.1 * bump(y, x) }),
    incident: { source: [0.21, 0.1] },
    order: 10,
  },
  rough: {
    grid: flat,
    wavenumber: 40,
    potential: (x, y) => (x > 0.5 ? -0.001 * (2 + x * y + y) : 0),
    order: 4,
  },
  solid: { grid: solid, wavenumber: 4, potential: (x, y, z) => -0.5 * bump(x / 2, y / 2, z / 2 + 0.01) },
  thin: { grid: { origin: [0, 0], step: 0.1, shape: [4, 2] }, wavenumber: 2, potential: (x, y) => x + y },
  weak: { grid: flat, wavenumber: 3, potential: (x, y) => -0.02 * bump(x, y), tolerance: 1e-12 },
};

export function mismatch(got, expected) {
  let [error, size] = [got.re.length === expected.re.length ? 0 : Number.POSITIVE_INFINITY, 0];
  for (let i = 0; i < expected.re.length; i++) {
    error = Math.max(error, Math.hypot(got.re[i] - expected.re[i], got.im[i] - expected.im[i]));
    size = Math.max(size, Math.hypot(expected.re[i], expected.im[i]));
  }
  return error / size;
}

/** Solves a problem on the ranks, and on rank 0 alone, which returns how they differ. */
export function compare(communicator, name) {
  const problem = problems[name];
  const points = problem.grid.shape.length === 2 ? probes : probes.map(([x, y]) => [x, y, 0.1]);
  const real = typeof problem.wavenumber === "number";
  const describe = (solution, whole) => ({
    scattered: whole(solution.scattered),
    total: whole(solution.total),
    at: solution.at(points),
    farField: solution.farField(points),
    crossSection: { re: [real ? solution.crossSection() : 1], im: [0] },
  });
  const solution = solveScatteringDistributed({ ...problem, communicator });
  const got = describe(solution, solution.gather);
  if (communicator.rank > 0) return undefined;
  const serial = solveScattering({ ...problem, threads: 1, preconditioner: false });
  const expected = describe(serial, (field) => field);
  return {
    errors: Object.fromEntries(Object.keys(got).map((key) => [key, mismatch(got[key], expected[key])])),
    warnings: [solution.warnings, serial.warnings],
  };
}

/** Solves from each rank's own samples, which rank 1 may spoil. */
export function fromSamples(communicator, { spoil, maxIterations } = {}) {
  const { start, count, grid } = slabOf(flat, communicator);
  const width = grid.shape[1];
  const potential = Float64Array.from({ length: count * width }, (_, i) => {
    return -0.4 * bump(-1 + (start + Math.floor(i / width)) * flat.step, -0.9 + (i % width) * flat.step);
  });
  const spoiled = communicator.rank === 1 ? spoil : undefined;
  if (spoiled === "value") potential[5] = Number.NaN;
  const wavenumber = spoiled === "wavenumber" ? 10 : 9;
  const options = { ...problems.spectral, communicator, potential, wavenumber, maxIterations };
  return solveScatteringDistributed(options).at(probes);
}

export const serialAtProbes = () => solveScattering(problems.spectral).at(probes);
