// A binary tree of cells. Each is cut across the middle of its longest side and then shrunk to its points, so a
// cluster costs no empty levels, and a line or a plane gets cells of its own shape.

export interface Cell {
  /** The place of the cell in the tree's list, where a parent comes before its children. */
  index: number;
  depth: number;
  /** The centre of the bounding box, and the distance from it to the furthest point. */
  x: number;
  y: number;
  z: number;
  radius: number;
  /** The axis across which to cut, or −1 if the cell is too small for that. */
  axis: number;
  /** The cell's points, in the tree's order. */
  first: number;
  end: number;
  /** The cell's leaves, in the tree's list of them. */
  firstLeaf: number;
  endLeaf: number;
  children: [Cell, Cell] | undefined;
}

export interface Tree {
  cells: Cell[];
  leaves: Cell[];
  /** The points in the tree's order, and the place that each had in the caller's. */
  points: Float64Array;
  places: Int32Array;
  /** Room for one bounding box. */
  box: Float64Array;
}

/** The least radius of a cell. It scales the expansions, and its third power must stay in range. */
export const LEAST_RADIUS = 1e-60;

export function distanceBetween(a: Cell, b: Cell): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2 + (a.z - b.z) ** 2);
}

export const pointCount = ({ first, end }: Cell): number => end - first;

/** Whether each cell's radius is at most `ratio` of the distance from its centre to the other's sphere. */
export function areApart(a: Cell, b: Cell, ratio: number): boolean {
  return Math.max(a.radius, b.radius) <= ratio * (distanceBetween(a, b) - Math.min(a.radius, b.radius));
}

/** Moves the points with `axis` below `cut` to the front of the range, and returns where the others begin. */
function partition({ points, places }: Tree, first: number, end: number, axis: number, cut: number): number {
  for (let i = first, j = end - 1; ; ) {
    while (points[3 * i + axis] < cut) i++;
    while (points[3 * j + axis] >= cut) j--;
    if (i > j) return i;
    for (let d = 0; d < 3; d++) {
      const held = points[3 * i + d];
      points[3 * i + d] = points[3 * j + d];
      points[3 * j + d] = held;
    }
    const place = places[i];
    places[i] = places[j];
    places[j] = place;
  }
}

/** Writes the least and the greatest coordinate along each axis, among one or more points, to `box`. */
export function boundingBox(points: Float64Array, first: number, end: number, box: Float64Array): void {
  let lowX = points[3 * first];
  let lowY = points[3 * first + 1];
  let lowZ = points[3 * first + 2];
  let highX = lowX;
  let highY = lowY;
  let highZ = lowZ;
  for (let i = 3 * first; i < 3 * end; i += 3) {
    const x = points[i];
    const y = points[i + 1];
    const z = points[i + 2];
    if (x < lowX) lowX = x;
    else if (x > highX) highX = x;
    if (y < lowY) lowY = y;
    else if (y > highY) highY = y;
    if (z < lowZ) lowZ = z;
    else if (z > highZ) highZ = z;
  }
  box[0] = lowX;
  box[1] = lowY;
  box[2] = lowZ;
  box[3] = highX;
  box[4] = highY;
  box[5] = highZ;
}

function radiusAbout(
  points: Float64Array,
  first: number,
  end: number,
  x: number,
  y: number,
  z: number,
): number {
  let square = 0;
  for (let i = 3 * first; i < 3 * end; i += 3) {
    const dx = points[i] - x;
    const dy = points[i + 1] - y;
    const dz = points[i + 2] - z;
    const next = dx * dx + dy * dy + dz * dz;
    if (next > square) square = next;
  }
  return Math.sqrt(square);
}

