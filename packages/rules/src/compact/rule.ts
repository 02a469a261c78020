import {
  checkAllFinite,
  checkFinite,
  checkInteger,
  checkOptions,
  checkPositive,
  describe,
  toFloat64,
} from "@trapezia/core";
import { toNumber } from "@trapezia/precise";
import { type CompactOptions, type ExactRow, generateCompact } from "../generate/compact.js";
import { COMPACT_RULES } from "../tables/compact.js";
import { assembleRows, type CompactRow, type CompactRule, type PlacedRow } from "./rows.js";
import { reversed } from "./system.js";
import { usableRows } from "./usable-rows.js";

const FAMILY_OPTIONS = ["alpha", "beta", "closureAlpha"];
/** A row is an object of some 60 bytes. */
const MAX_CELLS = 10_000_000;

const copyRow = ({ cells, weights }: CompactRow<ArrayLike<number>>): CompactRow => ({
  cells: Float64Array.from(cells),
  weights: Float64Array.from(weights),
});

function makeRule(caller: string, order: number, options: CompactOptions): CompactRule {
  const plain =
    typeof order === "number" && (options.alpha ?? options.beta ?? options.closureAlpha) === undefined;
  let rule = plain ? COMPACT_RULES[order] : undefined;
  if (!rule) {
    const exact = generateCompact(caller, order, options);
    const round = (row: ExactRow) => ({ cells: row.cells.map(toNumber), weights: row.weights.map(toNumber) });
    rule = { ...exact, interior: round(exact.interior), closure: exact.closure.map(round) };
  }
  return {
    ...rule,
    interior: copyRow(rule.interior),
    closure: rule.closure.map(copyRow),
    singularCells: [...rule.singularCells],
  };
}

/**
 * A compact integration rule of even order up to 16: the tridiagonal one with the fewest samples, or a member of
 * the tridiagonal and pentadiagonal families. At order 8 the first row is explicit; `closureAlpha: "1375/351"`
 * gives the one on seven samples.
 *
 * @see Llorente and Pascau, "Compact integration rules as a quadrature method with some applications".
 */
export function compactRule(order: number, options: CompactOptions = {}): CompactRule {
  checkOptions("compactRule", options, FAMILY_OPTIONS);
  return makeRule("compactRule", order, options);
}

/**
 * Every row of a compact rule (default order 6) on `cellCount` cells; interior rows share their arrays. Where the
 * closures are singular or do not fit, explicit rows stand in, and `order` is that of their total.
 */
export function compactRows(
  cellCount: number,
  options: CompactOptions & { order?: number } = {},
): { order: number; rows: PlacedRow[] } {
  const caller = "compactRows";
  checkInteger(caller, "cellCount", cellCount, 1, MAX_CELLS);
  checkOptions(caller, options, ["order", ...FAMILY_OPTIONS]);
  const { order, interior, closure } = usableRows(makeRule(caller, options.order ?? 6, options), cellCount);
  return {
    order,
    rows: assembleRows({ interior: copyRow(interior), closure: closure.map(copyRow) }, cellCount, reversed),
  };
}

/** The symbols of the interior row: its two sides for f = e^(iωx), about the centre of the cell. */
function symbols(caller: string, rule: CompactRule): (omega: number) => [cells: number, weights: number] {
  if (typeof rule?.interior !== "object") {
    throw new TypeError(`${caller}: rule must be a result of compactRule, got ${describe(rule)}`);
  }
  const [cells, weights] = (["cells", "weights"] as const).map((name) => {
    const values = toFloat64(caller, `rule.interior.${name}`, rule.interior[name]);
    checkAllFinite(caller, `rule.interior.${name}`, values);
    return (omega: number) =>
      values.reduce((sum, value, k) => sum + value * Math.cos((k - (values.length - 1) / 2) * omega), 0);
  });
  return (omega) => [2 * Math.sin(omega / 2) * cells(omega), weights(omega)];
}

/** The rule integrates e^(iωx), with ω in radians per step, to e^(iωx)/(iωₘ): this is ωₘ, which is real. */
export function modifiedWavenumber(rule: CompactRule, omega: number): number {
  const [cells, weights] = symbols(
    "modifiedWavenumber",
    rule,
  )(checkFinite("modifiedWavenumber", "omega", omega));
  return cells / weights;
}

/** Scanning at this many frequencies finds the first crossing; bisection then sharpens it. */
const SCAN_POINTS = 1024;

/** The largest ω/π up to which |ωₘ/ω − 1| ≤ tolerance: the part of the grid's spectrum that the rule resolves. */
export function resolvingEfficiency(rule: CompactRule, tolerance: number): number {
  const at = symbols("resolvingEfficiency", rule);
  checkPositive("resolvingEfficiency", "tolerance", tolerance);
  const resolved = (part: number): boolean => {
    const [cells, weights] = at(Math.PI * part);
    return Math.abs(cells / (weights * Math.PI * part) - 1) <= tolerance;
  };
  let good = 0;
  while (good < 1 && resolved(good + 1 / SCAN_POINTS)) good += 1 / SCAN_POINTS;
  for (let width = 0.5 / SCAN_POINTS; good < 1 && width > Number.EPSILON; width /= 2) {
    if (resolved(good + width)) good += width;
  }
  return good;
}
