// Laplace rows. In N dimensions g₁ = r⁻ᴺ, and a charge q and a dipole p give
//   u = q g₀ + (p·d) g₁,    ∇u = p g₁ − d g₁ (q + N (p·d)/r²).
import { halfLogOfInverse, inverseRoot, inverseRootByProducts } from "./elementary";
import { add, both, dot, increase, mad, minus, mul, plus, sub } from "./lanes";
import {
  DX,
  DY,
  DZ,
  ENTRIES,
  ENTRY,
  G0,
  G1,
  INVERSE,
  inverseSquare,
  measureRow,
  type Near,
  OWN_STRENGTHS,
  REACTIONS,
  SQUARE,
  SUMS,
  strength,
  unlessCoincident,
} from "./row";

/** Fills in the entries with the Laplace kernel. */
export function laplaceEntries(near: Near, scratch: usize, source: usize, end: usize): void {
  const c = near.constants;
  measureRow(c, scratch, source, end, true);
  if (near.dimension === 3) {
    for (let entry = scratch + ENTRIES; entry < end; entry += ENTRY) {
      v128.store(entry, v128.load(entry, INVERSE), G0);
      v128.store(entry, mul(v128.load(entry, INVERSE), inverseSquare(entry)), G1);
    }
    return;
  }
  for (let entry = scratch + ENTRIES; entry < end; entry += ENTRY) {
    const square = v128.load(entry, SQUARE);
    v128.store(entry, unlessCoincident(c, square, halfLogOfInverse(c, square)), G0);
    v128.store(entry, inverseSquare(entry), G1);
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
      const radial = mul(mul(n, double), inverseSquare(entry));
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
  laplaceEntries(near, scratch, source, end);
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

/** @inline */
function squareDistance(x: v128, y: v128, z: v128, source: usize): v128 {
  const dx = sub(x, v128.load64_splat(source));
  const dy = sub(y, v128.load64_splat(source, 8));
  const dz = sub(z, v128.load64_splat(source, 16));
  return dot(dx, dy, dz, dx, dy, dz);
}

/** The potential of charges in 3D. It is all square roots, so every second one is taken off the divider. */
export function coulombRow(
  c: usize,
  scratch: usize,
  source: usize,
  charges: usize,
  count: i32,
  mutual: bool,
): void {
  const x = v128.load(scratch);
  const y = v128.load(scratch, 16);
  const z = v128.load(scratch, 32);
  const own = v128.load(scratch, OWN_STRENGTHS);
  let sum = both(0);
  let reaction = scratch + REACTIONS;
  for (; count > 1; count -= 2, source += 48, charges += 16, reaction += 32) {
    const a = squareDistance(x, y, z, source);
    const b = squareDistance(x, y, z, source + 24);
    const first = unlessCoincident(c, a, inverseRoot(c, a));
    const second = unlessCoincident(c, b, inverseRootByProducts(c, b));
    sum = add(sum, plus(first, v128.load64_splat(charges), second, v128.load64_splat(charges, 8)));
    if (mutual) {
      increase(reaction, mul(own, first));
      increase(reaction + 16, mul(own, second));
    }
  }
  if (count === 1) {
    const square = squareDistance(x, y, z, source);
    const last = unlessCoincident(c, square, inverseRoot(c, square));
    sum = mad(last, v128.load64_splat(charges), sum);
    if (mutual) increase(reaction, mul(own, last));
  }
  v128.store(scratch, sum, SUMS);
}
