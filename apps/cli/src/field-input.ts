// A field on a grid, from a formula or from a file.
import { existsSync } from "node:fs";
import { type Complex, type Grid, sampleComplex, sampleReal } from "@trapezia/core";
import { type Formula, parseFormula, readTable, type TableOptions } from "@trapezia/io";
import type { Command } from "commander";
import { type BoxOptions, boxGrid } from "./box.js";
import { type FileOptions, type FileRequest, readFieldFile, type Samples } from "./field-file.js";
import { about } from "./messages.js";
import { formula, integerIn, oneOf, reals, refuseValue, splitList } from "./options.js";
import type { Shell } from "./shell.js";
import { addTableOptions } from "./table-options.js";

export { boxGrid } from "./box.js";

export interface GridOptions extends BoxOptions, FileOptions, TableOptions {}

export interface FieldRequest extends FileRequest {
  /** Nodes along the longest side, for a formula without `--n`; it may depend on the number of dimensions. */
  defaultCount: number | ((dimensions: number) => number);
}

export interface SampledField extends Samples {
  grid: Grid;
  source: "formula" | "npy" | "csv" | "png";
  /** The formula as a function of the coordinates, if it is a real one. */
  formula?: (...x: number[]) => number;
}

/** A formula that has not been sampled yet. */
export interface FormulaField {
  grid: Grid;
  source: "unsampled";
  isComplex: boolean;
  real(...x: number[]): number;
  complex(...x: number[]): Complex;
}

/** No solver takes more nodes than this on one machine, so a larger grid is refused before it is sampled. */
const MAX_SAMPLES = 2 ** 27;
export const VARIABLES = ["x", "y", "z", "r", "theta", "phi"];

function counts(value: string): number[] {
  const items = splitList(value.replace(/(?<=\d)[x×](?=\d)/g, ","));
  return items.length <= 3 ? items.map(integerIn(2, 2 ** 20)) : refuseValue("N, NX,NY or NX,NY,NZ");
}

function box(value: string): number[] {
  const ends = reals(2, 6)(value);
  const isOrdered = ends.length % 2 === 0 && ends.every((end, k) => k % 2 === 0 || end > ends[k - 1]);
  return isOrdered ? ends : refuseValue("A,B or X0,X1,Y0,Y1, with the lower end of each side first");
}

export function addGridOptions(command: Command, defaultText?: string): Command {
  const usual = defaultText ? ` (default: ${defaultText})` : "";
  command
    .option(
      "--n <N>",
      `nodes along the longest side, or NX,NY; a file is interpolated to them${usual}`,
      counts,
    )
    .option(
      "--box <A,B>",
      "the longest side, with nodes at A + j(B-A)/N; or X0,X1,Y0,Y1 (default: -1,1)",
      box,
    )
    .option("--range <BLACK,WHITE>", "the values of black and white in a PNG", reals(2, 2))
    .option(
      "--layout <LAYOUT>",
      "array: the first index is x (default for .npy and CSV); image: rows run from the top (default for PNG)",
      oneOf("array", "image"),
    );
  return addTableOptions(command, false);
}

/** A formula of the coordinates. In 2D, theta is the angle from the x axis; in 3D, phi is, and theta is that from z. */
export function ofPosition<T>(
  { uses }: Formula,
  evaluate: (...values: number[]) => T,
  dimensions: number,
): (...x: number[]) => T {
  const hasRadius = uses.includes("r");
  const hasAngles = uses.includes("theta") || uses.includes("phi");
  return (x, y, z = 0) => {
    const azimuth = hasAngles ? Math.atan2(y, x) : 0;
    const theta = hasAngles && dimensions === 3 ? Math.atan2(Math.hypot(x, y), z) : azimuth;
    return evaluate(x, y, z, hasRadius ? Math.sqrt(x * x + y * y + z * z) : 0, theta, azimuth);
  };
}

export function isFile(shell: Shell, value: string): boolean {
  try {
    parseFormula(value, VARIABLES);
    return false;
  } catch {
    return value === "-" || /\.[a-z]\w{1,4}$|^\.{0,2}\//i.test(value) || existsSync(shell.resolve(value));
  }
}

/** As `readField`, but a formula is left as a function, for those who want only a part of its samples. */
export function openField(
  shell: Shell,
  flag: string,
  value: string,
  options: GridOptions,
  request: FieldRequest,
): SampledField | FormulaField {
  if (isFile(shell, value)) return readFieldFile(shell, value, options, request);
  const parsed = formula(flag, value, VARIABLES);
  const allowed = request.grid ? [request.grid.shape.length] : request.dimensions;
  const usesZ = parsed.uses.includes("z");
  if (usesZ && !allowed.includes(3))
    throw new RangeError(`${flag} uses z, but the problem has two dimensions`);
  const isSolid = usesZ || options.n?.length === 3 || options.box?.length === 6;
  const dimensions = isSolid && allowed.includes(3) ? 3 : allowed[0];
  const { defaultCount } = request;
  const count = typeof defaultCount === "number" ? defaultCount : defaultCount(dimensions);
  return {
    grid: request.grid ?? boxGrid(options, dimensions, count),
    source: "unsampled",
    isComplex: parsed.isComplex,
    real: ofPosition(parsed, parsed.real, dimensions),
    complex: ofPosition(parsed, parsed.complex, dimensions),
  };
}

function sampleFormula(flag: string, field: FormulaField, grid: Grid): Samples {
  if (grid.shape.reduce((a, b) => a * b) > MAX_SAMPLES) {
    throw new RangeError(`--n must give at most ${MAX_SAMPLES} nodes, got ${grid.shape.join(" × ")}`);
  }
  return field.isComplex
    ? sampleComplex("formula", flag, field.complex, grid)
    : { re: sampleReal("formula", flag, field.real, grid) };
}

/** The finite samples of the formula or file `value`, which was given for `flag`. */
export function readField(
  shell: Shell,
  flag: string,
  value: string,
  options: GridOptions,
  request: FieldRequest,
): SampledField {
  const field = openField(shell, flag, value, options, request);
  if (field.source !== "unsampled") return field;
  const { grid, isComplex, real } = field;
  return {
    grid,
    source: "formula",
    ...sampleFormula(flag, field, grid),
    formula: isComplex ? undefined : real,
  };
}

/** Packed points from a table: its columns named x, y and z, or else its only ones. */
export function readPoints(shell: Shell, path: string, dimensions: number): Float64Array {
  const bytes = shell.read(path);
  return about(path, () => {
    const table = readTable(bytes);
    const named = VARIABLES.slice(0, dimensions).map((axis) =>
      table.names.findIndex((name) => name.toLowerCase() === axis),
    );
    const numeric = [...table.names.keys()].filter((column) => table.kind(column) === "number");
    const columns = named.includes(-1) ? numeric : named;
    if (columns.length !== dimensions) {
      throw new RangeError(
        `points need ${dimensions} columns of numbers, or columns named x, y${dimensions > 2 ? ", z" : ""}; got ${numeric.length}`,
      );
    }
    shell.warn(...table.warnings);
    const values = columns.map((column) => table.numbers(column));
    return Float64Array.from(
      { length: table.rowCount * dimensions },
      (_, k) => values[k % dimensions][Math.floor(k / dimensions)],
    );
  });
}
