import { checkPositive } from "@trapezia/core";

/** A requested order, which may lie between whole numbers, if it is at most `max`. */
export function checkOrder(caller: string, order: unknown, max: number): number {
  const value = checkPositive(caller, "order", order);
  if (value > max) throw new RangeError(`${caller}: order must be at most ${max}, got ${value}`);
  return value;
}

/** A requested order, rounded up to a whole number from 2 to `max`. */
export const wholeOrder = (caller: string, order: unknown, max: number): number =>
  Math.max(2, Math.ceil(checkOrder(caller, order, max)));

export function checkCount(caller: string, count: number, needed: number, purpose: string): void {
  if (count < needed) {
    throw new RangeError(
      `${caller}: ${purpose} needs at least ${needed} sample${needed > 1 ? "s" : ""}, got ${count}`,
    );
  }
}
