// The order at which to cut an expansion. About a cell of radius ρ, seen from a distance R = ρ/θ, the term of degree n
// is at most θⁿ of the kernel for Laplace in 3D and θⁿ/n in 2D. Helmholtz multiplies this by the ratios of a Bessel
// function at kρ and a Hankel function at kR to their leading terms, which Debye's expansions give closely enough.
import { type Complex, cAbs, cScale } from "@trapezia/core";
import type { Problem } from "./problem.js";

/**
 * Four orders in the bytes of an integer: byte D serves a sum that takes D derivatives of the kernel in all. One
 * plan thus does a potential of charges cheaply, and the gradient of dipoles as accurately.
 */
export type Orders = number;

/** No order within the limit will do. */
export const UNREACHABLE: Orders = -1;

export const orderAt = (orders: Orders, derivatives: number): number => (orders >>> (8 * derivatives)) & 255;

/** Applies `pick` to each of the four orders. */
export function combine(a: Orders, b: Orders, pick: (x: number, y: number) => number): Orders {
  let result = 0;
  for (let d = 0; d < 4; d++) result |= pick(orderAt(a, d), orderAt(b, d)) << (8 * d);
  return result;
}

/** The most derivatives that a sum takes: dipoles and a gradient, and one more for Stokes. */
export const mostDerivatives = ({ equation }: Problem): number => (equation === "stokes" ? 3 : 2);

/** The logarithm of a Bessel (sign 1) or Hankel (sign −1) function of order ν over its leading term at small z. */
function logDebye(nu: number, { re, im }: Complex, sign: number): number {
  // w = √(ν² − z²), with a real part that is not negative.
  const squareRe = nu * nu - re * re + im * im;
  const square = Math.hypot(squareRe, 2 * re * im);
  const w = Math.sqrt((square + squareRe) / 2);
  const exponent = w - nu - (nu / 2) * Math.log((nu * nu + 2 * nu * w + square) / (4 * nu * nu));
  // Near ν = z the functions turn over smoothly, on the scale of ν^(2/3), where the formula would blow up.
  return sign * exponent + 0.25 * Math.log((nu * nu) / Math.max(square, nu ** (4 / 3)));
}

function findOrders(problem: Problem, tolerance: number, radius: number, ratio: number): Orders {
  const { dimension, wavenumber } = problem;
  const inner = cScale(wavenumber, radius);
  const outer = cScale(inner, 1 / ratio);
  const reach = 1 + cAbs(outer);
  // Rounding grows with the range e^(4 Im(k) ρ) that a damped kernel covers over two cells.
  if (4 * inner.im > Math.log(problem.tolerance / 1e-16)) return UNREACHABLE;
  // Orders fit a byte, and in 3D the scratch for one translation fits the second-level cache.
  const limit = dimension === 3 ? 80 : 250;
  const allowed = Math.log(tolerance) - outer.im - inner.im - (dimension === 2 ? Math.log(reach) / 2 : 0);
  let orders = 0;
  let derivatives = 0;
  for (let n = Math.max(1, Math.ceil(Math.abs(inner.re))); n <= limit + 1; n++) {
    const nu = n + dimension / 2 - 1;
    let term = n * Math.log(ratio) - (dimension === 2 ? Math.log(n) : 0);
    if (reach > 1) term += logDebye(nu, inner, 1) + logDebye(nu, outer, -1);
    // A derivative multiplies the term by about n/ρ, and the kernel itself by |k| + (its order)/R.
    for (let d = 0; d < n; d++) {
      if (d === derivatives) {
        // The expansions at both ends err, and together reach twice the term when all points lie on a line.
        if (term + Math.log(d === 0 ? 2.5 : 1.25) > allowed) break;
        orders |= (n - 1) << (8 * derivatives);
        if (derivatives++ === mostDerivatives(problem)) return orders;
      }
      term += Math.log(Math.max(1, n / (ratio * (reach + Math.max(0, d + dimension - 3)))));
    }
  }
  return UNREACHABLE;
}

/** Steps to an octave in the tables of θ and of |k|ρ. Both are rounded up, which costs a few per cent in order. */
const RATIO_STEPS = 32;
const SIZE_STEPS = 16;

/** The orders that a cell of this radius needs for points at least `distance` from its centre. */
export type OrderRule = (radius: number, distance: number) => Orders;

export function orderRule(problem: Problem, tolerance: number): OrderRule {
  const k = cAbs(problem.wavenumber);
  const known = new Map<number, Orders>();
  return (radius, distance) => {
    if (!(radius < 0.9 * distance)) return UNREACHABLE;
    // At θ = 2⁻⁶⁰ the lowest orders already meet any tolerance, and below |k|ρ = 2⁻⁷⁰ the wave plays no part.
    const ratioStep = Math.floor(RATIO_STEPS * Math.min(60, Math.log2(distance / radius)));
    const sizeStep = k === 0 ? 0 : Math.ceil(SIZE_STEPS * Math.max(-70, Math.log2(k * radius)));
    const key = 2048 * sizeStep + ratioStep;
    let orders = known.get(key);
    if (orders === undefined) {
      const rounded = k === 0 ? 0 : 2 ** (sizeStep / SIZE_STEPS) / k;
      orders = findOrders(problem, tolerance, rounded, 2 ** (-ratioStep / RATIO_STEPS));
      known.set(key, orders);
    }
    return orders;
  };
}
