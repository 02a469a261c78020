import { checkInteger } from "@trapezia/core";
import { type Block, decode, sharedHeap } from "./heap.js";
import { runOnPool } from "./pool.js";

type Functions = Record<string, (...args: never[]) => unknown>;

/** A WebAssembly module that imports the shared heap as `env.memory`, and holds no data of its own. */
export interface KernelModule<Exports extends Functions> {
  readonly base64: string;
  /** Never set: it carries the type of the module's functions. */
  readonly exports?: Exports;
}

/** The arguments of a parallel kernel after `from`, `to` and `thread`. */
type Rest<F> = F extends (from: number, to: number, thread: number, ...args: infer Args) => void
  ? Args
  : never;

export interface Kernels<Exports extends Functions> {
  readonly exports: Exports;
  /**
   * Calls `name(from, to, thread, ...args)` on ranges that cover [0, count), and returns when all are done.
   * `thread` is below `threads`, and no two calls that run at once have the same one.
   */
  parallel<Name extends keyof Exports & string>(
    name: Name,
    count: number,
    threads: number,
    ...args: Rest<Exports[Name]>
  ): void;
}

let loaded: WeakMap<object, unknown> | undefined;
let collector: FinalizationRegistry<Map<number, Block>> | undefined;

function freeAll(blocks: Map<number, Block>): void {
  for (const block of blocks.values()) sharedHeap().free(block);
  blocks.clear();
}

/**
 * Zeroed arrays in the memory that kernels and workers share, freed together by `dispose` or, later, when the
 * workspace is collected. They must not be used after that, nor handed to a user.
 */
export class Workspace {
  private readonly blocks = new Map<number, Block>();

  constructor() {
    sharedHeap();
    collector ??= new FinalizationRegistry(freeAll);
    collector.register(this, this.blocks);
  }

  private allocate(length: number, bytesEach: number): [ArrayBufferLike, number, number] {
    const heap = sharedHeap();
    const block = heap.allocate(checkInteger("Workspace", "length", length, 0) * bytesEach);
    this.blocks.set(block.start, block);
    return [heap.memory.buffer, block.start, length];
  }

  float64(length: number): Float64Array {
    return new Float64Array(...this.allocate(length, 8));
  }

  float32(length: number): Float32Array {
    return new Float32Array(...this.allocate(length, 4));
  }

  int32(length: number): Int32Array {
    return new Int32Array(...this.allocate(length, 4));
  }

  /** Whether kernels can reach this array: it comes from some workspace, or is part of one that does. */
  holds(view: ArrayBufferView): boolean {
    return sharedHeap().buffers.has(view.buffer);
  }

  /** The address to give a kernel. */
  pointer(view: ArrayBufferView): number {
    if (!this.holds(view))
      throw new RangeError("Workspace.pointer: the array does not come from a workspace");
    return view.byteOffset;
  }

  /** Frees one array early. */
  release(view: ArrayBufferView): void {
    const block = this.blocks.get(this.pointer(view));
    if (!block) throw new RangeError("Workspace.release: the array is not held by this workspace");
    this.blocks.delete(block.start);
    sharedHeap().free(block);
  }

  /** The module's functions, compiled on first use. */
  load<Exports extends Functions>(source: KernelModule<Exports>): Kernels<Exports> {
    loaded ??= new WeakMap();
    if (!loaded.has(source)) loaded.set(source, instantiate(source));
    return loaded.get(source) as Kernels<Exports>;
  }

  dispose(): void {
    freeAll(this.blocks);
  }
}

function instantiate<Exports extends Functions>(source: KernelModule<Exports>): Kernels<Exports> {
  const module = new WebAssembly.Module(decode(source.base64));
  const { exports } = new WebAssembly.Instance(module, { env: { memory: sharedHeap().memory } });
  return {
    exports: exports as Exports,
    parallel(name, count, threads, ...args) {
      if (threads > 1 && count > 1) runOnPool(module, name, count, threads, args as number[]);
      else (exports[name] as (...values: unknown[]) => void)(0, count, 0, ...args);
    },
  };
}
