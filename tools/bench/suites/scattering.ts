import { planVolumePotential } from "@trapezia/scattering";
import { best, python, type Suite } from "../harness.js";
import type { Job } from "../jobs/scattering.js";
import { nameOf, raceScattering, solve } from "../scattering-race.js";

const suite: Suite = (report) => {
  for (const threads of [1, 2]) {
    raceScattering(report, { medium: "gaussian", k: 200, n: 512, order: 10, threads }, 2, [
      {},
      { preconditioner: false },
    ]);
  }
  const large: [Job, number][] = [
    [{ medium: "gaussian", k: 50, n: 2048 }, 1.5],
    [{ medium: "gaussian", k: 25, n: 128, dimensions: 3 }, 2],
  ];
  for (const [job, limit] of large) {
    const { ms, gigabytes } = solve(job);
    report.figure(nameOf(job), `${(ms / 1000).toFixed(1)} s, ${gigabytes.toFixed(2)} GB`, {
      text: `under ${limit} GB`,
      met: gigabytes < limit,
    });
  }

  const n = 128;
  const grid = { origin: [-1, -1, -1], step: 2 / n, shape: [n, n, n] };
  const bump = (index: number): number => Math.exp(-40 * ((2 * (index % n)) / n - 1) ** 2);
  const re = new Float64Array(n ** 3).map(
    (_, i) => bump(i) * bump(Math.floor(i / n)) * bump(Math.floor(i / n / n)),
  );
  const scipy = python<{ real: number; complex: number }>("volume_potential.py", n);
  for (const wavenumber of [0, 25]) {
    const plan = planVolumePotential({ grid, wavenumber, threads: 1 });
    report.race({
      job: `Volume potential, ${wavenumber ? "Helmholtz" : "Laplace"}, 128³, from a plan, 1 thread`,
      peer: `padded scipy.fft, ${wavenumber ? "complex" : "real"}`,
      ours: best(() => plan.apply({ density: wavenumber ? { re, im: re } : re })),
      theirs: wavenumber ? scipy?.complex : scipy?.real,
      target: 2,
    });
    plan.dispose();
  }
};

export default suite;
