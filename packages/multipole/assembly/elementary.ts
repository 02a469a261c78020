// Elementary and Hankel functions in two lanes. `c` is the table that src/constants.ts fills, each number twice:
// a constant read from memory is cheaper than one that the engine builds in a register on every turn of a loop.
import { add, both, mad, mul, sub } from "./lanes";

export const WAVENUMBER_RE = 0;
export const WAVENUMBER_IM = 16;
export const WAVENUMBER_ABS = 32;
export const SQUARE_RE = 48;
export const SQUARE_IM = 64;
const HALF_TURNS = 80;
const HALVINGS = 96;
const ROUNDER = 112;
export const ONE = 128;
export const LEAST_SQUARE = 144;
const LEAST_EXPONENT = 160;
export const PHASE_RE = 176;
export const PHASE_IM = 192;
const SINE = 208;
const COSINE = SINE + 8 * 16;
const POWER = COSINE + 9 * 16;
const LOG = POWER + 12 * 16;
const ROOT = LOG + 8 * 16;

/** The polynomial with these four coefficients, plus x⁴·rest. @inline */
function horner(c: usize, x: v128, rest: v128): v128 {
  const high = mad(mad(rest, x, v128.load(c, 48)), x, v128.load(c, 32));
  return mad(mad(high, x, v128.load(c, 16)), x, v128.load(c));
}

/** The polynomial with these eight coefficients, as two chains that run side by side. @inline */
function degree7(c: usize, x: v128): v128 {
  const high = mad(
    mad(mad(v128.load(c, 112), x, v128.load(c, 96)), x, v128.load(c, 80)),
    x,
    v128.load(c, 64),
  );
  const low = mad(mad(mad(v128.load(c, 48), x, v128.load(c, 32)), x, v128.load(c, 16)), x, v128.load(c));
  const square = mul(x, x);
  return mad(high, mul(square, square), low);
}

/** Stores amplitude·e^(i Re(k) r) at `out`: the real part, then the imaginary one. @inline */
export function storeWave(c: usize, out: usize, r: v128, amplitude: v128): void {
  const turns = mul(r, v128.load(c, HALF_TURNS));
  // Adding 1.5·2⁵² rounds to an integer and leaves its parity, the sign of the wave, in the last bit.
  const rounded = add(turns, v128.load(c, ROUNDER));
  const x = sub(turns, sub(rounded, v128.load(c, ROUNDER)));
  const signed = v128.xor(amplitude, i64x2.shl(rounded, 63));
  const square = mul(x, x);
  v128.store(out, mul(signed, mad(degree7(c + COSINE + 16, square), square, v128.load(c, COSINE))));
  v128.store(out, mul(mul(signed, x), degree7(c + SINE, square)), 16);
}

/** e^(−Im(k) r), which is exactly 0 where it would underflow. @inline */
export function damping(c: usize, r: v128): v128 {
  const exponent = f64x2.pmax(mul(r, v128.load(c, HALVINGS)), v128.load(c, LEAST_EXPONENT));
  const rounded = add(exponent, v128.load(c, ROUNDER));
  const x = sub(exponent, sub(rounded, v128.load(c, ROUNDER)));
  const whole = i64x2.add(i64x2.shl(rounded, 52), v128.load(c, ONE));
  return mul(whole, horner(c + POWER, x, degree7(c + POWER + 64, x)));
}

/** −½ log x for normal x > 0, from log m = 2 artanh((m − 1)/(m + 1)) with m between √½ and √2. @inline */
export function halfLogOfInverse(c: usize, x: v128): v128 {
  const one = v128.load(c, ONE);
  const biased = i64x2.shr_u(mul(x, both(Math.SQRT2)), 52);
  const m = i64x2.add(i64x2.sub(x, i64x2.shl(biased, 52)), one);
  const exponent = sub(i64x2.add(biased, v128.load(c, ROUNDER)), both(6755399441055744.0 + 1023));
  const s = f64x2.div(sub(one, m), add(one, m));
  return mad(exponent, both(-0.5 * Math.LN2), mul(s, degree7(c + LOG, mul(s, s))));
}

/** 1/√x on the divider. @inline */
export function inverseRoot(c: usize, x: v128): v128 {
  return f64x2.div(v128.load(c, ONE), f64x2.sqrt(x));
}

/**
 * 1/√x to an ulp or two without the divider, so that it can run beside `inverseRoot`: a first guess from the
 * bits of x (3.5% off), then steps of the fourth and third order. @inline
 */
export function inverseRootByProducts(c: usize, x: v128): v128 {
  const guess = i64x2.sub(v128.load(c, ROOT), i64x2.shr_u(x, 1));
  const t = mul(mul(x, guess), guess);
  const cubic = mad(mad(v128.load(c, ROOT + 64), t, v128.load(c, ROOT + 48)), t, v128.load(c, ROOT + 32));
  const y = mul(guess, mad(cubic, t, v128.load(c, ROOT + 16)));
  const e = sub(v128.load(c, ONE), mul(mul(x, y), y));
  return mad(mul(y, e), mad(e, v128.load(c, ROOT + 96), v128.load(c, ROOT + 80)), y);
}

/** The table of src/hankel-table.ts starts at 2⁻⁶⁰, with 8 pieces an octave and 10 coefficients a piece. */
const FIRST_PIECE = (1023 - 60) * 8;
const PIECE_BYTES = 10 * 32;

/** @inline */
function piece(address: usize, t: v128): v128 {
  const t2 = mul(t, t);
  let even = mad(mad(v128.load(address, 256), t2, v128.load(address, 192)), t2, v128.load(address, 128));
  let odd = mad(mad(v128.load(address, 288), t2, v128.load(address, 224)), t2, v128.load(address, 160));
  even = mad(mad(even, t2, v128.load(address, 64)), t2, v128.load(address));
  odd = mad(mad(odd, t2, v128.load(address, 96)), t2, v128.load(address, 32));
  return mad(odd, t, even);
}

/** (iπ/2) zⁿ Hₙ⁽¹⁾(z) e^(−iz) as (re, im), for n = 0 or 1 and |z| = `size`, with the argument of k. @inline */
export function hankelEnvelope(table: usize, n: i32, size: f64): v128 {
  const bits = reinterpret<u64>(size);
  const index = i32(bits >> 49) - FIRST_PIECE;
  const t = both(reinterpret<f64>(((bits << 15) >> 12) | 0x4000000000000000) - 3);
  if (index >= 0) return piece(table + index * PIECE_BYTES + 16 * n, t);
  // Below the table these are −log z + constant, and 1.
  const octaves = n === 0 ? f64(-(index >> 3)) : 0;
  return add(piece(table + (index & 7) * PIECE_BYTES + 16 * n, t), f64x2(octaves * Math.LN2, 0));
}
