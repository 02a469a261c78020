// The lines along one axis of a row-major array, dealt out in tiles that suit the cache.

/** Sample j of line l is data[start + j·stride + l·gap]. */
export interface View {
  data: Float64Array;
  start: number;
  stride: number;
  gap: number;
}

/** An array seen as [outer, extent, inner]. Index 0 along its axis is sample number `origin` of the whole line. */
export interface Slab {
  data: Float64Array;
  extent: number;
  origin: number;
}

/** The lines to be swept: there are outer·inner of them. */
export interface Bundle {
  outer: number;
  inner: number;
  source: Slab;
  target: Slab;
}

/** `lines` lines of a bundle from number `line` on. The views take the sample numbers of the whole line. */
export interface Tile {
  line: number;
  lines: number;
  source: View;
  target: View;
}

/** With fewer neighbouring lines than fill a cache line, nothing is gained by sweeping across them. */
const LEAST_ROW = 8;
/** Values in a tile of separate lines: the backward sweep should find them in the second-level cache. */
const TILE_VALUES = 2 ** 14;
/** Neighbouring lines in a tile. Short rows defeat the prefetcher, and long ones push the states out of the cache. */
export const TILE_LINES = 2048;

export const shifted = ({ data, start, stride, gap }: View, samples: number): View => ({
  data,
  start: start + samples * stride,
  stride,
  gap,
});

/** Whether the lines lie side by side in memory, so that a sweep should take them row by row. */
export const sideBySide = (view: View, lines: number): boolean => view.gap === 1 && lines >= LEAST_ROW;

/** Visits the lines numbered from `from` up to `to`. The numbering depends on `outer` and `inner` alone. */
export function forTiles(bundle: Bundle, from: number, to: number, visit: (tile: Tile) => void): void {
  const { outer, inner, source, target } = bundle;
  const across = inner >= LEAST_ROW;
  const run = across ? inner : outer;
  const fitting = 4 * Math.ceil(TILE_VALUES / (4 * source.extent * inner));
  const most = across ? TILE_LINES : Math.min(fitting, TILE_LINES);
  for (let line = from; line < to; ) {
    const [group, place] = [Math.floor(line / run), line % run];
    const lines = Math.min(most, run - place, to - line);
    const view = ({ data, extent, origin }: Slab): View => ({
      data,
      start: ((across ? group : place) * extent - origin) * inner + (across ? place : group),
      stride: inner,
      gap: across ? 1 : extent * inner,
    });
    visit({ line, lines, source: view(source), target: view(target) });
    line += lines;
  }
}

/** Copies `count` samples of each line, or adds them. Few enough lines are taken at once for the cache to hold them. */
export function copyLines(from: View, to: View, count: number, lines: number, add = false): void {
  const [source, target] = [from.data, to.data];
  const alongLines = lines < 4 || (Math.abs(from.stride) === 1 && Math.abs(to.stride) === 1);
  const group = alongLines ? 1 : from.gap === 1 && to.gap === 1 ? lines : 16;
  const [fromStep, toStep] = alongLines ? [from.stride | 0, to.stride | 0] : [from.gap | 0, to.gap | 0];
  for (let line = 0; line < lines; line += group) {
    const [passes, length] = alongLines ? [1, count] : [count, Math.min(group, lines - line)];
    for (let pass = 0; pass < passes; pass++) {
      let i = (from.start + line * from.gap + pass * from.stride) | 0;
      let o = (to.start + line * to.gap + pass * to.stride) | 0;
      if (add) for (let n = length; n > 0; n--, i += fromStep, o += toStep) target[o] += source[i];
      else for (let n = length; n > 0; n--, i += fromStep, o += toStep) target[o] = source[i];
    }
  }
}
