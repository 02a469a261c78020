import { fresh, python, type Report, type Suite } from "../harness.js";
import type { Figures } from "../jobs/implicit.js";

const seconds = (ms: number): string => `${(ms / 1000).toPrecision(2)} s`;
const total = (run: Figures): number => run.geometry + run.source + run.corrections + run.solve + run.field;

function flower(report: Report): void {
  for (const count of [512, 1024]) {
    const ours = fresh<Figures>("implicit.ts", "flower", count);
    const theirs = python<{ ms: number; error: number }>("shortley_weller.py", count);
    const job = `Poisson on the flower, ${count}², whole grid, first call`;
    report.race({ job, peer: "SciPy, Shortley-Weller and SuperLU", ours: total(ours), theirs: theirs?.ms });
    report.figure(
      `${job}: error`,
      `${ours.error.toExponential(1)}; SciPy ${theirs?.error.toExponential(1) ?? "not installed"}`,
      { text: "at most 1e-5", met: ours.error <= 1e-5 },
    );
  }
}

function ellipsoid(report: Report): void {
  const counts = [48, 96, 128];
  const runs = counts.map((count) => fresh<Figures>("implicit.ts", "ellipsoid", count));
  runs.forEach((run, i) => {
    const job = `Poisson in the ellipsoid, ${counts[i]}³, ${run.points} tube nodes`;
    const stages = (["geometry", "source", "corrections", "solve", "field"] as const).map(
      (stage) => `${stage} ${seconds(run[stage])}`,
    );
    report.figure(job, stages.join(", "), {
      text: "corrections below solve",
      met: run.corrections < run.solve,
    });
    report.figure(`${job}: error, iterations`, `${run.error.toExponential(1)}, ${run.iterations}`, {
      text: "at most 1e-3; flat",
      met: run.error <= 1e-3 && run.iterations <= runs[0].iterations + 1,
    });
    report.figure(
      `${job}: time a node, peak memory`,
      `${((1000 * total(run)) / run.points).toFixed(0)} µs, ${run.gigabytes.toFixed(2)} GB`,
      {
        text: "level; under 2 GB",
        met: run.gigabytes < 2 && total(run) / run.points < (1.5 * total(runs[0])) / runs[0].points,
      },
    );
  });
}

const suite: Suite = (report) => {
  flower(report);
  ellipsoid(report);
};
export default suite;
