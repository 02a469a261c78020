// A persistent pool that runs WebAssembly kernels synchronously. The calling thread works too, and chunks are
// claimed one by one, so a job never waits for a worker that is still starting or is short of a core.
import { checkInteger } from "@trapezia/core";
import { platform } from "#platform";
import { hasSimd, sharedHeap } from "./heap.js";
import type { Thread } from "./platform.js";
import { type Message, SLOT, serve } from "./worker.js";

const MAX_THREADS = 256;
/** Enough chunks to even out the load, and few enough that claiming them costs nothing. */
const CHUNKS_PER_THREAD = 8;
/** A blocked thread cannot see a worker die, so a chunk that takes this long is taken for lost. */
const STALL_MS = 600_000;

class Pool {
  private readonly control = new Int32Array(new SharedArrayBuffer(4 * (SLOT.ready + MAX_THREADS)));
  /** Thread 0 is the caller. */
  private readonly threads: Thread[] = [];
  private readonly modules: WebAssembly.Module[] = [];
  private id = 0;

  grow(count: number): void {
    const { control, threads, modules } = this;
    while (threads.length < count) {
      const thread = threads.length === 0 ? { post: serve() as Thread["post"] } : platform.spawn(serve);
      const { memory } = sharedHeap();
      thread.post({ kind: "start", thread: threads.length, control, memory, slot: SLOT } satisfies Message);
      for (const [index, module] of modules.entries())
        thread.post({ kind: "module", index, module } satisfies Message);
      threads.push(thread);
    }
  }

  isReady(thread: number): boolean {
    return Atomics.load(this.control, SLOT.ready + thread) === 1;
  }

  /** Returns false if a worker was lost, after which this pool must not be used again. */
  run(module: WebAssembly.Module, name: string, count: number, threadCount: number, args: number[]): boolean {
    const { control, threads, modules } = this;
    this.grow(threadCount);
    if (!modules.includes(module)) {
      for (const thread of threads)
        thread.post({ kind: "module", index: modules.length, module } satisfies Message);
      modules.push(module);
    }
    this.id = (this.id + 1) % 2 ** 19;
    const chunks = Math.min(count, CHUNKS_PER_THREAD * threadCount);
    const job = { id: this.id, module: modules.indexOf(module), name, count, chunks, args };
    Atomics.store(control, SLOT.finished, 0);
    Atomics.store(control, SLOT.failed, 0);
    Atomics.store(control, SLOT.ticket, job.id << 12);
    for (let thread = Math.min(threadCount, chunks) - 1; thread >= 0; thread--) {
      if (this.isReady(thread)) threads[thread].post({ kind: "job", job } satisfies Message);
    }
    for (;;) {
      const finished = Atomics.load(control, SLOT.finished);
      if (finished === chunks) break;
      const woken = Atomics.wait(control, SLOT.finished, finished, STALL_MS) !== "timed-out";
      if (!woken && Atomics.load(control, SLOT.finished) === finished) return false;
    }
    const failure = control.subarray(SLOT.message, SLOT.message + Atomics.load(control, SLOT.failed));
    if (failure.length > 0) throw new Error(`The kernel ${name} failed: ${String.fromCharCode(...failure)}`);
    return true;
  }
}

let pool: Pool | undefined;

/** Calls the module's `name(from, to, thread, ...args)` over [0, count), on up to `threads` threads. */
export function runOnPool(
  module: WebAssembly.Module,
  name: string,
  count: number,
  threads: number,
  args: number[],
): void {
  pool ??= new Pool();
  if (pool.run(module, name, count, threads, args)) return;
  pool = undefined;
  throw new Error(`The kernel ${name} failed: a worker did not answer for ${STALL_MS / 60_000} minutes`);
}

/**
 * The number of threads for a job: the caller's `threads` if given, else the cores when the job is `worthwhile`,
 * and 1 wherever threads cannot run.
 */
export function threadCount(caller: string, threads: number | undefined, worthwhile: boolean): number {
  if (threads !== undefined) checkInteger(caller, "threads", threads, 1, MAX_THREADS);
  if (!platform.canShare()) return 1;
  return threads ?? (worthwhile ? Math.min(platform.cores(), MAX_THREADS) : 1);
}

/**
 * Starts the pool's workers and resolves with the number of threads ready, the caller included. Node needs no such
 * call. A browser starts workers only while their parent is idle, so await this once before the first long call.
 */
export async function startWorkers(threads?: number): Promise<number> {
  const count = threadCount("startWorkers", threads, true);
  if (count === 1 || !hasSimd()) return 1;
  pool ??= new Pool();
  const started = pool;
  started.grow(count);
  const ready = (): number =>
    Array.from({ length: count }, (_, thread) => started.isReady(thread)).filter(Boolean).length;
  for (const deadline = Date.now() + 5000; ready() < count && Date.now() < deadline; ) {
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
  return ready();
}
