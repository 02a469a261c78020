import type { Lattice } from "./lattice.js";

/** A function of a point in steps, with its derivatives. */
export interface SmoothFunction {
  value(x: number, y: number, z: number): number;
  /** Writes the value, the gradient, and the second derivatives in the order xx, yy, zz, xy, xz, yz. */
  jet(x: number, y: number, z: number, out: Float64Array): void;
}

/** Row m holds the coefficients, highest power first, of the Lagrange polynomial of node m − (count − 1)/2. */
function lagrangeCoefficients(count: number): Float64Array {
  const rows = new Float64Array(count * count);
  for (let m = 0; m < count; m++) {
    let polynomial = [1];
    for (let other = 0; other < count; other++) {
      if (other === m) continue;
      const root = other - (count - 1) / 2;
      polynomial = [...polynomial, 0].map((c, p) => (c - root * (polynomial[p - 1] ?? 0)) / (m - other));
    }
    rows.set(polynomial, m * count);
  }
  return rows;
}

/** Tensor-product Lagrange interpolation of odd degree, centred on each cell and one-sided at the edges. */
export class Interpolant implements SmoothFunction {
  private readonly counts: number[];
  private readonly coefficients: Float64Array[];
  /** For each axis and node of the stencil: the weights of the value and of two derivatives. */
  private readonly weights: Float64Array[];

  constructor(
    private readonly samples: Float64Array,
    private readonly lattice: Lattice,
    degree: number,
  ) {
    this.counts = lattice.shape.map((size) => Math.min(size, degree + 1));
    this.coefficients = this.counts.map(lagrangeCoefficients);
    this.weights = this.counts.map((count) => new Float64Array(3 * count));
  }

  /** Fills the weights of one axis, and returns the offset of the stencil in the samples. */
  private weigh(axis: number, position: number): number {
    const { low, shape, strides } = this.lattice;
    const count = this.counts[axis];
    const coefficients = this.coefficients[axis];
    const weights = this.weights[axis];
    const x = position - low[axis];
    const start = Math.max(0, Math.min(shape[axis] - count, Math.floor(x) + 1 - (count >> 1)));
    const t = x - start - (count - 1) / 2;
    for (let m = 0; m < count; m++) {
      let value = 0;
      let slope = 0;
      let bend = 0;
      for (let p = m * count; p < (m + 1) * count; p++) {
        bend = bend * t + slope;
        slope = slope * t + value;
        value = value * t + coefficients[p];
      }
      weights[3 * m] = value;
      weights[3 * m + 1] = slope;
      weights[3 * m + 2] = 2 * bend;
    }
    return start * strides[axis];
  }

  value(x: number, y: number, z: number): number {
    const corner = this.weigh(0, x) + this.weigh(1, y) + this.weigh(2, z);
    const { samples, counts } = this;
    const { strides } = this.lattice;
    const wx = this.weights[0];
    const wy = this.weights[1];
    const wz = this.weights[2];
    let sum = 0;
    for (let i = 0; i < counts[0]; i++) {
      for (let j = 0; j < counts[1]; j++) {
        const line = corner + i * strides[0] + j * strides[1];
        let along = 0;
        for (let k = 0; k < counts[2]; k++) along += wz[3 * k] * samples[line + k];
        sum += wx[3 * i] * wy[3 * j] * along;
      }
    }
    return sum;
  }

  jet(x: number, y: number, z: number, out: Float64Array): void {
    const corner = this.weigh(0, x) + this.weigh(1, y) + this.weigh(2, z);
    const { samples, counts } = this;
    const { strides } = this.lattice;
    const wx = this.weights[0];
    const wy = this.weights[1];
    const wz = this.weights[2];
    out.fill(0);
    for (let i = 0; i < counts[0]; i++) {
      let f = 0;
      let fy = 0;
      let fz = 0;
      let fyy = 0;
      let fzz = 0;
      let fyz = 0;
      for (let j = 0; j < counts[1]; j++) {
        const line = corner + i * strides[0] + j * strides[1];
        let g = 0;
        let gz = 0;
        let gzz = 0;
        for (let k = 0; k < counts[2]; k++) {
          const sample = samples[line + k];
          g += wz[3 * k] * sample;
          gz += wz[3 * k + 1] * sample;
          gzz += wz[3 * k + 2] * sample;
        }
        f += wy[3 * j] * g;
        fz += wy[3 * j] * gz;
        fzz += wy[3 * j] * gzz;
        fy += wy[3 * j + 1] * g;
        fyz += wy[3 * j + 1] * gz;
        fyy += wy[3 * j + 2] * g;
      }
      out[0] += wx[3 * i] * f;
      out[1] += wx[3 * i + 1] * f;
      out[2] += wx[3 * i] * fy;
      out[3] += wx[3 * i] * fz;
      out[4] += wx[3 * i + 2] * f;
      out[5] += wx[3 * i] * fyy;
      out[6] += wx[3 * i] * fzz;
      out[7] += wx[3 * i + 1] * fy;
      out[8] += wx[3 * i + 1] * fz;
      out[9] += wx[3 * i] * fyz;
    }
  }
}
