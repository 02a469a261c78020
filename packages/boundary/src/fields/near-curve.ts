// The integral over a stretch of a curve close to a target, by Gauss panels that grow away from the nearest point.
// Positions are measured from that point by integrating the tangent. They thus keep their relative accuracy however
// near the target is, where differences of coordinates would lose all their digits.
import { type Foot, project } from "../geometry/locate.js";
import { areaNormal, slackOf } from "../geometry/shape.js";
import { gaussRule } from "./gauss.js";
import { PANEL, type Panels, type Patchwork } from "./panels.js";
import type { Collector } from "./sources.js";

/** The least height used, in steps: a potential differs from its limit by less than rounding there. */
const LEAST_HEIGHT = 1e-15;
/**
 * A hypersingular integral loses digits like 1/height. Below this many steps it is extrapolated from six multiples
 * of that height, which leaves about 1e-12 both from rounding and from truncation.
 */
const SAFE_HEIGHT = 1 / 200;
const MULTIPLES = [1, 2, 3, 4, 5, 6];

/** Much quicker than `Math.hypot`, whose care for overflow the limits on sizes make needless. */
const length2 = (x: number, y: number): number => Math.sqrt(x * x + y * y);

/** Adds `factor` times the integral from the foot to `span` beyond it in the parameter, for a target at `offset` from the foot. */
function march(
  { part, densities }: Patchwork,
  start: number,
  span: number,
  offset: Float64Array,
  factor: number,
  collector: Collector,
): void {
  const { shape } = part;
  const { nodes, weights, running } = gaussRule(PANEL[2].nodes);
  const n = nodes.length;
  const { stride } = collector;
  const geometry = shape.interpolant();
  const records = new Float64Array(n * stride);
  const [record, values, tx, ty] = [4, densities.width, n, n].map((length) => new Float64Array(length));
  const way = Math.sign(span);
  const longest = (2 * Math.PI) / Math.max(shape.count / 2, 16);
  let x = 0;
  let y = 0;
  let done = 0;
  geometry.at(start, 0, record);
  while (done < Math.abs(span)) {
    // A straight panel whose ends' distances from the target add up to twice its length converges like 14⁻ⁿ.
    const r = length2(offset[0] - x, offset[1] - y);
    const speed = length2(record[2], record[3]);
    const ahead = (way * ((offset[0] - x) * record[2] + (offset[1] - y) * record[3])) / speed;
    let step = Math.min(longest, Math.abs(span) - done, (4 * r - 2 * ahead) / (3 * speed));
    let dx = 0;
    let dy = 0;
    for (let tries = 0; ; tries++, step /= 2) {
      const half = (way * step) / 2;
      dx = 0;
      dy = 0;
      let length = 0;
      for (let j = 0; j < n; j++) {
        const t = start + way * done + half * (1 + nodes[j]);
        geometry.at(t, 0, record);
        densities.at(t, 0, values);
        areaNormal(2, record, 0, part.sign * shape.orientation, records, j * stride + 2);
        for (let c = 0; c < values.length; c++) records[j * stride + 4 + c] = values[c];
        records[(j + 1) * stride - 1] = half * weights[j];
        tx[j] = half * record[2];
        ty[j] = half * record[3];
        dx += weights[j] * tx[j];
        dy += weights[j] * ty[j];
        length += weights[j] * length2(tx[j], ty[j]);
      }
      // The curve may bend or speed up towards the target; down to 1.7 the panel still gives fifteen digits.
      if (r + length2(offset[0] - x - dx, offset[1] - y - dy) >= 1.7 * length || tries === 20) break;
    }
    for (let i = 0; i < n; i++) {
      let px = 0;
      let py = 0;
      for (let j = 0; j < n; j++) {
        px += running[i * n + j] * tx[j];
        py += running[i * n + j] * ty[j];
      }
      records[i * stride] = x + px;
      records[i * stride + 1] = y + py;
    }
    collector.add(records, 0, n, factor, offset);
    // The floor on the advance ends the march even if the curve runs through the target a second time.
    done += Math.max(step, Number.EPSILON * done);
    x += dx;
    y += dy;
  }
}

/** Offsets from the foot, with the factors by which their integrals make up that for the target. */
function standIns(foot: Foot, hypersingular: boolean, sides: readonly number[]): [Float64Array, number][] {
  const { shape } = foot.part;
  const spacing =
    shape.spacings[
      ((Math.round((foot.u * shape.count) / (2 * Math.PI)) % shape.count) + shape.count) % shape.count
    ];
  const touching = Math.abs(foot.height) <= slackOf(shape);
  const safe = SAFE_HEIGHT * spacing;
  const above = foot.offset[0] * foot.normal[0] + foot.offset[1] * foot.normal[1];
  if (!touching && !(hypersingular && Math.abs(above) < safe)) return [[foot.offset, 1]];
  return (touching ? sides : [Math.sign(above)]).flatMap((side, _, { length }) => {
    const height = length > 1 ? 0 : Math.max(0, side * above);
    const at = (distance: number): Float64Array =>
      foot.normal.map((n, c) => foot.offset[c] - above * n + side * distance * n);
    const straight = (distance: number): Float64Array => foot.normal.map((n) => side * distance * n);
    const place = height > 1e-9 * spacing ? at : straight;
    if (!hypersingular) return [[place(Math.max(height, LEAST_HEIGHT * spacing)), 1 / length]];
    return MULTIPLES.map((m): [Float64Array, number] => [
      place(m * safe),
      MULTIPLES.reduce(
        (weight, k) => (k === m ? weight : (weight * (height / safe - k)) / (m - k)),
        1 / length,
      ),
    ]);
  });
}

/**
 * Adds the integrals over these panels, given in ascending order. A target on the curve gets the mean of the limits
 * from `sides`: 1 for the side of the normals and −1 for the other.
 */
export function addNearCurve(
  { size, records, owners }: Panels,
  near: readonly number[],
  sides: readonly number[],
  collector: Collector,
): void {
  const { stride, target } = collector;
  const { nodes } = gaussRule(size);
  const members = new Set(near);
  for (const panel of near) {
    const patchwork = owners[panel];
    const { first, count } = patchwork;
    const index = (place: number): number => first + ((place + count) % count);
    const from = panel - first;
    let to = from + 1;
    // A run starts after a gap, or at the first panel if it goes all the way round.
    if (members.has(index(from - 1)) && from > 0) continue;
    while (to < from + count && members.has(index(to))) to++;
    const whole = to - from === count;
    if (members.has(index(from - 1)) && !whole) continue;

    const width = (2 * Math.PI) / count;
    let [least, seed] = [Number.POSITIVE_INFINITY, 0];
    for (let place = from; place < to; place++) {
      for (let j = 0, at = index(place) * size * stride; j < size; j++, at += stride) {
        const square = (records[at] - target[0]) ** 2 + (records[at + 1] - target[1]) ** 2;
        if (square < least) [least, seed] = [square, width * (place + (1 + nodes[j]) / 2)];
      }
    }
    const foot = project(patchwork.part, target, 0, seed, 0);
    const [before, after] = whole ? [-Math.PI, Math.PI] : [width * from - foot.u, width * to - foot.u];
    for (const [offset, factor] of standIns(foot, collector.kernel.hypersingular, sides)) {
      march(patchwork, foot.u, after, offset, factor, collector);
      march(patchwork, foot.u, before, offset, -factor, collector);
    }
  }
}
