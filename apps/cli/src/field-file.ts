// A field from a .npy, CSV or PNG file, turned so that its first index is x, and placed on a grid.
import { extname } from "node:path";
import type { Grid } from "@trapezia/core";
import { detectFormat, type Matrix, readMatrix, readNpy, readPng, type TableOptions } from "@trapezia/io";
import { type BoxOptions, boxGrid, countsFor } from "./box.js";
import { about } from "./messages.js";
import { regrid } from "./regrid.js";
import type { Shell } from "./shell.js";
import { tableOptions } from "./table-options.js";

export interface Samples {
  re: Float64Array;
  im?: Float64Array;
}

export interface FileOptions {
  layout?: "array" | "image";
  range?: number[];
}

export interface FileRequest {
  /** The numbers of dimensions that will do, the default first. */
  dimensions: readonly number[];
  /** The grid that the field must lie on. */
  grid?: Grid;
  /** The value that shows through the transparent pixels of a PNG. Default: 0. */
  transparent?: number;
  /** Why a PNG cannot do without `--range`, if so. */
  needsRange?: string;
  /** Applied to the samples before they are interpolated, with a function that names the place of an index. */
  convert?(samples: Samples, placeOf: (index: number) => string): Samples;
}

type Options = BoxOptions & FileOptions & TableOptions;
type Source = "npy" | "csv" | "png";

/** Interpolation beyond 64 million nodes is past what any solver here takes on one machine. */
const MAX_INTERPOLATED = 2 ** 26;

function decode(bytes: Uint8Array, source: Source, options: Options, request: FileRequest): Matrix {
  if (source === "npy") return { ...readNpy(bytes), warnings: [] };
  if (source === "csv") return readMatrix(bytes, tableOptions(options));
  const { width, height, grey, alpha } = readPng(bytes);
  if (request.needsRange && !options.range) throw new RangeError(request.needsRange);
  const [black, white] = options.range ?? [0, 1];
  for (let k = 0; k < grey.length; k++) {
    const value = black + grey[k] * (white - black);
    grey[k] = alpha ? alpha[k] * value + (1 - alpha[k]) * (request.transparent ?? 0) : value;
  }
  return { shape: [height, width], re: grey, warnings: [] };
}

const mapParts = ({ re, im }: Samples, change: (part: Float64Array) => Float64Array): Samples => ({
  re: change(re),
  im: im && change(im),
});

/** Rows from the top, each from the left, as an array whose indices are x and y. */
function standUp(image: Float64Array, [height, width]: readonly number[]): Float64Array {
  const values = new Float64Array(image.length);
  for (let i = 0; i < width; i++)
    for (let j = 0; j < height; j++) values[i * height + j] = image[(height - 1 - j) * width + i];
  return values;
}

function checkedSamples(matrix: Matrix, shape: number[], source: Source, request: FileRequest): Samples {
  const placeOf = (index: number): string => {
    const indices = shape.map(
      (count, d) => Math.floor(index / shape.slice(d + 1).reduce((a, b) => a * b, 1)) % count,
    );
    const isArray = source === "npy" || matrix.grid;
    return isArray ? `index [${indices.join(", ")}]` : `row ${indices[0] + 1}, column ${indices[1] + 1}`;
  };
  for (const part of [matrix.re, matrix.im]) {
    const index = part?.findIndex((value) => !Number.isFinite(value)) ?? -1;
    if (index >= 0)
      throw new RangeError(`every value must be finite, got ${part?.[index]} at ${placeOf(index)}`);
  }
  return request.convert?.(matrix, placeOf) ?? matrix;
}

/** The grid that `--n` asks for over the same box, or the file's own. */
function refinedGrid(own: Grid, n: number[] | undefined): Grid {
  if (!n) return own;
  const shape = countsFor(n, own.shape);
  const ratio = Math.max(...own.shape) / Math.max(...shape);
  if (n.length > 1 && shape.some((count, d) => Math.abs(count - own.shape[d] / ratio) >= 1)) {
    throw new RangeError(
      `--n ${n.join(",")} is out of proportion to the file's ${own.shape.join(" × ")} nodes; give one count, for the longest side`,
    );
  }
  if (shape.reduce((a, b) => a * b) > MAX_INTERPOLATED) {
    throw new RangeError(
      `--n must give at most ${MAX_INTERPOLATED} nodes for a file, got ${shape.join(" × ")}`,
    );
  }
  return { origin: own.origin, step: own.step * ratio, shape };
}

export function readFieldFile(
  shell: Shell,
  path: string,
  options: Options,
  request: FileRequest,
): Samples & { grid: Grid; source: Source } {
  const bytes = shell.read(path);
  const format = detectFormat(bytes);
  // A damaged file should get the complaint of the format that its name promises.
  const ending = extname(path).slice(1).toLowerCase();
  const source = format !== "text" ? format : ending === "npy" || ending === "png" ? ending : "csv";
  return about(path, () => {
    const matrix = decode(bytes, source, options, request);
    shell.warn(...matrix.warnings.map((warning) => `in ${path}, ${warning}`));
    let shape = matrix.shape.filter((count) => count !== 1);
    const allowed = request.grid ? [request.grid.shape.length] : request.dimensions;
    if (!allowed.includes(shape.length) || shape.includes(0)) {
      throw new RangeError(
        `the field must have ${allowed.join(" or ")} dimensions, got the shape (${matrix.shape.join(", ")})`,
      );
    }
    let samples = checkedSamples(matrix, shape, source, request);
    if ((options.layout ?? (source === "png" ? "image" : "array")) === "image" && !matrix.grid) {
      if (shape.length !== 2) throw new RangeError("--layout image is for files of two dimensions");
      samples = mapParts(samples, (part) => standUp(part, shape));
      shape = shape.toReversed();
    }
    if (matrix.grid && options.box)
      shell.warn(`--box is not used for ${path}, which gives the coordinates of its nodes`);
    const own = matrix.grid ?? boxGrid({ n: shape, box: options.box }, shape.length, 0);
    const grid = refinedGrid(own, options.n);
    const wanted = request.grid;
    const isOff = (x: number, d: number): boolean => Math.abs(x - grid.origin[d]) > 0.05 * grid.step;
    if (
      wanted &&
      (String(wanted.shape) !== String(grid.shape) ||
        wanted.origin.some(isOff) ||
        Math.abs(wanted.step / grid.step - 1) > 1e-4)
    ) {
      const show = ({ shape, origin, step }: Grid): string =>
        `${shape.join(" × ")} nodes from (${origin.join(", ")}), ${step} apart`;
      throw new RangeError(`the field must lie on the problem's grid, ${show(wanted)}; got ${show(grid)}`);
    }
    if (String(grid.shape) !== String(shape)) {
      shell.note(`${path} is interpolated from ${shape.join(" × ")} to ${grid.shape.join(" × ")} nodes`);
      samples = mapParts(samples, (part) => regrid(part, shape, grid.shape, grid.step / own.step));
    }
    return { re: samples.re, im: samples.im, grid: wanted ?? grid, source };
  });
}
