// Runs a sweep in WebAssembly SIMD, on pieces that are copied through a small memory which stays in the cache.
// That memory is this module's own: copies into and out of a shared one take twice as long.
import { hasSimd } from "@trapezia/parallel";
import { type Exports, kernelModule } from "../kernels.generated.js";
import { copyLines, TILE_LINES, type Tile, type View } from "../lines.js";
import type { Stretch } from "./operator.js";
import type { LineKernel } from "./portable.js";

/** Values in a piece. */
const PIECE = 2 ** 15;
/** A cache line between rows, so that those of a power of two in length do not collide. */
const PADDING = 8;
/** Below this length, a loop copies faster than a call of `set`. */
const SHORT_RUN = 48;
/** Where things lie, in values. The longest state is that of a filter with 64 poles. */
const AREA = PIECE + PADDING * TILE_LINES;
const MOST_STATES = 72 * TILE_LINES;
/** A tile of up to this many values stays in the heap for both sweeps. Pages that are never used take no memory. */
const MOST_RESIDENT = 2 ** 19;
const AT = {
  table: 0,
  fastTable: 248,
  work: 256,
  source: 2048,
  target: 2304 + AREA,
  states: 4096 + 2 * AREA,
  resident: 4096 + 2 * AREA + MOST_STATES,
} as const;
const RESIDENT_AREA = MOST_RESIDENT + 4 * PADDING * TILE_LINES + 256;

let engine: { heap: Float64Array; kernels: Exports } | undefined;

function start(): NonNullable<typeof engine> {
  const pages = Math.ceil((AT.resident + 2 * RESIDENT_AREA) / 8192);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const bytes = Uint8Array.from(atob(kernelModule.base64), (letter) => letter.charCodeAt(0));
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { env: { memory } });
  return { heap: new Float64Array(memory.buffer), kernels: exports as Exports };
}

/** The place in the heap for a piece of a view. Whichever way its values are neighbours, they stay so. */
function placeFor(
  { stride, gap }: View,
  count: number,
  lines: number,
  data: Float64Array,
  start: number,
): View {
  if (gap === 1 && stride !== 1)
    return { data, start, stride: lines < 256 ? lines : lines + PADDING, gap: 1 };
  return { data, start, stride: 1, gap: gap === count ? count : count + PADDING };
}

function copyPiece(from: View, to: View, count: number, lines: number): void {
  const byRow = from.gap === 1 && to.gap === 1 && from.stride !== 1;
  const adjoining = byRow || (from.stride === 1 && to.stride === 1);
  const [fromPitch, toPitch] = byRow ? [from.stride, to.stride] : [from.gap, to.gap];
  let [runs, length] = byRow ? [count, lines] : [lines, count];
  if (fromPitch === length && toPitch === length) [runs, length] = [1, runs * length];
  if (!adjoining || length < SHORT_RUN) copyLines(from, to, count, lines);
  else {
    for (let run = 0, at = from.start; run < runs; run++, at += fromPitch) {
      to.data.set(from.data.subarray(at, at + length), to.start + run * toPitch);
    }
  }
}

/** One sweep, in its two forms. */
export interface Kernel {
  direction: 1 | -1;
  /** The values in a state. */
  size: number;
  /** The kernel, by its name in WebAssembly and in JavaScript, and its coefficients. */
  name: "recursion" | "sections";
  portable: LineKernel;
  table: Float64Array;
  /** A faster kernel for the same sweep, which takes an even number of steps. */
  fast?: { name: "derivativeForward" | "derivativeBackward"; table: Float64Array };
  /** Whether the results are added to the target. */
  adds?: boolean;
}

/** The view as a sweep meets it: from its last sample, if the sweep goes backwards. */
function directed({ data, start, stride, gap }: View, count: number, direction: number): View {
  return {
    data,
    start: direction > 0 ? start : start + (count - 1) * stride,
    stride: direction * stride,
    gap,
  };
}

/** Sweeps `source` into `target`, which may be the same, and turns the heads in `states` into the tails. */
export function runKernel(
  kernel: Kernel,
  { source, target, count, lines }: Omit<Stretch, "scale">,
  states: Float64Array,
): void {
  const { direction, size, portable, table, fast } = kernel;
  if (!hasSimd()) {
    const [x, y] = [directed(source, count, direction), directed(target, count, direction)];
    for (let line = 0; line < lines; line++, x.start += x.gap, y.start += y.gap) {
      portable(table, x, y, count, states.subarray(line * size));
    }
    return;
  }
  engine ??= start();
  const { heap, kernels } = engine;
  heap.set(table, AT.table);
  if (fast) heap.set(fast.table, AT.fastTable);
  heap.set(states.subarray(0, lines * size), AT.states);
  const most = source.data === heap && target.data === heap ? count : 2 * Math.floor(PIECE / (2 * lines));
  for (let done = 0, length = 0; done < count; done += length) {
    length = Math.min(most, count - done);
    if (fast && length > 1) length -= length % 2;
    const [name, coefficients] = fast && length > 1 ? [fast.name, AT.fastTable] : [kernel.name, AT.table];
    const first = direction > 0 ? done : count - done - length;
    const [from, to] = [source, target].map((view) => ({ ...view, start: view.start + first * view.stride }));
    const input = from.data === heap ? from : placeFor(from, length, lines, heap, AT.source);
    const output =
      to.data === heap ? to : source === target ? input : placeFor(to, length, lines, heap, AT.target);
    if (input !== from) copyPiece(from, input, length, lines);
    if (kernel.adds && output !== to) copyPiece(to, output, length, lines);
    const [x, y] = [directed(input, length, direction), directed(output, length, direction)];
    kernels[name](
      8 * x.start,
      8 * x.stride,
      8 * x.gap,
      8 * y.start,
      8 * y.stride,
      8 * y.gap,
      length,
      lines,
      8 * AT.states,
      8 * coefficients,
      8 * AT.work,
    );
    if (output !== to) copyPiece(output, to, length, lines);
  }
  states.set(heap.subarray(AT.states, AT.states + lines * size));
}

/**
 * Calls `sweep` on a copy of the tile in the heap if it fits there, which saves copying between the two sweeps; and else
 * on the tile itself. The tile's lines have `length` samples and `results` results.
 */
export function inHeap(
  tile: Tile,
  length: number,
  results: number,
  inPlace: boolean,
  sweep: (tile: Tile) => void,
): void {
  const { lines } = tile;
  if (!hasSimd() || lines * Math.max(length, results) > MOST_RESIDENT) {
    sweep(tile);
    return;
  }
  engine ??= start();
  const source = placeFor(tile.source, length, lines, engine.heap, AT.resident);
  const target = inPlace
    ? source
    : placeFor(tile.target, results, lines, engine.heap, AT.resident + RESIDENT_AREA);
  copyPiece(tile.source, source, length, lines);
  sweep({ ...tile, source, target });
  copyPiece(target, tile.target, results, lines);
}
