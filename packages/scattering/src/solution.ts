import {
  type ComplexArray,
  cMul,
  complexArray,
  cScale,
  type Points,
  packPoints,
  unitDirections,
} from "@trapezia/core";
import { forEachRow, largest, product, supportOf } from "./box.js";
import { planGreen, scaleInPlace } from "./green/weights.js";
import { interpolator, stencilFits, stencilWidth } from "./interpolate.js";
import type { Medium } from "./medium.js";
import { farFieldOf, NEGLIGIBLE, radiate } from "./radiation.js";

export interface ScatteringSolution {
  /** The scattered field at the nodes. */
  scattered: ComplexArray;
  /** The incident field plus the scattered one, at the nodes. */
  total: ComplexArray;
  /** The scattered field anywhere, inside the box or outside. */
  at(points: Points): ComplexArray;
  /** F(d) for directions d of any length: far away the scattered field is F·e^(ikr)/√r in 2D, and F·e^(ikr)/r in 3D. */
  farField(directions: Points): ComplexArray;
  /** ∫|F|² over all directions: for a plane wave, the scattering cross-section. It needs a real wavenumber. */
  crossSection(): number;
  iterations: number;
  /** The true relative residual of the discrete equation. */
  residual: number;
  warnings: string[];
}

type Fields = Pick<ScatteringSolution, "scattered" | "total" | "at" | "farField" | "crossSection">;

/** The trapezoidal rule's error at this many steps from the density is e^(−2π·6), below rounding. */
export const CLEARANCE = 6;
/** A sum over the whole density for about this many points costs as much as extending the field. */
const FEW_POINTS = 32;

/** −k²·V·total, which radiates the scattered field. */
export function densityOf(
  { k, potential }: Pick<Medium, "k" | "potential">,
  total: ComplexArray,
): ComplexArray {
  const density = complexArray(total.re.length);
  for (let i = 0; i < total.re.length; i++) {
    density.re[i] = potential.re[i] * total.re[i] - potential.im[i] * total.im[i];
    density.im[i] = potential.re[i] * total.im[i] + potential.im[i] * total.re[i];
  }
  return scaleInPlace(density, cScale(cMul(k, k), -1));
}

/** Interpolates the scattered field on the grid extended by `margin` nodes, which one more convolution gives. */
function extend(
  { grid, k, order }: Medium,
  density: ComplexArray,
  margin: number,
  threads?: number,
): ReturnType<typeof interpolator> {
  const wider = { ...grid, shape: grid.shape.map((n) => n + 2 * margin) };
  const field = complexArray(product(wider.shape));
  const length = grid.shape[grid.shape.length - 1];
  let from = 0;
  forEachRow(
    wider.shape,
    { from: grid.shape.map(() => margin), to: grid.shape.map((n) => n + margin) },
    (start) => {
      field.re.set(density.re.subarray(from, from + length), start);
      field.im.set(density.im.subarray(from, from + length), start);
      from += length;
    },
  );
  const green = planGreen({ grid: wider, k, order }, { re: 1, im: 0 }, { threads });
  try {
    green.apply(field, { out: field });
  } finally {
    green.dispose();
  }
  return interpolator(wider, field);
}

export function describeFields(
  medium: Medium,
  scattered: ComplexArray,
  total: ComplexArray,
  threads?: number,
): Fields {
  const { grid, k } = medium;
  const { origin, step, shape } = grid;
  const dimensions = shape.length;
  const margin = CLEARANCE + stencilWidth(dimensions) / 2;
  let known: ComplexArray | undefined;
  let extended: ReturnType<typeof interpolator> | undefined;
  const density = (): ComplexArray => {
    known ??= densityOf(medium, total);
    return known;
  };

  function at(points: Points): ComplexArray {
    const packed = packPoints("at", "points", points, dimensions);
    const values = complexArray(packed.length / dimensions);
    const positionOf = (index: number): number[] =>
      origin.map((x, d) => (packed[index * dimensions + d] - x) / step);
    const isNear = (index: number, from: readonly number[], to: readonly number[]): boolean =>
      positionOf(index).every((x, d) => x > from[d] - CLEARANCE && x < to[d] - 1 + CLEARANCE);
    const interpolate = interpolator(grid, scattered);
    const zero = shape.map(() => 0);
    let [rim, far]: number[][] = [[], []];
    for (let index = 0; index < values.re.length; index++) {
      const position = positionOf(index);
      if (stencilFits(shape, position)) interpolate(position, values, index);
      else (isNear(index, zero, shape) ? rim : far).push(index);
    }
    if (!extended && rim.length > 0 && rim.length <= FEW_POINTS) {
      const support = supportOf(shape, density(), NEGLIGIBLE * largest(density()));
      if (!support || !rim.some((index) => isNear(index, support.from, support.to)))
        [rim, far] = [[], far.concat(rim)];
    }
    for (const index of rim) {
      extended ??= extend(medium, density(), margin, threads);
      extended(
        positionOf(index).map((x) => x + margin),
        values,
        index,
      );
    }
    if (far.length > 0) {
      const targets = new Float64Array(far.length * dimensions).map(
        (_, i) => packed[far[Math.floor(i / dimensions)] * dimensions + (i % dimensions)],
      );
      const { re, im } = radiate(grid, k, density(), targets, threads);
      far.forEach((index, i) => {
        values.re[index] = re[i];
        values.im[index] = im[i];
      });
    }
    return values;
  }

  /** The power that the density radiates, k·∫|F|², is Im ∫ conj(density)·scattered, so no directions are needed. */
  function crossSection(): number {
    if (k.im !== 0)
      throw new RangeError(
        "crossSection: the wavenumber must be real, since an absorbing background lets no power out",
      );
    const { re, im } = density();
    let power = 0;
    for (let i = 0; i < re.length; i++) power += re[i] * scattered.im[i] - im[i] * scattered.re[i];
    return (power * step ** dimensions) / k.re;
  }

  return {
    scattered,
    total,
    at,
    crossSection,
    farField: (directions) =>
      farFieldOf(grid, k, density(), unitDirections("farField", "directions", directions, dimensions)),
  };
}
