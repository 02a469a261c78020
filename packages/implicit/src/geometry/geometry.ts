// From samples of a level set to everything that integrals and solvers need to know of its zero set.
import type { Grid, RunOptions } from "@trapezia/core";
import { type Averaging, averagingKernel } from "./averaging.js";
import { cutEdges, edgeMidpoints, edgeRoots } from "./crossings.js";
import type { SmoothFunction } from "./interpolant.js";
import { Lattice, place, row3 } from "./lattice.js";
import { fromCallback, fromSamples, type LevelFunction } from "./level-function.js";
import { PointSearch } from "./point-search.js";
import { createFrames, type Frames, Projector } from "./projector.js";
import { estimateReach, findHiddenFeature, type Reach } from "./reach.js";
import { findRegions, type Regions } from "./regions.js";
import { type Band, buildTube, findBand, selectFrames, type Tube } from "./tube.js";

export interface Geometry extends LevelFunction {
  grid: Grid;
  lattice: Lattice;
  regions: Regions;
  projector: Projector;
  seeds: Frames & { components: Int32Array; search: PointSearch };
  band: Band;
  tube: Tube;
  /** Half the thickness of the tube, in steps. */
  width: number;
  reach: number;
  /** From this many steps away, the plain sum over the tube gives a layer potential to the accuracy of the rest. */
  clearance: number;
  /** Whether the grid resolves the shape, so that the stated orders hold. */
  resolved: boolean;
  warnings: string[];
}

export interface GeometryOptions {
  grid: Grid;
  samples: Float64Array;
  callback?: (...x: number[]) => number;
  /** In steps. */
  width?: number;
  averaging: Averaging;
  run: RunOptions;
}

const MAX_TUBE_NODES = 2 ** 24;
const MAX_COMPONENTS = 100_000;
/** The narrowest tube, in steps, that averages out the grid to about five digits. */
const LEAST_WIDTH = 2;
/** Below this reach, in steps, even that tube overlaps itself or nearly so. */
const LEAST_REACH = 2.2;

/**
 * Half the thickness of the tube, in steps. Five steps give twelve digits. In space nodes are dear, so the tube
 * widens only as fast as is needed to keep its error below that of the singular quadrature. Beyond 0.7 of the
 * reach, the Jacobian's pole costs more digits than a wider kernel gains.
 */
function chooseWidth(dimension: number, reach: number): number {
  const wanted = dimension === 2 ? 5 : Math.min(3.2, 2.2 + 0.3 * Math.log2(reach / 3));
  return Math.max(LEAST_WIDTH, Math.min(wanted, 0.7 * reach));
}

const short = (x: number): number => Number(x.toPrecision(2));

/** Refuses a shape that reaches the edge of the box. */
export function checkEnclosed(
  caller: string,
  grid: Grid,
  isInside: (index: number) => boolean,
  hint: string,
) {
  const lattice = new Lattice(grid.shape);
  for (let axis = 0; axis < lattice.dimension; axis++) {
    const stride = lattice.strides[axis];
    const block = stride * lattice.shape[axis];
    for (let start = 0; start < lattice.size; start += block) {
      for (let m = 0; m < 2 * stride; m++) {
        const index = start + (m < stride ? m : block - 2 * stride + m);
        if (!isInside(index)) continue;
        const where = place(grid, lattice.positions([index]));
        throw new RangeError(
          `${caller}: the shape must lie inside the grid, but is cut by the edge of the box at ${where}; ` +
            `enlarge the box, or the sign may be reversed (${hint})`,
        );
      }
    }
  }
}

function thinFeature(grid: Grid, { value, at }: Reach): string {
  return (
    `a bend, neck or gap near ${place(grid, at)} has a radius of about ${short(value * grid.step)}, which a ` +
    `spacing of ${short(grid.step)} cannot resolve; it needs a spacing of ${short((value * grid.step) / 3)} or ` +
    "less (at a true corner or cusp no spacing is enough, and the error falls at first order at best)"
  );
}

function findSeeds(
  edges: number[],
  roots: Float64Array,
  lattice: Lattice,
  regions: Regions,
  projector: Projector,
) {
  const frames = createFrames(edges.length);
  const components = new Int32Array(edges.length);
  const regular: number[] = [];
  edges.forEach((edge, e) => {
    const node = Math.floor(edge / 3);
    components[e] = Math.max(regions.labels[node], regions.labels[node + lattice.strides[edge % 3]]) - 1;
    if (!projector.examine(roots, e)) return;
    projector.store(frames, e);
    regular.push(e);
  });
  return { ...selectFrames(frames, regular), components: Int32Array.from(regular, (e) => components[e]) };
}

