import type { ComplexArray } from "@trapezia/core";

/** The nodes with from[d] ≤ index < to[d] along each axis d. */
export interface Box {
  from: number[];
  to: number[];
}

export const product = (sizes: readonly number[]): number => sizes.reduce((a, b) => a * b, 1);

export const sidesOf = ({ from, to }: Box): number[] => to.map((end, d) => end - from[d]);

export const wholeBox = (shape: readonly number[]): Box => ({ from: shape.map(() => 0), to: [...shape] });

/** The distance in storage between neighbours along each axis. */
export const stridesOf = (shape: readonly number[]): number[] =>
  shape.map((_, d) => product(shape.slice(d + 1)));

/** Visits the box row by row, with the flat index of each row's first node and its indices along the earlier axes. */
export function forEachRow(
  shape: readonly number[],
  { from, to }: Box,
  visit: (start: number, indices: number[]) => void,
): void {
  const last = shape.length - 1;
  for (let i = from[0]; i < to[0]; i++) {
    if (last === 1) visit(i * shape[1] + from[1], [i]);
    else for (let j = from[1]; j < to[1]; j++) visit((i * shape[1] + j) * shape[2] + from[2], [i, j]);
  }
}

export function isZero(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (values[i] !== 0) return false;
  return true;
}

/** The largest |re| + |im|, a cheap measure of size that is within √2 of the modulus. */
export function largest({ re, im }: ComplexArray): number {
  let most = 0;
  for (let i = 0; i < re.length; i++) {
    const size = Math.abs(re[i]) + Math.abs(im[i]);
    if (size > most) most = size;
  }
  return most;
}

/** The smallest box that holds every value with |re| + |im| above `floor`, if there is one. */
export function supportOf(
  shape: readonly number[],
  { re, im }: ComplexArray,
  floor: number,
): Box | undefined {
  const box = { from: [...shape], to: shape.map(() => 0) };
  const length = shape[shape.length - 1];
  const isSmall = (i: number): boolean => Math.abs(re[i]) + Math.abs(im[i]) <= floor;
  forEachRow(shape, wholeBox(shape), (start, indices) => {
    let [first, last] = [0, length - 1];
    while (first < length && isSmall(start + first)) first++;
    if (first === length) return;
    while (isSmall(start + last)) last--;
    shape.forEach((_, d) => {
      box.from[d] = Math.min(box.from[d], indices[d] ?? first);
      box.to[d] = Math.max(box.to[d], (indices[d] ?? last) + 1);
    });
  });
  return box.to[0] > 0 ? box : undefined;
}
