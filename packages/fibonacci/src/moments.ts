import { type Complex, checkInteger, checkOptions } from "@trapezia/core";
import { bernoulliPolynomial, gamma, hurwitzZeta } from "@trapezia/special";
import { firstIndex, goldenMultiple, type Pattern, readPattern, type SpiralOptions } from "./spiral.js";

/** The moments grow like a factorial; to this degree they stay far from overflow. */
const MAX_DEGREE = 100;

/** cos(nπ/4), exact where it vanishes, so that the moments which symmetry removes come out as 0. */
const cosEighth = (n: number): number =>
  [1, Math.SQRT1_2, 0, -Math.SQRT1_2, -1, -Math.SQRT1_2, 0, Math.SQRT1_2][n % 8];

/** The Abel sum of j^(p/2) e^(2πimσj) over the rings, less the integral of j^(p/2) when m = 0. */
export function ringMoment(p: number, m: number, pattern: Pattern): Complex {
  const s = p / 2 + 1;
  if (m === 0) return { re: p === 0 ? 0 : -bernoulliPolynomial(s, firstIndex(pattern)) / s, im: 0 };
  // By Poisson's formula this is Γ(s) Σₙ (±1)ⁿ (−2πi(n + mσ))^(−s), with the minus sign when staggered.
  // The terms on either side of n + mσ = 0 make a Hurwitz zeta function each.
  const series = (a: number): number =>
    pattern.staggered ? (hurwitzZeta(s, a / 2) - hurwitzZeta(s, (a + 1) / 2)) / 2 ** s : hurwitzZeta(s, a);
  const above = series(goldenMultiple(m, 1));
  const below = (pattern.staggered ? -1 : 1) * series(goldenMultiple(-m, 1));
  const sign = pattern.staggered && goldenMultiple(m, 2) >= 1 ? -1 : 1;
  const size = (sign * gamma(s)) / (2 * Math.PI) ** s;
  return { re: size * cosEighth(p + 2) * (above + below), im: size * cosEighth(p) * (above - below) };
}

/**
 * The error that equal weights make at the centre of a plane Fibonacci grid on the polynomial rᵖ e^(iqλ):
 *
 *   E(p, q) = Σⱼ j^(p/2) e^(iqλⱼ) − ∫,
 *
 * with ring j at radius √j and of weight 1 (½ at a pole), the sum being taken in Abel's sense.
 * `re` belongs to rᵖ cos qλ and `im` to rᵖ sin qλ. A harmonic that the spirals do not divide gives 0.
 *
 * @see Purser & Swinbank, NCEP Office Note 448 (2006), eq. 3.22 and Tables 5 and 6.
 * @example errorMoment(2, 0) // { re: 1/24, im: 0 }, as for the midpoint rule
 */
export function errorMoment(degree: number, harmonic: number, options: SpiralOptions = {}): Complex {
  const caller = "errorMoment";
  checkOptions(caller, options, ["staggered", "spirals"]);
  const pattern = readPattern(caller, options);
  checkInteger(caller, "degree", degree, 0, MAX_DEGREE);
  checkInteger(caller, "harmonic", harmonic, 0, degree);
  if ((degree - harmonic) % 2 !== 0) {
    throw new RangeError(
      `${caller}: harmonic must differ from degree ${degree} by an even number, as in a polynomial, got ${harmonic}`,
    );
  }
  if (harmonic % pattern.spirals !== 0) return { re: 0, im: 0 };
  const { re, im } = ringMoment(degree, harmonic / pattern.spirals, pattern);
  // Adding 0 turns −0 into 0.
  return { re: re + 0, im: im + 0 };
}
