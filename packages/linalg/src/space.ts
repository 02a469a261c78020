import type { Complex } from "@trapezia/core";
import type { Sums, VectorKind } from "./vectors.js";

/**
 * Entries handled by one call of an operation. The engine compiles a function that is called often far sooner than
 * one long loop, and short partial sums are more accurate.
 */
const BLOCK = 2048;

function scaleBlock(from: number, to: number, out: Float64Array, factor: number, x: Float64Array): void {
  for (let i = from; i < to; i++) out[i] = factor * x[i];
}

/** Vectors of one kind and length, which may be spread over several processes. */
export class Space<V> {
  constructor(
    readonly kind: VectorKind<V>,
    private readonly length: number,
    private readonly allocate: (length: number) => Float64Array = (count) => new Float64Array(count),
    private readonly reduce?: (partialSums: Float64Array) => void,
  ) {}

  private forBlocks(visit: (from: number, to: number) => void): void {
    for (let from = 0; from < this.length; from += BLOCK) visit(from, Math.min(this.length, from + BLOCK));
  }

  /** The sum over the blocks of all processes. */
  sum(block: (from: number, to: number) => Sums): Sums {
    const sums = new Float64Array(3);
    this.forBlocks((from, to) => {
      const { re, im, square } = block(from, to);
      sums[0] += re;
      sums[1] += im;
      sums[2] += square;
    });
    this.reduce?.(sums);
    return { re: sums[0], im: sums[1], square: sums[2] };
  }

  create(): V {
    return this.kind.create(() => this.allocate(this.length));
  }

  dot(x: V, y: V): Sums {
    return this.sum((from, to) => this.kind.dot(from, to, x, y));
  }

  norm(x: V): number {
    return Math.sqrt(this.dot(x, x).square);
  }

  /** y += a·x; returns dot(probe, y). */
  update(y: V, a: Complex, x: V, probe: V): Sums {
    return this.sum((from, to) => this.kind.update(from, to, y, a, x, probe));
  }

  /** out = x + a·y + b·z; `out` may be any of the three. */
  combine(out: V, x: V, a: Complex, y: V, b: Complex = { re: 0, im: 0 }, z: V = y): void {
    this.forBlocks((from, to) => this.kind.combine(from, to, out, x, a, y, b, z));
  }

  /** out = factor·x. */
  scale(out: V, factor: number, x: V): void {
    const sources = this.kind.parts(x);
    for (const [part, target] of this.kind.parts(out).entries()) {
      this.forBlocks((from, to) => scaleBlock(from, to, target, factor, sources[part]));
    }
  }

  clear(x: V): void {
    for (const part of this.kind.parts(x)) part.fill(0);
  }
}
