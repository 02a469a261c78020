import { type Complex, checkFinite, checkOptions, describe, type Singularity } from "@trapezia/core";
import type { Mesh } from "../geometry/mesh.js";
import { showPoint } from "../geometry/vectors.js";
import type { Kernel, Pairs, Stencil } from "./kernel.js";

/** A target x and a source y. The same object is reused from call to call. */
export interface KernelPair {
  readonly target: readonly number[];
  readonly source: readonly number[];
  /** x − y, to full accuracy wherever the origin is. */
  readonly difference: readonly number[];
  readonly distance: number;
  /** Zero for a target off the boundary. */
  readonly targetNormal: readonly number[];
  readonly sourceNormal: readonly number[];
}

/** A term φ(x, y)·s(r) of a kernel. */
export interface KernelTerm {
  /**
   * s(r). On curves: "smooth" (1), "log" (log r) or { power: -2 }, which covers principal values and finite
   * parts. On surfaces: "smooth" or any power that `planSurfaceRule` takes.
   */
  singularity: Singularity;
  /** On surfaces: φ = O(r^vanishing). Default 0. */
  vanishing?: number;
  /** φ, which must be smooth. It is also called with y = x. */
  factor(pair: KernelPair): number | Complex;
}

interface Term {
  factor: KernelTerm["factor"];
  power?: number;
  value(r: number): number;
  /** What the quadrature adds to s(r) for source j. */
  correction(stencil: Stencil, j: number, r: number): number;
}

function readTerm(
  caller: string,
  dimension: number,
  term: KernelTerm,
  name: string,
  surfaceTerms: Kernel["terms"],
): Term {
  checkOptions(caller, term, ["singularity", "vanishing", "factor"]);
  const { singularity, factor, vanishing = 0 } = term;
  if (typeof factor !== "function")
    throw new TypeError(`${caller}: ${name}.factor must be a function, got ${describe(factor)}`);
  if (singularity === "smooth") return { factor, value: () => 1, correction: (_, j) => (j === 0 ? 1 : 0) };
  if (singularity === "log" && dimension === 2)
    return { factor, value: Math.log, correction: ({ log }, j) => -log[j] };
  if (typeof singularity === "object" && singularity !== null) {
    const power = checkFinite(caller, `${name}.singularity.power`, singularity.power);
    const value = (r: number): number => r ** power;
    if (dimension === 3) {
      const index = surfaceTerms.push({ layer: "single", power, vanishing }) - 1;
      return { factor, power, value, correction: ({ terms }, j) => terms[index][j] };
    }
    if (power === -2)
      return { factor, power, value, correction: ({ finite }, j, r) => finite[j] / (j === 0 ? 1 : r * r) };
  }
  const allowed =
    dimension === 2 ? '"smooth", "log" or { power: -2 } on a curve' : '"smooth" or { power } on a surface';
  const got =
    typeof singularity === "object" && singularity !== null
      ? `power ${singularity.power}`
      : describe(singularity);
  throw new RangeError(`${caller}: ${name}.singularity must be ${allowed}, got ${got}`);
}

/** A user's kernel, as the single-layer part of a complex one. */
export function customKernel(
  caller: string,
  { dimension, origin }: Mesh,
  given: readonly KernelTerm[],
): Kernel {
  if (!Array.isArray(given) || given.length === 0) {
    throw new TypeError(`${caller}: terms must be a list of { singularity, factor }, got ${describe(given)}`);
  }
  const surfaceTerms: Kernel["terms"] = [];
  const terms = given.map((term, i) => readTerm(caller, dimension, term, `terms[${i}]`, surfaceTerms));
  const [target, source, difference, targetNormal, sourceNormal] = Array.from({ length: 5 }, () => [
    ...origin,
  ]);
  const pair = { target, source, difference, distance: 0, targetNormal, sourceNormal };
  const write = (pairs: Pairs, stencil: Stencil | undefined, out: Float64Array): void => {
    out.fill(0, 0, 2 * pairs.count);
    for (let j = 0; j < pairs.count; j++) {
      const r = pairs.distances[j];
      if (r === 0 && !stencil) continue;
      pair.distance = r;
      for (let c = 0; c < dimension; c++) {
        difference[c] = pairs.differences[3 * j + c];
        target[c] = origin[c] + pairs.target[c];
        source[c] = target[c] - difference[c];
        targetNormal[c] = pairs.targetNormal[c];
        sourceNormal[c] = pairs.normals[3 * j + c];
      }
      for (let i = 0; i < terms.length; i++) {
        const phi = terms[i].factor(pair);
        const re = typeof phi === "number" ? phi : phi?.re;
        const im = typeof phi === "number" ? 0 : phi?.im;
        if (!Number.isFinite(re) || !Number.isFinite(im)) {
          throw new RangeError(
            `${caller}: terms[${i}].factor must return a finite number, got ${describe(phi)} for target ${showPoint(target)} and source ${showPoint(source)}`,
          );
        }
        const s = stencil ? terms[i].correction(stencil, j, r) : terms[i].value(r);
        out[2 * j] += s * re;
        out[2 * j + 1] += s * im;
      }
    }
  };
  return {
    rows: 2,
    columns: 2,
    complex: true,
    hypersingular: terms.some(({ power }) => power === -2),
    terms: surfaceTerms,
    values: (pairs, single) => write(pairs, undefined, single),
    corrections: write,
  };
}
