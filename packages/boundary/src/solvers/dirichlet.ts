// Given values, for all three equations: u = Dσ + Sησ, with −iη in place of η for waves. Behind the boundary the
// same potential meets a Robin or impedance condition, which only zero satisfies. So the equation (½ + D + Sη)σ = f
// is solvable whenever the problem is, with any number of bodies and holes (Brakhage & Werner 1965).
import { type Complex, cAbs } from "@trapezia/core";
import { scaleNodes, weightedSum } from "../geometry/vectors.js";
import type { Kernel } from "../kernels/kernel.js";
import { layersOf, planOperator, withOperator } from "../operators/operator.js";
import { iterate } from "./iterate.js";
import { coupling, type Region, type RegionSolution } from "./region.js";

/** Past this product of Im k and the radius, absorption rules out a sharp resonance. */
export const DAMPED = 0.01;

export function solveWaveDirichlet(
  region: Region,
  kernel: Kernel,
  k: Complex,
  f: Float64Array,
): RegionSolution {
  const { mesh, outer } = region;
  const mix = { single: coupling(mesh, k), turned: true, double: true };
  // A region within a slab of this width has no eigenvalue below π/width.
  const mayResonate = outer && cAbs(k) * outer.shape.width > 2.5 && k.im * outer.shape.radius < DAMPED;
  return withOperator(planOperator(mesh, kernel, mix, region), (operator) => {
    const apply = (x: Float64Array): Float64Array => operator.apply(x).map((value, i) => value + x[i] / 2);
    const result = iterate(region, { complex: true, apply, mayResonate }, f);
    return { ...result, layers: layersOf(mix, result.unknown) };
  });
}

/**
 * Laplace or Stokes. In the plane the single layer gets a density of fixed `total` (zero by default), and the mean
 * that this removes is added to u as a constant (Kress, Linear Integral Equations). Then u is bounded at
 * infinity, and the scale of the logarithm does not matter: logarithmic capacity 1 is nothing special.
 */
export function solveStaticDirichlet(
  region: Region,
  kernel: Kernel,
  f: Float64Array,
  total?: readonly number[],
): RegionSolution {
  const { mesh } = region;
  const { dimension, normals, weights } = mesh;
  const width = kernel.columns;
  const mix = { single: coupling(mesh), double: true };
  const shares = scaleNodes(weights, mix.single);
  const whole = shares.reduce((a, b) => a + b);
  const meanOf = (x: Float64Array): number[] =>
    weightedSum(x, shares).map((sum) => (dimension === 2 ? sum / whole : 0));
  // Enclosed flow may have any constant pressure. This term removes that freedom, and vanishes for data without net flux.
  const enclosedFlow = width > 1 && region.outer !== undefined;
  const outflows = enclosedFlow ? scaleNodes(normals, weights) : new Float64Array(0);
  const area = weights.reduce((a, b) => a + b);

  return withOperator(planOperator(mesh, kernel, mix, region), (operator) => {
    const trace = (density: Float64Array): Float64Array =>
      operator.apply(density).map((value, i) => value + density[i] / 2);
    const apply = (x: Float64Array): Float64Array => {
      const constant = meanOf(x);
      const out = trace(x.map((value, i) => value - constant[i % width]));
      const outflow = outflows.reduce((sum, weight, i) => sum + weight * x[i], 0) / area;
      return out.map((value, i) => value + constant[i % width] + (enclosedFlow ? outflow * normals[i] : 0));
    };
    const fixed = f.map((_, i) => (total?.[i % width] ?? 0) / whole);
    const result = iterate(
      region,
      { complex: false, apply },
      total ? trace(fixed).map((value, i) => f[i] - value) : f,
    );
    const constant = meanOf(result.unknown);
    const density = result.unknown.map((value, i) => value - constant[i % width] + fixed[i]);
    return {
      ...result,
      layers: layersOf(mix, density),
      smoothPart: (kind) => (kind === "value" ? constant : []),
    };
  });
}
