// The equation ∂F/∂x + ∂G/∂y = S is integrated along the edge that enters a node P from the west, and along the
// one from the south, and the two are added (Llorente & Pascau, eq. 19):
//
//   (F_P − F_W) + (G_P − G_S) + ∫_W^P ∂G/∂y dx + ∫_S^P ∂F/∂x dy = ∫_W^P S dx + ∫_S^P S dy.
//
// The cross derivatives are compact derivatives, and their edge integrals compact integrals. All arrays have
// one entry for each node; those of the two inflow sides carry no equation and stay 0.
import { planCompact } from "@trapezia/compact";
import { checkFinite, type RealField, sampleReal } from "@trapezia/core";
import { cellIntegrals } from "@trapezia/rules";
import { refuseValue } from "../arguments.js";
import { CALLER, type Flow } from "./flow.js";

/** Adds the integrals of `alongX` over each node's western edge and of `alongY` over its southern one. */
type EdgeSum = (alongX: Float64Array, alongY: Float64Array, out: Float64Array) => void;

function edgeSum({ nx, ny }: Flow, order: number, step: number): EdgeSum {
  const common = { step, order, method: "compact", shape: [nx, ny] } as const;
  const west = new Float64Array((nx - 1) * ny);
  const south = new Float64Array(nx * (ny - 1));
  return (alongX, alongY, out) => {
    cellIntegrals(alongX, { ...common, axis: 0, out: west });
    cellIntegrals(alongY, { ...common, axis: 1, out: south });
    for (let i = 1; i < nx; i++) {
      for (let n = i * ny + 1; n < (i + 1) * ny; n++) out[n] += west[n - ny] + south[n - i - 1];
    }
  };
}

/** The left side, as a function of the nodal fluxes. The step cancels from it. */
export function fluxBalance(flow: Flow, derivativeOrder: number, integralOrder: number): EdgeSum {
  const { nx, ny } = flow;
  const [byX, byY] = [0, 1].map((axis) =>
    planCompact({
      operation: "derivative",
      shape: [nx, ny],
      axis,
      step: 1,
      order: derivativeOrder,
      threads: 1,
    }),
  );
  const addEdges = edgeSum(flow, integralOrder, 1);
  const fByX = new Float64Array(nx * ny);
  const gByY = new Float64Array(nx * ny);
  return (f, g, out) => {
    out.fill(0, 0, ny);
    for (let i = 1; i < nx; i++) {
      out[i * ny] = 0;
      for (let n = i * ny + 1; n < (i + 1) * ny; n++) out[n] = f[n] - f[n - ny] + (g[n] - g[n - 1]);
    }
    addEdges(byY.apply(g, { out: gByY }), byX.apply(f, { out: fByX }), out);
  };
}

/** The right side: by the compact rule from samples, and from a function by the four-point Gauss rule on each edge. */
export function sourceIntegrals(flow: Flow, source: number | RealField, integralOrder: number): Float64Array {
  const { nx, ny, x, y, grid } = flow;
  const out = new Float64Array(nx * ny);
  if (typeof source === "object") {
    const samples = flow.turn(sampleReal(CALLER, "source", source, grid));
    edgeSum(flow, integralOrder, grid.step)(samples, samples, out);
    return out;
  }
  if (typeof source !== "function") checkFinite(CALLER, "source", source);
  const sample = (px: number, py: number): number => {
    const value = typeof source === "function" ? source(px, py) : source;
    return Number.isFinite(value) ? value : refuseValue(CALLER, "source", value, [px, py]);
  };
  for (const outer of [-1, 1]) {
    const weight = (grid.step * (18 - outer * Math.sqrt(30))) / 72;
    for (const side of [-1, 1]) {
      const back = (1 + side * Math.sqrt((3 + 2 * outer * Math.sqrt(1.2)) / 7)) / 2;
      const [dx, dy] = flow.signs.map((sign) => sign * grid.step * back);
      for (let i = 1; i < nx; i++) {
        for (let j = 1; j < ny; j++)
          out[i * ny + j] += weight * (sample(x[i] - dx, y[j]) + sample(x[i], y[j] - dy));
      }
    }
  }
  return out;
}
