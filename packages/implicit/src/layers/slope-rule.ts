// Once constants are integrated exactly, the error of a rule on a surface is m·∇σ, of second order, where m is
// its error on the density u, the offset from the target in the tangent plane. The kernels' leading terms are
// even in u, so under a round window that integral is 0, and m is simply what the rule makes of it. Taking m·∇σ
// off, with the slope from four neighbours, leaves an error of third order.
import { height } from "../geometry/lattice.js";
import type { RuleInput } from "./curve-rule.js";
import { LAYERS, type RowRule } from "./sparse.js";
import { plainKernels } from "./surface-rule.js";

/** In steps: the least window that the grid resolves to a few percent of m. */
const WINDOW = 3;

/** The sums over the window round one target after another. */
class Window {
  /** The target's principal directions. */
  readonly axes = new Float64Array(6);
  /** The two components of m for each layer, from the plain sum. */
  readonly moments = new Float64Array(6);
  /** The points nearest to one step along the first axis, back along it, and the same for the second. */
  readonly neighbours = new Int32Array(4);
  private readonly misses = new Float64Array(4);
  private readonly plain = new Float64Array(3);

  constructor(private readonly input: RuleInput) {}

  /** False at an edge or in a gap, where there is no tangent plane to speak of. */
  sum(i: number): boolean {
    const { axes, moments, neighbours, misses, plain } = this;
    const { part, targets } = this.input;
    const { points, normals, weights, search } = part;
    const { found, squares } = search;
    const { points: p, normals: n, directions: t, curvatures } = targets;
    const [nx, ny, nz] = [n[3 * i], n[3 * i + 1], n[3 * i + 2]];
    const [ax, ay, az] = [t[3 * i], t[3 * i + 1], t[3 * i + 2]];
    const [bx, by, bz] = [ny * az - nz * ay, nz * ax - nx * az, nx * ay - ny * ax];
    const [first, second] = [-curvatures[2 * i] / 2, -curvatures[2 * i + 1] / 2];
    axes.set([ax, ay, az, bx, by, bz]);
    moments.fill(0);
    misses.fill(Number.POSITIVE_INFINITY);
    let singleU = 0;
    let singleV = 0;
    let doubleU = 0;
    let doubleV = 0;
    for (let m = search.within(p, i, WINDOW) - 1; m >= 0; m--) {
      const j = found[m];
      const square = squares[m];
      const tilt = nx * normals[3 * j] + ny * normals[3 * j + 1] + nz * normals[3 * j + 2];
      if (tilt < 0.5 && square < 4) return false;
      const x = points[3 * j] - p[3 * i];
      const y = points[3 * j + 1] - p[3 * i + 1];
      const z = points[3 * j + 2] - p[3 * i + 2];
      const u = ax * x + ay * y + az * z;
      const v = bx * x + by * y + bz * z;
      if (square < 0.04) {
        // The nearest terms must cancel those that the rule has taken out of the plain sum, noise and all.
        plainKernels(this.input, i, j, plain);
        for (let c = 0; c < 6; c++) moments[c] += weights[j] * plain[c >> 1] * (c & 1 ? v : u);
        continue;
      }
      const q = square * (1 / WINDOW ** 2);
      const cube = (1 - q) * (1 - q) * (1 - q);
      const inverse = 1 / (u * u + v * v + 1e-6);
      const single = weights[j] * cube * cube * (1 + 6 * q) * tilt * Math.sqrt(inverse);
      const double = single * (first * u * u + second * v * v) * inverse;
      singleU += single * u;
      singleV += single * v;
      doubleU += double * u;
      doubleV += double * v;
      if (square > 1.8) continue;
      const way = u * u > v * v ? Number(u < 0) : 2 + Number(v < 0);
      const miss = square - 2 * Math.abs(way < 2 ? u : v);
      if (miss < misses[way]) {
        misses[way] = miss;
        neighbours[way] = j;
      }
    }
    const sums = [singleU, singleV, doubleU, doubleV, doubleU, doubleV];
    for (let c = 0; c < 6; c++) moments[c] += sums[c] / (4 * Math.PI);
    return !misses.includes(Number.POSITIVE_INFINITY);
  }
}

/** It reads the entries that the rule before it has put in the row. */
export function slopeRule(input: RuleInput): RowRule {
  const { points } = input.part;
  const window = new Window(input);
  const { axes, moments, neighbours } = window;
  return (i, corrections) => {
    if (!window.sum(i)) return;
    // Two central differences give the slope along the chords between opposite neighbours.
    const a = height(axes, 0, points, neighbours[0], points, neighbours[1]);
    const b = height(axes, 1, points, neighbours[0], points, neighbours[1]);
    const c = height(axes, 0, points, neighbours[2], points, neighbours[3]);
    const d = height(axes, 1, points, neighbours[2], points, neighbours[3]);
    const area = a * d - b * c;
    for (let l = 0; l < 3 && area > 0.5; l++) {
      const matrix = corrections[LAYERS[l]];
      if (!matrix) continue;
      const u = moments[2 * l] + matrix.rowSum((j) => height(axes, 0, points, j, input.targets.points, i));
      const v =
        moments[2 * l + 1] + matrix.rowSum((j) => height(axes, 1, points, j, input.targets.points, i));
      for (let way = 0; way < 4; way++) {
        matrix.add(neighbours[way], ((way & 1 ? 1 : -1) * (way < 2 ? d * u - c * v : a * v - b * u)) / area);
      }
    }
  };
}
