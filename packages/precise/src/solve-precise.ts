import type { Decimal } from "decimal.js";
import { checkDigits, type Exact, type Ratio, ratioToDecimal } from "./exact.js";
import { type FixedFactors, FixedPoint } from "./fixed-point.js";
import { bitLength } from "./integers.js";
import { augment, type ExactMatrix } from "./system.js";

/** A matrix that loses more bits than this, some 600 digits, counts as singular. */
const MAX_LOST_BITS = 2048;
/** The smallest pivot only estimates the conditioning, and components differ in size: these cover both. */
const SPARE_BITS = 96;

/** About log₂ of the largest of the values, each times 2^−shifts[k]; 0 when all vanish. */
function largestExponent(values: readonly Ratio[], shifts: readonly number[] = []): number {
  const exponents = values.flatMap(([n, d], k) =>
    n === 0n ? [] : bitLength(n) - bitLength(d) - (shifts[k] ?? 0),
  );
  return exponents.length > 0 ? Math.max(...exponents) : 0;
}

const scaled = ([n, d]: Ratio, exponent: number): bigint =>
  exponent < 0 ? n / (d << BigInt(-exponent)) : (n << BigInt(exponent)) / d;

const timesPowerOfTwo = (value: bigint, exponent: number): Ratio =>
  exponent < 0 ? [value, 1n << BigInt(-exponent)] : [value << BigInt(exponent), 1n];

function factorUnlessSingular(fixed: FixedPoint, matrix: bigint[][]): FixedFactors | undefined {
  try {
    return fixed.factor(matrix);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/**
 * Scales the rows by powers of two, and the columns too when `square`, then solves in fixed point, with more
 * bits whenever the pivots show that too many were lost.
 */
function solveScaled(caller: string, rows: Ratio[][], digits: number, square: boolean): Decimal[] {
  const n = (rows[0]?.length ?? 1) - 1;
  const rowShifts = rows.map((row) => largestExponent(row.slice(0, n)));
  const columnShifts = Array.from({ length: n + 1 }, (_, j) =>
    square || j === n
      ? largestExponent(
          rows.map((row) => row[j]),
          rowShifts,
        )
      : 0,
  );
  for (let guard = 64; guard <= MAX_LOST_BITS; ) {
    const fixed = new FixedPoint(Math.ceil(digits * Math.log2(10)) + guard + SPARE_BITS);
    const entries = rows.map((row, i) =>
      row.map((value, j) => scaled(value, fixed.bits - rowShifts[i] - columnShifts[j])),
    );
    const a = entries.map((row) => row.slice(0, n));
    const dot = (u: bigint[], v: bigint[]): bigint =>
      u.reduce((sum, value, k) => sum + value * v[k], 0n) >> BigInt(fixed.bits);
    const factors = factorUnlessSingular(fixed, square ? a : a.map((u) => a.map((v) => dot(u, v))));
    if (factors && factors.lostBits <= guard) {
      const y = factors.solve(entries.map((row) => row[n]));
      return columnShifts.slice(0, n).map((shift, j) => {
        const value = square
          ? y[j]
          : dot(
              a.map((row) => row[j]),
              y,
            );
        return ratioToDecimal(timesPowerOfTwo(value, columnShifts[n] - shift - fixed.bits), digits);
      });
    }
    guard *= 2;
  }
  throw new RangeError(`${caller}: matrix is singular, or its condition number is above 1e600`);
}

/**
 * Solves the square system matrix·x = rhs to `digits` digits of the largest (scaled) component. The entries are
 * taken as exact: the solve adds what guard digits it needs, but rounded entries must bring their own.
 */
export function solvePrecise(matrix: ExactMatrix, rhs: readonly Exact[], digits: number): Decimal[] {
  const rows = augment("solvePrecise", matrix, rhs);
  if (rows.length > 0 && matrix[0].length !== rows.length) {
    throw new RangeError(`solvePrecise: matrix must be square, got ${rows.length} × ${matrix[0].length}`);
  }
  return solveScaled("solvePrecise", rows, checkDigits("solvePrecise", digits), true);
}

/** The x of least 2-norm with matrix·x = rhs, for independent rows, to `digits` digits of its largest component. */
export function minimumNormPrecise(matrix: ExactMatrix, rhs: readonly Exact[], digits: number): Decimal[] {
  const caller = "minimumNormPrecise";
  const rows = augment(caller, matrix, rhs);
  if (rows.length > 0 && matrix[0].length < rows.length) {
    throw new RangeError(
      `${caller}: matrix must have no more rows than columns, got ${rows.length} × ${matrix[0].length}`,
    );
  }
  return solveScaled(caller, rows, checkDigits(caller, digits), matrix[0]?.length === rows.length);
}
