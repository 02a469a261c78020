import { type ArrayOptions, checkReal, inputAndOutput } from "../arguments.js";
import { cosPi, EULER, polynomial, sinPi } from "../elementary.js";

/** The Taylor coefficients of (1/Γ(1 + x) − 1)/x (DLMF 5.7.1): enough for |x| ≤ ½. */
export const RECIPROCAL_GAMMA = [
  EULER,
  -0.6558780715202539,
  -0.04200263503409524,
  0.16653861138229148,
  -0.04219773455554433,
  -0.009621971527876973,
  0.0072189432466631,
  -0.0011651675918590652,
  -0.00021524167411495098,
  0.0001280502823881162,
  -2.013485478078824e-5,
  -1.2504934821426706e-6,
  1.133027231981696e-6,
  -2.056338416977607e-7,
  6.116095104481416e-9,
  5.002007644469223e-9,
  -1.18127457048702e-9,
  1.0434267116911005e-10,
  7.782263439905071e-12,
  -3.696805618642206e-12,
  5.100370287454476e-13,
];

/** B₂ₖ/(2k(2k − 1)), the coefficients of Stirling's series: enough for |x| ≥ 10. */
export const STIRLING = [
  1 / 12,
  -1 / 360,
  1 / 1260,
  -1 / 1680,
  1 / 1188,
  -691 / 360360,
  1 / 156,
  -3617 / 122400,
];
export const STIRLING_START = 10;
export const LOG_ROOT_TWO_PI = 0.9189385332046728;

/** Up to here a product of the recurrence is faster than a power, and exact at the integers to 23. */
const PRODUCT_END = 40;

const stirlingTail = (x: number): number => polynomial(STIRLING, 1 / (x * x)) / x;

/** 1/Γ(1 + x) − 1 for |x| ≤ ½. */
const reciprocalExcess = (x: number): number => x * polynomial(RECIPROCAL_GAMMA, x);

export const isGammaPole = (x: number): boolean => x <= 0 && Math.floor(x) === x;

function checkNotPole(caller: string, x: number): number {
  if (!isGammaPole(checkReal(caller, "x", x))) return x;
  throw new RangeError(`${caller}: x must not be a pole (0, -1, -2, …), got ${x}`);
}

/** Γ(x) for large x as two factors, each in range well past the overflow of Γ. */
function stirlingFactors(x: number): [number, number] {
  const root = x ** (x / 2 - 0.25);
  return [root * Math.exp(-x), root * Math.sqrt(2 * Math.PI) * Math.exp(stirlingTail(x))];
}

function gammaByStirling(x: number): number {
  if (x > 172) return Number.POSITIVE_INFINITY;
  if (x < -200) return 0 * sinPi(x);
  const [first, second] = stirlingFactors(Math.abs(x));
  return x > 0 ? first * second : -Math.PI / (x * sinPi(x) * first) / second;
}

/** The gamma function Γ(x). It overflows to Infinity above 171.62; a pole is an error. */
export function gamma(x: number): number {
  if (!(Math.abs(checkNotPole("gamma", x)) <= PRODUCT_END)) return gammaByStirling(x);
  const whole = Math.round(x);
  const fraction = x - whole;
  let above = 1;
  let below = 1 + reciprocalExcess(fraction);
  for (let k = 1; k < whole; k++) above *= fraction + k;
  for (let k = whole; k <= 0; k++) below *= fraction + k;
  return above / below;
}

/** Γ(x[i]) for each i. */
export function gammaArray(x: ArrayLike<number>, options: ArrayOptions = {}): Float64Array {
  const [input, out] = inputAndOutput("gammaArray", x, options);
  for (let i = 0; i < input.length; i++) {
    if (isGammaPole(input[i])) {
      throw new RangeError(`gammaArray: x[${i}] must not be a pole (0, -1, -2, …), got ${input[i]}`);
    }
    out[i] = gamma(input[i]);
  }
  return out;
}

/** log |Γ(x)|, relatively accurate beside its zeros at 1 and 2. */
export function logGamma(x: number): number {
  if (checkNotPole("logGamma", x) >= STIRLING_START) {
    return (x - 0.5) * (Math.log(x) - 1) - 0.5 + LOG_ROOT_TWO_PI + stirlingTail(x);
  }
  if (x < -STIRLING_START) return Math.log(Math.PI / Math.abs(x * sinPi(x))) - logGamma(-x);
  const whole = Math.round(x);
  if (whole < 0 || whole > 2) return Math.log(Math.abs(gamma(x)));
  const recurrence = whole === 0 ? -Math.log(Math.abs(x)) : whole === 2 ? Math.log1p(x - 2) : 0;
  return recurrence - Math.log1p(reciprocalExcess(x - whole));
}

/** The digamma function ψ(x) = Γ′(x)/Γ(x). */
export function digamma(x: number): number {
  if (checkNotPole("digamma", x) < 0) return digamma(1 - x) - (Math.PI * cosPi(x)) / sinPi(x);
  const steps = Math.max(0, Math.ceil(STIRLING_START - x));
  const far = x + steps;
  let tail = 0;
  for (let k = STIRLING.length - 1; k >= 0; k--) tail = (tail + (2 * k + 1) * STIRLING[k]) / (far * far);
  let sum = Math.log(far) - 0.5 / far - tail;
  for (let k = steps - 1; k >= 0; k--) sum -= 1 / (x + k);
  return sum;
}
