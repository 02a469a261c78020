import type { SmoothFunction } from "./interpolant.js";
import type { Dimension } from "./lattice.js";

/** Points of the boundary with their local geometry, three values a point (two for `curvatures`). */
export interface Frames {
  points: Float64Array;
  normals: Float64Array;
  /** The principal curvatures, positive where the body is convex; in the plane the second is 0. */
  curvatures: Float64Array;
  /** The direction of the first principal curvature. */
  directions: Float64Array;
}

export const createFrames = (count: number): Frames => ({
  points: new Float64Array(3 * count),
  normals: new Float64Array(3 * count),
  curvatures: new Float64Array(2 * count),
  directions: new Float64Array(3 * count),
});

const MAX_ITERATIONS = 30;

/**
 * Closest points on the zero set of any smooth function φ. Newton's method for the least |y − x| on φ(x) = 0
 * moves x by −φ/|∇φ| along the normal n, and along principal direction τᵢ by τᵢ·(y − x)/(1 + κᵢd), where
 * d = n·(y − x). Only the zero set enters the result, so φ need not be a distance.
 */
export class Projector {
  /** The outcome of the last call. */
  readonly frame = createFrames(1);
  /** The signed distance of the last projected point, negative inside. */
  distance = 0;
  /** |∇φ| at the last point. */
  slope = 0;
  private readonly jet = new Float64Array(10);
  private readonly second = new Float64Array(3);

  constructor(
    private readonly level: SmoothFunction,
    private readonly dimension: Dimension,
  ) {}

  /** The geometry at a point of the boundary. False if the gradient vanishes there. */
  examine(points: Float64Array, row: number): boolean {
    const x = this.frame.points;
    for (let d = 0; d < 3; d++) x[d] = points[3 * row + d];
    this.level.jet(x[0], x[1], x[2], this.jet);
    return this.orient();
  }

  /** Projects (x, y, z), starting from a boundary point nearby. False at a corner or past a centre of curvature. */
  project(x: number, y: number, z: number, starts: Float64Array, row: number): boolean {
    const { points: p, normals: n, curvatures, directions: a } = this.frame;
    const { jet, second: b } = this;
    if (!this.examine(starts, row)) return false;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const rx = x - p[0];
      const ry = y - p[1];
      const rz = z - p[2];
      const rise = -jet[0] / this.slope;
      const d = rx * n[0] + ry * n[1] + rz * n[2] - rise;
      // The floor keeps the step downhill where the point is near or past a centre of curvature.
      const u = (rx * a[0] + ry * a[1] + rz * a[2]) / Math.max(0.1, 1 + curvatures[0] * d);
      const v = (rx * b[0] + ry * b[1] + rz * b[2]) / Math.max(0.1, 1 + curvatures[1] * d);
      const length = Math.sqrt(u * u + v * v + rise * rise);
      const bend = Math.max(Math.abs(curvatures[0]), Math.abs(curvatures[1]));
      const damping = Math.min(1, 1 / (length * Math.max(1, bend)));
      const sx = damping * (u * a[0] + v * b[0] + rise * n[0]);
      const sy = damping * (u * a[1] + v * b[1] + rise * n[1]);
      const sz = damping * (u * a[2] + v * b[2] + rise * n[2]);
      p[0] += sx;
      p[1] += sy;
      p[2] += sz;
      // The error after a step is its square. An interpolant's gradient jumps a little between cells, which can
      // make the steps chatter, so later iterations are content with less.
      if (length < (iteration < 8 ? 1e-6 : 1e-6 * 2 ** (0.7 * (iteration - 7)))) {
        jet[1] += jet[4] * sx + jet[7] * sy + jet[8] * sz;
        jet[2] += jet[7] * sx + jet[5] * sy + jet[9] * sz;
        jet[3] += jet[8] * sx + jet[9] * sy + jet[6] * sz;
        if (!this.orient()) return false;
        this.distance = (x - p[0]) * n[0] + (y - p[1]) * n[1] + (z - p[2]) * n[2];
        return true;
      }
      if (!this.examine(p, 0)) return false;
    }
    return false;
  }

  /** The ratio of area on the boundary to area on the parallel surface through the last projected point. */
  get jacobian(): number {
    const { curvatures } = this.frame;
    return 1 / ((1 + curvatures[0] * this.distance) * (1 + curvatures[1] * this.distance));
  }

  store(frames: Frames, row: number): void {
    const { points, normals, curvatures, directions } = this.frame;
    for (let d = 0; d < 3; d++) {
      frames.points[3 * row + d] = points[d];
      frames.normals[3 * row + d] = normals[d];
      frames.directions[3 * row + d] = directions[d];
    }
    frames.curvatures[2 * row] = curvatures[0];
    frames.curvatures[2 * row + 1] = curvatures[1];
  }

  /** aᵀ(∇∇φ)b/|∇φ|, the second fundamental form. */
  private form(a: Float64Array, b: Float64Array): number {
    const { jet } = this;
    const x = jet[4] * b[0] + jet[7] * b[1] + jet[8] * b[2];
    const y = jet[7] * b[0] + jet[5] * b[1] + jet[9] * b[2];
    const z = jet[8] * b[0] + jet[9] * b[1] + jet[6] * b[2];
    return (a[0] * x + a[1] * y + a[2] * z) / this.slope;
  }

  /** The normal, principal curvatures and principal directions, from the jet. */
  private orient(): boolean {
    const { normals: n, curvatures, directions: a } = this.frame;
    const { jet, second: b } = this;
    const size = Math.abs(jet[1]) + Math.abs(jet[2]) + Math.abs(jet[3]);
    this.slope = size * Math.sqrt((jet[1] / size) ** 2 + (jet[2] / size) ** 2 + (jet[3] / size) ** 2);
    if (!(this.slope > 0)) return false;
    for (let d = 0; d < 3; d++) n[d] = jet[1 + d] / this.slope;
    const polar = Math.abs(n[2]) > 0.8;
    const norm = Math.sqrt(1 - n[polar ? 0 : 2] ** 2);
    a[0] = polar ? 0 : -n[1] / norm;
    a[1] = (polar ? -n[2] : n[0]) / norm;
    a[2] = polar ? n[1] / norm : 0;
    const aa = this.form(a, a);
    curvatures[0] = aa;
    if (this.dimension === 2) return Number.isFinite(aa);
    b[0] = n[1] * a[2] - n[2] * a[1];
    b[1] = n[2] * a[0] - n[0] * a[2];
    b[2] = n[0] * a[1] - n[1] * a[0];
    const ab = this.form(a, b);
    const half = (aa - this.form(b, b)) / 2;
    const gap = Math.sqrt(half * half + ab * ab);
    curvatures[0] = aa - half + gap;
    curvatures[1] = aa - half - gap;
    // Of the two expressions for the eigenvector, take the one that does not cancel.
    const cos = half >= 0 ? half + gap : ab;
    const sin = half >= 0 ? ab : gap - half;
    const length = Math.sqrt(cos * cos + sin * sin);
    for (let d = 0; d < 3 && length > 1e-100; d++) {
      const first = (cos * a[d] + sin * b[d]) / length;
      b[d] = (cos * b[d] - sin * a[d]) / length;
      a[d] = first;
    }
    return Number.isFinite(gap);
  }
}
