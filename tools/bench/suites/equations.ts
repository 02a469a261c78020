import { laplaceTransform, solveFredholm, solveLinearOde } from "@trapezia/equations";
import { best, python, type Suite } from "../harness.js";

type Peer = Record<"stiff" | "laplace", { time: number; error: number }>;

const worst = (x: ArrayLike<number>, values: Float64Array, exact: (x: number) => number): number =>
  values.reduce((most, value, i) => Math.max(most, Math.abs(value - exact(x[i]))), 0);

function stiff(): number {
  const q = (x: number) => 3000 - 2000 * Math.exp(-x);
  const { x, values } = solveLinearOde({
    p: 1000,
    q,
    initial: 0,
    interval: [0, 0.01, 0.04, 4],
    cells: [120, 120, 60],
  });
  return worst(x, values, (t) => 3 - (997 * Math.exp(-1000 * t) + 2000 * Math.exp(-t)) / 999);
}

function laplace(): number {
  const points = Array.from({ length: 101 }, (_, i) => i / 10);
  const { values } = laplaceTransform((t) => Math.exp(-t) * Math.cos(2 * t), points);
  return worst(points, values.re, (s) => (s + 1) / (s * s + 2 * s + 5));
}

const suite: Suite = (report) => {
  const peer = python<Peer>("equations.py");
  for (const [job, name, run, theirs] of [
    ["stiff linear ODE", "solve_ivp, LSODA", stiff, peer?.stiff],
    ["Laplace transform at 101 values of s", "quad", laplace, peer?.laplace],
  ] as const) {
    report.race({
      job: `${job}, error ${run().toExponential(0)}`,
      peer: theirs ? `${name}, error ${theirs.error.toExponential(0)}` : name,
      ours: best(run),
      theirs: theirs?.time,
    });
  }
  for (const cells of [1e5, 1e6]) {
    const time = best(() => solveLinearOde({ p: (x) => 2 * x, initial: 1, interval: [0, 2], cells }));
    report.figure(`linear ODE, order 8, ${cells} cells`, `${time.toFixed(0)} ms`);
  }
  const kernel = (x: number, y: number) => -Math.log(Math.abs(x - y));
  for (const count of [128, 1280]) {
    const solve = () => solveFredholm({ kernel, singularity: "log", rhs: Math.exp, interval: [0, 1], count });
    report.figure(
      `Fredholm equation, log kernel, ${count} nodes`,
      `${best(solve, { runs: 2 }).toFixed(0)} ms`,
    );
  }
};

export default suite;
