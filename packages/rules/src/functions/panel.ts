// One piece of the interval, integrated by a hybrid rule whose step is halved again and again. The grid values
// are kept, so a halving costs the new midpoints and the end nodes.
import { Accumulator, type Singularity } from "@trapezia/core";
import { type EndRule, hybridRule } from "../ends/rules.js";
import { aliasedError, extremumCount, roughness, valueAtEnd } from "./grid-checks.js";
import type { Sampler } from "./sampler.js";

/** Two singular ends of order 16 fit in this many steps. */
const FIRST_INTERVALS = 24;
/** From this many steps a smooth end has order 32; before, the cheaper order 16. */
const HIGH_ORDER_INTERVALS = 90;
/** A halving that gains this factor shows a smooth integrand; a kink gains 4, and a singularity less. */
const RAPID = 1000;
/** A single change may understate the error by about this factor. */
const LUCK = 10;
/** Noise from the rounding of x is accepted as the floor up to this part of ∫|f|. More is a singularity. */
const MAX_NOISE = 1e-7;

/** An end of a panel: one of the whole interval, or a point inside it where the integrand is known. */
export type PanelEnd = Singularity | number;

/** A source of end rules that asks for each only once. */
export function planRules(): (end: PanelEnd, intervals: number) => EndRule {
  const known = new Map<Singularity | number, EndRule>();
  return (end, intervals) => {
    const smooth = end === "smooth" || typeof end === "number";
    const order = smooth && intervals >= HIGH_ORDER_INTERVALS ? 32 : 16;
    const rule = known.get(smooth ? order : end) ?? hybridRule(smooth ? "smooth" : end, { order });
    known.set(smooth ? order : end, rule);
    return rule;
  };
}

/** A panel runs from u to u + width, and v is 1 − u − width. */
interface Place {
  u: number;
  v: number;
  width: number;
  /** In a finite interval, the abscissae of the panel's ends. Near x = 0 they are far finer than u and v. */
  span?: readonly [number, number];
}

export class Panel implements Place {
  readonly u: number;
  readonly v: number;
  readonly width: number;
  readonly span: Place["span"];
  value = 0;
  /** ∫|f| over the panel. */
  magnitude = 0;
  /** The part of the error that refinement can remove. */
  excess = 0;
  /** The part of the error that it cannot: rounding. */
  floor = 0;
  /** What the rounding of x may add. It is reported, but is no reason to stop early. */
  jitter = 0;
  intervals: number;
  /** ∫ t·f, for t from −1/2 to 1/2. It must settle too: the halves of an odd divergent integrand cancel in the value. */
  private moment = 0;
  /** The integrand at the grid nodes; NaN where it has not been needed. */
  private grid: Float64Array;
  /** The stretch of the grid that has unit weights. */
  private inner: Float64Array;
  private changes: number[] = [];

  /** `inherited` is this panel's half of its parent's grid: what the parent saw must not be lost. */
  constructor(
    private readonly sampler: Sampler,
    private readonly ruleFor: ReturnType<typeof planRules>,
    place: Place,
    private readonly ends: readonly [PanelEnd, PanelEnd],
    private readonly inherited: Float64Array = new Float64Array(2 * FIRST_INTERVALS + 1).fill(Number.NaN),
  ) {
    ({ u: this.u, v: this.v, width: this.width, span: this.span } = place);
    const finest = Math.max(inherited.length - 1, 2 * FIRST_INTERVALS);
    this.intervals = Math.max(finest / 4, FIRST_INTERVALS);
    this.grid = new Float64Array(this.intervals + 1).fill(Number.NaN);
    this.inner = this.grid;
    this.sum();
    while (this.intervals < finest) this.halve();
  }

  /** The integrand at `steps` steps from the left end, or from the right one for side 1. */
  private sample(steps: number, side: number, end?: PanelEnd): number {
    const { sampler, intervals, width, span } = this;
    const near = (width * steps) / intervals;
    const far = (width * (intervals - steps)) / intervals;
    const u = this.u + (side ? far : near);
    const v = this.v + (side ? near : far);
    if (end === "log" || typeof end === "object") {
      return sampler.nearEnd(u, v, side ? sampler.domain.high : sampler.domain.low, end);
    }
    if (!span) return sampler.at(u, v);
    const [from, part] =
      2 * steps <= intervals ? [side, steps / intervals] : [1 - side, (intervals - steps) / intervals];
    return sampler.at(u, v, span[from] + (span[1 - from] - span[from]) * part);
  }

  private node(j: number): number {
    const { grid, inherited } = this;
    const stride = (inherited.length - 1) / this.intervals;
    if (Number.isNaN(grid[j]) && stride >= 1) grid[j] = inherited[j * stride];
    if (Number.isNaN(grid[j])) grid[j] = this.sample(j, 0);
    return grid[j];
  }

