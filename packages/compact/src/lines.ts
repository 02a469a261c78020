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

/** Visits the lines numbered from `from` up to `to`. The numbering depends on `outer` and `inner` alone. */
export function forTiles(bundle: Bundle, from: number, to: number, visit: (tile: Tile) => void): void {
  const { outer, inner, source, target } = bundle;
  const across = inner >= LEAST_ROW || (inner > 1 && outer <= LEAST_ROW);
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

function copyRun(
  from: Float64Array,
  i: number,
  fromStep: number,
  to: Float64Array,
  o: number,
  toStep: number,
  count: number,
): void {
  for (let n = count; n > 0; n--, i += fromStep, o += toStep) to[o] = from[i];
}

/** Copies `count` samples of each line, in squares small enough for the cache to hold both sides. */
export function copyLines(from: View, to: View, count: number, lines: number): void {
  const side = 32;
  for (let first = 0; first < lines; first += side) {
    const width = Math.min(side, lines - first);
    for (let j = 0; j < count; j += side) {
      const height = Math.min(side, count - j);
      const [i, o] = [
        from.start + first * from.gap + j * from.stride,
        to.start + first * to.gap + j * to.stride,
      ];
      if (height > width || (height === width && to.stride === 1)) {
        for (let l = 0; l < width; l++)
          copyRun(from.data, i + l * from.gap, from.stride, to.data, o + l * to.gap, to.stride, height);
      } else {
        for (let k = 0; k < height; k++)
          copyRun(from.data, i + k * from.stride, from.gap, to.data, o + k * to.stride, to.gap, width);
      }
    }
  }
}