/** Whether the function is flat on most of its zero set, as the cube of a distance is: its normals are then noise. */
function isFlat({ points, normals }: Frames, projector: Projector, level: SmoothFunction): boolean {
  const stride = Math.ceil(points.length / 300);
  let votes = 0;
  for (let i = 0; i < points.length / 3; i += stride) {
    const [ahead, behind] = [0.25, -0.25].map((shift) => {
      const [x, y, z] = row3(points, i).map((c, d) => c + shift * normals[3 * i + d]);
      return Math.abs(level.value(x, y, z));
    });
    projector.examine(points, i);
    votes += Math.min(ahead, behind) > 2 * projector.slope ? 1 : -1;
  }
  return votes > 0;
}

export function buildGeometry(caller: string, options: GeometryOptions): Geometry {
  const { grid, samples, callback, averaging, run } = options;
  const lattice = new Lattice(grid.shape);
  const { dimension } = lattice;
  checkEnclosed(caller, grid, (index) => samples[index] < 0, "levelSet must be negative inside");
  const edges = cutEdges(samples, lattice);
  const { level, uncertainty } = callback
    ? fromCallback(caller, callback, grid)
    : fromSamples(samples, lattice, edgeMidpoints(edges, lattice));
  if (edges.length === 0) {
    const hidden = findHiddenFeature(samples, lattice, level, () => false);
    throw new RangeError(
      `${caller}: the shape is empty: levelSet must be negative inside it, and is negative at no node; ` +
        (hidden ? thinFeature(grid, hidden) : "check the box, the spacing and the sign"),
    );
  }
  const widest = options.width ?? chooseWidth(dimension, Number.POSITIVE_INFINITY);
  // A unit of area cuts about 1.5 edges, and carries 2·width nodes.
  const expected = Math.round((2 * widest * edges.length) / 1.5);
  if (expected > MAX_TUBE_NODES) {
    throw new RangeError(
      `${caller}: the tube must have at most ${MAX_TUBE_NODES} nodes, got about ${expected}; use a coarser grid`,
    );
  }
  const regions = findRegions(samples, lattice);
  const componentCount = regions.inside.length - 1;
  if (componentCount > MAX_COMPONENTS) {
    throw new RangeError(
      `${caller}: the boundary must have at most ${MAX_COMPONENTS} components, got ${componentCount}; is levelSet noisy?`,
    );
  }
  const degenerate = new RangeError(
    `${caller}: levelSet must be smooth and cross zero with a gradient that is not zero, but closest points ` +
      "cannot be found on much of the boundary; the grid may also be far too coarse for the shape",
  );
  const projector = new Projector(level, dimension);
  const found = findSeeds(edges, edgeRoots(edges, samples, lattice, level), lattice, regions, projector);
  if (found.components.length < edges.length / 2 || isFlat(found, projector, level)) throw degenerate;
  const seeds = { ...found, search: new PointSearch(found.points, dimension) };
  const reach = estimateReach(seeds, seeds.search);
  const width = options.width ?? chooseWidth(dimension, reach.value);
  // At d steps from the boundary the plain sum errs by about exp(−2πd), and by exp(−2π·width) anywhere.
  const clearance = Math.max(2, Math.min(dimension === 2 ? 4 : 3, width - 0.1));
  const band = findBand(seeds.points, dimension, Math.max(width + 0.5, clearance + 1.25));
  const kernel = averagingKernel(averaging, width);
  const tube = buildTube({ band, seeds, componentCount, projector, width, kernel, run });
  if (tube.lost > 0.6) throw degenerate;

  const warnings = [];
  const inBand = (x: number, y: number, z: number): boolean => band.seedOf[band.lattice.index(x, y, z)] >= 0;
  const hidden = findHiddenFeature(samples, lattice, level, inBand);
  if (hidden)
    warnings.push(`part of the shape falls between the nodes and is left out: ${thinFeature(grid, hidden)}`);
  if (reach.value < LEAST_REACH) warnings.push(thinFeature(grid, reach));
  else if (width > reach.value) {
    warnings.push(
      `width ${short(width * grid.step)} is more than the reach ${short(reach.value * grid.step)} near ` +
        `${place(grid, reach.at)}, so the tube overlaps itself; leave width out to have it chosen`,
    );
  } else if (tube.lost > 0) {
    warnings.push(
      `no closest point was found for ${short(100 * tube.lost)}% of the tube; levelSet may not be smooth at the boundary`,
    );
  }
  // Interpolants of smooth samples agree to far better than a hundredth of a step.
  if (uncertainty > 0.01) {
    warnings.push(
      `the samples of levelSet are rough or steep, and fix the boundary only to about ${short(uncertainty)} steps`,
    );
  }
  const resolved = warnings.length === 0;
  const parts = { grid, lattice, regions, level, uncertainty, projector, seeds, band, tube };
  return { ...parts, width, reach: reach.value, clearance, resolved, warnings };
}
