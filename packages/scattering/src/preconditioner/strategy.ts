// Decides whether the preconditioner will pay, builds it when it is first needed, and keeps it.
// Costs are counted in products: one convolution with its share of the vector operations.
import { type ComplexArray, cAbs } from "@trapezia/core";
import type { Operator } from "@trapezia/linalg";
import { hasSimd, threadCount } from "@trapezia/parallel";
import { type Box, product, sidesOf, supportOf, wholeBox } from "../box.js";
import type { Attempt, Goal } from "../iteration.js";
import type { Medium } from "../medium.js";
import { measureDissection } from "./dissection.js";
import { type Preconditioner, sparsifyingPreconditioner } from "./sparsifying.js";

/** The potential outside the box turns the phase of a wave by at most this, which costs the iteration nothing. */
const NEGLECTED_PHASE = 0.05;
/** With the Krylov vectors, factors of this size still fit in WebAssembly memory. */
const MAX_BYTES = 2.9e9;
/** A solve that the preconditioner would take past this much memory uses it only if it is really hard. */
const MODEST_BYTES = 1.4e9;
const HARD_PRODUCTS = 500;
/** Preconditioned GMRES takes 5 to 20 iterations. One that needs this many is not being helped. */
const PRECONDITIONED_ITERATIONS = 300;
export const PLAIN: Attempt[] = [
  { method: "bicgstab", maxIterations: Number.MAX_SAFE_INTEGER },
  { method: "gmres", maxIterations: Number.MAX_SAFE_INTEGER },
];

/** The box to factor on. One that is nearly the whole grid would not repay the product that each use of it costs. */
function boxOf({ grid: { shape, step }, k, potential }: Medium): Box {
  const support = supportOf(shape, potential, NEGLECTED_PHASE / (cAbs(k) * step * Math.max(...shape)));
  if (!support) return wholeBox(shape);
  const box = {
    from: support.from.map((index) => Math.max(0, index - 2)),
    to: support.to.map((index, d) => Math.min(shape[d], index + 2)),
  };
  return product(sidesOf(box)) < 0.7 * product(shape) ? box : wholeBox(shape);
}

/** The most by which the medium changes the phase of a wave along a row or a column: k·∫|√(1 − V) − 1|. */
function phaseChange({ grid: { shape, step }, k, potential: { re, im } }: Medium): number {
  const columns = new Float64Array(shape[1]);
  let most = 0;
  for (let i = 0, at = 0; i < shape[0]; i++) {
    let row = 0;
    for (let j = 0; j < shape[1]; j++, at++) {
      const change =
        (Math.abs(re[at]) + Math.abs(im[at])) / (1 + Math.sqrt(Math.abs(1 - re[at]) + Math.abs(im[at])));
      row += change;
      columns[j] += change;
    }
    most = Math.max(most, row);
  }
  return cAbs(k) * step * columns.reduce((a, b) => Math.max(a, b), most);
}

export class Strategy {
  private readonly box: Box | undefined;
  private built: Preconditioner | undefined;

  constructor(
    private readonly caller: string,
    private readonly medium: Medium,
    private readonly wanted: boolean | undefined,
    private readonly threads: number | undefined,
  ) {
    const { shape, step } = medium.grid;
    if (wanted === false) return;
    const box = shape.length === 2 ? boxOf(medium) : undefined;
    const obstacle = !box
      ? "a grid in two dimensions"
      : !hasSimd()
        ? "WebAssembly SIMD"
        : Math.min(...shape) < 3
          ? "at least 3 nodes along each axis"
          : cAbs(medium.k) * step > Math.PI
            ? "at least 2 points per wavelength"
            : measureDissection(box).factorBytes + 16 * 16 * product(shape) > MAX_BYTES
              ? "more WebAssembly memory than there is for a medium of this size"
              : undefined;
    if (obstacle && wanted) throw new RangeError(`${caller}: the preconditioner needs ${obstacle}`);
    this.box = obstacle ? undefined : box;
  }

  /** The methods to try in turn. */
  attempts(operator: Operator<ComplexArray>, potential: ComplexArray, goal: Goal): Attempt[] {
    const { box, medium } = this;
    if (!box) return PLAIN;
    const preconditioned: Attempt = {
      method: "gmres",
      maxIterations: PRECONDITIONED_ITERATIONS,
      preconditioner: () => {
        const threads = threadCount(this.caller, this.threads, product(sidesOf(box)) >= 20_000);
        this.built ??= sparsifyingPreconditioner({ medium, box, potential, operator, threads }, goal);
        return this.built.apply;
      },
    };
    if (this.wanted || this.built) return [preconditioned, ...PLAIN];

    const digits = -Math.log10(goal.tolerance);
    // Fitted to BiCGSTAB on Gaussians from 8 to 128 wavelengths. Media that trap waves need more.
    const plain = digits * (0.7 + 0.36 * phaseChange(medium));
    const cost = this.cost(box, digits);
    if (plain > cost) return [preconditioned, ...PLAIN];
    // Should the estimate be too hopeful, change over once the plain iteration has spent as much again.
    return [{ method: "bicgstab", maxIterations: Math.ceil(0.75 * cost) }, preconditioned, ...PLAIN];
  }

  /** Of a preconditioned solve, from measured times in nanoseconds. */
  private cost(box: Box, digits: number): number {
    const nodes = product(this.medium.grid.shape);
    const { work, factorBytes } = measureDissection(box);
    const iterations = 0.8 * digits;
    const productTime = 2.6 * nodes * Math.log2(nodes);
    const time = 12 * work + factorBytes * (0.8 + 0.12 * iterations);
    const products = time / productTime + iterations * (product(sidesOf(box)) < nodes ? 2.5 : 1.5);
    const bytes = factorBytes + 16 * nodes * (2 * iterations + 14);
    return bytes > MODEST_BYTES ? Math.max(products, HARD_PRODUCTS) : products;
  }

  dispose(): void {
    this.built?.dispose();
  }
}
