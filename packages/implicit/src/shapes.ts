// Ready level sets, negative inside and centred on the origin, and ways to move and combine them.
import {
  checkAllFinite,
  checkFinite,
  checkInteger,
  checkOptions,
  checkPositive,
  describe,
  toFloat64,
} from "@trapezia/core";

/** A level-set function of two or three coordinates. */
export type Shape = (...x: number[]) => number;

function checkVector(caller: string, name: string, vector: readonly number[], lengths: number[]): number[] {
  const values = toFloat64(caller, name, vector);
  if (!lengths.includes(values.length)) {
    throw new RangeError(
      `${caller}: ${name} must have ${lengths.join(" or ")} values, got ${describe(vector)}`,
    );
  }
  checkAllFinite(caller, name, values);
  return [...values];
}

function checkShape(caller: string, name: string, shape: Shape): void {
  if (typeof shape !== "function") {
    throw new TypeError(`${caller}: ${name} must be a function of the coordinates, got ${describe(shape)}`);
  }
}

/** Wraps a formula so that it refuses points with another number of coordinates. */
function inDimension(caller: string, dimension: number, formula: Shape): Shape {
  return (x, y, z) => {
    if ((z === undefined) !== (dimension === 2)) {
      throw new RangeError(
        `${caller}: this shape needs a grid of ${dimension} dimensions, got ${5 - dimension}`,
      );
    }
    return dimension === 2 ? formula(x, y) : formula(x, y, z);
  };
}

/** The signed distance to a circle. */
export function circle(radius: number): Shape {
  checkPositive("circle", "radius", radius);
  return inDimension("circle", 2, (x, y) => Math.sqrt(x * x + y * y) - radius);
}

/** The curve r = radius + amplitude·cos(petals·θ). */
export function flower(options: { radius: number; amplitude: number; petals: number }): Shape {
  checkOptions("flower", options, ["radius", "amplitude", "petals"]);
  const radius = checkPositive("flower", "radius", options.radius);
  const amplitude = checkFinite("flower", "amplitude", options.amplitude);
  const petals = checkInteger("flower", "petals", options.petals, 1);
  if (Math.abs(amplitude) >= radius) {
    throw new RangeError(`flower: amplitude must be smaller than the radius ${radius}, got ${amplitude}`);
  }
  return inDimension("flower", 2, (x, y) => {
    return Math.sqrt(x * x + y * y) - radius - amplitude * Math.cos(petals * Math.atan2(y, x));
  });
}

/** The signed distance to a sphere. */
export function sphere(radius: number): Shape {
  checkPositive("sphere", "radius", radius);
  return inDimension("sphere", 3, (x, y, z) => Math.sqrt(x * x + y * y + z * z) - radius);
}

/** An ellipsoid with three semi-axes, or an ellipse with two. Near the boundary it is close to a distance. */
export function ellipsoid(semiAxes: readonly number[]): Shape {
  const axes = checkVector("ellipsoid", "semiAxes", semiAxes, [2, 3]);
  const [a, b, c = 1] = axes.map((axis, d) => checkPositive("ellipsoid", `semiAxes[${d}]`, axis));
  const least = Math.min(...axes);
  return inDimension("ellipsoid", axes.length, (x, y, z = 0) => {
    return least * (Math.sqrt((x / a) ** 2 + (y / b) ** 2 + (z / c) ** 2) - 1);
  });
}

/** The signed distance to a torus about the z axis: a circle of radius `major`, thickened by `minor`. */
export function torus(major: number, minor: number): Shape {
  checkPositive("torus", "major", major);
  if (checkPositive("torus", "minor", minor) >= major) {
    throw new RangeError(`torus: minor must be smaller than major, ${major}, got ${minor}`);
  }
  return inDimension(
    "torus",
    3,
    (x, y, z) => Math.sqrt((Math.sqrt(x * x + y * y) - major) ** 2 + z * z) - minor,
  );
}

/** The shape moved by `offset`. */
export function translate(shape: Shape, offset: readonly number[]): Shape {
  checkShape("translate", "shape", shape);
  const [a, b, c] = checkVector("translate", "offset", offset, [2, 3]);
  const moved: Shape =
    offset.length === 2 ? (x, y) => shape(x - a, y - b) : (x, y, z) => shape(x - a, y - b, z - c);
  return inDimension("translate", offset.length, moved);
}

/** The shape turned anticlockwise by `angle` radians about the origin; in 3D about `axis`, by default z. */
export function rotate(shape: Shape, angle: number, axis?: readonly number[]): Shape {
  checkShape("rotate", "shape", shape);
  const cos = Math.cos(checkFinite("rotate", "angle", angle));
  const sin = Math.sin(angle);
  const given = checkVector("rotate", "axis", axis ?? [0, 0, 1], [3]);
  const length = checkPositive("rotate", "the length of axis", Math.hypot(...given));
  const [a, b, c] = given.map((x) => x / length);
  const turned: Shape = (x, y, z) => {
    if (z === undefined) return shape(cos * x + sin * y, cos * y - sin * x);
    // Rodrigues' formula, for the inverse turn.
    const along = (1 - cos) * (a * x + b * y + c * z);
    return shape(
      cos * x - sin * (b * z - c * y) + along * a,
      cos * y - sin * (c * x - a * z) + along * b,
      cos * z - sin * (a * y - b * x) + along * c,
    );
  };
  return axis === undefined ? turned : inDimension("rotate", 3, turned);
}

/** The least of sign·shape; with a blend, the smooth minimum −blend·log Σ exp(−value/blend). */
function combine(
  caller: string,
  shapes: readonly Shape[],
  signs: number[],
  options: { blend?: number },
): Shape {
  checkOptions(caller, options, ["blend"]);
  const blend = options.blend
    ? checkPositive(caller, "blend", options.blend)
    : checkFinite(caller, "blend", options.blend ?? 0);
  return (x, y, z) => {
    let least = Number.POSITIVE_INFINITY;
    let sum = 0;
    for (let i = 0; i < shapes.length; i++) {
      const value = signs[i] * (z === undefined ? shapes[i](x, y) : shapes[i](x, y, z));
      if (blend > 0) {
        const share = Math.exp(-Math.abs(value - least) / blend);
        sum = value < least ? sum * share + 1 : sum + share;
      }
      least = Math.min(least, value);
    }
    return blend > 0 ? least - blend * Math.log(sum) : least;
  };
}

/** The union of shapes. Where they meet, `blend` rounds the crease over about that length; by default it stays sharp. */
export function union(shapes: readonly Shape[], options: { blend?: number } = {}): Shape {
  if (!Array.isArray(shapes) || shapes.length === 0) {
    throw new TypeError(`union: shapes must be a list of at least one shape, got ${describe(shapes)}`);
  }
  for (let i = 0; i < shapes.length; i++) checkShape("union", `shapes[${i}]`, shapes[i]);
  return combine(
    "union",
    [...shapes],
    shapes.map(() => 1),
    options,
  );
}

/** The shape with `hole` taken out of it. `blend` is as for `union`. */
export function subtract(shape: Shape, hole: Shape, options: { blend?: number } = {}): Shape {
  checkShape("subtract", "shape", shape);
  checkShape("subtract", "hole", hole);
  const outside = combine("subtract", [shape, hole], [-1, 1], options);
  return (x, y, z) => -outside(x, y, z);
}
