// Compact integration rules (Llorente and Pascau). A row ties the integrals Iₖ over neighbouring cells to samples,
//
//   Σₖ cells[k]·Iₖ = h Σₖ weights[k]·fₖ,
//
// and is made exact for as many powers of x as it has unknown coefficients.
import { type Fraction, fraction, solveExact } from "@trapezia/precise";
import { assembleRows } from "../compact/rows.js";
import { wholeOrder } from "../order.js";
import { parameter, range } from "./precise-rule.js";

/** The interior row has the cells (beta, alpha, 1, alpha, beta), and the first row (1, closureAlpha). */
export interface CompactOptions {
  /** Default: the value that saves two samples. */
  alpha?: number | string;
  /** Default 0, which is tridiagonal. At order 10 with no alpha, the value that saves two more samples. */
  beta?: number | string;
  closureAlpha?: number | string;
}

export interface ExactRow {
  cells: Fraction[];
  weights: Fraction[];
}

const MAX_ORDER = 16;
/** The two closures see each other less with every cell, so only a short system can be singular through them. */
const LAST_SUSPECT_SIZE = 24;

/** A known coefficient, or the index of an unknown one. */
type Cell = Fraction | number;

/** Fits the row whose cell 0 begins at node `firstCell`, on nodes 0 … nodeCount − 1, to the first `equations` powers. */
function fitRow(cells: Cell[], firstCell: number, nodeCount: number, equations: number): ExactRow {
  const unknowns = new Set(cells.filter((cell) => typeof cell === "number")).size;
  const sum = (r: number, factor: (cell: Cell) => Fraction | number): Fraction =>
    cells.reduce<Fraction>((total, cell, k) => {
      const [from, power] = [BigInt(firstCell + k), BigInt(r + 1)];
      return total.add(fraction((from + 1n) ** power - from ** power, power).mul(factor(cell)));
    }, fraction(0));
  const matrix = range(equations).map((r) => [
    ...range(unknowns).map((unknown) => sum(r, (cell) => (cell === unknown ? -1 : 0))),
    ...range(nodeCount).map((node) => BigInt(node) ** BigInt(r)),
  ]);
  const rhs = range(equations).map((r) => sum(r, (cell) => (typeof cell === "number" ? 0 : cell)));
  const solution = solveExact(matrix, rhs);
  return {
    cells: cells.map((cell) => (typeof cell === "number" ? solution[cell] : cell)),
    weights: solution.slice(unknowns),
  };
}

/** The integral over cell `cell` of the polynomial through nodes 0 … nodeCount − 1. */
export const polynomialCell = (cell: number, nodeCount: number): Fraction[] =>
  fitRow([fraction(1)], cell, nodeCount, nodeCount).weights;

function interiorRow(order: number, alpha?: Fraction, beta?: Fraction): ExactRow {
  const inner: Cell = alpha ?? 0;
  const outer: Cell | undefined = beta ?? (order === 10 && !alpha ? 1 : undefined);
  const side =
    outer === undefined || (typeof outer !== "number" && outer.equals(0)) ? [inner] : [outer, inner];
  const nodeCount = order - 2 * side.filter((cell) => typeof cell === "number").length;
  return fitRow(
    [...side, fraction(1), ...[...side].reverse()],
    nodeCount / 2 - 1 - side.length,
    nodeCount,
    order,
  );
}

/** The closures of the paper at orders 4 and 6 and, for its second row, at order 8. Every other row is explicit. */
function closureRow(row: number, order: number, standard: boolean, closureAlpha?: Fraction): ExactRow {
  const one = fraction(1);
  if (row === 0 && closureAlpha) {
    const { cells, weights } = fitRow([one, closureAlpha], 0, order, order);
    return { cells, weights: weights[order - 1].equals(0) ? weights.slice(0, -1) : weights };
  }
  if (standard && row === 0 && order <= 6) return fitRow([one, 0], 0, order - 1, order);
  if (standard && row === 1 && order === 8) return fitRow([0, one, 1], 0, 6, 8);
  return {
    cells: range(row + 1).map((k) => fraction(k === row ? 1 : 0)),
    weights: polynomialCell(row, order),
  };
}

function isSingular(rule: { interior: ExactRow; closure: ExactRow[] }, cellCount: number): boolean {
  const rows = assembleRows(rule, cellCount, (values) => [...values].reverse());
  const matrix = rows.map(({ firstCell, cells }) => range(cellCount).map((k) => cells[k - firstCell] ?? 0));
  try {
    solveExact(matrix, range(cellCount));
    return false;
  } catch {
    return true;
  }
}

export function generateCompact(caller: string, asked: number, options: CompactOptions) {
  const [alpha, beta, closureAlpha] = (["alpha", "beta", "closureAlpha"] as const).map((name) =>
    options[name] === undefined ? undefined : parameter(caller, name, options[name]),
  );
  const order = Math.max(2 * Math.ceil(wholeOrder(caller, asked, MAX_ORDER) / 2), alpha ? 2 : 4);
  const interior = interiorRow(order, alpha, beta);
  const depth = Math.max((interior.cells.length - 1) / 2, interior.weights.length / 2 - 1);
  const closure = range(depth).map((row) => closureRow(row, order, !alpha && !beta, closureAlpha));
  const minCells = Math.max(2 * depth, ...closure.map(({ weights }) => weights.length - 1));
  const singularCells = range(LAST_SUSPECT_SIZE + 1).filter(
    (size) => size >= minCells && isSingular({ interior, closure }, size),
  );
  return { order, interior, closure, minCells, singularCells };
}
