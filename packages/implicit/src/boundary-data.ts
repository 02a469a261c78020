import {
  type Complex,
  type ComplexArray,
  checkAllFinite,
  describe,
  type Grid,
  toFloat64,
} from "@trapezia/core";
import { place, row3 } from "./geometry/lattice.js";

/** A function of a point of the boundary, the unit normal out of the body, and the number of the component. */
export type BoundaryFunction<Value = number> = (
  point: number[],
  normal: number[],
  component: number,
) => Value;

/** Points of the boundary, three coordinates each. `rows` numbers them in `boundary.points`, if they are among those. */
export interface Sites {
  points: Float64Array;
  normals: Float64Array;
  components: ArrayLike<number>;
  rows?: ArrayLike<number>;
}

/** Real or, with `parts` = 2, complex values at the `count` points of the boundary, stored as by `sampleBoundary`. */
export function readValues(
  caller: string,
  name: string,
  given: unknown,
  count: number,
  parts: number,
): Float64Array {
  const values = new Float64Array(parts * count);
  const complex = parts === 2 && typeof given === "object" && given !== null && "re" in given;
  for (const [p, key] of (complex ? (["re", "im"] as const) : [undefined]).entries()) {
    const label = key ? `${name}.${key}` : name;
    const array = toFloat64(caller, label, key ? (given as ComplexArray)[key] : given, count);
    checkAllFinite(caller, label, array);
    values.set(array, p * count);
  }
  return values;
}

/**
 * The finite values of `f` at points of the boundary. With `parts` = 2 they may be complex, and the imaginary
 * parts follow the real ones, which is how this package stores every complex vector.
 */
export function sampleBoundary(
  caller: string,
  name: string,
  f: BoundaryFunction<number | Complex>,
  grid: Grid,
  { points, normals, components }: Sites,
  parts = 1,
): Float64Array {
  if (typeof f !== "function") {
    throw new TypeError(`${caller}: ${name} must be a function of (point, normal), got ${describe(f)}`);
  }
  const count = points.length / 3;
  const values = new Float64Array(parts * count);
  for (let i = 0; i < count; i++) {
    const point = [];
    const normal = [];
    for (let d = 0; d < grid.origin.length; d++) {
      point.push(grid.origin[d] + grid.step * points[3 * i + d]);
      normal.push(normals[3 * i + d]);
    }
    const value = f(point, normal, components[i]);
    if (typeof value === "number" && Number.isFinite(value)) values[i] = value;
    else if (
      parts === 2 &&
      typeof value === "object" &&
      Number.isFinite(value?.re) &&
      Number.isFinite(value.im)
    ) {
      values[i] = value.re;
      values[count + i] = value.im;
    } else {
      const Failure = typeof value === "number" ? RangeError : TypeError;
      throw new Failure(
        `${caller}: ${name} must be a finite number all over the boundary, got ${describe(value)} at ${place(grid, row3(points, i))}`,
      );
    }
  }
  return values;
}
