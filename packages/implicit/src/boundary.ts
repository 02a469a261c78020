import {
  Accumulator,
  checkChoice,
  checkGrid,
  checkOptions,
  checkPositive,
  describe,
  type Grid,
  type Points,
  type RealField,
  type RunOptions,
  sampleReal,
} from "@trapezia/core";
import { type BoundaryFunction, sampleBoundary } from "./boundary-data.js";
import { AVERAGING_KERNELS, type Averaging } from "./geometry/averaging.js";
import { buildGeometry, checkEnclosed, type Geometry, type GeometryOptions } from "./geometry/geometry.js";
import { fromSteps, height, Lattice, toSteps, trim } from "./geometry/lattice.js";
import { projectFrom } from "./geometry/locate.js";
import { isTwoValued, smoothIndicator } from "./geometry/mask.js";
import { createFrames, type Frames } from "./geometry/projector.js";
import { findRegions } from "./geometry/regions.js";

export interface BoundaryOptions extends Omit<RunOptions, "threads"> {
  grid: Grid;
  /** Half the thickness of the tube, as a length: from 1 to 64 steps. Default: chosen from the step and the reach. */
  width?: number;
  /** Default "smooth", which is tuned to the grid and by far the most accurate in a narrow tube. */
  averaging?: Averaging;
}

export interface MaskOptions extends BoundaryOptions {
  /** The deviation of the smoothing Gaussian, in steps, from 0.5 to 32. Default 2. */
  smoothing?: number;
}

/** Points of the boundary. Vectors are packed point after point. */
export interface BoundaryPoints {
  readonly points: Float64Array;
  readonly normals: Float64Array;
  /** One a point in 2D; two in 3D, the larger first. Positive where the body is convex. */
  readonly curvatures: Float64Array;
}

export interface ClosestPoints extends BoundaryPoints {
  /** Signed: negative inside the body. */
  readonly distances: Float64Array;
  /** 1/((1 + κ₁d)(1 + κ₂d)): area on the boundary per area on the parallel surface. */
  readonly jacobians: Float64Array;
}

/** One closed curve or surface. */
export interface Component {
  /** Its quadrature points are those from `start` up to `end`. */
  readonly start: number;
  readonly end: number;
  readonly measure: number;
  /** What it encloses; negative for a hole. */
  readonly volume: number;
  readonly hole: boolean;
}

/** The zero set of a function, as a quadrature rule on the closest points of the nodes in a tube around it. */
export interface ImplicitBoundary extends BoundaryPoints {
  readonly grid: Grid;
  readonly dimension: 2 | 3;
  readonly weights: Float64Array;
  /** The length of the boundary in 2D, its area in 3D. */
  readonly measure: number;
  /** The area of the body in 2D, its volume in 3D. */
  readonly volume: number;
  readonly components: readonly Component[];
  /** Half the thickness of the tube. */
  readonly width: number;
  /** An estimate of the least radius of curvature, or of half the narrowest neck or gap if that is less. */
  readonly reach: number;
  readonly warnings: readonly string[];
  integrate(f: BoundaryFunction): number;
  closestPoints(points: Points): ClosestPoints;
}

const MAX_NODES = 2 ** 27;
const SMOOTHING = 2;
const OPTIONS = ["grid", "width", "averaging", "onProgress", "signal"];
const geometries = new WeakMap<object, Geometry>();

/** The geometry behind a boundary that this package made. */
export function geometryOf(caller: string, boundary: ImplicitBoundary): Geometry {
  const geometry = geometries.get(boundary);
  if (geometry) return geometry;
  throw new TypeError(
    `${caller}: boundary must be made by implicitBoundary or maskBoundary, got ${describe(boundary)}`,
  );
}

function publish(grid: Grid, { points, normals, curvatures }: Frames): BoundaryPoints {
  const dimension = grid.shape.length;
  return {
    points: fromSteps(grid, points),
    normals: trim(normals, dimension),
    curvatures: curvatures.filter((_, m) => dimension === 3 || m % 2 === 0).map((k) => k / grid.step),
  };
}

