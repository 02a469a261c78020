// The solution anywhere in a region. A few steps from the boundary the plain sum over the tube is accurate.
// Nearer, the solution is a local expansion in solutions of the same equation, fitted to the boundary condition
// on one side and to the plain sum at nodes on the other, so that it interpolates and never extrapolates.
import { checkpoint } from "@trapezia/core";
import type { Sites } from "../boundary-data.js";
import { distanceSquared, gather, height, Lattice, row3, scatter } from "../geometry/lattice.js";
import { PointSearch } from "../geometry/point-search.js";
import { concat, type SumSettings, sumOnce } from "../layers/kernel-sum.js";
import type { Conditions } from "./conditions.js";
import type { Domain } from "./domain.js";
import type { Potential } from "./equation.js";
import { Harmonics } from "./harmonics.js";
import { combine, LocalFit } from "./local-fit.js";

/** Points of a region; those within the clearance of the boundary are listed in `near`. */
export interface Targets {
  points: Float64Array;
  near: number[];
  /** For each of `near`: its closest point with the normal there, and its distance. */
  feet: Sites;
  depths: number[];
}

export interface RegionField {
  domain: Domain;
  /** Those that the potential meets, at the points of the boundary and at any others. */
  conditions: Conditions;
  conditionsAt?(feet: Sites): Conditions;
  potential: Potential;
}

/** In steps: the distance between patches, between the boundary points used, and the depth of the deep nodes. */
const PATCHES = {
  2: { spacing: 1.5, sampling: 0.5, depth: 4, degree: 16 },
  3: { spacing: 2, sampling: 0.9, depth: 3, degree: 7 },
};

/** The spacing of central differences of an expansion, which balances their error against rounding near 1e-11. */
const NUDGE = 2e-5;

interface Patch {
  centre: Float64Array;
  /** Rows of the deep nodes, and places in `near` of the targets that it serves. */
  nodes: number[];
  members: number[];
}

/** Whether the boundary at point `row` faces the centre, and is not the far side of a wall. */
function faces(frames: Sites, row: number, centre: Float64Array, side: number): boolean {
  const behind = side * height(frames.normals, row, centre, 0, frames.points, row);
  return behind < 0.6 * Math.sqrt(distanceSquared(centre, 0, frames.points, row));
}

/** Groups the near targets into patches, and lists the nodes at which the patches need the plain sum. */
function layPatches({ geometry, part, region, side }: Domain, { feet }: Targets, radius: number) {
  const { lattice, regions, band, seeds, clearance } = geometry;
  const patches = new Map<number, Patch>();
  const rowOf = new Map<number, number>();
  const nodes: number[] = [];
  const anchors = part.search.thinned(PATCHES[part.dimension].spacing);
  const search = new PointSearch(gather(part.points, anchors, 3), part.dimension);
  const box = Lattice.around(part.points, part.dimension, radius + clearance);
  const node = new Float64Array(3);
  for (let m = 0; m < feet.points.length / 3; m++) {
    const anchor = anchors[search.nearest(feet.points, m)];
    let patch = patches.get(anchor);
    if (!patch) {
      const centre = row3(part.points, anchor).map(
        (x, d) => x - (side * clearance * part.normals[3 * anchor + d]) / 2,
      );
      const rows: number[] = [];
      box.ball(centre, radius, (index, _, x, y, z) => {
        if ((regions.labels[lattice.index(x, y, z)] ?? 0) !== region) return;
        [node[0], node[1], node[2]] = [x, y, z];
        const seed = band.seedOf[band.lattice.index(x, y, z)] ?? -1;
        if (seed >= 0 && distanceSquared(node, 0, seeds.points, seed) < clearance * clearance) return;
        if (seed >= 0 && !faces(seeds, seed, centre, side)) return;
        if (!rowOf.has(index)) rowOf.set(index, nodes.push(x, y, z) / 3 - 1);
        rows.push(rowOf.get(index) ?? 0);
      });
      patch = { centre, nodes: rows, members: [] };
      patches.set(anchor, patch);
    }
    patch.members.push(m);
  }
  return { patches: [...patches.values()], nodes: Float64Array.from(nodes) };
}

