import { beside, refuseValue } from "../arguments.js";

/** e^(−st) is a normal double while |Re s|·t stays below this. */
const HORIZON = 700;
/** What the integrand still holds beyond this shows whether the part past the horizon may be dropped. */
const NEAR_HORIZON = 600;

/** What the panels of one transform share. */
export interface Integrand {
  f: (t: number) => number;
  scale: number;
  /** The compact rule's weights on [0, 1], and those of the rule on every other node. */
  fine: Float64Array;
  coarse: Float64Array;
  evaluations: number;
}

export interface PanelSum {
  panel: Panel;
  re: number;
  im: number;
  error: number;
  /** The integral of the integrand's modulus. */
  mass: number;
  /** The largest t·|integrand| where f or e^(−st) is about to leave the range of doubles. */
  overflow: number;
}

/**
 * A range of t, sampled at equal steps of u = t/(scale + t); `to` may be infinite. The samples do not depend on
 * s, so a panel and its halves serve every s.
 */
export class Panel {
  readonly times: Float64Array;
  private readonly samples: Float64Array;
  /** dt/dθ, where θ runs from 0 to 1 across the panel. */
  private readonly slopes: Float64Array;
  private parts?: Panel[];

  constructor(
    private readonly integrand: Integrand,
    readonly from: number,
    readonly to: number,
  ) {
    const cells = integrand.fine.length - 1;
    // 1/(scale + t) is linear in θ. Written about `from`, the map keeps its digits where u is almost 1.
    const base = integrand.scale + from;
    const drop = Number.isFinite(to) ? (to - from) / (integrand.scale + to) : 1;
    this.times = new Float64Array(cells + 1);
    this.slopes = new Float64Array(cells + 1);
    this.samples = new Float64Array(cells + 1);
    // The integrand is taken to vanish at infinity; if it does not, the last panel is halved until that is harmless.
    const last = Number.isFinite(to) ? cells : cells - 1;
    for (let i = 0; i <= last; i++) {
      const rest = (cells - i) / cells + (i / cells) * (base / (integrand.scale + to));
      const t = from + (base * drop * i) / cells / rest;
      // The ends are sampled from within, so that f may jump at a break or be singular at 0.
      const inside =
        i === 0 ? Math.max(beside(from, 1), base * drop * 1e-17) : i === cells ? beside(to, -1) : t;
      const value = integrand.f(inside);
      this.samples[i] =
        typeof value === "number" ? value : refuseValue("laplaceTransform", "f", value, [inside]);
      this.times[i] = t;
      this.slopes[i] = (base * drop) / (rest * rest);
    }
    integrand.evaluations += last + 1;
  }

  /** Whether the nodes of the halves would still be distinct doubles of moderate size. */
  get divisible(): boolean {
    return this.times[1] - this.from > Math.max(1e-290, Number.EPSILON * this.from) && this.from < 1e290;
  }

  halves(): Panel[] {
    const middle = this.times[this.times.length >> 1];
    this.parts ??= [new Panel(this.integrand, this.from, middle), new Panel(this.integrand, middle, this.to)];
    return this.parts;
  }

  sum(sRe: number, sIm: number): PanelSum {
    const { times, samples, slopes } = this;
    const { fine, coarse } = this.integrand;
    const sum = { panel: this, re: 0, im: 0, error: 0, mass: 0, overflow: 0 };
    let roughRe = 0;
    let roughIm = 0;
    for (let i = 0; i < times.length; i++) {
      const t = times[i];
      const decay = Math.abs(sRe * t);
      if (decay > HORIZON) break;
      if (!Number.isFinite(samples[i])) {
        refuseValue(
          "laplaceTransform",
          "f",
          samples[i],
          [t],
          `; the transform may not exist at Re s = ${sRe}`,
        );
      }
      const damped = samples[i] * Math.exp(-sRe * t);
      if (decay > NEAR_HORIZON && (sRe < 0 || Math.abs(samples[i]) > 1e100)) {
        sum.overflow = Math.max(sum.overflow, Math.abs(damped) * t);
      }
      const size = damped * slopes[i];
      const re = sIm === 0 ? size : size * Math.cos(sIm * t);
      const im = sIm === 0 ? 0 : -size * Math.sin(sIm * t);
      sum.re += fine[i] * re;
      sum.im += fine[i] * im;
      sum.mass += fine[i] * Math.abs(size);
      if (i % 2 === 0) {
        roughRe += coarse[i >> 1] * re;
        roughIm += coarse[i >> 1] * im;
      }
    }
    sum.error = Math.hypot(sum.re - roughRe, sum.im - roughIm);
    return sum;
  }
}
