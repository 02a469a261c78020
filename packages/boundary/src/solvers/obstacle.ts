import {
  type Complex,
  type ComplexArray,
  cExp,
  checkChoice,
  checkOptions,
  cMul,
  cScale,
  type Points,
  packPoints,
} from "@trapezia/core";
import { unitVectors } from "../fields/far-field.js";
import { type Layout, layoutOf } from "../geometry/layout.js";
import { locate } from "../geometry/locate.js";
import { meshOf } from "../geometry/mesh.js";
import { slackOf } from "../geometry/shape.js";
import { pointOf, showPoint, translate } from "../geometry/vectors.js";
import { checkWavenumber, helmholtzKernel } from "../kernels/helmholtz.js";
import { Pairs } from "../kernels/kernel.js";
import { type HelmholtzSolution, solveWaves } from "./helmholtz.js";
import { SOLVER_OPTIONS, type SolverOptions } from "./problem.js";

export interface ObstacleOptions extends SolverOptions {
  wavenumber: number | Complex;
  /** The total field vanishes on a sound-soft body, and its normal derivative on a sound-hard one. */
  condition: "soft" | "hard";
  /** A plane wave e^(ik d·x), or the field G of a point source. Default: along x. */
  incident?: { direction: readonly number[] } | { source: readonly number[] };
}

/** `at`, `gradientAt` and `farField` give the scattered field. */
export interface ObstacleSolution extends HelmholtzSolution {
  /** The incident field plus the scattered one. */
  totalAt(points: Points): ComplexArray;
}

/** The incident field at a point or, given a normal, its derivative along that. */
type Wave = (point: number[], normal?: number[]) => Complex;

const CALLER = "solveObstacle";

function planeWave(k: Complex, direction: Float64Array): Wave {
  const ik = { re: -k.im, im: k.re };
  const along = (x: number[]): number => x.reduce((sum, value, c) => sum + value * direction[c], 0);
  return (point, normal) => {
    const value = cExp(cScale(ik, along(point)));
    return normal ? cMul(value, cScale(ik, along(normal))) : value;
  };
}

function pointSource(k: Complex, source: Float64Array, { shapes, signs }: Layout): Wave {
  const mesh = meshOf(shapes, signs);
  const { part, height } = locate(mesh, translate(source, mesh.origin, -1), 0);
  if (height <= slackOf(shapes[part])) {
    throw new RangeError(
      `${CALLER}: incident.source must lie outside the body, got ${showPoint([...source])}`,
    );
  }
  const kernel = helmholtzKernel(mesh.dimension, "value", k);
  const pairs = new Pairs(mesh.dimension, 1);
  const [single, double] = [new Float64Array(2), new Float64Array(2)];
  return (point, normal) => {
    // G is symmetric, so with the roles swapped its normal derivative is the double layer's kernel.
    pairs.aim(source, source, 0);
    pairs.load(Float64Array.from(point), Float64Array.from(normal ?? point), Int32Array.of(0));
    if (pairs.distances[0] === 0)
      throw new RangeError(`${CALLER}: the total field is infinite at the source ${showPoint(point)}`);
    kernel.values(pairs, single, double);
    const [re, im] = normal ? double : single;
    return { re, im };
  };
}

function incidentWave(k: Complex, layout: Layout, incident: ObstacleOptions["incident"]): Wave {
  const { dimension } = layout.shapes[0];
  if (incident === undefined) return planeWave(k, Float64Array.of(1, 0, 0));
  checkOptions(CALLER, incident, ["direction", "source"]);
  if ("direction" in incident === "source" in incident) {
    throw new TypeError(`${CALLER}: incident must have either a direction or a source`);
  }
  return "source" in incident
    ? pointSource(k, packPoints(CALLER, "incident.source", [incident.source], dimension), layout)
    : planeWave(k, unitVectors(CALLER, "incident.direction", [incident.direction], dimension));
}

/** Scatters a wave from sound-soft or sound-hard bodies. */
export function solveObstacle(options: ObstacleOptions): ObstacleSolution {
  checkOptions(CALLER, options, [...SOLVER_OPTIONS, "wavenumber", "condition", "incident"]);
  const layout = layoutOf(CALLER, options.boundary);
  const { dimension } = layout.shapes[0];
  const condition = checkChoice(CALLER, "condition", options.condition, ["soft", "hard"]);
  const wave = incidentWave(checkWavenumber(CALLER, options.wavenumber), layout, options.incident);
  const data =
    condition === "soft"
      ? { dirichlet: (point: number[]) => cScale(wave(point), -1) }
      : { neumann: (point: number[], normal: number[]) => cScale(wave(point, normal), -1) };
  return solveWaves(CALLER, layout, { ...options, side: "exterior", ...data }, (solution) => ({
    ...solution,
    totalAt(points) {
      const packed = packPoints(CALLER, "points", points, dimension);
      const total = solution.at(packed);
      for (let i = 0; i < total.re.length; i++) {
        const { re, im } = wave(pointOf(dimension, packed, i));
        total.re[i] += re;
        total.im[i] += im;
      }
      return total;
    },
  }));
}
