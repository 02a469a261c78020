// From points to multipole expansions, and from local expansions to points, eight points at a time. Dipoles and
// gradients need no further basis: the expansions are differentiated instead, once for each leaf.
import { PHASE_IM, PHASE_RE, WAVENUMBER_ABS } from "./elementary";
import { degreeStart, Expansion, Far, radialFactors, WIDE } from "./far";
import {
  add,
  both,
  clear,
  dot,
  firsts,
  increase,
  increaseScalar,
  join,
  minus,
  mul,
  plus,
  seconds,
  sub,
} from "./lanes";

// The scratch holds two wide values, the radial factors, the harmonics, and the differentiated expansions.
const RADIAL = 2 * WIDE;

/** The radial factors of the two points in vector v. @inline */
function radialAt(scratch: usize, order: i32, v: i32): usize {
  return scratch + RADIAL + 32 * (order + 1) * v;
}

/** Tabulates the solid harmonics, and the radial factors of a Helmholtz sum, at eight points from `first` on. */
function tabulate(far: Far, cell: Expansion, scratch: usize, points: usize, first: i32): void {
  const order = cell.order;
  const basis = radialAt(scratch, order, 4);
  const scale = both(1 / cell.radius);
  for (let v = 0; v < 4; v++) {
    const a = points + 24 * min(first + 2 * v, cell.end - 1);
    const b = points + 24 * min(first + 2 * v + 1, cell.end - 1);
    const x = mul(scale, sub(join(a, b), both(cell.x)));
    const y = mul(scale, sub(join(a + 8, b + 8), both(cell.y)));
    const z = mul(scale, sub(join(a + 16, b + 16), both(cell.z)));
    const square = dot(x, y, z, x, y, z);
    let cos = both(1);
    let sin = both(0);
    let out = basis + 16 * v;
    let table = far.recurrence;
    for (let n = 0; n <= order; n++) {
      if (far.dimension === 3) {
        let below = basis + 16 * v + WIDE * (n - 1) * n;
        let lower = below - 2 * WIDE * (n - 1);
        for (let m = 0; m < n; m++, out += 2 * WIDE, below += 2 * WIDE, lower += 2 * WIDE, table += 16) {
          const first = mul(z, v128.load64_splat(table));
          const second = mul(square, v128.load64_splat(table, 8));
          v128.store(out, minus(first, v128.load(below), second, v128.load(lower)));
          v128.store(out, minus(first, v128.load(below, WIDE), second, v128.load(lower, WIDE)), WIDE);
        }
      }
      const norm = v128.load64_splat(table);
      v128.store(out, mul(norm, cos));
      v128.store(out, mul(norm, sin), WIDE);
      const next = minus(cos, x, sin, y);
      sin = plus(cos, y, sin, x);
      cos = next;
      out += 2 * WIDE;
      table += 16;
    }
    if (far.complex) {
      const c = far.constants;
      const distance = mul(square, both(cell.radius * cell.radius));
      radialFactors(
        far,
        radialAt(scratch, order, v),
        order,
        distance,
        v128.load(c, PHASE_RE),
        v128.load(c, PHASE_IM),
      );
    }
  }
}

/**
 * Adds to `out` the derivative along `axis` of the function with the coefficients `input`; or, `transposed`, the
 * moments of dipoles along that axis, given the moments that they would have as charges.
 */
function differentiate(
  far: Far,
  cell: Expansion,
  out: usize,
  input: usize,
  axis: i32,
  transposed: bool,
): void {
  const k = load<f64>(far.constants, WAVENUMBER_ABS);
  const down = 1 / cell.radius;
  const up = -k * k * cell.radius;
  const counts = far.gradientCounts + 4 * axis * (far.maxOrder + 2);
  const end = far.gradient + 32 * load<i32>(counts + 4 * (cell.order + 1));
  for (let entry = far.gradient + 32 * load<i32>(counts); entry < end; entry += 32) {
    const high = 8 * i32(load<f64>(entry));
    const low = 8 * i32(load<f64>(entry, 8));
    const lowering = down * load<f64>(entry, 16);
    const raising = up * load<f64>(entry, 24);
    increaseScalar(out + low, (transposed ? raising : lowering) * load<f64>(input + high));
    increaseScalar(out + high, (transposed ? lowering : raising) * load<f64>(input + low));
  }
}

