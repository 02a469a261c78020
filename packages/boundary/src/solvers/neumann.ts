// Given normal derivatives, by a single layer: (−½ + D*)σ = g.
import { scaleNodes, weightedSum } from "../geometry/vectors.js";
import type { Kernel } from "../kernels/kernel.js";
import { laplaceKernel } from "../kernels/laplace.js";
import { planOperator, withOperator } from "../operators/operator.js";
import { iterate } from "./iterate.js";
import { type Iterated, netFlux, nodeLengths, type Region, type RegionSolution } from "./region.js";

/** An operator of the single layer alone. */
const singleLayer = (region: Region, kernel: Kernel) =>
  planOperator(region.mesh, kernel, { single: new Float64Array(region.mesh.count).fill(1) }, region);

/** The values of a single layer on the boundary. */
export const boundaryValues = (region: Region, kernel: Kernel, density: Float64Array): Float64Array =>
  withOperator(singleLayer(region, kernel), (operator) => operator.apply(density));

/**
 * Solves (−½ + D*)σ + border(σ) = g, where `border` is a term of rank one that lifts a null space. Rows and unknowns
 * are scaled by the lengths of their nodes, so that a small body counts for as much as a large one.
 */
export function solveSingleLayer(
  region: Region,
  kernel: Kernel,
  g: Float64Array,
  { border, mayResonate }: { border?: (density: Float64Array) => Float64Array; mayResonate?: boolean },
): Iterated & { density: Float64Array } {
  const lengths = nodeLengths(region.mesh);
  const inverse = lengths.map((length) => 1 / length);
  return withOperator(singleLayer(region, kernel), (operator) => {
    const apply = (x: Float64Array): Float64Array => {
      const density = scaleNodes(x, inverse);
      const lift = border?.(density);
      return scaleNodes(
        operator.apply(density).map((value, i) => value - density[i] / 2 + (lift ? lift[i] : 0)),
        lengths,
      );
    };
    const result = iterate(region, { complex: kernel.complex, apply, mayResonate }, scaleNodes(g, lengths));
    return { ...result, density: scaleNodes(result.unknown, inverse) };
  });
}

/** `sign` turns the region's normals into the user's, and `expected` is the net flux that the user has declared. */
export function solveLaplaceNeumann(
  region: Region,
  g: Float64Array,
  sign: number,
  expected?: number,
): RegionSolution {
  const { mesh, caller } = region;
  const { dimension, weights } = mesh;
  const kernel = laplaceKernel(dimension, "derivative");
  const { flux, doubt } = netFlux(mesh, g);
  const shown = (sign * flux).toPrecision(3);
  if (!region.outer) {
    const grows = dimension === 2 && Math.abs(flux - (expected ?? 0)) > doubt;
    if (grows && expected !== undefined) {
      throw new RangeError(
        `${caller}: neumann data is incompatible with flux = ${expected}: its integral is ${shown}`,
      );
    }
    const { density, ...result } = solveSingleLayer(region, kernel, g, {});
    const warning = `the neumann data has a net flux of ${shown}, which is incompatible with a bounded solution: this one grows like flux·log(r)/(2π); the option flux confirms it`;
    return { ...result, layers: { single: density }, warnings: grows ? [warning] : [] };
  }
  if (Math.abs(flux) > doubt) {
    throw new RangeError(
      `${caller}: neumann data is incompatible: its integral round a bounded region, the net flux, must be zero, got ${shown}`,
    );
  }
  const area = weights.reduce((a, b) => a + b);
  const meanOf = (values: Float64Array): number => weightedSum(values, weights)[0] / area;
  const border = (density: Float64Array): Float64Array => new Float64Array(mesh.count).fill(-meanOf(density));
  const { density, ...result } = solveSingleLayer(region, kernel, g, { border });
  const constant = -meanOf(boundaryValues(region, laplaceKernel(dimension, "value"), density));
  return {
    ...result,
    layers: { single: density },
    smoothPart: (trace) => (trace === "value" ? [constant] : []),
  };
}
