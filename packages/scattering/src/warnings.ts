// What makes an answer doubtful, each with what to do about it.
import { type Complex, type ComplexArray, cAbs, type Grid, nodePosition } from "@trapezia/core";
import { forEachRow, isZero, largest, stridesOf, wholeBox } from "./box.js";
import type { Order } from "./green/weights.js";

export const short = (value: number): string => {
  const rounded = Number(value.toPrecision(3));
  return rounded !== 0 && Math.abs(rounded) < 1e-3 ? value.toExponential(1) : String(rounded);
};

const place = (grid: Grid, index: number): string =>
  `(${nodePosition(grid, index)
    .map((x) => short(Math.abs(x) < 1e-9 * grid.step ? 0 : x))
    .join(", ")})`;

/** The largest |1 − V|, and at least 1: the square of the factor by which the medium shortens waves. */
export function largestIndexSquared({ re, im }: ComplexArray): number {
  let most = 1;
  for (let i = 0; i < re.length; i++) most = Math.max(most, (1 - re[i]) * (1 - re[i]) + im[i] * im[i]);
  return Math.sqrt(most);
}

/** `k` is the largest local wavenumber. The paper's tables stop at 2π points; the spectral rule still gives digits at 4. */
export function resolutionWarnings({ step, shape }: Grid, k: number, order: Order): string[] {
  const needed = order === "spectral" ? 4 : 5;
  const points = (2 * Math.PI) / (k * step);
  if (points >= needed) return [];
  const nodes = shape.map((n) => Math.ceil((n * 6) / points)).join(" × ");
  return [
    `The grid has only ${short(points)} points per wavelength where the wave is shortest, so the result is inaccurate. ` +
      `Use a step of at most ${short((step * points) / 6)} (${nodes} nodes on this box), which gives 6, or a smaller wavenumber.`,
  ];
}

/** A value this far below the peak costs about as many digits at the edge. */
const EDGE = 1e-6;

/** The largest value of some measure, and the node at which it is taken. */
export type Extreme = [size: number, index: number];

/** The largest value on the edge. `outer` tells whether the first and the last row are edges, which in a slab they may not be. */
export function edgeExtreme(
  shape: readonly number[],
  { re, im }: ComplexArray,
  outer = [true, true],
): Extreme {
  const length = shape[shape.length - 1];
  let [worst, where] = [0, 0];
  forEachRow(shape, wholeBox(shape), (start, indices) => {
    const onEdge = indices.some(
      (index, d) => (index === 0 && (d > 0 || outer[0])) || (index === shape[d] - 1 && (d > 0 || outer[1])),
    );
    for (let i = start; i < start + length; i += onEdge ? 1 : Math.max(1, length - 1)) {
      const size = Math.abs(re[i]) + Math.abs(im[i]);
      if (size > worst) [worst, where] = [size, i];
    }
  });
  return [worst, where];
}

function edgeWarnings(name: string, grid: Grid, [worst, where]: Extreme, peak: number): string[] {
  if (worst <= EDGE * peak) return [];
  return [
    `The ${name} does not vanish at the edge of the box: at ${place(grid, where)} it is ${short(worst / peak)} of its peak. ` +
      "It is taken as zero outside, and that jump limits the accuracy. Enlarge the box, or taper it to zero.",
  ];
}

/** The twelfth difference over 2¹², whose gain is 1 at the grid's highest frequency and 1/64 at half of that. */
const HIGH_PASS = [924, -792, 495, -220, 66, -12, 1].map((weight) => weight / 4096);
/** A jump gives 0.11 and a corner about 1e-3, while a Gaussian with three nodes to its standard deviation gives 1e-5. */
const ROUGH = 1e-4;

/**
 * Raises `worst` to the largest filtered value in [from, to), for neighbours `s` apart.
 * The filter spreads any feature over more than three nodes, so every third will do.
 */
function scanRoughness(f: Float64Array, from: number, to: number, s: number, worst: Extreme): void {
  for (let i = from; i < to; i += 3) {
    let sum = HIGH_PASS[0] * f[i];
    for (let j = 1; j <= 6; j++) sum += HIGH_PASS[j] * (f[i - j * s] + f[i + j * s]);
    if (Math.abs(sum) > worst[0]) [worst[0], worst[1]] = [Math.abs(sum), i];
  }
}

export function roughExtreme(shape: readonly number[], values: ComplexArray): Extreme {
  const worst: Extreme = [0, 0];
  for (const f of [values.re, values.im].filter((part) => !isZero(part))) {
    stridesOf(shape).forEach((s, axis) => {
      if (shape[axis] <= 12) return;
      const box = wholeBox(shape);
      box.from[axis] += 6;
      box.to[axis] -= 6;
      const length = box.to[shape.length - 1] - box.from[shape.length - 1];
      forEachRow(shape, box, (start) => scanRoughness(f, start, start + length, s, worst));
    });
  }
  return worst;
}

function roughnessWarnings(name: string, grid: Grid, [worst, where]: Extreme, peak: number): string[] {
  const { shape } = grid;
  if (Math.min(...shape) <= 12 && peak > 0) {
    return [
      `The grid has only ${Math.min(...shape)} nodes along an axis, too few to resolve the ${name} to high order. Use a finer grid.`,
    ];
  }
  if (worst <= ROUGH * peak) return [];
  return [
    `The ${name} is too rough for high order: near ${place(grid, where)} it changes by ${short(worst / peak)} of its peak at the scale ` +
      "of one step, as at a jump, a corner or noise. Smooth it over a few steps or refine the grid, and compare two grids to judge the error.",
  ];
}

export function describeSmoothness(
  name: string,
  grid: Grid,
  peak: number,
  edge: Extreme,
  rough: Extreme,
): string[] {
  return [...edgeWarnings(name, grid, edge, peak), ...roughnessWarnings(name, grid, rough, peak)];
}

/** Both rules need values that are smooth, and that vanish at the edge of the box. */
export function smoothnessWarnings(name: string, grid: Grid, values: ComplexArray): string[] {
  return describeSmoothness(
    name,
    grid,
    largest(values),
    edgeExtreme(grid.shape, values),
    roughExtreme(grid.shape, values),
  );
}

export function mediumWarnings(grid: Grid, k: Complex, potential: ComplexArray, order: Order): string[] {
  const shortest = cAbs(k) * Math.sqrt(largestIndexSquared(potential));
  return [...resolutionWarnings(grid, shortest, order), ...smoothnessWarnings("potential", grid, potential)];
}
