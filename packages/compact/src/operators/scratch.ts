// The general sweeps copy short runs of a few lines into the first-level cache, in the order of the sweep. One plain
// loop then serves both directions and every axis.
import { copyLines, type View } from "../lines.js";

/** Room before each run for the samples that a stencil or a recursion looks back on. */
const HISTORY = 40;
const RUN = 256;
const LINES = 16;
const PITCH = HISTORY + RUN;

/** Turns input[at..at + count) into output[at..at + count) for one line. Both arrays have room before `at`. */
export type RunKernel = (
  line: number,
  input: Float64Array,
  output: Float64Array,
  at: number,
  count: number,
) => void;

let buffers: [input: Float64Array, output: Float64Array] | undefined;

/** Sweeps `from` into `to`, which may be the same. With `add`, the results are added to what `to` holds. */
export function sweepInRuns(
  from: View,
  to: View,
  { count, lines }: { count: number; lines: number },
  direction: 1 | -1,
  kernel: RunKernel,
  add = false,
): void {
  buffers ??= [new Float64Array(LINES * PITCH), new Float64Array(LINES * PITCH)];
  const [input, output] = buffers.map((data): View => ({ data, start: HISTORY, stride: 1, gap: PITCH }));
  const part = ({ data, start, stride, gap }: View, line: number, done: number): View => ({
    data,
    start: start + line * gap + (direction > 0 ? done : count - 1 - done) * stride,
    stride: direction * stride,
    gap,
  });
  // Lines that lie side by side are taken a few rows at a time, so that each page of memory is visited once.
  const run = from.gap === 1 && lines > LINES ? RUN / 8 : RUN;
  for (let done = 0; done < count; done += run) {
    const length = Math.min(run, count - done);
    for (let first = 0; first < lines; first += LINES) {
      const group = Math.min(LINES, lines - first);
      copyLines(part(from, first, done), input, length, group);
      for (let l = 0; l < group; l++) kernel(first + l, input.data, output.data, HISTORY + l * PITCH, length);
      copyLines(output, part(to, first, done), length, group, add);
    }
  }
}
