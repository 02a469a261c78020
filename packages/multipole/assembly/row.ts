// A row is two targets, one in each lane, against a run of sources. Its geometry and kernel values are worked out
// in short loops, each of which fits the registers, and kept as one entry per source.
import { inverseRoot, inverseRootByProducts, LEAST_SQUARE } from "./elementary";
import { dot, mul, sub } from "./lanes";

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
function storeOffset(entry: usize, x: v128, y: v128, z: v128, source: usize): v128 {
  const dx = sub(x, v128.load64_splat(source));
  const dy = sub(y, v128.load64_splat(source, 8));
  const dz = sub(z, v128.load64_splat(source, 16));
  const square = dot(dx, dy, dz, dx, dy, dz);
  v128.store(entry, dx, DX);
  v128.store(entry, dy, DY);
  v128.store(entry, dz, DZ);
  v128.store(entry, square, SQUARE);
  return square;
}

/** Fills in the geometry of the entries. An odd row reads one source too many, and writes a spare entry. */
export function measureRow(c: usize, scratch: usize, source: usize, end: usize, byProducts: bool): void {
  const x = v128.load(scratch);
  const y = v128.load(scratch, 16);
  const z = v128.load(scratch, 32);
  for (let entry = scratch + ENTRIES; entry < end; entry += 2 * ENTRY, source += 48) {
    const a = storeOffset(entry, x, y, z, source);
    v128.store(entry, unlessCoincident(c, a, inverseRoot(c, a)), INVERSE);
    const b = storeOffset(entry + ENTRY, x, y, z, source + 24);
    const inverse = byProducts ? inverseRootByProducts(c, b) : inverseRoot(c, b);
    v128.store(entry, unlessCoincident(c, b, inverse), ENTRY + INVERSE);
  }
}

/** @inline */
export function inverseSquare(entry: usize): v128 {
  const inverse = v128.load(entry, INVERSE);
  return mul(inverse, inverse);
}
