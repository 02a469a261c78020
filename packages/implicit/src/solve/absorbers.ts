// A single layer cannot represent a wave at the frequencies at which the obstacle's inside would resonate. As in
// the modified Green's functions of Ursell (1973) and Jones (1974), sources inside it absorb that resonance: each
// has the strength −iη times the layer's potential at its place. By Green's identity a density that leaves no
// field outside then makes an eigenfunction that vanishes at every source, and they stand too close for that.
import { cAbs } from "@trapezia/core";
import { Lattice } from "../geometry/lattice.js";
import { fluxOf, planSum, type SumSettings } from "../layers/kernel-sum.js";
import { type Domain, radiusOf } from "./domain.js";

export interface Absorbers {
  points: Float64Array;
  /** Their charges for the layer's charges, and their field on the boundary. */
  respond(charges: Float64Array): { charges: Float64Array; value: Float64Array; flux: Float64Array };
  dispose(): void;
}

/** Roberts's low-discrepancy steps: they keep the sources off any plane or line of symmetry. */
const JITTER = [0.8191725133961645, 0.6710436067037893, 0.5497004779019703];

/** Undefined if no obstacle is large enough to resonate, which takes an inner radius of about π/(2k). */
export function planAbsorbers({ geometry, part, region }: Domain, sums: SumSettings): Absorbers | undefined {
  const { lattice, regions, clearance } = geometry;
  const { dimension } = lattice;
  const k = sums.wavenumber ? cAbs(sums.wavenumber) : 0;
  const spacing = Math.max(2, 1.2 / k);
  const depth = Math.max(clearance, 1.2 / k);
  const enclosed = (label: number): boolean =>
    label > region && (regions.parents[label] === region || enclosed(regions.parents[label]));
  const cells = Lattice.around(
    part.points.map((x) => x / spacing),
    dimension,
    0,
  );
  const places: number[] = [];
  const point = new Float64Array(3);
  for (let cell = 0; cell < cells.size; cell++) {
    for (let d = 0; d < dimension; d++)
      point[d] = spacing * (cells.coordinate(cell, d) + ((cell * JITTER[d]) % 1) / 3);
    const label =
      regions.labels[lattice.index(Math.round(point[0]), Math.round(point[1]), Math.round(point[2]))];
    if (enclosed(label) && part.search.within(point, 0, depth) === 0) places.push(...point);
  }
  if (places.length === 0) return undefined;
  const points = Float64Array.from(places);
  // This damps a resonance by about the spacing of the resonances, 1/radius.
  const radius = radiusOf(part.measure, dimension);
  const eta = (2 * k * spacing ** dimension) / radius;
  const inward = planSum(sums, part.points, points);
  const outward = planSum(sums, points, part.points);
  return {
    points,
    respond(layer) {
      const charges = timesMinusI(inward.apply({ charges: layer }).value).map((value) => eta * value);
      const { value, gradient } = outward.apply({ charges }, true);
      return { charges, value, flux: fluxOf(gradient, dimension, part.normals) };
    },
    dispose() {
      inward.dispose();
      outward.dispose();
    },
  };
}

export function timesMinusI(stacked: Float64Array): Float64Array {
  const half = stacked.length / 2;
  return stacked.map((_, m) => (m < half ? stacked[half + m] : -stacked[m - half]));
}
