import {
  type Complex,
  cAbs,
  checkAllFinite,
  checkOptions,
  cMul,
  describe,
  toComplex,
  toFloat64,
} from "@trapezia/core";
import { add, times, wide } from "../double-double.js";
import { isGammaPole } from "../gamma/gamma.js";
import { isZero } from "./ball-sum.js";
import { crandallSum, phaseOf } from "./crandall.js";
import {
  bulk,
  coordinates,
  dot,
  norm,
  type ReducedLattice,
  reduceBasis,
  subtractMultiple,
} from "./reduction.js";

const CALLER = "epsteinZeta";
/** A point is on a lattice if it misses by less than this share of the terms that sum to it. */
const ROUNDING = 4 * Number.EPSILON;
/** A shift or phase whose own rounding is this share of a cell has no meaningful place in the cell. */
const MAX_BLUR = 1e-3;
const MAX_EXPONENT = 1e6;

type Basis = readonly (readonly number[])[];

export interface EpsteinOptions {
  /** The point that distances are measured from. Default: the origin. */
  shift?: ArrayLike<number>;
  /** The wave vector of the phases, in turns per unit length. Default: none. */
  phase?: ArrayLike<number>;
}

function checkVector(name: string, vector: unknown, length: number): number[] {
  const values = toFloat64(CALLER, name, vector, length);
  checkAllFinite(CALLER, name, values);
  const list: number[] = [];
  for (let i = 0; i < length; i++) list.push(values[i]);
  return list;
}

function checkBasis(basis: unknown): number[][] {
  if (!Array.isArray(basis)) {
    throw new TypeError(`${CALLER}: basis must be a list of lattice vectors, got ${describe(basis)}`);
  }
  if (basis.length < 1 || basis.length > 4) {
    throw new RangeError(`${CALLER}: basis must have 1 to 4 vectors, got ${basis.length}`);
  }
  return [...basis].map((row, i) => checkVector(`basis[${i}]`, row, basis.length));
}

function refuseFar(name: string): never {
  throw new RangeError(
    `${CALLER}: ${name} must be small enough for doubles to place it within a cell of the lattice`,
  );
}

/** The shift in lattice coordinates, as a lattice point and a rest. */
function splitShift(
  lattice: ReducedLattice,
  basis: Basis,
  shift: number[],
): { whole: number[]; rest: number[] } {
  if (isZero(shift)) return { whole: shift, rest: shift };
  const whole = coordinates(lattice, shift).map(Math.round);
  const counts = basis.map((_, j) => lattice.combination.reduce((sum, row, i) => sum + whole[i] * row[j], 0));
  const shortest = lattice.triangle[0][0];
  const blur = ROUNDING * (bulk(counts, basis) + shortest);
  if (!(ROUNDING * norm(shift) < MAX_BLUR * shortest)) refuseFar("shift");
  const exact = shift.map((x) => wide(x));
  for (const [i, count] of whole.entries()) subtractMultiple(exact, lattice.vectors[i], count);
  const miss = exact.map(({ hi }) => hi);
  const onLattice = norm(miss) <= Math.min(blur, MAX_BLUR * shortest);
  return { whole, rest: onLattice ? miss.fill(0) : coordinates(lattice, miss) };
}

/** The turns of the phase along each reduced vector, less whole turns. */
function reducePhase({ vectors, combination }: ReducedLattice, basis: Basis, phase: number[]): number[] {
  if (isZero(phase)) return phase;
  const turns = vectors.map((vector) => {
    const { hi, lo } = vector.reduce((sum, x, j) => add(sum, times(x, phase[j])), wide(0));
    if (!(ROUNDING * Math.abs(hi) < MAX_BLUR)) refuseFar("phase");
    return hi - Math.round(hi) + lo;
  });
  const blur = (i: number): number =>
    Math.min(MAX_BLUR, ROUNDING * (1 + bulk(combination[i], basis) * norm(phase)));
  return turns.every((turn, i) => Math.abs(turn) <= blur(i)) ? turns.fill(0) : turns;
}

/**
 * The Epstein zeta function Σ e^(−2πi phase·z)/|z − shift|ˢ over the points z ≠ shift of the lattice spanned by the 1 to 4
 * vectors of `basis`, continued to all complex s. Its one pole is at s = dimension, when `phase` is in the dual lattice.
 *
 * A shift that is a lattice point up to rounding counts as one, and so does a phase in the dual lattice. The basis is
 * reduced first, so the cost depends on the lattice alone.
 *
 * @example epsteinZeta(1, [[1, 0, 0], [0, 1, 0], [0, 0, 1]], { phase: [0.5, 0.5, 0.5] }).re // −1.7475…, Madelung's constant
 */
export function epsteinZeta(s: number | Complex, basis: Basis, options: EpsteinOptions = {}): Complex {
  const exponent = toComplex(CALLER, "s", s);
  if (cAbs(exponent) > MAX_EXPONENT) {
    throw new RangeError(`${CALLER}: |s| must be at most ${MAX_EXPONENT}, got ${describe(s)}`);
  }
  const given = checkBasis(basis);
  const dimensions = given.length;
  checkOptions(CALLER, options, ["shift", "phase"]);
  const [shift, phase] = (["shift", "phase"] as const).map((name) =>
    options[name] === undefined ? given.map(() => 0) : checkVector(name, options[name], dimensions),
  );

  // Dividing by a power of two is exact, and keeps squares in range in any units.
  const largest = Math.max(...given.map((row) => Math.max(...row.map(Math.abs))));
  const unit = largest > 1e50 || largest < 1e-50 ? 2 ** Math.floor(Math.log2(largest)) : 1;
  const scaled = given.map((row) => row.map((x) => x / unit));
  const lattice = reduceBasis(scaled);
  if (lattice === undefined) {
    const rows = given.map(describe).join(", ");
    throw new RangeError(
      `${CALLER}: basis must be linearly independent, got [${rows}], which is singular to rounding`,
    );
  }
  const { whole, rest } = splitShift(
    lattice,
    scaled,
    shift.map((x) => x / unit),
  );
  const turns = reducePhase(
    lattice,
    scaled,
    phase.map((y) => y * unit),
  );
  if (exponent.re === dimensions && exponent.im === 0 && isZero(turns)) {
    throw new RangeError(`${CALLER}: s must not be the pole, which is the dimension, got ${dimensions}`);
  }

  let value: Complex;
  if (cAbs(exponent) < 1e-290) value = { re: isZero(rest) ? -1 : 0, im: 0 };
  else if (exponent.im === 0 && isGammaPole(exponent.re / 2)) value = { re: 0, im: 0 };
  else {
    const spacing = lattice.triangle.reduce((product, row, i) => product * row[i], 1) ** (1 / dimensions);
    const triangle = lattice.triangle.map((row) => row.map((x) => x / spacing));
    value = crandallSum(exponent, { triangle, centre: rest, turns }, 2 * Math.log(spacing * unit));
    // Without a phase or without a shift, the sum for real s is real.
    if (exponent.im === 0 && (isZero(turns) || isZero(rest))) value.im = 0;
  }
  const { re, im } = cMul(value, phaseOf(dot(whole, turns)));
  if (Number.isFinite(re) && Number.isFinite(im)) return { re: re + 0, im: im + 0 };
  throw new RangeError(`${CALLER}: the value at s = ${describe(s)} overflows a double`);
}