function makeCell({ points, box }: Tree, first: number, end: number, depth: number): Cell {
  boundingBox(points, first, end, box);
  const x = (box[0] + box[3]) / 2;
  const y = (box[1] + box[4]) / 2;
  const z = (box[2] + box[5]) / 2;
  const radius = radiusAbout(points, first, end, x, y, z);
  let longest = box[4] - box[1] > box[3] - box[0] ? 1 : 0;
  if (box[5] - box[2] > box[longest + 3] - box[longest]) longest = 2;
  // A side of a few roundings has no middle to speak of.
  const least = Math.max(4 * LEAST_RADIUS, 8 * Number.EPSILON * Math.abs(box[longest]));
  const axis = box[longest + 3] - box[longest] > least ? longest : -1;
  return {
    index: 0,
    depth,
    x,
    y,
    z,
    radius,
    axis,
    first,
    end,
    firstLeaf: 0,
    endLeaf: 0,
    children: undefined,
  };
}

/** The children of a cell, made now if it has none; or nothing, if it cannot be cut. */
export function split(tree: Tree, cell: Cell): Cell["children"] {
  const { first, end, depth, axis } = cell;
  if (!cell.children && axis >= 0) {
    const middle = partition(tree, first, end, axis, axis === 0 ? cell.x : axis === 1 ? cell.y : cell.z);
    cell.children = [makeCell(tree, first, middle, depth + 1), makeCell(tree, middle, end, depth + 1)];
  }
  return cell.children;
}

/** Lists and numbers the cells and leaves, once the last cut is made. */
function list(tree: Tree, cell: Cell): void {
  cell.index = tree.cells.push(cell) - 1;
  cell.firstLeaf = tree.leaves.length;
  if (cell.children) for (const child of cell.children) list(tree, child);
  else tree.leaves.push(cell);
  cell.endLeaf = tree.leaves.length;
}

/** 0, 1, …, count − 1. */
export function countUpTo(count: number): Int32Array {
  const indices = new Int32Array(count);
  for (let i = 0; i < count; i++) indices[i] = i;
  return indices;
}

function grow(points: Float64Array, leafSize: number): [Tree, Cell] {
  const places = countUpTo(points.length / 3);
  const tree: Tree = { cells: [], leaves: [], points: points.slice(), places, box: new Float64Array(6) };
  const root = makeCell(tree, 0, places.length, 0);
  for (const pending = [root]; pending.length > 0; ) {
    const cell = pending.pop();
    if (cell && pointCount(cell) > leafSize) pending.push(...(split(tree, cell) ?? []));
  }
  return [tree, root];
}

/**
 * Sorts the sources and the targets, one or more of each, into trees; or into one tree, if they are the same array.
 * Leaves have at most `leafSize` points where they can be cut at all. A sparse leaf beside a dense cluster would be
 * summed directly with the whole of it, so such leaves are cut further, until they lie apart from it by `ratio`.
 */
export function buildTrees(
  sourcePoints: Float64Array,
  targetPoints: Float64Array,
  leafSize: number,
  ratio: number,
): [Tree, Tree] {
  const [sources, sourceRoot] = grow(sourcePoints, leafSize);
  const [targets, targetRoot] =
    targetPoints === sourcePoints ? [sources, sourceRoot] : grow(targetPoints, leafSize);

  function refine(source: Cell, target: Cell): void {
    // A few leaves' worth of pairs cost less than the translations that more cells would bring.
    if (pointCount(source) * pointCount(target) <= 4 * leafSize * leafSize) return;
    if (source === target) {
      const [left, right] = source.children ?? [];
      if (!left || !right) return;
      refine(left, left);
      refine(left, right);
      refine(right, right);
    } else if (!areApart(source, target, ratio)) {
      if (source.radius > target.radius)
        for (const child of split(sources, source) ?? []) refine(child, target);
      else for (const child of split(targets, target) ?? []) refine(source, child);
    }
  }

  refine(sourceRoot, targetRoot);
  list(sources, sourceRoot);
  if (targets !== sources) list(targets, targetRoot);
  return [sources, targets];
}
