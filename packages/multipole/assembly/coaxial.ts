// Translations along the polar axis (x in 2D), which keep the index m. Entry (m, n) of the input and of the
// output is a couple at m·classStep + n·COUPLE. src/axial.ts has the formulas and builds the tables.
import {
  finishDamping,
  finishLog,
  finishWave,
  hankelEnvelope,
  PHASE_IM,
  PHASE_RE,
  startDamping,
  startLog,
  startWave,
  WAVENUMBER_ABS,
  WAVENUMBER_IM,
  WAVENUMBER_RE,
} from "./elementary";
import { CONVERT, Far, MERGE, radialFactors, SPLIT, WIDE } from "./far";
import { add, both, clear, firsts, increase, mad, minus, mul, plus, seconds, sub } from "./lanes";
import { COUPLE, multiply } from "./rotate";

/** One batch of translations, kept at the start of the scratch. */
export class Batch {
  kind: i32 = 0;
  inputOrder: i32 = 0;
  outputOrder: i32 = 0;
  classStep: usize = 0;
  input: usize = 0;
  output: usize = 0;
  /** Wide: the length of each shift, and the scale of the basis in which it is done. */
  distance: usize = 0;
  scale: usize = 0;
  /** Room for four rows of a matrix. */
  rows: usize = 0;
}

/** The highest m that the translation keeps. @inline */
export function lastClass(far: Far, batch: Batch): i32 {
  return min(min(batch.inputOrder, batch.outputOrder), far.dimension === 3 ? far.maxOrder : 1);
}

/** With the distance as the scale, every Laplace translation has the same matrix. */
export function shiftLaplace(far: Far, batch: Batch): void {
  const row = 8 * (far.maxOrder + 1);
  const table = batch.kind === CONVERT ? far.convertMatrices : far.shiftMatrices;
  const transposed = batch.kind === SPLIT;
  for (let m = 0; m <= lastClass(far, batch); m++) {
    const matrix = table + m * (row * (far.maxOrder + 2) + 8);
    const start = m * (batch.classStep + COUPLE);
    const last = start + (far.dimension === 3 && m > 0 ? WIDE : 0);
    for (let offset = start; offset <= last; offset += WIDE) {
      multiply(
        batch.output + offset,
        COUPLE,
        batch.outputOrder + 1 - m,
        batch.input + offset,
        COUPLE,
        batch.inputOrder + 1 - m,
        matrix,
        transposed ? 8 : row,
        transposed ? row : 8,
      );
    }
  }
  if (far.dimension === 3 || batch.kind !== CONVERT) return;
  for (let v: usize = 0; v < WIDE; v += 16) {
    const distance = v128.load(batch.distance + v);
    startLog(far.constants, batch.rows, mul(distance, distance));
    const logarithm = finishLog(far.constants, batch.rows);
    increase(batch.output + v, mul(logarithm, v128.load(batch.input + v)));
  }
}

