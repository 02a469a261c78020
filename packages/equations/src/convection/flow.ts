import { checkFinite, describe, type Grid } from "@trapezia/core";
import { refuseValue } from "../arguments.js";

export const CALLER = "solveConvection";
/** The relative step of the difference that stands for ∂/∂u. Its error only slows Newton's method a little. */
const DELTA = 1e-7;

/** The pair of vx and vy, as constants or as a function of the position and of the solution there. */
export type Velocity = ArrayLike<number> | ((x: number, y: number, u: number) => ArrayLike<number>);

/** The problem with its axes turned so that the flow runs towards rising i and j; node (i, j) is i·ny + j. */
export class Flow {
  readonly nx: number;
  readonly ny: number;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The fluxes vx·u and vy·u along i and j, and their derivatives by u, as left by the last `evaluate`. */
  f = 0;
  g = 0;
  a = 0;
  b = 0;
  /** A typical size of u, for the difference step where u itself is 0. */
  size = 0;

  constructor(
    readonly grid: Grid,
    private readonly velocity: Velocity,
    readonly signs: readonly number[],
  ) {
    [this.nx, this.ny] = grid.shape;
    [this.x, this.y] = grid.shape.map((count, d) =>
      Float64Array.from(
        { length: count },
        (_, i) => grid.origin[d] + grid.step * (signs[d] > 0 ? i : count - 1 - i),
      ),
    );
  }

  private velocityAt(i: number, j: number, u: number): ArrayLike<number> {
    const v = typeof this.velocity === "function" ? this.velocity(this.x[i], this.y[j], u) : this.velocity;
    if (v?.length === 2 && Number.isFinite(v[0]) && Number.isFinite(v[1])) return v;
    const Failure = v?.length === 2 ? RangeError : TypeError;
    throw new Failure(
      `${CALLER}: velocity must be 2 finite numbers, got ${describe(v)} at ${this.place(i, j)}, u = ${u}`,
    );
  }

  evaluate(i: number, j: number, u: number): void {
    const here = this.velocityAt(i, j, u);
    const vx = here[0];
    const vy = here[1];
    const delta = DELTA * (Math.abs(u) || this.size || 1);
    const moved = this.velocityAt(i, j, u + delta);
    this.f = this.signs[0] * vx * u;
    this.g = this.signs[1] * vy * u;
    this.a = this.signs[0] * (vx + (u * (moved[0] - vx)) / delta);
    this.b = this.signs[1] * (vy + (u * (moved[1] - vy)) / delta);
  }

  /** Whether the last evaluation's characteristic runs forwards along both axes, up to rounding. */
  get forwards(): boolean {
    return Math.min(this.a, this.b) >= -1e-12 * Math.max(this.a, this.b);
  }

  /** The same, and it does not stand still. */
  get onwards(): boolean {
    return this.forwards && this.a + this.b > 0;
  }

  place(i: number, j: number): string {
    return `(${Number(this.x[i].toPrecision(6))}, ${Number(this.y[j].toPrecision(6))})`;
  }

  /** Nodal values carried from the grid's own order to this one, or back. */
  turn(values: Float64Array): Float64Array {
    const { nx, ny, signs } = this;
    const turned = new Float64Array(values.length);
    for (let i = 0; i < nx; i++) {
      const from = (signs[0] > 0 ? i : nx - 1 - i) * ny;
      turned.set(values.subarray(from, from + ny), i * ny);
      if (signs[1] < 0) turned.subarray(i * ny, (i + 1) * ny).reverse();
    }
    return turned;
  }
}

/** Finds the corner whose two sides the flow enters by, and returns u with those sides filled in. */
export function findInflow(
  grid: Grid,
  velocity: Velocity,
  inflow: number | ((x: number, y: number) => number),
): { flow: Flow; u: Float64Array } {
  if (typeof inflow !== "function") checkFinite(CALLER, "inflow", inflow);
  const [nx, ny] = grid.shape;
  const sides = Array.from({ length: nx + ny - 1 }, (_, k) => (k < nx ? [k, 0] : [0, k - nx + 1]));
  let refusal: (() => never) | undefined;
  for (let corner = 0; corner < 4; corner++) {
    const flow = new Flow(grid, velocity, [corner & 1 ? -1 : 1, corner & 2 ? -1 : 1]);
    const u = new Float64Array(nx * ny);
    const enters = sides.every(([i, j]) => {
      const value = typeof inflow === "function" ? inflow(flow.x[i], flow.y[j]) : inflow;
      if (!Number.isFinite(value)) {
        // `inflow` need not be defined on the other sides, so this matters only if no corner fits.
        refusal ??= () => refuseValue(CALLER, "inflow", value, [flow.x[i], flow.y[j]]);
        return false;
      }
      u[i * ny + j] = value;
      flow.size = Math.max(flow.size, Math.abs(value));
      flow.evaluate(i, j, value);
      return flow.forwards;
    });
    if (enters) return { flow, u };
  }
  refusal?.();
  throw new RangeError(
    `${CALLER}: velocity must keep one sign along each axis, but it turns back on the sides`,
  );
}
