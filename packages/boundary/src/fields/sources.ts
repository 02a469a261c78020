// Away from the boundary a layer potential is a sum over source records. Each holds, in this order: a position;
// the normal times the Jacobian; the single-layer density times the Jacobian; the double-layer density; and a
// quadrature weight in the parameters. All but the last are as smooth as the boundary, and can be interpolated.
import { checkpoint, type RunOptions } from "@trapezia/core";
import { components, scaleNodes } from "../geometry/vectors.js";
import { addProduct, entrySize, type Kernel, Pairs } from "../kernels/kernel.js";

export const recordSize = (dimension: number, width: number): number => 2 * dimension + 2 * width + 1;

const BATCH = 128;

/** Adds up what source records contribute at one target. */
export class Collector {
  readonly total: Float64Array;
  readonly stride: number;
  private readonly pairs: Pairs;
  private readonly single: Float64Array;
  private readonly double: Float64Array;
  private readonly jacobians = new Float64Array(BATCH);

  constructor(
    readonly kernel: Kernel,
    private readonly dimension: number,
    direction: Float64Array,
  ) {
    this.total = new Float64Array(kernel.rows);
    this.stride = recordSize(dimension, kernel.columns);
    this.pairs = new Pairs(dimension, BATCH);
    this.pairs.targetNormal.set(direction);
    this.single = new Float64Array(BATCH * entrySize(kernel));
    this.double = new Float64Array(this.single.length);
  }

  get target(): Float64Array {
    return this.pairs.target;
  }

  /** Starts from zero at this target. */
  aim(targets: Float64Array, index: number): void {
    for (let c = 0; c < this.dimension; c++) this.target[c] = targets[index * this.dimension + c];
    this.total.fill(0);
  }

  /** Adds `factor` times records `from` to `to`. If their positions have another origin, give the target from there. */
  add(records: Float64Array, from: number, to: number, factor: number, target = this.target): void {
    const { kernel, dimension, stride, pairs, single, double, jacobians, total } = this;
    const size = entrySize(kernel);
    for (let first = from; first < to; first += BATCH) {
      pairs.count = Math.min(BATCH, to - first);
      for (let j = 0, at = first * stride; j < pairs.count; j++, at += stride) {
        let square = 0;
        let area = 0;
        for (let c = 0; c < dimension; c++) {
          const d = target[c] - records[at + c];
          pairs.differences[3 * j + c] = d;
          square += d * d;
          area += records[at + dimension + c] ** 2;
        }
        pairs.distances[j] = Math.sqrt(square);
        jacobians[j] = Math.sqrt(area);
        for (let c = 0; c < dimension; c++)
          pairs.normals[3 * j + c] = records[at + dimension + c] / jacobians[j];
      }
      kernel.values(pairs, single, double);
      for (let j = 0, at = first * stride; j < pairs.count; j++, at += stride) {
        const weight = factor * records[at + stride - 1];
        addProduct(kernel, weight, single, j * size, records, at + 2 * dimension, total, 0);
        addProduct(
          kernel,
          weight * jacobians[j],
          double,
          j * size,
          records,
          at + 2 * dimension + kernel.columns,
          total,
          0,
        );
      }
    }
  }
}

export interface SumSettings {
  tolerance: number;
  run: RunOptions;
}

/** The plain sum of all the records at each target. `direction` is the normal that the kernel sees there. */
export function sumRecords(
  kernel: Kernel,
  records: Float64Array,
  targets: Float64Array,
  direction: Float64Array,
  { tolerance, run }: SumSettings,
): Float64Array {
  const dimension = direction.length === 2 ? 2 : 3;
  const { rows, columns } = kernel;
  const stride = recordSize(dimension, columns);
  if (targets.length === 0) return new Float64Array(0);
  if (!kernel.plan) {
    const collector = new Collector(kernel, dimension, direction);
    const out = new Float64Array((targets.length / dimension) * rows);
    for (let i = 0; i * dimension < targets.length; i++) {
      checkpoint(run);
      collector.aim(targets, i);
      collector.add(records, 0, records.length / stride, 1);
      out.set(collector.total, i * rows);
    }
    return out;
  }
  const weights = components(records, stride, stride - 1);
  // A double layer is linear in its normal, which can therefore carry the Jacobian.
  const normals = components(records, stride, dimension, dimension);
  const [single, double] = [0, columns].map((at) =>
    scaleNodes(components(records, stride, 2 * dimension + at, columns), weights),
  );
  const sources = components(records, stride, 0, dimension);
  const sum = kernel.plan({
    dimension,
    sources,
    targets,
    tolerance,
    threads: run.threads,
    signal: run.signal,
  });
  try {
    const strengths = { single, double: double.some((value) => value !== 0) ? double : undefined };
    return sum.apply(
      strengths,
      normals,
      targets.map((_, i) => direction[i % dimension]),
    );
  } finally {
    sum.dispose();
  }
}
