// Arithmetic on tiles (see front.ts).
import { TILE, VECTOR } from "./front";

/** @inline */
export function productRe(ar: v128, ai: v128, br: v128, bi: v128): v128 {
  return f32x4.sub(f32x4.mul(ar, br), f32x4.mul(ai, bi));
}

/** @inline */
export function productIm(ar: v128, ai: v128, br: v128, bi: v128): v128 {
  return f32x4.add(f32x4.mul(ar, bi), f32x4.mul(ai, br));
}

/** Entries decay exponentially in an absorbing medium. Dropping the tiny ones keeps products from going subnormal, which is slow. @inline */
function storeFlushed(p: usize, value: v128): void {
  v128.store(p, v128.andnot(value, f32x4.lt(f32x4.abs(value), f32x4.splat(1e-18))));
}

/** Vector v of `tile` −= Σₖ (entry v of scalars[k])·vectors[k], over panels of `bytes` bytes. Two vectors at a time fill the registers. */
export function subtractProduct(tile: usize, scalars: usize, vectors: usize, bytes: usize): void {
  if (bytes === 0) return;
  for (let target = tile, lane = scalars; target < tile + TILE; target += 2 * VECTOR, lane += 8) {
    let xr = v128.load(target);
    let xi = v128.load(target, 16);
    let yr = v128.load(target, 32);
    let yi = v128.load(target, 48);
    let a = lane;
    let b = vectors;
    do {
      const br = v128.load(b);
      const bi = v128.load(b, 16);
      const pr = v128.load32_splat(a);
      const pi = v128.load32_splat(a, 16);
      const qr = v128.load32_splat(a, 4);
      const qi = v128.load32_splat(a, 20);
      xr = f32x4.sub(xr, productRe(pr, pi, br, bi));
      xi = f32x4.sub(xi, productIm(pr, pi, br, bi));
      yr = f32x4.sub(yr, productRe(qr, qi, br, bi));
      yi = f32x4.sub(yi, productIm(qr, qi, br, bi));
      a += VECTOR;
      b += VECTOR;
    } while (b < vectors + bytes);
    storeFlushed(target, xr);
    storeFlushed(target + 16, xi);
    storeFlushed(target + 32, yr);
    storeFlushed(target + 48, yi);
  }
}

/** Entry (i, j) of a tile of L. @inline */
export function entryAt(tile: usize, i: usize, j: usize): usize {
  return tile + j * VECTOR + i * 4;
}

/** x −= a·y for single numbers. The imaginary parts of x and y lie `part` bytes on, and that of a, 16. @inline */
export function subtractScalar(x: usize, a: usize, y: usize, part: usize): void {
  const ar = load<f32>(a);
  const ai = load<f32>(a, 16);
  const yr = load<f32>(y);
  const yi = load<f32>(y + part);
  store<f32>(x, load<f32>(x) - (ar * yr - ai * yi));
  store<f32>(x + part, load<f32>(x + part) - (ar * yi + ai * yr));
}

/** x *= a. @inline */
export function scaleScalar(x: usize, a: usize, part: usize): void {
  const xr = load<f32>(x);
  const xi = load<f32>(x + part);
  store<f32>(x, xr * load<f32>(a) - xi * load<f32>(a, 16));
  store<f32>(x + part, xr * load<f32>(a, 16) + xi * load<f32>(a));
}

/**
 * A pivot is small when the nodes eliminated so far form a resonant cavity. There is no pivoting: it is moved off
 * zero by this much, which acts as a faint absorber at one node, and is about the root of the rounding error that it bounds.
 */
const LEAST_PIVOT: f32 = 3e-4;

/** LU of a diagonal tile in place, with the reciprocals of the pivots on its diagonal. */
export function factorTile(tile: usize): void {
  for (let k: usize = 0; k < 4; k++) {
    const pivot = entryAt(tile, k, k);
    const re = load<f32>(pivot);
    let im = load<f32>(pivot, 16);
    if (re * re + im * im < LEAST_PIVOT * LEAST_PIVOT) im = copysign(LEAST_PIVOT, im);
    const reciprocal: f32 = 1 / (re * re + im * im);
    store<f32>(pivot, re * reciprocal);
    store<f32>(pivot, -im * reciprocal, 16);
    for (let j = k + 1; j < 4; j++) {
      scaleScalar(entryAt(tile, k, j), pivot, 16);
      for (let i = k + 1; i < 4; i++)
        subtractScalar(entryAt(tile, i, j), entryAt(tile, i, k), entryAt(tile, k, j), 16);
    }
  }
}

/** Divides a tile of U by the lower triangle of the factored `diagonal` tile, or a tile of L by its upper one. */
export function divideTile(tile: usize, diagonal: usize, upper: bool): void {
  for (let k: usize = 0; k < 4; k++) {
    let xr = v128.load(tile + k * VECTOR);
    let xi = v128.load(tile + k * VECTOR, 16);
    for (let m: usize = 0; m < k; m++) {
      const a = upper ? entryAt(diagonal, k, m) : entryAt(diagonal, m, k);
      const ar = v128.load32_splat(a);
      const ai = v128.load32_splat(a, 16);
      const br = v128.load(tile + m * VECTOR);
      const bi = v128.load(tile + m * VECTOR, 16);
      xr = f32x4.sub(xr, productRe(ar, ai, br, bi));
      xi = f32x4.sub(xi, productIm(ar, ai, br, bi));
    }
    const pr = v128.load32_splat(entryAt(diagonal, k, k));
    const pi = v128.load32_splat(entryAt(diagonal, k, k), 16);
    v128.store(tile + k * VECTOR, upper ? productRe(pr, pi, xr, xi) : xr);
    v128.store(tile + k * VECTOR, upper ? productIm(pr, pi, xr, xi) : xi, 16);
  }
}
