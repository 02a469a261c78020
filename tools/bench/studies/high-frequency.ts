// The preconditioner from 8 to 255 wavelengths. The SciPy solver takes over a minute on the skull.
import type { Suite } from "../harness.js";
import { nameOf, raceScattering, solve } from "../scattering-race.js";

const suite: Suite = (report) => {
  const kernels = [{ order: 10 }, {}];
  raceScattering(report, { medium: "skull", k: 200, n: 400, threads: 1 }, 30, kernels);
  raceScattering(report, { medium: "gaussian", k: 400, n: 800, threads: 1 }, 4, kernels);
  for (const kernel of kernels) {
    const rows = [25, 50, 100, 200, 400].map((k) => solve({ medium: "gaussian", k, n: 2 * k, ...kernel }));
    const gigabytes = Math.max(...rows.map((row) => row.gigabytes));
    report.figure(
      `Scattering, Gaussian, 8, 16, 32, 64 and 128 wavelengths, ${kernel.order ? "order 10" : "spectral"}`,
      `${rows.map((row) => row.iterations).join(", ")} iterations, at most ${gigabytes.toFixed(2)} GB`,
      { text: "at most 12, under 4 GB", met: rows.every((row) => row.iterations <= 12) && gigabytes < 4 },
    );
  }
  for (const medium of ["gaussian", "skull"] as const) {
    const job = { medium, k: 800, n: 1600, order: 10 };
    const { ms, iterations, gigabytes } = solve(job);
    report.figure(
      `${nameOf(job)} (255 wavelengths)`,
      `${(ms / 1000).toFixed(1)} s, ${iterations} iterations, ${gigabytes.toFixed(2)} GB`,
    );
  }
};

export default suite;
