// Short names for arithmetic on two doubles at once.

/** @inline */
export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

/** @inline */
export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

/** @inline */
export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** a·b + c. @inline */
export function mad(a: v128, b: v128, c: v128): v128 {
  return add(mul(a, b), c);
}

/** a·b + c·d: the imaginary part of (a + ic)(d + ib). @inline */
export function plus(a: v128, b: v128, c: v128, d: v128): v128 {
  return add(mul(a, b), mul(c, d));
}

/** a·b − c·d: the real part of (a + ic)(b + id). @inline */
export function minus(a: v128, b: v128, c: v128, d: v128): v128 {
  return sub(mul(a, b), mul(c, d));
}

/** @inline */
export function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return mad(az, bz, plus(ax, bx, ay, by));
}

/** @inline */
export function both(value: f64): v128 {
  return f64x2.splat(value);
}

/** The doubles at two addresses. @inline */
export function join(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

/** The first lanes of a and b. @inline */
export function firsts(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

/** The second lanes of a and b. @inline */
export function seconds(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** @inline */
export function increase(address: usize, value: v128): void {
  v128.store(address, add(v128.load(address), value));
}

/** @inline */
export function increaseScalar(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

/** Zeroes whole vectors. For short runs this beats `memory.fill`, which leaves WebAssembly. @inline */
export function clear(address: usize, bytes: usize): void {
  for (let p = address, end = address + bytes; p < end; p += 16) v128.store(p, both(0));
}
