import { complexArray } from "@trapezia/core";
import {
  epsteinZeta,
  erfcArray,
  gammaArray,
  hankel1Array,
  planWignerLimits,
  upperGammaArray,
} from "@trapezia/special";
import { best, gcc, python, type Report, type Suite } from "../harness.js";

const N = 1e6;
/** Evenly spread but unordered, so that no branch is predictable. */
const scattered = (count: number, from: number, to: number, stride = 0.6180339887498949): Float64Array =>
  new Float64Array(count).map((_, i) => from + (to - from) * ((i * stride) % 1));

function arrays(report: Report): void {
  const scipy = python<Record<string, number>>("special.py");
  const race = (job: string, peer: string, key: string, run: () => unknown, target?: number): void =>
    report.race({ job, peer: `SciPy ${peer}`, ours: best(run), theirs: scipy?.[key], target });
  const out = complexArray(N);
  const [near, far, wide] = [scattered(N, 0.01, 8.01), scattered(N, 8, 200), scattered(N, 0.01, 1000.01)];
  race("H₀, 10⁶ points in [0, 8]", "j0 + y0", "near", () => hankel1Array(0, near, { out }), 2);
  race("H₀, 10⁶ points in [8, 200]", "j0 + y0", "far", () => hankel1Array(0, far, { out }), 2);
  race("H₀, 10⁶ points in [0, 1000]", "j0 + y0", "wide", () => hankel1Array(0, wide, { out }), 2);
  race("H₁, 10⁶ points in [8, 200]", "j1 + y1", "first", () => hankel1Array(1, far, { out }));

  const plane = { re: scattered(N, 0.01, 20.01), im: scattered(N, 0, 20, 0.7548776662466927) };
  const [distances, factor] = [scattered(N, 0.01, 200.01), { re: 1, im: 0.04 }];
  const tenth = { re: plane.re.subarray(0, N / 10), im: plane.im.subarray(0, N / 10) };
  race("H₀, 10⁶ points in [0, 20] + [0, 20]i", "hankel1", "plane", () => hankel1Array(0, plane, { out }), 1);
  race(
    "H₁, 10⁶ points in [0, 200]·(1 + 0.04i)",
    "hankel1",
    "damped",
    () => hankel1Array(1, distances, { factor, out }),
    1,
  );
  race("H₁₀, 10⁵ points in [0, 20] + [0, 20]i", "hankel1", "tenth", () => hankel1Array(10, tenth), 1);

  const signed = scattered(N, -6, 6);
  race("Γ, 10⁶ points in [0, 8]", "gamma", "gamma", () => gammaArray(near, { out: out.re }));
  race("erfc, 10⁶ points in [−6, 6]", "erfc", "erfc", () => erfcArray(signed, { out: out.re }));
  race("Γ(1.5, x), 10⁵ points in [0, 8]", "gammaincc", "upperGamma", () =>
    upperGammaArray(1.5, near.subarray(0, N / 10)),
  );
}

/** The time of one call, from batches of them. */
const each = (count: number, job: () => unknown): number =>
  best(() => {
    for (let i = 0; i < count; i++) job();
  }) / count;

function epstein(report: Report): void {
  const cubic = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const lattices: [name: string, basis: number[][], general: boolean, target: number][] = [
    [
      "square",
      [
        [1, 0],
        [0, 1],
      ],
      false,
      0.5,
    ],
    [
      "hexagonal, shift and phase",
      [
        [1, 0],
        [0.5, Math.sqrt(0.75)],
      ],
      true,
      0.5,
    ],
    ["cubic", cubic, false, 0.5],
    ["cubic, shift and phase", cubic, true, 0.5],
    [
      "2D sheared by 20",
      [
        [1, 0],
        [20.3, 1],
      ],
      true,
      20,
    ],
    [
      "3D sheared by 3",
      [
        [1, 0, 0],
        [3.3, 1, 0],
        [0.2, 3.1, 1],
      ],
      true,
      20,
    ],
  ];
  for (const [name, basis, general, target] of lattices) {
    const [shift, phase] = [
      [0.1, 0.2, 0.3],
      [0.3, -0.15, 0.25],
    ].map((v) => basis.map((_, i) => (general ? v[i] : 0)));
    const run = () => epsteinZeta(1.3, basis, { shift, phase });
    const peer = gcc<number[]>(
      "epstein.c",
      ["-O2", "-lepstein", "-lm"],
      1.3,
      basis.length,
      ...basis.flat(),
      ...shift,
      ...phase,
    );
    const { re, im } = run();
    if (peer && !(Math.hypot(re - peer[1], im - peer[2]) < 1e-10))
      throw new Error(`epsteinlib disagrees on ${name}`);
    report.race({
      job: `Epstein zeta, ${name}`,
      peer: "epsteinlib",
      ours: each(50, run),
      theirs: peer?.[0],
      target,
    });
  }
}

const suite: Suite = (report) => {
  arrays(report);
  epstein(report);
  const plan = planWignerLimits(
    [1, -1, -3].flatMap((t, d) => [6 * d, 6 * d + 2].map((degree) => ({ s: t + degree, degree }))),
  );
  const out = new Float64Array(plan.length);
  const time = each(1000, () => plan.apply(1.25, 0.375, 0.875, out));
  report.figure("Wigner limits of one form, six degrees up to 14", `${(1000 * time).toPrecision(2)} µs`);
};

export default suite;
