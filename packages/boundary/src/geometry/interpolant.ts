import { product, resample } from "./fourier.js";

/**
 * A trigonometric interpolant at any parameter, in constant time: the samples are refined by FFT, then
 * interpolated locally. At half the highest frequency of the samples the error is 1e-12 on a curve and 3e-6 on
 * a surface, of a mode that is itself small wherever the samples resolve the function.
 */
export class Interpolant {
  /** Components at each node. */
  readonly width: number;
  private readonly counts: number[];
  private readonly values: Float64Array;
  /** The barycentric weights of equally spaced nodes. */
  private readonly binomials: Float64Array;
  private readonly taps: Float64Array[];

  constructor(values: Float64Array, counts: readonly number[]) {
    const [factor, least, taps] = counts.length === 1 ? [4, 256, 16] : [2, 64, 12];
    this.width = values.length / product(counts);
    this.counts = counts.map((count) => count * Math.max(factor, Math.ceil(least / count)));
    this.values = resample(values, counts, this.counts);
    this.binomials = new Float64Array(taps).fill(1);
    for (let k = 1; k < taps; k++) this.binomials[k] = (-this.binomials[k - 1] * (taps - k)) / k;
    this.taps = counts.map(() => new Float64Array(taps));
  }

  /** Fills the taps of an axis for this parameter, and returns the node of the first. */
  private place(axis: number, parameter: number): number {
    const n = this.counts[axis];
    const taps = this.taps[axis];
    const position = (parameter * n) / (2 * Math.PI);
    const below = Math.floor(position);
    const before = taps.length / 2 - 1;
    // Keeping off the node itself by far less than rounding avoids a division by zero.
    const fraction = Math.min(Math.max(position - below, 1e-30), 1 - Number.EPSILON / 2);
    let sum = 0;
    for (let k = 0; k < taps.length; k++) {
      taps[k] = this.binomials[k] / (fraction - (k - before));
      sum += taps[k];
    }
    for (let k = 0, scale = 1 / sum; k < taps.length; k++) taps[k] *= scale;
    return (below - before - n * Math.floor((below - before) / n)) | 0;
  }

  /** Adds `factor` times the interpolant along the last axis, in the row that starts at node `row`. */
  private addRow(row: number, first: number, factor: number, out: Float64Array): void {
    const { width, values, counts } = this;
    const taps = this.taps[counts.length - 1];
    const n = counts[counts.length - 1];
    const beforeWrap = Math.min(taps.length, n - first);
    for (let c = 0; c < width; c++) {
      let sum = 0;
      let at = (row + first) * width + c;
      for (let k = 0; k < beforeWrap; k++, at += width) sum += taps[k] * values[at];
      at -= n * width;
      for (let k = beforeWrap; k < taps.length; k++, at += width) sum += taps[k] * values[at];
      out[c] += factor * sum;
    }
  }

  /** Writes the components at (u, v) to `out`. A curve has no v. */
  at(u: number, v: number, out: Float64Array): void {
    const { counts } = this;
    for (let c = 0; c < this.width; c++) out[c] = 0;
    const first = this.place(0, u);
    if (counts.length === 1) {
      this.addRow(0, first, 1, out);
      return;
    }
    const column = this.place(1, v);
    const taps = this.taps[0];
    for (let k = 0; k < taps.length; k++)
      this.addRow(((first + k) % counts[0]) * counts[1], column, taps[k], out);
  }

  /** The components on the product of these lists of parameters, row-major. */
  onGrid(parameters: readonly Float64Array[]): Float64Array {
    let outer = 1;
    return parameters.reduce((values, list, axis) => {
      const n = this.counts[axis];
      const inner = values.length / (outer * n);
      const taps = this.taps[axis];
      const result = new Float64Array(outer * list.length * inner);
      for (let p = 0; p < list.length; p++) {
        const first = this.place(axis, list[p]);
        for (let o = 0; o < outer; o++) {
          const to = (o * list.length + p) * inner;
          for (let k = 0; k < taps.length; k++) {
            const from = (o * n + ((first + k) % n)) * inner;
            for (let i = 0; i < inner; i++) result[to + i] += taps[k] * values[from + i];
          }
        }
      }
      outer *= list.length;
      return result;
    }, this.values);
  }
}
