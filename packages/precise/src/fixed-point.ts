import { checkInteger } from "@trapezia/core";
import type { Decimal } from "decimal.js";
import { Fraction } from "fraction.js";
import { checkDigits, type Exact, ratioToDecimal, ratioToNumber, toRatio } from "./exact.js";
import { abs, bitLength } from "./integers.js";

const MAX_BITS = 200_000;
/** Extra bits inside the elementary functions, against the roundings of their series. */
const GUARD = 32n;

/** An LU factorisation, for any number of right-hand sides. */
export interface FixedFactors {
  solve(rhs: readonly bigint[]): bigint[];
  /** log₂ of one over the smallest pivot: about the bits lost, for a matrix with entries near 1. */
  lostBits: number;
}

/** atan(1/n), or atanh(1/n) for sign = 1, scaled by 2^shift. */
function inverseTangent(n: bigint, sign: bigint, shift: bigint): bigint {
  let sum = 0n;
  for (let power = (1n << shift) / n, k = 1n; power !== 0n; power /= sign * n * n, k += 2n) sum += power / k;
  return sum;
}

function integerRoot(value: bigint): bigint {
  if (value === 0n) return 0n;
  // Newton's iteration falls monotonically from any start above the root.
  const dropped = BigInt(Math.max(0, (bitLength(value) >> 1) - 50));
  let root = BigInt(Math.ceil(Math.sqrt(Number(value >> (2n * dropped)))) + 2) << dropped;
  for (let next = (root + value / root) >> 1n; next < root; next = (root + value / root) >> 1n) root = next;
  return root;
}

/**
 * Binary fixed-point arithmetic: a value x is the bigint x·2^bits, so `+`, `-` and `<` work as they are.
 * Each operation has an absolute error of a few units of 2^−bits, times the size of the result if that is
 * above 1. It is some twenty times as fast as decimal.js in products, and a hundred times in logarithms.
 */
export class FixedPoint {
  readonly bits: number;
  readonly one: bigint;
  private readonly shift: bigint;
  private widePi?: bigint;
  private wideLog2?: bigint;

  constructor(bits: number) {
    this.bits = checkInteger("FixedPoint", "bits", bits, 8, MAX_BITS);
    this.shift = BigInt(bits);
    this.one = 1n << this.shift;
  }

  from(value: Exact): bigint {
    const [numerator, denominator] = toRatio("FixedPoint.from", value);
    return (numerator << this.shift) / denominator;
  }

  toNumber(a: bigint): number {
    return ratioToNumber([a, this.one]);
  }

  toFraction(a: bigint): Fraction {
    return new Fraction(a, this.one);
  }

  toDecimal(a: bigint, digits: number): Decimal {
    return ratioToDecimal([a, this.one], checkDigits("FixedPoint.toDecimal", digits));
  }

  mul(a: bigint, b: bigint): bigint {
    return (a * b) >> this.shift;
  }

  div(a: bigint, b: bigint): bigint {
    if (b === 0n) throw new RangeError("FixedPoint.div: the divisor must be nonzero, got 0");
    return (a << this.shift) / b;
  }

  sqrt(a: bigint): bigint {
    if (a < 0n) throw new RangeError(`FixedPoint.sqrt: a must not be negative, got ${this.toNumber(a)}`);
    return integerRoot(a << this.shift);
  }

  /** Machin's formula. */
  private get guardedPi(): bigint {
    const wide = this.shift + GUARD;
    this.widePi ??= 16n * inverseTangent(5n, -1n, wide) - 4n * inverseTangent(239n, -1n, wide);
    return this.widePi;
  }

  private get guardedLog2(): bigint {
    this.wideLog2 ??= 2n * inverseTangent(3n, 1n, this.shift + GUARD);
    return this.wideLog2;
  }

  get pi(): bigint {
    return this.guardedPi >> GUARD;
  }

  /** e^r for |r| < 1, with guard bits: Taylor's series at r/2^halvings, then that many squarings. */
  private guardedExp(r: bigint): bigint {
    const halvings = BigInt(Math.ceil(Math.sqrt(this.bits)));
    const wide = this.shift + GUARD + halvings;
    let sum = 1n << wide;
    for (let term = r, k = 2n; term !== 0n; term = ((term * r) >> wide) / k++) sum += term;
    for (let k = 0n; k < halvings; k++) sum = (sum * sum) >> wide;
    return sum >> halvings;
  }

