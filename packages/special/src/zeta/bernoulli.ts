import { checkInteger } from "@trapezia/core";
import { checkReal } from "../arguments.js";
import { add, times, type Wide, wide } from "../double-double.js";

/** The last Bernoulli number that fits in a double. */
const MAX_NUMBER = 258;
/** The last degree whose terms leave room for double-double products. */
export const MAX_DEGREE = 240;

let even: Wide[] = [];

/** B₀, B₂, …, B₂ₖ from the tangent numbers, which are integers (Brent and Harvey 2013). */
function evenNumbers(count: number): Wide[] {
  const tangent = [0n, 1n];
  for (let k = 2; k <= count; k++) tangent.push(BigInt(k - 1) * tangent[k - 1]);
  for (let k = 2; k <= count; k++) {
    for (let j = k; j <= count; j++)
      tangent[j] = BigInt(j - k) * tangent[j - 1] + BigInt(j - k + 2) * tangent[j];
  }
  return tangent.map((t, k) => {
    if (k === 0) return wide(1);
    const four = 1n << BigInt(2 * k);
    const numerator = BigInt(k % 2 === 1 ? 2 * k : -2 * k) * t;
    // Fixed point, with 128 fractional bits until the number itself has that many.
    const bits = k < 50 ? 128 : 0;
    const fixed = (numerator << BigInt(bits)) / (four * (four - 1n));
    const hi = Number(fixed);
    return wide(hi / 2 ** bits, Number(fixed - BigInt(hi)) / 2 ** bits);
  });
}

/** B_n to 32 digits. */
export function wideBernoulli(n: number): Wide {
  if (n % 2 === 1) return wide(n === 1 ? -0.5 : 0);
  if (n / 2 >= even.length) even = evenNumbers(Math.min(MAX_NUMBER / 2, Math.max(32, n)));
  return even[n / 2];
}

/** The Bernoulli number B_n, correctly rounded, with B₁ = −½. The even ones overflow from n = 260. */
export function bernoulliNumber(n: number): number {
  checkInteger("bernoulliNumber", "n", n, 0);
  if (n <= MAX_NUMBER || n % 2 === 1) return wideBernoulli(n).hi;
  return n % 4 === 0 ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
}

let ratios: Float64Array | undefined;

/** B₂ₖ/(2k)! for k = 0..32: the coefficients of the Euler-Maclaurin formula. */
export function eulerMaclaurinCoefficients(): Float64Array {
  if (ratios === undefined) {
    ratios = new Float64Array(33);
    for (let k = 0, factorial = 1; k < ratios.length; k++, factorial *= 2 * k * (2 * k - 1)) {
      ratios[k] = wideBernoulli(2 * k).hi / factorial;
    }
  }
  return ratios;
}

/** The Bernoulli polynomial B_n(x) = Σ C(n, k) B_k xⁿ⁻ᵏ, for n up to 240. */
export function bernoulliPolynomial(n: number, x: number): number {
  checkInteger("bernoulliPolynomial", "n", n, 0, MAX_DEGREE);
  if (Number.isNaN(checkReal("bernoulliPolynomial", "x", x))) return x;
  if (n % 2 === 1 && x === 0.5) return 0;
  if (Math.abs(x) > n) {
    // The leading term dominates here, and may overflow.
    let sum = 0;
    for (let k = n; k >= 1; k--) sum = ((sum + wideBernoulli(k).hi) * (n - k + 1)) / (k * x);
    return x ** n * (1 + sum);
  }
  // The terms cancel by e^(2π|x|), so take the nearest fraction and walk back by B(x + 1) = B(x) + n xⁿ⁻¹.
  const whole = Math.round(x);
  const fraction = x - whole;
  let sum = wide(0);
  for (let k = 0, binomial = 1n; k <= n; binomial = (binomial * BigInt(n - k)) / BigInt(++k)) {
    const high = Number(binomial);
    const b = wideBernoulli(k);
    sum = add(times(sum, fraction), add(times(b, high), times(b, Number(binomial - BigInt(high)))));
  }
  let value = sum.hi;
  for (let k = 0; k < whole; k++) value += n * (fraction + k) ** (n - 1);
  for (let k = -1; k >= whole; k--) value -= n * (fraction + k) ** (n - 1);
  return value;
}
