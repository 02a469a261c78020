// A row is two targets, one in each lane, against a run of sources. Its geometry and kernel values are worked out
// in short loops, each of which fits the registers, and kept as one entry per source.
import { LEAST_SQUARE, ONE, refineInverseRoot, roughInverseRoot } from "./elementary";
import { both, dot, mul, sub } from "./lanes";

/** What a direct sum works on. src/near-field.ts writes these fields in this order. */
export class Near {
  /** 0 Laplace, 1 Helmholtz, 2 Stokes. */
  equation: i32 = 0;
  dimension: i32 = 0;
  damped: i32 = 0;
  /** Whether the targets are the sources, so that one kernel value serves a pair in both directions. */
  mutual: i32 = 0;
  /** Whether there are dipoles, or a double layer. */
  dipoles: i32 = 0;
  /** Whether the gradient, or the stress, is wanted. */
  gradient: i32 = 0;
  strengthBytes: usize = 0;
  fieldBytes: usize = 0;
  constants: usize = 0;
  hankel: usize = 0;
  sources: usize = 0;
  targets: usize = 0;
  strengths: usize = 0;
  field: usize = 0;
  /** The distance between the threads' copies of the field, when they need their own. */
  copyBytes: usize = 0;
  tasks: usize = 0;
  ranges: usize = 0;
  scratch: usize = 0;
}

/** The most sources in a row: its entries and reactions then stay in the first-level cache. */
export const ROW = 96;

// An entry: d = x − y, r², 1/r (0 for a coincident pair), and g₀ = G and g₁ = −G′/r without the factor 1/2π or 1/4π.
export const DX = 0;
export const DY = 16;
export const DZ = 32;
export const SQUARE = 48;
export const INVERSE = 64;
export const G0 = 80;
export const G1 = 112;
/** A real kernel has room for 1/r² in the place of an imaginary part. */
export const INVERSE_SQUARE = 96;
export const ENTRY = 144;

// A thread's scratch: the targets' positions, strengths and sums, the entries, and the sums at the sources.
export const OWN_STRENGTHS = 64;
export const SUMS = OWN_STRENGTHS + 160;
export const ENTRIES = SUMS + 160;
export const REACTIONS = ENTRIES + (ROW + 2) * ENTRY;
export const SCRATCH = 32768;

/** One of the strengths of a source (the same in both lanes) or of the two targets. @inline */
export function strength(strengths: usize, index: usize, ofSource: bool): v128 {
  return ofSource ? v128.load64_splat(strengths + 8 * index) : v128.load(strengths + 16 * index);
}

/** `value`, or 0 where the points coincide. @inline */
export function unlessCoincident(c: usize, square: v128, value: v128): v128 {
  return v128.and(value, f64x2.gt(square, v128.load(c, LEAST_SQUARE)));
}

/** @inline */
function storeOffset(entry: usize, x: v128, y: v128, z: v128, source: usize, keepOffset: bool): v128 {
  const dx = sub(x, v128.load64_splat(source));
  const dy = sub(y, v128.load64_splat(source, 8));
  const dz = sub(z, v128.load64_splat(source, 16));
  const square = dot(dx, dy, dz, dx, dy, dz);
  if (keepOffset) {
    v128.store(entry, dx, DX);
    v128.store(entry, dy, DY);
    v128.store(entry, dz, DZ);
  }
  v128.store(entry, square, SQUARE);
  return square;
}

/**
 * The first half of finding 1/r. The divider alone would set the pace, so it takes only the even entries, which get
 * r for now; the odd ones get a rough 1/r from products. An odd row reads one source too many. @inline
 */
export function startRoots(c: usize, scratch: usize, source: usize, end: usize, keepOffsets: bool): void {
  const x = v128.load(scratch);
  const y = v128.load(scratch, 16);
  const z = v128.load(scratch, 32);
  let least = v128.load(c, ONE);
  for (let entry = scratch + ENTRIES; entry < end; entry += 2 * ENTRY, source += 48) {
    const even = storeOffset(entry, x, y, z, source, keepOffsets);
    v128.store(entry, f64x2.sqrt(even), INVERSE);
    const odd = storeOffset(entry + ENTRY, x, y, z, source + 24, keepOffsets);
    v128.store(entry, roughInverseRoot(c, odd), ENTRY + INVERSE);
    least = f64x2.pmin(least, f64x2.pmin(even, odd));
  }
  if (v128.any_true(f64x2.le(least, v128.load(c, LEAST_SQUARE)))) dropCoincident(c, scratch + ENTRIES, end);
}

/** Makes 1/r come out as 0 for coincident points. Few rows have any, so the others are spared a test for each. */
function dropCoincident(c: usize, entry: usize, end: usize): void {
  for (; entry < end; entry += 2 * ENTRY) {
    const apart = f64x2.gt(v128.load(entry, SQUARE), v128.load(c, LEAST_SQUARE));
    v128.store(entry, v128.bitselect(v128.load(entry, INVERSE), both(f64.POSITIVE_INFINITY), apart), INVERSE);
    const rough = v128.load(entry, ENTRY + INVERSE);
    v128.store(entry, unlessCoincident(c, v128.load(entry, ENTRY + SQUARE), rough), ENTRY + INVERSE);
  }
}

/** 1/r of an even entry, after `startRoots`. @inline */
export function evenInverse(c: usize, entry: usize): v128 {
  return f64x2.div(v128.load(c, ONE), v128.load(entry, INVERSE));
}

/** 1/r of the entry after an even one. @inline */
export function oddInverse(c: usize, entry: usize): v128 {
  return refineInverseRoot(c, v128.load(entry, ENTRY + SQUARE), v128.load(entry, ENTRY + INVERSE));
}

/** Fills in d and r² alone, which is all that the logarithmic kernel needs. */
export function measureSquares(scratch: usize, source: usize, end: usize): void {
  const x = v128.load(scratch);
  const y = v128.load(scratch, 16);
  const z = v128.load(scratch, 32);
  for (let entry = scratch + ENTRIES; entry < end; entry += ENTRY, source += 24)
    storeOffset(entry, x, y, z, source, true);
}

/** @inline */
export function inverseSquare(entry: usize): v128 {
  const inverse = v128.load(entry, INVERSE);
  return mul(inverse, inverse);
}