  /** Applies the rule at the present step. Returns what a jump or kink before the first node could add to its error. */
  private sum(): number {
    const { intervals, grid } = this;
    const step = this.width / intervals;
    const rules = this.ends.map((end) => this.ruleFor(end, intervals));
    const [total, moment] = [new Accumulator(), new Accumulator()];
    let [magnitude, hidden] = [0, 0];
    const add = (term: number, position: number): void => {
      total.add(term);
      moment.add(term * (position / intervals - 0.5));
      magnitude += Math.abs(term);
    };
    rules.forEach(({ nodes, weights }, side) => {
      const end = this.ends[side];
      const values = nodes.map((steps, i) => {
        const position = side ? intervals - steps : steps;
        const value = Number.isInteger(steps) ? this.node(position) : this.sample(steps, side, end);
        add(step * weights[i] * value, position);
        return value;
      });
      if (typeof end === "number") hidden += step * nodes[0] * Math.abs(end - valueAtEnd(nodes, values));
    });
    const [from, to] = [rules[0].start, intervals - rules[1].start + 1];
    for (let j = from; j < to; j++) add(step * this.node(j), j);
    this.inner = grid.subarray(from, to);
    [this.value, this.moment, this.magnitude] = [total.value, moment.value, magnitude];
    return hidden;
  }

  /** What rounding each x to a double does to the sum: a random walk of ε|x|·|f′|·h. */
  private abscissaNoise(): number {
    const { inner, width, magnitude } = this;
    if (magnitude === 0) return 0;
    const { x, scale } = this.sampler.domain.at(this.u + width / 2, this.v + width / 2);
    let squares = 0;
    for (let j = 1; j < inner.length; j++)
      squares += ((inner[j] / magnitude - inner[j - 1] / magnitude) * width) ** 2;
    const blur = Math.abs(x / scale) + width + (this.span ? 0 : Math.min(this.u, this.v));
    return 2 * Number.EPSILON * (blur / width) * Math.sqrt(squares) * magnitude;
  }

  /** Halves the step, and judges the error of the new sum. */
  halve(): void {
    const { grid: coarse, value, moment } = this;
    this.intervals *= 2;
    this.grid = new Float64Array(this.intervals + 1).fill(Number.NaN);
    for (let j = 0; j < coarse.length; j++) this.grid[2 * j] = coarse[j];
    const hidden = this.sum();
    const change = Math.max(Math.abs(this.value - value), Math.abs(this.moment - moment));
    const previous = this.changes.at(-1);
    this.changes.push(change);
    // Among the subnormal numbers, each term may be off by the smallest of them.
    this.floor = this.magnitude && 4 * Number.EPSILON * this.magnitude + this.intervals * Number.MIN_VALUE;

    // The change is the error of the coarser sum. When changes shrink slowly, their tail is a geometric series,
    // and a small one may be luck. So may the first.
    let trend = change;
    if (change > this.floor && previous === undefined) trend = LUCK * change;
    else if (change > this.floor && previous !== undefined && change * RAPID > previous) {
      const ratio = Math.min(change / previous, 0.99);
      trend = Math.max((4 * change) / (1 - ratio), previous / 4);
    }
    const rough = (this.width / this.intervals) * roughness(this.inner);
    const noise = this.abscissaNoise();
    const stalled =
      previous !== undefined && change + hidden + rough <= noise && noise <= MAX_NOISE * this.magnitude;
    this.excess = stalled || trend + hidden + rough <= this.floor ? 0 : trend + hidden + rough;
    this.jitter = Math.min(noise / 4, LUCK * Math.max(change, this.floor)) + (stalled ? change : 0);
  }

  /** Looks between the nodes for a wave that both sums have aliased to the same slow one. */
  probe(): void {
    const first = (this.inner.byteOffset - this.grid.byteOffset) / Float64Array.BYTES_PER_ELEMENT;
    const error = this.width * aliasedError(this.inner, (steps) => this.sample(first + steps, 0));
    if (error > MAX_NOISE * this.magnitude) this.excess = Math.max(this.excess, error);
  }

  /** Whether the whole panel needs a finer step, rather than one place in it. */
  get wantsHalving(): boolean {
    const [previous, change] = this.changes.slice(-2);
    if (change === undefined || (change * RAPID < previous && change > this.floor)) return true;
    // Under 16 nodes from one extremum to the next: an oscillation that is not resolved yet.
    return 16 * extremumCount(this.inner) >= this.inner.length;
  }

  split(): Panel[] {
    const { sampler, ruleFor, u, v, span, ends, grid } = this;
    const between = span ? span[0] + (span[1] - span[0]) / 2 : 0;
    const [width, centre] = [this.width / 2, this.intervals / 2];
    const middle = this.node(centre);
    const halves = [
      new Panel(
        sampler,
        ruleFor,
        { u, v: v + width, width, span: span && [span[0], between] },
        [ends[0], middle],
        grid.subarray(0, centre + 1),
      ),
      new Panel(
        sampler,
        ruleFor,
        { u: u + width, v, width, span: span && [between, span[1]] },
        [middle, ends[1]],
        grid.subarray(centre),
      ),
    ];
    // The end nodes are not inherited. If they saw something that the halves do not, the halves look closer.
    const [left, right] = halves;
    const owned = halves.reduce((sum, { excess, floor, jitter }) => sum + excess + floor + jitter, 0);
    if (Math.abs(left.value + right.value - this.value) > LUCK * owned)
      for (const half of halves) half.halve();
    return halves;
  }
}
