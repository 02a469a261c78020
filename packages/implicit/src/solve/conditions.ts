// Every boundary condition is brought to the form a·u + b·∂u/∂n = g, with lengths in steps.
import { type Complex, type ComplexArray, checkOptions, describe } from "@trapezia/core";
import { type BoundaryFunction, readValues, type Sites, sampleBoundary } from "../boundary-data.js";
import type { Geometry } from "../geometry/geometry.js";
import { place, row3 } from "../geometry/lattice.js";
import type { Domain } from "./domain.js";

/** A function on the boundary, a constant, or the values at `boundary.points`. */
export type BoundaryData<Value = number> =
  BoundaryFunction<Value> | Value | ArrayLike<number> | (Value extends Complex ? ComplexArray : never);

/** Give one condition; or `dirichlet` with one of the others, and `dirichletWhere`. */
export interface ConditionOptions<Value = number> {
  /** u on the boundary. */
  dirichlet?: BoundaryData<Value>;
  /** ∂u/∂n, along the normal that points out of the body whichever the side. */
  neumann?: BoundaryData<Value>;
  /** a·u + b·∂u/∂n = g. */
  robin?: { a: BoundaryData; b: BoundaryData; g: BoundaryData<Value> };
  /** Where `dirichlet` holds, in a mixed problem. */
  dirichletWhere?: BoundaryFunction<boolean>;
}

export const CONDITION_OPTIONS = ["dirichlet", "neumann", "robin", "dirichletWhere"];

/** Scaled so that b is 0 and a is 1, or b is `side`. */
export interface Conditions {
  a: Float64Array;
  b: Float64Array;
  g: Float64Array;
}

export interface ConditionSampler {
  sample(sites: Sites, side: number): Conditions;
  /** False if some data are values, which are known only at the quadrature points. */
  anywhere: boolean;
}

type Data = BoundaryData<number | Complex>;

const isList = (data: unknown): boolean =>
  typeof data === "object" &&
  data !== null &&
  ("length" in data || ("re" in data && typeof data.re === "object"));

export function readConditions(
  caller: string,
  options: ConditionOptions<number | Complex>,
  { grid, tube }: Geometry,
  parts: number,
): ConditionSampler {
  const { dirichlet, neumann, robin, dirichletWhere } = options;
  const given = Object.entries({ dirichlet, neumann, robin, dirichletWhere }).filter(
    ([, data]) => data !== undefined,
  );
  const names = given.map(([name]) => name);
  const mixed = dirichletWhere !== undefined;
  if (mixed ? names.length !== 3 || dirichlet === undefined : names.length !== 1) {
    throw new TypeError(
      `${caller}: give one of dirichlet, neumann and robin, or dirichlet and another with dirichletWhere; ` +
        `got ${names.join(", ") || "none"}`,
    );
  }
  if (mixed && typeof dirichletWhere !== "function") {
    throw new TypeError(
      `${caller}: dirichletWhere must be a function of (point, normal), got ${describe(dirichletWhere)}`,
    );
  }
  if (robin !== undefined) {
    if (typeof robin !== "object" || robin === null) {
      throw new TypeError(
        `${caller}: robin must be { a, b, g }, for a·u + b·∂u/∂n = g, got ${describe(robin)}`,
      );
    }
    checkOptions(`${caller}: robin`, robin, ["a", "b", "g"]);
  }
  const count = tube.weights.length;
  function sampleAll(sites: Sites, side: number): Conditions {
    const where: BoundaryFunction = (...site) => Number(Boolean(dirichletWhere?.(...site)));
    const isDirichlet = mixed ? sampleBoundary(caller, "dirichletWhere", where, grid, sites) : undefined;
    /** `data` where the Dirichlet condition is as `wanted`, and `otherwise` elsewhere; a function is not called there. */
    const sample = (name: string, data: Data | undefined, wanted: boolean, width: number, otherwise = 0) => {
      const list = isList(data) ? readValues(caller, name, data, count, width) : undefined;
      let next = 0;
      const f: BoundaryFunction<number | Complex> = (point, normal, component) => {
        const i = next++;
        if ((isDirichlet ? isDirichlet[i] === 1 : dirichlet !== undefined) !== wanted) return otherwise;
        const row = sites.rows?.[i] ?? 0;
        if (list) return width === 1 ? list[row] : { re: list[row], im: list[count + row] };
        return typeof data === "function" ? data(point, normal, component) : (data as number | Complex);
      };
      return sampleBoundary(caller, name, f, grid, sites, width);
    };
    const a = sample("robin.a", robin ? robin.a : 0, false, 1, 1);
    const b = sample("robin.b", robin ? robin.b : 1, false, 1).map((value) => value / grid.step);
    const natural = sample(robin ? "robin.g" : "neumann", robin ? robin.g : neumann, false, parts);
    const g = sample("dirichlet", dirichlet, true, parts).map((value, m) => value + natural[m]);
    for (let i = 0; i < a.length; i++) {
      // Past this ratio the derivative changes no digit that the solver can give.
      if (Math.abs(b[i]) <= 1e-11 * Math.abs(a[i])) b[i] = 0;
      const scale = b[i] === 0 ? a[i] : side * b[i];
      if (scale === 0) {
        throw new RangeError(
          `${caller}: robin.a and robin.b must not both be 0, as at ${place(grid, row3(sites.points, i))}`,
        );
      }
      a[i] /= scale;
      b[i] /= scale;
      for (let m = i; m < g.length; m += a.length) g[m] /= scale;
    }
    return { a, b, g };
  }
  return { sample: sampleAll, anywhere: ![dirichlet, neumann, robin?.a, robin?.b, robin?.g].some(isList) };
}