function closestPoints(geometry: Geometry, given: Points): ClosestPoints {
  const { grid, seeds, projector } = geometry;
  const targets = toSteps("closestPoints", "points", given, grid);
  const count = targets.length / 3;
  const frames = createFrames(count);
  const distances = new Float64Array(count);
  const jacobians = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    projectFrom(geometry, targets, i, seeds.search.nearest(targets, i));
    projector.store(frames, i);
    distances[i] = projector.distance * grid.step;
    jacobians[i] = projector.jacobian;
  }
  return { ...publish(grid, frames), distances, jacobians };
}

function measureComponents({ grid, tube, regions }: Geometry): Component[] {
  const { dimension, points, normals, weights, starts } = tube;
  return starts.slice(1).map((end, c) => {
    const measure = new Accumulator();
    const flux = new Accumulator();
    // The divergence theorem for x − x₀, with x₀ on the component so that its distance from the origin cancels.
    for (let i = starts[c]; i < end; i++) {
      measure.add(weights[i]);
      flux.add(weights[i] * height(normals, i, points, i, points, starts[c]));
    }
    return {
      start: starts[c],
      end,
      measure: measure.value * grid.step ** (dimension - 1),
      volume: (flux.value / dimension) * grid.step ** dimension,
      hole: !regions.inside[c + 1],
    };
  });
}

function createBoundary(geometry: Geometry): ImplicitBoundary {
  const { grid, tube } = geometry;
  const unit = grid.step ** (tube.dimension - 1);
  const components = measureComponents(geometry);
  const boundary: ImplicitBoundary = {
    grid,
    dimension: tube.dimension,
    ...publish(grid, tube),
    weights: tube.weights.map((weight) => weight * unit),
    measure: components.reduce((sum, { measure }) => sum + measure, 0),
    volume: components.reduce((sum, { volume }) => sum + volume, 0),
    components,
    width: geometry.width * grid.step,
    reach: geometry.reach * grid.step,
    warnings: [...geometry.warnings],
    integrate(f) {
      const sum = new Accumulator();
      sampleBoundary("integrate", "f", f, grid, tube).forEach((value, i) => {
        sum.add(value * tube.weights[i]);
      });
      return sum.value * unit;
    },
    closestPoints: (points) => closestPoints(geometry, points),
  };
  geometries.set(boundary, geometry);
  return boundary;
}

function checkSettings(
  caller: string,
  options: BoundaryOptions,
  known: string[],
): Omit<GeometryOptions, "samples"> {
  checkOptions(caller, options, known);
  checkGrid(caller, options.grid, [2, 3], MAX_NODES);
  const { origin, step, shape } = options.grid;
  if (Math.min(...shape) < 4) {
    throw new RangeError(`${caller}: grid.shape must be at least 4 along each axis, got ${describe(shape)}`);
  }
  // Further out, coordinates cannot be told apart to a ten-thousandth of a step.
  if (Array.from(origin).some((start) => Math.abs(start) > 1e11 * step)) {
    throw new RangeError(`${caller}: grid.origin must be within 1e11 steps of zero, got ${describe(origin)}`);
  }
  const width =
    options.width === undefined ? undefined : checkPositive(caller, "width", options.width) / step;
  if (width !== undefined && (width < 1 - 1e-9 || width > 64 + 1e-9)) {
    throw new RangeError(
      `${caller}: width must be a length from 1 to 64 steps (${step} to ${64 * step}), got ${options.width}`,
    );
  }
  return {
    grid: Object.freeze({
      origin: Object.freeze(Array.from(origin)),
      step,
      shape: Object.freeze([...shape]),
    }),
    width,
    averaging: checkChoice(caller, "averaging", options.averaging ?? "smooth", AVERAGING_KERNELS),
    run: { onProgress: options.onProgress, signal: options.signal },
  };
}

