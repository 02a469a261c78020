// With u = spirals·longitude/2π, the nodes are the plane lattice (j, u) spanned by (1, σ) and (0, 1), rolled
// up. A spherical cap lies within a box in (j, u), and consecutive Fibonacci numbers give a basis that suits a
// box of any shape, so its few nodes can be listed directly. Searching the whole cap makes the answer exact.
import { describe } from "@trapezia/core";
import { firstIndex, goldenMultiple, ringStart, type Spiral } from "./spiral.js";

const GOLDEN = 0.6180339887498949;
/** The first cap's radius, in units of √(area per node). It holds a node for all but a few directions. */
const FIRST_REACH = 0.72;

export function nearestNode(spiral: Spiral, direction: ArrayLike<number>): number {
  const listed = typeof direction === "object" && direction?.length === 3;
  const finite =
    listed && Number.isFinite(direction[0]) && Number.isFinite(direction[1]) && Number.isFinite(direction[2]);
  const size = finite ? Math.max(Math.abs(direction[0]), Math.abs(direction[1]), Math.abs(direction[2])) : 0;
  if (size === 0) {
    const Failure = listed ? RangeError : TypeError;
    throw new Failure(`nearest: direction must be 3 finite numbers, not all 0, got ${describe(direction)}`);
  }
  const x = direction[0] / size;
  const y = direction[1] / size;
  const z = direction[2] / size;
  const length = Math.sqrt(x * x + y * y + z * z);
  const axial = Math.sqrt(x * x + y * y) / length;
  const u = (Math.atan2(y, x) / (2 * Math.PI)) * spiral.spirals;
  for (let reach = FIRST_REACH * Math.sqrt((4 * Math.PI) / spiral.count); ; reach *= 2) {
    const node = nearestInCap(spiral, z / length, axial, u, reach);
    if (node >= 0) return node;
  }
}

/** The nearest node within the chord `reach` of the unit vector at height z and distance `axial` from the axis, or −1. */
function nearestInCap(spiral: Spiral, z: number, axial: number, u: number, reach: number): number {
  const { rings, spirals, span } = spiral;
  const offset = firstIndex(spiral);
  const cos = Math.max(-1, 1 - (reach * reach) / 2);
  const sin = reach * Math.sqrt(Math.max(0, 1 - (reach * reach) / 4));
  const top = z >= cos ? 1 : z * cos + axial * sin;
  const bottom = -z >= cos ? -1 : z * cos - axial * sin;
  const first = Math.max(0, Math.ceil(((1 - top) * span) / 2 - offset));
  const depth = Math.min(rings - 1, Math.floor(((1 - bottom) * span) / 2 - offset)) - first;
  // A cap that holds a pole spans every longitude.
  const halfWidth =
    spirals * (Math.abs(z) >= cos || sin >= axial ? 0.5 : Math.asin(sin / axial) / (2 * Math.PI));

  // The basis is (rise, turn) and (nextRise, nextTurn): Fibonacci numbers, and powers of −σ.
  let rise = 0;
  let turn = -1;
  let nextRise = 1;
  let nextTurn = GOLDEN;
  while (2 * halfWidth * nextRise < depth * Math.abs(turn)) {
    const sum = rise + nextRise;
    rise = nextRise;
    nextRise = sum;
    turn = nextTurn;
    nextTurn *= -GOLDEN;
  }
  // The box's centre and half-extents in that basis, whose determinant is ±1, from node 0 of the first ring.
  const sign = turn < 0 ? 1 : -1;
  const across = u - goldenMultiple(first + offset, spirals);
  const a = sign * ((depth / 2) * nextTurn - across * nextRise);
  const b = sign * (across * rise - (depth / 2) * turn);
  const aSpread = (depth / 2) * Math.abs(nextTurn) + halfWidth * nextRise + 1e-6;
  const bSpread = (depth / 2) * Math.abs(turn) + halfWidth * rise + 1e-6;

  let best = -1;
  let least = reach * reach;
  for (let m = Math.ceil(a - aSpread); m <= a + aSpread; m++) {
    for (let n = Math.ceil(b - bSpread); n <= b + bSpread; n++) {
      const down = m * rise + n * nextRise;
      const rough = m * turn + n * nextTurn - across;
      if (down < 0 || down > depth || Math.abs(rough) > halfWidth + 1e-6) continue;
      const j = first + down + offset;
      const start = goldenMultiple(j, spirals);
      const l = Math.round(u + rough - start);
      const distance = (2 * Math.sqrt(j * (span - j))) / span;
      const rising = 1 - (2 * j) / span - z;
      const sideways = Math.sin((Math.PI * (start + l - u)) / spirals);
      const chord = rising * rising + (distance - axial) ** 2 + 4 * distance * axial * sideways * sideways;
      if (chord < least) {
        least = chord;
        best = ringStart(spiral, first + down) + (distance === 0 ? 0 : l - spirals * Math.floor(l / spirals));
      }
    }
  }
  return best;
}
