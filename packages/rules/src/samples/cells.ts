// The integrals over the cells of one line of samples.
import { checkChoice } from "@trapezia/core";
import { planCompactCells, standardRule } from "../compact/system.js";
import { usableRows } from "../compact/usable-rows.js";
import { checkCount, wholeOrder } from "../order.js";
import { CELL_WEIGHTS } from "../tables/cells.js";
import { readAbscissae, refuseUneven, type SpacingOptions } from "./abscissae.js";
import { IrregularRule } from "./irregular.js";
import { findMapping, mappingSlopes } from "./mapping.js";

export interface CellOptions extends SpacingOptions {
  /** Up to 16, or 8 for the compact method. Default: from 2 to 8, by the number of samples. */
  order?: number;
  /** "polynomial" (default) integrates the polynomial through the nearest `order` samples over each cell. */
  method?: "polynomial" | "compact";
}

/** Writes the integrals over the y.length − 1 cells, each divided by `step`. */
type Kernel = (y: Float64Array, cells: Float64Array) => void;

const MAX_ORDER = 16;
const MAX_COMPACT_ORDER = 8;
const STRETCH = 1024;

/** Cells from … to − 1, each from four samples on either side. The window slides in registers. */
function centredCells(
  y: Float64Array,
  cells: Float64Array,
  from: number,
  to: number,
  pairs: Float64Array,
): void {
  const c0 = pairs[0];
  const c1 = pairs[1];
  const c2 = pairs[2];
  const c3 = pairs[3];
  let a = y[from - 3];
  let b = y[from - 2];
  let c = y[from - 1];
  let d = y[from];
  let e = y[from + 1];
  let f = y[from + 2];
  let g = y[from + 3];
  for (let j = from; j < to; j++) {
    const h = y[j + 4];
    cells[j] = c3 * (a + h) + c2 * (b + g) + c1 * (c + f) + c0 * (d + e);
    a = b;
    b = c;
    c = d;
    d = e;
    e = f;
    f = g;
    g = h;
  }
}

/** Adds the pairs of samples k and l beyond the nearest. If l is k, there is only one. */
function addPairs(
  y: Float64Array,
  cells: Float64Array,
  from: number,
  to: number,
  pairs: Float64Array,
  k: number,
  l: number,
): void {
  const near = pairs[k];
  const far = pairs[k + 1];
  for (let j = from; j < to; j++)
    cells[j] += near * (y[j - k] + y[j + 1 + k]) + far * (y[j - l] + y[j + 1 + l]);
}

function polynomialKernel(width: number): Kernel {
  const rows = CELL_WEIGHTS[width];
  const middle = rows.length - 1;
  // The weights of the centred cell, from the middle outwards, and then zeros.
  const pairs = new Float64Array(MAX_ORDER / 2);
  pairs.set(rows[middle].slice(middle + 1, 2 * middle + 2));
  return (y, cells) => {
    const last = y.length - 1;
    // An odd width is used only when it takes in the whole line, and then no cell is centred.
    const edge = Math.min(width % 2 ? last : Math.max(middle, 3), Math.ceil(last / 2));
    for (let j = 0; j < edge; j++) {
      const row = rows[Math.min(j, middle)];
      const first = Math.max(0, j - middle);
      let left = 0;
      let right = 0;
      for (let k = 0; k < width; k++) {
        left += row[k] * y[first + k];
        right += row[k] * y[last - first - k];
      }
      cells[j] = left;
      cells[last - 1 - j] = right;
    }
    if (edge >= last - edge) return;
    // A stretch stays in the cache between the passes.
    for (let from = edge; from < last - edge; from += STRETCH) {
      const to = Math.min(from + STRETCH, last - edge);
      centredCells(y, cells, from, to, pairs);
      for (let k = 4; k <= middle; k += 2) addPairs(y, cells, from, to, pairs, k, Math.min(k + 1, middle));
    }
  };
}

function uniformKernel(caller: string, count: number, compact: boolean, order?: number): Kernel {
  if (order !== undefined)
    checkCount(caller, count, compact ? order + (order % 2) - 1 : order, `order ${order}`);
  // The first cell of order 8 magnifies noise fourfold, which a short line has too few others to dilute.
  const even = order === undefined ? (count < 6 ? 4 : count < 12 ? 6 : 8) : order + (order % 2);
  if (!compact) return polynomialKernel(Math.min(even, count));
  return planCompactCells(usableRows(standardRule(even), count - 1), count - 1);
}

/** The kernel for lines of `count` samples, and the step by which its results are to be multiplied. */
export function planCells(
  caller: string,
  count: number,
  options: CellOptions,
): { kernel: Kernel; step: number } {
  const compact =
    checkChoice(caller, "method", options.method ?? "polynomial", ["polynomial", "compact"]) === "compact";
  const order =
    options.order === undefined
      ? undefined
      : wholeOrder(caller, options.order, compact ? MAX_COMPACT_ORDER : MAX_ORDER);
  const abscissae = readAbscissae(caller, count, options);
  if (count === 1) return { kernel: () => {}, step: 1 };
  if (abscissae.kind === "uniform")
    return { kernel: uniformKernel(caller, count, compact, order), step: abscissae.step };
  const { x } = abscissae;
  if (compact) refuseUneven(caller, "compact", x);
  const mapping = order === 2 ? undefined : findMapping(abscissae);
  if (!mapping) {
    const rule = new IrregularRule(x, order !== 2 && count > 3);
    const kernel: Kernel = (y, cells) => {
      for (let j = 0; j < cells.length; j++) cells[j] = rule.cell(y, j);
    };
    return { kernel, step: 1 };
  }
  const slopes = mappingSlopes(x, mapping.width);
  const products = new Float64Array(count);
  const uniform = uniformKernel(caller, count, false, order);
  // What the rule misses of each cell's length is made up by the trapezoidal rule, so that constants are exact.
  const missing = new Float64Array(count - 1);
  uniform(slopes, missing);
  for (let j = 0; j < count - 1; j++) missing[j] = (x[j + 1] - x[j] - missing[j]) / 2;
  const kernel: Kernel = (y, cells) => {
    for (let j = 0; j < count; j++) products[j] = y[j] * slopes[j];
    uniform(products, cells);
    for (let j = 0; j < count - 1; j++) cells[j] += missing[j] * (y[j] + y[j + 1]);
  };
  return { kernel, step: 1 };
}