/** Stores sₗ, the outgoing waves at distance d in the scaled basis, by their upward recurrence. */
function outgoingWaves(
  far: Far,
  out: usize,
  order: i32,
  d: v128,
  tauRe: v128,
  tauIm: v128,
  kappa: v128,
): void {
  const c = far.constants;
  startDamping(c, out, d);
  const amplitude = finishDamping(c, out);
  startWave(c, out, d);
  finishWave(c, out, amplitude);
  const waveRe = v128.load(out);
  const waveIm = v128.load(out, 16);
  let belowRe = waveRe;
  let belowIm = waveIm;
  let factorRe = mad(d, v128.load(c, WAVENUMBER_IM), both(1));
  let factorIm = f64x2.neg(mul(d, v128.load(c, WAVENUMBER_RE)));
  if (far.dimension === 2) {
    const size = mul(d, v128.load(c, WAVENUMBER_ABS));
    for (let n = 0; n < 2; n++) {
      const a = hankelEnvelope(far.hankel, n, f64x2.extract_lane(size, 0));
      const b = hankelEnvelope(far.hankel, n, f64x2.extract_lane(size, 1));
      belowRe = minus(waveRe, factorRe, waveIm, factorIm);
      belowIm = plus(waveRe, factorIm, waveIm, factorRe);
      factorRe = firsts(a, b);
      factorIm = seconds(a, b);
    }
  }
  v128.store(out, belowRe);
  v128.store(out, belowIm, 16);
  const firstRe = minus(waveRe, factorRe, waveIm, factorIm);
  const firstIm = plus(waveRe, factorIm, waveIm, factorRe);
  let re = minus(firstRe, tauRe, firstIm, tauIm);
  let im = plus(firstRe, tauIm, firstIm, tauRe);
  for (let l = 1; l <= order; l++) {
    v128.store(out + 32 * l, re);
    v128.store(out + 32 * l, im, 16);
    const entry = far.axial + 32 * l;
    const forward = both(far.dimension === 3 ? 1 : l / (l + 1.0));
    const backward = mul(kappa, both(load<f64>(entry - 32, 8) / (far.dimension === 3 ? l : l + 1)));
    const nextRe = minus(forward, minus(re, tauRe, im, tauIm), backward, belowRe);
    const nextIm = minus(forward, plus(re, tauIm, im, tauRe), backward, belowIm);
    belowRe = re;
    belowIm = im;
    re = nextRe;
    im = nextIm;
  }
}

/** Row n + 1 of a matrix from rows n and n − 1, for l from n + 1 to `last`. It overwrites row n − 1. */
function nextRow(
  table: usize,
  row: usize,
  other: usize,
  n: i32,
  last: i32,
  first: bool,
  kappa: v128,
  convert: bool,
): void {
  const inverse = both(1 / load<f64>(table + 32 * (n + 1)));
  const damped = mul(f64x2.neg(kappa), inverse);
  const older = first ? both(0) : mul(damped, both(-load<f64>(table + 32 * (n - 1), 8)));
  const aboveFactor = convert ? inverse : damped;
  const belowFactor = convert ? damped : inverse;
  // Conversions take down(l + 1) and up(l − 1); shifts take up(l) and down(l).
  let aboveEntry = table + 32 * (n + 1) + (convert ? 32 : 8);
  let belowEntry = table + 32 * (n + 1) + (convert ? -24 : 0);
  for (let p = row + 32 * n, q = other + 32 * (n + 1), end = other + 32 * last; q <= end; p += 32, q += 32) {
    const above = mul(aboveFactor, v128.load64_splat(aboveEntry));
    const below = mul(belowFactor, v128.load64_splat(belowEntry));
    v128.store(q, mad(older, v128.load(q), plus(above, v128.load(p, 64), below, v128.load(p))));
    v128.store(q, mad(older, v128.load(q, 16), plus(above, v128.load(p, 80), below, v128.load(p, 16))), 16);
    aboveEntry += 32;
    belowEntry += 32;
  }
}

/** Adds row[l]·input to output[l], for `count` values of l. Imaginary parts lie 32 bytes on. @inline */
function spread(output: usize, row: usize, count: i32, input: usize): void {
  const re = v128.load(input);
  const im = v128.load(input, 32);
  for (const end = row + 32 * count; row < end; row += 32, output += COUPLE) {
    const a = v128.load(row);
    const b = v128.load(row, 16);
    v128.store(output, add(v128.load(output), minus(a, re, b, im)));
    v128.store(output, add(v128.load(output, 32), plus(a, im, b, re)), 32);
  }
}

/** Adds Σ row[l]·input[l] to `output`. @inline */
function collect(output: usize, row: usize, count: i32, input: usize): void {
  let re = v128.load(output);
  let im = v128.load(output, 32);
  for (const end = row + 32 * count; row < end; row += 32, input += COUPLE) {
    const a = v128.load(row);
    const b = v128.load(row, 16);
    const x = v128.load(input);
    const y = v128.load(input, 32);
    re = add(re, minus(a, x, b, y));
    im = add(im, plus(a, y, b, x));
  }
  v128.store(output, re);
  v128.store(output, im, 32);
}

