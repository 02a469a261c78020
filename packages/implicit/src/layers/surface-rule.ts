// Corrections to the Laplace kernels on surfaces. Helmholtz's kernels differ from these by bounded terms.
import { offGridWeights } from "@trapezia/singular";
import type { Geometry } from "../geometry/geometry.js";
import { distanceSquared, height } from "../geometry/lattice.js";
import { findNode } from "../geometry/tube.js";
import type { RuleInput } from "./curve-rule.js";
import type { RowRule } from "./sparse.js";

const FOUR_PI = 4 * Math.PI;

/** Writes the single, double and adjoint kernels from point j to target i, as the plain sum has them. */
export function plainKernels({ part, targets }: RuleInput, i: number, j: number, out: Float64Array): void {
  const square = distanceSquared(targets.points, i, part.points, j);
  out[0] = square > 0 ? 1 / (FOUR_PI * Math.sqrt(square)) : 0;
  const cube = square > 0 ? out[0] / square : 0;
  out[1] = cube * height(part.normals, j, targets.points, i, part.points, j);
  out[2] = cube * height(targets.normals, i, part.points, j, targets.points, i);
}

/**
 * The corrected rule of Izzo, Runborg and Tsai (2022). In the tube the kernel is singular along the target's
 * normal line. Each grid plane that the line crosses steeply has a point singularity; there the nearest node is
 * left out and given the weight ω of the leading term. At displacement v from the line, with uᵢ = v·τᵢ/(1 + κᵢd),
 * that term is 1/(4π|u|) for the single layer and −(κ₁u₁² + κ₂u₂²)/(8π|u|³) for the other two. The bounded
 * rest of the kernel at that node is dropped: it is of the order of the error, and noisy between close points.
 *
 * Where `lumped` holds, the single layer's weights multiply the target's own density. That keeps the matrix
 * positive, which an equation of the first kind needs.
 */
export function planeRule(
  input: RuleInput,
  geometry: Geometry,
  lumped: (target: number) => boolean,
): RowRule {
  const { part, targets, nearest } = input;
  const { tube, band, width } = geometry;
  const { points, normals: n, directions: t, curvatures } = targets;
  const form = new Float64Array(3);
  const numerator = new Float64Array(3);
  const omega = new Float64Array(2);
  const plain = new Float64Array(3);
  const node = new Int32Array(3);
  return (i, { single, double, adjoint }) => {
    let a = 3 * i;
    for (let d = 3 * i + 1; d < 3 * i + 3; d++) if (Math.abs(n[d]) > Math.abs(n[a])) a = d;
    const b = 3 * i + ((a + 1) % 3);
    const c = 3 * i + ((a + 2) % 3);
    const secondB = n[c] * t[a] - n[a] * t[c];
    const secondC = n[a] * t[b] - n[b] * t[a];
    // A node may be in the tube though the line has just left it.
    const span = (width + 0.6) * Math.abs(n[a]);
    for (let plane = Math.ceil(points[a] - span); plane <= points[a] + span; plane++) {
      const d = (plane - points[a]) / n[a];
      node[a % 3] = plane;
      node[b % 3] = Math.round(points[b] + d * n[b]);
      node[c % 3] = Math.round(points[c] + d * n[c]);
      const found = findNode(tube, band.lattice.index(node[0], node[1], node[2]));
      const j = found < 0 ? -1 : part.localRow(tube.nodes.pointOf[found]);
      // In a shape that is too thin the node may belong to the sheet opposite.
      if (j < 0 || distanceSquared(points, i, part.points, j) > 9) continue;
      form.fill(0);
      numerator.fill(0);
      for (let m = 0; m < 2; m++) {
        const curvature = curvatures[2 * i + m];
        const stretch = 1 / Math.max(0.2, 1 + curvature * d);
        const u = (m === 0 ? t[b] : secondB) * stretch;
        const v = (m === 0 ? t[c] : secondC) * stretch;
        for (let e = 0; e < 3; e++) {
          const product = (e < 2 ? u : v) * (e < 1 ? u : v);
          form[e] += product;
          numerator[e] += curvature * product;
        }
      }
      const alpha = points[b] + d * n[b] - node[b % 3];
      const beta = points[c] + d * n[c] - node[c % 3];
      offGridWeights(form, numerator, alpha, beta, omega, 1e-3);
      plainKernels(input, i, j, plain);
      const weight = tube.nodes.weights[found];
      single?.add(j, -weight * plain[0]);
      single?.add(lumped(i) ? nearest[i] : j, (weight * omega[0]) / FOUR_PI);
      double?.add(j, -weight * (plain[1] + omega[1] / (2 * FOUR_PI)));
      adjoint?.add(j, -weight * (plain[2] + omega[1] / (2 * FOUR_PI)));
    }
  };
}

export const REGULARISATIONS = ["tangent", "paraboloid", "cappuccio"] as const;

/**
 * The kernels of Kublik, Tanushev and Tsai (2013) and of Izzo et al. within `radius` of the target: their means
 * over the tangent plane or the osculating paraboloid, or the cone a₀r/radius + a₁ that has the paraboloid's
 * mean and meets the kernel's mean on the rim. Returns [a₀, a₁] for the single, double and adjoint kernels.
 */
export function regularKernels(
  kind: (typeof REGULARISATIONS)[number],
  k1: number,
  k2: number,
  radius: number,
) {
  const quadratic = (a: number, b: number): number => radius * (a * (k1 * k1 + k2 * k2) + b * k1 * k2);
  const sum = -(k1 + k2) / Math.PI;
  const flat = 1 / (2 * Math.PI * radius);
  if (kind === "tangent") return [0, flat, 0, 0, 0, 0];
  if (kind === "paraboloid") {
    const leading = 1 / (8 * radius);
    const single = flat * (1 - (radius * quadratic(11, 2)) / 192);
    return [
      0,
      single,
      0,
      sum * (leading - quadratic(13, -2) / 512),
      0,
      sum * (leading - (5 * quadratic(3, 2)) / 1536),
    ];
  }
  // The terms of order `radius` are known for the double layer only; the true surface alters them in any case.
  const [slope, peak] = [-3 / (16 * radius), 1 / (4 * radius)];
  const double = [slope - (9 * quadratic(33, -26)) / 5120, peak + quadratic(51, -62) / 2560];
  return [-1.5 * flat, 2 * flat, sum * double[0], sum * double[1], sum * slope, sum * peak];
}

export function regularisedRule(
  input: RuleInput,
  kind: (typeof REGULARISATIONS)[number],
  radius: number,
): RowRule {
  const { part, targets } = input;
  const { search, weights } = part;
  const plain = new Float64Array(3);
  return (i, { single, double, adjoint }) => {
    const cone = regularKernels(kind, targets.curvatures[2 * i], targets.curvatures[2 * i + 1], radius);
    for (let m = search.within(targets.points, i, radius) - 1; m >= 0; m--) {
      const j = search.found[m];
      const t = Math.sqrt(search.squares[m]) / radius;
      plainKernels(input, i, j, plain);
      single?.add(j, weights[j] * (cone[0] * t + cone[1] - plain[0]));
      double?.add(j, weights[j] * (cone[2] * t + cone[3] - plain[1]));
      adjoint?.add(j, weights[j] * (cone[4] * t + cone[5] - plain[2]));
    }
  };
}
