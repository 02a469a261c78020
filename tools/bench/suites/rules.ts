import {
  cumulativeIntegral,
  type IntegrateOptions,
  integrate,
  integrateAxis,
  integrateOscillatory,
  integrateSamples,
} from "@trapezia/rules";
import { best, fresh, python, type Report, type Suite } from "../harness.js";

const { abs, atan, cos, exp, log, sin, sqrt, E, PI } = Math;
const COUNT = 10_000_001;
const SIDE = 3001;

function samples(report: Report): void {
  const theirs = python<Record<string, number>>("rules.py", "samples", COUNT);
  const step = 1 / (COUNT - 1);
  const x = new Float64Array(COUNT).map((_, j) => j * step);
  const y = x.map((t) => sin(20 * t) + 2);
  const stretched = x.map(Math.expm1);
  const [square, shape] = [y.subarray(0, SIDE * SIDE), [SIDE, SIDE]];
  const out = new Float64Array(COUNT);
  const races: [string, string, string, () => unknown, number?][] = [
    ["integrateSamples, 10⁷ samples", "simpson", "integral", () => integrateSamples(y, { step }), 3],
    ["the same, with uniform x", "simpson", "uniform", () => integrateSamples(y, { x })],
    ["the same, with stretched x", "simpson", "stretched", () => integrateSamples(y, { x: stretched })],
    [
      "cumulativeIntegral, 10⁷ samples, order 8",
      "cumulative_simpson",
      "running",
      () => cumulativeIntegral(y, { step }),
      4,
    ],
    ["the same, into `out`", "cumulative_simpson", "running", () => cumulativeIntegral(y, { step, out })],
    ["the same, order 12", "cumulative_simpson", "running", () => cumulativeIntegral(y, { step, order: 12 })],
    [
      "integrateAxis, 3001², along rows",
      "simpson",
      "rows",
      () => integrateAxis(square, { step, shape, axis: 1 }),
    ],
    [
      "integrateAxis, 3001², down columns",
      "simpson",
      "columns",
      () => integrateAxis(square, { step, shape, axis: 0 }),
    ],
  ];
  for (const [job, peer, key, run, target] of races)
    report.race({ job, peer, ours: best(run), theirs: theirs?.[key], target });
  // Whatever fills a new array pays the system for its pages first. NumPy asks for huge pages; Node cannot.
  report.figure(
    "Filling a new array of 10⁷ doubles, for comparison",
    `${best(() => new Float64Array(COUNT).fill(1)).toFixed(0)} ms`,
  );
  for (const precision of ["double", "single"]) {
    const megabytes = fresh<number>("rules-memory.ts", COUNT, precision);
    const target = { text: "under the input's size", met: megabytes < 40 };
    report.figure(
      `integrateSamples, 10⁷ samples in ${precision} precision: extra memory`,
      `${megabytes.toFixed(0)} MB`,
      target,
    );
  }
}

function firstCalls(report: Report): void {
  for (const [name, power, label] of [
    ["integrate", -0.5, "integrate, first call with x^−1/2 (tabled)"],
    ["integrate", -0.37, "integrate, first call with a new power"],
    ["hybridRule", 0.61, "hybridRule, first call with a new power, 16 nodes"],
  ] as const) {
    const ms = fresh<number>("rules-first-call.ts", name, power);
    report.figure(label, `${ms.toFixed(0)} ms`, { text: "under 1 s", met: ms < 1000 });
  }
}

/** Σ term(k)·(−1)ᵏ/(stride·k)!, for the integrals that have only a series. */
function series(stride: number, term: (k: number) => number): number {
  let sum = 0;
  for (let k = 0, factorial = 1; k < 20; k++) {
    sum += ((-1) ** k * term(k)) / factorial;
    for (let i = 1; i <= stride; i++) factorial *= stride * k + i;
  }
  return sum;
}

function evaluations(report: Report): void {
  const theirs = python<Record<string, [value: number, evaluations: number][]>>("rules.py", "quad");
  const root = { left: { power: -0.5 } };
  const cases: [string, string, (x: number) => number, IntegrateOptions, number][] = [
    ["smooth", "eˣ", exp, {}, E - 1],
    ["root", "cos x/√x", (x) => cos(x) / sqrt(x), root, series(2, (k) => 1 / (2 * k + 0.5))],
    [
      "power",
      "x^−0.9 e^−x",
      (x) => x ** -0.9 * exp(-x),
      { left: { power: -0.9 } },
      series(1, (k) => 1 / (k + 0.1)),
    ],
    ["log", "log x cos x", (x) => log(x) * cos(x), { left: "log" }, series(2, (k) => -1 / (2 * k + 1) ** 2)],
    ["logs", "log x log(1 − x)", (x) => log(x) * log(1 - x), { left: "log", right: "log" }, 2 - PI ** 2 / 6],
    // The two values of Alpert's eq. 94, recomputed with mpmath.
    [
      "rootWave",
      "cos 200x/√x + cos(200x + 0.3)",
      (x) => cos(200 * x) / sqrt(x) + cos(200 * x + 0.3),
      root,
      0.07932100274697142,
    ],
    [
      "logWave",
      "cos 200x log x + cos(200x + 0.3)",
      (x) => cos(200 * x) * log(x) + cos(200 * x + 0.3),
      { left: "log" },
      -0.0127711075874159,
    ],
    ["wave", "cos 2000x", (x) => cos(2000 * x), {}, sin(2000) / 2000],
    ["chirp", "x sin 300x²", (x) => x * sin(300 * x * x), {}, (1 - cos(300)) / 600],
    ["peak", "1/(1e-8 + (x − 0.3)²)", (x) => 1 / (1e-8 + (x - 0.3) ** 2), {}, 1e4 * (atan(7e3) + atan(3e3))],
    ["kink", "abs(x − 0.3)", (x) => abs(x - 0.3), {}, 0.29],
  ];
  const row = (key: string, label: string, truth: number, ours: [number, number], peers: string[]): void => {
    const show = ([value, count]: [number, number]): string =>
      `${count} (${abs(value / truth - 1).toExponential(0)})`;
    const others = (theirs?.[key] ?? []).map((result, i) => `; ${peers[i]}: ${show(result)}`);
    report.figure(`Evaluations (relative error), ${label}`, show(ours) + others.join(""));
  };
  for (const [key, label, f, options, truth] of cases) {
    const { value, evaluations: count } = integrate(f, 0, 1, options);
    row(key, `${label} on [0, 1]`, truth, [value, count], ["quad", "quad with a weight"]);
  }
  const tail = integrateOscillatory((x) => 1 / (1 + x * x), 0, Number.POSITIVE_INFINITY, { frequency: 1 });
  row(
    "tail",
    "cos x/(1 + x²) on [0, ∞)",
    PI / (2 * E),
    [tail.value.re, tail.evaluations],
    ["quad with a weight"],
  );
}

const suite: Suite = (report) => {
  samples(report);
  firstCalls(report);
  evaluations(report);
};
export default suite;
