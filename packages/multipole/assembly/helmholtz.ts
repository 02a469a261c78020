// Helmholtz rows. With g₂ = −g₁′/r = (N g₁ − k² g₀)/r² in N dimensions, a charge q and a dipole p give
//   u = q g₀ + (p·d) g₁,    ∇u = p g₁ − d (q g₁ + (p·d) g₂).
// Strengths and sums hold each real part before its imaginary part.
import {
  finishDamping,
  finishWave,
  hankelEnvelope,
  ONE,
  SQUARE_IM,
  SQUARE_RE,
  startDamping,
  startWave,
  WAVENUMBER_ABS,
  WAVENUMBER_IM,
  WAVENUMBER_RE,
} from "./elementary";
import { add, both, dot, firsts, increase, mad, minus, mul, plus, seconds, sub } from "./lanes";
import {
  DX,
  DY,
  DZ,
  ENTRIES,
  ENTRY,
  evenInverse,
  G0,
  G1,
  INVERSE,
  inverseSquare,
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
function distance(entry: usize): v128 {
  return mul(v128.load(entry, SQUARE), v128.load(entry, INVERSE));
}

/** The factor of the wave: 1/r in 3D, and 1 in the plane; but 0 where the points coincide. @inline */
function amplitude(c: usize, entry: usize, plane: bool): v128 {
  return plane ? unlessCoincident(c, v128.load(entry, SQUARE), v128.load(c, ONE)) : v128.load(entry, INVERSE);
}

/** Stores (re + i·im) times the wave that the entry holds in the place of g₀. @inline */
function storeTimesWave(out: usize, entry: usize, re: v128, im: v128): void {
  const waveRe = v128.load(entry, G0);
  const waveIm = v128.load(entry, G0 + 16);
  v128.store(out, minus(re, waveRe, im, waveIm));
  v128.store(out, plus(re, waveIm, im, waveRe), 16);
}

/** Turns e^(ikr) into the 2D kernel. */
function applyEnvelopes(near: Near, first: usize, end: usize, derivatives: bool): void {
  const table = near.hankel;
  const k = v128.load(near.constants, WAVENUMBER_ABS);
  for (let entry = first; entry < end; entry += ENTRY) {
    const size = mul(k, distance(entry));
    const size0 = f64x2.extract_lane(size, 0);
    const size1 = f64x2.extract_lane(size, 1);
    if (derivatives) {
      const a = hankelEnvelope(table, 1, size0);
      const b = hankelEnvelope(table, 1, size1);
      const scale = inverseSquare(entry);
      storeTimesWave(entry + G1, entry, mul(scale, firsts(a, b)), mul(scale, seconds(a, b)));
    }
    const a = hankelEnvelope(table, 0, size0);
    const b = hankelEnvelope(table, 0, size1);
    storeTimesWave(entry + G0, entry, firsts(a, b), seconds(a, b));
  }
}

/** Finishes 1/r, and starts the wave and, in the place of g₁, its damping. @inline */
function startEntry(c: usize, entry: usize, inverse: v128, damped: bool): void {
  const r = mul(v128.load(entry, SQUARE), inverse);
  v128.store(entry, inverse, INVERSE);
  startWave(c, entry + G0, r);
  if (damped) startDamping(c, entry + G1, r);
}

function helmholtzEntries(near: Near, scratch: usize, source: usize, end: usize, derivatives: bool): void {
  const c = near.constants;
  const first = scratch + ENTRIES;
  const plane = near.dimension === 2;
  const damped = near.damped !== 0;
  if (derivatives) startRoots(c, scratch, source, end, true);
  else startRoots(c, scratch, source, end, false);
  for (let entry = first; entry < end; entry += 2 * ENTRY) {
    startEntry(c, entry, evenInverse(c, entry), damped);
    startEntry(c, entry + ENTRY, oddInverse(c, entry), damped);
  }
  if (damped) {
    for (let entry = first; entry < end; entry += ENTRY) {
      finishWave(c, entry + G0, mul(amplitude(c, entry, plane), finishDamping(c, entry + G1)));
    }
  } else
    for (let entry = first; entry < end; entry += ENTRY)
      finishWave(c, entry + G0, amplitude(c, entry, plane));
  if (plane) applyEnvelopes(near, first, end, derivatives);
  else if (derivatives) {
    // g₁ = g₀ (1 − ikr)/r²
    const kRe = f64x2.neg(v128.load(c, WAVENUMBER_RE));
    const kIm = v128.load(c, WAVENUMBER_IM);
    for (let entry = first; entry < end; entry += ENTRY) {
      const inverse = v128.load(entry, INVERSE);
      storeTimesWave(entry + G1, entry, mul(inverse, add(inverse, kIm)), mul(inverse, kRe));
    }
  }
}

/** Adds one component of p g₁ − d·along. @inline */
function addGradient(
  sums: usize,
  pRe: v128,
  pIm: v128,
  entry: usize,
  d: v128,
  alongRe: v128,
  alongIm: v128,
): void {
  const g1Re = v128.load(entry, G1);
  const g1Im = v128.load(entry, G1 + 16);
  increase(sums, sub(minus(pRe, g1Re, pIm, g1Im), mul(d, alongRe)));
  increase(sums + 16, sub(plus(pRe, g1Im, pIm, g1Re), mul(d, alongIm)));
}

/** Adds the field of `s` to `sums`. Backwards, from the targets to a source, d changes sign. @inline */
function interact(
  sums: usize,
  s: usize,
  entry: usize,
  g2Re: v128,
  g2Im: v128,
  forwards: bool,
  dipoles: bool,
  gradient: bool,
): void {
  const qRe = strength(s, 0, forwards);
  const qIm = strength(s, 1, forwards);
  let uRe = minus(qRe, v128.load(entry, G0), qIm, v128.load(entry, G0 + 16));
  let uIm = plus(qRe, v128.load(entry, G0 + 16), qIm, v128.load(entry, G0));
  const g1Re = v128.load(entry, G1);
  const g1Im = v128.load(entry, G1 + 16);
  const dx = forwards ? v128.load(entry, DX) : f64x2.neg(v128.load(entry, DX));
  const dy = forwards ? v128.load(entry, DY) : f64x2.neg(v128.load(entry, DY));
  const dz = forwards ? v128.load(entry, DZ) : f64x2.neg(v128.load(entry, DZ));
  if (dipoles) {
    const pRe = dot(strength(s, 2, forwards), strength(s, 4, forwards), strength(s, 6, forwards), dx, dy, dz);
    const pIm = dot(strength(s, 3, forwards), strength(s, 5, forwards), strength(s, 7, forwards), dx, dy, dz);
    uRe = add(uRe, minus(pRe, g1Re, pIm, g1Im));
    uIm = add(uIm, plus(pRe, g1Im, pIm, g1Re));
    if (gradient) {
      const re = add(minus(qRe, g1Re, qIm, g1Im), minus(pRe, g2Re, pIm, g2Im));
      const im = add(plus(qRe, g1Im, qIm, g1Re), plus(pRe, g2Im, pIm, g2Re));
      addGradient(sums + 32, strength(s, 2, forwards), strength(s, 3, forwards), entry, dx, re, im);
      addGradient(sums + 64, strength(s, 4, forwards), strength(s, 5, forwards), entry, dy, re, im);
      addGradient(sums + 96, strength(s, 6, forwards), strength(s, 7, forwards), entry, dz, re, im);
    }
  } else {
    const re = minus(qIm, g1Im, qRe, g1Re);
    const im = f64x2.neg(plus(qRe, g1Im, qIm, g1Re));
    increase(sums + 32, mul(dx, re));
    increase(sums + 48, mul(dx, im));
    increase(sums + 64, mul(dy, re));
    increase(sums + 80, mul(dy, im));
    increase(sums + 96, mul(dz, re));
    increase(sums + 112, mul(dz, im));
  }
  increase(sums, uRe);
  increase(sums + 16, uIm);
}

/** The potential of charges alone. */
function sumCharges(scratch: usize, charges: usize, end: usize, mutual: bool): void {
  const ownRe = v128.load(scratch, OWN_STRENGTHS);
  const ownIm = v128.load(scratch, OWN_STRENGTHS + 16);
  let sumRe = both(0);
  let sumIm = both(0);
  for (let entry = scratch + ENTRIES, reaction = scratch + REACTIONS; entry < end; entry += ENTRY) {
    const re = v128.load(entry, G0);
    const im = v128.load(entry, G0 + 16);
    const qRe = v128.load64_splat(charges);
    const qIm = v128.load64_splat(charges, 8);
    sumRe = add(sumRe, minus(qRe, re, qIm, im));
    sumIm = add(sumIm, plus(qRe, im, qIm, re));
    if (mutual) {
      increase(reaction, minus(ownRe, re, ownIm, im));
      increase(reaction + 16, plus(ownRe, im, ownIm, re));
    }
    charges += 16;
    reaction += 32;
  }
  v128.store(scratch, sumRe, SUMS);
  v128.store(scratch, sumIm, SUMS + 16);
}

export function helmholtzRow(
  near: Near,
  scratch: usize,
  source: usize,
  strengths: usize,
  end: usize,
  mutual: bool,
): void {
  const c = near.constants;
  const dipoles = near.dipoles !== 0;
  const gradient = near.gradient !== 0;
  helmholtzEntries(near, scratch, source, end, dipoles || gradient);
  if (!dipoles && !gradient) {
    sumCharges(scratch, strengths, end, mutual);
    return;
  }
  const n = both(f64(near.dimension));
  const strengthStep = near.strengthBytes;
  const reactionStep = 2 * near.fieldBytes;
  let g2Re = n;
  let g2Im = n;
  for (let entry = scratch + ENTRIES, reaction = scratch + REACTIONS; entry < end; entry += ENTRY) {
    if (dipoles && gradient) {
      const re = v128.load(entry, G0);
      const im = v128.load(entry, G0 + 16);
      const kRe = v128.load(c, SQUARE_RE);
      const kIm = v128.load(c, SQUARE_IM);
      const scale = inverseSquare(entry);
      g2Re = mul(scale, mad(n, v128.load(entry, G1), minus(kIm, im, kRe, re)));
      g2Im = mul(scale, sub(mul(n, v128.load(entry, G1 + 16)), plus(kRe, im, kIm, re)));
    }
    interact(scratch + SUMS, strengths, entry, g2Re, g2Im, true, dipoles, gradient);
    if (mutual) interact(reaction, scratch + OWN_STRENGTHS, entry, g2Re, g2Im, false, dipoles, gradient);
    strengths += strengthStep;
    reaction += reactionStep;
  }
}
