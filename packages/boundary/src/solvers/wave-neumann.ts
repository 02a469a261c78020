import { fft } from "@trapezia/convolve";
import { type Complex, cAbs, cAdd, cDiv, cMul, cScale, cSqrt, cSub } from "@trapezia/core";
import { frequency } from "../geometry/fourier.js";
import { type Mesh, onPart, type Part } from "../geometry/mesh.js";
import { concatenate, dot, scaleNodes } from "../geometry/vectors.js";
import { helmholtzKernel } from "../kernels/helmholtz.js";
import { joinComplex, splitComplex } from "../kernels/sums.js";
import { layersOf, planOperator, withOperator } from "../operators/operator.js";
import { DAMPED } from "./dirichlet.js";
import { iterate } from "./iterate.js";
import { isLong, restoreMonopoles, solveNearlyStatic } from "./long-waves.js";
import { solveSingleLayer } from "./neumann.js";
import { coupling, mean, nodeLengths, type Region, type RegionSolution } from "./region.js";

/**
 * Divides each Fourier mode of the parameters by the symbol (−√(ξ² − k²) + iη)/2 that the combined operator has on a
 * plane with the part's mean metric. That keeps the iterations from growing with the number of nodes. The wavenumber
 * is damped to keep the root off its branch point (Antoine & Darbas 2007).
 */
function symbolInverse(
  mesh: Mesh,
  part: Part,
  k: Complex,
  lengths: Float64Array,
  eta: Float64Array,
): (x: Float64Array) => Float64Array {
  const { counts, count, tangents, weights } = part.shape;
  const length = mean(onPart(mesh, part, lengths));
  const strength = mean(onPart(mesh, part, scaleNodes(eta, lengths)));
  let metric = [0, 0, 1];
  if (mesh.dimension === 3) {
    const [E, F, G] = [
      [0, 0],
      [0, 1],
      [1, 1],
    ].map(([a, b]) => weights.map((_, j) => dot(3, tangents[a], j, tangents[b], j)));
    metric = [G, F, E].map(
      (entry) => length ** 2 * mean(entry.map((value, j) => value / (E[j] * G[j] - F[j] ** 2))),
    );
  }
  const damped = cScale(cMul(k, { re: 1, im: 0.3 }), length);
  const row = counts[counts.length - 1];
  const symbols = Array.from({ length: count }, (_, j) => {
    const [m, n] = [frequency(Math.floor(j / row), count / row), frequency(j % row, row)];
    const square = metric[0] * m * m - 2 * metric[1] * m * n + metric[2] * n * n;
    const root = cSqrt(cSub({ re: square, im: 0 }, cMul(damped, damped)));
    return cAdd({ re: -root.re / 2, im: Math.abs(root.im) / 2 }, { re: 0, im: strength / 2 });
  });
  const shape = [...counts];
  return (x) => {
    const modes = counts.reduce(
      (values, _, axis) => fft(values, { shape, axis }),
      splitComplex(onPart(mesh, part, x)),
    );
    symbols.forEach((symbol, j) => {
      ({ re: modes.re[j], im: modes.im[j] } = cDiv({ re: modes.re[j], im: modes.im[j] }, symbol));
    });
    return joinComplex(
      counts.reduce((values, _, axis) => fft(values, { shape, axis, inverse: true }), modes),
    );
  };
}

/** On a surface H is the least accurate of the operators, so the single layer is given more of the work. */
const SINGLE_SHARE = { 2: 1, 3: 2 };

/** u = Dσ − iSησ, as for given values, and safe for the same reason: (H − i(−½ + D*)η)σ = g (Burton & Miller 1971). */
function solveCombined(region: Region, k: Complex, g: Float64Array, mayResonate: boolean): RegionSolution {
  const { mesh } = region;
  const lengths = nodeLengths(mesh);
  const mix = {
    single: coupling(mesh, k).map((eta) => eta * SINGLE_SHARE[mesh.dimension]),
    turned: true,
    double: true,
  };
  const inverses = mesh.parts.map((part) => symbolInverse(mesh, part, k, lengths, mix.single));
  return withOperator(
    planOperator(mesh, helmholtzKernel(mesh.dimension, "derivative", k), mix, region),
    (operator) => {
      const apply = (x: Float64Array): Float64Array => {
        const { single = x } = layersOf(mix, x);
        return scaleNodes(
          operator.apply(x).map((value, i) => value - single[i] / 2),
          lengths,
        );
      };
      const preconditioner = (x: Float64Array): Float64Array =>
        concatenate(inverses.map((inverse) => inverse(x)));
      const result = iterate(
        region,
        { complex: true, apply, preconditioner, mayResonate },
        scaleNodes(g, lengths),
      );
      return { ...result, layers: layersOf(mix, result.unknown) };
    },
  );
}

/**
 * A single layer alone is simpler and more accurate, but fails where a body behind the boundary has a Dirichlet
 * eigenvalue. It is used when that cannot happen: the eigenvalues are real, and at least π over the body's width.
 */
export function solveWaveNeumann(region: Region, k: Complex, g: Float64Array): RegionSolution {
  const { mesh, outer } = region;
  if (outer && isLong(outer, k)) return solveNearlyStatic(region, outer, k, g);
  const mayResonate = outer !== undefined && k.im * outer.shape.radius < DAMPED;
  const safe =
    k.im > k.re / 4 || mesh.parts.every((part) => part === outer || cAbs(k) * part.shape.width < 2.5);
  if (!safe) return solveCombined(region, k, g, mayResonate);
  const { density, ...result } = solveSingleLayer(
    region,
    helmholtzKernel(mesh.dimension, "derivative", k),
    g,
    { mayResonate },
  );
  return { ...result, layers: { single: outer ? density : restoreMonopoles(region, k, g, density) } };
}