/** Multiplies the two wide values in the scratch by k/|k|, which a derivative of the complex basis brings. */
function turnByPhase(c: usize, scratch: usize): void {
  for (let p = scratch; p < scratch + WIDE; p += 16) {
    const re = v128.load(p);
    const im = v128.load(p, WIDE);
    v128.store(p, minus(re, v128.load(c, PHASE_RE), im, v128.load(c, PHASE_IM)));
    v128.store(p, plus(re, v128.load(c, PHASE_IM), im, v128.load(c, PHASE_RE)), WIDE);
  }
}

/** Adds Σ weight·harmonic over the eight points to the coefficients from `out` to `end`. @inline */
function project(out: usize, end: usize, basis: usize, a: v128, b: v128, c: v128, d: v128): void {
  for (; out < end; out += 16, basis += 2 * WIDE) {
    const cos = add(
      plus(a, v128.load(basis), b, v128.load(basis, 16)),
      plus(c, v128.load(basis, 32), d, v128.load(basis, 48)),
    );
    const sin = add(
      plus(a, v128.load(basis, 64), b, v128.load(basis, 80)),
      plus(c, v128.load(basis, 96), d, v128.load(basis, 112)),
    );
    increase(out, add(firsts(cos, sin), seconds(cos, sin)));
  }
}

/** The real or imaginary part of a weight in the scratch times its radial factor. @inline */
function weighted(weight: usize, radial: usize, imaginary: bool): v128 {
  return imaginary
    ? plus(v128.load(weight), v128.load(radial, 16), v128.load(weight, WIDE), v128.load(radial))
    : minus(v128.load(weight), v128.load(radial), v128.load(weight, WIDE), v128.load(radial, 16));
}

function projectComplex(dimension: i32, order: i32, scratch: usize, out: usize, imaginary: bool): void {
  const step = 32 * (order + 1);
  for (let n = 0; n <= order; n++) {
    const start = degreeStart(dimension, n);
    const radial = scratch + RADIAL + 32 * n;
    project(
      out + 8 * start,
      out + 8 * degreeStart(dimension, n + 1),
      radialAt(scratch, order, 4) + WIDE * start,
      weighted(scratch, radial, imaginary),
      weighted(scratch + 16, radial + step, imaginary),
      weighted(scratch + 32, radial + 2 * step, imaginary),
      weighted(scratch + 48, radial + 3 * step, imaginary),
    );
  }
}

/** Forms the multipole expansions of leaves, given as a list of addresses. */
export function formMultipoles(from: i32, to: i32, thread: i32, record: usize, leaves: usize): void {
  const far = changetype<Far>(record);
  const scratch = far.scratch + far.scratchBytes * thread;
  const parts = far.parts;
  const slots = min(far.strengthSlots, far.dimension + 1);
  const stride = 8 * parts * far.strengthSlots;
  for (let leaf = from; leaf < to; leaf++) {
    const cell = changetype<Expansion>(load<usize>(leaves + 4 * leaf));
    const bytes = 8 * degreeStart(far.dimension, cell.order + 1);
    const basis = radialAt(scratch, cell.order, 4);
    const moments = basis + 8 * bytes;
    clear(moments, (slots - 1) * parts * bytes);
    for (let first = cell.first; first < cell.end; first += 8) {
      tabulate(far, cell, scratch, far.sources, first);
      for (let slot = 0; slot < slots; slot++) {
        const out = slot === 0 ? cell.address : moments + (slot - 1) * parts * bytes;
        for (let part = 0; part < parts; part++) {
          const strength = far.strengths + stride * first + 8 * (slot * parts + part);
          const weights = far.complex ? scratch + WIDE * part : scratch;
          for (let i = 0; i < 8; i++)
            store<f64>(weights + 8 * i, first + i < cell.end ? load<f64>(strength + stride * i) : 0);
          if (far.complex) continue;
          const start = out + part * bytes;
          project(
            start,
            start + bytes,
            basis,
            v128.load(scratch),
            v128.load(scratch, 16),
            v128.load(scratch, 32),
            v128.load(scratch, 48),
          );
        }
        if (!far.complex) continue;
        if (slot > 0) turnByPhase(far.constants, scratch);
        projectComplex(far.dimension, cell.order, scratch, out, false);
        projectComplex(far.dimension, cell.order, scratch, out + bytes, true);
      }
    }
    for (let axis = 0; axis < slots - 1; axis++) {
      for (let part = 0; part < parts; part++) {
        differentiate(
          far,
          cell,
          cell.address + part * bytes,
          moments + (axis * parts + part) * bytes,
          axis,
          true,
        );
      }
    }
  }
}

