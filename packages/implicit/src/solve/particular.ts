// A particular solution of Δv = source in one region: the FFT volume potential of the extended source.
import { accurateSum, describe, type RealField, toFloat64 } from "@trapezia/core";
import { volumePotential } from "@trapezia/scattering";
import type { Geometry } from "../geometry/geometry.js";
import { Interpolant } from "../geometry/interpolant.js";
import { gather, Lattice, place, scatter } from "../geometry/lattice.js";
import { type SumSettings, sumOnce } from "../layers/kernel-sum.js";
import type { Domain } from "./domain.js";
import { extend, TAPER_END } from "./extension.js";

export interface Particular {
  /** The integral of the extended source. */
  total: number;
  /** v and ∂v/∂n at the points of the region's boundary. */
  value: Float64Array;
  flux: Float64Array;
  /** v, or its gradient, at any points. */
  at(points: Float64Array, gradient?: boolean): Float64Array;
}

/** The most that the volume potential takes. */
const MAX_NODES = 2 ** 24;

/** The source, times the square of the step, at a node of the user's grid. */
export type SourceReader = (index: number, x: number, y: number, z: number) => number;

export function readSource(caller: string, source: RealField, { grid, lattice }: Geometry): SourceReader {
  const { origin, step } = grid;
  const samples =
    typeof source === "function" ? undefined : toFloat64(caller, "source", source, lattice.size);
  return (index, x, y, z) => {
    let value = samples?.[index];
    if (typeof source === "function") {
      const [a, b] = [origin[0] + step * x, origin[1] + step * y];
      value = lattice.dimension === 2 ? source(a, b) : source(a, b, origin[2] + step * z);
    }
    if (value !== undefined && Number.isFinite(value)) return value * step * step;
    const Failure = typeof value === "number" ? RangeError : TypeError;
    throw new Failure(
      `${caller}: source must be a finite number at every node of the domain, got ${describe(value)} at ${place(grid, [x, y, z])}`,
    );
  };
}

/** The warnings that the samples of the source call for, and whether a low degree extends them to six digits. */
function judge(values: Float64Array, known: Uint8Array, box: Lattice, { grid, lattice }: Geometry) {
  let largest = 0;
  let roughest = 0;
  let where = 0;
  for (let i = 0; i < values.length; i++) {
    if (known[i] !== 1) continue;
    largest = Math.max(largest, Math.abs(values[i]));
    for (let axis = 0; axis < box.dimension; axis++) {
      const s = box.strides[axis];
      if (known[i - 2 * s] * known[i - s] * known[i + s] * known[i + 2 * s] !== 1) continue;
      const fourth = Math.abs(
        values[i - 2 * s] + values[i + 2 * s] - 4 * (values[i - s] + values[i + s]) + 6 * values[i],
      );
      if (fourth > roughest) [roughest, where] = [fourth, i];
    }
  }
  const warnings = [];
  // A wave of six nodes has a fourth difference as large as itself; a jump has three times its height.
  if (roughest > largest) {
    const at = place(grid, box.positions([where]));
    warnings.push(`the source jumps or varies too fast for the grid near ${at}, which lowers the accuracy`);
  }
  const leaks = (value: number, i: number): boolean =>
    known[i] === 1 &&
    Math.abs(value) > 1e-6 * largest &&
    box.strides.slice(0, lattice.dimension).some((s) => known[i - s] === 2 || known[i + s] === 2);
  if (known[0] === 2 && values.some(leaks)) {
    warnings.push("the source has not died away at the edge of the box, and is taken as zero beyond it");
  }
  return { doubts: warnings, gentle: roughest <= 1e-3 * largest };
}

export function solveParticular(
  domain: Domain,
  source: SourceReader,
  sums: SumSettings,
  warnings: Set<string>,
): Particular {
  const { geometry, part, region } = domain;
  const { lattice, regions } = geometry;
  const { dimension } = lattice;
  const margin = TAPER_END[dimension] + 1;
  const box = domain.bounded
    ? Lattice.around(part.points, dimension, margin)
    : new Lattice(
        geometry.grid.shape.map((size) => size + 2 * margin),
        geometry.grid.shape.map(() => -margin),
      );
  if (box.size > MAX_NODES) {
    throw new RangeError(
      `solvePoisson: with a source, the box round a region and ${margin} steps more must have at most ${MAX_NODES} ` +
        `nodes, got ${box.shape.slice(0, dimension).join(" × ")}; use a coarser grid`,
    );
  }
  const density = new Float64Array(box.size);
  // 1 at the region's nodes, and 2 where an unbounded region goes on beyond the user's grid.
  const known = new Uint8Array(box.size);
  box.ball([0, 0, 0], 1e9, (at, _, x, y, z) => {
    const index = lattice.index(x, y, z);
    if (index < 0) known[at] = domain.bounded ? 0 : 2;
    else if (regions.labels[index] === region) {
      known[at] = 1;
      density[at] = source(index, x, y, z);
    }
  });
  const { doubts, gentle } = judge(density, known, box, geometry);
  for (const warning of doubts) warnings.add(warning);
  extend(density, known, box, domain, gentle);
  const grid = { origin: box.low.slice(0, dimension), step: 1, shape: box.shape.slice(0, dimension) };
  const { potential } = volumePotential({
    grid,
    density,
    order: 8,
    threads: sums.run.threads,
    signal: sums.run.signal,
  });
  const samples = potential.re.map((value) => -value);
  const interpolant = new Interpolant(samples, box, 7);
  const value = new Float64Array(part.count);
  const flux = new Float64Array(part.count);
  const jet = new Float64Array(10);
  const { points, normals } = part;
  for (let i = 0; i < part.count; i++) {
    interpolant.jet(points[3 * i], points[3 * i + 1], points[3 * i + 2], jet);
    value[i] = jet[0];
    flux[i] = jet[1] * normals[3 * i] + jet[2] * normals[3 * i + 1] + jet[3] * normals[3 * i + 2];
  }

  /** Beyond the box the integrand is smooth, and the plain sum is as good as the corrected one. */
  function beyond(targets: Float64Array, gradient: boolean): Float64Array {
    const nodes = box.select((i) => density[i] !== 0);
    if (nodes.length === 0) return new Float64Array(targets.length);
    const charges = gather(density, nodes, 1).map((f) => -f);
    return sumOnce(sums, box.positions(nodes), { charges }, targets, gradient)[
      gradient ? "gradient" : "value"
    ];
  }

  function at(targets: Float64Array, gradient = false): Float64Array {
    const width = gradient ? dimension : 1;
    const out = new Float64Array((targets.length / 3) * width);
    const inset = dimension === 2 ? 0 : 3;
    const far = [];
    for (let i = 0; i < targets.length / 3; i++) {
      const x = targets[3 * i];
      const y = targets[3 * i + 1];
      const z = targets[3 * i + 2];
      if (box.index(x + 3, y + 3, z + inset) < 0 || box.index(x - 3, y - 3, z - inset) < 0) far.push(i);
      else if (gradient) {
        interpolant.jet(x, y, z, jet);
        out.set(jet.subarray(1, 1 + width), i * width);
      } else if (Number.isInteger(x) && Number.isInteger(y) && Number.isInteger(z))
        out[i] = samples[box.index(x, y, z)];
      else out[i] = interpolant.value(x, y, z);
    }
    if (far.length > 0) scatter(beyond(gather(targets, far, 3), gradient), far, width, out);
    return out;
  }
  return { total: accurateSum(density), value, flux, at };
}
