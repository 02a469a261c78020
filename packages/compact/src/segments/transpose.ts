// Method 3 of Fujita and Purser (2001). Each rank collects a stripe of whole lines, sweeps them alone, and deals the
// results back. Messages hold their lines side by side, so those of all ranks join into one array with no copy.
import { segment } from "@trapezia/parallel";
import { copyLines, forTiles, shifted, type Tile, type View } from "../lines.js";
import { sweepLines } from "../serial.js";
import { type Shared, sweptBy } from "./segment.js";

/** Three arrays the size of a rank's slab, kept until the collector wants them: fresh memory costs three copies. */
let spare: WeakRef<Float64Array> | undefined;

export function transpose({ communicator, course, cuts, bundle, scale }: Shared): boolean {
  const { rank, size } = communicator;
  const stripes = Array.from({ length: size }, (_, r) => segment(bundle.outer * bundle.inner, size, r));
  const resultCuts = [...stripes.map((_, r) => sweptBy(course, cuts, r)[0]), course.results];
  const width = stripes[rank].count;
  const lines = bundle.outer * bundle.inner;
  const longest = Math.max(cuts[rank + 1] - cuts[rank], resultCuts[rank + 1] - resultCuts[rank]);
  const [wholeSize, resultSize] = [width * course.length, width * course.results];
  const needed = wholeSize + resultSize + lines * longest;
  let memory = spare?.deref();
  if (!memory || memory.length < needed) {
    memory = new Float64Array(needed);
    spare = new WeakRef(memory);
  }
  const whole = memory.subarray(0, wholeSize);
  const results = memory.subarray(wholeSize, wholeSize + resultSize);
  const packed = memory.subarray(wholeSize + resultSize);

  /** This rank's samples, or results, of each stripe; and what each rank holds of this rank's stripe. */
  const messages = (bounds: readonly number[], joined: Float64Array) => {
    const held = bounds[rank + 1] - bounds[rank];
    const parts = stripes.map(({ start, count }) => packed.subarray(start * held, (start + count) * held));
    const pieces = stripes.map((_, r) => joined.subarray(bounds[r] * width, bounds[r + 1] * width));
    const forParts = (visit: (tile: Tile, part: View) => void): void => {
      for (const [r, { start, count }] of stripes.entries()) {
        // A rank's own stripe goes straight to its place.
        const data = r === rank ? pieces[r] : parts[r];
        forTiles(bundle, start, start + count, (tile) =>
          visit(tile, { data, start: tile.line - start, stride: count, gap: 1 }),
        );
      }
    };
    const others = (list: Float64Array[]) =>
      list.map((values, r) => (r === rank ? values.subarray(0, 0) : values));
    return { held, forParts, parts: others(parts), pieces: others(pieces) };
  };

  const there = messages(cuts, whole);
  there.forParts(({ source, lines }, part) =>
    copyLines(shifted(source, cuts[rank]), part, there.held, lines),
  );
  communicator.allToAll(there.parts, there.pieces);
  const source = { data: whole, extent: course.length, origin: 0 };
  const target = { data: results, extent: course.results, origin: 0 };
  const finite = sweepLines(course, scale, { outer: 1, inner: width, source, target }, 0, width);
  const back = messages(resultCuts, results);
  communicator.allToAll(back.pieces, back.parts);
  back.forParts(({ target, lines }, part) =>
    copyLines(part, shifted(target, resultCuts[rank]), back.held, lines),
  );
  return finite;
}
