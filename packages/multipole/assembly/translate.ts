// Translations in O(p³): rotate the shift onto the polar axis, move along it, and rotate back. A batch of eight
// columns goes through together, each with its own cells, direction and distance.
import { Batch, lastClass, shiftHelmholtz, shiftLaplace } from "./coaxial";
import { CONVERT, degreeStart, Expansion, Far, MERGE, SPLIT, WIDE } from "./far";
import { both, clear, firsts, increase, mad, minus, mul, plus, seconds } from "./lanes";
import { COUPLE, swap, tabulatePhases, turn } from "./rotate";

// The scratch begins with the batch's record, and these wide values.
const DISTANCE = WIDE;
const SCALE = 2 * WIDE;
const AZIMUTH = 3 * WIDE;
const TILT = 5 * WIDE;
const INPUT_RATIO = 7 * WIDE;
const OUTPUT_RATIO = 8 * WIDE;
const FACTOR = 9 * WIDE;
const POWER = 10 * WIDE;
/** The addresses of the eight source expansions, then of the eight destinations. */
const CELLS = 11 * WIDE;
const TABLES = 12 * WIDE;

/** Records the geometry of one column. */
function placeColumn(far: Far, kind: i32, scratch: usize, column: i32, from: Expansion, to: Expansion): void {
  const sign = kind === MERGE ? -1.0 : 1.0;
  const x = sign * (to.x - from.x);
  const y = sign * (to.y - from.y);
  const z = sign * (to.z - from.z);
  const across = sqrt(x * x + y * y);
  const distance = sqrt(x * x + y * y + z * z);
  const scale = far.complex ? max(from.radius, to.radius) : distance;
  const out = scratch + 8 * column;
  // So close to the axis the azimuth does not matter, and its square may have lost digits to underflow.
  const onAxis = across < 1e-30 * distance;
  store<f64>(out, distance, DISTANCE);
  store<f64>(out, scale, SCALE);
  store<f64>(out, onAxis ? 1 : x / across, AZIMUTH);
  store<f64>(out, onAxis ? 0 : y / across, AZIMUTH + WIDE);
  store<f64>(out, z / distance, TILT);
  store<f64>(out, -across / distance, TILT + WIDE);
  store<f64>(out, kind === SPLIT ? scale / from.radius : from.radius / scale, INPUT_RATIO);
  store<f64>(
    out,
    kind === MERGE ? scale / to.radius : (kind === CONVERT ? -to.radius : to.radius) / scale,
    OUTPUT_RATIO,
  );
  store<f64>(
    out,
    kind !== CONVERT ? 1 : far.dimension === 3 ? 0.25 / (Math.PI * distance) : 0.5 / Math.PI,
    FACTOR,
  );
  store<usize>(scratch + 4 * column, changetype<usize>(from), CELLS);
  store<usize>(scratch + 4 * column, changetype<usize>(to), CELLS + 32);
}

/** @inline */
function cellAt(cells: usize, column: i32): Expansion {
  return changetype<Expansion>(load<usize>(cells + 4 * column));
}

/** Where degree n of one part of a cell's expansion lies; or at `spare`, if the cell does not go that high. @inline */
function degreeAt(dimension: i32, cell: Expansion, part: i32, n: i32, spare: usize): usize {
  if (n > cell.order) return spare;
  return cell.address + 8 * (part * degreeStart(dimension, cell.order + 1) + degreeStart(dimension, n));
}

/**
 * The last Stokes potential is Σ (y − c)·f G about its cell's centre c, so that no digits are lost however small
 * the cell. This writes degree n of it about the destination's centre.
 */
function recentre(dimension: i32, out: usize, from: Expansion, to: Expansion, n: i32, zeros: usize): usize {
  const last = degreeAt(dimension, from, dimension, n, zeros);
  const x = degreeAt(dimension, from, 0, n, zeros);
  const y = degreeAt(dimension, from, 1, n, zeros);
  const z = degreeAt(dimension, from, 2, n, zeros);
  const dx = both(from.x - to.x);
  const dy = both(from.y - to.y);
  const dz = both(from.z - to.z);
  for (let i = 0; i < (dimension === 3 ? 16 * (n + 1) : 16); i += 16) {
    v128.store(
      out + i,
      mad(dx, v128.load(x + i), mad(dy, v128.load(y + i), mad(dz, v128.load(z + i), v128.load(last + i)))),
    );
  }
  return out;
}

