// Crandall's formula for the Epstein zeta function of a lattice of unit volume in d dimensions. With a = s/2,
// b = d/2 − a and G(a, x) = Γ(a, x)/xᵃ, for any λ with a positive real part,
//
//   Z = (πλ)ᵃ/Γ(a) · [ Σ_z e^(−2πi y·z) G(a, πλ|z − x|²) + λ^(−d/2) Σ_k e^(−2πi x·(k + y)) G(b, π|k + y|²/λ) ],
//
// where k runs over the dual lattice and G(a, 0) stands for −1/a. With λ = 1 the terms cancel by e^(π|Im a|/2); turning
// λ towards the imaginary axis removes that, at the price of a wider ball (Rubinstein 2005).
import { type Complex, cAdd, cDiv, cExp, cMul, cScale, cSub, describe } from "@trapezia/core";
import { cosPi, sinPi } from "../elementary.js";
import { logGammaComplex, splitEwaldTerm } from "../gamma/complex.js";
import { gamma } from "../gamma/gamma.js";
import { ewaldTerm } from "../gamma/incomplete.js";
import {
  ballSum,
  isZero,
  nearestSquare,
  type PhasedLattice,
  pointCount,
  type RadialTerm,
} from "./ball-sum.js";
import { dot, dualTriangle } from "./reduction.js";

/** Terms are dropped once e⁻ˣ has fallen by e^DECAY. */
const DECAY = 35;
/** Up to this |a|, and for real a, each factor of the formula is in range by itself. */
const PLAIN_RANGE = 20;
/** For each of the two sums: seconds of work for real s, and up to a minute for complex s. */
const MAX_POINTS = 1e7;

/** The phase e^(−2πi·turns). */
export const phaseOf = (turns: number): Complex => ({ re: cosPi(2 * turns), im: 0 - sinPi(2 * turns) });

/** One of the two sums: factor·Σ phase·G(a, πλr²). */
interface Half {
  lattice: PhasedLattice;
  a: Complex;
  lambda: Complex;
  factor: Complex;
  /** The term, with the factor, given the precision that it needs at each Re x. */
  term(tolerance: (x: number) => number): RadialTerm;
}

function plainHalf(lattice: PhasedLattice, a: number, factor: number): Half {
  return {
    lattice,
    a: { re: a, im: 0 },
    lambda: { re: 1, im: 0 },
    factor: { re: factor, im: 0 },
    term: (tolerance) => (value) => {
      const x = Math.PI * value.re;
      value.re = factor * ewaldTerm(a, x, tolerance(x));
      value.im = 0;
    },
  };
}

/** The factor is e^logFactor, and factor·Γ(a)/(πλ)ᵃ is e^logComplete; either may be out of range by itself. */
function generalHalf(
  lattice: PhasedLattice,
  a: Complex,
  lambda: Complex,
  logFactor: Complex,
  logComplete: Complex,
): Half {
  return {
    lattice,
    a,
    lambda,
    factor: cExp(logFactor),
    term: (tolerance) => (value) => {
      const x = cScale(lambda, Math.PI * value.re);
      const { complete, rest } = splitEwaldTerm(a, x, tolerance(x.re));
      let sum = cMul(rest, cExp(cSub(logFactor, x)));
      if (complete) sum = cAdd(sum, cExp(cSub(logComplete, cScale(a, Math.log(value.re)))));
      value.re = sum.re;
      value.im = sum.im;
    },
  };
}

function sumHalf({ lattice, a, lambda, factor, term }: Half): Complex {
  // G(a, x) falls at least like e⁻ˣ from the nearest point on. If that is very far, the other half outweighs this one.
  const start = Math.min(Math.PI * lambda.re * nearestSquare(lattice), Math.max(a.re, 0) + 20);
  const limit = (start + DECAY) / (Math.PI * lambda.re);
  const count = pointCount(lattice, limit);
  if (!(count <= MAX_POINTS)) {
    throw new RangeError(
      `epsteinZeta: the sum must have at most ${MAX_POINTS} points, got ${describe(Number(count.toPrecision(2)))}; ` +
        "the lattice is too elongated, or |Im s| too large",
    );
  }
  // Far terms need few digits: ten more in x is four digits fewer.
  const tolerance = (x: number): number =>
    x < start + 5 ? 1e-16 : x < start + 15 ? 1e-14 : x < start + 25 ? 1e-10 : 1e-6;
  const sum = ballSum(lattice, limit, term(tolerance));
  return isZero(lattice.centre) ? cSub(sum, cDiv(factor, a)) : sum;
}

/** Z(s) for a `lattice` of unit volume, as if every squared distance were multiplied by e^logScale. */
export function crandallSum(s: Complex, lattice: PhasedLattice, logScale: number): Complex {
  const half = lattice.centre.length / 2;
  const a = cScale(s, 0.5);
  const b = { re: half - a.re, im: -a.im };
  const dual: PhasedLattice = {
    triangle: dualTriangle(lattice.triangle),
    centre: lattice.turns.map((y) => -y).reverse(),
    turns: lattice.centre.toReversed(),
  };
  let halves: Half[];
  if (a.im === 0 && Math.abs(a.re) <= PLAIN_RANGE) {
    const factor = (Math.PI ** a.re / gamma(a.re)) * Math.exp(-a.re * logScale);
    halves = [plainHalf(lattice, a.re, factor), plainHalf(dual, b.re, factor)];
  } else {
    // The terms then cancel by e^loss. A smaller loss needs more points, the more so in more dimensions.
    const loss = 1.5 * half;
    const angle = Math.sign(a.im) * Math.max(0, Math.PI / 2 - loss / Math.abs(a.im));
    const logPi = Math.log(Math.PI);
    const near = cSub(cMul(a, { re: logPi - logScale, im: angle }), logGammaComplex(a));
    const far = { re: near.re, im: near.im - half * angle };
    const farComplete = cAdd(far, cSub(logGammaComplex(b), cMul(b, { re: logPi, im: -angle })));
    halves = [
      generalHalf(lattice, a, cExp({ re: 0, im: angle }), near, cScale(a, -logScale)),
      generalHalf(dual, b, cExp({ re: 0, im: -angle }), far, farComplete),
    ];
  }
  return cAdd(sumHalf(halves[0]), cMul(phaseOf(dot(lattice.centre, lattice.turns)), sumHalf(halves[1])));
}
