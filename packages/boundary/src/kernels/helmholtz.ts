import {
  type Complex,
  type ComplexArray,
  cLog,
  cMul,
  complexArray,
  cScale,
  describe,
  toComplex,
} from "@trapezia/core";
import { besselJArray, besselJSequence, hankel1Array } from "@trapezia/special";
import type { Kernel, Pairs, Stencil, Trace } from "./kernel.js";
import { addCurveLimits, fromRadial, type Radial, radialStore, scalarTerms } from "./radial.js";
import { helmholtzSums } from "./sums.js";

const EULER_GAMMA = 0.5772156649015329;
const SPACE = 1 / (4 * Math.PI);
/** Below this, k² leaves the range of doubles. */
const LEAST_WAVENUMBER = 1e-100;

export function checkWavenumber(caller: string, value: unknown): Complex {
  const k = toComplex(caller, "wavenumber", value);
  if (k.re < 0 || k.im < 0) {
    throw new RangeError(
      `${caller}: wavenumber must have no negative real or imaginary part, got ${describe(value)}`,
    );
  }
  if (Math.hypot(k.re, k.im) < LEAST_WAVENUMBER) {
    throw new RangeError(
      `${caller}: wavenumber must be at least ${LEAST_WAVENUMBER} in size, got ${describe(value)}; zero is Laplace's equation`,
    );
  }
  return k;
}

/** The first `count` values of one radial part, as a complex array. */
const view = (re: Float64Array, im: Float64Array, count: number): ComplexArray => ({
  re: re.subarray(0, count),
  im: im.subarray(0, count),
});

/** From Z₀(kr) in g₀ and Z₁(kr) in g₁, makes g₀ = a·w·Z₀ and g₁ = a·w·k·Z₁/r. */
function scaleCylinder(
  k: Complex,
  a: Complex,
  weights: Float64Array | undefined,
  pairs: Pairs,
  re: Radial,
  im: Radial,
): void {
  const b = cMul(a, k);
  for (let j = 0; j < pairs.count; j++) {
    const w = weights ? weights[j] : 1;
    const over = w / pairs.distances[j];
    const x = re.g0[j];
    const y = re.g1[j];
    re.g0[j] = w * (a.re * x - a.im * im.g0[j]);
    im.g0[j] = w * (a.re * im.g0[j] + a.im * x);
    re.g1[j] = over * (b.re * y - b.im * im.g1[j]);
    im.g1[j] = over * (b.re * im.g1[j] + b.im * y);
  }
}

/** g₂ = (k²g₀ − dimension·g₁)/r², which is the Helmholtz equation. */
function completeRadial(
  square: Complex,
  { dimension, count, distances }: Pairs,
  re: Radial,
  im: Radial,
): void {
  for (let j = 0; j < count; j++) {
    const inverse = 1 / distances[j] ** 2;
    re.across[j] = re.g1[j];
    im.across[j] = im.g1[j];
    re.g2[j] = (square.re * re.g0[j] - square.im * im.g0[j] - dimension * re.g1[j]) * inverse;
    im.g2[j] = (square.re * im.g0[j] + square.im * re.g0[j] - dimension * im.g1[j]) * inverse;
  }
}

function sphericalWave(k: Complex, { count, distances }: Pairs, re: Radial, im: Radial): void {
  for (let j = 0; j < count; j++) {
    const r = distances[j];
    const size = ((k.im === 0 ? 1 : Math.exp(-k.im * r)) * SPACE) / r;
    re.g0[j] = size * Math.cos(k.re * r);
    im.g0[j] = size * Math.sin(k.re * r);
    // g₁ = (1 − ikr) g₀/r².
    re.g1[j] = ((1 + k.im * r) * re.g0[j] + k.re * r * im.g0[j]) / (r * r);
    im.g1[j] = ((1 + k.im * r) * im.g0[j] - k.re * r * re.g0[j]) / (r * r);
  }
}

/** The factor of −log r in (i/4)H₀(kr) is J₀(kr)/(2π). */
function logParts(k: Complex, pairs: Pairs, log: Float64Array, re: Radial, im: Radial): void {
  const { count } = pairs;
  const r = pairs.distances.subarray(0, count);
  if (k.im === 0) {
    besselJArray(0, r, { factor: k.re, out: re.g0.subarray(0, count) });
    besselJArray(1, r, { factor: k.re, out: re.g1.subarray(0, count) });
    im.g0.fill(0, 0, count);
    im.g1.fill(0, 0, count);
  } else {
    const out = complexArray(2);
    for (let j = 0; j < count; j++) {
      // Beyond the logarithm's stencil J may be huge, and is not needed.
      besselJSequence(1, log[j] === 0 ? 0 : cScale(k, r[j]), { out });
      [re.g0[j], re.g1[j]] = out.re;
      [im.g0[j], im.g1[j]] = out.im;
    }
  }
  scaleCylinder(k, { re: 1 / (2 * Math.PI), im: 0 }, log, pairs, re, im);
}

