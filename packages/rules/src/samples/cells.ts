// The integrals over the cells of one line of samples.
import { checkChoice } from "@trapezia/core";
import { planCompactCells, standardRule, usableRows } from "../compact/system.js";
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

/** Cells from … to − 1, each from four samples on either side. The window slides in registers. */
function centredCells(y: Float64Array, cells: Float64Array, from: number, to: number, half: number[]): void {
  const [c3, c2, c1, c0] = [0, 0, 0, ...half].slice(-4);
  let [a, b, c, d, e, f, g] = y.subarray(from - 3, from + 4);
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

function polynomialKernel(width: number): Kernel {
  const rows = CELL_WEIGHTS[width];
  const middle = rows.length - 1;
  const half = rows[middle].slice(0, rows.length);
  const pairs = Float64Array.from(half);
  return (y, cells) => {
    const last = y.length - 1;
    const edge = Math.min(Math.max(middle, 3), Math.ceil(last / 2));
    for (let j = 0; j < edge; j++) {
      const row = rows[Math.min(j, middle)];
      const first = Math.max(0, j - middle);
      let [left, right] = [0, 0];
      for (let k = 0; k < width; k++) {
        left += row[k] * y[first + k];
        right += row[k] * y[last - first - k];
      }
      cells[j] = left;
      cells[last - 1 - j] = right;
    }
    if (edge >= last - edge) return;
    if (width <= 8) return centredCells(y, cells, edge, last - edge, half);
    for (let j = edge; j < last - edge; j++) {
      let sum = 0;
      for (let k = 0; k <= middle; k++) sum += pairs[k] * (y[j - middle + k] + y[j + 1 + middle - k]);
      cells[j] = sum;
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
  const kernel: Kernel = (y, cells) => {
    for (let j = 0; j < count; j++) products[j] = y[j] * slopes[j];
    uniform(products, cells);
  };
  return { kernel, step: 1 };
}
