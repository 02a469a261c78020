import { checkInteger } from "@trapezia/core";

/** Larger factorials take seconds, and no rule needs them. */
const MAX_FACTORIAL = 20_000;

export const abs = (value: bigint): bigint => (value < 0n ? -value : value);

/** The number of binary digits of |value|; 0 for zero. */
export function bitLength(value: bigint): number {
  const hex = abs(value).toString(16);
  return 4 * (hex.length - 1) + 32 - Math.clz32(Number.parseInt(hex[0], 16));
}

export function gcd(a: bigint, b: bigint): bigint {
  let [x, y] = [abs(a), abs(b)];
  while (y !== 0n) [x, y] = [y, x % y];
  return x;
}

export function factorial(n: number): bigint {
  checkInteger("factorial", "n", n, 0, MAX_FACTORIAL);
  let product = 1n;
  for (let k = 2; k <= n; k++) product *= BigInt(k);
  return product;
}

/** The number of ways to choose k of n; 0 when k lies outside 0..n. */
export function binomial(n: number, k: number): bigint {
  checkInteger("binomial", "n", n, 0, MAX_FACTORIAL);
  checkInteger("binomial", "k", k, -MAX_FACTORIAL);
  if (k < 0 || k > n) return 0n;
  let product = 1n;
  for (let i = 1; i <= Math.min(k, n - k); i++) product = (product * BigInt(n - i + 1)) / BigInt(i);
  return product;
}
