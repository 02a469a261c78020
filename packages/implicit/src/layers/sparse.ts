/** A real or complex matrix, built row by row. Entries in the same place add up. */
export class SparseMatrix {
  private readonly starts = [0];
  private columns = new Int32Array(1024);
  private values: Float64Array;
  private length = 0;

  /** `parts` is 2 for a complex matrix, which acts on real parts followed by imaginary parts. */
  constructor(private readonly parts: number) {
    this.values = new Float64Array(parts * 1024);
  }

  add(column: number, re: number, im = 0): void {
    if (this.length === this.columns.length) {
      const { columns, values } = this;
      this.columns = new Int32Array(2 * columns.length);
      this.columns.set(columns);
      this.values = new Float64Array(2 * values.length);
      this.values.set(values);
    }
    this.values[this.parts * this.length] = re;
    if (this.parts === 2) this.values[2 * this.length + 1] = im;
    this.columns[this.length++] = column;
  }

  /** The product of the real part of the row being built with the vector whose entries `value` gives. */
  rowSum(value: (column: number) => number): number {
    let sum = 0;
    for (let at = this.starts[this.starts.length - 1]; at < this.length; at++) {
      sum += this.values[this.parts * at] * value(this.columns[at]);
    }
    return sum;
  }

  endRow(): void {
    this.starts.push(this.length);
  }

  /** out += A·x; with `realOnly`, for the real part of A and real vectors. */
  addProduct(x: Float64Array, out: Float64Array, realOnly = this.parts === 1): void {
    const { starts, columns, values, parts } = this;
    const rows = starts.length - 1;
    const half = x.length / 2;
    for (let row = 0; row < rows; row++) {
      let re = 0;
      let im = 0;
      const end = starts[row + 1];
      if (realOnly) for (let at = starts[row]; at < end; at++) re += values[parts * at] * x[columns[at]];
      else {
        for (let at = starts[row]; at < end; at++) {
          re += values[2 * at] * x[columns[at]] - values[2 * at + 1] * x[half + columns[at]];
          im += values[2 * at] * x[half + columns[at]] + values[2 * at + 1] * x[columns[at]];
        }
        out[rows + row] += im;
      }
      out[row] += re;
    }
  }
}

export const LAYERS = ["single", "double", "adjoint"] as const;
export type Layer = (typeof LAYERS)[number];

/** What must be added to the plain sums, for each layer that is wanted. Entries include the quadrature weights. */
export type Corrections = Partial<Record<Layer, SparseMatrix>>;

/** Adds the entries of one target's row. */
export type RowRule = (target: number, corrections: Corrections) => void;
