// With unit step, and Δ the forward difference at the first node,
//
//   ∫₀^∞ f dx ≈ Σₖ f(first + k) + Σᵢ bᵢ Δⁱf(first).
//
// The terms i ≤ p − 2 give order p. With first = 0 this is Gregory's rule (Fornberg and Reeger 2019, eq. 3);
// with first = 1/2, the extended midpoint rule (Purser and Swinbank 2006, section 2).
import { binomial, type Fraction, factorial, fraction, solveExact } from "@trapezia/precise";
import { bernoulliNumber, bernoulliPolynomial } from "@trapezia/special/precise";
import { correctedGrid, type PreciseRule, range } from "./precise-rule.js";

/**
 * b₀ … b_(count−1). Putting f = (1 + w)^x shows that they are the Taylor coefficients of
 * 1/w − (1 + w)^−first / log(1 + w).
 */
export function differenceCoefficients(first: number, count: number): Fraction[] {
  // q(w) = w(1 + w)^−first / log(1 + w), by dividing one series by the other.
  const quotient = [fraction(1)];
  let power = fraction(1);
  for (let i = 1; i <= count; i++) {
    power = power.mul(fraction(1 - first - i, i));
    quotient.push(quotient.reduce((rest, q, k) => rest.sub(q.div((-1) ** (i - k) * (i - k + 1))), power));
  }
  return quotient.slice(1).map((q) => q.neg());
}

export function generateGregory(first: number, order: number): PreciseRule {
  const b = differenceCoefficients(first, order - 1);
  const corrections = b.map((_, k) =>
    b.reduce((sum, value, i) => sum.add(value.mul(binomial(i, k) * ((i + k) % 2 ? -1n : 1n))), fraction(0)),
  );
  return correctedGrid(first, corrections, order);
}

/** What the unit weights at start, start + 1, … leave of the integral of xʳ: B_(r+1)(start)/(r + 1). */
export const smoothMoment = (r: number, start: number): Fraction =>
  bernoulliPolynomial(r + 1, start).div(r + 1);

/** B₂ₗ/(2l)!, which multiplies h^(2l)·f^(2l−1) in the Euler-Maclaurin formula. */
export const eulerMaclaurinCoefficient = (l: number): Fraction =>
  bernoulliNumber(2 * l).div(factorial(2 * l));

/**
 * β₁ … β_margin such that adding Σ βₖ (f(k) − f(−k)) to the trapezoidal sum gives order 2·margin + 2
 * (Duan and Rokhlin 2008, eq. 25).
 */
export function centralCorrections(margin: number): Fraction[] {
  const powers = range(margin).map((l) => 2 * l + 1);
  return solveExact(
    powers.map((r) => range(margin).map((k) => 2n * BigInt(k + 1) ** BigInt(r))),
    powers.map((r) => smoothMoment(r, 0)),
  );
}
