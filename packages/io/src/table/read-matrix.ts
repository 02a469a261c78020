import { complexArray, type Grid } from "@trapezia/core";
import type { NumericArray } from "../input.js";
import { checkTableOptions, readTextTable, type TableOptions, type TextTable } from "./text-table.js";

export interface Matrix extends NumericArray {
  /** Present when the file lists the coordinates of its nodes. */
  grid?: Grid;
  warnings: readonly string[];
}

const caller = "readMatrix";
/** Coordinates rounded in print may miss their node by this part of a step. */
const SLACK = 0.02;

/** The columns of the coordinates and of the value, if the header has x and y. */
function nodeListColumns(
  table: TextTable,
  columns: number[],
): { axes: number[]; parts: number[] } | undefined {
  const named = (...words: string[]): number[] =>
    words.flatMap((word) => columns.find((column) => table.names[column].toLowerCase() === word) ?? []);
  if (named("x", "y").length < 2) return undefined;
  const others = columns.filter((column) => !named("x", "y", "z").includes(column));
  const numeric = others.filter((column) => table.kind(column) === "number");
  // With nothing else beside x and y, z is a height.
  if (numeric.length === 0 && named("z").length === 1) return { axes: named("x", "y"), parts: named("z") };
  const parts = named("re", "im").length === 2 ? named("re", "im") : numeric.length > 0 ? numeric : others;
  if (parts.length === 1 || named("re", "im").length === 2) return { axes: named("x", "y", "z"), parts };
  throw new RangeError(
    `${caller}: beside x and y there must be one column of values, or the two columns re and im; got ${parts.length}`,
  );
}

/** Rows of x, y, (z,) and a value or its real and imaginary parts, one for each node, in any order. */
function readNodeList(table: TextTable, columns: number[], parts: number[]): Matrix {
  const dimensions = columns.length;
  const { rowCount, names, warnings } = table;
  const coordinates = columns.map((column) => table.numbers(column));
  const axes = coordinates.map((values) => [...new Set(values)].sort((a, b) => a - b));
  const shape = axes.map((axis) => axis.length);
  if (shape.reduce((a, b) => a * b) !== rowCount || shape.includes(1)) {
    throw new RangeError(
      `${caller}: a list of nodes must fill a grid, but its coordinates make one of ${shape.join(" × ")} and it has ${rowCount} rows`,
    );
  }
  const longest = axes[shape.indexOf(Math.max(...shape))];
  const step = (longest[longest.length - 1] - longest[0]) / (longest.length - 1);
  for (const [d, axis] of axes.entries()) {
    const off = axis.findIndex((x, i) => !(Math.abs(x - axis[0] - i * step) <= SLACK * step));
    if (off < 0) continue;
    throw new RangeError(
      `${caller}: nodes must be ${step} apart along every axis, but ${names[columns[d]]} goes from ${axis[off - 1]} to ${axis[off]}`,
    );
  }
  const [real, imaginary] = parts.map((column) => table.numbers(column));
  const { re, im } = complexArray(rowCount);
  re.fill(Number.NaN);
  for (let row = 0; row < rowCount; row++) {
    let index = 0;
    for (let d = 0; d < dimensions; d++)
      index = index * shape[d] + Math.round((coordinates[d][row] - axes[d][0]) / step);
    if (!Number.isNaN(re[index])) {
      throw new RangeError(
        `${caller}: the node (${coordinates.map((values) => values[row]).join(", ")}) is listed twice`,
      );
    }
    re[index] = real[row];
    if (imaginary) im[index] = imaginary[row];
  }
  return {
    shape,
    re,
    ...(imaginary && { im }),
    grid: { origin: axes.map(([x]) => x), step, shape },
    warnings,
  };
}

/**
 * Reads a grid of real or complex numbers from text, in any of the forms that `readTable` takes. Line i, cell j is
 * element [i, j], as in `numpy.loadtxt`; a header and an unnamed column of row labels are passed over. Under the
 * header "x,y,value" (or with z, or with re,im) the file is instead a list of nodes, and `grid` says where they lie.
 */
export function readMatrix(source: Uint8Array | string, options: TableOptions = {}): Matrix {
  checkTableOptions(caller, options);
  const table = readTextTable(caller, source, options);
  const { names, rowCount } = table;
  const warnings = [...table.warnings];
  if (table.hasEmptyMargin)
    warnings.push("the first or last cell of every row is empty, and was not counted as a column");
  const columns = [...names.keys()].filter((column) => names[column] !== "");
  const listed = nodeListColumns(table, columns);
  if (listed) return readNodeList(table, listed.axes, listed.parts);

  const width = columns.length;
  const re = new Float64Array(rowCount * width);
  let im: Float64Array | undefined;
  for (const [j, column] of columns.entries()) {
    const values = table.complex(column, (row, value) => {
      im ??= new Float64Array(re.length);
      im[row * width + j] = value;
    });
    for (let row = 0; row < rowCount; row++) re[row * width + j] = values[row];
  }
  return { shape: [rowCount, width], re, ...(im && { im }), warnings };
}
