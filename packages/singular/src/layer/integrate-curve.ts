import {
  Accumulator,
  checkAllFinite,
  checkInteger,
  checkOptions,
  checkPositive,
  type Points,
  packPoints,
  toFloat64,
} from "@trapezia/core";
import { type CurveKernel, curveRuleFor } from "./curve-rule.js";

export interface CurveIntegralOptions {
  /** The nodes of a closed plane curve, at equal steps of its parameter, the first not repeated. */
  points: Points;
  /** The derivatives of `points` with respect to the parameter. */
  tangents: Points;
  /** The step of the parameter. Default 2π/count. */
  step?: number;
  /** log r; (y − x)·t/r², with t the unit tangent at x; or 1/r². Here r = |y − x|. */
  kernel: CurveKernel;
  /** The index of the node x. */
  at: number;
  /** As for `curveRule`. */
  order?: number | "alternating";
}

const CALLER = "integrateCurve";

/**
 * ∮ φ(y) K(x, y) ds_y over a smooth closed curve, for a node x of it and samples of a smooth φ. The integral is
 * a principal value or a Hadamard finite part where it has to be.
 */
export function integrateCurve(phi: ArrayLike<number>, options: CurveIntegralOptions): number {
  checkOptions(CALLER, options, ["points", "tangents", "step", "kernel", "at", "order"]);
  const points = packPoints(CALLER, "points", options.points, 2);
  const count = points.length / 2;
  const tangents = toFloat64(
    CALLER,
    "tangents",
    packPoints(CALLER, "tangents", options.tangents, 2),
    2 * count,
  );
  const values = toFloat64(CALLER, "phi", phi, count);
  checkAllFinite(CALLER, "phi", values);
  const { kernel, order } = options;
  const { weights } = curveRuleFor(CALLER, kernel, { order, count });
  const step = checkPositive(CALLER, "step", options.step ?? (2 * Math.PI) / count);
  const at = checkInteger(CALLER, "at", options.at, 0, count - 1);
  const speedAt = (j: number): number => Math.hypot(tangents[2 * j], tangents[2 * j + 1]);
  const speed = checkPositive(CALLER, `the length of tangents[${at}]`, speedAt(at));

  const sum = new Accumulator();
  const spacing = step * speed;
  if (kernel === "log") sum.add(values[at] * spacing * (Math.log(spacing) - weights[0]));
  else sum.add((values[at] * weights[0]) / spacing);
  for (let ahead = 1; ahead < count; ahead++) {
    const j = (at + ahead) % count;
    const dx = points[2 * j] - points[2 * at];
    const dy = points[2 * j + 1] - points[2 * at + 1];
    const r = Math.hypot(dx, dy);
    if (r === 0) throw new RangeError(`${CALLER}: points must be distinct, but ${at} and ${j} coincide`);
    const steps = Math.min(ahead, count - ahead);
    const weight = (weights[steps] ?? 0) * (2 * steps === count ? 2 : 1);
    let factor = (1 + weight * steps * steps) / (r * r);
    if (kernel === "log") factor = Math.log(r) - weight;
    if (kernel === "principal") {
      factor = ((1 + weight * steps) * (dx * tangents[2 * at] + dy * tangents[2 * at + 1])) / (speed * r * r);
    }
    sum.add(values[j] * step * speedAt(j) * factor);
  }
  return sum.value;
}