/** Only the terms odd in r are singular: cos kr in G, and c = cos kr + kr sin kr in its derivatives. */
function oddParts(k: Complex, trace: Trace, pairs: Pairs, { terms }: Stencil, re: Radial, im: Radial): void {
  const [first, second, third] = terms;
  for (let j = 0; j < pairs.count; j++) {
    const x = k.re * pairs.distances[j];
    const y = k.im * pairs.distances[j];
    const growth = y === 0 ? 1 : Math.exp(y);
    const cosh = (SPACE * (growth + 1 / growth)) / 2;
    const sinh = (SPACE * (growth - 1 / growth)) / 2;
    const cos = Math.cos(x);
    const sin = Math.sin(x);
    const cosRe = cos * cosh;
    const cosIm = -sin * sinh;
    const cRe = cosRe + x * sin * cosh - y * cos * sinh;
    const cIm = cosIm + x * cos * sinh + y * sin * cosh;
    if (trace === "value") {
      re.g0[j] = first[j] * cosRe;
      im.g0[j] = first[j] * cosIm;
      re.g1[j] = second[j] * cRe;
      im.g1[j] = second[j] * cIm;
    } else {
      re.g1[j] = first[j] * cRe;
      im.g1[j] = first[j] * cIm;
      re.across[j] = second[j] * cRe;
      im.across[j] = second[j] * cIm;
      re.g2[j] = third[j] * ((x * x - y * y) * cosRe - 2 * x * y * cosIm - 3 * cRe);
      im.g2[j] = third[j] * ((x * x - y * y) * cosIm + 2 * x * y * cosRe - 3 * cIm);
    }
  }
  // The limits of the smooth terms: ik/(4π) in S and ik³/(12π) in H.
  const cube = cMul(k, cMul(k, k));
  re.g0[0] -= SPACE * k.im;
  im.g0[0] += SPACE * k.re;
  re.across[0] -= (SPACE * cube.im) / 3;
  im.across[0] += (SPACE * cube.re) / 3;
}

/** G = (i/4)H₀⁽¹⁾(kr) or e^(ikr)/(4πr). */
export function helmholtzKernel(dimension: number, trace: Trace, k: Complex): Kernel {
  const stores = [radialStore(), radialStore()];
  const square = cMul(k, k);
  const logK = cLog(cScale(k, 0.5));
  const write = (pairs: Pairs, re: Radial, im: Radial, single: Float64Array, double: Float64Array): void => {
    fromRadial(trace, pairs, re, 0, 2, single, double);
    fromRadial(trace, pairs, im, 1, 2, single, double);
  };
  return {
    rows: 2,
    columns: 2,
    complex: true,
    hypersingular: trace !== "value",
    terms: scalarTerms(trace),
    values(pairs, single, double) {
      const { count } = pairs;
      const re = stores[0](count);
      const im = stores[1](count);
      if (dimension === 3) sphericalWave(k, pairs, re, im);
      else {
        const r = pairs.distances.subarray(0, count);
        hankel1Array(0, r, { factor: k, out: view(re.g0, im.g0, count) });
        hankel1Array(1, r, { factor: k, out: view(re.g1, im.g1, count) });
        scaleCylinder(k, { re: 0, im: 0.25 }, undefined, pairs, re, im);
      }
      if (trace !== "value") completeRadial(square, pairs, re, im);
      write(pairs, re, im, single, double);
    },
    corrections(pairs, stencil, single, double) {
      const re = stores[0](pairs.count);
      const im = stores[1](pairs.count);
      if (dimension === 3) {
        oddParts(k, trace, pairs, stencil, re, im);
        write(pairs, re, im, single, double);
        return;
      }
      logParts(k, pairs, stencil.log, re, im);
      completeRadial(square, pairs, re, im);
      write(pairs, re, im, single, double);
      // At the node itself, from the series of H₀; see (24) of Wu & Martinsson (2022).
      const own = {
        re: (stencil.log[0] - EULER_GAMMA - logK.re) / (2 * Math.PI),
        im: 0.25 - logK.im / (2 * Math.PI),
      };
      const limit = trace === "value" ? own : cMul(square, { re: (own.re + SPACE) / 2, im: own.im / 2 });
      single.fill(0, 0, 2);
      double.fill(0, 0, 2);
      (trace === "value" ? single : double).set([limit.re, limit.im]);
      addCurveLimits(trace, pairs, stencil, 2, single, double);
    },
    plan: (options) => helmholtzSums(trace, k, options),
  };
}
