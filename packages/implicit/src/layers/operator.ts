// A layer operator is the plain sum over the tube, by the multipole package, plus a sparse correction.
import { checkChoice, checkPositive, checkpoint } from "@trapezia/core";
import type { Geometry } from "../geometry/geometry.js";
import { distanceSquared, height } from "../geometry/lattice.js";
import type { Frames } from "../geometry/projector.js";
import { curvatureRule, logarithmRule, type RuleInput } from "./curve-rule.js";
import { fluxOf, type KernelSum, planSum, type Strengths, type SumSettings } from "./kernel-sum.js";
import type { Part } from "./part.js";
import { slopeRule } from "./slope-rule.js";
import { type Corrections, type Layer, type RowRule, SparseMatrix } from "./sparse.js";
import { planeRule, REGULARISATIONS, regularisedRule } from "./surface-rule.js";

/** How the singularity of a kernel is treated. The regularisations are for 3D only. */
export type Rule = "corrected" | (typeof REGULARISATIONS)[number];

export interface RuleOptions {
  /** Default "corrected". */
  rule?: Rule;
  /** The radius within which a regularisation replaces the kernel, as a length. Default: one step. */
  radius?: number;
  /**
   * In 3D, adjust the weights of each point and its neighbours so that constant and linear densities are
   * integrated exactly. This raises the order to about three, however narrow the tube. Default true.
   */
  calibrate?: boolean;
}

export const RULE_OPTIONS = ["rule", "radius", "calibrate"];

/** The options with their defaults, and the radius in steps. */
export function checkRule(
  caller: string,
  options: RuleOptions,
  { grid, tube }: Geometry,
): Required<RuleOptions> {
  const rules: Rule[] = tube.dimension === 2 ? ["corrected"] : ["corrected", ...REGULARISATIONS];
  const rule = checkChoice(caller, `rule in ${tube.dimension}D`, options.rule ?? "corrected", rules);
  if (rule === "corrected" && options.radius !== undefined) {
    throw new RangeError(
      `${caller}: radius belongs to the regularisations, got it with the rule "corrected"`,
    );
  }
  const radius = checkPositive(caller, "radius", options.radius ?? grid.step) / grid.step;
  if (radius < 0.099 || radius > 4.001) {
    throw new RangeError(
      `${caller}: radius must be a length from 0.1 to 4 steps of ${grid.step}, got ${options.radius}`,
    );
  }
  return {
    rule,
    radius,
    calibrate: checkChoice(caller, "calibrate", options.calibrate ?? true, [true, false]),
  };
}

export interface OperatorOptions extends Required<RuleOptions> {
  geometry: Geometry;
  part: Part;
  sums: SumSettings;
  layers: readonly Layer[];
  /** Points of the boundary, each with the nearest point of the part. Default: the part's own points. */
  targets?: Frames & { nearest: Int32Array };
  /** The targets at which the single layer stands alone in an equation. */
  firstKind?: (target: number) => boolean;
}

/** Densities of a single and a double layer. */
export interface Densities {
  single?: Float64Array;
  double?: Float64Array;
}

export interface LayerOperator {
  /** S·single + K·double, and on request K*·single (with the flux of the double layer on other components). */
  apply(densities: Densities, flux?: boolean): { value: Float64Array; flux: Float64Array };
  dispose(): void;
}

/** The charges and dipoles that the quadrature makes of two densities. */
export function strengthsOf(
  { weights, normals, count, dimension }: Part,
  { single, double }: Densities,
): Strengths {
  const dipoles = double && new Float64Array(double.length * dimension);
  for (let i = 0; dipoles && double && i < double.length; i++) {
    const j = i % count;
    for (let d = 0; d < dimension; d++)
      dipoles[i * dimension + d] = double[i] * weights[j] * normals[3 * j + d];
  }
  return { charges: single?.map((density, i) => density * weights[i % count]), dipoles };
}

function assemble(layers: readonly Layer[], count: number, rules: RowRule[], sums: SumSettings) {
  const parts = sums.wavenumber ? 2 : 1;
  const corrections: Corrections = Object.fromEntries(
    layers.map((layer) => [layer, new SparseMatrix(parts)]),
  );
  for (let i = 0; i < count; i++) {
    if (i % 8192 === 0) checkpoint(sums.run, { stage: "corrections", fraction: i / count });
    for (const rule of rules) rule(i, corrections);
    for (const layer of layers) corrections[layer]?.endRow();
  }
  return corrections;
}

