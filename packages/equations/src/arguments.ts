import { checkAllFinite, describe, toFloat64 } from "@trapezia/core";

/** Refuses what a caller's function returned at these arguments. */
export function refuseValue(caller: string, name: string, value: unknown, at: number[], hint = ""): never {
  const Failure = typeof value === "number" ? RangeError : TypeError;
  throw new Failure(
    `${caller}: ${name}(${at.join(", ")}) must be a finite number, got ${describe(value)}${hint}`,
  );
}

export function evaluate(caller: string, name: string, f: (x: number) => number, x: number): number {
  const value = f(x);
  return Number.isFinite(value) ? value : refuseValue(caller, name, value, [x]);
}

/** The argument of a solution's `at`: finite, and between a and b up to rounding. */
export function readPoints(points: ArrayLike<number>, a: number, b: number): Float64Array {
  const values = toFloat64("at", "points", points);
  checkAllFinite("at", "points", values);
  const [low, high] = [Math.min(a, b), Math.max(a, b)];
  const slack = 4 * Number.EPSILON * Math.max(-low, high);
  return values.map((x, i) => {
    if (x >= low - slack && x <= high + slack) return Math.max(low, Math.min(high, x));
    throw new RangeError(`at: points[${i}] must be from ${low} to ${high}, got ${x}`);
  });
}

/** A neighbour of x, one or two doubles away, on the side that `direction` (±1) names. */
export const beside = (x: number, direction: number): number =>
  x + direction * Math.max(Math.abs(x) * Number.EPSILON, 1e-300);

export const largest = (values: Float64Array): number =>
  values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
