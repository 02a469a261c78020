// Stokes rows, from the Laplace g₀ and g₁ = r⁻ᴺ in N dimensions, with h = N g₁/r². A force f gives
//   u = ½ (f g₀ + d (d·f) g₁),   p = (d·f) g₁,   σ = −h (d·f) d dᵀ,
// and a double layer of density q and normal n, with a = (d·n)(d·q) and b = n (d·q) + q (d·n), gives
//   u = h a d,   p = 2 (h a − (n·q) g₁),   σ = 2 (n·q) g₁ I + h (d bᵀ + b dᵀ − 2 (N + 2) a d dᵀ/r²).
// Strengths are f, q, n; sums are u, p, and σ in the order xx, xy, xz, yy, yz, zz.
import { add, both, dot, increase, mad, mul, plus, sub } from "./lanes";
import { laplaceEntries } from "./laplace";
import {
  DX,
  DY,
  DZ,
  ENTRIES,
  ENTRY,
  G0,
  G1,
  INVERSE_SQUARE,
  Near,
  OWN_STRENGTHS,
  REACTIONS,
  SUMS,
  strength,
} from "./row";

/** Adds the field of `s` to `sums`. Backwards, from the targets to a source, d changes sign. @inline */
function interact(
  sums: usize,
  s: usize,
  entry: usize,
  n: v128,
  forwards: bool,
  layer: bool,
  stress: bool,
): void {
  const half = both(0.5);
  const dx = forwards ? v128.load(entry, DX) : f64x2.neg(v128.load(entry, DX));
  const dy = forwards ? v128.load(entry, DY) : f64x2.neg(v128.load(entry, DY));
  const dz = forwards ? v128.load(entry, DZ) : f64x2.neg(v128.load(entry, DZ));
  const g1 = v128.load(entry, G1);
  const nOverSquare = mul(n, v128.load(entry, INVERSE_SQUARE));
  let pressure = mul(
    g1,
    dot(strength(s, 0, forwards), strength(s, 1, forwards), strength(s, 2, forwards), dx, dy, dz),
  );
  let along = mul(half, pressure);
  // σ = diagonal·I + d vᵀ + v dᵀ, with v = h b − radial·d.
  let radial = mul(along, nOverSquare);
  let diagonal = both(0);
  let vx = diagonal;
  let vy = diagonal;
  let vz = diagonal;
  if (layer) {
    const qx = strength(s, 3, forwards);
    const qy = strength(s, 4, forwards);
    const qz = strength(s, 5, forwards);
    const nx = strength(s, 6, forwards);
    const ny = strength(s, 7, forwards);
    const nz = strength(s, 8, forwards);
    const h = mul(g1, nOverSquare);
    const dn = dot(nx, ny, nz, dx, dy, dz);
    const hdq = mul(h, dot(qx, qy, qz, dx, dy, dz));
    const ha = mul(hdq, dn);
    diagonal = mul(add(g1, g1), dot(nx, ny, nz, qx, qy, qz));
    along = add(along, ha);
    pressure = add(pressure, sub(add(ha, ha), diagonal));
    if (stress) {
      const hdn = mul(h, dn);
      radial = mad(mul(ha, add(n, both(2))), v128.load(entry, INVERSE_SQUARE), radial);
      vx = plus(nx, hdq, qx, hdn);
      vy = plus(ny, hdq, qy, hdn);
      vz = plus(nz, hdq, qz, hdn);
    }
  }
  const g0 = mul(half, v128.load(entry, G0));
  increase(sums, plus(strength(s, 0, forwards), g0, dx, along));
  increase(sums + 16, plus(strength(s, 1, forwards), g0, dy, along));
  increase(sums + 32, plus(strength(s, 2, forwards), g0, dz, along));
  increase(sums + 48, pressure);
  if (stress) {
    vx = sub(vx, mul(radial, dx));
    vy = sub(vy, mul(radial, dy));
    vz = sub(vz, mul(radial, dz));
    increase(sums + 64, mad(add(dx, dx), vx, diagonal));
    increase(sums + 80, plus(dx, vy, vx, dy));
    increase(sums + 96, plus(dx, vz, vx, dz));
    increase(sums + 112, mad(add(dy, dy), vy, diagonal));
    increase(sums + 128, plus(dy, vz, vy, dz));
    increase(sums + 144, mad(add(dz, dz), vz, diagonal));
  }
}

export function stokesRow(
  near: Near,
  scratch: usize,
  source: usize,
  strengths: usize,
  end: usize,
  mutual: bool,
): void {
  laplaceEntries(near, scratch, source, end, true);
  const n = both(f64(near.dimension));
  const layer = near.dipoles !== 0;
  const stress = near.gradient !== 0;
  const strengthStep = near.strengthBytes;
  const reactionStep = 2 * near.fieldBytes;
  for (let entry = scratch + ENTRIES, reaction = scratch + REACTIONS; entry < end; entry += ENTRY) {
    interact(scratch + SUMS, strengths, entry, n, true, layer, stress);
    if (mutual) interact(reaction, scratch + OWN_STRENGTHS, entry, n, false, layer, stress);
    strengths += strengthStep;
    reaction += reactionStep;
  }
}
