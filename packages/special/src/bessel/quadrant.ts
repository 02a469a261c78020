// H₀⁽¹⁾ and H₁⁽¹⁾ of complex argument in the first quadrant.
import type { Complex } from "@trapezia/core";
import {
  ASYMPTOTIC_RADIUS,
  ASYMPTOTIC_TERMS,
  byAscendingSeries,
  expansions,
  SERIES_RADIUS,
  taylorCoefficients,
} from "./expansions.js";

/** Square cells of side ½, each with a Taylor series about its centre, made when first needed. */
const CELLS_PER_UNIT = 2;
const CELLS = CELLS_PER_UNIT * ASYMPTOTIC_RADIUS;
const cells: (Float64Array | undefined)[][] = [];

function byTaylorSeries(n: number, z: Complex): void {
  const column = (z.re * CELLS_PER_UNIT) | 0;
  const row = (z.im * CELLS_PER_UNIT) | 0;
  const x = (column + 0.5) / CELLS_PER_UNIT;
  const y = (row + 0.5) / CELLS_PER_UNIT;
  cells[n] ??= Array.from({ length: CELLS * CELLS }, () => undefined);
  let c = cells[n][row * CELLS + column];
  if (c === undefined) {
    // The terms fall like (0.354/|centre|)ᵏ, and at best like 0.354ᵏ/k!.
    const terms = Math.max(14, Math.ceil(39 / Math.log(Math.hypot(x, y) / 0.354)));
    c = taylorCoefficients(n, { re: x, im: y }, terms);
    cells[n][row * CELLS + column] = c;
  }
  const dx = z.re - x;
  const dy = z.im - y;
  let re = 0;
  let im = 0;
  for (let k = c.length - 2; k >= 0; k -= 2) {
    const next = re * dx - im * dy + c[k];
    im = re * dy + im * dx + c[k + 1];
    re = next;
  }
  z.re = re;
  z.im = im;
}

/**
 * Replaces z by e^growth·e^(Im z)·H_n(z), for |z| ≥ `ASYMPTOTIC_RADIUS` and Re z ≥ 0. The caller chooses the real
 * exponential, so that it can keep the result in range.
 */
export function byHankelExpansion(n: number, z: Complex, growth: number): void {
  const a = expansions(n).asymptotic;
  const { re: x, im: y } = z;
  const square = x * x + y * y;
  const size = square < 1e300 ? Math.sqrt(square) : Math.hypot(x, y);
  const inverse = 1 / size;
  const cos = x * inverse;
  const sin = y * inverse;
  const wRe = sin * inverse;
  const wIm = cos * inverse;
  let re = 0;
  let im = 0;
  // Term k is about (k − 1)!/(π (2|z|)ᵏ); these counts take it below 3e-17.
  for (let k = (size > 200 ? 8 : size > 64 ? 11 : size > 32 ? 15 : ASYMPTOTIC_TERMS) - 1; k >= 0; k--) {
    const next = re * wRe - im * wIm + a[k];
    im = re * wIm + im * wRe;
    re = next;
  }
  // √(2/πz) e^(−iπ/4) = (1 − i)(1 + cos − i sin) / √(2π|z|(1 + cos)).
  const amplitude = Math.exp(growth) * Math.sqrt(inverse / (2 * Math.PI * (1 + cos)));
  const rootRe = 1 + cos - sin;
  const rootIm = -1 - cos - sin;
  const waveRe = Math.cos(x);
  const waveIm = Math.sin(x);
  const u = rootRe * waveRe - rootIm * waveIm;
  const v = rootRe * waveIm + rootIm * waveRe;
  const first = amplitude * (re * u - im * v);
  const second = amplitude * (re * v + im * u);
  z.re = n === 0 ? first : second;
  z.im = n === 0 ? second : -first;
}

/** Replaces z ≠ 0, with Re z ≥ 0 and Im z ≥ 0, by H_n(z) for n = 0 or 1. Working in place spares hot loops any garbage. */
export function hankelInQuadrant(n: number, z: Complex): void {
  const square = z.re * z.re + z.im * z.im;
  if (square < SERIES_RADIUS * SERIES_RADIUS) byAscendingSeries(n, z);
  else if (square < ASYMPTOTIC_RADIUS * ASYMPTOTIC_RADIUS) byTaylorSeries(n, z);
  else byHankelExpansion(n, z, -z.im);
}
