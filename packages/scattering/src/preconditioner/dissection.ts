// Nested dissection of a box of nodes (George, SIAM J. Numer. Anal. 10, 1973): cut the longer side by a line, and go on
// in both halves. The layout of a front is described in assembly/front.ts.
import type { Workspace } from "@trapezia/parallel";
import type { Box } from "../box.js";

/** Regions of at most this many nodes are eliminated whole: smaller fronts cost more in bookkeeping than they save. */
const LEAF = 20;
const TILE_BYTES = 128;
const FRONT_WORDS = 9;
const SCHUR_WORD = 8;

/** The rows [top, bottom) and columns [left, right). */
type Region = readonly [top: number, bottom: number, left: number, right: number];

const areaOf = ([top, bottom, left, right]: Region): number => (bottom - top) * (right - left);
const regionOf = ({ from, to }: Box): Region => [from[0], to[0], from[1], to[1]];
const tilesFor = (count: number): number => Math.ceil(count / 4);

/** The separator of a region, then its two halves if it has any. */
function split(region: Region): Region[] {
  const [top, bottom, left, right] = region;
  if (areaOf(region) <= LEAF) return [region];
  if (bottom - top >= right - left) {
    const row = (top + bottom) >> 1;
    return [
      [row, row + 1, left, right],
      [top, row, left, right],
      [row + 1, bottom, left, right],
    ];
  }
  const column = (left + right) >> 1;
  return [
    [top, bottom, column, column + 1],
    [top, bottom, left, column],
    [top, bottom, column + 1, right],
  ];
}

/** The region with the ring around it, as far as that lies in the box. */
const grown = ([top, bottom, left, right]: Region, box: Region): Region => [
  Math.max(top - 1, box[0]),
  Math.min(bottom + 1, box[1]),
  Math.max(left - 1, box[2]),
  Math.min(right + 1, box[3]),
];

/** What a subtree needs. */
export interface Size {
  fronts: number;
  nodes: number;
  vectorTiles: number;
  factorBytes: number;
  /** For the Schur complements of its descendants, and scratch space. */
  stackBytes: number;
  /** Products of two tiles. */
  work: number;
  schurBytes: number;
}

function sizeOf(region: Region, box: Region, known: Map<string, Size>): Size {
  const outer = grown(region, box);
  const key = `${region[1] - region[0]} ${region[3] - region[2]} ${outer.map((edge, i) => edge - region[i])}`;
  const found = known.get(key);
  if (found) return found;
  const [separator, ...halves] = split(region);
  const children = halves.map((half) => sizeOf(half, box, known));
  const sum = (part: keyof Size): number => children.reduce((total, child) => total + child[part], 0);
  const ringNodes = areaOf(outer) - areaOf(region);
  const [own, ring] = [tilesFor(areaOf(separator)), tilesFor(ringNodes)];
  const size = {
    fronts: 1 + sum("fronts"),
    nodes: areaOf(separator) + 2 * ringNodes + sum("nodes"),
    vectorTiles: own + ring + sum("vectorTiles"),
    factorBytes: TILE_BYTES * own * (own + 2 * ring) + sum("factorBytes"),
    stackBytes:
      sum("schurBytes") + Math.max(TILE_BYTES * (own + ring), ...children.map((child) => child.stackBytes)),
    work: own ** 3 / 3 + own * ring * (own + ring) + sum("work"),
    schurBytes: TILE_BYTES * ring * ring,
  };
  known.set(key, size);
  return size;
}

export const measureDissection = (box: Box): Size => sizeOf(regionOf(box), regionOf(box), new Map());

/** Fronts that do not depend on each other. */
export interface Level {
  /** Their addresses. */
  list: Int32Array;
  sizes: Size[];
  setSchur(index: number, pointer: number): void;
}

/** Writes the fronts, and returns those of the first levels, the root's first. The last level stands for all below it. */
export function dissect(space: Workspace, box: Box, width: number, maxDepth: number): Level[] {
  const whole = regionOf(box);
  const known = new Map<string, Size>();
  const total = sizeOf(whole, whole, known);
  const [fronts, nodes] = [space.int32(total.fronts * FRONT_WORDS), space.int32(total.nodes)];
  const [frontsAt, nodesAt] = [space.pointer(fronts), space.pointer(nodes)];
  let factors = space.pointer(space.float64(total.factorBytes / 8));
  let vector = space.pointer(space.float32(8 * total.vectorTiles));
  let [nextWord, nextNode] = [0, 0];
  const add = (top: number, bottom: number, left: number, right: number): void => {
    for (let i = top; i < bottom; i++) for (let j = left; j < right; j++) nodes[nextNode++] = i * width + j;
  };
  const levels: { word: number; size: Size }[][] = [];

  function write(region: Region, depth: number): number {
    const word = nextWord;
    nextWord += FRONT_WORDS;
    if (depth <= maxDepth) {
      levels[depth] ??= [];
      levels[depth].push({ word, size: sizeOf(region, whole, known) });
    }
    const parts = split(region);
    const outer = grown(region, whole);
    const first = nextNode;
    add(parts[0][0], parts[0][1], parts[0][2], parts[0][3]);
    const own = nextNode - first;
    add(outer[0], region[0], outer[2], outer[3]);
    add(region[1], outer[1], outer[2], outer[3]);
    add(region[0], region[1], outer[2], region[2]);
    add(region[0], region[1], region[3], outer[3]);
    const ring = nextNode - first - own;
    fronts[word] = own;
    fronts[word + 1] = ring;
    fronts[word + 2] = nodesAt + 4 * first;
    fronts[word + 3] = nodesAt + 4 * nextNode;
    fronts[word + 4] = factors;
    fronts[word + 5] = vector;
    nextNode += ring;
    factors += TILE_BYTES * tilesFor(own) * (tilesFor(own) + 2 * tilesFor(ring));
    vector += 32 * (tilesFor(own) + tilesFor(ring));
    for (let half = 1; half < parts.length; half++) fronts[word + 5 + half] = write(parts[half], depth + 1);
    return frontsAt + 4 * word;
  }
  write(whole, 0);

  return levels.map((level) => {
    const list = space.int32(level.length);
    list.set(level.map(({ word }) => frontsAt + 4 * word));
    return {
      list,
      sizes: level.map(({ size }) => size),
      setSchur: (index, pointer) => void fronts.set([pointer], level[index].word + SCHUR_WORD),
    };
  });
}
