/** A row of the scheme errs by about this part of the solution's (order + 1)-th difference. */
const ERROR_CONSTANT = 0.01;
/** An error of this part of the solution's size draws a warning. */
const DOUBTFUL = 1e-3;

export const short = (value: number): number => Number(value.toPrecision(3));

/** Watches one zone's solution, stretch by stretch, for what would make it wrong. */
export class Monitor {
  /** The largest local error, and where it is made. */
  private local = 0;
  private place = 0;
  /** The relative error that builds up while the solution follows a growing exponential. */
  private drift = 0;
  /** The largest value that `carried` has had. */
  private amplified = 0;

  /** `carried` is the largest earlier error, as the equation has magnified or damped it up to here. */
  constructor(
    private readonly order: number,
    private readonly step: number,
    public carried: number,
  ) {}

  watch(x: Float64Array, y: Float64Array, p: Float64Array): void {
    const degree = Math.min(this.order + 1, y.length - 1);
    // Entry k is the latest k-th backward difference.
    const differences = new Float64Array(degree);
    for (let i = 0; i < y.length; i++) {
      let difference = y[i];
      for (let k = 0; k < degree; k++) {
        const next = difference - differences[k];
        differences[k] = difference;
        difference = next;
      }
      const local = i < degree ? 0 : ERROR_CONSTANT * Math.abs(difference);
      if (local > this.local) {
        this.local = local;
        this.place = x[i - (degree >> 1)];
      }
      const growth = i === 0 ? 0 : -this.step * p[i];
      // Slower growth adds nothing that matters, even over the most cells allowed.
      if (growth > 1e-3) this.drift += ERROR_CONSTANT * growth ** (this.order + 1);
      this.carried = Math.max(this.carried * Math.exp(growth), local, Number.EPSILON * Math.abs(y[i]));
      if (this.carried > this.amplified) this.amplified = this.carried;
    }
  }

  /** `zone` names the cells, and `scale` is the size of the whole solution. */
  warnings(zone: string, scale: number): string[] {
    // An unresolved layer leaves an error a few times the local one.
    if (3 * this.local > DOUBTFUL * scale) {
      return [
        `${zone} do not resolve a layer near x = ${short(this.place)}; use more cells, or a fine zone that covers the layer`,
      ];
    }
    if (this.drift > DOUBTFUL) return [`${zone} do not resolve the growth that p causes; use more cells`];
    if (this.amplified <= DOUBTFUL * scale) return [];
    return [`on ${zone}, errors grow faster than the solution and may swamp it; solve from the other end`];
  }
}
