import { fresh, python, type Report } from "./harness.js";
import type { Job, Outcome } from "./jobs/scattering.js";

interface Baseline {
  total_s: number;
  scattered_at_2_0: [number, number];
}

export const solve = (job: Job): Outcome => fresh<Outcome>("scattering.ts", JSON.stringify(job));

export const nameOf = ({ medium, k, n, dimensions, order, threads, preconditioner }: Job): string =>
  [
    `Scattering, ${medium === "skull" ? "skull" : "Gaussian"}, k = ${k}, ${n}${dimensions === 3 ? "³" : "²"}`,
    order ? `order ${order}` : "spectral",
    ...(threads ? [`${threads} thread${threads > 1 ? "s" : ""}`] : []),
    ...(preconditioner === false ? ["no preconditioner"] : []),
  ].join(", ");

/** Runs the SciPy solver once, then each variant of the job beside it, after checking that both found the same field. */
export function raceScattering(report: Report, job: Job, target: number, variants: Partial<Job>[]): void {
  const baseline =
    job.medium === "skull"
      ? python<Baseline>("scattering_skull.py", job.k, job.n)
      : python<Baseline>("lippmann_schwinger.py", "--k", job.k, "--n", job.n, "--workers", job.threads ?? 1);
  for (const variant of variants.map((change) => ({ ...job, ...change }))) {
    const { ms, probe } = solve(variant);
    const [re, im] = baseline?.scattered_at_2_0 ?? probe;
    const gap = Math.hypot(re - probe[0], im - probe[1]);
    if (!(gap < (variant.order === 10 ? 1e-6 : 1e-3)))
      throw new Error(`${nameOf(variant)}: the fields differ by ${gap}`);
    report.race({
      job: nameOf(variant),
      peer: "SciPy solver",
      ours: ms,
      theirs: baseline && 1000 * baseline.total_s,
      target: variant.preconditioner === false ? undefined : target,
    });
  }
}