/** Reads degree n of the eight sources into couples, turned by their azimuths. */
function gather(far: Far, scratch: usize, part: i32, n: i32, out: usize, phases: usize, spare: usize): void {
  const dimension = far.dimension;
  const count = dimension === 3 ? n + 1 : 1;
  const zeros = spare + 32 * (far.maxOrder + 1);
  for (let v = 0; v < 4; v++) {
    const first = cellAt(scratch + CELLS, 2 * v);
    const second = cellAt(scratch + CELLS, 2 * v + 1);
    let a = degreeAt(dimension, first, far.complex ? v >> 1 : part, n, zeros);
    let b = degreeAt(dimension, second, far.complex ? v >> 1 : part, n, zeros);
    if (part === dimension) {
      a = recentre(dimension, spare, first, cellAt(scratch + CELLS + 32, 2 * v), n, zeros);
      b = recentre(dimension, spare + 16 * count, second, cellAt(scratch + CELLS + 32, 2 * v + 1), n, zeros);
    }
    const power = v128.load(scratch + 16 * v, POWER);
    v128.store(scratch + 16 * v, mul(power, v128.load(scratch + 16 * v, INPUT_RATIO)), POWER);
    for (
      let p = out + 16 * v, q = phases + 16 * v, end = p + COUPLE * count;
      p < end;
      p += COUPLE, q += COUPLE
    ) {
      const cos = mul(power, firsts(v128.load(a), v128.load(b)));
      const sin = mul(power, seconds(v128.load(a), v128.load(b)));
      v128.store(p, plus(cos, v128.load(q), sin, v128.load(q, WIDE)));
      v128.store(p, minus(sin, v128.load(q), cos, v128.load(q, WIDE)), WIDE);
      a += 16;
      b += 16;
    }
  }
}

/** Turns couples back, and adds them to degree n of the eight destinations. */
function scatter(
  far: Far,
  scratch: usize,
  part: i32,
  n: i32,
  input: usize,
  phases: usize,
  spare: usize,
): void {
  const dimension = far.dimension;
  const count = dimension === 3 ? n + 1 : 1;
  for (let v = 0; v < 4; v++) {
    let a = degreeAt(dimension, cellAt(scratch + CELLS + 32, 2 * v), far.complex ? v >> 1 : part, n, spare);
    let b = degreeAt(
      dimension,
      cellAt(scratch + CELLS + 32, 2 * v + 1),
      far.complex ? v >> 1 : part,
      n,
      spare,
    );
    const power = v128.load(scratch + 16 * v, POWER);
    v128.store(scratch + 16 * v, mul(power, v128.load(scratch + 16 * v, OUTPUT_RATIO)), POWER);
    for (
      let p = input + 16 * v, q = phases + 16 * v, end = p + COUPLE * count;
      p < end;
      p += COUPLE, q += COUPLE
    ) {
      const cos = mul(power, minus(v128.load(p), v128.load(q), v128.load(p, WIDE), v128.load(q, WIDE)));
      const sin = mul(power, plus(v128.load(p, WIDE), v128.load(q), v128.load(p), v128.load(q, WIDE)));
      increase(a, firsts(cos, sin));
      increase(b, seconds(cos, sin));
      a += 16;
      b += 16;
    }
  }
}

/** @inline */
function copyWide(out: usize, input: usize): void {
  for (let v: usize = 0; v < WIDE; v += 16) v128.store(out + v, v128.load(input + v));
}