/** The entries of a shift above the diagonal: S(n, l) = S(l, n) Π(−κγᵢ), over n ≤ i < l. */
function mirrorRow(table: usize, out: usize, row: usize, n: i32, last: i32, kappa: v128): void {
  let weight = both(1);
  for (let l = n; l <= last; l++) {
    v128.store(out + 32 * l, mul(weight, v128.load(row + 32 * l)));
    v128.store(out + 32 * l, mul(weight, v128.load(row + 32 * l, 16)), 16);
    weight = mul(weight, mul(kappa, both(-load<f64>(table + 32 * l, 24))));
  }
}

/** Applies row n of class m, and by symmetry column n. `offset` is that of entry (m, n) and of the lanes. */
function applyRow(batch: Batch, n: i32, offset: usize, couple: bool, row: usize, mirrored: usize): void {
  const spreading = (batch.kind === SPLIT ? mirrored : row) + 32 * n;
  const collecting = (batch.kind === MERGE ? mirrored : row) + 32 * (n + 1);
  for (const last = offset + (couple ? WIDE : 0); offset <= last; offset += WIDE) {
    spread(batch.output + offset, spreading, batch.outputOrder + 1 - n, batch.input + offset);
    collect(batch.output + offset, collecting, batch.inputOrder - n, batch.input + offset + COUPLE);
  }
}

/** Helmholtz matrices depend on the distance, and are made row by row as they are used: two shifts at a time. */
export function shiftHelmholtz(far: Far, batch: Batch, v: usize): void {
  const c = far.constants;
  const convert = batch.kind === CONVERT;
  const low = min(batch.inputOrder, batch.outputOrder);
  const total = batch.inputOrder + batch.outputOrder;
  const rowBytes = 32 * (total + 2);
  const waves = batch.rows;
  const mirrored = waves + 3 * rowBytes;
  const d = v128.load(batch.distance + v);
  const scale = v128.load(batch.scale + v);
  const size = mul(scale, v128.load(c, WAVENUMBER_ABS));
  const kappa = mul(size, size);
  // τ is the complex scale over the distance. Each step in m brings a factor −τ to a conversion, and τ to a shift.
  const ratio = f64x2.div(scale, d);
  const tauRe = mul(ratio, v128.load(c, PHASE_RE));
  const tauIm = f64x2.neg(mul(ratio, v128.load(c, PHASE_IM)));
  if (convert) outgoingWaves(far, waves, total, d, tauRe, tauIm, kappa);
  else {
    const length = f64x2.div(d, scale);
    radialFactors(
      far,
      waves,
      total,
      mul(d, d),
      mul(length, v128.load(c, PHASE_RE)),
      mul(length, v128.load(c, PHASE_IM)),
    );
  }
  let powerRe = both(1);
  let powerIm = both(0);
  for (let m = 0; m <= lastClass(far, batch); m++) {
    const table = far.axial + 64 * (far.maxOrder + 1) * m;
    let row = waves + rowBytes;
    let other = row + rowBytes;
    clear(other, rowBytes);
    for (let l = m; l <= total - m; l++) {
      const seed = v128.load64_splat(table + 32 * l, 16);
      const re = mul(seed, v128.load(waves + 32 * l));
      const im = mul(seed, v128.load(waves + 32 * l, 16));
      v128.store(row + 32 * l, minus(re, powerRe, im, powerIm));
      v128.store(row + 32 * l, plus(re, powerIm, im, powerRe), 16);
    }
    for (let n = m; n <= low; n++) {
      if (!convert) mirrorRow(table, mirrored, row, n, total - low, kappa);
      applyRow(batch, n, m * batch.classStep + n * COUPLE + v, far.dimension === 3 && m > 0, row, mirrored);
      if (n < low) nextRow(table, row, other, n, total - n - 1, n === m, kappa, convert);
      const spent = row;
      row = other;
      other = spent;
    }
    const next = minus(powerRe, tauRe, powerIm, tauIm);
    powerIm = plus(powerRe, tauIm, powerIm, tauRe);
    powerRe = convert ? sub(both(0), next) : next;
    if (convert) powerIm = f64x2.neg(powerIm);
  }
}
