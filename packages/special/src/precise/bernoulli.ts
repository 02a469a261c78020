import { checkInteger } from "@trapezia/core";
import { binomial, type Exact, Fraction, fraction } from "@trapezia/precise";

/** The table of tangent numbers is cubic in the index: this one takes a few seconds. */
const MAX_INDEX = 4000;
/** A polynomial sums this many fractions, each with its own reduction. */
const MAX_DEGREE = 1000;

const tangents = [0n];
let column: bigint[] = [];

/** Tₖ in tan x = Σ Tₖ x^(2k−1)/(2k−1)!, by the integer recurrence of Brent and Harvey (2013), a column at a time. */
export function tangentNumber(k: number): bigint {
  for (let j = tangents.length; j <= k; j++) {
    const next = [j === 1 ? 1n : BigInt(j - 1) * column[0]];
    for (let i = 1; i < j; i++)
      next.push(BigInt(j - i - 1) * (column[i] ?? 0n) + BigInt(j - i + 1) * next[i - 1]);
    column = next;
    tangents.push(next[j - 1]);
  }
  return tangents[k];
}

/** The Bernoulli number Bₙ, exactly, with B₁ = −1/2. */
export function bernoulliNumber(n: number): Fraction {
  checkInteger("bernoulliNumber", "n", n, 0, MAX_INDEX);
  if (n === 0) return new Fraction(1n);
  if (n % 2 === 1) return new Fraction(n === 1 ? -1n : 0n, 2n);
  const power = 1n << BigInt(n);
  return new Fraction(BigInt(n % 4 === 0 ? -n : n) * tangentNumber(n / 2), power * (power - 1n));
}

/** Bₙ(x) = Σ C(n, k) Bₖ x^(n−k), exactly. */
export function bernoulliPolynomial(n: number, x: Exact): Fraction {
  checkInteger("bernoulliPolynomial", "n", n, 0, MAX_DEGREE);
  const at = fraction(x);
  // Horner's rule on the numerator of x keeps the denominators, and so the reductions, small until the end.
  let sum = new Fraction(0n);
  for (let k = 0; k <= n; k++) {
    sum = sum.mul(at.s * at.n).add(bernoulliNumber(k).mul(binomial(n, k) * at.d ** BigInt(k)));
  }
  return sum.div(at.d ** BigInt(n));
}
