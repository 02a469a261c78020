// Helpers for vectors packed node after node.

/** The distance between point i of `a` and point j of `b`. */
export function distance(dimension: number, a: Float64Array, i: number, b: Float64Array, j: number): number {
  let sum = 0;
  for (let c = 0; c < dimension; c++) {
    const gap = a[i * dimension + c] - b[j * dimension + c];
    sum += gap * gap;
  }
  return Math.sqrt(sum);
}

export function dot(dimension: number, a: Float64Array, i: number, b: Float64Array, j: number): number {
  let sum = 0;
  for (let c = 0; c < dimension; c++) sum += a[i * dimension + c] * b[j * dimension + c];
  return sum;
}

export function largest(values: Float64Array): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) most = Math.max(most, Math.abs(values[i]));
  return most;
}

/** Point i, moved by `shift` if one is given. */
export function pointOf(
  dimension: number,
  points: Float64Array,
  i: number,
  shift?: readonly number[],
): number[] {
  const point: number[] = [];
  for (let c = 0; c < dimension; c++) point.push(points[i * dimension + c] + (shift?.[c] ?? 0));
  return point;
}

/** The points plus `sign` times `shift`. */
export function translate(points: Float64Array, shift: readonly number[], sign = 1): Float64Array {
  const moved = new Float64Array(points.length);
  for (let i = 0; i < points.length; i++) moved[i] = points[i] + sign * shift[i % shift.length];
  return moved;
}

/** Each node's components times that node's factor. */
export function scaleNodes(values: Float64Array, factors: Float64Array): Float64Array {
  const width = values.length / factors.length;
  const scaled = new Float64Array(values.length);
  for (let j = 0, i = 0; j < factors.length; j++)
    for (let c = 0; c < width; c++, i++) scaled[i] = values[i] * factors[j];
  return scaled;
}

/** Σⱼ weightⱼ·valueⱼ, for each component. */
export function weightedSum(values: Float64Array, weights: Float64Array): number[] {
  const width = values.length / weights.length;
  return Array.from({ length: width }, (_, c) => {
    let sum = 0;
    for (let j = 0; j < weights.length; j++) sum += weights[j] * values[j * width + c];
    return sum;
  });
}

/** The components of several lists of `count` nodes, side by side at each node. */
export function interleave(count: number, lists: readonly Float64Array[]): Float64Array {
  const joined = new Float64Array(lists.reduce((length, list) => length + list.length, 0));
  const stride = joined.length / count;
  let at = 0;
  for (const list of lists) {
    const width = list.length / count;
    for (let j = 0; j < count; j++)
      for (let c = 0; c < width; c++) joined[j * stride + at + c] = list[j * width + c];
    at += width;
  }
  return joined;
}

/** Components `from` to `from + width` of each node of a list that has `stride` of them. */
export function components(values: Float64Array, stride: number, from: number, width = 1): Float64Array {
  const count = values.length / stride;
  const picked = new Float64Array(count * width);
  for (let j = 0; j < count; j++)
    for (let c = 0; c < width; c++) picked[j * width + c] = values[j * stride + from + c];
  return picked;
}

export function concatenate(lists: readonly Float64Array[]): Float64Array {
  const joined = new Float64Array(lists.reduce((length, list) => length + list.length, 0));
  let at = 0;
  for (const list of lists) {
    joined.set(list, at);
    at += list.length;
  }
  return joined;
}

/** The nodes with these indices. */
export function gather(values: Float64Array, width: number, indices: readonly number[]): Float64Array {
  const picked = new Float64Array(indices.length * width);
  for (let j = 0; j < indices.length; j++)
    for (let c = 0; c < width; c++) picked[j * width + c] = values[indices[j] * width + c];
  return picked;
}

/** The reverse of `gather`. */
export function scatter(
  values: Float64Array,
  width: number,
  indices: readonly number[],
  out: Float64Array,
): void {
  for (let j = 0; j < indices.length; j++)
    for (let c = 0; c < width; c++) out[indices[j] * width + c] = values[j * width + c];
}

/** A point, for a message. */
export const showPoint = (point: readonly number[], digits = 6): string =>
  `(${point.map((x) => Number(x.toPrecision(digits))).join(", ")})`;
