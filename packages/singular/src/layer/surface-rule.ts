import { checkInteger, checkOptions, describe, toOutput } from "@trapezia/core";
import { planWignerLimits } from "@trapezia/special";
import { momentFit, reflections } from "./moment-fit.js";
import { type CheckedGrid, checkSurfaceGrid, GRID_OPTIONS, type SurfaceGrid } from "./surface-grid.js";
import { type BendingTerm, expandTerm, type SurfaceTerm } from "./surface-term.js";

export interface SurfaceRuleOptions extends SurfaceGrid {
  /** Terms that are corrected together share one stencil and one lattice sum. */
  terms: readonly SurfaceTerm[];
}

export interface SurfaceRule {
  /** The stencil: packed steps (di, dj) from the singular node, which comes first. */
  offsets: Int32Array;
  /** The order that each term attains. */
  orders: number[];
  /** The weights for one singular node: term after term, one for each offset. */
  weights(node: number, options?: { out?: Float64Array }): Float64Array;
}

/** One `MomentFit` with its indices worked out. */
interface Block {
  term: number;
  m: number;
  /** The fit's inverse times minus the binomial coefficient. */
  matrix: Float64Array;
  /** Where each moment lies among the Wigner limits. */
  limits: Int32Array;
  /** Four reflections for each node, as places in the stencil, and their signs; 0 where there are fewer. */
  places: Int32Array;
  signs: Float64Array;
}

/** Cells more uneven than this (longer side over area^½, squared) count as degenerate: 10⁴ to 1. */
const MAX_UNEVENNESS = 1e4;

function layOut(expansions: BendingTerm[][]) {
  const offsets = [0, 0];
  const placeOf = new Map([["0 0", 0]]);
  const place = (mu: number, nu: number): number => {
    const key = `${mu} ${nu}`;
    if (!placeOf.has(key)) placeOf.set(key, offsets.push(mu, nu) / 2 - 1);
    return placeOf.get(key) ?? 0;
  };
  const requests: { s: number; degree: number }[] = [];
  const request = (s: number, degree: number): number => {
    const found = requests.findIndex((other) => other.s === s && other.degree === degree);
    return found >= 0 ? found : requests.push({ s, degree }) - 1;
  };
  for (const { s, first, last } of expansions.flat()) for (let k = first; k <= last; k++) request(s, 2 * k);
  const wigner = requests.length > 0 ? planWignerLimits(requests) : undefined;
  const blocks = expansions.flatMap((parts, term) =>
    parts.flatMap(({ m, binomial, s, first, last }) =>
      (last === 0 ? [false] : [false, true]).map((odd): Block => {
        const { nodes, moments, inverse } = momentFit(first, last, odd);
        const places = new Int32Array(4 * nodes.length);
        const signs = new Float64Array(4 * nodes.length);
        nodes.forEach((node, row) => {
          reflections(...node, odd).forEach(([mu, nu, sign], copy) => {
            places[4 * row + copy] = place(mu, nu);
            signs[4 * row + copy] = sign;
          });
        });
        const limits = Int32Array.from(moments, ([k, l]) => (wigner?.offsets[request(s, 2 * k)] ?? 0) + l);
        return { term, m, matrix: inverse.map((entry) => -binomial * entry), limits, places, signs };
      }),
    ),
  );
  return { offsets: Int32Array.from(offsets), blocks, wigner };
}

/** Adds a block's τ·(r² − Q)ᵐ to the weights of its term. `bending` holds the powers of r² − Q, row after row. */
function addBlock(
  { term, m, matrix, limits, places, signs }: Block,
  wignerLimits: Float64Array,
  moments: Float64Array,
  bending: Float64Array,
  size: number,
  out: Float64Array,
): void {
  const n = limits.length;
  const to = term * size;
  const from = m * size;
  for (let i = 0; i < n; i++) moments[i] = wignerLimits[limits[i]];
  for (let row = 0; row < n; row++) {
    let tau = 0;
    for (let i = 0, at = row * n; i < n; i++) tau += matrix[at + i] * moments[i];
    for (let i = 4 * row; i < 4 * row + 4; i++) {
      const place = places[i];
      out[to + place] += signs[i] * tau * bending[from + place];
    }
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
  const { offsets, blocks, wigner } = layOut(expansions.map(({ parts }) => parts));
  const size = offsets.length / 2;
  const bending = new Float64Array(size * Math.max(1, ...blocks.map(({ m }) => m + 1)));
  const limits = new Float64Array(wigner?.length ?? 0);
  const moments = new Float64Array(size);
  const form = new Float64Array(3);
  const { points, count } = grid;
  return {
    offsets: offsets.slice(),
    orders: expansions.map(({ order }) => order),
    weights(node, options) {
      if (options !== undefined) checkOptions(caller, options, ["out"]);
      checkInteger(caller, "node", node, 0, count - 1);
      const out = toOutput(caller, options?.out, powers.length * size).fill(0);
      // Lengths are measured in area^½, so that high powers of them stay in range at any scale.
      const area = grid.form(node, form);
      const [E, F, G] = [form[0] / area, form[1] / area, form[2] / area];
      if (!(Math.max(E, G) <= MAX_UNEVENNESS)) {
        throw new RangeError(`${caller}: the grid is degenerate at node ${node}: its tangents span no area`);
      }
      wigner?.apply(E, F, G, limits);
      for (let place = 0; place < size; place++) {
        const mu = offsets[2 * place];
        const nu = offsets[2 * place + 1];
        const other = grid.neighbour(node, mu, nu);
        const p = 3 * (other < 0 ? node : other);
        const dx = points[p] - points[3 * node];
        const dy = points[p + 1] - points[3 * node + 1];
        const dz = points[p + 2] - points[3 * node + 2];
        const bend = (dx * dx + dy * dy + dz * dz) / area - (E * mu * mu + 2 * F * mu * nu + G * nu * nu);
        for (let at = place, power = other < 0 ? 0 : 1; at < bending.length; at += size, power *= bend) {
          bending[at] = power;
        }
      }
      for (const block of blocks) addBlock(block, limits, moments, bending, size, out);
      for (let term = 0; term < powers.length; term++) {
        const scale = area ** (powers[term] / 2);
        for (let at = term * size; at < (term + 1) * size; at++) out[at] *= scale;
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
