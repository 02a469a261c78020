// Each connected region is solved by itself, with normals ν that point into it. The limits from the region are
// then the same whatever it is: Dσ → (½ + D)σ, and ∂Sσ/∂ν → (−½ + D*)σ.
import { type Complex, cAbs } from "@trapezia/core";
import { spectralTail } from "../geometry/fourier.js";
import { jacobians, type Mesh, onPart, type Part } from "../geometry/mesh.js";
import { concatenate, largest, scaleNodes } from "../geometry/vectors.js";
import type { Layers, Trace } from "../kernels/kernel.js";
import type { OperatorSettings } from "../operators/operator.js";

export interface Region extends OperatorSettings {
  mesh: Mesh;
  /** The part that encloses the region, if it is bounded. */
  outer?: Part;
  /** The residual to aim for, and the one that still counts as success if rounding stops the iteration. */
  residual: { goal: number; acceptable: number };
  maxIterations: number;
}

export interface Iterated {
  /** The unknown of the integral equation, scaled to be as smooth as the problem allows. */
  unknown: Float64Array;
  iterations: number;
  residual: number;
  converged: boolean;
  /** An estimate of the norm of the inverse, where a resonance is possible. */
  amplification?: number;
}

export interface RegionSolution extends Iterated {
  layers: Layers;
  /** The part of the solution that is not a layer potential, at a point measured from the mesh's origin. */
  smoothPart?(trace: Trace, point: number[], direction: Float64Array): readonly number[];
  warnings?: string[];
}

/**
 * A length at each node that makes equations free of units. On a curve it is the Jacobian, whose square root then
 * drops out of every integrand, which leaves them as smooth as the parametrisation.
 */
export function nodeLengths(mesh: Mesh): Float64Array {
  return mesh.dimension === 2
    ? jacobians(mesh)
    : mesh.weights.map((_, j) => mesh.parts[mesh.owners[j]].shape.radius / 2);
}

export const mean = (values: Float64Array): number => values.reduce((a, b) => a + b) / values.length;

/** The weight η of the single layer beside the double layer: about |k|, but never so small that it stops mattering. */
export function coupling(mesh: Mesh, k: Complex = { re: 0, im: 0 }): Float64Array {
  const lengths = nodeLengths(mesh);
  return concatenate(
    mesh.parts.map((part) => {
      const own = onPart(mesh, part, lengths);
      const strength = Math.max(1, cAbs(k) * mean(own));
      return own.map((length) => strength / length);
    }),
  );
}

/** The relative rounding error that the coordinates of a part pass on to everything else. */
export const noiseOf = ({ shape }: Part): number => shape.rounding / shape.radius;

/** For each part, how much of these values the grid may miss, relative to the largest of them all. */
export function tailsOf(mesh: Mesh, values: Float64Array): number[] {
  const size = largest(values);
  return mesh.parts.map((part) =>
    size === 0 ? 0 : spectralTail(onPart(mesh, part, values), part.shape.counts) / size,
  );
}

/** ∮ g ds, and how large that could be for a g whose true integral is zero. `scale` is the size of g before any cancelling. */
export function netFlux(mesh: Mesh, g: Float64Array, scale = g): { flux: number; doubt: number } {
  const weighted = scaleNodes(g, mesh.weights);
  let doubt = 0;
  for (const part of mesh.parts) {
    const { shape } = part;
    const total = scaleNodes(onPart(mesh, part, scale), shape.weights).reduce(
      (sum, x) => sum + Math.abs(x),
      0,
    );
    // Data is seldom better than 1e-10, and the normals that it was made with err by the shape's error over a step.
    const share = 1e-10 + (Math.max(...shape.counts) * (shape.error + shape.rounding)) / shape.radius;
    const aliasing = 4 * shape.count * spectralTail(onPart(mesh, part, weighted), shape.counts);
    // However rough the data, a flux of a fifth of the whole is no error of quadrature.
    doubt += Math.min(share * total + aliasing, total / 5);
  }
  return { flux: weighted.reduce((a, b) => a + b), doubt };
}
