// Pruned FFT convolution in WebAssembly: rows forward, then each slab whole while it is in cache, then rows back.
// The zero padding is never stored or transformed, and no pass reorders frequencies.
import type { ComplexArray } from "@trapezia/core";
import { Workspace } from "@trapezia/parallel";
import type { Backend, Problem } from "./backend.js";
import { kernelModule } from "./kernels.generated.js";
import { layOutSlabs, slabPitch } from "./slab-layout.js";

export function simdBackend(problem: Problem): Backend {
  const space = new Workspace();
  try {
    return build(space, problem);
  } catch (error) {
    space.dispose();
    throw error;
  }
}

function build(space: Workspace, { shape, kernel, even, threads }: Problem): Backend {
  const kernels = space.load(kernelModule);
  const layout = layOutSlabs(space, shape, even);
  const { rowPlan, slabAxes, slabCount, symbolCount, symbolPitch, lineOf, scratchPitch } = layout;
  const length = shape[shape.length - 1];
  const rows = shape.slice(0, -1).reduce((a, b) => a * b);
  const bytes = (count: number): Float64Array => space.float64(count / 8);
  const scratch = [space.pointer(bytes(threads * scratchPitch)), scratchPitch] as const;
  const symbols = [space.pointer(bytes(symbolCount * symbolPitch)), symbolPitch] as const;

  {
    const kernelRows = kernel.re.length / (even ? length : 2 * length - 1);
    const pitch = slabPitch(kernelRows);
    const temporary = [bytes(8 * kernel.re.length), bytes(8 * kernel.re.length), bytes(symbolCount * pitch)];
    temporary[0].set(kernel.re);
    temporary[1].set(kernel.im);
    const [re, im, slabs] = temporary.map((array) => space.pointer(array));
    const source = [re, im, kernelRows, length, +even, layout.scale] as const;
    const target = [layout.symbolPairs, slabs, symbolCount, pitch] as const;
    kernels.parallel(
      "transformKernelRows",
      Math.ceil(kernelRows / 2),
      threads,
      ...source,
      rowPlan,
      ...target,
      ...scratch,
    );
    kernels.parallel(
      "transformKernelSlabs",
      symbolCount,
      threads,
      slabs,
      pitch,
      ...slabAxes,
      ...symbols,
      +even,
      lineOf,
      ...scratch,
    );
    for (const array of temporary) space.release(array);
  }

  const pitch = slabPitch(rows);
  const slabs = space.pointer(bytes(slabCount * pitch));
  const rowPass = [rows, length, rowPlan, layout.pairs, slabs, slabCount, pitch, ...scratch] as const;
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
      kernels.parallel(
        "convolveSlabs",
        slabCount,
        threads,
        slabs,
        pitch,
        ...slabAxes,
        ...symbols,
        layout.shift,
        lineOf,
        ...scratch,
      );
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
