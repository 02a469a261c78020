import { complexArray, type Grid } from "@trapezia/core";
import {
  integrateSingular,
  offGridWeights,
  planAngularWeights,
  type RealKernel,
  singularStencil,
} from "@trapezia/singular";
import { best, python, type Suite } from "../harness.js";

const box = (dimension: number, count: number): Grid => ({
  origin: Array(dimension).fill(-1),
  step: 2 / (count - 1),
  shape: Array(dimension).fill(count),
});

const suite: Suite = (report) => {
  const quadpack = python<number[][]>("singular.py");
  const phi = (x: number, y: number): number => Math.exp(0.9 * x - 1.1 * y);
  const kernels: [string, RealKernel][] = [
    ["1/r", { power: -1 }],
    ["log r", "log"],
  ];
  for (const [i, [name, kernel]] of kernels.entries()) {
    const run = () => integrateSingular(phi, { grid: box(2, 81), kernel, at: [0.1, -0.07] });
    if (quadpack && !(Math.abs(run() / quadpack[i][1] - 1) < 1e-12))
      throw new Error(`nquad disagrees on ${name}`);
    report.race({
      job: `∫ φ·${name} over a square, to 1e-13`,
      peer: "SciPy nquad",
      ours: best(run),
      theirs: quadpack?.[i][0],
    });
  }

  const show = (job: string, count: number, run: () => unknown): void => {
    const time = best(() => {
      for (let i = 0; i < count; i++) run();
    });
    report.figure(
      job,
      count === 1
        ? `${Number(time.toPrecision(3))} ms`
        : `${Number(((1000 * time) / count).toPrecision(3))} µs`,
    );
  };
  for (const count of [128, 256]) {
    const samples = new Float64Array(count ** 3).fill(1);
    const options = { grid: box(3, count), kernel: { power: -1 }, at: [0.1, -0.07, 0.03] };
    show(`integrateSingular, 1/r on ${count}³ samples`, 1, () => integrateSingular(samples, options));
  }
  show("Hankel stencil, order 16", 10, () =>
    singularStencil({ kernel: { wavenumber: 1 }, dimension: 2, order: 16 }),
  );
  const offGrid = { kernel: { power: -1 }, dimension: 3, order: 14, shift: [0.3, -0.2, 0.1] };
  show("Off-grid stencil for 1/r in 3D, order 14", 10, () => singularStencil(offGrid));
  const [plan, modes] = [planAngularWeights({ maxMode: 44, even: true }), complexArray(45)];
  show("Off-grid weights of 23 angular modes", 1000, () => plan.apply(0.3, -0.2, modes));
  const [form, numerator, out] = [[2, 0.7, 0.9], [1, -0.4, 0.3], new Float64Array(2)];
  show("Off-grid weights of a quadratic form, to 1e-6", 1000, () =>
    offGridWeights(form, numerator, 0.3, -0.2, out, 1e-6),
  );
};

export default suite;
