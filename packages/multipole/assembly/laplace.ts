// Laplace rows. In N dimensions g₁ = r⁻ᴺ, and a charge q and a dipole p give
//   u = q g₀ + (p·d) g₁,    ∇u = p g₁ − d g₁ (q + N (p·d)/r²).
import { finishLog, ONE, startLog } from "./elementary";
import { add, both, dot, increase, mad, minus, mul, plus, sub } from "./lanes";
import {
  DX,
  DY,
  DZ,
  ENTRIES,
  ENTRY,
  evenInverse,
  G0,
  G1,
  INVERSE_SQUARE,
  measureSquares,
  Near,
  OWN_STRENGTHS,
  oddInverse,
  REACTIONS,
  SQUARE,
  SUMS,
  startRoots,
  strength,
  unlessCoincident,
} from "./row";

/** @inline */
function storePowers(entry: usize, inverse: v128): void {
  const square = mul(inverse, inverse);
  v128.store(entry, inverse, G0);
  v128.store(entry, square, INVERSE_SQUARE);
  v128.store(entry, mul(inverse, square), G1);
}

/** Fills in the entries with the Laplace kernel, and with g₁ and 1/r² if there are `derivatives`. */
export function laplaceEntries(
  near: Near,
  scratch: usize,
  source: usize,
  end: usize,
  derivatives: bool,
): void {
  const c = near.constants;
  const first = scratch + ENTRIES;
  if (near.dimension === 3) {
    startRoots(c, scratch, source, end, true);
    for (let entry = first; entry < end; entry += 2 * ENTRY) {
      storePowers(entry, evenInverse(c, entry));
      storePowers(entry + ENTRY, oddInverse(c, entry));
    }
    return;
  }
  measureSquares(scratch, source, end);
  for (let entry = first; entry < end; entry += ENTRY) startLog(c, entry + G0, v128.load(entry, SQUARE));
  for (let entry = first; entry < end; entry += ENTRY) {
    const square = v128.load(entry, SQUARE);
    v128.store(entry, unlessCoincident(c, square, finishLog(c, entry + G0)), G0);
    if (!derivatives) continue;
    const inverse = unlessCoincident(c, square, f64x2.div(v128.load(c, ONE), square));
    v128.store(entry, inverse, INVERSE_SQUARE);
    v128.store(entry, inverse, G1);
  }
}

/** Adds the field of `strengths` to `sums`. Backwards, from the targets to a source, d changes sign. @inline */
function interact(
  sums: usize,
  strengths: usize,
  entry: usize,
  n: v128,
  forwards: bool,
  dipoles: bool,
  gradient: bool,
): void {
  const q = strength(strengths, 0, forwards);
  const g1 = v128.load(entry, G1);
  const dx = v128.load(entry, DX);
  const dy = v128.load(entry, DY);
  const dz = v128.load(entry, DZ);
  const single = mul(q, v128.load(entry, G0));
  if (dipoles) {
    const px = strength(strengths, 1, forwards);
    const py = strength(strengths, 2, forwards);
    const pz = strength(strengths, 3, forwards);
    const double = mul(dot(px, py, pz, dx, dy, dz), g1);
    increase(sums, forwards ? add(single, double) : sub(single, double));
    if (gradient) {
      const radial = mul(mul(n, double), v128.load(entry, INVERSE_SQUARE));
      const along = forwards ? add(radial, mul(q, g1)) : sub(radial, mul(q, g1));
      increase(sums + 16, minus(px, g1, dx, along));
      increase(sums + 32, minus(py, g1, dy, along));
      increase(sums + 48, minus(pz, g1, dz, along));
    }
  } else {
    increase(sums, single);
    if (gradient) {
      const along = forwards ? f64x2.neg(mul(q, g1)) : mul(q, g1);
      increase(sums + 16, mul(dx, along));
      increase(sums + 32, mul(dy, along));
      increase(sums + 48, mul(dz, along));
    }
  }
}

export function laplaceRow(
  near: Near,
  scratch: usize,
  source: usize,
  strengths: usize,
  end: usize,
  mutual: bool,
): void {
  laplaceEntries(near, scratch, source, end, near.dipoles !== 0 || near.gradient !== 0);
  const n = both(f64(near.dimension));
  const dipoles = near.dipoles !== 0;
  const gradient = near.gradient !== 0;
  const strengthStep = near.strengthBytes;
  const reactionStep = 2 * near.fieldBytes;
  for (let entry = scratch + ENTRIES, reaction = scratch + REACTIONS; entry < end; entry += ENTRY) {
    interact(scratch + SUMS, strengths, entry, n, true, dipoles, gradient);
    if (mutual) interact(reaction, scratch + OWN_STRENGTHS, entry, n, false, dipoles, gradient);
    strengths += strengthStep;
    reaction += reactionStep;
  }
}

/** The potential of charges in 3D, which needs no more than 1/r. */
export function coulombRow(
  c: usize,
  scratch: usize,
  source: usize,
  charges: usize,
  end: usize,
  mutual: bool,
): void {
  startRoots(c, scratch, source, end, false);
  const own = v128.load(scratch, OWN_STRENGTHS);
  let sum = both(0);
  let entry = scratch + ENTRIES;
  let reaction = scratch + REACTIONS;
  for (const last = end - ENTRY; entry < last; entry += 2 * ENTRY, charges += 16, reaction += 32) {
    const even = evenInverse(c, entry);
    const odd = oddInverse(c, entry);
    sum = add(sum, plus(even, v128.load64_splat(charges), odd, v128.load64_splat(charges, 8)));
    if (mutual) {
      v128.store(reaction, mad(own, even, v128.load(reaction)));
      v128.store(reaction, mad(own, odd, v128.load(reaction, 16)), 16);
    }
  }
  if (entry < end) {
    sum = mad(evenInverse(c, entry), v128.load64_splat(charges), sum);
    if (mutual) increase(reaction, mul(own, evenInverse(c, entry)));
  }
  v128.store(scratch, sum, SUMS);
}
