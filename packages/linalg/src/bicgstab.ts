import { type Complex, type ComplexArray, cAbs, cDiv, cMul, cScale } from "@trapezia/core";
import {
  type Cycle,
  iterate,
  type KrylovOptions,
  type KrylovResult,
  type Operator,
  type Problem,
} from "./krylov.js";
import { complexVectors, realVectors } from "./vectors.js";

/**
 * When A·s is nearly orthogonal to s, the minimising ω is tiny and spoils the next coefficients. It is enlarged
 * as if the cosine were this (Sleijpen & van der Vorst, Numer. Algorithms 10, 1995).
 */
const LEAST_COSINE = 0.7;

const isUsable = (value: Complex): boolean => cAbs(value) > 0 && cAbs(value) < Number.POSITIVE_INFINITY;

function bicgstabCycle<V>({ space, apply, preconditioner, step }: Problem<V>): Cycle<V> {
  const [shadow, p, v, t, spare] = Array.from({ length: 5 }, () => space.create());
  const [pHat, sHat] = preconditioner ? [space.create(), space.create()] : [];
  const precondition = (vector: V, out: V | undefined): V => {
    if (!out) return vector;
    preconditioner?.(vector, out);
    return out;
  };
  return (r, firstNorm, x) => {
    space.scale(shadow, 1, r);
    space.scale(p, 1, r);
    let rho: Complex = { re: firstNorm ** 2, im: 0 };
    let least = firstNorm;
    // The residual is not monotone, so the best iterate stays in one vector while the next go to the other.
    let [current, best] = [x, x];
    let sound = false;
    for (;;) {
      const direction = precondition(p, pHat);
      apply(direction, v);
      const alpha = cDiv(rho, space.dot(shadow, v));
      if (!isUsable(alpha)) break;
      const halfNorm = Math.sqrt(space.update(r, cScale(alpha, -1), v, r).square);
      const s = precondition(r, sHat);
      apply(s, t);
      const { re, im, square } = space.dot(r, t);
      const [along, tNorm] = [{ re, im: -im }, Math.sqrt(square)];
      const cosine = cAbs(along) / tNorm / halfNorm;
      const phase = cosine > 0 ? cScale(along, 1 / cAbs(along)) : { re: 1, im: 0 };
      // With s = 0 the half step has solved the system.
      const length = halfNorm === 0 ? 0 : (Math.max(cosine, LEAST_COSINE) * halfNorm) / tNorm;
      if (!Number.isFinite(length)) break;
      const omega = cScale(phase, length);
      const target = best === x ? spare : x;
      space.combine(target, current, alpha, direction, omega, s);
      current = target;
      const next = space.update(r, cScale(omega, -1), t, shadow);
      const norm = Math.sqrt(next.square);
      if (norm < least) [least, best] = [norm, current];
      sound = step(norm);
      if (sound) break;
      const beta = cMul(cDiv(next, rho), cDiv(alpha, omega));
      if (!isUsable(beta)) break;
      rho = next;
      space.combine(p, r, beta, p, cScale(cMul(beta, omega), -1), v);
    }
    if (best !== x) space.scale(x, 1, best);
    return sound;
  };
}

/**
 * Solves the real system Ax = b by BiCGSTAB: two products an iteration, in fixed memory. Check `converged`: failure
 * is reported, not thrown.
 *
 * @see van der Vorst, SIAM J. Sci. Stat. Comput. 13 (1992).
 */
export function bicgstab(
  apply: Operator<Float64Array>,
  b: ArrayLike<number>,
  options: KrylovOptions<Float64Array, ArrayLike<number>> = {},
): KrylovResult<Float64Array> {
  return iterate(
    { caller: "bicgstab", kind: realVectors, extraOptions: [], start: bicgstabCycle },
    apply,
    b,
    options,
  );
}

/** {@link bicgstab} for a complex system. */
export function bicgstabComplex(
  apply: Operator<ComplexArray>,
  b: ComplexArray,
  options: KrylovOptions<ComplexArray> = {},
): KrylovResult<ComplexArray> {
  return iterate(
    { caller: "bicgstabComplex", kind: complexVectors, extraOptions: [], start: bicgstabCycle },
    apply,
    b,
    options,
  );
}
