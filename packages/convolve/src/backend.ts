import type { ComplexArray } from "@trapezia/core";
import type { Spread } from "./slab-exchange.js";

/** A checked convolution problem, in two or three dimensions. */
export interface Problem {
  shape: readonly number[];
  kernel: ComplexArray;
  even: boolean;
  threads: number;
  /** When the grid is dealt out to ranks; `shape` and `kernel` are then this rank's part. */
  spread?: Spread;
}

/** What the WebAssembly and the fft.js back ends both provide. */
export interface Backend {
  /** out = add + kernel ∗ (weight·x). Any of the arrays may be the same. */
  apply(x: ComplexArray, out: ComplexArray, weight?: ComplexArray, add?: ComplexArray): void;
  dispose(): void;
}
