// Elementary and Hankel functions in two lanes. `c` is the table that src/constants.ts fills, for both lanes:
// a constant read from memory is cheaper than one that the engine builds in a register on every turn of a loop.
// Functions come in halves for separate loops, since a processor overlaps the turns of a loop only if each is short.
import { add, both, firsts, join, mad, minus, mul, plus, seconds, sub } from "./lanes";

export const WAVENUMBER_RE = 0;
export const WAVENUMBER_IM = 16;
export const WAVENUMBER_ABS = 32;
export const SQUARE_RE = 48;
export const SQUARE_IM = 64;
const TURN_RATE = 80;
const DECAY_RATE = 96;
export const PHASE_RE = 112;
export const PHASE_IM = 128;
const ROUNDER = 144;
export const ONE = 160;
export const LEAST_SQUARE = 176;
const LEAST_EXPONENT = 192;
const SINE = 208;
const COSINE = SINE + 3 * 16;
const POWER = COSINE + 3 * 16;
const LOG = POWER + 5 * 16;
const ROOT = LOG + 11 * 16;
const TURNS = ROOT + 7 * 16;
const POWERS = TURNS + 256 * 16;

/** The polynomial with these four coefficients, by Estrin's scheme. @inline */
function degree3(c: usize, x: v128): v128 {
  const high = mad(v128.load(c, 48), x, v128.load(c, 32));
  return mad(high, mul(x, x), mad(v128.load(c, 16), x, v128.load(c)));
}

/** @inline */
function degree7(c: usize, x: v128): v128 {
  const square = mul(x, x);
  return mad(degree3(c + 64, x), mul(square, square), degree3(c, x));
}

/** Stores x + 1.5·2⁵², whose low bits are the integer nearest x, and what is left of x. @inline */
function storeRounded(c: usize, out: usize, x: v128): void {
  const rounded = add(x, v128.load(c, ROUNDER));
  v128.store(out, rounded);
  v128.store(out, sub(x, sub(rounded, v128.load(c, ROUNDER))), 16);
}

/** The first half of e^(i Re(k) r): its phase in 256ths of a turn. @inline */
export function startWave(c: usize, out: usize, r: v128): void {
  storeRounded(c, out, mul(r, v128.load(c, TURN_RATE)));
}

/** Replaces what `startWave` stored by the real and imaginary parts of the wave times `amplitude`. @inline */
export function finishWave(c: usize, out: usize, amplitude: v128): void {
  const first = v128.load(c + 16 * usize(load<u8>(out)), TURNS);
  const second = v128.load(c + 16 * usize(load<u8>(out, 8)), TURNS);
  const re = mul(amplitude, firsts(first, second));
  const im = mul(amplitude, seconds(first, second));
  const x = v128.load(out, 16);
  const u = mul(x, x);
  const cos = mad(mad(v128.load(c, COSINE + 32), u, v128.load(c, COSINE + 16)), u, v128.load(c, COSINE));
  const sin = mul(x, mad(mad(v128.load(c, SINE + 32), u, v128.load(c, SINE + 16)), u, v128.load(c, SINE)));
  v128.store(out, minus(re, cos, im, sin));
  v128.store(out, plus(re, sin, im, cos), 16);
}

/** The first half of e^(−Im(k) r): its exponent in 256ths of a halving. @inline */
export function startDamping(c: usize, out: usize, r: v128): void {
  storeRounded(c, out, f64x2.pmax(mul(r, v128.load(c, DECAY_RATE)), v128.load(c, LEAST_EXPONENT)));
}

/** e^(−Im(k) r), from what `startDamping` stored. It is exactly 0 where it would underflow. @inline */
export function finishDamping(c: usize, started: usize): v128 {
  const whole = i64x2.add(i64x2.shl(i64x2.shr_u(v128.load(started), 8), 52), v128.load(c, ONE));
  const steps = join(c + POWERS + 8 * usize(load<u8>(started)), c + POWERS + 8 * usize(load<u8>(started, 8)));
  const x = v128.load(started, 16);
  const high = mad(mad(v128.load(c, POWER + 64), x, v128.load(c, POWER + 48)), x, v128.load(c, POWER + 32));
  return mul(mul(whole, steps), mad(high, mul(x, x), mad(v128.load(c, POWER + 16), x, v128.load(c, POWER))));
}

/**
 * The first half of −½ log x, for normal x > 0. With x = 2ᵉ m and m between √½ and √2, this stores −½ e log 2 and
 * s = (1 − m)/(1 + m), whose artanh is the rest. @inline
 */
export function startLog(c: usize, out: usize, x: v128): void {
  const one = v128.load(c, ONE);
  const biased = i64x2.shr_u(mul(x, v128.load(c, LOG)), 52);
  const m = i64x2.add(i64x2.sub(x, i64x2.shl(biased, 52)), one);
  const exponent = sub(i64x2.add(biased, v128.load(c, ROUNDER)), v128.load(c, LOG + 16));
  v128.store(out, mul(exponent, v128.load(c, LOG + 32)));
  v128.store(out, f64x2.div(sub(one, m), add(one, m)), 16);
}

/** −½ log x, from what `startLog` stored. @inline */
export function finishLog(c: usize, started: usize): v128 {
  const s = v128.load(started, 16);
  return mad(s, degree7(c + LOG + 48, mul(s, s)), v128.load(started));
}

/** 1/√x to 1e-6 without the divider: a guess from the bits of x, and a step of the fourth order. @inline */
export function roughInverseRoot(c: usize, x: v128): v128 {
  const guess = i64x2.sub(v128.load(c, ROOT), i64x2.shr_u(x, 1));
  const t = mul(mul(x, guess), guess);
  const cubic = mad(mad(v128.load(c, ROOT + 64), t, v128.load(c, ROOT + 48)), t, v128.load(c, ROOT + 32));
  return mul(guess, mad(cubic, t, v128.load(c, ROOT + 16)));
}

/** 1/√x to an ulp or two, by a step of the third order from the rough value y. @inline */
export function refineInverseRoot(c: usize, x: v128, y: v128): v128 {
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
