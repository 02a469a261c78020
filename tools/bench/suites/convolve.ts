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

const suite: Suite = (report) => {
  const unit = (n: number): number => n * n * Math.log2(n * n);
  const trend: number[] = [];
  for (const n of [512, 1024]) {
    const job = `Convolution, ${n}², 1 thread`;
    const time = ours(n, 1);
    trend.push(time / unit(n));
    report.race({ job, peer: "fft.js, pruned", ours: time, theirs: withFftJs(n), target: 6 });
    const kernel = wave(n * n);
    const portable = planConvolution({ shape: [n, n], kernel, even: true, backend: "portable" });
    report.race({
      job,
      peer: "fft.js, padded (the portable back end)",
      ours: time,
      theirs: best(() => portable.apply(kernel)),
      target: 6,
    });
    const fftw = gcc<number>(
      "fftw_convolution.c",
      ["-O3", "-march=native", "-ffast-math", "-lfftw3", "-lm"],
      n,
    );
    report.race({ job, peer: "FFTW, padded", ours: time, theirs: fftw, target: 1.2 });
    report.race({ job: `Convolution, ${n}², 2 threads`, peer: "1 thread", ours: ours(n, 2), theirs: time });
  }
  // Sizes just above a fast length, which need the most padding, and lengths rich in threes and fives.
  const sizes = [257, 289, 325, 375, 401, 433, 513, 541, 577, 625, 649, 729, 769, 811, 901, 1001, 1025];
  const costs = sizes.map((n) => ours(n, 1, 0.3) / unit(n) / ((trend[0] + trend[1]) / 2));
  const worst = Math.max(...costs);
  report.figure(
    "Convolution, worst of 17 awkward sizes from 257² to 1025², over the N log N trend",
    `${worst.toFixed(2)} at ${sizes[costs.indexOf(worst)]}²`,
    { text: "at most 1.5", met: worst <= 1.5 },
  );
};

export default suite;
