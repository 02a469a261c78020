// A smooth extension of the source across the boundary, from its values in the domain alone. Polynomials are
// fitted on overlapping patches, blended by a partition of unity and tapered to zero, after Fryklund, Lehto and
// Tornberg (2018). Cutting the source off at the boundary instead would limit the solver to low order.
import type { Lattice } from "../geometry/lattice.js";
import type { Domain } from "./domain.js";
import { combine, LocalFit } from "./local-fit.js";

/** The extension is whole for as far as the stencils of the potential have much weight, and zero from TAPER_END. */
const TAPER_START = 5;
export const TAPER_END = { 2: 13, 3: 9 };
/** In steps; `degrees` are the highest tried for a gentle source and for any other. */
const PATCHES = {
  2: { spacing: 2.5, radius: 8, degrees: [8, 8] },
  3: { spacing: 3.5, radius: 5, degrees: [4, 6] },
};

/** The monomials by rising degree: each is an earlier one times a coordinate. */
function monomials(dimension: number, degree: number) {
  const parents = [0];
  const axes = [0];
  const counts = [1];
  for (let p = 1; p <= degree; p++) {
    for (let m = counts[p - 2] ?? 0; m < counts[p - 1]; m++) {
      for (let axis = axes[m]; axis < dimension; axis++) {
        parents.push(m);
        axes.push(axis);
      }
    }
    counts.push(parents.length);
  }
  const point = new Float64Array(3);
  const evaluate = (x: number, y: number, z: number, out: Float64Array): void => {
    point[0] = x;
    point[1] = y;
    point[2] = z;
    out[0] = 1;
    for (let m = 1; m < parents.length; m++) out[m] = out[parents[m]] * point[axes[m]];
  };
  return { counts, evaluate };
}

/** The highest degree that clearly improves the fit. Rough data get a low one, which stays tame outside. */
function chooseColumns(fit: LocalFit, counts: readonly number[]): number {
  let columns = 1;
  for (const count of counts) {
    if (2 * count <= fit.rows && fit.misfit(count) < 0.2 * fit.misfit(columns)) columns = count;
  }
  return columns;
}

function taper(distance: number, end: number): number {
  const t = Math.max(0, Math.min(1, (end - distance) / (end - TAPER_START)));
  return t ** 4 * (35 - t * (84 - t * (70 - 20 * t)));
}

/** Fills in `values` at the nodes that are not `known`, which must be 0 on entry. */
export function extend(
  values: Float64Array,
  known: Uint8Array,
  lattice: Lattice,
  { part, side }: Domain,
  gentle: boolean,
): void {
  const { spacing, radius, degrees } = PATCHES[lattice.dimension];
  const degree = degrees[gentle ? 0 : 1];
  const { counts, evaluate } = monomials(lattice.dimension, degree);
  const fit = new LocalFit(counts[degree]);
  const { row } = fit;
  const end = TAPER_END[lattice.dimension];
  const shares = new Float64Array(lattice.size);
  const distances = new Float64Array(lattice.size);
  for (const i of part.search.thinned(spacing)) {
    const foot = part.points.subarray(3 * i, 3 * i + 3);
    const normal = part.normals.subarray(3 * i, 3 * i + 3).map((n) => side * n);
    const centre = foot.map((x, d) => x - normal[d]);
    const basis = (x: number, y: number, z: number): void =>
      evaluate((x - centre[0]) / radius, (y - centre[1]) / radius, (z - centre[2]) / radius, row);
    // Fitting the change from one sample keeps a large constant from hiding the residuals in rounding error.
    let offset = 0;
    let spread = 0;
    fit.reset();
    lattice.ball(centre, radius, (index, square, x, y, z) => {
      if (!known[index]) return;
      if (fit.rows === 0) offset = values[index];
      basis(x, y, z);
      row[fit.size] = values[index] - offset;
      spread = Math.max(spread, Math.abs(row[fit.size]));
      fit.add(Math.exp((-4 * square) / radius ** 2));
    });
    fit.factor();
    const coefficients = fit.solve(chooseColumns(fit, counts));
    lattice.ball(foot, end + 1, (index, square, x, y, z) => {
      if (known[index]) return;
      const share = Math.exp((-2 * square) / spacing ** 2);
      const above = (x - foot[0]) * normal[0] + (y - foot[1]) * normal[1] + (z - foot[2]) * normal[2];
      basis(x, y, z);
      // A resolved source stays well inside this bound near the boundary; an unresolved one would run wild.
      const change = Math.max(-6 * spread, Math.min(6 * spread, combine(coefficients, row)));
      values[index] += share * (offset + change);
      // The distance from a disc as wide as the patch, which on blending is a smooth distance from the boundary.
      distances[index] += share * Math.sqrt(Math.max(above * above, square - spacing * spacing));
      shares[index] += share;
    });
  }
  for (let index = 0; index < values.length; index++) {
    if (shares[index] > 0) values[index] *= taper(distances[index] / shares[index], end) / shares[index];
  }
}
