// From the options of `trapezia scatter` to a grid, a potential and an incident wave.
import { type Complex, type ComplexArray, cAbs, cDiv, cMul, type Grid } from "@trapezia/core";
import {
  type FieldRequest,
  type FormulaField,
  type GridOptions,
  openField,
  readPoints,
  type SampledField,
} from "../field-input.js";
import type { Shell } from "../shell.js";
import { formatComplex, formatNumber, formatPoint } from "../text.js";

export interface ProblemOptions extends GridOptions {
  potential?: string;
  speed?: string;
  c0?: number;
  k: Complex;
  dimension?: number;
  direction?: number[];
  angle?: number;
  source?: number[];
  incident?: string;
  probe?: number[][];
  probes?: string;
}

export type Medium =
  Float64Array | ComplexArray | ((...x: number[]) => number) | ((...x: number[]) => Complex);

export interface Problem {
  grid: Grid;
  wavenumber: Complex;
  /** A formula stays a function, so that the solver can refuse a grid before anything is sampled on it. */
  potential: Medium;
  incident?: { direction: number[] } | { source: number[] } | Medium;
  probes: Float64Array;
}

function asField(field: SampledField | FormulaField): Medium {
  if (field.source === "unsampled") return field.isComplex ? field.complex : field.real;
  return field.im ? { re: field.re, im: field.im } : field.re;
}

/** V = 1 − (c₀/c)². A speed with a negative imaginary part absorbs. */
function potentialOfSpeed(speed: Complex, c0: number, place: () => string): Complex {
  if (!(speed.re > 0 && Number.isFinite(cAbs(speed)))) {
    const got = speed.im === 0 ? formatNumber(speed.re) : formatComplex(speed);
    throw new RangeError(`the speed of sound must be positive and finite, got ${got} at ${place()}`);
  }
  const index = cDiv({ re: c0, im: 0 }, speed);
  const squared = cMul(index, index);
  return { re: 1 - squared.re, im: 0 - squared.im };
}

/** Ten nodes a wavelength in 2D and six in 3D, within bounds that one machine solves in reasonable time. */
function defaultCount({ k, box = [-1, 1] }: ProblemOptions, dimensions: number): number {
  const side = Math.max(...box.map((end, d) => (d % 2 === 1 ? end - box[d - 1] : 0)));
  const wavelengths = (cAbs(k) * side) / (2 * Math.PI);
  const [perWavelength, least, most] = dimensions === 2 ? [10, 128, 2048] : [6, 48, 128];
  return Math.min(most, Math.max(least, 16 * Math.ceil((perWavelength * wavelengths) / 16)));
}

function readMedium(shell: Shell, options: ProblemOptions): Pick<Problem, "grid" | "potential"> {
  const { potential, speed, c0 } = options;
  const hasDepth = [options.direction, options.source, ...(options.probe ?? [])].some(
    (point) => point?.length === 3,
  );
  const dimensions = options.dimension ? [options.dimension] : hasDepth ? [3, 2] : [2, 3];
  const request = { dimensions, defaultCount: (count: number) => defaultCount(options, count) };
  const open = (
    flag: string,
    value: string,
    more: Partial<FieldRequest> = {},
  ): SampledField | FormulaField => {
    const field = openField(shell, flag, value, options, { ...request, ...more });
    if (options.range && field.source !== "png")
      throw new RangeError("--range is only for a medium in a PNG file");
    return field;
  };
  if (potential !== undefined) {
    const field = open("--potential", potential);
    return { grid: field.grid, potential: asField(field) };
  }
  if (speed === undefined) throw new RangeError("give the medium with --potential, or with --speed and --c0");
  if (c0 === undefined) throw new RangeError("--speed needs --c0, the speed of sound outside the medium");
  const field = open("--speed", speed, {
    transparent: c0,
    needsRange: "a picture of speeds needs --range BLACK,WHITE, the speeds that black and white stand for",
    convert({ re, im }, placeOf) {
      for (let node = 0; node < re.length; node++) {
        const value = potentialOfSpeed({ re: re[node], im: im?.[node] ?? 0 }, c0, () => placeOf(node));
        re[node] = value.re;
        if (im) im[node] = value.im;
      }
      return { re, im };
    },
  });
  if (field.source !== "unsampled") return { grid: field.grid, potential: asField(field) };
  return {
    grid: field.grid,
    potential: (...x: number[]) => potentialOfSpeed(field.complex(...x), c0, () => formatPoint(x)),
  };
}

export function readProblem(shell: Shell, options: ProblemOptions): Problem {
  const { grid, potential } = readMedium(shell, options);
  const dimensions = grid.shape.length;
  const checked = (flag: string, point: number[]): number[] => {
    if (point.length === dimensions) return point;
    throw new RangeError(
      `${flag} must have ${dimensions} coordinates, like the medium, got ${formatPoint(point)}`,
    );
  };
  const listed = options.probes === undefined ? [] : readPoints(shell, options.probes, dimensions);
  const probes = Float64Array.from([
    ...(options.probe ?? []).flatMap((point) => checked("--probe", point)),
    ...listed,
  ]);

  let incident: Problem["incident"];
  if (options.source) incident = { source: checked("--source", options.source) };
  else if (options.direction) incident = { direction: checked("--direction", options.direction) };
  else if (options.angle !== undefined)
    incident = { direction: turned(options.angle, [1, 0]).slice(0, dimensions) };
  else if (options.incident !== undefined) {
    const request = { dimensions: [dimensions], defaultCount: 0, grid };
    incident = asField(
      openField(shell, "--incident", options.incident, { ...options, range: undefined }, request),
    );
  }
  return { grid, wavenumber: options.k, potential, incident, probes };
}

/** The unit vector at this many degrees from the x axis, turning towards `side`, a unit vector across that axis. */
function turned(degrees: number, side: readonly number[]): number[] {
  const radians = (degrees * Math.PI) / 180;
  const [cos, sin] = [Math.cos(radians), Math.sin(radians)].map((part) =>
    degrees % 90 === 0 ? Math.round(part) : part,
  );
  return [cos + 0, ...side.map((part) => sin * part + 0)];
}

/** Directions around the circle through the x axis that takes in the wave's own; by default that of the x-y plane. */
export function farDirections({ grid, incident }: Problem, angles: readonly number[]): number[][] {
  const [, y = 0, z = 0] = incident && "direction" in incident ? incident.direction : [];
  const side = z === 0 ? [1, 0] : [y, z].map((part) => part / Math.hypot(y, z));
  return angles.map((angle) => turned(angle, side).slice(0, grid.shape.length));
}