/** The warnings that the conditions on a region's boundary call for. */
export function judgeConditions({ part, geometry }: Domain, { a, b, g }: Conditions): string[] {
  const { points, components, search, count } = part;
  const at = (i: number): string => place(geometry.grid, row3(points, i));
  const warnings = [];
  const feeding = a.findIndex((value) => value < 0);
  if (feeding >= 0) {
    warnings.push(
      `the Robin condition feeds the field at ${at(feeding)} (a·b should be ≥ 0 inside and ≤ 0 outside, as the ` +
        "normal points out of the body), so the problem may be near one with no unique solution",
    );
  }
  let largest = 0;
  const lows = [g[0], g.at(-1) ?? 0];
  const highs = [...lows];
  for (let m = 0; m < g.length; m++) {
    largest = Math.max(largest, Math.abs(g[m]));
    const part = m < count ? 0 : 1;
    lows[part] = Math.min(lows[part], g[m]);
    highs[part] = Math.max(highs[part], g[m]);
  }
  const spread = Math.max(highs[0] - lows[0], highs[1] - lows[1]);
  let change = -1;
  let jump = -1;
  for (const i of search.thinned(0.7)) {
    for (let m = search.within(points, i, 1.2) - 1; m >= 0; m--) {
      const j = search.found[m];
      if (components[i] !== components[j]) continue;
      const gap = Math.max(
        Math.abs(g[i] - g[j]),
        g.length > count ? Math.abs(g[count + i] - g[count + j]) : 0,
      );
      if ((b[i] === 0) !== (b[j] === 0)) change = i;
      // A wave of eight steps changes this much between neighbours; a constant may vary by noise in the normals.
      else if (gap > 0.45 * spread && gap > 1e-3 * largest) jump = i;
    }
  }
  if (change >= 0) {
    warnings.push(
      `the condition changes type near ${at(change)}; the solution is as a rule singular there, and the error ` +
        "then of first order",
    );
  }
  if (jump >= 0) {
    warnings.push(
      `the boundary data jump or vary too fast for the grid near ${at(jump)}, which lowers the accuracy`,
    );
  }
  return warnings;
}
