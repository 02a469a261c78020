import {
  type Complex,
  type ComplexArray,
  cExp,
  checkAllFinite,
  checkOptions,
  cMul,
  complexArray,
  describe,
  type Field,
  type Grid,
  sampleComplex,
  toFloat64,
} from "@trapezia/core";
import { singularStencil } from "@trapezia/singular";
import { forEachRow, largest, product, stridesOf, wholeBox } from "./box.js";
import { greenOnGrid } from "./green/samples.js";

/** The plane wave e^(ik·d·x) along a direction of any length, the field G(x − source) of a unit source, or any field. */
export type Incident = { direction: readonly number[] } | { source: readonly number[] } | Field;

export interface IncidentSamples {
  /** New arrays, which the caller may write to. */
  values: ComplexArray;
  warnings: string[];
}

function checkVector(caller: string, name: string, value: unknown, length: number): number[] {
  const vector = toFloat64(caller, name, value, length);
  checkAllFinite(caller, name, vector);
  return [...vector];
}

function unitVector(caller: string, name: string, vector: readonly number[]): number[] {
  const length = Math.hypot(...vector);
  if (length === 0) throw new RangeError(`${caller}: ${name} must not be zero, got ${describe(vector)}`);
  return vector.map((component) => component / length);
}

/** e^(ik·component·x) at the nodes along one axis. */
export function axisWave(
  { origin, step, shape }: Grid,
  axis: number,
  k: Complex,
  component: number,
): ComplexArray {
  const wave = complexArray(shape[axis]);
  for (let j = 0; j < shape[axis]; j++) {
    const distance = component * (origin[axis] + step * j);
    ({ re: wave.re[j], im: wave.im[j] } = cExp({ re: -k.im * distance, im: k.re * distance }));
  }
  return wave;
}

function planeWave(grid: Grid, k: Complex, direction: readonly number[]): ComplexArray {
  const { re, im } = complexArray(product(grid.shape));
  const waves = direction.map((component, axis) => axisWave(grid, axis, k, component));
  const row = waves[waves.length - 1];
  forEachRow(grid.shape, wholeBox(grid.shape), (start, indices) => {
    const factor = indices
      .map((index, d): Complex => ({ re: waves[d].re[index], im: waves[d].im[index] }))
      .reduce(cMul);
    for (let j = 0; j < row.re.length; j++) {
      re[start + j] = factor.re * row.re[j] - factor.im * row.im[j];
      im[start + j] = factor.re * row.im[j] + factor.im * row.re[j];
    }
  });
  return { re, im };
}

/**
 * A source in the box may lie on a node, or all but on one. The nearest node therefore gets the value that makes
 * the trapezoidal rule integrate the singularity, instead of a sample.
 */
function pointSource(
  grid: Grid,
  k: Complex,
  source: number[],
  potential: ComplexArray,
  peak?: number,
): IncidentSamples {
  const { origin, step, shape } = grid;
  const values = greenOnGrid(grid, k, source);
  const position = source.map((x, d) => (x - origin[d]) / step);
  const nearest = position.map(Math.round);
  if (nearest.some((index, d) => index < 0 || index >= shape[d])) return { values, warnings: [] };

  const at = stridesOf(shape).reduce((sum, stride, d) => sum + stride * nearest[d], 0);
  const inMedium = Math.hypot(potential.re[at], potential.im[at]) > 1e-6 * (peak ?? largest(potential));
  const shift = position.map((x, d) => x - nearest[d]);
  if (inMedium || Math.hypot(...shift) < 1e-6) {
    const limit = Math.min(1, 4 / (Math.hypot(k.re, k.im) * step));
    const kernel = { wavenumber: { re: limit * k.re, im: limit * k.im } };
    const { weights } = singularStencil({ kernel, dimension: shape.length, order: 2, step, shift });
    values.re[at] = weights.re.reduce((a, b) => a + b) / step ** shape.length;
    values.im[at] = weights.im.reduce((a, b) => a + b) / step ** shape.length;
  }
  const warning =
    `The source at (${source.join(", ")}) lies inside the medium, where its singular field limits the result to about third order. ` +
    "Move it to where the potential vanishes, or compare two grids to judge the error.";
  return { values, warnings: inMedium ? [warning] : [] };
}

export function sampleIncident(
  caller: string,
  incident: Incident | undefined,
  grid: Grid,
  k: Complex,
  potential: ComplexArray,
  /** The largest potential, when `grid` is only a slab of the medium. */
  peak?: number,
): IncidentSamples {
  const dimensions = grid.shape.length;
  const given =
    incident === undefined ? { direction: grid.shape.map((_, d) => (d === 0 ? 1 : 0)) } : incident;
  if (typeof given === "object" && given !== null && "source" in given) {
    checkOptions(`${caller}: incident`, given, ["source"]);
    return pointSource(
      grid,
      k,
      checkVector(caller, "incident.source", given.source, dimensions),
      potential,
      peak,
    );
  }
  if (typeof given === "object" && given !== null && "direction" in given) {
    checkOptions(`${caller}: incident`, given, ["direction"]);
    const direction = unitVector(
      caller,
      "incident.direction",
      checkVector(caller, "incident.direction", given.direction, dimensions),
    );
    const values = planeWave(grid, k, direction);
    if (k.im > 0 && ![values.re, values.im].every((part) => part.every((value) => Math.abs(value) < 1e300))) {
      throw new RangeError(
        `${caller}: a plane wave with wavenumber ${describe(k)} overflows on this grid; move the grid nearer the origin, or use a source`,
      );
    }
    return { values, warnings: [] };
  }
  const { re, im } = sampleComplex(caller, "incident", given, grid);
  return { values: { re: re.slice(), im: im.slice() }, warnings: [] };
}
