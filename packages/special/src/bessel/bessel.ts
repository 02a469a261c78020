import {
  type Complex,
  type ComplexArray,
  checkFinite,
  checkInteger,
  checkOptions,
  checkPositive,
  complexArray,
  toComplex,
  toFloat64,
  toOutput,
} from "@trapezia/core";
import { checkReal, complexOutput, realOrComplex } from "../arguments.js";
import { hankelInQuadrant } from "./quadrant.js";
import { hankelOnAxis } from "./real-axis.js";
import { besselOrders, hankelOrders, lowOrder } from "./recurrence.js";

/** The work is proportional to the order; this one takes a few milliseconds. */
const MAX_ORDER = 100_000;

const checkOrder = (caller: string, n: number): number => checkInteger(caller, "n", n, -MAX_ORDER, MAX_ORDER);

let work: ComplexArray | undefined;

/** One order of either kind, with C_(−n) = (−1)ⁿ C_n. */
function oneOrder(orders: typeof besselOrders, n: number, z: Complex): Complex {
  const top = Math.abs(n);
  if (work === undefined || work.re.length <= top) work = complexArray(2 * top + 2);
  orders(top, z, 1, work);
  const negate = n < 0 && top % 2 === 1;
  return negate ? { re: 0 - work.re[top], im: 0 - work.im[top] } : { re: work.re[top], im: work.im[top] };
}

const isLowOrder = (n: number): boolean => n === 0 || n === 1;

const hankel = (n: number, z: Complex): Complex =>
  isLowOrder(n) && z.re >= 0 && z.im >= 0 ? lowOrder(n, z) : oneOrder(hankelOrders, n, z);

/** The Bessel function of the first kind J_n(x), for integer n and real x. */
export function besselJ(n: number, x: number): number {
  checkOrder("besselJ", n);
  const z = { re: checkReal("besselJ", "x", x), im: 0 };
  return (isLowOrder(n) && x >= 0 ? lowOrder(n, z) : oneOrder(besselOrders, n, z)).re;
}

/** J_n(z) for integer n and complex z. */
export function besselJComplex(n: number, z: number | Complex): Complex {
  return oneOrder(besselOrders, checkOrder("besselJComplex", n), realOrComplex("besselJComplex", "z", z));
}

/** The Bessel function of the second kind Y_n(x), for integer n and x ≥ 0. At 0 it is infinite. */
export function besselY(n: number, x: number): number {
  checkOrder("besselY", n);
  if (checkReal("besselY", "x", x) < 0) {
    throw new RangeError(`besselY: x must be at least 0, got ${x}; Y is complex there, see hankel1`);
  }
  return hankel(n, { re: x, im: 0 }).im;
}

/**
 * The Hankel function H_n⁽¹⁾(z) = J_n(z) + iY_n(z), for integer n and −π < arg z ≤ π. It keeps its relative
 * accuracy high in the upper half plane, where J and iY cancel. At 0 the imaginary part is infinite.
 */
export function hankel1(n: number, z: number | Complex): Complex {
  return hankel(checkOrder("hankel1", n), realOrComplex("hankel1", "z", z));
}

/**
 * H_n⁽¹⁾(factor·z[i]) for each i: pass distances and a wavenumber to fill a Helmholtz kernel.
 * Orders 0 and 1 in the first quadrant take a fast path that allocates nothing.
 */
export function hankel1Array(
  n: number,
  z: ArrayLike<number> | ComplexArray,
  options: { factor?: number | Complex; out?: ComplexArray } = {},
): ComplexArray {
  const caller = "hankel1Array";
  checkOrder(caller, n);
  checkOptions(caller, options, ["factor", "out"]);
  const factor = toComplex(caller, "factor", options.factor ?? 1);
  const complex = typeof z === "object" && z !== null && "re" in z;
  const x = complex ? toFloat64(caller, "z.re", z.re) : toFloat64(caller, "z", z);
  const y = complex ? toFloat64(caller, "z.im", z.im, x.length) : undefined;
  const out = complexOutput(caller, options.out, x.length, x, y);
  if (isLowOrder(n) && y === undefined && factor.im === 0) hankelOnAxis(n, x, factor.re, out.re, out.im);
  else hankelOffAxis(n, x, y, factor, out);
  return out;
}

function hankelOffAxis(
  n: number,
  x: Float64Array,
  y: Float64Array | undefined,
  factor: Complex,
  out: ComplexArray,
): void {
  const point = { re: 0.5, im: 0.5 };
  for (let i = 0; i < x.length; i++) {
    const height = y === undefined ? 0 : y[i];
    point.re = factor.re * x[i] - factor.im * height;
    point.im = factor.re * height + factor.im * x[i];
    let value = point;
    if (isLowOrder(n) && point.re >= 0 && point.im > 0) hankelInQuadrant(n, point);
    else value = hankel(n, point);
    out.re[i] = value.re;
    out.im[i] = value.im;
  }
}

/** J_n(factor·x[i]) for each i. Orders 0 and 1 take a fast path. */
export function besselJArray(
  n: number,
  x: ArrayLike<number>,
  options: { factor?: number; out?: Float64Array } = {},
): Float64Array {
  const caller = "besselJArray";
  checkOrder(caller, n);
  checkOptions(caller, options, ["factor", "out"]);
  const factor = checkFinite(caller, "factor", options.factor ?? 1);
  const input = toFloat64(caller, "x", x);
  const out = toOutput(caller, options.out, input.length, input);
  if (isLowOrder(n)) hankelOnAxis(n, input, factor, out);
  else for (let i = 0; i < input.length; i++) out[i] = besselJ(n, factor * input[i]);
  return out;
}

export interface SequenceOptions {
  /** Balances the orders, so that high ones of a small argument stay in range: take about min(1, |z|). Default 1. */
  scale?: number;
  out?: ComplexArray;
}

function sequence(
  caller: string,
  orders: typeof besselOrders,
  maxOrder: number,
  z: number | Complex,
  options: SequenceOptions,
): ComplexArray {
  checkInteger(caller, "maxOrder", maxOrder, 0, MAX_ORDER);
  checkOptions(caller, options, ["scale", "out"]);
  const scale = checkPositive(caller, "scale", options.scale ?? 1);
  const out = complexOutput(caller, options.out, maxOrder + 1);
  orders(maxOrder, realOrComplex(caller, "z", z), scale, out);
  return out;
}

/** J_n(z)/scaleⁿ for n = 0..maxOrder, for the price of the last. */
export function besselJSequence(
  maxOrder: number,
  z: number | Complex,
  options: SequenceOptions = {},
): ComplexArray {
  return sequence("besselJSequence", besselOrders, maxOrder, z, options);
}

/** scaleⁿ·H_n⁽¹⁾(z) for n = 0..maxOrder, for the price of the last. */
export function hankel1Sequence(
  maxOrder: number,
  z: number | Complex,
  options: SequenceOptions = {},
): ComplexArray {
  return sequence("hankel1Sequence", hankelOrders, maxOrder, z, options);
}
