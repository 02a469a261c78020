import { checkInteger, checkOptions, describe, toOutput } from "@trapezia/core";
import { type CheckedGrid, checkSurfaceGrid, GRID_OPTIONS, type SurfaceGrid } from "./surface-grid.js";
import { planStencilFit } from "./surface-stencil.js";
import { expandTerm, type SurfaceTerm } from "./surface-term.js";

export interface SurfaceRuleOptions extends SurfaceGrid {
  /** Terms that are corrected together share one stencil and one lattice sum. */
  terms: readonly SurfaceTerm[];
}

export interface SurfaceRule {
  /** The stencil: packed steps (di, dj) from the singular node, which comes first. */
  offsets: Int32Array;
  /** The order that each term attains. */
  orders: number[];
  /** The node at each offset from this one, or −1 beyond the edge of a patch. */
  neighbours(node: number): Int32Array;
  /** The weights for one singular node: term after term, one for each offset. */
  weights(node: number, options?: { out?: Float64Array }): Float64Array;
}

/** Cells whose sides differ by more than this factor count as degenerate. */
const MAX_UNEVENNESS = 1e4;

/** Writes r² − Q for each place of the stencil, in units of `area`; the form has been divided by that already. */
function measureBending(
  points: Float64Array,
  neighbours: Int32Array,
  offsets: Int32Array,
  form: Float64Array,
  area: number,
  out: Float64Array,
): void {
  const own = 3 * neighbours[0];
  const x = points[own];
  const y = points[own + 1];
  const z = points[own + 2];
  const inverse = 1 / area;
  const E = form[0];
  const F = 2 * form[1];
  const G = form[2];
  for (let place = 1; place < out.length; place++) {
    const p = neighbours[place] < 0 ? own : 3 * neighbours[place];
    const dx = points[p] - x;
    const dy = points[p + 1] - y;
    const dz = points[p + 2] - z;
    const mu = offsets[2 * place];
    const nu = offsets[2 * place + 1];
    out[place] = (dx * dx + dy * dy + dz * dz) * inverse - ((E * mu + F * nu) * mu + G * nu * nu);
  }
}

/** Sums a term's polynomials in the bending by Horner's scheme, for two opposite places at a time. */
function sumPolynomials(
  tau: Float64Array,
  depth: number,
  bending: Float64Array,
  scale: number,
  out: Float64Array,
  to: number,
): void {
  out[to] = scale * tau[0];
  for (let place = 1, low = depth; place < bending.length; place += 2, low += depth) {
    const ahead = bending[place];
    const behind = bending[place + 1];
    let one = 0;
    let other = 0;
    for (let at = low + depth - 1; at >= low; at--) {
      one = one * ahead + tau[at];
      other = other * behind + tau[at];
    }
    out[to + place] = scale * one;
    out[to + place + 1] = scale * other;
  }
}

/** {@link planSurfaceRule} on a checked grid, reporting errors as `caller`. */
export function surfaceRuleFor(
  caller: string,
  grid: CheckedGrid,
  terms: readonly SurfaceTerm[],
): SurfaceRule {
  const expansions = terms.map((term) => expandTerm(caller, term));
  const powers = terms.map(({ power }) => power);
  const { offsets, depths, tau, fit } = planStencilFit(expansions.map(({ parts }) => parts));
  const size = offsets.length / 2;
  const findNeighbours = grid.neighbourFinder(offsets);
  const neighbours = new Int32Array(size);
  const bending = new Float64Array(size);
  const form = new Float64Array(3);
  const find = (node: number): Int32Array =>
    findNeighbours(checkInteger(caller, "node", node, 0, grid.count - 1), neighbours);
  return {
    offsets: offsets.slice(),
    orders: expansions.map(({ order }) => order),
    neighbours: (node) => find(node).slice(),
    weights(node, options) {
      if (options !== undefined) checkOptions(caller, options, ["out"]);
      find(node);
      const out = toOutput(caller, options?.out, powers.length * size);
      // Lengths are measured in area^½, so that high powers of them stay in range at any scale.
      const area = grid.form(node, form);
      for (let i = 0; i < 3; i++) form[i] /= area;
      if (!(Math.max(form[0], form[2]) <= MAX_UNEVENNESS)) {
        throw new RangeError(`${caller}: the grid is degenerate at node ${node}: its tangents span no area`);
      }
      fit(form);
      measureBending(grid.points, neighbours, offsets, form, area, bending);
      for (let term = 0; term < powers.length; term++) {
        sumPolynomials(tau[term], depths[term], bending, area ** (powers[term] / 2), out, term * size);
        for (let place = 0; !grid.periodic && place < size; place++)
          if (neighbours[place] < 0) out[term * size + place] = 0;
      }
      return out;
    },
  };
}

/**
 * The unified zeta rule: a sparse correction of the trapezoidal sum for φ·r^power on a surface, with r measured
 * from a node. With aⱼ the area of node j (the steps times the Jacobian) and c the weights,
 *
 *   ∫ φ r^power dS ≈ Σ_{j ≠ node} aⱼ φⱼ rⱼ^power + Σ_{j in stencil} aⱼ φⱼ cⱼ,
 *
 * a finite part where the integral diverges. The weights do not depend on φ, so kernels and wavenumbers share
 * them. The stencil wraps round a periodic grid, and has zero weights beyond the edge of a patch. The plan reads
 * the arrays of the grid as it goes: leave them unchanged.
 *
 * @see Wu & Martinsson, "A unified trapezoidal quadrature method for singular and hypersingular boundary integral
 * operators on curved surfaces" (2022), Theorem 5.
 */
export function planSurfaceRule(options: SurfaceRuleOptions): SurfaceRule {
  const caller = "planSurfaceRule";
  checkOptions(caller, options, [...GRID_OPTIONS, "terms"]);
  const { terms } = options;
  if (!Array.isArray(terms) || terms.length === 0 || terms.length > 16) {
    throw new TypeError(`${caller}: terms must be a list of 1 to 16 { power }, got ${describe(terms)}`);
  }
  return surfaceRuleFor(caller, checkSurfaceGrid(caller, options), terms);
}
