import {
  type Complex,
  type ComplexArray,
  checkChoice,
  checkOptions,
  type Points,
  type RunOptions,
} from "@trapezia/core";
import { geometryOf, type ImplicitBoundary } from "./boundary.js";
import { type BoundaryFunction, readValues, sampleBoundary } from "./boundary-data.js";
import type { Geometry } from "./geometry/geometry.js";
import { distanceSquared, place, row3, toSteps } from "./geometry/lattice.js";
import { projectFrom, slack } from "./geometry/locate.js";
import { createFrames } from "./geometry/projector.js";
import { split } from "./layers/kernel-sum.js";
import { checkRule, planOperator, RULE_OPTIONS, type RuleOptions } from "./layers/operator.js";
import { type Part, selectPart, weightedSum } from "./layers/part.js";
import { LAYERS, type Layer } from "./layers/sparse.js";
import { checkSums, checkWavenumber, RUN_OPTIONS } from "./settings.js";

export interface LayerOptions extends RuleOptions, RunOptions {
  boundary: ImplicitBoundary;
  /** The kernel: G, ∂G/∂n at the source, or ∂G/∂n at the target. */
  layer: Layer;
  /** Points on the boundary. Default: `boundary.points`. */
  targets?: Points;
  /** Of the fast sums. Default 1e-10 in 2D and 1e-7 in 3D. */
  tolerance?: number;
}

export interface LayerPlan<Density, Result> {
  /** The integral at the targets, with no jump term, of a function or of its values at `boundary.points`. */
  apply(density: Density): Result;
  readonly warnings: readonly string[];
  dispose(): void;
}

type RealDensity = ArrayLike<number> | BoundaryFunction;
type ComplexDensity = ArrayLike<number> | ComplexArray | BoundaryFunction<number | Complex>;

function placeTargets(caller: string, geometry: Geometry, part: Part, given: Points) {
  const { grid, projector, seeds } = geometry;
  const points = toSteps(caller, "targets", given, grid);
  const frames = createFrames(points.length / 3);
  const nearest = new Int32Array(points.length / 3);
  // Nearer than this to a quadrature point, taking its term out of the plain sum loses more than moving onto it.
  const snap = part.dimension === 2 ? 1e-7 : 1e-5;
  for (let i = 0; i < nearest.length; i++) {
    projectFrom(geometry, points, i, seeds.search.nearest(points, i));
    if (Math.abs(projector.distance) > slack(geometry)) {
      throw new RangeError(
        `${caller}: targets[${i}] must lie on the boundary, got ${place(grid, row3(points, i))}, which is ` +
          `${Math.abs(projector.distance * grid.step).toPrecision(2)} from it`,
      );
    }
    projector.store(frames, i);
    nearest[i] = part.search.nearest(frames.points, i);
    if (distanceSquared(frames.points, i, part.points, nearest[i]) < snap * snap) {
      frames.points.set(row3(part.points, nearest[i]), 3 * i);
    }
  }
  return { ...frames, nearest };
}

function planLayer(caller: string, options: LayerOptions & { wavenumber?: number | Complex }, parts: number) {
  const known = ["boundary", "layer", "targets", ...RULE_OPTIONS, ...RUN_OPTIONS];
  checkOptions(caller, options, parts === 2 ? [...known, "wavenumber"] : known);
  const geometry = geometryOf(caller, options.boundary);
  const layer = checkChoice(caller, "layer", options.layer, LAYERS);
  const warnings = [...geometry.warnings];
  const wavenumber =
    parts === 2 ? checkWavenumber(caller, options.wavenumber, geometry, warnings) : undefined;
  const sums = { ...checkSums(caller, options, geometry), wavenumber };
  const rule = checkRule(caller, options, geometry);
  const part = selectPart(geometry, [...options.boundary.components.keys()]);
  const targets =
    options.targets === undefined ? undefined : placeTargets(caller, geometry, part, options.targets);
  const operator = planOperator({ ...rule, geometry, part, sums, layers: [layer], targets });
  function apply(given: ComplexDensity): Float64Array {
    const density =
      typeof given === "function"
        ? sampleBoundary(caller, "density", given, geometry.grid, part, parts)
        : readValues(caller, "density", given, part.count, parts);
    if (layer === "double") return operator.apply({ double: density }).value;
    if (layer === "adjoint") return operator.apply({ single: density }, true).flux;
    // Back from steps to lengths; the logarithm gains a constant.
    const { step } = geometry.grid;
    const logarithmic = part.dimension === 2 && !wavenumber;
    const shift = logarithmic ? (Math.log(step) * weightedSum(part, density)) / (2 * Math.PI) : 0;
    return operator.apply({ single: density }).value.map((value) => step * (value - shift));
  }
  return { apply, warnings, dispose: operator.dispose };
}

/**
 * A layer operator of Laplace's equation on the boundary: ∫ K(x, y) σ(y) dS(y) for x on it, with
 * G = −log r/(2π) or 1/(4πr). The double layer of density 1 is −½.
 *
 * @see Izzo, Runborg and Tsai, "Corrected trapezoidal rules for singular implicit boundary integrals",
 * J. Comput. Phys. (2022).
 */
export function planLaplaceLayer(options: LayerOptions): LayerPlan<RealDensity, Float64Array> {
  return planLayer("planLaplaceLayer", options, 1);
}

/** As {@link planLaplaceLayer}, with G = (i/4)H₀⁽¹⁾(kr) or e^(ikr)/(4πr). */
export function planHelmholtzLayer(
  options: LayerOptions & { wavenumber: number | Complex },
): LayerPlan<ComplexDensity, ComplexArray> {
  const plan = planLayer("planHelmholtzLayer", options, 2);
  return { ...plan, apply: (density) => split(plan.apply(density)) };
}
