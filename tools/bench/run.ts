// `npm run bench` runs every file of suites/; `npm run bench -- NAME…` runs the named suites or studies.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import type { Report, Suite } from "./harness.js";

const namesIn = (folder: string): string[] =>
  readdirSync(new URL(folder, import.meta.url)).map((file) => file.replace(/\.ts$/, ""));
const suites = namesIn("suites");
const studies = namesIn("studies");

const round = (value: number): number => Number(value.toPrecision(3));
const time = (ms: number): string =>
  ms >= 1000 ? `${round(ms / 1000)} s` : ms >= 0.1 ? `${round(ms)} ms` : `${round(ms * 1000)} µs`;
const row = (...cells: string[]): void => console.log(`| ${cells.join(" | ")} |`);

const report: Report = {
  race({ job, peer, ours, theirs, target }) {
    if (theirs === undefined) return row(job, time(ours), `${peer}: not installed`, "", "");
    const verdict =
      target === undefined ? "" : `${round(target)}${theirs / ours >= target ? "" : ", **missed**"}`;
    row(job, time(ours), `${peer}: ${time(theirs)}`, `${round(theirs / ours)}`, verdict);
  },
  figure(job, value, target) {
    row(job, value, "", "", target ? `${target.text}${target.met ? "" : ", **missed**"}` : "");
  },
};

const [first, second] = process.argv.slice(2);
const chosen = first === undefined ? suites : process.argv.slice(2);
if (first === "--rows") {
  const folder = suites.includes(second) ? "suites" : "studies";
  const suite: Suite = (await import(`./${folder}/${second}.js`)).default;
  await suite(report);
} else if (chosen.every((name) => suites.includes(name) || studies.includes(name))) {
  console.log(
    `Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0]?.model.trim()}\n`,
  );
  row("Job", "Trapezia", "Peer", "Speed ratio", "Target");
  row("---", "---", "---", "---", "---");
  // A process each, so that one suite's garbage and compiled code do not weigh on the next.
  for (const name of chosen) {
    const args = [...process.execArgv, process.argv[1], "--rows", name];
    if (spawnSync(process.execPath, args, { stdio: "inherit" }).status !== 0) process.exitCode = 1;
  }
} else {
  console.error(`Suites: ${suites.join(", ")}\nLonger studies: ${studies.join(", ")}`);
  process.exitCode = 2;
}
