/** Nodes in each interpolation, which is also its order. */
const WIDTH = 8;

/**
 * Values on a grid with the same origin and `ratio` times the step, by Lagrange interpolation along each axis in
 * turn. Beyond its edge a field keeps its last value.
 */
export function regrid(
  values: Float64Array,
  from: readonly number[],
  to: readonly number[],
  ratio: number,
): Float64Array {
  let current = values;
  for (let axis = 0; axis < from.length; axis++) {
    const outer = to.slice(0, axis).reduce((a, b) => a * b, 1);
    const inner = from.slice(axis + 1).reduce((a, b) => a * b, 1);
    const next = new Float64Array(outer * to[axis] * inner);
    for (let j = 0; j < to[axis]; j++) {
      const first = Math.floor(j * ratio) - WIDTH / 2 + 1;
      for (let k = 0; k < WIDTH; k++) {
        let weight = 1;
        for (let m = 0; m < WIDTH; m++) if (m !== k) weight *= (j * ratio - first - m) / (k - m);
        const node = Math.max(0, Math.min(from[axis] - 1, first + k));
        for (let o = 0; o < outer; o++) {
          const source = (o * from[axis] + node) * inner;
          const target = (o * to[axis] + j) * inner;
          for (let i = 0; i < inner; i++) next[target + i] += weight * current[source + i];
        }
      }
    }
    current = next;
  }
  return current;
}
