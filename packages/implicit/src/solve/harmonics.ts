import { type Complex, cMul } from "@trapezia/core";
import type { Dimension } from "../geometry/lattice.js";
import { radialFactor } from "../layers/radial.js";

/**
 * The regular solutions of Laplace's or Helmholtz's equation about a centre, by rising degree, as real functions
 * of real coefficients. For waves each solution has two coefficients, the real and imaginary parts of one.
 */
export class Harmonics {
  /** The number of coefficients up to each degree. */
  readonly counts: number[];
  readonly size: number;
  /** After `evaluate`: what each coefficient adds to the real part, and to the imaginary part. */
  readonly rows: Float64Array[];
  private readonly solid: Float64Array;
  private readonly kSquared?: Complex;
  private readonly factor = { re: 1, im: 0 };

  /** `radius` is the length, in steps, on which the functions have a size near 1. */
  constructor(
    private readonly dimension: Dimension,
    private readonly degree: number,
    private readonly radius: number,
    wavenumber?: Complex,
  ) {
    const parts = wavenumber ? 2 : 1;
    this.counts = Array.from(
      { length: degree + 1 },
      (_, l) => parts * (dimension === 2 ? 2 * l + 1 : (l + 1) ** 2),
    );
    this.size = this.counts[degree];
    this.rows = Array.from({ length: parts }, () => new Float64Array(this.size));
    this.solid = wavenumber ? new Float64Array(this.size / 2) : this.rows[0];
    this.kSquared = wavenumber && cMul(wavenumber, wavenumber);
  }

  evaluate(dx: number, dy: number, dz: number): void {
    const { solid, degree, radius, kSquared, factor, rows } = this;
    const [x, y, z] = [dx / radius, dy / radius, dz / radius];
    const square = x * x + y * y + z * z;
    // (x + iy)^m, and in space from it the solid harmonics of order m by Legendre's recurrence.
    let cos = 1;
    let sin = 0;
    for (let m = 0; m <= degree; m++) {
      for (let l = m, before = 0, legendre = 1; l <= (this.dimension === 2 ? m : degree); l++) {
        const at = (this.dimension === 2 ? 0 : l * l) + 2 * m;
        solid[at] = legendre * cos;
        if (m > 0) solid[at - 1] = legendre * sin;
        const next = ((2 * l + 1) * z * legendre - (l + m) * square * before) / (l + 1 - m);
        before = legendre;
        legendre = next;
      }
      const turned = cos * x - sin * y;
      sin = cos * y + sin * x;
      cos = turned;
    }
    for (let l = 0, at = 0; kSquared && l <= degree; l++) {
      radialFactor(l + this.dimension / 2, kSquared, square * radius * radius, factor);
      for (; at < this.counts[l]; at += 2) {
        rows[0][at] = rows[1][at + 1] = factor.re * solid[at / 2];
        rows[1][at] = factor.im * solid[at / 2];
        rows[0][at + 1] = -rows[1][at];
      }
    }
  }
}