/** Translates one part of the columns that have been placed. */
function translatePart(far: Far, batch: Batch, scratch: usize, part: i32): void {
  const line = COUPLE * (far.maxOrder + 1);
  const azimuths = scratch + TABLES;
  const tilts = azimuths + line;
  const first = tilts + line;
  const second = first + line;
  const spare = second + line;
  const space = far.dimension === 3;
  const step = batch.classStep;
  for (let v: usize = 0; v < WIDE; v += 16) v128.store(scratch + v, both(1), POWER);
  for (let n = 0, matrix = far.swaps; n <= batch.inputOrder; n++) {
    const input = batch.input + COUPLE * n;
    if (space) {
      gather(far, scratch, part, n, first, azimuths, spare);
      swap(n, second, COUPLE, first, COUPLE, matrix);
      turn(second, n, tilts, false);
      matrix = swap(n, input, step, second, COUPLE, matrix);
    } else {
      gather(far, scratch, part, n, input, azimuths + COUPLE * n, spare);
      copyWide(input + step, input + WIDE);
    }
  }
  // Helmholtz shifts add to their output, and classes above the last are not written at all.
  const classes = space ? batch.outputOrder : 1;
  for (let m = far.complex ? 0 : lastClass(far, batch) + 1; m <= classes; m++) {
    clear(batch.output + m * (step + COUPLE), COUPLE * (batch.outputOrder + 1 - m));
  }
  if (far.complex) {
    shiftHelmholtz(far, batch, 0);
    shiftHelmholtz(far, batch, 16);
  } else shiftLaplace(far, batch);
  copyWide(scratch + POWER, scratch + FACTOR);
  for (let n = 0, matrix = far.swaps; n <= batch.outputOrder; n++) {
    const output = batch.output + COUPLE * n;
    if (space) {
      swap(n, second, COUPLE, output, step, matrix);
      turn(second, n, tilts, true);
      matrix = swap(n, first, COUPLE, second, COUPLE, matrix);
      scatter(far, scratch, part, n, first, azimuths, spare);
    } else {
      if (n > 0) copyWide(output + WIDE, output + step);
      else clear(output + WIDE, WIDE);
      scatter(far, scratch, part, n, output, azimuths + COUPLE * n, spare);
    }
  }
}

/**
 * Runs groups of translations. `groups` holds the index of each group's first pair; a pair is the addresses of
 * two expansions, and four orders for each. No two groups that run together have a destination in common.
 */
export function translate(
  from: i32,
  to: i32,
  thread: i32,
  record: usize,
  kind: i32,
  pairs: usize,
  groups: usize,
): void {
  const far = changetype<Far>(record);
  const scratch = far.scratch + far.scratchBytes * thread;
  const line = COUPLE * (far.maxOrder + 1);
  const width = far.complex ? 4 : 8;
  const batch = changetype<Batch>(scratch);
  // The lines hold two tables of phases, two degrees in transit, spare room and zeros, and the rows of a matrix.
  clear(scratch + TABLES, 5 * line);
  batch.kind = kind;
  batch.distance = scratch + DISTANCE;
  batch.scale = scratch + SCALE;
  batch.rows = scratch + TABLES + 5 * line;
  batch.input = batch.rows + 2 * line;
  for (let group = from; group < to; group++) {
    const end = load<i32>(groups + 4 * group, 4);
    for (let start = load<i32>(groups + 4 * group); start < end; start += width) {
      batch.inputOrder = 0;
      batch.outputOrder = 0;
      for (let column = 0; column < 8; column++) {
        const index = start + (column & (width - 1));
        const pair = pairs + 16 * min(index, end - 1);
        placeColumn(far, kind, scratch, column, cellAt(pair, 0), cellAt(pair, 1));
        // Columns past the end repeat the last pair, and add nothing.
        if (index >= end) store<f64>(scratch + 8 * column, 0, FACTOR);
        batch.inputOrder = max(batch.inputOrder, i32(load<u8>(pair + far.derivatives, 8)));
        batch.outputOrder = max(batch.outputOrder, i32(load<u8>(pair + far.derivatives, 12)));
      }
      const order = max(batch.inputOrder, batch.outputOrder);
      // An odd number of couples keeps the classes of one degree from crowding a few cache sets.
      batch.classStep = COUPLE * ((order + 1) | 1);
      batch.output = batch.input + batch.classStep * (far.dimension === 3 ? order + 1 : 2);
      tabulatePhases(scratch + TABLES, order, scratch + AZIMUTH);
      if (far.dimension === 3) tabulatePhases(scratch + TABLES + line, order, scratch + TILT);
      for (let part = 0; part < (far.complex ? 1 : far.parts); part++)
        translatePart(far, batch, scratch, part);
    }
  }
}
