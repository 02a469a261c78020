import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** One job timed beside a peer, in milliseconds. `theirs` is undefined when the peer is not installed. */
export interface Race {
  job: string;
  peer: string;
  ours: number;
  theirs: number | undefined;
  /** The least acceptable value of theirs / ours. */
  target?: number;
}

export interface Report {
  race(row: Race): void;
  /** A figure with no peer: an error, a count, a peak of memory. */
  figure(job: string, value: string, target?: { text: string; met: boolean }): void;
}

/** The default export of each file in suites/ and studies/. */
export type Suite = (report: Report) => void | Promise<void>;

/** The best time of `job` in milliseconds, over at least `runs` runs that last at least `seconds` in all. */
export function best(job: () => unknown, { runs = 3, seconds = 0.5 } = {}): number {
  let least = Number.POSITIVE_INFINITY;
  const end = performance.now() + 1000 * seconds;
  for (let run = 0; run < runs || performance.now() < end; run++) {
    const start = performance.now();
    job();
    least = Math.min(least, performance.now() - start);
  }
  return least;
}

const beside = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** Runs a program whose last line of output is JSON. A failure is reported, and gives undefined. */
function runForJson<T>(label: string, command: string, args: readonly (string | number)[]): T | undefined {
  const env = { ...process.env, OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1" };
  const { status, stdout, stderr, error } = spawnSync(command, args.map(String), { encoding: "utf8", env });
  if (status === 0) return JSON.parse(stdout.trim().split("\n").at(-1) || "null");
  console.error(`${label} did not run: ${error?.message ?? stderr.trim().split("\n").at(-1)}`);
  return undefined;
}

/** Runs a Python script of peers/. */
export function python<T>(script: string, ...args: (string | number)[]): T | undefined {
  return runForJson<T>(script, process.env.PYTHON ?? "python3", [beside(`peers/${script}`), ...args]);
}

/** Compiles a C file of peers/ with gcc, and runs it. */
export function gcc<T>(source: string, flags: string[], ...args: (string | number)[]): T | undefined {
  const folder = mkdtempSync(join(tmpdir(), "trapezia-peer-"));
  try {
    const program = join(folder, "peer");
    const built = runForJson(source, "gcc", [beside(`peers/${source}`), "-o", program, ...flags]);
    return built === undefined ? undefined : runForJson<T>(source, program, args);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Runs a script of jobs/ in a fresh process, for first-call times and for peaks of memory. */
export function fresh<T>(script: string, ...args: (string | number)[]): T {
  const result = runForJson<T>(script, process.execPath, [
    ...process.execArgv,
    beside(`jobs/${script}`),
    ...args,
  ]);
  if (result === undefined) throw new Error(`jobs/${script} failed`);
  return result;
}

/** The peak resident memory of this process, in gigabytes. */
export function peakGigabytes(): number {
  return (process.resourceUsage().maxRSS * 1024) / 1e9;
}
