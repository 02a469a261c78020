// z = (A + C·V)⁻¹·A·r with the factors: up the tree through L, and down through U. Each front has a vector of its own,
// so that fronts which are not related can run at once.
import {
  clear,
  Front,
  isPresent,
  lowerPanel,
  neighbourOf,
  System,
  stencilOf,
  TILE,
  tilesFor,
  upperPanel,
  VECTOR,
  wordAt,
} from "./front";
import { entryAt, productIm, productRe, scaleScalar, subtractScalar } from "./tiles";

/** Bytes from the real parts of a front's vector to the imaginary ones. @inline */
function partOf(front: Front): usize {
  return (tilesFor(front.own) + tilesFor(front.ring)) * 16;
}

/** The four entries at `target` lose Σ panel[k]·source[k], over `count` columns. @inline */
function subtractColumns(target: usize, panel: usize, source: usize, count: usize, part: usize): void {
  let xr = v128.load(target);
  let xi = v128.load(target + part);
  for (let p = panel, s = source; s < source + count * 4; p += VECTOR, s += 4) {
    const ar = v128.load32_splat(s);
    const ai = v128.load32_splat(s + part);
    const br = v128.load(p);
    const bi = v128.load(p, 16);
    xr = f32x4.sub(xr, productRe(ar, ai, br, bi));
    xi = f32x4.sub(xi, productIm(ar, ai, br, bi));
  }
  v128.store(target, xr);
  v128.store(target + part, xi);
}

/** Adds a child's ring to its parent's vector or, going `down`, copies it from there. @inline */
function exchange(front: Front, child: Front, down: bool): void {
  const part = partOf(front);
  const childPart = partOf(child);
  for (let i: usize = 0, at = child.vector + tilesFor(child.own) * 16; i < child.ring; i++, at += 4) {
    const p = front.vector + wordAt(child.places, i) * 4;
    store<f32>(down ? at : p, load<f32>(p) + (down ? 0 : load<f32>(at)));
    store<f32>(
      down ? at + childPart : p + part,
      load<f32>(p + part) + (down ? 0 : load<f32>(at + childPart)),
    );
  }
}

function forward(front: Front, system: System, deep: bool, re: usize, im: usize): void {
  const vector = front.vector;
  const part = partOf(front);
  clear(vector, part * 2);
  for (let p: usize = 0; p < front.own; p++) {
    const node = wordAt(front.nodes, p);
    let sumRe: f64 = 0;
    let sumIm: f64 = 0;
    for (let k: usize = 0, entry = stencilOf(system, node); k < 9; k++, entry += 32) {
      if (!isPresent(entry)) continue;
      const at = neighbourOf(system, node, k) * 8;
      sumRe += load<f64>(entry) * load<f64>(re + at) - load<f64>(entry, 8) * load<f64>(im + at);
      sumIm += load<f64>(entry) * load<f64>(im + at) + load<f64>(entry, 8) * load<f64>(re + at);
    }
    store<f32>(vector + p * 4, sumRe as f32);
    store<f32>(vector + part + p * 4, sumIm as f32);
  }
  for (let link: usize = 0; front.first && link < 2; link++) {
    const child = changetype<Front>(link ? front.second : front.first);
    if (deep) forward(child, system, true, re, im);
    exchange(front, child, false);
  }
  const own = tilesFor(front.own);
  for (let i: usize = 0, at = vector; at < vector + part; i++, at += 16) {
    const panel = lowerPanel(front.factors, own, i);
    subtractColumns(at, panel, vector, min(i, own) * 4, part);
    for (let k: usize = 0, diagonal = panel + i * TILE; i < own && k < 4; k++) {
      for (let m: usize = 0; m < k; m++)
        subtractScalar(at + k * 4, entryAt(diagonal, k, m), at + m * 4, part);
      scaleScalar(at + k * 4, entryAt(diagonal, k, k), part);
    }
  }
}

/** @inline */
function sumOfLanes(p: usize): f32 {
  return load<f32>(p) + load<f32>(p, 4) + (load<f32>(p, 8) + load<f32>(p, 12));
}

/** `sums` is scratch space, where each row of U gathers its product lane by lane. */
function backward(front: Front, deep: bool, re: usize, im: usize, sums: usize): void {
  const vector = front.vector;
  const part = partOf(front);
  const own = tilesFor(front.own);
  const size = part / 16;
  clear(sums, own * TILE);
  for (let j = size; j-- > 0; ) {
    for (let p = min(j * 4 + 4, front.own); p-- > j * 4; ) {
      const x = vector + p * 4;
      store<f32>(x, load<f32>(x) - sumOfLanes(sums + p * VECTOR));
      store<f32>(x + part, load<f32>(x + part) - sumOfLanes(sums + p * VECTOR + 16));
      const diagonal = lowerPanel(front.factors, own, j) + j * TILE;
      for (let q = p + 1; q & 3; q++)
        subtractScalar(x, entryAt(diagonal, p & 3, q & 3), vector + q * 4, part);
      store<f64>(re + wordAt(front.nodes, p) * 8, load<f32>(x) as f64);
      store<f64>(im + wordAt(front.nodes, p) * 8, load<f32>(x + part) as f64);
    }
    const xr = v128.load(vector + j * 16);
    const xi = v128.load(vector + part + j * 16);
    const end = sums + min(j, own) * TILE;
    for (let p = upperPanel(front.factors, own, size, j), s = sums; s < end; p += VECTOR, s += VECTOR) {
      const br = v128.load(p);
      const bi = v128.load(p, 16);
      v128.store(s, f32x4.add(v128.load(s), productRe(xr, xi, br, bi)));
      v128.store(s, f32x4.add(v128.load(s, 16), productIm(xr, xi, br, bi)), 16);
    }
  }
  for (let link: usize = 0; front.first && link < 2; link++) {
    const child = changetype<Front>(link ? front.second : front.first);
    exchange(front, child, true);
    if (deep) backward(child, true, re, im, sums);
  }
}

/** Reads r, for the fronts list[from..to) and, if `deep`, all below them. */
export function forwardFronts(
  from: usize,
  to: usize,
  _thread: usize,
  list: usize,
  system: usize,
  deep: bool,
  re: usize,
  im: usize,
): void {
  for (let i = from; i < to; i++)
    forward(changetype<Front>(wordAt(list, i)), changetype<System>(system), deep, re, im);
}

/** Writes z at the nodes of the same fronts. */
export function backwardFronts(
  from: usize,
  to: usize,
  thread: usize,
  list: usize,
  deep: bool,
  re: usize,
  im: usize,
  scratch: usize,
  scratchPitch: usize,
): void {
  for (let i = from; i < to; i++)
    backward(changetype<Front>(wordAt(list, i)), deep, re, im, scratch + thread * scratchPitch);
}
