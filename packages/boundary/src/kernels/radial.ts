// The Laplace and Helmholtz kernels from their radial parts. With d = x − y, g₀ = G(r), g₁ = −g₀′/r and g₂ = g₁′/r,
//
//   S = g₀,   D = g₁ d·n_y,   D* = −g₁ d·n_x,   H = g₁ n_x·n_y + g₂ (d·n_x)(d·n_y).
//
// The quadrature corrections have the same form, with other radial parts.
import { dot3, type Kernel, type Pairs, type Stencil, type Trace } from "./kernel.js";

/** The real or the imaginary radial parts for a batch. */
export interface Radial {
  g0: Float64Array;
  g1: Float64Array;
  /** The g₁ of H, whose correction is not that of D. */
  across: Float64Array;
  g2: Float64Array;
}

/** A store of radial parts that grows with the batches. */
export function radialStore(): (count: number) => Radial {
  const create = (count: number): Radial => {
    const [g0, g1, across, g2] = Array.from({ length: 4 }, () => new Float64Array(count));
    return { g0, g1, across, g2 };
  };
  let radial = create(0);
  return (count) => {
    if (radial.g0.length < count) radial = create(count);
    return radial;
  };
}

/** Writes entries `channel`, `channel + stride`, and so on. */
export function fromRadial(
  trace: Trace,
  { count, differences, normals, targetNormal }: Pairs,
  { g0, g1, across, g2 }: Radial,
  channel: number,
  stride: number,
  single: Float64Array,
  double: Float64Array,
): void {
  for (let j = 0, at = channel; j < count; j++, at += stride) {
    const alongSource = dot3(differences, j, normals, j);
    if (trace === "value") {
      single[at] = g0[j];
      double[at] = g1[j] * alongSource;
    } else {
      const alongTarget = dot3(differences, j, targetNormal, 0);
      single[at] = -g1[j] * alongTarget;
      double[at] = across[j] * dot3(normals, j, targetNormal, 0) + g2[j] * alongTarget * alongSource;
    }
  }
}

/** On a surface: S and D, or D* and the two terms of H. */
export const scalarTerms = (trace: Trace): Kernel["terms"] =>
  trace === "value"
    ? [
        { layer: "single", power: -1, vanishing: 0 },
        { layer: "double", power: -3, vanishing: 2 },
      ]
    : [
        { layer: "single", power: -3, vanishing: 2 },
        { layer: "double", power: -3, vanishing: 0 },
        { layer: "double", power: -5, vanishing: 4 },
      ];

/**
 * Adds what the Laplace kernels need on a curve, apart from the logarithm: the limits of D and D*, and the
 * finite part of H by (19) or (20) of Wu & Martinsson (2022). The Helmholtz kernels need the same.
 */
export function addCurveLimits(
  trace: Trace,
  { count, differences, distances, normals, targetNormal }: Pairs,
  { finite, steps, alternating, spacing, curvature }: Stencil,
  stride: number,
  single: Float64Array,
  double: Float64Array,
): void {
  (trace === "value" ? double : single)[0] -= curvature / (4 * Math.PI);
  if (trace === "value") return;
  double[0] += (finite[0] + (alternating ? 0 : curvature ** 2 / 2)) / (2 * Math.PI);
  for (let j = 1; j < count; j++) {
    const square = distances[j] ** 2;
    const facing = dot3(normals, j, targetNormal, 0);
    let kernel: number;
    if (alternating) {
      kernel =
        (facing - (2 * dot3(differences, j, targetNormal, 0) * dot3(differences, j, normals, j)) / square) /
        square;
    } else {
      // 1/r², expanded in the bending: unlike 1/r² itself, this is as smooth as the curve.
      const flat = (spacing * steps[j]) ** 2;
      const bending = square / flat - 1;
      kernel = (facing * (1 - bending + bending * bending)) / flat;
    }
    double[j * stride] += (finite[j] * kernel) / (2 * Math.PI);
  }
}