/** Returns a function that fits a patch, given the plain sum at the deep nodes. */
function planFit({ domain, conditions, potential }: RegionField, basis: Harmonics, radius: number) {
  const { part, side } = domain;
  const { a, b, g } = conditions;
  const { points, normals, count } = part;
  const samples = part.search.thinned(PATCHES[part.dimension].sampling);
  const search = new PointSearch(gather(points, samples, 3), part.dimension);
  const fit = new LocalFit(basis.size);
  const rows = basis.rows.map((row) => row.slice());
  return (
    { centre, nodes }: Patch,
    deep: Float64Array,
    sum: (node: number, part: number) => number,
  ): Float64Array => {
    const evaluate = (from: Float64Array, i: number, shift = 0): void =>
      basis.evaluate(
        from[3 * i] - centre[0] + (shift && shift * normals[3 * i]),
        from[3 * i + 1] - centre[1] + (shift && shift * normals[3 * i + 1]),
        from[3 * i + 2] - centre[2] + (shift && shift * normals[3 * i + 2]),
      );
    const add = (parts: Float64Array[], datum: (part: number) => number, weight: number): void => {
      for (let p = 0; p < parts.length; p++) {
        fit.row.set(parts[p]);
        fit.row[fit.size] = datum(p);
        fit.add(weight);
      }
    };
    const fade = (from: Float64Array, i: number): number =>
      Math.exp((-8 * distanceSquared(from, i, centre, 0)) / radius ** 2);
    fit.reset();
    for (const node of nodes) {
      evaluate(deep, node);
      add(basis.rows, (p) => sum(node, p), fade(deep, node));
    }
    let places = nodes.length;
    for (let m = search.within(centre, 0, radius) - 1; m >= 0; m--) {
      const i = samples[search.found[m]];
      if (!faces(part, i, centre, side)) continue;
      places++;
      evaluate(points, i);
      if (b[i] === 0) {
        add(basis.rows, (p) => g[p * count + i], fade(points, i));
        continue;
      }
      // Values from the singular quadrature are noisier than the condition, and count only where nothing else does.
      add(basis.rows, (p) => potential.values[p * count + i], 0.01 * fade(points, i));
      for (const shift of [0, NUDGE, -NUDGE]) {
        if (shift !== 0) evaluate(points, i, shift);
        const factor = shift === 0 ? a[i] : b[i] / (2 * shift);
        rows.forEach((row, p) => {
          for (let c = 0; c < row.length; c++)
            row[c] = (shift === 0 ? 0 : row[c]) + factor * basis.rows[p][c];
        });
      }
      add(rows, (p) => g[p * count + i], fade(points, i) / (1 + Math.abs(a[i])));
    }
    fit.factor();
    return fit.solve(
      basis.counts.findLast((columns) => 1.5 * columns <= places * rows.length) ?? rows.length,
    );
  };
}

/** The potential at the targets, or its gradient: one array, or for waves the real and the imaginary parts. */
export function evaluateField(
  field: RegionField,
  targets: Targets,
  sums: SumSettings,
  gradient: boolean,
): Float64Array[] {
  const { domain, potential } = field;
  const { points, near, feet, depths } = targets;
  const { dimension, wavenumber } = sums;
  const { clearance } = domain.geometry;
  const { depth, degree } = PATCHES[dimension];
  const radius = clearance + depth;
  const width = gradient ? dimension : 1;
  const { patches, nodes } =
    near.length > 0 ? layPatches(domain, targets, radius) : { patches: [], nodes: new Float64Array(0) };
  const far: number[] = [];
  for (let i = 0, m = 0; i < points.length / 3; i++) {
    if (near[m] === i) m++;
    else far.push(i);
  }
  const summed = concat(nodes, gather(points, far, 3));
  const total = summed.length / 3;
  const plain =
    total > 0
      ? sumOnce(sums, potential.sources, potential.strengths, summed, gradient)
      : { value: summed, gradient: summed };
  const values = plain.value.map((value) => value + potential.constant);
  const out = Array.from({ length: wavenumber ? 2 : 1 }, (_, p) => {
    const part = new Float64Array((points.length / 3) * width);
    scatter(
      (gradient ? plain.gradient : values).subarray((p * total + nodes.length / 3) * width),
      far,
      width,
      part,
    );
    return part;
  });
  if (near.length === 0) return out;

  // At a corner the solution is singular, and a high degree only rings.
  const basis = new Harmonics(
    dimension,
    domain.geometry.resolved ? degree : Math.min(degree, 10),
    radius,
    wavenumber,
  );
  const fitPatch = planFit(field, basis, radius);
  const exact = gradient ? undefined : field.conditionsAt?.(feet);
  patches.forEach((patch, done) => {
    if (done % 512 === 0) checkpoint(sums.run, { stage: "evaluate", fraction: done / patches.length });
    const coefficients = fitPatch(patch, nodes, (node, p) => values[p * total + node]);
    /** Adds `factor` times the expansion at a point, moved by `shift` along `axis`, to an entry of the result. */
    const add = (entry: number, factor: number, from: Float64Array, i: number, axis = 0, shift = 0): void => {
      const along = (d: number): number => from[3 * i + d] - patch.centre[d] + (d === axis ? shift : 0);
      basis.evaluate(along(0), along(1), along(2));
      for (let p = 0; p < out.length; p++) out[p][entry] += factor * combine(coefficients, basis.rows[p]);
    };
    for (const m of patch.members) {
      const i = near[m];
      if (!gradient) add(i, 1, points, i);
      for (let d = 0; gradient && d < width; d++) {
        for (const shift of [NUDGE, -NUDGE]) add(i * width + d, 0.5 / shift, points, i, d, shift);
      }
      if (exact?.b[m] !== 0) continue;
      // What the fit misses of Dirichlet data is put back, so that they are met exactly even where they are rough.
      const share = (1 - depths[m] / clearance) ** 2;
      add(i, -share, feet.points, m);
      for (let p = 0; p < out.length; p++) out[p][i] += share * exact.g[p * near.length + m];
    }
  });
  return out;
}