/**
 * What the Laplace rules miss of two identities at each target x: K1 = ∓½, and S[∂p/∂n] = K[p] for the linear
 * function p(y) = n(x)·(y − x). The densities are 1 at x, so the defects are corrections to the diagonal. The
 * adjoint has the double layer's singularity, and takes its correction.
 */
function defects(
  { part, targets }: RuleInput,
  laplace: KernelSum,
  corrections: Corrections,
  single: boolean,
) {
  const apply = (densities: Densities): Float64Array => {
    const { value } = laplace.apply(strengthsOf(part, densities));
    if (densities.single) corrections.single?.addProduct(densities.single, value, true);
    if (densities.double) corrections.double?.addProduct(densities.double, value, true);
    return value;
  };
  const ofOne = apply({ double: new Float64Array(part.count).fill(1) });
  const { points, normals } = part;
  const ofSingle = ofOne.map((value, i) => -value * height(targets.normals, i, targets.points, i, points, 0));
  for (let d = 0; single && d < part.dimension; d++) {
    const component = (value: (j: number) => number) =>
      Float64Array.from(part.weights, (_, j) => value(3 * j + d));
    const green = apply({
      single: component((at) => -normals[at]),
      double: component((at) => points[at] - points[d]),
    });
    for (let i = 0; i < green.length; i++) ofSingle[i] += targets.normals[3 * i + d] * green[i];
  }
  return { double: ofOne.map((value) => part.gauss - value), single: single ? ofSingle : undefined };
}

function chooseRules(input: RuleInput, options: OperatorOptions): RowRule[] {
  const { geometry, rule, radius, sums, firstKind = () => false } = options;
  const { wavenumber, dimension } = sums;
  if (dimension === 2) {
    // Across a corner the kernel grows like 1/r, so there the limit has to reach further.
    return [curvatureRule(input, geometry.resolved ? 0.05 : 0.3), logarithmRule(input, wavenumber)];
  }
  const first =
    rule === "corrected" ? planeRule(input, geometry, firstKind) : regularisedRule(input, rule, radius);
  return options.calibrate ? [first, slopeRule(input)] : [first];
}

export function planOperator(options: OperatorOptions): LayerOperator {
  const { part, sums, layers } = options;
  const { wavenumber, dimension } = sums;
  const targets = options.targets ?? part;
  const nearest = options.targets?.nearest ?? Int32Array.from(part.weights, (_, i) => i);
  const input = { part, targets, nearest };
  const calibrate = options.calibrate && dimension === 3;
  const needed: Layer[] = calibrate && !layers.includes("double") ? [...layers, "double"] : [...layers];
  const corrections = assemble(needed, nearest.length, chooseRules(input, options), sums);
  const sum = planSum(sums, part.points, options.targets?.points);
  let diagonal: { single?: Float64Array; double?: Float64Array } = {};
  if (calibrate) {
    const still = { ...sums, wavenumber: undefined };
    const laplace = wavenumber ? planSum(still, part.points, options.targets?.points) : sum;
    diagonal = defects(input, laplace, corrections, layers.includes("single"));
    if (wavenumber) laplace.dispose();
  }
  const count = nearest.length;
  const correct = (layer: Layer, density: Float64Array | undefined, out: Float64Array): void => {
    if (!density || !layers.includes(layer)) return;
    corrections[layer]?.addProduct(density, out);
    const own = layer === "single" ? diagonal.single : diagonal.double;
    for (let m = 0; own && m < out.length; m++) {
      out[m] += own[m % count] * density[nearest[m % count] + (m < count ? 0 : part.count)];
    }
  };
  return {
    apply(densities, wantFlux = false) {
      const { single, double } = densities;
      const { value, gradient } = sum.apply(strengthsOf(part, densities), wantFlux);
      const flux = fluxOf(gradient, dimension, targets.normals);
      correct("single", single, value);
      correct("double", double, value);
      if (wantFlux) correct("adjoint", single, flux);
      // (e^(ikr) − 1)/(4πr) tends to ik/(4π) at the source that the sum leaves out.
      for (let i = 0; single && wavenumber && dimension === 3 && i < count; i++) {
        const j = nearest[i];
        if (distanceSquared(targets.points, i, part.points, j) > 0) continue;
        const scale = part.weights[j] / (4 * Math.PI);
        value[i] -= scale * (wavenumber.im * single[j] + wavenumber.re * single[part.count + j]);
        value[count + i] += scale * (wavenumber.re * single[j] - wavenumber.im * single[part.count + j]);
      }
      return { value, flux };
    },
    dispose: () => sum.dispose(),
  };
}
