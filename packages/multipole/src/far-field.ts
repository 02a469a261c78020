// The part of a sum that goes through expansions, on the kernels of assembly/leaves.ts and assembly/translate.ts.
import { axialTable, laplaceMatrices } from "./axial.js";
import { leafCost } from "./costs.js";
import { degreeStart, gradientTable, recurrenceTable } from "./harmonics.js";
import type { Machine, Run, Store } from "./machine.js";
import { mostDerivatives, orderAt } from "./orders.js";
import type { Problem } from "./problem.js";
import { swapTable } from "./rotation.js";
import type { Schedule } from "./schedule.js";
import { LEAST_RADIUS, type Tree } from "./tree.js";

/** An `Expansion` of assembly/far.ts is four doubles and four integers. */
const EXPANSION_BYTES = 48;

/** The real expansions of a cell. */
export function partCount({ equation, dimension }: Problem): number {
  return equation === "stokes" ? dimension + 1 : equation === "helmholtz" ? 2 : 1;
}

/** The multipole or the local expansions of a tree. */
class Expansions {
  readonly address: number;
  readonly leaves: number;
  readonly leafCount: number;
  readonly cost: number;
  private readonly integers: Int32Array;

  constructor(
    { store, problem }: Machine,
    tree: Tree,
    private readonly orders: Int32Array,
  ) {
    const doubles = store.float64((tree.cells.length * EXPANSION_BYTES) / 8);
    this.address = store.pointer(doubles);
    this.integers = new Int32Array(doubles.buffer, doubles.byteOffset, 2 * doubles.length);
    for (const { index, x, y, z, radius, first, end } of tree.cells) {
      doubles.set([x, y, z, Math.max(radius, LEAST_RADIUS)], 6 * index);
      this.integers.set([first, end], 12 * index + 8);
    }
    const leaves = tree.leaves.filter(({ index }) => orders[index] !== 0);
    this.leaves = store.integers(leaves.map(({ index }) => this.address + EXPANSION_BYTES * index));
    this.leafCount = leaves.length;
    this.cost = leaves.reduce(
      (sum, { index, first, end }) => sum + (end - first) * leafCost(problem, orderAt(orders[index], 1)),
      0,
    );
  }

  /** Gives each cell its order for this many derivatives, and zeroed coefficients in `store`. */
  allocate(store: Store, problem: Problem, derivatives: number): void {
    const { orders, integers } = this;
    const sizes = orders.map(
      (all) => all && partCount(problem) * degreeStart(problem.dimension, orderAt(all, derivatives) + 1),
    );
    let address = store.pointer(store.float64(sizes.reduce((a, b) => a + b, 0)));
    for (let cell = 0; cell < orders.length; address += 8 * sizes[cell++]) {
      integers[12 * cell + 10] = orderAt(orders[cell], derivatives);
      integers[12 * cell + 11] = address;
    }
  }
}

/** Strengths or values at each point, as `slots` derivatives (1, x, y, z, xx, xy, xz, yy, yz, zz) of each part. */
export interface Slotted {
  values: Float64Array;
  slots: number;
}

export class FarField {
  readonly cost: number;
  private readonly multipoles: Expansions;
  private readonly locals: Expansions;
  private readonly passes: { kind: number; pairs: number; groups: number; count: number; cost: number }[];
  private readonly maxOrder: number;
  private readonly tables: Record<string, number>;

  constructor(
    private readonly machine: Machine,
    sources: Tree,
    targets: Tree,
    { sourceOrders, targetOrders, passes }: Schedule,
  ) {
    const { problem, store } = machine;
    const { dimension } = problem;
    this.multipoles = new Expansions(machine, sources, sourceOrders);
    this.locals = new Expansions(machine, targets, targetOrders);
    this.passes = passes.map(({ kind, rows, groups, cost }) => {
      const from = kind === "split" ? this.locals : this.multipoles;
      const to = kind === "merge" ? this.multipoles : this.locals;
      const pairs = store.int32(rows.length);
      pairs.set(rows);
      for (let i = 0; i < rows.length; i += 4) {
        pairs[i] = from.address + EXPANSION_BYTES * rows[i];
        pairs[i + 1] = to.address + EXPANSION_BYTES * rows[i + 1];
      }
      const code = ["merge", "convert", "split"].indexOf(kind);
      return {
        kind: code,
        pairs: store.pointer(pairs),
        groups: store.integers(groups),
        count: groups.length - 1,
        cost,
      };
    });
    this.cost = [this.multipoles, ...passes, this.locals].reduce((sum, { cost }) => sum + cost, 0);

    const highest = (most: number, orders: number): number =>
      Math.max(most, orderAt(orders, mostDerivatives(problem)));
    const maxOrder = targetOrders.reduce(highest, sourceOrders.reduce(highest, 1));
    const gradient = gradientTable(dimension, maxOrder);
    const axial = axialTable(dimension, maxOrder);
    const matrices = (convert: boolean): number =>
      problem.equation === "helmholtz"
        ? 0
        : store.doubles(laplaceMatrices(dimension, maxOrder, axial, convert));
    this.maxOrder = maxOrder;
    this.tables = {
      recurrence: store.doubles(recurrenceTable(dimension, maxOrder)),
      gradient: store.doubles(gradient.rows),
      gradientCounts: store.integers(gradient.counts),
      swaps: dimension === 3 ? store.doubles(swapTable(maxOrder)) : 0,
      axial: store.doubles(axial),
      shiftMatrices: matrices(false),
      convertMatrices: matrices(true),
    };
  }

  /** Adds the field of `strengths` to `field`, to the tolerance in this many derivatives of the kernel. */
  apply(run: Run, derivatives: number, strengths: Slotted, field: Slotted): void {
    const { multipoles, locals, maxOrder } = this;
    const { problem, kernels, constants, hankel, sources, targets } = this.machine;
    const { store } = run;
    multipoles.allocate(store, problem, derivatives);
    locals.allocate(store, problem, derivatives);
    // Translations take seven lines and two blocks of couples; leaves take less, with up to 36 derived expansions.
    const size = degreeStart(problem.dimension, maxOrder + 2);
    const scratchBytes = 1024 * (maxOrder + 3) + 384 * size;
    const record = store.record({
      dimension: problem.dimension,
      complex: problem.equation === "helmholtz",
      parts: partCount(problem),
      derivatives,
      strengthSlots: strengths.slots,
      fieldSlots: field.slots,
      maxOrder,
      constants,
      hankel,
      ...this.tables,
      sources,
      targets,
      strengths: store.pointer(strengths.values),
      field: store.pointer(field.values),
      scratch: store.pointer(store.float64((run.threads * scratchBytes) / 8)),
      scratchBytes,
    });
    run.inSlices(multipoles.leafCount, multipoles.cost, (first, count, threads) =>
      kernels.parallel("formMultipoles", count, threads, record, multipoles.leaves + 4 * first),
    );
    for (const { kind, pairs, groups, count, cost } of this.passes) {
      run.inSlices(count, cost, (first, slice, threads) =>
        kernels.parallel("translate", slice, threads, record, kind, pairs, groups + 4 * first),
      );
    }
    run.inSlices(locals.leafCount, locals.cost, (first, count, threads) =>
      kernels.parallel("evaluateLocals", count, threads, record, locals.leaves + 4 * first),
    );
  }
}
