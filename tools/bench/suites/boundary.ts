import { curve, planHelmholtzLayer, planLaplaceLayer, solveLaplace, solveObstacle } from "@trapezia/boundary";
import { best, python, type Report, type Suite } from "../harness.js";
import { wobblyTorus } from "../wobbly-torus.js";

const kite = (t: number): number[] => [Math.cos(t) + 0.65 * Math.cos(2 * t) - 0.65, 1.5 * Math.sin(t)];

function obstacles(report: Report): void {
  for (const [wavenumber, count] of [
    [25, 512],
    [100, 2048],
  ]) {
    const probe = () =>
      solveObstacle({
        boundary: curve(kite, count),
        wavenumber,
        condition: "soft",
        refine: false,
        threads: 1,
      }).at([[3, 1]]);
    const { re, im } = probe();
    const peer = python<{ ms: number; re: number; im: number }>("obstacle.py", wavenumber, count);
    const job = `sound-soft kite, k = ${wavenumber}, ${count} nodes`;
    report.race({ job, peer: "SciPy, Kress's rule and LU", ours: best(probe), theirs: peer?.ms });
    if (peer)
      report.figure(
        `${job}: difference from SciPy`,
        Math.hypot(re[0] - peer.re, im[0] - peer.im).toExponential(1),
      );
  }
}

function nearTargets(report: Report): void {
  const solution = solveLaplace({
    boundary: curve(kite, 256),
    side: "interior",
    dirichlet: ([x, y]) => x * y,
    threads: 1,
  });
  for (const gap of [1e-2, 1e-12]) {
    const points = Array.from({ length: 1000 }, (_, j) => kite(j).map((x) => x * (1 - gap)));
    const error = solution
      .at(points)
      .reduce((most, u, j) => Math.max(most, Math.abs(u - points[j][0] * points[j][1])), 0);
    report.figure(
      `Laplace at ${gap} from a curve`,
      `${best(() => solution.at(points)).toFixed(0)} µs a point, error ${error.toExponential(0)}`,
    );
  }
}

/** Making a plan is working out its weights, which at this size are not kept. The first application prepares the fast sum. */
function weights(report: Report): void {
  const boundary = wobblyTorus(160);
  const density = boundary.weights.map((_, j) => Math.sin(j));
  const options = { boundary, order: 7, tolerance: 1e-6, threads: 1 };
  const plans = {
    "Laplace single layer at 1e-6": () => planLaplaceLayer({ ...options, layer: "single" }),
    "Laplace double layer at 1e-6": () => planLaplaceLayer({ ...options, layer: "double" }),
    "Laplace double layer at the default 1e-9": () =>
      planLaplaceLayer({ ...options, layer: "double", tolerance: 1e-9 }),
    "Helmholtz double layer, 12 wavelengths at 1e-6": () =>
      planHelmholtzLayer({ ...options, layer: "double", wavenumber: { re: 25, im: 1 } }),
  };
  for (const [name, make] of Object.entries(plans)) {
    const ours = best(make, { runs: 2 });
    const plan = make();
    const once = best(() => plan.apply(density), { runs: 2 });
    plan.dispose();
    report.race({
      job: `order-7 weights, ${name}, 51,200 nodes`,
      peer: "two applications",
      ours,
      theirs: 2 * once,
      target: 1,
    });
  }
}

const suite: Suite = (report) => {
  obstacles(report);
  nearTargets(report);
  weights(report);
};

export default suite;
