/**
 * Small least-squares fits, thousands to a solve. The normal equations are factored by Cholesky's method in the
 * order of the columns, so one factorisation gives the fit on every leading set of them. A column that the
 * data do not determine gets the coefficient 0.
 */
export class LocalFit {
  /** The next row: `size` basis values, then the datum. */
  readonly row: Float64Array;
  rows = 0;
  /** The lower triangle of [A b]ᵀ[A b], and then of its factor. */
  private readonly gram: Float64Array;
  /** Rows wait here in fours, which quarters the traffic to the triangle. */
  private readonly waiting: Float64Array;

  constructor(readonly size: number) {
    this.row = new Float64Array(size + 1);
    this.gram = new Float64Array((size + 2) ** 2);
    this.waiting = new Float64Array(4 * (size + 2));
  }

  reset(): void {
    this.gram.fill(0);
    this.waiting.fill(0);
    this.rows = 0;
  }

  add(weight: number): void {
    const { row, waiting } = this;
    const slot = this.rows++ % 4;
    for (let i = 0; i < row.length; i++) waiting[4 * i + slot] = weight * row[i];
    if (slot === 3) this.flush();
  }

  private flush(): void {
    const { gram, waiting } = this;
    const stride = this.size + 1;
    // Two rows of the triangle at a time share their loads. What falls above it, or past its end, is never read.
    for (let i = 0; i < stride; i += 2) {
      const a = waiting[4 * i];
      const b = waiting[4 * i + 1];
      const c = waiting[4 * i + 2];
      const d = waiting[4 * i + 3];
      const e = waiting[4 * i + 4];
      const f = waiting[4 * i + 5];
      const g = waiting[4 * i + 6];
      const h = waiting[4 * i + 7];
      for (let j = 0, at = i * stride; j <= i + 1; j++, at++) {
        const p = waiting[4 * j];
        const q = waiting[4 * j + 1];
        const r = waiting[4 * j + 2];
        const s = waiting[4 * j + 3];
        gram[at] += a * p + b * q + (c * r + d * s);
        gram[at + stride] += e * p + f * q + (g * r + h * s);
      }
    }
    waiting.fill(0);
  }

  factor(): void {
    this.flush();
    const { gram, size } = this;
    const stride = size + 1;
    for (let i = 0; i <= size; i++) {
      for (let j = 0; j <= i && j < size; j++) {
        const entry = gram[i * stride + j];
        let rest = entry;
        for (let k = 0; k < j; k++) rest -= gram[i * stride + k] * gram[j * stride + k];
        // Below this share of its square, what is new in a column is rounding error.
        if (j === i) gram[i * stride + i] = rest > 1e-12 * entry ? Math.sqrt(rest) : Number.POSITIVE_INFINITY;
        else gram[i * stride + j] = rest / gram[j * stride + j];
      }
    }
  }

  /** The sum of squared residuals of the fit on the first `columns`, no less than its own rounding error. */
  misfit(columns: number): number {
    const { gram, size } = this;
    const last = size * (size + 1);
    let rest = gram[last + size];
    for (let j = 0; j < columns; j++) rest -= gram[last + j] ** 2;
    return Math.max(rest, 1e-15 * gram[last + size]);
  }

  solve(columns: number): Float64Array {
    const { gram, size } = this;
    const stride = size + 1;
    const x = gram.slice(size * stride, size * stride + columns);
    for (let i = columns - 1; i >= 0; i--) {
      x[i] /= gram[i * stride + i];
      for (let k = 0; k < i; k++) x[k] -= gram[i * stride + k] * x[i];
    }
    return x;
  }
}

export function combine(coefficients: Float64Array, basis: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < coefficients.length; i++) sum += coefficients[i] * basis[i];
  return sum;
}
