// The functions and operators of formulas. A test of NaN gives NaN, so that a fault cannot hide in a comparison.
import { type Complex, cAbs, cAdd, cDiv, cExp, cLog, cMul, cScale, cSqrt, cSub } from "@trapezia/core";
import { besselJ, besselY, erfc, gamma } from "@trapezia/special";

export interface Operation {
  /** The number of arguments; "many" is two or more, taken in pairs from the left. */
  arity: 1 | 2 | "many";
  real(a: number, b: number): number;
  /** Absent where only real arguments make sense. */
  complex?(a: Complex, b: Complex): Complex | number;
  /** Whether the value is real whatever the argument. */
  isReal?: boolean;
}

const one = (real: Operation["real"], complex?: Operation["complex"]): Operation => ({
  arity: 1,
  real,
  complex,
});
const two = (real: Operation["real"], complex?: Operation["complex"]): Operation => ({
  arity: 2,
  real,
  complex,
});
const part = (real: Operation["real"], complex: (z: Complex) => number): Operation => ({
  ...one(real, complex),
  isReal: true,
});
const test = (holds: (a: number, b: number) => boolean): Operation =>
  two((a, b) => (Number.isNaN(a) || Number.isNaN(b) ? Number.NaN : Number(holds(a, b))));

const cSin = ({ re, im }: Complex): Complex => ({
  re: Math.sin(re) * Math.cosh(im),
  im: Math.cos(re) * Math.sinh(im),
});
const cCos = ({ re, im }: Complex): Complex => ({
  re: Math.cos(re) * Math.cosh(im),
  im: -Math.sin(re) * Math.sinh(im),
});
const timesI = ({ re, im }: Complex): Complex => ({ re: -im, im: re });
const overI = ({ re, im }: Complex): Complex => ({ re: im, im: -re });

function cTan(z: Complex): Complex {
  // Beyond this the sine and cosine overflow, and their ratio has long been ±i.
  return Math.abs(z.im) > 300 ? { re: 0, im: Math.sign(z.im) } : cDiv(cSin(z), cCos(z));
}

function cPow(base: Complex, power: Complex): Complex {
  // Small whole powers by multiplication, so that i^2 is exactly −1.
  if (power.im === 0 && Number.isInteger(power.re) && Math.abs(power.re) <= 32) {
    let product = { re: 1, im: 0 * cAbs(base) };
    for (let k = 0; k < Math.abs(power.re); k++) product = cMul(product, base);
    return power.re < 0 ? cDiv({ re: 1, im: 0 }, product) : product;
  }
  return base.re === 0 && base.im === 0 && power.re > 0 ? base : cExp(cMul(power, cLog(base)));
}

/** erf x = (2/√π) e^(−x²) Σ 2ⁿ x^(2n+1) / (2n+1)!!, whose terms are all of one sign (Abramowitz and Stegun 7.1.6). */
function erf(x: number): number {
  // From here on, 1 − erfc x loses no digits.
  if (!(Math.abs(x) < 1)) return 1 - erfc(x);
  let sum = x;
  for (let n = 1, term = x; Math.abs(term) > 1e-17 * Math.abs(sum); n++) {
    term *= (2 * x * x) / (2 * n + 1);
    sum += term;
  }
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

const modulo = (a: number, b: number): number => a - b * Math.floor(a / b);
const power = (a: number, b: number): number => (Number.isNaN(a) ? a : a ** b);

export function operations(): Map<string, Operation> {
  const table: Record<string, Operation> = {
    "+": two((a, b) => a + b, cAdd),
    "-": two((a, b) => a - b, cSub),
    "*": two((a, b) => a * b, cMul),
    "/": two((a, b) => a / b, cDiv),
    "^": two(power, cPow),
    "%": two(modulo),
    "unary -": one(
      (a) => -a,
      ({ re, im }) => ({ re: -re, im: 0 - im }),
    ),
    "!": one((a) => (Number.isNaN(a) ? a : Number(a === 0))),
    "<": test((a, b) => a < b),
    "<=": test((a, b) => a <= b),
    ">": test((a, b) => a > b),
    ">=": test((a, b) => a >= b),
    "==": test((a, b) => a === b),
    "!=": test((a, b) => a !== b),
    "&&": test((a, b) => a !== 0 && b !== 0),
    "||": test((a, b) => a !== 0 || b !== 0),
    sqrt: one(Math.sqrt, cSqrt),
    cbrt: one(Math.cbrt),
    pow: two(power, cPow),
    exp: one(Math.exp, cExp),
    expm1: one(Math.expm1),
    log: one(Math.log, cLog),
    ln: one(Math.log, cLog),
    log1p: one(Math.log1p),
    log2: one(Math.log2, (z) => cScale(cLog(z), Math.LOG2E)),
    log10: one(Math.log10, (z) => cScale(cLog(z), Math.LOG10E)),
    sin: one(Math.sin, cSin),
    cos: one(Math.cos, cCos),
    tan: one(Math.tan, cTan),
    sinh: one(Math.sinh, (z) => overI(cSin(timesI(z)))),
    cosh: one(Math.cosh, (z) => cCos(timesI(z))),
    tanh: one(Math.tanh, (z) => overI(cTan(timesI(z)))),
    sech: one((a) => 1 / Math.cosh(a)),
    asin: one(Math.asin),
    acos: one(Math.acos),
    atan: one(Math.atan),
    atan2: two(Math.atan2),
    asinh: one(Math.asinh),
    acosh: one(Math.acosh),
    atanh: one(Math.atanh),
    erf: one(erf),
    erfc: one(erfc),
    gamma: one(gamma),
    besselj: two(besselJ),
    bessely: two(besselY),
    sign: one(Math.sign),
    floor: one(Math.floor),
    ceil: one(Math.ceil),
    round: one(Math.round),
    mod: two(modulo),
    min: { arity: "many", real: Math.min },
    max: { arity: "many", real: Math.max },
    hypot: { arity: "many", real: Math.hypot },
    abs: part(Math.abs, cAbs),
    arg: part(
      (a) => Math.atan2(0, a),
      ({ re, im }) => Math.atan2(im, re),
    ),
    re: part(
      (a) => a,
      ({ re }) => re,
    ),
    im: part(
      (a) => 0 * a,
      ({ im }) => im,
    ),
    conj: one(
      (a) => a,
      ({ re, im }) => ({ re, im: -im }),
    ),
  };
  for (const name of ["sin", "cos", "tan", "tan2", "sinh", "cosh", "tanh"])
    table[`arc${name}`] = table[`a${name}`];
  return new Map(Object.entries(table));
}
