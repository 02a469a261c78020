import {
  type Complex,
  type ComplexArray,
  cDiv,
  cExp,
  cMul,
  complexArray,
  cScale,
  cSqrt,
  type Grid,
  type Points,
  unitDirections,
} from "@trapezia/core";
import type { Potential } from "./equation.js";

/**
 * Far away in direction e, G(x, y) is e^(−ik e·y) times e^(ikr)/(4πr) in space, and times
 * e^(ikr + iπ/4)/√(8πkr) in the plane. A dipole p brings down the factor −ik e·p. `k` is in radians a step.
 */
export function farField(
  { origin, step }: Grid,
  { sources, strengths }: Potential,
  k: Complex,
  given: Points,
): ComplexArray {
  const dimension = origin.length;
  const directions = unitDirections("farField", "directions", given, dimension);
  const { charges, dipoles } = strengths;
  const count = sources.length / 3;
  const out = complexArray(directions.length);
  const factor =
    dimension === 3
      ? { re: step / (4 * Math.PI), im: 0 }
      : cSqrt(cDiv({ re: 0, im: step / (8 * Math.PI) }, k));
  const minusIk = { re: k.im, im: -k.re };
  for (const [i, unit] of directions.entries()) {
    const start = origin.reduce((sum, x, d) => sum + (x / step) * unit[d], 0);
    let re = 0;
    let im = 0;
    for (let j = 0; j < count; j++) {
      let along = start;
      const moment = { re: 0, im: 0 };
      for (let d = 0; d < dimension; d++) {
        along += unit[d] * sources[3 * j + d];
        moment.re += dipoles ? unit[d] * dipoles[j * dimension + d] : 0;
        moment.im += dipoles ? unit[d] * dipoles[(count + j) * dimension + d] : 0;
      }
      const strength = cMul(minusIk, moment);
      strength.re += charges ? charges[j] : 0;
      strength.im += charges ? charges[count + j] : 0;
      const term = cMul(strength, cExp(cScale(minusIk, along)));
      re += term.re;
      im += term.im;
    }
    ({ re: out.re[i], im: out.im[i] } = cMul(factor, { re, im }));
  }
  return out;
}
