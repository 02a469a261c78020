import { checkFinite, checkInteger, checkOptions } from "@trapezia/core";

/** A part φ·r^power of a kernel on a surface, with φ smooth. */
export interface SurfaceTerm {
  /** From −9 up to, but not including, 2: −1 for a single layer. */
  power: number;
  /** φ = O(r^vanishing) at the singular point: 2 for a double layer, whose power is −3. Default 0. */
  vanishing?: number;
  /** From 1 to 9. Default 5. */
  order?: number;
}

/** The part of r^power = Σₘ C(power/2, m)(r² − Q)ᵐ Q^(power/2 − m) that has this m. */
export interface BendingTerm {
  m: number;
  binomial: number;
  /** Q appears to the power −s/2. */
  s: number;
  /** The moments of degree 2k, for k from `first` to `last`, are in error above the order. */
  first: number;
  last: number;
}

/** The terms of the expansion that need correcting (Wu & Martinsson 2022, (45)), and the order they attain. */
export function expandTerm(caller: string, term: SurfaceTerm): { parts: BendingTerm[]; order: number } {
  checkOptions(caller, term, ["power", "vanishing", "order"]);
  const p = -checkFinite(caller, "power", term.power);
  const vanishing = checkInteger(caller, "vanishing", term.vanishing ?? 0, 0, 12);
  const order = checkInteger(caller, "order", term.order ?? 5, 1, 9);
  if (!(p > -2 && p <= 9)) throw new RangeError(`${caller}: power must be in [-9, 2), got ${-p}`);
  if (p - vanishing > 3) {
    throw new RangeError(`${caller}: power + vanishing must be at least -3, got ${-p} + ${vanishing}`);
  }
  if (p % 2 === 0 && p - vanishing >= 2) {
    throw new RangeError(
      `${caller}: power ${-p} needs vanishing of at least ${p - 1}, got ${vanishing}; the integral diverges like a logarithm`,
    );
  }
  const top = Math.ceil((order + p) / 2);
  const parts: BendingTerm[] = [];
  for (let m = 0, binomial = 1; vanishing + 3 * m <= 2 * (top + m - 2); binomial *= (-p / 2 - m) / ++m) {
    parts.push({ m, binomial, s: p + 2 * m, first: Math.ceil((vanishing + 3 * m) / 2), last: top + m - 2 });
  }
  return { parts, order: 2 * top - p };
}
