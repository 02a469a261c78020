// An end rule whose unit weights begin at `start` is exact for xᵉ when Σ wᵢ xᵢᵉ = −ζ(−e, start), and for
// xᵉ log x when Σ wᵢ xᵢᵉ log xᵢ = ζ′(−e, start) (Alpert 1999, eq. 65).
import { describe } from "@trapezia/core";
import { type FixedPoint, type Fraction, fraction, toNumber } from "@trapezia/precise";
import { hurwitzZeta, hurwitzZetaDerivative } from "@trapezia/special/precise";
import { smoothMoment } from "./gregory.js";
import { parameter, range } from "./precise-rule.js";

/** A `Singularity` whose power may also be written exactly, as in "-1/3". */
export type RuleSingularity = "smooth" | "log" | { power: number | string };

/** The functions x^(power + r), times log x if `log`, for r = 0 … count − 1. */
export interface Family {
  power: Fraction;
  log: boolean;
  count: number;
}

/** At higher powers an end is smooth to every order on offer. */
const MAX_POWER = 64;
/** Each digit of nearness to a whole power costs a digit in the solve. */
const MAX_EXTRA_BITS = 80;

/** The singular factor x^power or log x. A smooth end has the power 0. */
export function checkSingularity(caller: string, singularity: RuleSingularity): Omit<Family, "count"> {
  if (singularity === "smooth" || singularity === "log")
    return { power: fraction(0), log: singularity === "log" };
  const given = singularity?.power;
  if (typeof given !== "number" && typeof given !== "string") {
    throw new TypeError(
      `${caller}: singularity must be "smooth", "log" or { power }, got ${describe(singularity)}`,
    );
  }
  // A number is taken as the double it is, since that is the power to which the caller's function raises x.
  const power = Number.isFinite(given) ? fraction(given) : parameter(caller, "power", given);
  if (power.lte(-1) || power.gt(MAX_POWER)) {
    throw new RangeError(
      `${caller}: power must be above -1, for the integral to exist, and at most ${MAX_POWER}, got ${given}`,
    );
  }
  if (extraBits(power) > MAX_EXTRA_BITS) {
    throw new RangeError(
      `${caller}: power must be a whole number, or differ from one by at least 1e-24, got ${given}`,
    );
  }
  return { power, log: false };
}

/** Near a whole number, x^power and the whole powers of x are nearly dependent: the bits that this costs. */
export function extraBits(power: Fraction): number {
  return power.d === 1n ? 0 : Math.ceil(-Math.log2(toNumber(power.sub(power.round()).abs())));
}

/** Every function of the families at x, given log x, each divided by x^lowest. `slopes` are x·d/dx of these. */
export function basisAt(fixed: FixedPoint, families: Family[], logX: bigint, lowest: Fraction) {
  const x = fixed.exp(logX);
  const values: bigint[] = [];
  const slopes: bigint[] = [];
  for (const { power, log, count } of families) {
    let exponent = fixed.from(power) - fixed.from(lowest);
    let plain = exponent === 0n ? fixed.one : fixed.exp(fixed.mul(exponent, logX));
    for (let r = 0; r < count; r++, exponent += fixed.one, plain = fixed.mul(plain, x)) {
      const value = log ? fixed.mul(plain, logX) : plain;
      values.push(value);
      slopes.push(fixed.mul(exponent, value) + (log ? plain : 0n));
    }
  }
  return { values, slopes };
}

/** The moments of the families, in the order of `basisAt`, as a function of a whole `start` ≥ 1. */
export function planMoments(fixed: FixedPoint, families: Family[]): (start: number) => bigint[] {
  const digits = Math.ceil(fixed.bits * Math.log10(2));
  const atOne = families.flatMap(({ power, log, count }) =>
    range(count).map((r) => {
      const s = power.add(r).neg();
      if (log) return fixed.from(hurwitzZetaDerivative(s, 1, digits));
      return s.d === 1n ? fixed.from(smoothMoment(Number(s.n), 1)) : -fixed.from(hurwitzZeta(s, 1, digits));
    }),
  );
  const byStart = [atOne];
  return (start) => {
    // Moving the start past a node leaves that node's value to the end rule.
    for (let node = byStart.length; node < start; node++) {
      const { values } = basisAt(fixed, families, fixed.log(fixed.from(node)), fraction(0));
      byStart.push(byStart[node - 1].map((moment, i) => moment + values[i]));
    }
    return byStart[start - 1];
  };
}
