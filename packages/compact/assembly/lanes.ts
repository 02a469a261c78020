// Two lines share the lanes of a vector. Sample j of line l lies at start + j·stride + l·gap, in bytes; a backward
// sweep has a negative stride. A line that is missing from the last group is replaced by the one before it.

/** The doubles at p and p + gap. @inline */
export function loadLanes(p: usize, gap: usize): v128 {
  return v128.load64_lane(p + gap, v128.load64_zero(p), 1);
}

/** @inline */
export function storeLanes(p: usize, gap: usize, value: v128): void {
  v128.store64_lane(p, value, 0);
  v128.store64_lane(p + gap, value, 1);
}

/** a + factor·b. @inline */
export function plus(a: v128, factor: v128, b: v128): v128 {
  return f64x2.add(a, f64x2.mul(factor, b));
}

/** a − factor·b. @inline */
export function minus(a: v128, factor: v128, b: v128): v128 {
  return f64x2.sub(a, f64x2.mul(factor, b));
}
