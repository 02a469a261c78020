import { checkInteger, describe } from "./checks.js";

/** The number of values in an array of this shape, whose entries must be positive integers. */
export function shapeSize(caller: string, name: string, shape: readonly number[]): number {
  if (!Array.isArray(shape) || shape.length === 0) {
    throw new TypeError(`${caller}: ${name} must be a list of sizes, got ${describe(shape)}`);
  }
  return Array.from(shape).reduce(
    (size, count, d) => size * checkInteger(caller, `${name}[${d}]`, count, 1),
    1,
  );
}

/** A row-major array seen as [outer, count, inner]: sample j of line (o, i) has index (o·count + j)·inner + i. */
export interface AxisLayout {
  outer: number;
  count: number;
  inner: number;
}

/** The lines along `axis` of `length` values. The default is the last axis; negative axes count from the end. */
export function axisLayout(caller: string, length: number, shape?: readonly number[], axis = -1): AxisLayout {
  if (shape !== undefined) {
    const size = shapeSize(caller, "shape", shape);
    if (size !== length) {
      throw new RangeError(`${caller}: shape ${describe(shape)} needs ${size} values, got ${length}`);
    }
  }
  const sizes = shape ?? [length];
  checkInteger(caller, "axis", axis, -sizes.length, sizes.length - 1);
  const at = axis < 0 ? axis + sizes.length : axis;
  const product = (part: readonly number[]): number => part.reduce((a, b) => a * b, 1);
  return { outer: product(sizes.slice(0, at)), count: sizes[at], inner: product(sizes.slice(at + 1)) };
}
