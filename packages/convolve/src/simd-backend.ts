// Pruned FFT convolution in WebAssembly: rows forward, then each slab whole while it is in cache, then rows back.
// The zero padding is never stored or transformed, and no pass reorders frequencies.
import type { ComplexArray } from "@trapezia/core";
import { segment, Workspace } from "@trapezia/parallel";
import type { Backend, Problem } from "./backend.js";
import { kernelModule } from "./kernels.generated.js";
import { allocateSlabs } from "./slab-exchange.js";
import { layOutSlabs } from "./slab-layout.js";

export function simdBackend(problem: Problem): Backend {
  const space = new Workspace();
  try {
    return build(space, problem);
  } catch (error) {
    space.dispose();
    throw error;
  }
}

function build(space: Workspace, { shape, kernel, even, threads, spread }: Problem): Backend {
  const kernels = space.load(kernelModule);
  const wholeShape = spread
    ? shape.with(
        0,
        spread.counts.reduce((a, b) => a + b),
      )
    : shape;
  const layout = layOutSlabs(space, wholeShape, even);
  const { rowPlan, slabAxes, slabCount, symbolCount, symbolPitch, lineOf, scratchPitch } = layout;
  const length = shape[shape.length - 1];
  const rows = shape.slice(0, -1).reduce((a, b) => a * b);
  const bytes = (count: number): Float64Array => space.float64(count / 8);
  const scratch = [space.pointer(bytes(threads * scratchPitch)), scratchPitch] as const;
  const ownSymbols = spread
    ? segment(symbolCount, spread.communicator.size, spread.communicator.rank).count
    : symbolCount;
  const symbols = [space.pointer(bytes(ownSymbols * symbolPitch)), symbolPitch] as const;

  {
    const kernelRows = kernel.re.length / (even ? length : 2 * length - 1);
    const slabs = allocateSlabs(space, symbolCount, 1, kernelRows, spread);
    const temporary = [bytes(8 * kernel.re.length), bytes(8 * kernel.re.length)];
    temporary[0].set(kernel.re);
    temporary[1].set(kernel.im);
    const [re, im] = temporary.map((array) => space.pointer(array));
    const source = [re, im, kernelRows, length, +even, layout.scale] as const;
    const target = [layout.symbolPairs, space.pointer(slabs.byRow), symbolCount, slabs.rowPitch] as const;
    kernels.parallel(
      "transformKernelRows",
      Math.ceil(kernelRows / 2),
      threads,
      ...source,
      rowPlan,
      ...target,
      ...scratch,
    );
    slabs.exchange(false);
    kernels.parallel(
      "transformKernelSlabs",
      slabs.count,
      threads,
      space.pointer(slabs.whole),
      slabs.wholePitch,
      ...slabAxes,
      ...symbols,
      +even,
      lineOf,
      ...scratch,
    );
    for (const array of temporary) space.release(array);
    slabs.release();
  }

  const slabs = allocateSlabs(space, symbolCount, slabCount / symbolCount, rows, spread);
  const rowPass = [
    rows,
    length,
    rowPlan,
    layout.pairs,
    space.pointer(slabs.byRow),
    slabCount,
    slabs.rowPitch,
    ...scratch,
  ] as const;
  const staging: ComplexArray[] = [];
  /** The array itself if kernels can reach it, or else staging array `slot`. */
  const reachable = (array: ComplexArray, slot: number): ComplexArray => {
    if (space.holds(array.re) && space.holds(array.im)) return array;
    staging[slot] ??= { re: space.float64(rows * length), im: space.float64(rows * length) };
    return staging[slot];
  };
  const copy = (from: ComplexArray, to: ComplexArray): ComplexArray => {
    if (from !== to) {
      to.re.set(from.re);
      to.im.set(from.im);
    }
    return to;
  };
  const pointers = ({ re, im }: ComplexArray): [number, number] => [space.pointer(re), space.pointer(im)];
  const input = (array: ComplexArray | undefined, slot: number): [number, number] =>
    array ? pointers(copy(array, reachable(array, slot))) : [0, 0];

  return {
    apply(x, out, weight, add) {
      const rowPairs = Math.ceil(rows / 2);
      kernels.parallel(
        "transformRows",
        rowPairs,
        threads,
        0,
        ...input(x, 0),
        ...input(weight, 1),
        ...rowPass,
      );
      slabs.exchange(false);
      kernels.parallel(
        "convolveSlabs",
        slabs.count,
        threads,
        space.pointer(slabs.whole),
        slabs.wholePitch,
        ...slabAxes,
        ...symbols,
        layout.shift,
        lineOf,
        ...scratch,
      );
      slabs.exchange(true);
      const result = reachable(out, 0);
      kernels.parallel(
        "transformRows",
        rowPairs,
        threads,
        1,
        ...pointers(result),
        ...input(add, 1),
        ...rowPass,
      );
      copy(result, out);
    },
    dispose: () => space.dispose(),
  };
}
