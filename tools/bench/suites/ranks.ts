// Table 8 of Fujita and Purser (2001) on this machine, and the memory that each rank needs.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { planCompact } from "@trapezia/compact";
import { best, type Suite } from "../harness.js";

const SCHEMES = [
  { name: "Method 1", options: { method: "reconcile" } },
  { name: "Method 2", options: { method: "stripes" } },
  { name: "Method 3", options: { method: "transpose" } },
  { name: "explicit", options: { method: "reconcile", explicit: true } },
] as const;

/** Runs jobs/ranks.ts on MPICH, over loopback. Undefined if it is not installed. */
function onMpi<T>(ranks: number, ...args: string[]): T | undefined {
  const job = [
    process.execPath,
    ...process.execArgv,
    fileURLToPath(new URL("../jobs/ranks.ts", import.meta.url)),
    ...args,
  ];
  const { error, status, stdout, stderr } = spawnSync(
    "mpirun.mpich",
    ["-iface", "lo", "-n", `${ranks}`, ...job],
    { encoding: "utf8" },
  );
  if (error) return undefined;
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

function onThreads(threads: number, { lines, ...options }: { lines: number }): number {
  const [f, out] = [0, 1].map(() => new Float64Array(new SharedArrayBuffer(8 * 250 * lines)));
  for (let i = 0; i < f.length; i++) f[i] = Math.sin(0.01 * i);
  const plan = planCompact({
    operation: "derivative",
    step: 1,
    periodic: true,
    shape: [250, lines],
    axis: 0,
    threads,
    ...options,
  });
  return best(() => plan.apply(f, { out }), { runs: 5, seconds: 0.3 });
}

const suite: Suite = (report) => {
  const rows = [25_000, 2500, 250].flatMap((lines) =>
    SCHEMES.map(({ name, options }) => ({ name, job: { lines, ...options } })),
  );
  const ranks = [1, 2].map((count) =>
    onMpi<number[]>(count, "table", JSON.stringify(rows.map(({ job }) => job))),
  );
  const pair = (times: (number | undefined)[]): string =>
    times[0] === undefined ? "no MPICH" : `${times.map((time) => time?.toPrecision(3)).join(" and ")} ms`;
  for (const [index, { name, job }] of rows.entries()) {
    const threads = [1, 2].map((count) => onThreads(count, job));
    report.figure(
      `${name}, order 8, periodic, 250 × ${job.lines} cut along the 250, on 1 and 2`,
      `threads ${pair(threads)}; ranks ${pair(ranks.map((times) => times?.[index]))}`,
    );
  }

  const sizes = [
    { job: "compact", size: "100000", name: "compact derivative, 250 × 100000" },
    { job: "scattering", size: "1536", name: "distributed scattering, 1536²" },
  ];
  for (const { job, size, name } of sizes) {
    const runs = [1, 2, 4].flatMap(
      (count) => onMpi<{ time: number; megabytes: number }>(count, job, size) ?? [],
    );
    if (runs.length === 0) continue;
    report.figure(
      `${name}: memory of a rank, on 1, 2 and 4`,
      `${runs.map(({ megabytes }) => megabytes.toFixed(0)).join(", ")} MB`,
      {
        text: "in proportion, to a third",
        met: runs[2].megabytes <= (4 / 3) * (runs[0].megabytes / 4),
      },
    );
    if (job === "scattering")
      report.figure(
        `${name}: time on 1 and 2 ranks`,
        pair(runs.slice(0, 2).map(({ time }) => time / 1000)).replace("ms", "s"),
      );
  }
};

export default suite;
