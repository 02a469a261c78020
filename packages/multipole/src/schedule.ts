// From a list of interactions to passes over the expansions: up the tree of sources, across, and down that of targets.
import { translationCost } from "./costs.js";
import { type Interactions, PairList } from "./interactions.js";
import { combine, type Orders, orderAt, orderRule, UNREACHABLE } from "./orders.js";
import type { Problem } from "./problem.js";
import { distanceBetween, LEAST_RADIUS, type Tree } from "./tree.js";

/** Translations that can run together. No two groups of rows have a destination in common. */
export interface Pass {
  kind: "merge" | "convert" | "split";
  rows: Int32Array;
  /** The first row of each group, and the end of the last. */
  groups: number[];
  cost: number;
}

export interface Schedule {
  /** The orders of each cell's multipole and local expansion; 0 where it needs none. */
  sourceOrders: Int32Array;
  targetOrders: Int32Array;
  passes: Pass[];
}

/** A stable counting sort of `items` by a key below `range`. */
function sortBy(items: Int32Array, range: number, key: (item: number) => number): Int32Array<ArrayBuffer> {
  const starts = new Int32Array(range + 1);
  const keys = items.map(key);
  for (let i = 0; i < items.length; i++) starts[keys[i] + 1]++;
  for (let i = 1; i < range; i++) starts[i] += starts[i - 1];
  const sorted = new Int32Array(items.length);
  for (let i = 0; i < items.length; i++) sorted[starts[keys[i]]++] = items[i];
  return sorted;
}

/** Groups the pairs by destination, and sorts each group by order, since a batch runs at the highest of its orders. */
function makePass(problem: Problem, kind: Pass["kind"], { rows, count }: PairList): Pass {
  let items = new Int32Array(count).map((_, i) => i);
  const groupOf = new Map<number, number>();
  for (let i = 0; i < count; i++) groupOf.set(rows[4 * i + 1], (groupOf.get(rows[4 * i + 1]) ?? 0) + 1);
  // Large groups fill their batches with like orders; many groups keep the threads busy.
  const groupSize = Math.max(16, Math.min(512, count / 64));
  const groups = [0];
  let filled = 0;
  for (const cell of Int32Array.from(groupOf.keys()).sort()) {
    filled += groupOf.get(cell) ?? 0;
    groupOf.set(cell, groups.length - 1);
    if (filled === count || filled - groups[groups.length - 1] >= groupSize) groups.push(filled);
  }
  items = sortBy(items, 256, (i) => orderAt(rows[4 * i + 3], 1));
  items = sortBy(items, 256, (i) => orderAt(rows[4 * i + 2], 1));
  items = sortBy(items, groups.length, (i) => groupOf.get(rows[4 * i + 1]) ?? 0);
  const sorted = new Int32Array(4 * count);
  let cost = 0;
  for (let i = 0; i < count; i++) {
    for (let column = 0; column < 4; column++) sorted[4 * i + column] = rows[4 * items[i] + column];
    cost += translationCost(problem, orderAt(sorted[4 * i + 2], 1));
  }
  return { kind, rows: sorted, groups, cost };
}

/** The orders of each cell: enough for its own conversions, which `column` of `far` lists, and for its parent's. */
function cellOrders(
  problem: Problem,
  tree: Tree,
  far: PairList,
  column: number,
  given: Float64Array,
): Int32Array {
  const orders = new Int32Array(tree.cells.length);
  for (let i = 0; i < 4 * far.count; i += 4) {
    const cell = far.rows[i + column];
    orders[cell] = combine(orders[cell], far.rows[i + column + 2], Math.max);
  }
  // Cutting a child shorter than its parent adds an error at each level, so these get a small share of the tolerance.
  const ordersFor = orderRule(problem, problem.tolerance / 16);
  const clearance = given.slice();
  for (const parent of tree.cells) {
    const above: Orders = orders[parent.index];
    for (const child of (above !== 0 && parent.children) || []) {
      const distance = clearance[parent.index] - distanceBetween(parent, child);
      const enough = ordersFor(Math.max(child.radius, LEAST_RADIUS), distance);
      const inherited = enough === UNREACHABLE ? above : combine(above, enough, Math.min);
      orders[child.index] = combine(orders[child.index], inherited, Math.max);
      clearance[child.index] = Math.min(clearance[child.index], distance);
    }
  }
  return orders;
}

/** The shifts between parents and children, level by level from the root. */
function shiftPasses(problem: Problem, kind: "merge" | "split", tree: Tree, orders: Int32Array): Pass[] {
  const levels = new Map<number, PairList>();
  for (const { index, depth, children } of tree.cells) {
    if (orders[index] === 0 || !children) continue;
    const level = levels.get(depth) ?? new PairList();
    levels.set(depth, level);
    for (const child of children) {
      const [from, to] = kind === "merge" ? [child.index, index] : [index, child.index];
      level.add(from, to, orders[from], orders[to]);
    }
  }
  return [...levels].sort(([a], [b]) => a - b).map(([, level]) => makePass(problem, kind, level));
}

export function makeSchedule(
  problem: Problem,
  sources: Tree,
  targets: Tree,
  interactions: Interactions,
): Schedule {
  const { far, sourceClearance, targetClearance } = interactions;
  const sourceOrders = cellOrders(problem, sources, far, 0, sourceClearance);
  const targetOrders =
    sources === targets ? sourceOrders : cellOrders(problem, targets, far, 1, targetClearance);
  const passes = [
    ...shiftPasses(problem, "merge", sources, sourceOrders).reverse(),
    makePass(problem, "convert", far),
    ...shiftPasses(problem, "split", targets, targetOrders),
  ];
  return { sourceOrders, targetOrders, passes };
}
