// Every kernel here is a mixture of Gaussians, K(r) = ∫ ρ(t) e^(−tr²) dt/t with ρ = amplitude·t^power·e^(growth/t).
// In log t the trapezoidal rule is exact to rounding, so the mixture is a sum over tₖ = π e^(k·SPACING). Those with
// k ≥ 0 are narrow, and the rest wide, which is Ewald's splitting. Sums of pure powers of tₖ are geometric series,
// and their closed form is also the analytic continuation that finite parts and real wavenumbers need.
import { type Complex, cAdd, cDiv, cLog, cMul, cScale } from "@trapezia/core";
import { digamma, gamma } from "@trapezia/special";

/** The integrands are analytic within 0.9 of the real axis of log t at least, so the error is about e^(−68). */
export const SPACING = 1 / 12;

export interface Mixture {
  amplitude: number;
  power: number;
  growth: Complex;
  /** SPACING · Σ ρ(tₖ) tₖ^(−β) over the narrow Gaussians. */
  narrow(beta: number): Complex;
  /** SPACING · Σ ρ(tₖ) tₖʲ over the wide ones, which add up to the smooth function Σⱼ wide(j) (−r²)ʲ/j!. */
  wide(j: number): Complex;
}

const real = (re: number): Complex => ({ re, im: 0 });

/** SPACING · Σ tₖ^(−β) over k ≥ 0. The sum over k < 0 is its negative. */
const geometric = (beta: number): number => (SPACING * Math.PI ** -beta) / -Math.expm1(-beta * SPACING);

/** The limit of geometric(β) − 1/β at the pole β = 0. */
const GEOMETRIC_CONSTANT = SPACING / 2 - Math.log(Math.PI);

/**
 * r^γ, whose ρ is t^(−γ/2)/Γ(−γ/2). Where a finite part has a logarithm, it is the constant term of the Laurent
 * series in γ; that depends on the step, and on the power of the kernel after `derivatives` (0 or 1) derivatives.
 */
export function powerMixture(exponent: number, step: number, derivatives: number): Mixture {
  // So small an exponent is 0 to rounding, and its gamma function would overflow.
  const power = Math.abs(exponent) < 1e-100 ? 0 : -exponent / 2;
  const polynomial = Number.isInteger(power) && power <= 0;
  const amplitude = polynomial ? 0 : 1 / gamma(power);
  return {
    amplitude,
    power,
    growth: real(0),
    narrow(beta) {
      if (polynomial) return real(0);
      if (beta !== power) return real(amplitude * geometric(beta - power));
      return real(amplitude * (GEOMETRIC_CONSTANT + 2 * Math.log(step) + digamma(power + derivatives)));
    },
    wide: (j) => real(j === -power ? (-1) ** j * gamma(j + 1) : -amplitude * geometric(-j - power)),
  };
}

/** log(step·r): the derivative of (step·r)^γ at γ = 0. */
export function logMixture(step: number): Mixture {
  return {
    amplitude: -0.5,
    power: 0,
    growth: real(0),
    narrow: (beta) => real(-geometric(beta) / 2),
    wide: (j) => real(j === 0 ? Math.log(step) + (digamma(1) + GEOMETRIC_CONSTANT) / 2 : geometric(-j) / 2),
  };
}

/** The outgoing Green's function of Δ + κ², whose ρ is the heat kernel (t/π)^(d/2) e^(κ²/4t)/(4t). */
export function helmholtzMixture(kappa: Complex, dimension: number): Mixture {
  const amplitude = Math.PI ** (-dimension / 2) / 4;
  const power = dimension / 2 - 1;
  const growth = cScale(cMul(kappa, kappa), 1 / 4);
  // The root of −growth that makes the wave outgoing.
  const root = { re: kappa.im / 2, im: -kappa.re / 2 };
  // The series of e^(growth/t) at t = π, where |growth|/t ≤ 2.
  const series = [real(amplitude)];
  for (let l = 1; l < 40; l++) series.push(cScale(cMul(series[l - 1], growth), 1 / l));
  /** The narrow sum for t^ν, without the term l = ν, which is a pole. */
  const narrowSum = (nu: number): Complex =>
    series.reduceRight(
      (sum, term, l) => (l === nu ? sum : cAdd(sum, cScale(term, geometric(l - nu)))),
      real(0),
    );
  /** ∫ t^ν e^(growth/t) dt/t = Γ(−ν)(−growth)^ν. At an integer ν its pole cancels the one left out above. */
  function whole(nu: number): Complex {
    if (Number.isInteger(nu)) {
      return cMul(series[nu], cAdd(real(digamma(nu + 1) - GEOMETRIC_CONSTANT), cScale(cLog(root), -2)));
    }
    let value = real(amplitude * gamma(-nu));
    for (let k = 0; k < 2 * nu; k++) value = cMul(value, root);
    return nu < 0 ? cDiv(value, root) : value;
  }
  return {
    amplitude,
    power,
    growth,
    narrow: (beta) => narrowSum(power - beta),
    wide: (j) => cAdd(whole(power + j), cScale(narrowSum(power + j), -1)),
  };
}
