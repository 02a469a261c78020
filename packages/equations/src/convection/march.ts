// Two low-order schemes that can be solved node by node from the inflow corner.
import { CALLER, type Flow } from "./flow.js";

/**
 * The box scheme weighs the near and far side of each cell by θ and 1 − θ. At ½ it is closest to the compact
 * scheme on long waves, but leaves short ones undamped; at 1 it is the upwind scheme. This took the fewest iterations.
 */
const THETA = 0.7;
/** The first guess only has to start Newton's method. */
const GUESS_TOLERANCE = 1e-4;
const GUESS_STEPS = 50;

/** Throws unless the characteristic of the flow's last evaluation, at node (i, j), leads onwards. */
function checkOnwards(flow: Flow, i: number, j: number): void {
  if (flow.onwards) return;
  throw new RangeError(
    `${CALLER}: the system is singular, since the flow stops or turns back at ${flow.place(i, j)}; ` +
      "velocity must keep one sign along each axis",
  );
}

/** Fills the inner nodes of u by the upwind scheme (F_P − F_W) + (G_P − G_S) = hS. */
export function marchUpwind(flow: Flow, sources: Float64Array, u: Float64Array): void {
  const { nx, ny } = flow;
  const west = Float64Array.from({ length: ny }, (_, j) => {
    flow.evaluate(0, j, u[j]);
    return flow.f;
  });
  for (let i = 1; i < nx; i++) {
    flow.evaluate(i, 0, u[i * ny]);
    for (let j = 1, n = i * ny + 1; j < ny; j++, n++) {
      const wanted = west[j] + flow.g + sources[n] / 2;
      u[n] = (u[n - 1] + u[n - ny]) / 2;
      for (let step = 0; step < GUESS_STEPS; step++) {
        flow.evaluate(i, j, u[n]);
        checkOnwards(flow, i, j);
        const change = (wanted - flow.f - flow.g) / (flow.a + flow.b);
        u[n] += change;
        flow.f += flow.a * change;
        flow.g += flow.b * change;
        if (Math.abs(change) <= GUESS_TOLERANCE * Math.abs(u[n])) break;
      }
      west[j] = flow.f;
    }
  }
}

/** Solves the box scheme for the fluxes a·u and b·u, with u = 0 on the inflow sides: the preconditioner. */
export function marchBox(
  ny: number,
  a: Float64Array,
  b: Float64Array,
  r: Float64Array,
  u: Float64Array,
): void {
  const far = 1 - THETA;
  u.fill(0, 0, ny);
  for (let start = ny; start < r.length; start += ny) {
    let south = 0;
    u[start] = 0;
    for (let n = start + 1; n < start + ny; n++) {
      const w = n - ny;
      // All that does not wait for the previous node, the division included, is kept off the chain.
      const inverse = 1 / (THETA * (a[n] + b[n]));
      const known = r[n] + (THETA * a[w] - far * b[w]) * u[w] + far * (a[w - 1] + b[w - 1]) * u[w - 1];
      south = known * inverse + (THETA * b[n - 1] - far * a[n - 1]) * inverse * south;
      u[n] = south;
    }
  }
}
