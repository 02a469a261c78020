// Curves get more nodes where those given would not reach the tolerance.
import type { Complex } from "@trapezia/core";
import { crowding } from "../geometry/layout.js";
import { type Mesh, meshOf } from "../geometry/mesh.js";
import { refineCurve, type Shape } from "../geometry/shape.js";
import { largest, pointOf, showPoint } from "../geometry/vectors.js";
import { laplaceKernel } from "../kernels/laplace.js";
import { LEAST_SUM_TOLERANCE } from "../operators/layer-plan.js";
import { nodesPerWavelength } from "../operators/wave-resolution.js";
import { noiseOf, type Region } from "./region.js";

/** The trapezoidal rule errs by about e^(−2π·steps) at this many steps from a boundary. */
const CLEAR_STEPS = 5;
/** Nearer than this many steps, a curve's error passes 1e-7 and a surface's 1e-3: a warning. */
const CROWDED_STEPS = { 2: 2.5, 3: 1.1 };
/** With fewer nodes than this, a circle's rule is far from that estimate. */
const LEAST_NODES = 32;
const NODES_PER_WAVELENGTH = 8;

const defects = new WeakMap<Shape, number>();

/** The error of the trapezoidal rule in Gauss's law D1 = −½. It is large where a curve comes close to itself. */
function gaussDefect(shape: Shape, { run }: Pick<Region, "run">): number {
  let defect = defects.get(shape);
  if (defect !== undefined) return defect;
  const { points, normals, weights, curvatures } = shape;
  const sum = laplaceKernel(2, "value").plan?.({
    dimension: 2,
    sources: points,
    tolerance: LEAST_SUM_TOLERANCE,
    threads: run.threads,
  });
  const plain = sum?.apply({ double: weights }, normals, normals) ?? weights;
  sum?.dispose();
  defect = largest(plain.map((value, j) => value - (curvatures[j] * weights[j]) / (4 * Math.PI) + 0.5));
  // Rounding in the coordinates tilts the chord to a neighbour by rounding/step.
  defect = Math.max(0, defect - (shape.count * shape.rounding) / shape.radius);
  defects.set(shape, defect);
  return defect;
}

/** The curves of one region, as they are refined. */
export class Refinement {
  shapes: Shape[];
  /** Corners and rough data never converge, so accuracy alone earns a curve only this many nodes. */
  private readonly limits: number[];
  /** Narrow gaps do converge, and may use all of this. */
  private readonly budget: number;

  constructor(
    private readonly given: readonly Shape[],
    private readonly tolerance: number,
  ) {
    this.shapes = [...given];
    this.limits = given.map(({ count }) => Math.max(2048, 4 * count));
    this.budget = Math.max(16_384, 8 * given.reduce((sum, { count }) => sum + count, 0));
  }

  /** Doubles the nodes of the curves that want it, if the budget allows, and says whether any did. */
  private double(wants: (shape: Shape, i: number) => boolean): boolean {
    const counts = this.shapes.map((shape, i) => shape.count * (wants(shape, i) ? 2 : 1));
    if (counts.reduce((a, b) => a + b) > this.budget) return false;
    const before = this.shapes;
    this.shapes = before.map((shape, i) =>
      counts[i] === shape.count ? shape : refineCurve(this.given[i], counts[i] / this.given[i].count),
    );
    return this.shapes.some((shape, i) => shape !== before[i]);
  }

  private hasRoom = (shape: Shape, i: number): boolean => 2 * shape.count <= this.limits[i];

  /** Refines for what is known before solving: the shapes, the gaps and the wavelength. */
  prepare(k: Complex | undefined, settings: Pick<Region, "run">): void {
    const rough = ({ error, radius, rounding }: Shape, share: number): boolean =>
      error > share * radius + 64 * rounding;
    for (let again = true; again; ) {
      const gaps = crowding(
        meshOf(
          this.shapes,
          this.shapes.map(() => 1),
        ),
        1 / CLEAR_STEPS,
      );
      again = this.double((shape, i) => {
        if (shape.count < LEAST_NODES || gaps[i].ratio > 0) return true;
        const room = this.hasRoom(shape, i);
        if (room && shape.sampler && rough(shape, this.tolerance)) return true;
        if (room && k && nodesPerWavelength(shape, k) < NODES_PER_WAVELENGTH) return true;
        return (
          (room || !rough(shape, 1e-9)) && gaussDefect(shape, settings) > Math.max(1e-11, this.tolerance)
        );
      });
    }
  }

  /** Refines the curves whose nodes miss too large a share of some values, and says whether there were any. */
  improve(mesh: Mesh, tails: readonly number[]): boolean {
    // The tail starts at three quarters of the highest frequency, and decays geometrically from there.
    const enough = this.tolerance ** 0.75;
    return this.double(
      (shape, i) => this.hasRoom(shape, i) && tails[i] > enough + shape.count * noiseOf(mesh.parts[i]),
    );
  }
}

/** Warns of boundaries that are too near each other, or themselves, for their nodes. */
export function gapWarnings(region: Region): string[] {
  const { mesh } = region;
  const { dimension, parts } = mesh;
  const worst = crowding(mesh, 1 / CROWDED_STEPS[dimension]).reduce((a, b) => (b.ratio > a.ratio ? b : a));
  if (worst.ratio > 0) {
    const place = showPoint(pointOf(dimension, mesh.points, worst.node, mesh.origin));
    return [
      `too few nodes for the gap near ${place}: two boundaries are within ${(1 / worst.ratio).toPrecision(2)} steps of each other`,
    ];
  }
  const defect =
    dimension === 2 ? parts.reduce((most, { shape }) => Math.max(most, gaussDefect(shape, region)), 0) : 0;
  return defect > 1e-7
    ? [
        `too few nodes for a corner or a thin part of the curve: its quadrature errs by ${defect.toExponential(0)}`,
      ]
    : [];
}
