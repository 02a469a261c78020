// Which pairs of cells meet through expansions, and which directly: a walk down both trees at once (Dehnen 2002).
import { checkpoint } from "@trapezia/core";
import { openingRatio, pairCost, translationCost } from "./costs.js";
import { type Orders, orderAt, orderRule, UNREACHABLE } from "./orders.js";
import type { ApplyOptions, Problem } from "./problem.js";
import { areApart, type Cell, distanceBetween, LEAST_RADIUS, pointCount, type Tree } from "./tree.js";

/** Translations, as rows (source cell, target cell, orders at the source, orders at the target). */
export class PairList {
  rows = new Int32Array(1024);
  count = 0;

  add(from: number, to: number, fromOrders: Orders, toOrders: Orders): void {
    const at = 4 * this.count++;
    if (at === this.rows.length) {
      const longer = new Int32Array(2 * at);
      longer.set(this.rows);
      this.rows = longer;
    }
    this.rows[at] = from;
    this.rows[at + 1] = to;
    this.rows[at + 2] = fromOrders;
    this.rows[at + 3] = toOrders;
  }
}

/** A run of targets, and the runs of sources (first, end, first, end, …) that it sums directly. */
export interface NearTask {
  first: number;
  end: number;
  runs: number[];
}

export interface Interactions {
  far: PairList;
  /** Where the targets are the sources, a task lists itself and later points only, and acts both ways on those. */
  near: NearTask[];
  /** For each cell, the least distance from its centre to the points that its expansion serves. */
  sourceClearance: Float64Array;
  targetClearance: Float64Array;
  cost: number;
}

/** For each target cell, a distance within which each of its points has a source other than itself. */
function nearestSourceBounds(sources: Tree, targets: Tree): Float64Array {
  const bounds = new Float64Array(targets.cells.length);
  for (const cell of targets.cells.toReversed()) {
    if (cell.children) {
      bounds[cell.index] = Math.max(...cell.children.map(({ index }) => bounds[index]));
      continue;
    }
    let bound = Number.POSITIVE_INFINITY;
    for (let source: Cell | undefined = sources.cells[0]; source; ) {
      const distance = distanceBetween(source, cell);
      if (source.radius > 0 || distance > cell.radius)
        bound = Math.min(bound, distance + source.radius + cell.radius);
      const children: Cell[] = source.children ?? [];
      source = children.toSorted((a, b) => distanceBetween(a, cell) - distanceBetween(b, cell))[0];
    }
    bounds[cell.index] = bound;
  }
  return bounds;
}

export function findInteractions(
  problem: Problem,
  sources: Tree,
  targets: Tree,
  options: ApplyOptions,
): Interactions {
  const mutual = sources === targets;
  const directions = mutual ? 2 : 1;
  const ratio = openingRatio(problem);
  const directCost = pairCost(problem);
  const ordersFor = orderRule(problem, problem.tolerance);
  const far = new PairList();
  const near = targets.leaves.map(({ first, end }): NearTask => ({ first, end, runs: [] }));
  const sourceClearance = new Float64Array(sources.cells.length).fill(Number.POSITIVE_INFINITY);
  const targetClearance = mutual
    ? sourceClearance
    : new Float64Array(targets.cells.length).fill(Number.POSITIVE_INFINITY);
  // A damped kernel is dropped where it is 1e-6 of the tolerance below that of a target's nearest source.
  const horizon = Math.log(1e6 / problem.tolerance) / problem.wavenumber.im;
  const nearest = horizon < problem.diameter ? nearestSourceBounds(sources, targets) : undefined;
  let cost = 0;
  let visits = 0;

  function addNear(target: Cell, source: Cell): void {
    cost += directions * directCost * pointCount(target) * pointCount(source);
    for (let leaf = target.firstLeaf; leaf < target.endLeaf; leaf++) {
      const { first, runs } = near[leaf];
      const last = runs.length - 1;
      if (last > 0 && runs[last] === source.first && !(mutual && runs[last - 1] === first))
        runs[last] = source.end;
      else runs.push(source.first, source.end);
    }
  }

  /** Settles a pair that is well apart, the cheaper way; unless its cells are too large to have expansions. */
  function settle(target: Cell, source: Cell, distance: number): boolean {
    const fromSource = distance - target.radius;
    const fromTarget = distance - source.radius;
    const sourceOrders = ordersFor(Math.max(source.radius, LEAST_RADIUS), fromSource);
    const targetOrders = ordersFor(Math.max(target.radius, LEAST_RADIUS), fromTarget);
    if (sourceOrders === UNREACHABLE || targetOrders === UNREACHABLE) return false;
    const translation = translationCost(problem, (orderAt(sourceOrders, 1) + orderAt(targetOrders, 1)) / 2);
    if (translation > directCost * pointCount(target) * pointCount(source)) {
      addNear(target, source);
      return true;
    }
    cost += directions * translation;
    far.add(source.index, target.index, sourceOrders, targetOrders);
    if (mutual) far.add(target.index, source.index, targetOrders, sourceOrders);
    sourceClearance[source.index] = Math.min(sourceClearance[source.index], fromSource);
    targetClearance[target.index] = Math.min(targetClearance[target.index], fromTarget);
    return true;
  }

  function meet(target: Cell, source: Cell): void {
    if (++visits % 2 ** 18 === 0) checkpoint(options, { stage: "set-up", fraction: 0.4 });
    const distance = distanceBetween(target, source);
    const radii = target.radius + source.radius;
    if (radii === 0 && distance === 0) return;
    if (nearest) {
      const bound = Math.max(nearest[target.index], mutual ? nearest[source.index] : 0);
      if (distance - radii > bound + horizon) return;
    }
    if (areApart(target, source, ratio) && settle(target, source, distance)) return;
    if (target.children && (target.radius > source.radius || !source.children)) {
      meet(target.children[0], source);
      meet(target.children[1], source);
    } else if (source.children) {
      meet(target, source.children[0]);
      meet(target, source.children[1]);
    } else addNear(target, source);
  }

  function meetItself(cell: Cell): void {
    if (cell.children) {
      meetItself(cell.children[0]);
      meet(cell.children[0], cell.children[1]);
      meetItself(cell.children[1]);
    } else if (cell.radius > 0) addNear(cell, cell);
  }

  if (mutual) meetItself(sources.cells[0]);
  else meet(targets.cells[0], sources.cells[0]);
  return { far, near, sourceClearance, targetClearance, cost };
}
