import { factorDense } from "@trapezia/linalg";

/** The product of row-major matrices, where `shared` is the number of columns of `a` and of rows of `b`. */
export function multiply(a: Float64Array, b: Float64Array, shared: number): Float64Array {
  const [rows, columns] = [a.length / shared, b.length / shared];
  const product = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) {
    for (let k = 0; k < shared; k++) {
      const factor = a[i * shared + k];
      if (factor !== 0)
        for (let j = 0; j < columns; j++) product[i * columns + j] += factor * b[k * columns + j];
    }
  }
  return product;
}

/** Twice the reach of the schemes of the highest order. */
const MOST_STEPPED = 512;

/**
 * The matrix P that takes the state of a sweep one step on when the input is zero (Fujita and Purser 2001, eq. 4.10).
 * It and its powers are held as their difference from the identity, which keeps the digits of a mode that hardly decays.
 */
export class Recurrence {
  readonly size: number;
  /** P^(2^k) − I, for k = 0, 1, … as far as has been needed. */
  private readonly squares: Float64Array[];
  /** The entries of P − I that are not zero, row after row; `ends` holds where each row stops. */
  private readonly values: Float64Array;
  private readonly columns: Int32Array;
  private readonly ends: Int32Array;

  /** `change` is P − I. */
  constructor(change: Float64Array) {
    const size = Math.sqrt(change.length);
    this.size = size;
    this.squares = [change];
    const places = [...change.keys()].filter((index) => change[index] !== 0);
    this.values = Float64Array.from(places, (index) => change[index]);
    this.columns = Int32Array.from(places, (index) => index % size);
    this.ends = new Int32Array(size).map(
      (_, row) => places.filter((index) => index < (row + 1) * size).length,
    );
  }

  /** Writes P·from into `to`. */
  step(from: Float64Array, to: Float64Array): void {
    const { values, columns, ends } = this;
    for (let row = 0, entry = 0; row < ends.length; row++) {
      let sum = 0;
      for (const end = ends[row]; entry < end; entry++) sum += values[entry] * from[columns[entry]];
      to[row] = from[row] + sum;
    }
  }

  /** The factors of P^steps, each less the identity. */
  private *factors(steps: number): Generator<Float64Array> {
    const { squares, size } = this;
    for (let k = 0, rest = steps; rest > 0; k++, rest = Math.floor(rest / 2)) {
      squares[k] ??= multiply(squares[k - 1], squares[k - 1], size).map((v, i) => v + 2 * squares[k - 1][i]);
      if (rest % 2 === 1) yield squares[k];
    }
  }

  /** P^steps·vector. */
  advance(vector: Float64Array, steps: number): Float64Array {
    let result = vector;
    for (const factor of this.factors(steps)) {
      const before = result;
      result = multiply(factor, before, this.size).map((value, k) => value + before[k]);
    }
    return result;
  }

  /** P^steps − shift·I. */
  power(steps: number, shift = 0): Float64Array {
    let change: Float64Array = new Float64Array(this.size ** 2);
    for (const factor of this.factors(steps)) {
      const before = change;
      change = multiply(factor, before, this.size).map((value, i) => value + (before[i] + factor[i]));
    }
    for (let k = 0; k < this.size; k++) change[k * this.size + k] += 1 - shift;
    return change;
  }

  /**
   * P^steps, taken step by step while that is cheap. It is then accurate in proportion to its own size, however small,
   * which matters because the head at an extrapolated end can be a million times the samples.
   */
  transfer(steps: number): Float64Array {
    if (steps > MOST_STEPPED) return this.power(steps);
    const { size } = this;
    const matrix = new Float64Array(size * size);
    for (let column = 0; column < size; column++) {
      let [from, to] = [new Float64Array(size).fill(1, column, column + 1), new Float64Array(size)];
      for (let step = 0; step < steps; step++) {
        this.step(from, to);
        [from, to] = [to, from];
      }
      for (let row = 0; row < size; row++) matrix[row * size + column] = from[row];
    }
    return matrix;
  }

  /** The map v ↦ (I − sign·P^period)⁻¹v, which sums what v does again in each later period. */
  repeat(period: number, sign: 1 | -1 = 1): (vector: Float64Array) => Float64Array {
    const factors = factorDense(this.power(period, sign).map((value) => -sign * value));
    return (vector) => factors.solve(vector);
  }
}
