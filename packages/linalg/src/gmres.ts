import {
  type Complex,
  type ComplexArray,
  cAbs,
  cAdd,
  cDiv,
  checkInteger,
  cMul,
  cScale,
  cSub,
} from "@trapezia/core";
import {
  type Cycle,
  iterate,
  type KrylovOptions,
  type KrylovResult,
  type Operator,
  type Problem,
} from "./krylov.js";
import { complexVectors, realVectors, type VectorKind } from "./vectors.js";

export interface GmresOptions<V, Input = V> extends KrylovOptions<V, Input> {
  /** Iterations between restarts. Each keeps one vector, or two with a preconditioner. Default 200. */
  restart?: number;
}

/** The unitary map (a, b) → (c·a + s·b, c·b − conj(s)·a). */
interface Rotation {
  c: number;
  s: Complex;
}

function rotate({ c, s }: Rotation, column: Complex[], i: number): void {
  const [a, b] = [column[i], column[i + 1]];
  column[i] = cAdd(cScale(a, c), cMul(s, b));
  column[i + 1] = cSub(cScale(b, c), cMul({ re: s.re, im: -s.im }, a));
}

/** The rotation that takes the real `b` to zero. */
function eliminating(a: Complex, b: number): Rotation {
  const size = cAbs(a);
  const length = Math.hypot(size, b);
  return size === 0 ? { c: 0, s: { re: 1, im: 0 } } : { c: size / length, s: cScale(a, b / length / size) };
}

/** Arnoldi by modified Gram–Schmidt. The preconditioned vectors are kept, so the preconditioner may be inexact. */
function gmresCycle<V>({ space, apply, preconditioner, step }: Problem<V>, restart: number): Cycle<V> {
  const basis: V[] = [];
  const directions = preconditioner ? [] : basis;
  return (r, norm, x) => {
    basis[0] = r;
    space.scale(r, 1 / norm, r);
    const columns: Complex[][] = [];
    const rotations: Rotation[] = [];
    const g: Complex[] = [{ re: norm, im: 0 }];
    let sound = true;
    for (let j = 0; j < restart; j++) {
      directions[j] ??= space.create();
      basis[j + 1] ??= space.create();
      const w = basis[j + 1];
      preconditioner?.(basis[j], directions[j]);
      apply(directions[j], w);
      const column: Complex[] = [space.dot(basis[0], w)];
      // The last probe is w itself, which gives the square of its norm.
      for (let i = 0; i <= j; i++)
        column.push(space.update(w, cScale(column[i], -1), basis[i], basis[i + 1]));
      const rest = Math.sqrt(column[j + 1].re);
      column[j + 1] = { re: rest, im: 0 };
      const rounding = Number.EPSILON * column.reduce((sum, entry) => sum + cAbs(entry), 0);
      for (let i = 0; i < j; i++) rotate(rotations[i], column, i);
      rotations.push(eliminating(column[j], rest));
      rotate(rotations[j], column, j);
      // A diagonal entry lost in rounding means that A is singular on this space; NaN fails the test too.
      sound = cAbs(column[j]) > rounding;
      if (!sound) break;
      columns.push(column);
      g.push({ re: 0, im: 0 });
      rotate(rotations[j], g, j);
      if (step(cAbs(g[j + 1])) || rest <= rounding) break;
      space.scale(w, 1 / rest, w);
    }
    for (let j = columns.length - 1; j >= 0; j--) {
      const y = cDiv(g[j], columns[j][j]);
      for (let i = 0; i < j; i++) g[i] = cSub(g[i], cMul(columns[j][i], y));
      space.combine(x, x, y, directions[j]);
    }
    return sound;
  };
}

function solve<V>(
  caller: string,
  kind: VectorKind<V>,
  apply: Operator<V>,
  b: unknown,
  options: GmresOptions<V, unknown>,
): KrylovResult<V> {
  const start = (problem: Problem<V>): Cycle<V> =>
    gmresCycle(problem, checkInteger(caller, "restart", options.restart ?? 200, 1));
  return iterate({ caller, kind, extraOptions: ["restart"], start }, apply, b, options);
}

/**
 * Solves the real system Ax = b by restarted, flexible GMRES. Check `converged`: failure is reported, not thrown.
 *
 * @see Saad & Schultz, SIAM J. Sci. Stat. Comput. 7 (1986); Saad, SIAM J. Sci. Comput. 14 (1993).
 */
export function gmres(
  apply: Operator<Float64Array>,
  b: ArrayLike<number>,
  options: GmresOptions<Float64Array, ArrayLike<number>> = {},
): KrylovResult<Float64Array> {
  return solve("gmres", realVectors, apply, b, options);
}

/** {@link gmres} for a complex system. */
export function gmresComplex(
  apply: Operator<ComplexArray>,
  b: ComplexArray,
  options: GmresOptions<ComplexArray> = {},
): KrylovResult<ComplexArray> {
  return solve("gmresComplex", complexVectors, apply, b, options);
}