/** Adds a real value, or i times it, times a radial factor to a complex sum in the scratch. @inline */
function addRadial(sum: usize, radial: usize, value: v128, imaginary: bool): void {
  increase(imaginary ? sum + WIDE : sum, mul(value, v128.load(radial)));
  increase(imaginary ? sum : sum + WIDE, mul(imaginary ? f64x2.neg(value) : value, v128.load(radial, 16)));
}

/** Adds the value of one part of an expansion at the eight points to the sums in the scratch. */
function evaluatePart(far: Far, order: i32, scratch: usize, coefficients: usize, imaginary: bool): void {
  const step = 32 * (order + 1);
  let basis = radialAt(scratch, order, 4);
  let p = coefficients;
  // A real basis has no radial factors, and is summed in one go.
  for (let n = far.complex ? 0 : order; n <= order; n++) {
    let a = both(0);
    let b = a;
    let c = a;
    let d = a;
    for (
      const end = coefficients + 8 * degreeStart(far.dimension, n + 1);
      p < end;
      p += 16, basis += 2 * WIDE
    ) {
      const cos = v128.load64_splat(p);
      const sin = v128.load64_splat(p, 8);
      a = add(a, plus(cos, v128.load(basis), sin, v128.load(basis, 64)));
      b = add(b, plus(cos, v128.load(basis, 16), sin, v128.load(basis, 80)));
      c = add(c, plus(cos, v128.load(basis, 32), sin, v128.load(basis, 96)));
      d = add(d, plus(cos, v128.load(basis, 48), sin, v128.load(basis, 112)));
    }
    if (far.complex) {
      const radial = scratch + RADIAL + 32 * n;
      addRadial(scratch, radial, a, imaginary);
      addRadial(scratch + 16, radial + step, b, imaginary);
      addRadial(scratch + 32, radial + 2 * step, c, imaginary);
      addRadial(scratch + 48, radial + 3 * step, d, imaginary);
    } else {
      v128.store(scratch, a);
      v128.store(scratch, b, 16);
      v128.store(scratch, c, 32);
      v128.store(scratch, d, 48);
    }
  }
}

/** Slots 1 … 9 hold the derivatives x, y, z, xx, xy, xz, yy, yz, zz. This is the axis of the last one taken. @inline */
function axisOf(slot: i32): i32 {
  return slot < 7 ? (slot - 1) % 3 : min(slot - 6, 2);
}

/** Adds the local expansions of leaves, given as a list of addresses, to the field. */
export function evaluateLocals(from: i32, to: i32, thread: i32, record: usize, leaves: usize): void {
  const far = changetype<Far>(record);
  const scratch = far.scratch + far.scratchBytes * thread;
  const parts = far.parts;
  const slots = far.fieldSlots;
  const stride = 8 * parts * slots;
  for (let leaf = from; leaf < to; leaf++) {
    const cell = changetype<Expansion>(load<usize>(leaves + 4 * leaf));
    const bytes = 8 * degreeStart(far.dimension, cell.order + 1);
    const derived = radialAt(scratch, cell.order, 4) + 8 * bytes;
    clear(derived, (slots - 1) * parts * bytes);
    for (let slot = 1; slot < slots; slot++) {
      const earlier = slot < 7 ? 0 : slot < 9 ? 1 : 2;
      const input = slot < 4 ? cell.address : derived + earlier * parts * bytes;
      for (let part = 0; part < parts && axisOf(slot) < far.dimension; part++) {
        differentiate(
          far,
          cell,
          derived + ((slot - 1) * parts + part) * bytes,
          input + part * bytes,
          axisOf(slot),
          false,
        );
      }
    }
    for (let first = cell.first; first < cell.end; first += 8) {
      tabulate(far, cell, scratch, far.targets, first);
      const count = min(8, cell.end - first);
      for (let slot = 0; slot < slots; slot++) {
        if (slot > 0 && axisOf(slot) >= far.dimension) continue;
        const coefficients = slot === 0 ? cell.address : derived + (slot - 1) * parts * bytes;
        if (far.complex) {
          clear(scratch, 2 * WIDE);
          evaluatePart(far, cell.order, scratch, coefficients, false);
          evaluatePart(far, cell.order, scratch, coefficients + bytes, true);
          if (slot > 0) turnByPhase(far.constants, scratch);
        }
        for (let part = 0; part < parts; part++) {
          if (!far.complex) evaluatePart(far, cell.order, scratch, coefficients + part * bytes, false);
          const values = far.complex ? scratch + WIDE * part : scratch;
          const out = far.field + stride * first + 8 * (slot * parts + part);
          for (let i = 0; i < count; i++) increaseScalar(out + stride * i, load<f64>(values + 8 * i));
        }
      }
    }
  }
}
