// Irregular abscissae. Each cell is integrated by the cubic through its own two samples and two others. Those are
// not simply the nearest: a sample close beside a long cell would give the cubic a wild slope. They are chosen
// at least a quarter of the cell away, and so that no sample's total weight turns negative.
import { Accumulator } from "@trapezia/core";
import type { Estimate } from "./uniform.js";

/** The nearest that two points of a cubic may lie, as a part of the cell. Its weights then sum to under 3 in size. */
const CLEARANCE = 0.25;
/** Points further and further out are tried this many times before a cell is left to the trapezoidal rule. */
const ATTEMPTS = 8;
const NONE = -1;

/** The first index beyond `from`, in `direction`, whose abscissa is at least `distance` away; NONE if there is none. */
function clearOf(x: Float64Array, from: number, direction: number, distance: number): number {
  const room = direction > 0 ? x.length - 1 - from : from;
  if (room === 0) return NONE;
  if (Math.abs(x[from + direction] - x[from]) >= distance) return from + direction;
  let [near, far] = [1, room];
  if (Math.abs(x[from + direction * far] - x[from]) < distance) return NONE;
  while (far - near > 1) {
    const middle = (near + far) >> 1;
    if (Math.abs(x[from + direction * middle] - x[from]) < distance) near = middle;
    else far = middle;
  }
  return from + direction * far;
}

/** The piecewise rule on one list of abscissae. */
export class IrregularRule {
  /** The least order of any cell: 4 with a cubic, 3 with a parabola, 2 with a line. */
  readonly order: number;
  readonly weights: Float64Array;
  /** The two further samples of each cell, or NONE. */
  private readonly extras: Int32Array;
  /** What `fit` adds to the trapezoidal weights of the cell's two samples and its two further ones. */
  private readonly added = new Float64Array(4);

  /** With `cubic` false, this is the trapezoidal rule. */
  constructor(
    private readonly x: Float64Array,
    cubic: boolean,
  ) {
    const cellCount = x.length - 1;
    this.extras = new Int32Array(2 * cellCount).fill(NONE);
    this.weights = new Float64Array(x.length);
    for (let j = 0; j < cellCount; j++) {
      this.weights[j] += (x[j + 1] - x[j]) / 2;
      this.weights[j + 1] += (x[j + 1] - x[j]) / 2;
    }
    let order = cubic ? 4 : 2;
    // Always from low x to high, so that reversing the samples changes only the sign.
    const direction = Math.sign(x[1] - x[0]);
    for (let k = 0; cubic && k < cellCount; k++) {
      order = Math.min(order, this.choose(direction > 0 ? k : cellCount - 1 - k, direction));
    }
    this.order = order;
  }

  /** With the cell as [0, 1] and the further samples at s and t, Newton's form of the cubic gives the weights. */
  private fit(j: number, a: number, b: number): void {
    const { x, added } = this;
    const h = x[j + 1] - x[j];
    const s = (x[a] - x[j]) / h;
    const t = b === NONE ? 0 : (x[b] - x[j]) / h;
    added[2] = b === NONE ? -h / (6 * s * (s - 1)) : (h * (2 * t - 1)) / (12 * s * (s - 1) * (s - t));
    added[3] = b === NONE ? 0 : (h * (2 * s - 1)) / (12 * t * (t - 1) * (t - s));
    // The additions vanish for a straight line.
    added[1] = -added[2] * s - added[3] * t;
    added[0] = -added[1] - added[2] - added[3];
  }

  /** Picks the further samples of cell j, and returns the order reached. */
  private choose(j: number, direction: number): number {
    const { x, weights, added, extras } = this;
    const gap = CLEARANCE * Math.abs(x[j + 1] - x[j]);
    let low = clearOf(x, direction > 0 ? j : j + 1, -direction, gap);
    let high = clearOf(x, direction > 0 ? j + 1 : j, direction, gap);
    for (let attempt = 0; attempt < ATTEMPTS && (low !== NONE || high !== NONE); attempt++) {
      // With nothing on one side, both come from the other.
      const a = low === NONE ? high : low;
      const b =
        low === NONE
          ? clearOf(x, high, direction, 2 * gap)
          : high === NONE
            ? clearOf(x, low, -direction, 2 * gap)
            : high;
      this.fit(j, a, b);
      const ownFit = direction * (weights[j] + added[0]) >= 0 && direction * (weights[j + 1] + added[1]) >= 0;
      const aFits = direction * (weights[a] + added[2]) >= 0;
      const bFits = b === NONE || direction * (weights[b] + added[3]) >= 0;
      if (ownFit && aFits && bFits) {
        weights[j] += added[0];
        weights[j + 1] += added[1];
        weights[a] += added[2];
        if (b !== NONE) weights[b] += added[3];
        extras[2 * j] = a;
        extras[2 * j + 1] = b;
        return b === NONE ? 3 : 4;
      }
      const stride = attempt * gap;
      const oneSided = low === NONE || high === NONE;
      if (low !== NONE && (oneSided || !ownFit || !aFits)) low = clearOf(x, low, -direction, stride);
      if (high !== NONE && (oneSided || !ownFit || !bFits)) high = clearOf(x, high, direction, stride);
    }
    return 2;
  }