  exp(a: bigint): bigint {
    const doublings = (a << GUARD) / this.guardedLog2;
    if (doublings < -this.shift - 1n) return 0n;
    if (doublings > MAX_BITS) {
      throw new RangeError(
        `FixedPoint.exp: the result must be below 2^${MAX_BITS}, got e^${this.toNumber(a)}`,
      );
    }
    return this.guardedExp((a << GUARD) - doublings * this.guardedLog2) << (doublings - GUARD);
  }

  /** With a = m·2^e and y ≈ log m in doubles, log m = y + 2 atanh((m − e^y)/(m + e^y)): 100 bits a term. */
  log(a: bigint): bigint {
    if (a <= 0n) throw new RangeError(`FixedPoint.log: a must be positive, got ${this.toNumber(a)}`);
    const wide = this.shift + GUARD;
    const length = BigInt(bitLength(a));
    const m = a << (wide - length);
    const y = BigInt(Math.round(Math.log(Number(m >> (wide - 60n)) / 2 ** 60) * 2 ** 60)) << (wide - 60n);
    const near = this.guardedExp(y);
    const z = ((m - near) << wide) / (m + near);
    const square = (z * z) >> wide;
    let sum = 0n;
    for (let power = abs(z), k = 1n; power !== 0n; power = (power * square) >> wide, k += 2n)
      sum += power / k;
    return (y + (z < 0n ? -2n : 2n) * sum + (length - this.shift) * this.guardedLog2) >> GUARD;
  }

  cosSin(a: bigint): [cos: bigint, sin: bigint] {
    const halvings = BigInt(Math.ceil(Math.sqrt(this.bits) / 2));
    const wide = this.shift + GUARD + halvings;
    // Read with `halvings` more fractional bits, the reduced angle is already halved that many times.
    const r = (a << GUARD) % (2n * this.guardedPi);
    const parts = [1n << wide, 0n, 0n, 0n];
    for (let term = r, k = 1; term !== 0n; term = ((term * r) >> wide) / BigInt(++k)) parts[k % 4] += term;
    let [cos, sin] = [parts[0] - parts[2], parts[1] - parts[3]];
    for (let k = 0n; k < halvings; k++) {
      [cos, sin] = [((cos - sin) * (cos + sin)) >> wide, (cos * sin) >> (wide - 1n)];
    }
    return [cos >> (wide - this.shift), sin >> (wide - this.shift)];
  }

  /** Gaussian elimination with partial pivoting. Scale the matrix so that its entries are near 1. */
  factor(matrix: readonly (readonly bigint[])[]): FixedFactors {
    const { shift } = this;
    const n = matrix.length;
    if (matrix.some((row) => row.length !== n)) {
      throw new RangeError(`FixedPoint.factor: matrix must be square, with ${n} entries in each row`);
    }
    const rows = matrix.map((row, source) => ({ entries: [...row], source }));
    let lostBits = 0;
    for (let k = 0; k < n; k++) {
      let best = k;
      for (let i = k + 1; i < n; i++) if (abs(rows[i].entries[k]) > abs(rows[best].entries[k])) best = i;
      [rows[k], rows[best]] = [rows[best], rows[k]];
      const pivot = rows[k].entries;
      if (pivot[k] === 0n) throw new RangeError(`FixedPoint.factor: matrix is singular to ${this.bits} bits`);
      lostBits = Math.max(lostBits, this.bits - bitLength(pivot[k]));
      for (let i = k + 1; i < n; i++) {
        const row = rows[i].entries;
        row[k] = (row[k] << shift) / pivot[k];
        if (row[k] !== 0n) for (let j = k + 1; j < n; j++) row[j] -= (row[k] * pivot[j]) >> shift;
      }
    }
    const solve = (rhs: readonly bigint[]): bigint[] => {
      if (rhs.length !== n) throw new RangeError(`solve: rhs must have ${n} values, got ${rhs.length}`);
      const x = rows.map(({ source }) => rhs[source]);
      const rest = (i: number, from: number, to: number): bigint => {
        let sum = x[i] << shift;
        for (let j = from; j < to; j++) sum -= rows[i].entries[j] * x[j];
        return sum;
      };
      for (let i = 0; i < n; i++) x[i] = rest(i, 0, i) >> shift;
      for (let i = n - 1; i >= 0; i--) x[i] = rest(i, i + 1, n) / rows[i].entries[i];
      return x;
    };
    return { solve, lostBits };
  }
}
