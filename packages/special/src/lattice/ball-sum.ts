// Sums over the points of a lattice that lie in a ball, row by row (Fincke and Pohst 1985).
import { Accumulator, type Complex } from "@trapezia/core";

/** The points Σ (n[i] − centre[i])·triangle[i] for integer n, each with the phase e^(−2πi n·turns). */
export interface PhasedLattice {
  triangle: readonly (readonly number[])[];
  centre: readonly number[];
  turns: readonly number[];
}

/** Replaces `value`, whose real part is a squared distance, by the term at that distance. */
export type RadialTerm = (value: Complex) => void;

export const isZero = (values: readonly number[]): boolean => values.every((x) => x === 0);

/** A squared distance within which there is a point other than the centre itself (Babai's nearest plane). */
export function nearestSquare({ triangle, centre }: PhasedLattice): number {
  if (isZero(centre)) return triangle[0][0] ** 2;
  const position = centre.map(() => 0);
  let square = 0;
  for (let i = centre.length - 1; i >= 0; i--) {
    const count = Math.round(centre[i] - position[i] / triangle[i][i]) - centre[i];
    for (let j = 0; j <= i; j++) position[j] += count * triangle[i][j];
    square += position[i] ** 2;
  }
  return square;
}

/** The volume of the unit ball, by dimension. */
const BALL = [1, 2, 3.15, 4.19, 4.94];

/** About how many points lie within a squared distance `limit`. */
export const pointCount = ({ triangle }: PhasedLattice, limit: number): number =>
  triangle.reduce((count, row, i) => count * (Math.sqrt(limit) / row[i] + 0.5), BALL[triangle.length]);

/** Σ phase·term over the points within a squared distance `limit`, without one that is exactly at the centre. */
export function ballSum(
  { triangle, centre, turns }: PhasedLattice,
  limit: number,
  term: RadialTerm,
): Complex {
  // About a lattice point, n and −n have the same term and conjugate phases.
  const paired = isZero(centre);
  const phased = !isZero(turns);
  const [re, im] = [new Accumulator(), new Accumulator()];
  const value = { re: 0.5, im: 0.5 };
  const positions = centre.map(() => new Float64Array(centre.length));

  function sumLevel(i: number, square: number, angle: number, onAxis: boolean): void {
    const row = triangle[i];
    const position = positions[i];
    const reach = Math.sqrt(Math.max(0, limit - square));
    const first = onAxis ? Number(i === 0) : Math.ceil(centre[i] - (position[i] + reach) / row[i]);
    const last = Math.floor(centre[i] + (reach - position[i]) / row[i]);
    for (let n = first; n <= last; n++) {
      const count = n - centre[i];
      const along = position[i] + count * row[i];
      const turn = angle + n * turns[i];
      if (i > 0) {
        for (let j = 0; j < i; j++) positions[i - 1][j] = position[j] + count * row[j];
        sumLevel(i - 1, square + along * along, turn, onAxis && n === 0);
        continue;
      }
      value.re = square + along * along;
      term(value);
      const radians = 2 * Math.PI * (turn - Math.floor(turn + 0.5));
      const cos = (paired ? 2 : 1) * (phased ? Math.cos(radians) : 1);
      const sin = phased && !paired ? Math.sin(radians) : 0;
      re.add(cos * value.re + sin * value.im);
      im.add(cos * value.im - sin * value.re);
    }
  }

  sumLevel(centre.length - 1, 0, 0, paired);
  return { re: re.value, im: im.value };
}
