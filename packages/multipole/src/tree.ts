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
}

/** The least radius of a cell. It scales the expansions, and its third power must stay in range. */
export const LEAST_RADIUS = 1e-60;

export function distanceBetween(a: Cell, b: Cell): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2 + (a.z - b.z) ** 2);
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

/** Writes the least and the greatest coordinate along each axis, among a range of points, to `box`. */
export function boundingBox(points: Float64Array, first: number, end: number, box: Float64Array): void {
  for (let axis = 0; axis < 3; axis++) {
    let low = Number.POSITIVE_INFINITY;
    let high = Number.NEGATIVE_INFINITY;
    for (let i = 3 * first + axis; i < 3 * end; i += 3) {
      const x = points[i];
      if (x < low) low = x;
      if (x > high) high = x;
    }
    box[axis] = low;
    box[axis + 3] = high;
  }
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

function addCell(
  tree: Tree,
  first: number,
  end: number,
  depth: number,
  leafSize: number,
  box: Float64Array,
): Cell {
  const { points, cells, leaves } = tree;
  boundingBox(points, first, end, box);
  const x = (box[0] + box[3]) / 2;
  const y = (box[1] + box[4]) / 2;
  const z = (box[2] + box[5]) / 2;
  const radius = radiusAbout(points, first, end, x, y, z);
  let longest = box[4] - box[1] > box[3] - box[0] ? 1 : 0;
  if (box[5] - box[2] > box[longest + 3] - box[longest]) longest = 2;
  const extent = box[longest + 3] - box[longest];
  const cut = (box[longest] + box[longest + 3]) / 2;
  const firstLeaf = leaves.length;
  const cell: Cell = {
    index: cells.length,
    depth,
    x,
    y,
    z,
    radius,
    first,
    end,
    firstLeaf,
    endLeaf: 0,
    children: undefined,
  };
  cells.push(cell);
  // A side of a few roundings has no middle to speak of.
  if (end - first > leafSize && extent > Math.max(4 * LEAST_RADIUS, 8 * Number.EPSILON * Math.abs(cut))) {
    const middle = partition(tree, first, end, longest, cut);
    cell.children = [
      addCell(tree, first, middle, depth + 1, leafSize, box),
      addCell(tree, middle, end, depth + 1, leafSize, box),
    ];
  } else leaves.push(cell);
  cell.endLeaf = leaves.length;
  return cell;
}

/** 0, 1, …, count − 1. */
export function countUpTo(count: number): Int32Array {
  const indices = new Int32Array(count);
  for (let i = 0; i < count; i++) indices[i] = i;
  return indices;
}

/** Sorts one or more points into cells, until each leaf has at most `leafSize` of them or cannot be cut. */
export function buildTree(points: Float64Array, leafSize: number): Tree {
  const places = countUpTo(points.length / 3);
  const tree: Tree = { cells: [], leaves: [], points: points.slice(), places };
  addCell(tree, 0, places.length, 0, leafSize, new Float64Array(6));
  return tree;
}
