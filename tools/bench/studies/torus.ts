// Wu & Martinsson's exterior problem at 12 wavelengths and order 7, on 2n × n nodes: 204,800 by default.
// TORUS_N sets n, and TORUS_CONDITION=neumann gives the hypersingular problem.
import { solveHelmholtz } from "@trapezia/boundary";
import { cAbs, cSub } from "@trapezia/core";
import { peakGigabytes, type Suite } from "../harness.js";
import { exactWave, TARGETS, wobblyTorus } from "../wobbly-torus.js";

const suite: Suite = (report) => {
  const wavenumber = { re: 25, im: 1 };
  const neumann = process.env.TORUS_CONDITION === "neumann";
  const start = performance.now();
  const boundary = wobblyTorus(Number(process.env.TORUS_N ?? 320));
  const solution = solveHelmholtz({
    boundary,
    side: "exterior",
    wavenumber,
    order: 7,
    // Well under the error of the quadrature, which is about 1e-6 at the full size.
    tolerance: 1e-8,
    ...(neumann
      ? { neumann: (x, n) => exactWave(wavenumber, x, n) }
      : { dirichlet: (x) => exactWave(wavenumber, x) }),
  });
  const { re, im } = solution.at(TARGETS);
  const seconds = (performance.now() - start) / 1000;
  const exact = TARGETS.map((x) => exactWave(wavenumber, x));
  const error =
    Math.max(...exact.map((u, j) => cAbs(cSub(u, { re: re[j], im: im[j] })))) / Math.max(...exact.map(cAbs));
  const job = `torus, ${neumann ? "Neumann" : "Dirichlet"}, 12 wavelengths, order 7, ${boundary.count} nodes`;
  report.figure(
    job,
    `${seconds.toFixed(1)} s, ${solution.iterations} iterations to 1e-8, relative error ${error.toExponential(2)}`,
  );
  report.figure(`${job}: peak memory`, `${peakGigabytes().toFixed(2)} GB`, {
    text: "under 4 GB",
    met: peakGigabytes() < 4,
  });
};

export default suite;
