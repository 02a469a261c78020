// The quadrature of Kublik, Tanushev and Tsai (2013). With P the closest point, d the signed distance and
// J = 1/((1 + κ₁d)(1 + κ₂d)),
//
//   ∫_Γ f dS = ∫ f(Py) δ(d(y)) J(y) dy ≈ hⁿ Σ f(Py) δ(d(y)) J(y)    over the nodes y of the tube |d| < width.
import { checkpoint, type RunOptions } from "@trapezia/core";
import { type Dimension, gather, Lattice, row3 } from "./lattice.js";
import { PointSearch } from "./point-search.js";
import { createFrames, type Frames, type Projector } from "./projector.js";

/** The nodes near the boundary, each with the nearest of the points where the boundary cuts the grid. */
export interface Band {
  lattice: Lattice;
  /** That point's number, or −1 for a node outside the band. */
  seedOf: Int32Array;
}

export function findBand(seeds: Float64Array, dimension: Dimension, radius: number): Band {
  const lattice = Lattice.around(seeds, dimension, radius);
  const seedOf = new Int32Array(lattice.size).fill(-1);
  const least = new Float32Array(lattice.size);
  let seed = 0;
  const visit = (index: number, square: number): void => {
    if (seedOf[index] < 0 || square < least[index]) {
      seedOf[index] = seed;
      least[index] = square;
    }
  };
  for (; seed < seeds.length / 3; seed++) lattice.ball(row3(seeds, seed), radius, visit);
  return { lattice, seedOf };
}

/** Quadrature points on the boundary, sorted by component. */
export interface Quadrature extends Frames {
  dimension: Dimension;
  weights: Float64Array;
  components: Int32Array;
}

export interface Tube extends Quadrature {
  /** The points of component c are those from starts[c] up to starts[c + 1]. */
  starts: number[];
  /** The nodes of the tube: their indices in the band's lattice, ascending; their points; their own weights. */
  nodes: { indices: Int32Array; pointOf: Int32Array; weights: Float64Array };
  /** The share of nodes for which no closest point was found. */
  lost: number;
}

export function selectFrames(frames: Frames, rows: ArrayLike<number>): Frames {
  return {
    points: gather(frames.points, rows, 3),
    normals: gather(frames.normals, rows, 3),
    curvatures: gather(frames.curvatures, rows, 2),
    directions: gather(frames.directions, rows, 3),
  };
}

/**
 * Nodes on one normal line have the same closest point but for rounding, and a singular kernel between two such
 * points is noise. Points nearer than this, in steps, are joined at their centre of mass, which costs its square.
 */
const JOIN = 1e-3;

function join(frames: Frames, weights: Float64Array, components: Int32Array, dimension: Dimension) {
  const leaders = new PointSearch(frames.points, dimension).leaders(JOIN);
  const kept = leaders
    .filter((leader, i) => leader === i)
    .sort((a, b) => components[a] - components[b] || a - b);
  const rank = new Int32Array(leaders.length);
  kept.forEach((leader, row) => {
    rank[leader] = row;
  });
  const pointOf = leaders.map((leader) => rank[leader]);
  const joined = { ...selectFrames(frames, kept), weights: new Float64Array(kept.length) };
  pointOf.forEach((row, i) => {
    joined.weights[row] += weights[i];
    const share = weights[i] / joined.weights[row];
    for (let d = 0; d < 3; d++) {
      joined.points[3 * row + d] += share * (frames.points[3 * i + d] - joined.points[3 * row + d]);
      joined.normals[3 * row + d] += share * (frames.normals[3 * i + d] - joined.normals[3 * row + d]);
    }
  });
  return { ...joined, components: kept.map((leader) => components[leader]), pointOf };
}

export interface TubeOptions {
  band: Band;
  seeds: Frames & { components: Int32Array };
  componentCount: number;
  projector: Projector;
  width: number;
  kernel: (distance: number) => number;
  run: RunOptions;
}

export function buildTube({ band, seeds, componentCount, projector, width, kernel, run }: TubeOptions): Tube {
  const { lattice, seedOf } = band;
  const node = new Float64Array(3);
  const place = (index: number): number => {
    for (let d = 0; d < 3; d++) node[d] = lattice.coordinate(index, d);
    const seed = 3 * seedOf[index];
    const { points: p } = seeds;
    return (node[0] - p[seed]) ** 2 + (node[1] - p[seed + 1]) ** 2 + (node[2] - p[seed + 2]) ** 2;
  };
  const candidates = [];
  for (let index = 0; index < lattice.size; index++) {
    // Every point of the boundary is within about a step of a seed.
    if (seedOf[index] >= 0 && place(index) < width * width + 1.5) candidates.push(index);
  }
  const frames = createFrames(candidates.length + componentCount);
  const weights = new Float64Array(candidates.length + componentCount);
  const components = new Int32Array(weights.length);
  const indices = new Int32Array(candidates.length);
  let count = 0;
  let lost = 0;
  candidates.forEach((index, done) => {
    if (done % 8192 === 0) checkpoint(run, { stage: "geometry", fraction: done / candidates.length });
    const square = place(index);
    const found = projector.project(node[0], node[1], node[2], seeds.points, seedOf[index]);
    // A foot further away than the seed is not the closest point.
    if (!found || Math.abs(projector.distance) > Math.sqrt(square) + 0.01) {
      lost++;
      return;
    }
    // The Jacobian passes 25 only where the tube overruns a centre of curvature.
    const weight = kernel(projector.distance) * Math.min(25, projector.jacobian);
    if (!(weight > 1e-18)) return;
    projector.store(frames, count);
    weights[count] = weight;
    components[count] = seeds.components[seedOf[index]];
    indices[count++] = index;
  });
  const nodeCount = count;
  // A speck may have caught no node. It keeps one point of no weight, so that every component has a place.
  const seen = new Set(components.subarray(0, count));
  seeds.components.forEach((component, seed) => {
    if (seen.has(component)) return;
    seen.add(component);
    frames.points.set(row3(seeds.points, seed), 3 * count);
    frames.normals.set(row3(seeds.normals, seed), 3 * count);
    weights[count] = 1e-18;
    components[count++] = component;
  });
  const used = { ...frames, points: frames.points.subarray(0, 3 * count) };
  const { pointOf, ...quadrature } = join(used, weights, components, lattice.dimension);
  const starts = [0];
  for (let c = 0, row = 0; c < componentCount; c++) {
    while (quadrature.components[row] === c) row++;
    starts.push(row);
  }
  return {
    ...quadrature,
    dimension: lattice.dimension,
    starts,
    nodes: { indices: indices.slice(0, nodeCount), pointOf, weights: weights.slice(0, nodeCount) },
    lost: lost / candidates.length,
  };
}

/** The number of the tube's node at a lattice index, or −1. */
export function findNode({ nodes: { indices } }: Tube, index: number): number {
  let low = 0;
  let high = indices.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (indices[middle] < index) low = middle + 1;
    else high = middle;
  }
  return indices[low] === index ? low : -1;
}
