import { ConvergenceError, cAdd, cDiv, cMul, cScale } from "@trapezia/core";
import { besselJ } from "@trapezia/special";
import { expect, test } from "vitest";
import { fourierTransform, integrateOscillatory } from "../src/index.js";
import paper from "./fixtures/alpert-1999.json";
import { range } from "./helpers.js";

const { cos, exp, log, sin, sqrt, PI } = Math;
const INF = Number.POSITIVE_INFINITY;
const ROOT = { power: -0.5 };
const EULER = 0.5772156649015329;

function expectValue({ value, error }, re, im) {
  const gap = Math.hypot(value.re - re, value.im - im);
  expect(gap).toBeLessThan(1e-12 * Math.hypot(re, im) + 2e-15);
  expect(gap).toBeLessThan(error + 4e-16 * Math.hypot(re, im));
}

test.each([1, -3, 1e-4, 1e4])(
  "Fresnel's integrals and a decaying exponential at frequency %d",
  (frequency) => {
    const size = sqrt(PI / (2 * Math.abs(frequency)));
    const sign = Math.sign(frequency);
    expectValue(
      integrateOscillatory((x) => 1 / sqrt(x), 0, INF, { frequency, left: ROOT }),
      size,
      sign * size,
    );
    expectValue(
      integrateOscillatory((x) => 1 / sqrt(x), INF, 0, { frequency, right: ROOT }),
      -size,
      -sign * size,
    );
    expectValue(
      integrateOscillatory((x) => 1 / sqrt(-x), -INF, 0, { frequency, right: ROOT }),
      size,
      -sign * size,
    );
    expectValue(
      integrateOscillatory((x) => 1 / sqrt(-x), 0, -INF, { frequency, left: ROOT }),
      -size,
      sign * size,
    );
    const square = 1 + frequency ** 2;
    expectValue(
      integrateOscillatory((x) => exp(-x), 0, INF, { frequency }),
      1 / square,
      frequency / square,
    );
  },
);

test("finite limits, a logarithm, and a peak far out", () => {
  expectValue(
    integrateOscillatory((_, d) => 1 / sqrt(d * (2 - d)), -1, 1, { frequency: 50, left: ROOT, right: ROOT }),
    PI * besselJ(0, 50),
    0,
  );
  const { value } = integrateOscillatory((x) => exp(-x) * log(x), 0, INF, { frequency: 1, left: "log" });
  const truth = cDiv({ re: -EULER - log(2) / 2, im: PI / 4 }, { re: 1, im: -1 });
  expectValue({ value, error: 1e-14 }, truth.re, truth.im);
  const peak = integrateOscillatory((x) => 1 / (1 + (x - 1000) ** 2), -INF, INF, { frequency: 1 });
  expectValue(peak, (PI / Math.E) * cos(1000), (PI / Math.E) * sin(1000));
});

/** The amplitude of Alpert's eq. 95, which decays like 1/x. */
const poles = (z) =>
  range(21).reduce((sum, k) => cAdd(sum, cDiv({ re: k - 9, im: 0 }, { re: z.re + k - 10, im: z.im + 1 })), {
    re: 0,
    im: 0,
  });
const onAxis = (x) => poles({ re: x, im: 0 });

test("Alpert's integral, with tails on the real axis and off it", () => {
  const [real, complex] = [undefined, poles].map((continuation) =>
    integrateOscillatory(onAxis, -INF, INF, { frequency: -1, continuation }),
  );
  for (const result of [real, complex])
    expectValue(result, Number(paper.table5.exact.re), Number(paper.table5.exact.im));
  expect(complex.evaluations).toBeLessThan(real.evaluations);
});

test("no number comes back for a divergent or unsuitable integrand", () => {
  for (const f of [() => 1, (x) => x, (x) => 1 + 1 / x])
    expect(() => integrateOscillatory(f, 1, INF, { frequency: 1 })).toThrow(/divergent/);
  expect(() =>
    integrateOscillatory((x) => cos(x) / x, 1, INF, { frequency: 1, maxEvaluations: 50_000 }),
  ).toThrow(ConvergenceError);
  expect(() => integrateOscillatory((x) => 1 / sqrt(x), 0, INF, { frequency: 1 })).toThrow(
    /declare it with left/,
  );
  expect(() => integrateOscillatory(exp, -INF, 0, { frequency: 0 })).toThrow(/nonzero/);
});

function expectTransform({ frequencies, values, error }, truth, bound) {
  const gaps = frequencies.map((omega, k) =>
    Math.hypot(values.re[k] - truth(omega).re, values.im[k] - truth(omega).im),
  );
  expect(Math.max(...gaps)).toBeLessThan(Math.min(bound, error));
}

test("the transform of 1/√(1 − x²) is πJ₀", () => {
  const truth = (omega) => ({ re: PI * besselJ(0, Math.abs(omega)), im: 0 });
  const ends = { left: ROOT, right: ROOT };
  const result = fourierTransform((_, d) => 1 / sqrt(d * (2 - d)), -1, 1, { count: 1000, ...ends });
  expectTransform(result, truth, 1e-13);
  expect(result.evaluations).toBeLessThan(60 * 1000);
  expectTransform(
    fourierTransform((x) => 1 / sqrt((1 - x) * (1 + x)), -1, 1, {
      count: 41,
      first: -20,
      spacing: PI / 3,
      ...ends,
    }),
    truth,
    1e-12,
  );
});

test("transforms of slowly decaying functions", () => {
  const wave = (angle) => ({ re: cos(angle), im: sin(angle) });
  const residues = (omega) =>
    range(21).reduce((sum, k) => cAdd(sum, cScale(wave((k - 10) * omega), k - 9)), { re: 0, im: 0 });
  const truth = (omega) => cMul(residues(omega), { re: 0, im: -2 * PI * exp(-omega) });
  expectTransform(fourierTransform(onAxis, -INF, INF, { count: 16, spacing: 0.5 }), truth, 1e-11);
  const fresnel = (sign) => (omega) => cScale(wave(-2 * omega - (sign * PI) / 4), sqrt(PI / omega));
  expectTransform(
    fourierTransform((_, d) => 1 / sqrt(d), 2, INF, { count: 50, spacing: 1, left: ROOT }),
    fresnel(1),
    1e-13,
  );
  expectTransform(
    fourierTransform((_, d) => 1 / sqrt(d), -INF, 2, { count: 50, spacing: 1, right: ROOT }),
    fresnel(-1),
    1e-13,
  );
});

test("transforms that cannot be had are refused", () => {
  expect(() => fourierTransform((x) => 1 / sqrt(x), 0, 1, { count: 4, maxEvaluations: 10_000 })).toThrow(
    /undeclared singularity/,
  );
  expect(() => fourierTransform(() => 1, 0, INF, { count: 4, spacing: 1 })).toThrow(/divergent/);
  expect(() => fourierTransform(exp, 0, 1, { count: 4, spacing: 1 })).toThrow(/spacing must be/);
  expect(() => fourierTransform(exp, -INF, 0, { count: 4, spacing: 1, first: 0 })).toThrow(
    /must not include 0/,
  );
  expect(() => fourierTransform(exp, 0, 1, { count: 1e9 })).toThrow(/count/);
});
