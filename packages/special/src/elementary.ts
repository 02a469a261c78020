export const EULER = 0.5772156649015329;

/** Σ coefficients[k]·xᵏ. */
export function polynomial(coefficients: ArrayLike<number>, x: number): number {
  let sum = 0;
  for (let k = coefficients.length - 1; k >= 0; k--) sum = sum * x + coefficients[k];
  return sum;
}

/** sin πx, exactly zero at the integers and relatively accurate beside them. */
export function sinPi(x: number): number {
  const whole = Math.round(x);
  const value = Math.sin(Math.PI * (x - whole));
  return whole % 2 === 0 ? value : -value;
}

/** cos πx, exactly zero at the half-integers and relatively accurate beside them. */
export function cosPi(x: number): number {
  const whole = Math.round(x);
  const value = Math.sin(Math.PI * (0.5 - Math.abs(x - whole)));
  return whole % 2 === 0 ? value : -value;
}

/** x·2^exponent, also where 2^exponent alone is out of range. */
export function timesPowerOfTwo(x: number, exponent: number): number {
  if (exponent === 0 || x === 0) return x;
  const half = Math.trunc(exponent / 2);
  return x * 2 ** half * 2 ** (exponent - half);
}
