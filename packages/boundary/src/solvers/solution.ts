import { checkpoint, type Points, packPoints } from "@trapezia/core";
import { checkClear, isClear, type Potential, planPotential } from "../fields/potential.js";
import type { Side } from "../geometry/layout.js";
import { type Location, locate } from "../geometry/locate.js";
import { meshOf } from "../geometry/mesh.js";
import { slackOf } from "../geometry/shape.js";
import { gather, interleave, pointOf, scatter, showPoint, translate } from "../geometry/vectors.js";
import type { Kernel, Trace } from "../kernels/kernel.js";
import type { SolvedRegion, SolverReport } from "./problem.js";

export interface Solution extends SolverReport {
  /** 1 for each point that the solution can be evaluated at, and 0 for the others. */
  contains(points: Points): Uint8Array;
}

/** Evaluates solved regions at the user's points. */
export interface Evaluator {
  contains(points: Points): Uint8Array;
  /** Packed: the kernel's components at each point. */
  values(points: Points, trace?: Trace): Float64Array;
  /** Packed: at each point, the kernel's components for each axis in turn. */
  gradients(points: Points): Float64Array;
}

export function evaluatorOf(
  caller: string,
  side: Side,
  regions: readonly SolvedRegion[],
  kernelOf: (trace: Trace) => Kernel,
): Evaluator {
  const parts = regions.flatMap(({ region }) => region.mesh.parts);
  const owners = regions.flatMap(({ region }, r) => region.mesh.parts.map(() => r));
  const whole =
    regions.length === 1
      ? regions[0].region.mesh
      : meshOf(
          parts.map(({ shape }) => shape),
          parts.map(({ sign }) => sign),
        );
  const { dimension } = whole;
  // The solve's progress is over, but its signal and threads still hold.
  const run = { signal: regions[0].region.run.signal, threads: regions[0].region.run.threads };
  const potentials: Potential[] = [];
  const onSide = ({ part, height }: Location): boolean =>
    height >= (dimension === 2 ? -slackOf(parts[part].shape) : 0);

  /** The indices of the points in each region. */
  const sort = (packed: Float64Array): number[][] => {
    const targets = translate(packed, whole.origin, -1);
    const groups = regions.map((): number[] => []);
    for (let i = 0; i * dimension < targets.length; i++) {
      checkpoint(run);
      const location = locate(whole, targets, i);
      checkClear(caller, whole, targets, i, location);
      if (!onSide(location)) {
        throw new RangeError(
          `${caller}: points[${i}] = ${showPoint(pointOf(dimension, packed, i), 12)} is on the wrong side, ${side === "interior" ? "outside" : "inside"} the body by ${(-location.height).toPrecision(2)}: the solution holds in the ${side}; select points with contains`,
        );
      }
      groups[owners[location.part]].push(i);
    }
    return groups;
  };

  const evaluate = (
    packed: Float64Array,
    groups: number[][],
    trace: Trace,
    direction: Float64Array,
  ): Float64Array => {
    const kernel = kernelOf(trace);
    const out = new Float64Array((packed.length / dimension) * kernel.rows);
    regions.forEach(({ region: { mesh, tolerance }, solution }, r) => {
      if (groups[r].length === 0) return;
      potentials[r] ??= planPotential(mesh, solution.layers, { tolerance, run, sides: [1] });
      const targets = translate(gather(packed, dimension, groups[r]), mesh.origin, -1);
      const values = potentials[r](kernel, targets, direction);
      for (let i = 0; solution.smoothPart && i < groups[r].length; i++) {
        const extra = solution.smoothPart(trace, pointOf(dimension, targets, i), direction);
        for (let c = 0; c < extra.length; c++) values[i * kernel.rows + c] += extra[c];
      }
      scatter(values, kernel.rows, groups[r], out);
    });
    return out;
  };

  const pack = (points: Points): Float64Array => packPoints(caller, "points", points, dimension);
  return {
    contains(points) {
      const targets = translate(pack(points), whole.origin, -1);
      return Uint8Array.from({ length: targets.length / dimension }, (_, i) => {
        const location = locate(whole, targets, i);
        return onSide(location) && isClear(whole, location) ? 1 : 0;
      });
    },
    values(points, trace = "value") {
      const packed = pack(points);
      return evaluate(packed, sort(packed), trace, new Float64Array(dimension));
    },
    gradients(points) {
      const packed = pack(points);
      if (packed.length === 0) return packed.slice();
      const groups = sort(packed);
      const axes = whole.origin.map((_, axis) => new Float64Array(dimension).fill(1, axis, axis + 1));
      return interleave(
        packed.length / dimension,
        axes.map((axis) => evaluate(packed, groups, "derivative", axis)),
      );
    },
  };
}
