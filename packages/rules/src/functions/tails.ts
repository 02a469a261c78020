// What the two oscillatory integrals share: a complex amplitude, and its tails.
//
// A tail ∫ f·e^(iωx) dx is cut off by the window ½ erfc((t − 6σ)/σ), where t is the distance past the cut. What
// the window removes is smooth on the scale σ, so its share of the integral is only about e^(−(ωσ)²/4).
import { type Complex, cAbs, describe } from "@trapezia/core";
import { erfc } from "@trapezia/special";
import type { Integrand } from "./domain.js";

export type Amplitude = Integrand<number | Complex>;

/** ωσ: this makes the window's error e^−36. */
const WINDOW_SCALE = 12;
/** The length of the window, in radians of the wave: 23 periods. Beyond it the window is below 1e-17. */
export const WINDOW_LENGTH = 12 * WINDOW_SCALE;
/** The first cut, in radians: four periods from the last place where f may be singular. */
export const FIRST_CUT = 8 * Math.PI;

/** The window at `radians` past the cut. */
export const taper = (radians: number): number =>
  radians <= 0 ? 1 : erfc((radians - WINDOW_LENGTH / 2) / WINDOW_SCALE) / 2;

/** A value of the function `name` at `place`, checked. */
export function checkValue(
  caller: string,
  name: string,
  value: number | Complex,
  place: number | Complex,
): Complex {
  const complex = typeof value === "number" ? { re: value, im: 0 } : value;
  if (Number.isFinite(complex?.re) && Number.isFinite(complex.im)) return complex;
  const Failure = typeof complex?.re === "number" && typeof complex.im === "number" ? RangeError : TypeError;
  throw new Failure(
    `${caller}: ${name} must return a finite real or complex number, got ${describe(value)} at ${describe(place)}`,
  );
}

const MAX_PROBES = 40;

/**
 * The distance, from `least` on, beyond which |f| only falls, as far as probes at growing distances can tell.
 * Undefined if it does not fall to zero: a window would still give a number then, but the integral diverges.
 */
export function decayDistance(at: (distance: number) => Complex, least: number): number | undefined {
  const sizes = [cAbs(at(least))];
  let cut = least;
  for (let k = 1; k < MAX_PROBES && sizes[k - 1] > 1e-9 * Math.max(...sizes); k++) {
    sizes.push(cAbs(at(least * 4 ** k)));
    // A peak lies before the next probe at the latest.
    if (sizes[k] > sizes[k - 1] * (1 + 1e-12)) cut = least * 4 ** (k + 1);
  }
  // Even 1/log x falls by a fifth over the last eight probes.
  return sizes.length < MAX_PROBES || sizes[MAX_PROBES - 1] < 0.9 * sizes[MAX_PROBES - 9] ? cut : undefined;
}

export const NO_DECAY = "f does not decay towards the infinite limit, so the integral is divergent";
export const NOT_SMOOTH =
  "f must settle to a slowly varying decay, with no oscillation of its own; or raise maxEvaluations";
