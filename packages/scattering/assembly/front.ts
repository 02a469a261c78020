// A front of the nested dissection, as src/preconditioner/dissection.ts writes it: the nodes of a separator, which
// are eliminated here, then those of the ring around its region. Both parts are padded to whole tiles of four.
//
// A tile is 4 × 4 complex numbers in single precision, stored as four vectors of [re × 4, im × 4]. The vectors of
// a tile of L (on or below the diagonal) are its columns, and a row of such tiles is contiguous. The vectors of a tile
// of U or of the Schur complement are its rows, and a column of such tiles is contiguous. Every product then streams
// through two contiguous panels. U has a unit diagonal, and its part of a diagonal tile is kept in that tile of L.

export const VECTOR: usize = 32;
export const TILE: usize = 128;

@unmanaged
export class Front {
  own!: usize;
  ring!: usize;
  /** Grid indices, the separator's first. */
  nodes!: usize;
  /** For each node of the ring, its place in the parent's front. */
  places!: usize;
  factors!: usize;
  /** This front's part of a right-hand side: all real parts, then all imaginary ones. */
  vector!: usize;
  /** The fronts of the two halves of the region, or 0. */
  first!: usize;
  second!: usize;
  schur!: usize;
}

/** The sparse matrix A + C·V on the box of nodes [top, bottom) × [left, right) of a grid `width` nodes wide. */
@unmanaged
export class System {
  top!: usize;
  bottom!: usize;
  left!: usize;
  right!: usize;
  width!: usize;
  /** For 3 × 3 kinds of node and 3 × 3 neighbours, the doubles [A.re, A.im, C.re, C.im]. */
  stencils!: usize;
  potentialRe!: usize;
  potentialIm!: usize;
}

/** @inline */
export function tilesFor(count: usize): usize {
  return (count + 3) >> 2;
}

/** Row `i` of the tiles of L, of which the first `own` columns exist. @inline */
export function lowerPanel(factors: usize, own: usize, i: usize): usize {
  return factors + TILE * (i < own ? (i * (i + 1)) / 2 : (own * (own + 1)) / 2 + (i - own) * own);
}

/** Column `j` of the tiles of U, in a front of `size` tiles. @inline */
export function upperPanel(factors: usize, own: usize, size: usize, j: usize): usize {
  return (
    lowerPanel(factors, own, size) +
    TILE * (j < own ? (j * (j - 1)) / 2 : (own * (own - 1)) / 2 + (j - own) * own)
  );
}

/** The stencil of a node, which depends on the edges of the box that it lies on. Entries outside the box are 0. @inline */
export function stencilOf(system: System, node: usize): usize {
  const i = node / system.width;
  const j = node - i * system.width;
  const row: usize = i === system.top ? 0 : i + 1 === system.bottom ? 2 : 1;
  const column: usize = j === system.left ? 0 : j + 1 === system.right ? 2 : 1;
  return system.stencils + (row * 3 + column) * 9 * 32;
}

/** @inline */
export function neighbourOf(system: System, node: usize, k: usize): usize {
  return node + (k / 3 - 1) * system.width + (k % 3) - 1;
}

/** Whether the stencil entry at `entry` belongs to a node of the box. @inline */
export function isPresent(entry: usize): bool {
  return load<f64>(entry) !== 0 || load<f64>(entry, 8) !== 0;
}

/** @inline */
export function wordAt(list: usize, index: usize): usize {
  return load<usize>(list + (index << 2));
}

/** memory.fill is slow on shared memory. @inline */
export function clear(start: usize, bytes: usize): void {
  for (let p = start; p < start + bytes; p += 16) v128.store(p, f32x4.splat(0));
}
