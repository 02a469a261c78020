/** Lagrange interpolation through `width` consecutive nodes of the integers, in barycentric form. */
export class Interpolator {
  /** The coefficients of the nodes, as left by the last `locate`. */
  readonly coefficients: Float64Array;
  private readonly binomials: Float64Array;

  constructor(readonly width: number) {
    this.coefficients = new Float64Array(width);
    this.binomials = new Float64Array(width).fill(1);
    for (let r = 1; r < width; r++) this.binomials[r] = (-this.binomials[r - 1] * (width - r)) / r;
  }

  /** Sets the coefficients for `position` and returns the first node: centred, but within `lowest`..`highest`. */
  locate(position: number, lowest: number, highest: number): number {
    const { width, coefficients, binomials } = this;
    const first = Math.max(lowest, Math.min(highest - width + 1, Math.ceil(position - width / 2)));
    const nearest = Math.round(position);
    let total = 0;
    for (let r = 0; r < width; r++) {
      // Scaling by the distance to the nearest node keeps every term finite, on a node too.
      const ratio = first + r === nearest ? 1 : (position - nearest) / (position - (first + r));
      coefficients[r] = binomials[r] * ratio;
      total += coefficients[r];
    }
    for (let r = 0; r < width; r++) coefficients[r] /= total;
    return first;
  }

  /** The value at `position`, which is an index into `values`. */
  value(values: Float64Array, position: number, periodic = false): number {
    const count = values.length;
    const first = periodic ? this.locate(position, -count, 2 * count) : this.locate(position, 0, count - 1);
    return this.coefficients.reduce((sum, c, r) => sum + c * values[(first + r + count) % count], 0);
  }
}
