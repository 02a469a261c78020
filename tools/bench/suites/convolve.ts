import { planConvolution } from "@trapezia/convolve";
import { complexArray } from "@trapezia/core";
import FFT from "fft.js";
import { best, gcc, type Suite } from "../harness.js";

const wave = (length: number) => ({
  re: new Float64Array(length).map((_, i) => Math.sin(i)),
  im: new Float64Array(length).map((_, i) => Math.cos(i)),
});

/** From and to ordinary arrays, as a user calls it. */
function ours(n: number, threads: number, seconds = 1): number {
  const [x, out] = [wave(n * n), complexArray(n * n)];
  const plan = planConvolution({ shape: [n, n], kernel: x, even: true, threads });
  const time = best(() => plan.apply(x, { out }), { seconds });
  plan.dispose();
  return time;
}

/** The same job written directly on fft.js, skipping the rows that are all zero or are thrown away. */
function withFftJs(n: number): number {
  const m = 2 * n;
  const engine = new FFT(m);
  const [x, symbol] = [wave(2 * n * n).re, wave(2 * m * m).re];
  const work = new Float64Array(2 * n * m);
  const [a, b] = [new Float64Array(2 * m), new Float64Array(2 * m)];
  const out = new Float64Array(x.length);
  return best(() => {
    for (let i = 0; i < n; i++) {
      a.fill(0).set(x.subarray(i * m, (i + 1) * m));
      engine.transform(work.subarray(2 * i * m, 2 * (i + 1) * m), a);
    }
    for (let j = 0; j < m; j++) {
      a.fill(0);
      for (let i = 0; i < m; i++) a[i] = work[2 * ((i >> 1) * m + j) + (i & 1)];
      engine.transform(b, a);
      for (let i = 0, k = 2 * j * m; i < 2 * m; i += 2, k += 2) {
        a[i] = b[i] * symbol[k] - b[i + 1] * symbol[k + 1];
        a[i + 1] = b[i] * symbol[k + 1] + b[i + 1] * symbol[k];
      }
      engine.inverseTransform(b, a);
      for (let i = 0; i < m; i++) work[2 * ((i >> 1) * m + j) + (i & 1)] = b[i];
    }
    for (let i = 0; i < n; i++) {
      engine.inverseTransform(a, work.subarray(2 * i * m, 2 * (i + 1) * m));
      out.set(a.subarray(0, m), i * m);
    }
  });
}

/** The best of each job over rounds in which they take turns, so that a busy spell of the machine hits all alike. */
function inTurns(jobs: (() => number | undefined)[]): (number | undefined)[] {
  const rounds = [0, 1, 2].map(() => jobs.map((job) => job() ?? Number.NaN));
  return jobs.map((_, j) => Math.min(...rounds.map((round) => round[j])) || undefined);
}

function withPortable(n: number): number {
  const x = wave(n * n);
  const plan = planConvolution({ shape: [n, n], kernel: x, even: true, backend: "portable" });
  return best(() => plan.apply(x), { runs: 2 });
}

const suite: Suite = (report) => {
  for (const n of [512, 1024]) {
    const [time = 0, two = 0, portable, pruned, fftw] = inTurns([
      () => ours(n, 1),
      () => ours(n, 2),
      () => withPortable(n),
      () => withFftJs(n),
      () => gcc<number>("fftw_convolution.c", ["-O3", "-march=native", "-ffast-math", "-lfftw3", "-lm"], n),
    ]);
    const job = `Convolution, ${n}², 1 thread`;
    report.race({ job, peer: "fft.js, padded", ours: time, theirs: portable, target: 6 });
    report.race({ job, peer: "fft.js, pruned and tuned", ours: time, theirs: pruned, target: 6 });
    report.race({ job, peer: "FFTW, padded", ours: time, theirs: fftw, target: 1.2 });
    report.race({ job: `Convolution, ${n}², 2 threads`, peer: "1 thread", ours: two, theirs: time });
  }
  // Two powers of two set the trend. The others lie just above a fast length, or are rich in threes and fives.
  const sizes = [
    512, 1024, 257, 289, 325, 375, 401, 433, 513, 541, 577, 625, 649, 729, 769, 811, 901, 1001, 1025,
  ];
  const costs = inTurns(sizes.map((n) => () => ours(n, 1, 0.2) / (n * n * Math.log2(n)))).map(Number);
  const worst = Math.max(...costs);
  const excess = (2 * worst) / (costs[0] + costs[1]);
  report.figure(
    "Convolution, worst of 17 awkward sizes from 257² to 1025², over the N log N trend",
    `${excess.toFixed(2)} at ${sizes[costs.indexOf(worst)]}²`,
    { text: "at most 1.5", met: excess <= 1.5 },
  );
};

export default suite;
