// J₀, Y₀, J₁ and Y₁ of real argument: the ascending series, then Taylor pieces, then Hankel's expansion.
import { cosPi, sinPi } from "../elementary.js";
import { expansions, taylorCoefficients } from "./expansions.js";

/** Below this, six terms of the ascending series reach 1e-20. */
const TABLE_START = 1 / 8;
/** Pieces are narrow up to here, and wide after. Each reaches at most 1/64 of the way to the branch point at 0. */
const NARROW_END = 2;
const NARROW_PER_UNIT = 256;
const WIDE_PER_UNIT = 16;
/** 64⁻⁹ = 6e-17. */
const TERMS = 9;
/** From here on twelve terms of Hankel's expansion reach 1e-18. */
const TABLE_END = 64;
/** Angles are reduced by multiples of π/32, given in two parts. The first has 24 bits, so its multiples are exact. */
const ANGLE_HIGH = 13176794 / 2 ** 27;
const ANGLE_LOW = 4.7186187218074265e-9;
const REDUCTION_END = 5e7;

const pieces: Float64Array[] = [];
let circle: Float64Array | undefined;

/** The narrow pieces are stored after the wide ones. */
const WIDE_COUNT = 1024;

/** Room for the Taylor pieces of one order. NaN marks one that nobody has needed yet. */
const emptyPieces = (): Float64Array =>
  new Float64Array(2 * TERMS * (WIDE_COUNT + NARROW_END * NARROW_PER_UNIT)).fill(Number.NaN);

/** √(2/π) (cos, sin) of the multiples of π/32. */
const makeCircle = (): Float64Array =>
  Float64Array.from(
    { length: 128 },
    (_, i) => Math.sqrt(2 / Math.PI) * (i % 2 ? sinPi : cosPi)((i >> 1) / 32),
  );

/**
 * Writes H_n(factor·x[i]) for n = 0 or 1. A negative argument is on the upper side of the cut.
 * Without `im` it writes J_n, which for a negative argument is not the real part of H_n.
 * The loop is one long body because calls that are not inlined would box every double.
 */
export function hankelOnAxis(
  n: number,
  x: Float64Array,
  factor: number,
  re: Float64Array,
  im?: Float64Array,
): void {
  const { regular, logarithmic, asymptotic: a } = expansions(n);
  pieces[n] ??= emptyPieces();
  circle ??= makeCircle();
  const table = pieces[n];
  const turn = circle;
  const lag = 8 + 16 * n;
  for (let i = 0; i < x.length; i++) {
    const signed = factor * x[i];
    const z = Math.abs(signed);
    let j = 0;
    let y = 0;
    if (z < TABLE_START) {
      const q = -0.25 * z * z;
      for (let k = 5; k >= 0; k--) {
        j = j * q + regular[k];
        y = y * q + logarithmic[k];
      }
      y += (2 / Math.PI) * (Math.log(z) - Math.LN2) * j;
      if (n === 1) {
        j *= 0.5 * z;
        y = z === 0 ? y : 0.5 * z * y - 2 / Math.PI / z;
      }
    } else if (z < TABLE_END) {
      const narrow = z < NARROW_END;
      const piece = (z * (narrow ? NARROW_PER_UNIT : WIDE_PER_UNIT)) | 0;
      const centre = (piece + 0.5) * (narrow ? 1 / NARROW_PER_UNIT : 1 / WIDE_PER_UNIT);
      // The mask changes nothing, but shows the compiler that the indices below cannot overflow.
      const at = 2 * TERMS * ((narrow ? piece + WIDE_COUNT : piece) & 2047);
      if (Number.isNaN(table[at])) table.set(taylorCoefficients(n, { re: centre, im: 0 }, TERMS), at);
      const d = z - centre;
      j =
        (((table[at + 16] * d + table[at + 14]) * d + table[at + 12]) * d + table[at + 10]) * d +
        table[at + 8];
      y =
        (((table[at + 17] * d + table[at + 15]) * d + table[at + 13]) * d + table[at + 11]) * d +
        table[at + 9];
      j = (((j * d + table[at + 6]) * d + table[at + 4]) * d + table[at + 2]) * d + table[at];
      y = (((y * d + table[at + 7]) * d + table[at + 5]) * d + table[at + 3]) * d + table[at + 1];
    } else if (z !== Number.POSITIVE_INFINITY) {
      const inverse = 1 / z;
      const w = -inverse * inverse;
      const p = 1 + w * (a[2] + w * (a[4] + w * (a[6] + w * (a[8] + w * a[10]))));
      const q = inverse * (a[1] + w * (a[3] + w * (a[5] + w * (a[7] + w * (a[9] + w * a[11])))));
      let steps = 0;
      let cos: number;
      let sin: number;
      if (z < REDUCTION_END) {
        steps = (z * (32 / Math.PI) + 0.5) | 0;
        const r = z - steps * ANGLE_HIGH - steps * ANGLE_LOW;
        const s = r * r;
        cos = 1 + s * (-1 / 2 + s * (1 / 24 + s * (-1 / 720 + s * (1 / 40320))));
        sin = r + r * s * (-1 / 6 + s * (1 / 120 + s * (-1 / 5040)));
      } else {
        cos = Math.cos(z);
        sin = Math.sin(z);
      }
      const at = 2 * ((steps - lag) & 63);
      const size = Math.sqrt(inverse);
      const u = p * cos - q * sin;
      const v = p * sin + q * cos;
      j = size * (u * turn[at] - v * turn[at + 1]);
      y = size * (u * turn[at + 1] + v * turn[at]);
    }
    if (im === undefined) re[i] = signed < 0 && n === 1 ? -j : j;
    else {
      // H_n(−z̄) = (−1)ⁿ⁺¹ conj H_n(z).
      re[i] = signed < 0 && n === 0 ? -j : j;
      im[i] = signed < 0 && n === 1 ? -y : y;
    }
  }
}
