/**
 * The map x = a + (b − a) g(t) of [0, 1] with g′ ∝ (t(1 − t))^(q−1), which crowds equal steps towards both
 * ends. It is a polynomial, so it takes nothing from the order, and the identity for q = 1.
 */
export class Grading {
  /** g′ over (t(1 − t))^(q−1), that is 1/B(q, q). */
  private readonly scale: number = 1;

  constructor(
    private readonly a: number,
    private readonly b: number,
    private readonly q: number,
  ) {
    for (let k = 1; k < q; k++) this.scale *= (2 * (2 * k + 1)) / k;
  }

  /** g(t), as a sum of positive terms: the chance of q or more successes in 2q − 1 trials. */
  private fraction(t: number): number {
    const { q } = this;
    let sum = 0;
    for (let k = q, binomial = this.scale / q; k < 2 * q; k++, binomial *= (2 * q - k) / k) {
      sum += binomial * t ** k * (1 - t) ** (2 * q - 1 - k);
    }
    return sum;
  }

  position(t: number): number {
    const { a, b, q } = this;
    if (t <= 0.5) return a + (b - a) * (q === 1 ? t : this.fraction(t));
    return b - (b - a) * (q === 1 ? 1 - t : this.fraction(1 - t));
  }

  slope(t: number): number {
    return (this.b - this.a) * this.scale * (t * (1 - t)) ** (this.q - 1);
  }

  /** The function δ ↦ x(t + δ) − x(t) by its Taylor series, accurate where the difference itself would cancel. */
  increments(t: number): (delta: number) => number {
    let series = [(this.b - this.a) * this.scale];
    for (let k = 1; k < this.q; k++) {
      const last = series;
      series = [...last, 0, 0].map(
        (c, n) => c * t * (1 - t) + (last[n - 1] ?? 0) * (1 - 2 * t) - (last[n - 2] ?? 0),
      );
    }
    return (delta) => delta * series.reduceRight((sum, c, n) => sum * delta + c / (n + 1), 0);
  }

  /** The t of a point of the interval. */
  parameter(x: number): number {
    const { a, b, q } = this;
    if (q === 1) return (x - a) / (b - a);
    const wanted = Math.min(x - a, b - x) / (b - a);
    let t = 0;
    for (let step = 0.25; step > 1e-17; step /= 2) if (this.fraction(t + step) <= wanted) t += step;
    return x - a < b - x ? t : 1 - t;
  }
}
