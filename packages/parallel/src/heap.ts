// The one WebAssembly memory that all kernels and workers share. It is shared even without threads: its views
// then survive growth, and growing an unshared memory slows every typed-array loop in the process.
// One heap that is reused, instead of a memory for each plan, keeps repeated calls from waiting on the collector.

const PAGE = 65536;
/** A cache line, so that no two blocks share one. Address 0 is never handed out, and can stand for "none". */
const ALIGNMENT = 64;

/** Arrays whose lengths are powers of two would otherwise compete for the same cache sets, entry by entry. */
const STAGGER = 7 * ALIGNMENT;

export interface Block {
  start: number;
  end: number;
}

class Heap {
  /** Free blocks in address order. The last one runs to the end of the address space. */
  private readonly gaps: Block[];
  /** Memory above this has never been used, and is still zero. */
  private touched = 0;
  /** Growth gives the memory a new buffer object; views of the older ones stay valid. */
  readonly buffers = new WeakSet<ArrayBufferLike>();
  readonly memory: WebAssembly.Memory;
  private readonly capacity: number;

  constructor(pages: number) {
    this.memory = new WebAssembly.Memory({ initial: 1, maximum: pages, shared: true });
    this.capacity = pages * PAGE;
    this.gaps = [{ start: ALIGNMENT, end: this.capacity - ALIGNMENT }];
  }

  /** The first gap that fits, zeroed. */
  allocate(bytes: number): Block {
    const size = Math.max(1, Math.ceil(bytes / ALIGNMENT)) * ALIGNMENT + (bytes >= PAGE ? STAGGER : 0);
    const index = this.gaps.findIndex((gap) => gap.end - gap.start >= size);
    if (index < 0) {
      const megabytes = (count: number): string => `${Math.round(count / 2 ** 20)} MB`;
      throw new RangeError(
        `Workspace: ${megabytes(size)} more do not fit in the ${megabytes(this.capacity)} of WebAssembly memory; ` +
          "use a smaller problem, or dispose of the plans that are no longer needed",
      );
    }
    const gap = this.gaps[index];
    const block = { start: gap.start, end: gap.start + size };
    const reserved = this.memory.buffer.byteLength;
    // Each growth can set off a collection, while pages that are never touched cost nothing: so grow by doubling.
    if (block.end > reserved)
      this.memory.grow(Math.ceil((Math.min(this.capacity, 2 * block.end) - reserved) / PAGE));
    this.buffers.add(this.memory.buffer);
    gap.start = block.end;
    if (gap.start === gap.end) this.gaps.splice(index, 1);
    const used = Math.min(block.end, this.touched) - block.start;
    if (used > 0) new Float64Array(this.memory.buffer, block.start, used / 8).fill(0);
    this.touched = Math.max(this.touched, block.end);
    return block;
  }

  free({ start, end }: Block): void {
    const { gaps } = this;
    let index = gaps.findIndex((gap) => gap.start >= end);
    if (index < 0) index = gaps.length;
    const joined = { start, end };
    if (gaps[index]?.start === end) joined.end = gaps.splice(index, 1)[0].end;
    if (gaps[index - 1]?.end === start) gaps[index - 1].end = joined.end;
    else gaps.splice(index, 0, joined);
  }
}

/** A module whose one function is `i8x16.popcnt(i8x16.splat(0))`. */
const SIMD_PROBE = "AGFzbQEAAAABBQFgAAF7AwIBAAoKAQgAQQD9D/1iCw==";

export const decode = (base64: string): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(atob(base64), (c) => c.charCodeAt(0));

function openHeap(): Heap | null {
  if (typeof WebAssembly !== "object" || !WebAssembly.validate(decode(SIMD_PROBE))) return null;
  for (const pages of [65536, 16384, 4096]) {
    try {
      return new Heap(pages);
    } catch {
      // Phones refuse to reserve the whole 4 GB; try less.
    }
  }
  return null;
}

let heap: Heap | null | undefined;

/** Whether WebAssembly SIMD kernels can run here. A `Workspace` needs them. */
export function hasSimd(): boolean {
  if (heap === undefined) heap = openHeap();
  return heap !== null;
}

export function sharedHeap(): Heap {
  if (!hasSimd() || !heap)
    throw new Error("Workspace: this runtime has no WebAssembly SIMD; check hasSimd() first");
  return heap;
}
