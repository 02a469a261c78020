// Numbers held as the unevaluated sum of two doubles (Dekker 1971): 32 digits, for the few sums that cancel.
import { timesPowerOfTwo } from "./elementary.js";

export interface Wide {
  hi: number;
  lo: number;
}

export const wide = (hi: number, lo = 0): Wide => ({ hi, lo });

/** a + b, exactly. */
export function exactSum(a: number, b: number): Wide {
  const hi = a + b;
  const part = hi - a;
  return { hi, lo: a - (hi - part) + (b - part) };
}

/** The rounding error of a·b. The factors must be below 1e300. */
export function productError(a: number, b: number): number {
  const aSplit = 134217729 * a;
  const bSplit = 134217729 * b;
  const aHigh = aSplit - (aSplit - a);
  const bHigh = bSplit - (bSplit - b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

export function add(a: Wide, b: Wide): Wide {
  const sum = exactSum(a.hi, b.hi);
  return exactSum(sum.hi, sum.lo + a.lo + b.lo);
}

export const times = (a: Wide, b: number): Wide => exactSum(a.hi * b, productError(a.hi, b) + a.lo * b);

export const multiply = (a: Wide, b: Wide): Wide =>
  exactSum(a.hi * b.hi, productError(a.hi, b.hi) + a.hi * b.lo + a.lo * b.hi);

export function divide(a: Wide, b: Wide): Wide {
  const first = a.hi / b.hi;
  return exactSum(first, add(a, times(b, -first)).hi / b.hi);
}

const LN2: Wide = { hi: Math.LN2, lo: 2.3190468138462996e-17 };

export function exp(x: Wide): Wide {
  const exponent = Math.round(x.hi / Math.LN2);
  // After five halvings |r| < 0.011, and twelve terms of e^r − 1 are enough.
  const r = times(add(x, times(LN2, -exponent)), 1 / 32);
  let excess = wide(0);
  for (let k = 12; k >= 1; k--) excess = divide(multiply(r, add(excess, wide(1))), wide(k));
  for (let k = 0; k < 5; k++) excess = multiply(excess, add(excess, wide(2)));
  const { hi, lo } = add(excess, wide(1));
  return wide(timesPowerOfTwo(hi, exponent), timesPowerOfTwo(lo, exponent));
}

/** The logarithm of a positive number, by one Newton step from that of its leading part. */
export function log(x: Wide): Wide {
  const exponent = Math.round(Math.log2(x.hi));
  const near1 = wide(timesPowerOfTwo(x.hi, -exponent), timesPowerOfTwo(x.lo, -exponent));
  const guess = Math.log(near1.hi);
  const step = add(multiply(near1, exp(wide(-guess))), wide(-1));
  return add(times(LN2, exponent), add(wide(guess), step));
}
