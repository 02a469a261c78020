import { type ComplexArray, checkAllFinite, toFloat64 } from "@trapezia/core";
import type { Problem } from "./problem.js";
import type { Column } from "./summation.js";

/** The places of the components of a vector that begins at `first`. */
export const vectorPlaces = (dimension: number, first: number, step = 1): number[] =>
  Array.from({ length: dimension }, (_, axis) => first + step * axis);

/** A checked array with one finite number for each of the `places` at each source. */
export function realColumn(
  caller: string,
  problem: Problem,
  name: string,
  given: unknown,
  places: number[],
): Column {
  const values = toFloat64(caller, name, given, (places.length * problem.sources.length) / 3);
  checkAllFinite(caller, name, values);
  return { values, places };
}

/** The same for a real or complex array, whose imaginary parts go in the places after the real ones. */
export function complexColumns(
  caller: string,
  problem: Problem,
  name: string,
  given: ComplexArray | ArrayLike<number>,
  places: number[],
): Column[] {
  if (typeof given !== "object" || given === null || !("re" in given))
    return [realColumn(caller, problem, name, given, places)];
  return [
    realColumn(caller, problem, `${name}.re`, given.re, places),
    realColumn(
      caller,
      problem,
      `${name}.im`,
      given.im,
      places.map((place) => place + 1),
    ),
  ];
}

/** Refuses a call that gives neither of two kinds of strength. */
export function checkSomeStrength(caller: string, strengths: Record<string, unknown>): void {
  if (Object.values(strengths).every((value) => value === undefined)) {
    throw new TypeError(`${caller}: give ${Object.keys(strengths).join(", ")} or both; got neither`);
  }
}
