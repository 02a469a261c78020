// The interval of integration as the image of [0, 1]. A point is held as the pair u, v = 1 − u, each to full
// relative precision, so that nodes can crowd towards either end.
import { checkFinite, describe, type Singularity } from "@trapezia/core";

/** `distance` is that from x to the nearer finite limit, to full relative precision even where x has lost it. */
export type Integrand<Value = number> = (x: number, distance: number) => Value;

export interface Point {
  x: number;
  distance: number;
  /** dx/du. */
  scale: number;
}

export interface Domain {
  low: number;
  high: number;
  at(u: number, v: number): Point;
}

export function checkLimit(caller: string, name: string, value: number): number {
  return value === Number.POSITIVE_INFINITY || value === Number.NEGATIVE_INFINITY
    ? value
    : checkFinite(caller, name, value);
}

/**
 * How the mapped integrand behaves at the end `limit`. Decay as |x|^p at infinity becomes a power −p − 2 there.
 */
export function checkEnd(
  caller: string,
  name: string,
  end: Singularity | undefined,
  limit: number,
): Singularity {
  if (end === undefined || end === "smooth") return "smooth";
  const finite = Number.isFinite(limit);
  if (end === "log") return end;
  if (typeof end !== "object" || end === null) {
    throw new TypeError(`${caller}: ${name} must be "smooth", "log" or { power }, got ${describe(end)}`);
  }
  const given = checkFinite(caller, `${name}.power`, end.power);
  const power = finite ? given : -given - 2;
  if (!(power > -1)) {
    throw new RangeError(
      `${caller}: ${name}.power must be ${finite ? "above" : "below"} -1, or the integral diverges, got ${given}`,
    );
  }
  // A power beyond the order of the rules, or too small to change a double, is as good as smooth.
  return Number.isInteger(power) || power > 31 || Math.abs(power) < 1e-19 ? "smooth" : { power };
}

/** For low < high. An infinite end is reached as 1/u, which makes decay in whole powers of x smooth. */
export function makeDomain(low: number, high: number): Domain {
  const [lowFinite, highFinite] = [Number.isFinite(low), Number.isFinite(high)];
  // Unit length suits most integrands, but far from the origin the first nodes must still differ from the limit.
  const unit = Math.max(1, 2 ** -20 * Math.abs(lowFinite ? low : high));
  const length = high - low;
  const at = (u: number, v: number): Point => {
    if (lowFinite && highFinite) {
      const distance = length * Math.min(u, v);
      return { x: u <= v ? low + distance : high - distance, distance, scale: length };
    }
    if (!lowFinite && !highFinite) {
      return { x: (u - v) / (u * v), distance: Number.POSITIVE_INFINITY, scale: 1 / (u * u) + 1 / (v * v) };
    }
    const distance = unit * (lowFinite ? u / v : v / u);
    return {
      x: lowFinite ? low + distance : high - distance,
      distance,
      scale: unit / (lowFinite ? v * v : u * u),
    };
  };
  return { low, high, at };
}
