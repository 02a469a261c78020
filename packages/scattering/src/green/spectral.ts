// The truncated-kernel weights of Vico, Greengard and Ferrando (J. Comput. Phys. 323, 2016). No two nodes are further
// apart than L, so cutting G off there changes nothing; and with a period of the box plus L, no image reaches the box.
import { fastLength, fft } from "@trapezia/convolve";
import { type Complex, type ComplexArray, checkpoint, complexArray, type RunOptions } from "@trapezia/core";
import { product } from "../box.js";
import { helmholtzTransform, laplaceTransform, type RadialTransform } from "./truncated.js";

/** Samples mirrored and transformed at a time: enough to hide the cost of a call, few enough to stay in cache. */
const BATCH = 2 ** 14;

const radiusOf = (shape: readonly number[]): number => Math.hypot(...shape) + 1;

/** Half the period along each axis, in steps. */
export const halfPeriods = (shape: readonly number[]): number[] =>
  shape.map((n) => fastLength(Math.ceil((n + radiusOf(shape)) / 2)));

/** Transforms the even extension of x, seen as [outer, half + 1, inner], along its middle axis, and keeps `keep` terms. */
export function cosineTransform(
  x: ComplexArray,
  half: number,
  inner: number,
  keep: number,
  out?: ComplexArray,
): ComplexArray {
  const lines = x.re.length / (half + 1);
  const result = out ?? complexArray(lines * keep);
  const period = 2 * half;
  const batch = Math.min(lines, 2 * Math.ceil(BATCH / period));
  const work = complexArray(batch * period);
  const startOf = (line: number, count: number): number =>
    Math.floor(line / inner) * count * inner + (line % inner);
  for (let first = 0; first < lines; first += batch) {
    const count = Math.min(batch, lines - first);
    for (const part of ["re", "im"] as const) {
      const [from, to] = [x[part], work[part]];
      for (let b = 0; b < count; b++) {
        const start = startOf(first + b, half + 1);
        to[b * period] = from[start];
        for (let j = 1; j <= half; j++)
          to[b * period + j] = to[(b + 1) * period - j] = from[start + j * inner];
      }
    }
    fft(work, { shape: [batch, period], out: work });
    for (const part of ["re", "im"] as const) {
      const [from, to] = [work[part], result[part]];
      for (let b = 0; b < count; b++) {
        const start = startOf(first + b, keep);
        for (let j = 0; j < keep; j++) to[start + j * inner] = from[b * period + j];
      }
    }
  }
  return result;
}

export function radialTransform(
  shape: readonly number[],
  step: number,
  kh: Complex | undefined,
): RadialTransform {
  return kh
    ? helmholtzTransform(shape.length, radiusOf(shape), kh)
    : laplaceTransform(shape.length, radiusOf(shape), step);
}

/** Ĝ at the frequencies [first, last) of the first axis, transformed back along the other axes. */
export function spectralPlanes(
  shape: readonly number[],
  transform: RadialTransform,
  first: number,
  last: number,
  run: RunOptions,
): ComplexArray {
  const halves = halfPeriods(shape);
  const squares = halves.map((half) =>
    Float64Array.from({ length: half + 1 }, (_, j) => ((Math.PI * j) / half) ** 2),
  );
  const [, middle, inner = Float64Array.of(0)] = squares;
  const planeSamples = middle.length * inner.length;
  const planeSize = product(shape.slice(1));
  const planes = complexArray((last - first) * planeSize);
  const batch = 2 * Math.ceil(BATCH / planeSamples / 2);
  const [frequencies, work] = [new Float64Array(batch * planeSamples), complexArray(batch * planeSamples)];
  for (let start = first; start < last; start += batch) {
    const end = Math.min(last, start + batch);
    let count = 0;
    for (let i = start; i < end; i++) {
      for (let j = 0; j < middle.length; j++) {
        for (let l = 0; l < inner.length; l++)
          frequencies[count++] = Math.sqrt(squares[0][i] + middle[j] + inner[l]);
      }
    }
    let values = slice(work, 0, count);
    transform(frequencies.subarray(0, count), values);
    if (shape.length === 3) values = cosineTransform(values, halves[2], 1, shape[2]);
    cosineTransform(
      values,
      halves[1],
      shape[2] ?? 1,
      shape[1],
      slice(planes, (start - first) * planeSize, (end - first) * planeSize),
    );
    checkpoint(run, { stage: "set-up", fraction: (0.7 * (end - first)) / (last - first) });
  }
  return planes;
}

const slice = ({ re, im }: ComplexArray, from: number, to: number): ComplexArray => ({
  re: re.subarray(from, to),
  im: im.subarray(from, to),
});

/** The weights on the grid of unit step, times the number of nodes in a period. */
export function spectralSums(
  shape: readonly number[],
  step: number,
  kh: Complex | undefined,
  run: RunOptions,
): ComplexArray {
  const [half] = halfPeriods(shape);
  const planes = spectralPlanes(shape, radialTransform(shape, step, kh), 0, half + 1, run);
  return cosineTransform(planes, half, product(shape.slice(1)), shape[0], slice(planes, 0, product(shape)));
}