function fromIndicator(
  caller: string,
  indicator: Float64Array,
  settings: Omit<GeometryOptions, "samples">,
  smoothing: number,
): ImplicitBoundary {
  const { grid } = settings;
  const samples = smoothIndicator(indicator, grid.shape, smoothing);
  if (!samples.some((value) => value < 0)) {
    throw new RangeError(
      `${caller}: the shape is empty: no part of the mask outlasts smoothing over ${smoothing} steps; ` +
        "it needs a finer grid or less smoothing",
    );
  }
  const geometry = buildGeometry(caller, { ...settings, samples });
  const before =
    findRegions(
      indicator.map((value) => -value),
      new Lattice(grid.shape),
    ).inside.length - 1;
  const after = geometry.regions.inside.length - 1;
  const warnings = [
    `the shape is a binary mask, smoothed over ${smoothing} steps: expect the boundary to be right to a few ` +
      "tenths of a step, corners to be rounded, and errors of first order in the spacing",
    ...(before === after
      ? []
      : [`smoothing changed the number of boundary components from ${before} to ${after}`]),
    ...geometry.warnings,
  ];
  // The outline of the pixels themselves lies up to a step from the smoothed one.
  return createBoundary({ ...geometry, uncertainty: 1, warnings });
}

/**
 * The boundary of the body where `levelSet` is negative. Any smooth function will do, as a callback or as samples
 * on the grid; it need not be a distance. The body may have any number of parts and holes, and must not touch
 * the edge of the grid. Samples that take only two values are treated as by `maskBoundary`.
 *
 * @see Kublik, Tanushev and Tsai, "An implicit interface boundary integral method for Poisson's equation on
 * arbitrary domains", J. Comput. Phys. 247 (2013).
 * @example implicitBoundary((x, y) => x * x + y * y - 0.25, { grid }).measure // π
 */
export function implicitBoundary(levelSet: RealField, options: BoundaryOptions): ImplicitBoundary {
  const caller = "implicitBoundary";
  const settings = checkSettings(caller, options, OPTIONS);
  const samples = sampleReal(caller, "levelSet", levelSet, settings.grid);
  if (isTwoValued(samples)) {
    checkEnclosed(caller, settings.grid, (index) => samples[index] < 0, "levelSet must be negative inside");
    const indicator = samples.map((value) => (value < 0 ? 1 : 0));
    if (indicator.includes(1)) return fromIndicator(caller, indicator, settings, SMOOTHING);
    if (samples.some((value) => value !== samples[0])) {
      throw new RangeError(
        `${caller}: the shape is empty: levelSet must be negative inside it; for a mask of 0 and 1 use maskBoundary`,
      );
    }
  }
  // The interpolant outlives this call, so it must not share memory with the caller.
  const source =
    typeof levelSet === "function" ? { samples, callback: levelSet } : { samples: samples.slice() };
  return createBoundary(buildGeometry(caller, { ...settings, ...source }));
}

/**
 * The boundary of a body given as pixels or voxels: 0 outside, and one other value (such as 1 or 255) inside.
 * The staircase is smoothed, and a warning says what accuracy to expect.
 */
export function maskBoundary(mask: RealField, options: MaskOptions): ImplicitBoundary {
  const caller = "maskBoundary";
  const settings = checkSettings(caller, options, [...OPTIONS, "smoothing"]);
  const smoothing = checkPositive(caller, "smoothing", options.smoothing ?? SMOOTHING);
  if (smoothing < 0.5 || smoothing > 32) {
    throw new RangeError(`${caller}: smoothing must be from 0.5 to 32 steps, got ${smoothing}`);
  }
  const samples = sampleReal(caller, "mask", mask, settings.grid);
  const inside = samples.find((value) => value !== 0);
  if (inside === undefined) throw new RangeError(`${caller}: the shape is empty: mask is 0 at every node`);
  const third = samples.find((value) => value !== 0 && value !== inside);
  if (third !== undefined) {
    throw new RangeError(
      `${caller}: mask must hold 0 and one other value, got ${inside} and ${third}; apply a threshold, or give ` +
        "threshold − values to implicitBoundary",
    );
  }
  checkEnclosed(caller, settings.grid, (index) => samples[index] !== 0, "mask must be 0 outside");
  return fromIndicator(
    caller,
    samples.map((value) => value / inside),
    settings,
    smoothing,
  );
}
