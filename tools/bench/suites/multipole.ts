import type { SumOptions } from "@trapezia/multipole";
import { startWorkers } from "@trapezia/parallel";
import { best, gcc, type Report, type Suite } from "../harness.js";
import { noise, planCharges, relativeError } from "../point-sums.js";
import { wobblyTorus } from "../wobbly-torus.js";

function directSums(report: Report): void {
  const count = 4096;
  const theirs = gcc<Record<string, number>>(
    "pair_sums.c",
    ["-O3", "-march=native", "-ffast-math", "-lm"],
    count,
  );
  for (const [name, wavenumber, target] of [
    ["Laplace", undefined, 0.85],
    ["Helmholtz", 4, 0.65],
  ] as const) {
    // Among the sources themselves we work out each kernel value once for both directions, which the C loop does not.
    for (const targets of [undefined, noise(3 * count, 4)]) {
      const plan = planCharges(wavenumber, {
        dimension: 3,
        sources: noise(3 * count, 3),
        targets,
        method: "direct",
        threads: 1,
      });
      report.race({
        job: `Direct ${name} sum, ${count} points, at ${targets ? "as many other points" : "the same points"}`,
        peer: "gcc -O3 -march=native -ffast-math",
        ours: best(plan.apply),
        theirs: theirs?.[name.toLowerCase()],
        target,
      });
      plan.dispose();
    }
  }
}

/** Each target is the gain of FMM3D over a SIMD direct sum on these points. The torus is 3.2 across. */
const TORUS_SUMS = [
  { name: "Laplace", wavenumber: undefined, target: 3.6 },
  { name: "Helmholtz at 2 wavelengths", wavenumber: 4, target: 4.6 },
  { name: "Helmholtz at 12 wavelengths", wavenumber: 25, target: 2.1 },
];

const suite: Suite = async (report) => {
  directSums(report);
  const [small, large] = [160, 320].map((n) => wobblyTorus(n).points);
  for (const { name, wavenumber, target } of TORUS_SUMS) {
    const plan = (options: Partial<SumOptions> = {}, sources = small) =>
      planCharges(wavenumber, { dimension: 3, tolerance: 1e-6, threads: 1, ...options, sources });
    const job = `Fast ${name}, 51,200 torus points, 1e-6`;
    const [fast, direct] = [plan(), plan({ method: "direct" })];
    let exact: Float64Array = new Float64Array(0);
    const theirs = best(
      () => {
        exact = direct.apply();
      },
      { runs: 1 },
    );
    const ours = best(fast.apply);
    report.race({ job, peer: "our direct sum", ours, theirs, target });
    const error = relativeError(fast.apply(), exact);
    report.figure(`${job}: error`, error.toExponential(0), { text: "1e-6", met: error <= 1e-6 });
    report.figure(`${job}: set-up`, `${(best(() => plan().dispose()) / ours).toFixed(2)} applications`);

    const larger = plan({}, large);
    const growth = best(larger.apply, { runs: 2 }) / ours;
    report.figure(`${job}: four times the points`, `${growth.toFixed(1)} times the time`, {
      text: "5",
      met: growth <= 5,
    });
    await startWorkers(2);
    const shared = plan({ threads: 2 });
    report.race({
      job: `${job}: two threads`,
      peer: "one thread",
      ours: best(shared.apply),
      theirs: ours,
      target: 1.6,
    });
    for (const used of [fast, direct, larger, shared]) used.dispose();
  }
};

export default suite;
