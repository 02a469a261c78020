import { loadLanes, minus, plus, storeLanes } from "./lanes";

/**
 * A filter's sections, as `sectionsOnLine` in src/operators/portable.ts, which describes `table`. Here the lanes hold two
 * sections of one line, so that a single series fills them too.
 */
export function sections(
  x: usize,
  xStride: usize,
  xGap: usize,
  y: usize,
  yStride: usize,
  yGap: usize,
  count: i32,
  lines: i32,
  states: usize,
  table: usize,
): void {
  const size: usize = 16 * (load<f64>(table) as usize);
  for (let line = 0; line < lines; line++) {
    for (let offset: usize = 0; offset < size; offset += 32) {
      const adds = offset > 0 || load<f64>(table, 8) !== 0;
      const through = offset > 0 ? 0 : load<f64>(table, 16);
      const entry = table + 24 + 2 * offset;
      const rateRe = loadLanes(entry, 32);
      const rateIm = loadLanes(entry + 8, 32);
      const weightRe = loadLanes(entry + 16, 32);
      const weightIm = loadLanes(entry + 24, 32);
      const s = states + size * line + offset;
      let from = x + line * xGap;
      let to = y + line * yGap;
      let previous = v128.load64_splat(from);
      let re = f64x2.sub(previous, loadLanes(s, 16));
      let im = f64x2.neg(loadLanes(s + 8, 16));
      for (let left = count; left > 0; left--, from += xStride, to += yStride) {
        const sample = v128.load64_splat(from);
        const lag = f64x2.add(re, f64x2.sub(sample, previous));
        const parts = minus(f64x2.mul(weightRe, lag), weightIm, im);
        const base = adds ? load<f64>(to) : through * f64x2.extract_lane(sample, 0);
        store<f64>(to, base + (f64x2.extract_lane(parts, 0) + f64x2.extract_lane(parts, 1)));
        previous = sample;
        re = minus(plus(lag, rateIm, im), rateRe, lag);
        im = minus(minus(im, rateRe, im), rateIm, lag);
      }
      storeLanes(s, 16, f64x2.sub(previous, re));
      storeLanes(s + 8, 16, f64x2.neg(im));
    }
  }
}
