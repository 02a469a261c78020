// The shape and the data of `trapezia poisson`, from formulas and files.
import type { Complex, Grid, RealField } from "@trapezia/core";
import {
  type BoundaryFunction,
  type ImplicitBoundary,
  implicitBoundary,
  maskBoundary,
} from "@trapezia/implicit";
import type { Samples } from "../field-file.js";
import { type GridOptions, isFile, ofPosition, openField, readField, VARIABLES } from "../field-input.js";
import { formula, splitList } from "../options.js";
import type { Shell } from "../shell.js";

export interface ProblemOptions extends GridOptions {
  shape: string;
  dimension?: number;
  smoothing?: number;
  source?: string;
  dirichlet?: string;
  neumann?: string;
  robin?: string;
  dirichletWhere?: string;
  k?: Complex;
  probe?: number[][];
}

export interface Body {
  boundary: ImplicitBoundary;
  /** Samples that are negative in the body, for drawing its outline. */
  level: Float64Array;
}

/** See-through pixels get a value far from every grey, so that on them any colour counts as the body. */
const TRANSPARENT = -100;

/** 0 and one positive value, and nothing else. */
function isBinary(values: Float64Array): boolean {
  const mark = values.find((value) => value !== 0) ?? 0;
  return mark > 0 && values.every((value) => value === 0 || value === mark);
}

export function readBody(shell: Shell, options: ProblemOptions): Body {
  const wanted = options.dimension ?? options.probe?.[0].length;
  let wasBinary = false;
  const field = readField(shell, "--shape", options.shape, options, {
    dimensions: options.dimension ? [options.dimension] : wanted === 3 ? [3, 2] : [2, 3],
    defaultCount: (dimensions) => (dimensions === 2 ? 256 : 48),
    transparent: TRANSPARENT,
    // Interpolation to another grid would hide that a file is a mask.
    convert(samples: Samples) {
      wasBinary = isBinary(samples.re);
      return samples;
    },
  });
  const { grid, re, im, source } = field;
  if (im) throw new RangeError("--shape must be real, got complex values");
  const settings = { grid, onProgress: shell.onProgress };
  if (source !== "png" && !wasBinary && !isBinary(re)) {
    if (options.smoothing !== undefined)
      throw new RangeError("--smoothing is for a mask, but --shape is a level set");
    return { boundary: implicitBoundary(field.formula ?? re, settings), level: re };
  }
  const background = source === "png" ? re[0] : 0;
  const contrast = re.reduce((most, value) => Math.max(most, Math.abs(value - background)), 0);
  const mask = re.map((value) => (Math.abs(value - background) > contrast / 2 ? 1 : 0));
  const boundary = maskBoundary(mask, { ...settings, smoothing: options.smoothing });
  return { boundary, level: mask.map((value) => 0.5 - value) };
}

export function readSource(shell: Shell, options: ProblemOptions, grid: Grid): RealField | undefined {
  if (options.source === undefined) return undefined;
  // A formula stays unsampled, since it need not be finite outside the domain.
  const field = openField(shell, "--source", options.source, options, {
    dimensions: [],
    defaultCount: 0,
    grid,
  });
  if (field.source === "unsampled" ? field.isComplex : field.im)
    throw new RangeError("--source must be real, got complex values");
  return field.source === "unsampled" ? field.real : field.re;
}

/** Cubic interpolation of samples, along the axes from `axis` on. */
function interpolate(grid: Grid, values: Float64Array, point: number[], axis = 0, index = 0): number {
  if (axis === point.length) return values[index];
  const x = (point[axis] - grid.origin[axis]) / grid.step;
  const start = Math.max(0, Math.min(grid.shape[axis] - 4, Math.floor(x) - 1));
  let sum = 0;
  for (let m = 0; m < 4; m++) {
    let weight = 1;
    for (let other = 0; other < 4; other++) if (other !== m) weight *= (x - start - other) / (m - other);
    sum += weight * interpolate(grid, values, point, axis + 1, index * grid.shape[axis] + start + m);
  }
  return sum;
}

/** Boundary data from a formula of the place, the normal and the component, or from a file of values on the grid. */
function readData(shell: Shell, flag: string, text: string, options: ProblemOptions, grid: Grid) {
  const dimensions = grid.shape.length;
  if (isFile(shell, text)) {
    const { re, im } = readField(shell, flag, text, options, { dimensions: [], defaultCount: 0, grid });
    const real: BoundaryFunction = (point) => interpolate(grid, re, point);
    const complex = (point: number[]): Complex => ({
      re: interpolate(grid, re, point),
      im: im ? interpolate(grid, im, point) : 0,
    });
    return { isComplex: im !== undefined, real, complex };
  }
  const parsed = formula(flag, text, [...VARIABLES, "nx", "ny", "nz", "body"]);
  const solid = parsed.uses.find((name) => name === "z" || name === "nz");
  if (solid && dimensions === 2)
    throw new RangeError(`${flag} uses ${solid}, but the shape has two dimensions; give --dimension 3`);
  const onBoundary = <T>(evaluate: (...values: number[]) => T): BoundaryFunction<T> => {
    const place = ofPosition(parsed, (...values) => values, dimensions);
    return (point, [nx, ny, nz = 0], component) => evaluate(...place(...point), nx, ny, nz, component + 1);
  };
  return { isComplex: parsed.isComplex, real: onBoundary(parsed.real), complex: onBoundary(parsed.complex) };
}

/** The conditions, with `pick` choosing the real or the complex form of the data. */
export function readConditions<Value>(
  shell: Shell,
  options: ProblemOptions,
  grid: Grid,
  pick: (data: ReturnType<typeof readData>, flag: string) => BoundaryFunction<Value>,
) {
  const read = (flag: string, text: string) => readData(shell, flag, text, options, grid);
  const optional = (flag: string, text?: string) =>
    text === undefined ? undefined : pick(read(flag, text), flag);
  const real = (flag: string, text: string): BoundaryFunction => realPart(read(flag, text), flag);
  const terms = options.robin === undefined ? undefined : splitList(options.robin);
  if (terms && terms.length !== 3) {
    throw new RangeError(`--robin must be A,B,G, for A*u + B*du/dn = G, got ${terms.length} terms`);
  }
  const where =
    options.dirichletWhere === undefined ? undefined : real("--dirichlet-where", options.dirichletWhere);
  const dirichletWhere: BoundaryFunction<boolean> | undefined = where && ((...site) => where(...site) > 0.5);
  return {
    dirichlet: optional("--dirichlet", options.dirichlet),
    neumann: optional("--neumann", options.neumann),
    robin: terms && {
      a: real("--robin", terms[0]),
      b: real("--robin", terms[1]),
      g: pick(read("--robin", terms[2]), "--robin"),
    },
    dirichletWhere,
  };
}

export function realPart({ isComplex, real }: ReturnType<typeof readData>, flag: string): BoundaryFunction {
  if (isComplex) throw new RangeError(`${flag} must be real here, got complex values`);
  return real;
}
