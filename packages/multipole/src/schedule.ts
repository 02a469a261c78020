// From a list of interactions to passes over the expansions: up the tree of sources, across, and down that of targets.
import { translationCost } from "./costs.js";
import { type Interactions, PairList } from "./interactions.js";
import { combine, type Orders, orderAt, orderRule, UNREACHABLE } from "./orders.js";
import type { Problem } from "./problem.js";
import { countUpTo, distanceBetween, LEAST_RADIUS, type Tree } from "./tree.js";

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

/** A stable counting sort of `items` by their `keys`, which lie below `range`. */
function sortBy(items: Int32Array, keys: Int32Array, range: number): Int32Array {
  const starts = new Int32Array(range + 1);
  for (let i = 0; i < items.length; i++) starts[keys[i] + 1]++;
  for (let i = 1; i < range; i++) starts[i] += starts[i - 1];
  const sorted = new Int32Array(items.length);
  for (let i = 0; i < items.length; i++) sorted[starts[keys[items[i]]]++] = items[i];
  return sorted;
}

/** For each pair, the order in `column` of its row. The order for one derivative stands for all four. */
function orderKeys({ rows, count }: PairList, column: number): Int32Array {
  const keys = new Int32Array(count);
  for (let i = 0; i < count; i++) keys[i] = orderAt(rows[4 * i + column], 1);
  return keys;
}

/** Shares the destinations out among groups of neighbours, and gives each pair its group as a key. */
function groupKeys({ rows, count }: PairList): { keys: Int32Array; groups: number[] } {
  const keys = new Int32Array(count);
  let low = count > 0 ? rows[1] : 0;
  let high = low;
  for (let i = 0; i < count; i++) {
    keys[i] = rows[4 * i + 1];
    low = Math.min(low, keys[i]);
    high = Math.max(high, keys[i]);
  }
  // This holds each cell's count of pairs at first, and then its group.
  const cells = new Int32Array(high - low + 1);
  for (let i = 0; i < count; i++) cells[keys[i] - low]++;
  // Large groups fill their batches with like orders; many groups keep the threads busy.
  const groupSize = Math.max(16, Math.min(512, count / 64));
  const groups = [0];
  for (let cell = 0, filled = 0; cell < cells.length; cell++) {
    filled += cells[cell];
    cells[cell] = groups.length - 1;
    if (filled === count || filled - groups[groups.length - 1] >= groupSize) groups.push(filled);
  }
  for (let i = 0; i < count; i++) keys[i] = cells[keys[i] - low];
  return { keys, groups };
}

/** Groups the pairs by destination, and sorts each group by order, since a batch runs at the highest of its orders. */
function makePass(problem: Problem, kind: Pass["kind"], pairs: PairList): Pass {
  const { keys, groups } = groupKeys(pairs);
  const fromOrders = orderKeys(pairs, 2);
  const byOrder = sortBy(sortBy(countUpTo(pairs.count), orderKeys(pairs, 3), 256), fromOrders, 256);
  const items = sortBy(byOrder, keys, groups.length);
  const rows = new Int32Array(4 * pairs.count);
  let cost = 0;
  for (let i = 0; i < pairs.count; i++) {
    for (let column = 0; column < 4; column++) rows[4 * i + column] = pairs.rows[4 * items[i] + column];
    cost += translationCost(problem, fromOrders[i]);
  }
  return { kind, rows, groups, cost };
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
