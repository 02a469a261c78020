// A drawing is a list of round dabs in the square [−1, 1]², written as two characters each so that it fits in a URL.

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
/** Centres stay within this, so that what is drawn ends well inside the square. */
export const REACH = 0.63;
export const MAX_DABS = 400;

const digitOf = (x: number): string =>
  DIGITS[Math.round(((Math.max(-REACH, Math.min(REACH, x)) + REACH) * 63) / (2 * REACH))];
const positionOf = (digit: string): number => (2 * DIGITS.indexOf(digit) - 63) / 100;

export const encodeDab = (x: number, y: number): string => digitOf(x) + digitOf(y);

export function decodeDabs(text: string): [number, number][] {
  return (text.match(/[\w-]{2}/g) ?? [])
    .slice(0, MAX_DABS)
    .map((pair) => [positionOf(pair[0]), positionOf(pair[1])]);
}

/** Dabs along a curve, for t from 0 to 1. */
export const stroke = (count: number, at: (t: number) => [number, number]): string =>
  Array.from({ length: count }, (_, j) => encodeDab(...at(j / (count - 1)))).join("");