  /** The integral over cell j. */
  cell(y: Float64Array, j: number): number {
    const { x, added, extras } = this;
    const line = (x[j + 1] - x[j]) * (y[j] / 2 + y[j + 1] / 2);
    const a = extras[2 * j];
    const b = extras[2 * j + 1];
    if (a === NONE) return line;
    this.fit(j, a, b);
    return (
      line +
      added[1] * (y[j + 1] - y[j]) +
      added[2] * (y[a] - y[j]) +
      (b === NONE ? 0 : added[3] * (y[b] - y[j]))
    );
  }

  /** What one more sample would add to cell j: the next term of Newton's form. NaN if no sample is left for it. */
  private nextTerm(y: Float64Array, j: number): number {
    const { x, extras } = this;
    const h = x[j + 1] - x[j];
    const a = extras[2 * j];
    const b = extras[2 * j + 1];
    const lowest = Math.min(j, a === NONE ? j : a, b === NONE ? j : b);
    const highest = Math.max(j + 1, a, b);
    const before = clearOf(x, lowest, -1, CLEARANCE * Math.abs(h));
    const after = clearOf(x, highest, 1, CLEARANCE * Math.abs(h));
    const nearer =
      after === NONE || (before !== NONE && Math.abs(x[j] - x[before]) < Math.abs(x[after] - x[j + 1]));
    const c = nearer ? before : after;
    if (c === NONE) return Number.NaN;
    const r = (x[c] - x[j]) / h;
    const byC = this.curvature(y, j, c, r);
    if (a === NONE) return (-h * byC) / 6;
    const s = (x[a] - x[j]) / h;
    const byA = this.curvature(y, j, a, s);
    const third = (byC - byA) / (r - s);
    if (b === NONE) return (h * third * (2 * s - 1)) / 12;
    const t = (x[b] - x[j]) / h;
    const fourth = (third - (this.curvature(y, j, b, t) - byA) / (t - s)) / (r - t);
    return h * fourth * ((s + t) / 12 - (s * t) / 6 - 1 / 20);
  }

  /** The second divided difference over cell j and sample k, which lies at `place` in the cell's units. */
  private curvature(y: Float64Array, j: number, k: number, place: number): number {
    return ((y[k] - y[j]) / place - (y[j + 1] - y[j])) / (place - 1);
  }

  /** The next terms add up as a bias for smooth samples, and as a random walk for noise: the error covers both. */
  integrate(y: Float64Array): Estimate {
    const { x, weights } = this;
    const total = new Accumulator();
    let bias = 0;
    let scatter = 0;
    let unjudged = 0;
    let magnitude = 0;
    for (let j = 0; j < y.length; j++) {
      total.add(weights[j] * y[j]);
      magnitude += Math.abs(weights[j] * y[j]);
    }
    for (let j = 0; magnitude > 0 && j < y.length - 1; j++) {
      const term = this.nextTerm(y, j);
      if (Number.isNaN(term)) {
        const cell = this.cell(y, j);
        const h = x[j + 1] - x[j];
        const curved = this.extras[2 * j] !== NONE;
        unjudged += Math.abs(curved ? cell - (h * (y[j] + y[j + 1])) / 2 : (h * (y[j + 1] - y[j])) / 2);
      } else {
        bias += term;
        scatter += (term / magnitude) ** 2;
      }
    }
    const error = 2 * Math.abs(bias) + (8 * Math.sqrt(scatter) + Number.EPSILON) * magnitude + unjudged;
    return { value: total.value, error };
  }
}
