// With x = a + N and (s)ₘ the rising factorial (DLMF 25.11.5 and 25.11.43),
//
//   ζ(s, a) ≈ Σ_{k<N} (a + k)^−s + x^(1−s)/(s − 1) + x^−s/2 + Σ_{j≥1} B₂ⱼ/(2j)! · (s)₂ⱼ₋₁ · x^(1−s−2j).
//
// It is summed on pairs u + vε. With ε² = −1 they are complex numbers; with ε² = 0 and s + ε, v is ∂ζ/∂s.
import { type Decimal, decimals, FixedPoint, type Fraction, toNumber } from "@trapezia/precise";
import { tangentNumber } from "./bernoulli.js";

type Pair = [u: bigint, v: bigint];

export interface ZetaProblem {
  re: Fraction;
  /** The imaginary part of s, or "derivative" for real s and ∂ζ/∂s in the second place of the result. */
  im: Fraction | "derivative";
  a: Fraction;
}

/** A value this many bits below its terms is refused rather than chased. */
const MAX_GOAL_BITS = 40_000;

const abs = (value: bigint): bigint => (value < 0n ? -value : value);
const size = ([u, v]: Pair): bigint => abs(u) + abs(v);
const roughBits = (value: bigint): number => 4 * value.toString(16).length;

/** One summation that aims at `goal` bits. The true value is sum·e^logScale. */
function attempt({ re, im, a }: ZetaProblem, goal: number) {
  const dual = im === "derivative";
  const sigma = toNumber(re);
  // The series' least term is about e^(−2πx) of the value, once 2πx is well past Im s and a positive Re s.
  const reach = 0.2 * goal + (Math.max(sigma, 0) + (dual ? 0 : Math.abs(toNumber(im)))) / 3;
  const count = Math.max(0, Math.ceil(reach - toNumber(a)));
  const cancelled = Math.min(9.1 * reach, Math.max(1 - sigma, 0) * Math.log2(7 * reach));
  // A long denominator of s may bring it near the pole, and a long numerator of a makes the tail large.
  const fixed = new FixedPoint(Math.ceil(goal + cancelled) + 64 + roughBits(re.d * (dual ? 1n : im.d) * a.n));

  const mul = ([p, q]: Pair, [u, v]: Pair): Pair => [
    fixed.mul(p, u) - (dual ? 0n : fixed.mul(q, v)),
    fixed.mul(p, v) + fixed.mul(q, u),
  ];
  const scale = ([u, v]: Pair, top: bigint, bottom: bigint): Pair => [(u * top) / bottom, (v * top) / bottom];
  const s: Pair = [fixed.from(re), dual ? fixed.one : fixed.from(im)];
  const shifted = (by: number): Pair => [s[0] + BigInt(by) * fixed.one, s[1]];
  const logDenominator = fixed.log(a.d * fixed.one);
  const logAt = (k: number): bigint => fixed.log((a.n + BigInt(k) * a.d) * fixed.one) - logDenominator;
  // For Re s > 0 the first term is taken out, since it may be far too small or large for fixed point.
  const logScale = sigma > 0 ? -fixed.mul(s[0], logAt(0)) : 0n;
  const power = (k: number): Pair => {
    const log = logAt(k);
    const angle = -fixed.mul(s[1], log);
    const turn: Pair = dual || angle === 0n ? [fixed.one, angle] : fixed.cosSin(angle);
    return mul([fixed.exp(-fixed.mul(s[0], log) - logScale), 0n], turn);
  };

  const sum: Pair = [0n, 0n];
  let peak = fixed.one;
  const add = (term: Pair): void => {
    sum[0] += term[0];
    sum[1] += term[1];
    if (size(term) > peak) peak = size(term);
  };
  const wanted = (): bigint => (dual ? abs(sum[1]) : size(sum));
  const finish = (truncation: bigint) => {
    const error = truncation + (peak >> BigInt(fixed.bits - 40));
    return { fixed, sum, logScale, goodBits: roughBits(wanted()) - roughBits(error) - 4 };
  };

  for (let k = 0; k < count; k++) {
    const term = power(k);
    // With so steep a decay the whole tail is of the size of its first term.
    if (sigma > 2 && size(term) === 0n) return finish(0n);
    add(term);
  }
  const x = a.n + BigInt(count) * a.d;
  const last = power(count);
  const [p, q] = shifted(-1);
  const modulus = p * p + (dual ? 0n : q * q);
  add(scale(mul(last, [p, -q]), x * fixed.one * fixed.one, a.d * modulus));
  add(scale(last, 1n, 2n));
  let term = scale(mul(last, s), a.d, 12n * x);
  const turning = 1 - sigma + 5 * reach;
  for (let j = 1; 2 * j < turning && (2 * j <= 1 - sigma || size(term) > wanted() >> BigInt(goal)); j++) {
    add(term);
    // B₂ⱼ/(2j)! = ±Tⱼ / (4ʲ(4ʲ − 1)(2j − 1)!), in the tangent numbers.
    const four = 1n << BigInt(2 * j);
    const top = -tangentNumber(j + 1) * (four - 1n) * a.d * a.d;
    const bottom = tangentNumber(j) * (4n * four - 1n) * BigInt(8 * j * (2 * j + 1)) * x * x;
    term = scale(mul(mul(term, shifted(2 * j - 1)), shifted(2 * j)), top, bottom);
  }
  return finish(size(term));
}

/** The pair ζ(s, a) to `digits` digits: of its modulus, or of the derivative alone. */
export function sumZeta(caller: string, problem: ZetaProblem, digits: number): [Decimal, Decimal] {
  const needed = Math.ceil((digits + 6) * Math.log2(10));
  // Near a zero the value is far below its terms, and only a first sum can tell.
  for (let goal = needed + 24; goal <= MAX_GOAL_BITS; goal *= 2) {
    const { fixed, sum, logScale, goodBits } = attempt(problem, goal);
    if (goodBits < needed) continue;
    const logTen = fixed.log(10n * fixed.one);
    const factor = fixed.exp(logScale % logTen);
    const exponent = new (decimals(digits))(`1e${logScale / logTen}`);
    const part = (value: bigint): Decimal => fixed.toDecimal(fixed.mul(value, factor), digits).mul(exponent);
    return [part(sum[0]), part(sum[1])];
  }
  throw new RangeError(`${caller}: the value is too near zero to give ${digits} digits of it`);
}
