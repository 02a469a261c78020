import { Accumulator, type Complex, cAdd, cDiv, cExp, cMul, cScale, describe } from "@trapezia/core";
import { checkReal, realOrComplex } from "../arguments.js";
import { add, log, times, type Wide, wide } from "../double-double.js";
import { sinPi } from "../elementary.js";
import { logGammaRatio, scaledSinPi } from "../gamma/complex.js";
import { bernoulliNumber, eulerMaclaurinCoefficients } from "./bernoulli.js";
import { eulerMaclaurin, reflect } from "./hurwitz.js";

/** The work is proportional to |Im s|; this height takes about a second. */
const MAX_HEIGHT = 1e7;
/** Within this distance of 0, ζ(s) = −½ − s log(2π)/2 to rounding. */
const NEAR_ZERO = 1e-9;
const LOG_TWO_PI = 1.8378770664093456;

function realZeta(caller: string, s: number): number {
  if (s === 1) throw new RangeError(`${caller}: s must not be the pole, got 1`);
  if (Number.isNaN(s) || s === Number.NEGATIVE_INFINITY) return Number.NaN;
  if (s > 54) return 1;
  if (Math.abs(s) < NEAR_ZERO) return -0.5 - (s * LOG_TWO_PI) / 2;
  // Left of the critical line the sum cancels, and the functional equation does not.
  if (s >= 0.5) return eulerMaclaurin(s, s - 1, 1, false);
  if (s % 2 === 0) return 0;
  if (Number.isInteger(s) && s > -258) return bernoulliNumber(1 - s) / (s - 1);
  return reflect(s, sinPi(s / 2) * eulerMaclaurin(1 - s, -s, 1, false));
}

/** The Riemann zeta function of real s ≠ 1. It is exactly 0 at −2, −4, … */
export function zeta(s: number): number {
  return realZeta("zeta", checkReal("zeta", "s", s));
}

/** Logarithms of the integers up to this are kept; larger ones are a short series away from a multiple of a kept one. */
const KEPT = 4096;
const logs: Wide[] = [];

function logOfInteger(n: number): Wide {
  if (n <= KEPT) {
    logs[n] ??= log(wide(n));
    return logs[n];
  }
  const stride = Math.ceil(n / KEPT);
  const count = Math.round(n / stride);
  const rest = Math.log1p((n - stride * count) / (stride * count));
  return add(add(logOfInteger(stride), logOfInteger(count)), wide(rest));
}

/** n⁻ˢ. The angle Im s·log n is large, so it is formed in double-double. */
function inversePower(n: number, s: Complex): Complex {
  const logarithm = logOfInteger(n);
  const { hi, lo } = times(logarithm, -s.im);
  const value = cExp({ re: -s.re * logarithm.hi, im: hi });
  return { re: value.re - lo * value.im, im: value.im + lo * value.re };
}

/** The Euler-Maclaurin sum for Re s ≥ 0; `gap` is s − 1. */
function rightHalfPlane(s: Complex, gap: Complex): Complex {
  // Beyond this n the terms are negligible, and the tail with them.
  const enough = s.re > 2 ? Math.ceil(1e18 ** (1 / (s.re - 1))) + 1 : Number.POSITIVE_INFINITY;
  // With N > |s|/π each term of the tail is under a quarter of the last.
  const far = Math.ceil(7 + Math.hypot(s.re, s.im) / Math.PI);
  const [re, im] = [new Accumulator(), new Accumulator()];
  for (let n = 1; n < Math.min(far, enough); n++) {
    const term = inversePower(n, s);
    re.add(term.re);
    im.add(term.im);
  }
  const head = { re: re.value, im: im.value };
  if (enough < far) return head;
  let bracket = { re: 0.5, im: 0 };
  let rising = cScale(s, 1 / far);
  for (const [k, coefficient] of eulerMaclaurinCoefficients().subarray(1).entries()) {
    const term = cScale(rising, coefficient);
    bracket = cAdd(bracket, term);
    if (Math.abs(term.re) + Math.abs(term.im) < 1e-18) break;
    const factor = cMul({ re: s.re + 2 * k + 1, im: s.im }, { re: s.re + 2 * k + 2, im: s.im });
    rising = cScale(cMul(rising, factor), 1 / (far * far));
  }
  return cAdd(head, cMul(inversePower(far, s), cAdd(bracket, cDiv({ re: far, im: 0 }, gap))));
}

/** The Riemann zeta function of complex s ≠ 1, for |Im s| ≤ 1e7. */
export function zetaComplex(s: Complex): Complex {
  const { re, im } = realOrComplex("zetaComplex", "s", s);
  if (Number.isNaN(re) || Number.isNaN(im)) return { re: Number.NaN, im: Number.NaN };
  if (Math.abs(im) > MAX_HEIGHT || !Number.isFinite(re)) {
    throw new RangeError(
      `zetaComplex: s must be finite with |Im s| at most ${MAX_HEIGHT}, got ${describe(s)}`,
    );
  }
  if (im === 0) return { re: realZeta("zetaComplex", re), im: 0 };
  if (Math.hypot(re, im) < NEAR_ZERO) return { re: -0.5 - (re * LOG_TWO_PI) / 2, im: (-im * LOG_TWO_PI) / 2 };
  if (re >= 0) return rightHalfPlane({ re, im }, { re: re - 1, im });
  // ζ(s) = (2π)ˢ/π · sin(πs/2) Γ(1 − s) ζ(1 − s). The real amplitude is apart, since its logarithm would cost digits.
  const exponent = cAdd(logGammaRatio(1 - re, -im), {
    re: (Math.PI / 2) * Math.abs(im),
    im: im * LOG_TWO_PI,
  });
  const mirrored = rightHalfPlane({ re: 1 - re, im: -im }, { re: -re, im: -im });
  const rest = cMul(
    cMul(scaledSinPi({ re: re / 2, im: im / 2 }), mirrored),
    cExp({ re: 0, im: exponent.im }),
  );
  const growth = Math.exp(exponent.re);
  return { re: reflect(re, growth * rest.re), im: reflect(re, growth * rest.im) };
}
