// The jobs of suites/ranks.ts that run under mpirun. Rank 0 prints the result.
import { planCompact } from "@trapezia/compact";
import { openMpi } from "@trapezia/mpi";
import { segment } from "@trapezia/parallel";
import { solveScatteringDistributed } from "@trapezia/scattering/distributed";
import { best, peakGigabytes } from "../harness.js";

const communicator = openMpi();
const { rank, size } = communicator;

function largest(value: number): number {
  const values = Float64Array.of(value);
  communicator.allReduce(values, "max");
  return values[0];
}

/** A periodic derivative along the first axis of 250 × `lines` values, which is cut into one segment a rank. */
function differencing(lines: number, options: object): () => void {
  const shape = [segment(250, size, rank).count, lines];
  const f = new Float64Array(shape[0] * lines).map((_, i) => Math.sin(0.01 * i));
  const out = new Float64Array(f.length);
  const plan = planCompact({
    operation: "derivative",
    step: 1,
    periodic: true,
    shape,
    axis: 0,
    communicator,
    ...options,
  });
  return () => plan.apply(f, { out });
}

function scattering(n: number): number {
  const grid = { origin: [-1, -1], step: 2 / n, shape: [n, n] };
  const potential = (x: number, y: number): number => -0.1 * Math.exp(-40 * (x * x + y * y));
  return solveScatteringDistributed({ communicator, grid, wavenumber: 20, potential, tolerance: 1e-9 })
    .iterations;
}

/** The time of a job in milliseconds, and how far it raises the peak of memory in megabytes, on the worst rank. */
function measure(job: () => unknown): { time: number; megabytes: number } {
  const before = peakGigabytes();
  const time = best(job, { runs: 1, seconds: 0 });
  return { time: largest(time), megabytes: largest(1000 * (peakGigabytes() - before)) };
}

const [job, argument] = process.argv.slice(2);
const jobs: Record<string, () => unknown> = {
  // Every rank must make the same number of calls, so the runs are counted, not timed.
  table: () =>
    JSON.parse(argument).map(({ lines, ...options }: { lines: number }) =>
      largest(best(differencing(lines, options), { runs: 2.5e5 / lines + 2, seconds: 0 })),
    ),
  compact: () => measure(() => differencing(Number(argument), {})()),
  scattering: () => measure(() => scattering(Number(argument))),
};
const result = jobs[job]();
if (rank === 0) console.log(JSON.stringify(result));
