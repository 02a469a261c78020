import { loadLanes, minus, plus, storeLanes } from "./lanes";

/** Bytes of room for the vectors that a stencil or a recursion looks back on, and samples between their moves. */
const HISTORY: usize = 16 * 40;
const RUN = 256;

/** Any stencil and recursion, as `recursionOnLine` in src/operators/portable.ts, which describes `table`. */
export function recursion(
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
  work: usize,
): void {
  const held: usize = 16 * (load<f64>(table) as usize);
  const q: usize = 16 * (load<f64>(table, 8) as usize);
  const p: usize = 16 * (load<f64>(table, 16) as usize);
  const delay: usize = 16 * (load<f64>(table, 24) as usize);
  const odd = load<f64>(table, 32) < 0;
  const sum = v128.load64_splat(table, 40);
  const gain = v128.load64_splat(table, 48);
  const pairs = table + 56;
  const alpha = pairs + q / 2;
  const a1 = v128.load64_splat(alpha);
  const size = (held + p) / 2;
  const inputs = work + HISTORY;
  const apart = HISTORY + 16 * RUN;
  for (let line = 0; line < lines; line += 2) {
    const second: usize = line + 1 < lines ? 1 : 0;
    const s = states + size * line;
    const xLane = second * xGap;
    const yLane = second * yGap;
    const sLane = second * size;
    let from = x + line * xGap;
    let to = y + line * yGap;
    for (let left = count; left > 0; left -= RUN) {
      for (let k: usize = 0; k < held; k += 16) v128.store(inputs - 16 - k, loadLanes(s + k / 2, sLane));
      for (let k: usize = 0; k < p; k += 16)
        v128.store(inputs + apart - 16 - k, loadLanes(s + (held + k) / 2, sLane));
      const end = inputs + 16 * min(left, RUN);
      for (let at = inputs; at < end; at += 16, from += xStride) v128.store(at, loadLanes(from, xLane));
      let last = v128.load(inputs + apart - 16);
      for (let at = inputs; at < end; at += 16, to += yStride) {
        const centre = v128.load(at - q);
        let value = f64x2.mul(sum, centre);
        let ahead = at - q + 16;
        let behind = at - held + q - 16;
        if (odd) {
          for (let k = pairs; k < alpha; k += 8, ahead += 16, behind -= 16) {
            value = plus(value, v128.load64_splat(k), f64x2.sub(v128.load(ahead), v128.load(behind)));
          }
        } else {
          for (let k = pairs; k < alpha; k += 8, ahead += 16, behind -= 16) {
            const both = f64x2.add(f64x2.sub(v128.load(ahead), centre), f64x2.sub(v128.load(behind), centre));
            value = plus(value, v128.load64_splat(k), both);
          }
        }
        const out = at + apart;
        for (let k = p; k > 16; k -= 16)
          value = minus(value, v128.load64_splat(alpha + k / 2 - 8), v128.load(out - k));
        last = minus(value, a1, last);
        v128.store(out, last);
        storeLanes(to, yLane, f64x2.mul(gain, v128.load(out - delay)));
      }
      for (let k: usize = 0; k < held; k += 16) storeLanes(s + k / 2, sLane, v128.load(end - 16 - k));
      for (let k: usize = 0; k < p; k += 16)
        storeLanes(s + (held + k) / 2, sLane, v128.load(end + apart - 16 - k));
    }
  }
}
