// Multifrontal LU: a front gathers its entries of the matrix and its children's Schur complements, eliminates its
// separator, and leaves its own Schur complement for its parent.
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
import { divideTile, factorTile, subtractProduct } from "./tiles";

/** Rows of tiles that share each pass over U. */
const BLOCK: usize = 8;

/** @inline */
function addAt(p: usize, re: f32, im: f32): void {
  store<f32>(p, load<f32>(p) + re);
  store<f32>(p, load<f32>(p, 16) + im, 16);
}

/** The address of entry (i, j), of which i or j is in the separator. @inline */
function entryOf(factors: usize, own: usize, size: usize, i: usize, j: usize): usize {
  if (i >> 2 >= j >> 2) return lowerPanel(factors, own, i >> 2) + j * VECTOR + (i & 3) * 4;
  return upperPanel(factors, own, size, j >> 2) + i * VECTOR + (j & 3) * 4;
}

/** Adds A + C·V(node) for the stencil entry at `entry`. @inline */
function addCoefficient(target: usize, system: System, entry: usize, node: usize): void {
  const vr = load<f64>(system.potentialRe + node * 8);
  const vi = load<f64>(system.potentialIm + node * 8);
  const cr = load<f64>(entry, 16);
  const ci = load<f64>(entry, 24);
  addAt(
    target,
    (load<f64>(entry) + cr * vr - ci * vi) as f32,
    (load<f64>(entry, 8) + cr * vi + ci * vr) as f32,
  );
}

/** `placeOf` holds, for the nodes of this front, their places in it, and stale values elsewhere. */
function addMatrix(front: Front, system: System, placeOf: usize): void {
  const own = tilesFor(front.own);
  const size = own + tilesFor(front.ring);
  const padding = own * 4 - front.own;
  for (let p = front.own; p < own * 4; p++) addAt(entryOf(front.factors, own, size, p, p), 1, 0);
  for (let p: usize = 0; p < front.own; p++) {
    const node = wordAt(front.nodes, p);
    const stencil = stencilOf(system, node);
    for (let k: usize = 0; k < 9; k++) {
      if (!isPresent(stencil + k * 32)) continue;
      const other = neighbourOf(system, node, k);
      const q = wordAt(placeOf, other);
      const index = q < front.own ? q : q - padding;
      // A neighbour that is not in the front was eliminated earlier, and brought this entry with it.
      if (index >= front.own + front.ring || wordAt(front.nodes, index) !== other) continue;
      addCoefficient(entryOf(front.factors, own, size, p, q), system, stencil + k * 32, other);
      if (q < front.own) continue;
      addCoefficient(
        entryOf(front.factors, own, size, q, p),
        system,
        stencilOf(system, other) + 8 * 32 - k * 32,
        node,
      );
    }
  }
}

/** `lowerRows` is scratch space for a word a node. */
function addChild(front: Front, child: Front, placeOf: usize, lowerRows: usize): void {
  const own = tilesFor(front.own);
  const ring = tilesFor(front.ring);
  const count = child.ring;
  const places = child.places;
  for (let i: usize = 0; i < count; i++) {
    const p = wordAt(placeOf, wordAt(child.nodes, child.own + i));
    store<usize>(places + i * 4, p);
    store<usize>(lowerRows + i * 4, lowerPanel(front.factors, own, p >> 2) + (p & 3) * 4);
  }
  for (let j: usize = 0; j < count; j++) {
    const q = wordAt(places, j);
    const tile = q >> 2;
    const upper = upperPanel(front.factors, own, own + ring, tile) + (q & 3) * 4;
    const schur = front.schur + ((tile - own) * ring - own) * TILE + (q & 3) * 4;
    const firstBelow = min(tile, own) * 4;
    let from = child.schur + (j >> 2) * tilesFor(count) * TILE + (j & 3) * 4;
    for (let i: usize = 0; i < count; i++, from += VECTOR) {
      const p = wordAt(places, i);
      const to =
        p < firstBelow
          ? upper + p * VECTOR
          : tile < own
            ? wordAt(lowerRows, i) + q * VECTOR
            : schur + p * VECTOR;
      addAt(to, load<f32>(from), load<f32>(from, 16));
    }
  }
}

/** Crout's order, so that each tile is finished by one long product. */
function eliminate(front: Front): void {
  const factors = front.factors;
  const own = tilesFor(front.own);
  const ring = tilesFor(front.ring);
  const size = own + ring;
  for (let k: usize = 0; k < own; k++) {
    const done = k * TILE;
    const row = lowerPanel(factors, own, k);
    const column = upperPanel(factors, own, size, k);
    for (let i = k; i < size; i++) {
      const panel = lowerPanel(factors, own, i);
      subtractProduct(panel + done, column, panel, done);
      if (i === k) factorTile(row + done);
      else divideTile(panel + done, row + done, false);
    }
    for (let j = k + 1; j < size; j++) {
      const panel = upperPanel(factors, own, size, j);
      subtractProduct(panel + done, row, panel, done);
      divideTile(panel + done, row + done, true);
    }
  }
  const rows = lowerPanel(factors, own, own);
  const columns = upperPanel(factors, own, size, own);
  const panel = own * TILE;
  for (let first: usize = 0; first < ring; first += BLOCK) {
    const last = min(first + BLOCK, ring);
    for (let j: usize = 0; j < ring; j++) {
      for (let i = first; i < last; i++) {
        subtractProduct(front.schur + (j * ring + i) * TILE, rows + i * panel, columns + j * panel, panel);
      }
    }
  }
}

/** If `deep`, the children are factored first, with their Schur complements on the stack; otherwise they are done. */
function factorFront(front: Front, system: System, deep: bool, placeOf: usize, stack: usize): void {
  let top = stack;
  for (let link: usize = 0; deep && front.first && link < 2; link++) {
    const child = changetype<Front>(link ? front.second : front.first);
    child.schur = top;
    top += tilesFor(child.ring) * tilesFor(child.ring) * TILE;
    factorFront(child, system, true, placeOf, top);
  }
  const padding = tilesFor(front.own) * 4 - front.own;
  for (let i: usize = 0; i < front.own + front.ring; i++) {
    store<usize>(placeOf + wordAt(front.nodes, i) * 4, i < front.own ? i : i + padding);
  }
  clear(front.schur, tilesFor(front.ring) * tilesFor(front.ring) * TILE);
  addMatrix(front, system, placeOf);
  if (front.first) {
    addChild(front, changetype<Front>(front.first), placeOf, top);
    addChild(front, changetype<Front>(front.second), placeOf, top);
  }
  eliminate(front);
}

/** Factors the fronts list[from..to). Each thread's scratch holds a word for each node of the grid, then its stack. */
export function factorFronts(
  from: usize,
  to: usize,
  thread: usize,
  list: usize,
  system: usize,
  deep: bool,
  scratch: usize,
  scratchPitch: usize,
  stackOffset: usize,
): void {
  const placeOf = scratch + thread * scratchPitch;
  for (let i = from; i < to; i++) {
    factorFront(
      changetype<Front>(wordAt(list, i)),
      changetype<System>(system),
      deep,
      placeOf,
      placeOf + stackOffset,
    );
  }
}
