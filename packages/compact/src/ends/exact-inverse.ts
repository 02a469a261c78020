// Staggered differencing is T/A on the plain differences, and integration is A/T. On an endless line they are inverses.
// At an extrapolated end they are not, because the result of one does not go on as a polynomial, which the other
// assumes. The discrepancy lies in a few decaying modes, so as many extra values in the halo cancel it exactly.
import { leastSquares } from "@trapezia/linalg";
import { multiply } from "../operators/recurrence.js";
import { type Course, sweepLines } from "../serial.js";
import type { Closure } from "./closure.js";
import { Functional } from "./functional.js";
import { turnAround } from "./heads.js";

/** Applies a course to each row. */
function applied(course: Course, rows: Float64Array): Float64Array {
  const outer = rows.length / course.length;
  const slab = { data: rows.slice(), extent: course.length, origin: 0 };
  sweepLines(course, 1, { outer, inner: 1, source: slab, target: slab }, 0, outer);
  return slab.data;
}

/** What a head at one end does to a line of zeros. */
function effectOf({ operator, length }: Course, side: number, head: Float64Array): Float64Array {
  const view = { data: new Float64Array(length), start: 0, stride: 1, gap: length };
  const stretch = { source: view, target: view, count: length, lines: 1, scale: 1 };
  const ahead = side === 0 ? head.slice() : new Float64Array(operator.forward.input.length);
  const back = side === 1 ? head.slice() : new Float64Array(operator.backward.input.length);
  operator.forward.run(stretch, ahead);
  turnAround(operator, 1, new Float64Array(1), ahead, back);
  operator.backward.run(stretch, back);
  return view.data;
}

/**
 * The closures with which `inverse(length)` undoes `direct(length)` to rounding. `modes` is the larger half-width of
 * the two stencils. Long lines take the correction that is worked out on a line whose ends no longer feel each other.
 */
export function exactInverseClosures(
  direct: (length: number) => Course,
  inverse: (length: number) => Course,
  length: number,
  modes: number,
  hasAntimirror: boolean,
): [Closure, Closure] {
  const whole = inverse(length);
  const reach = Math.max(whole.operator.reach, direct(length).operator.reach);
  const n = Math.min(length, 4 * reach);
  const [there, back] = [direct(n), inverse(n)];
  const { forward, backward, turn } = back.operator;
  const heads = [0, 1].map((side) =>
    Array.from({ length: modes }, (_, j) =>
      side === 0 ? forward.recurrence.advance(forward.input, j) : backward.recurrence.advance(turn.input, j),
    ),
  );
  const effects = heads.flatMap((list, side) =>
    list.map((head) => applied(there, effectOf(back, side, head))),
  );
  // A sum of the modes that vanishes on this many samples at each end vanishes everywhere.
  const checked = Array.from({ length: n }, (_, i) => i).filter((i) => i < modes || i >= n - modes);
  const matrix = checked.flatMap((i) => effects.map((effect) => effect[i]));
  const identity = new Float64Array(n * n).map((_, index) => (index % (n + 1) === 0 ? 1 : 0));
  const roundTrip = applied(there, applied(back, identity));
  const halos = Array.from({ length: n }, (_, j) =>
    leastSquares(
      matrix,
      checked.map((i) => identity[j * n + i] - roundTrip[j * n + i]),
    ),
  );

  const corrected = (side: 0 | 1): Closure => {
    const { functional, keepsConstants } = whole.closures[side];
    const basis = Float64Array.from(heads[side].flatMap((head) => [...head]));
    const walk = (from: number) => {
      let depth = from;
      return () => {
        const halo = halos[side === 0 ? depth++ : n - 1 - depth++];
        return multiply(halo.subarray(side * modes, (side + 1) * modes), basis, modes);
      };
    };
    const piece = {
      start: side === 0 ? 0 : length - 1,
      direction: side === 0 ? 1 : -1,
      length: n < length ? n / 2 : n,
      walk,
    } as const;
    return {
      functional: new Functional(functional.size, [...functional.pieces, piece], functional.staged),
      keepsConstants: keepsConstants && !(hasAntimirror && n === length),
    };
  };
  return [corrected(0), corrected(1)];
}
