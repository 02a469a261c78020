// Sorts targets into the regions of a solution, and gathers their values.
import { ConvergenceError, checkOptions, type Points, type RunOptions } from "@trapezia/core";
import type { Geometry } from "../geometry/geometry.js";
import { gather, place, row3, scatter, toSteps } from "../geometry/lattice.js";
import { projectFrom, slack } from "../geometry/locate.js";
import type { SumSettings } from "../layers/kernel-sum.js";
import { evaluateField, type RegionField, type Targets } from "./field.js";
import type { Particular } from "./particular.js";

export interface Solution<Values> {
  /** The solution at points of the domain or on its boundary. A point on the other side is a RangeError. */
  at(points: Points, options?: RunOptions): Values;
  /** Its gradient, packed. */
  gradientAt(points: Points, options?: RunOptions): Values;
  /** 1 for each point at which the solution can be evaluated, and 0 for the others. */
  contains(points: Points): Uint8Array;
  /** The solution at every node of the grid, and NaN at those on the other side. */
  onGrid(options?: RunOptions): Values;
  /** The sum of the iterations, and the largest relative residual, over the connected regions. */
  iterations: number;
  residual: number;
  warnings: string[];
}

export interface RegionSolution extends RegionField {
  particular?: Particular;
  /** A constant on top of the potential and the particular solution. */
  offset: number;
}

interface Group {
  rows: number[];
  near: number[];
  points: number[];
  normals: number[];
  components: number[];
  depths: number[];
}

/** Groups points by region. `refuse` is called with each point on the wrong side. */
function sortTargets(
  geometry: Geometry,
  interior: boolean,
  points: Float64Array,
  refuse: (row: number) => void,
) {
  const { lattice, regions, band, seeds, projector, clearance } = geometry;
  const groups = new Map<number, Group>();
  for (let i = 0; i < points.length / 3; i++) {
    const [x, y, z] = [
      Math.round(points[3 * i]),
      Math.round(points[3 * i + 1]),
      Math.round(points[3 * i + 2]),
    ];
    let region = regions.labels[lattice.index(x, y, z)] ?? 0;
    let depth = Number.POSITIVE_INFINITY;
    let seed = band.seedOf[band.lattice.index(x, y, z)] ?? -1;
    if (seed >= 0) {
      const onNode = x === points[3 * i] && y === points[3 * i + 1] && z === points[3 * i + 2];
      if (!onNode) seed = seeds.search.nearest(points, i);
      projectFrom(geometry, points, i, seed);
      depth = interior ? -projector.distance : projector.distance;
      // The component lies between the region that it encloses and that region's parent.
      const enclosed = seeds.components[seed] + 1;
      if (depth >= -slack(geometry))
        region = regions.inside[enclosed] === interior ? enclosed : regions.parents[enclosed];
      else if (!onNode) region = -1;
    }
    if (regions.inside[region] !== interior) {
      refuse(i);
      continue;
    }
    const group = groups.get(region) ?? {
      rows: [],
      near: [],
      points: [],
      normals: [],
      components: [],
      depths: [],
    };
    groups.set(region, group);
    if (depth < clearance) {
      group.near.push(group.rows.length);
      group.points.push(...projector.frame.points);
      group.normals.push(...projector.frame.normals);
      group.components.push(seeds.components[seed]);
      group.depths.push(Math.max(0, depth));
    }
    group.rows.push(i);
  }
  return groups;
}

export function createSolution<Values>(
  solved: RegionSolution[],
  sums: SumSettings,
  warnings: Set<string>,
  wrap: (parts: Float64Array[]) => Values,
): Solution<Values> {
  const { geometry, side } = solved[0].domain;
  const { grid, lattice, regions } = geometry;
  const interior = side > 0;
  const parts = sums.wavenumber ? 2 : 1;
  const byRegion = new Map(solved.map((field) => [field.domain.region, field]));

  const blank = (length: number) =>
    Array.from({ length: parts }, () => new Float64Array(length).fill(Number.NaN));
  const read = (name: string, given: Points) => toSteps(name, "points", given, grid);

  function evaluate(name: string, points: Float64Array, run: RunOptions): Float64Array[] {
    checkOptions(name, run, ["onProgress", "signal", "threads"]);
    const gradient = name === "gradientAt";
    const width = gradient ? lattice.dimension : 1;
    const out = blank((points.length / 3) * width);
    const refuse = (row: number): never => {
      throw new RangeError(
        `${name}: points[${row}] must lie ${interior ? "inside" : "outside"} the body or on its boundary, got ` +
          `${place(grid, row3(points, row))}, on the wrong side; select points with contains`,
      );
    };
    for (const [region, group] of sortTargets(geometry, interior, points, refuse)) {
      const field = byRegion.get(region) as RegionSolution;
      const { rows, near, depths, components } = group;
      const feet = {
        points: Float64Array.from(group.points),
        normals: Float64Array.from(group.normals),
        components,
      };
      const targets: Targets = { points: gather(points, rows, 3), near, feet, depths };
      const values = evaluateField(
        field,
        targets,
        { ...sums, run: { threads: sums.run.threads, ...run } },
        gradient,
      );
      const particular = field.particular?.at(targets.points, gradient);
      values.forEach((part, p) => {
        for (let m = 0; m < part.length; m++) {
          const sum = part[m] + (particular ? particular[m] : 0);
          part[m] = gradient ? sum / grid.step : sum + field.offset;
        }
        scatter(part, rows, width, out[p]);
      });
    }
    return out;
  }

  return {
    at: (points, run = {}) => wrap(evaluate("at", read("at", points), run)),
    gradientAt: (points, run = {}) => wrap(evaluate("gradientAt", read("gradientAt", points), run)),
    contains(given) {
      const points = read("contains", given);
      const flags = new Uint8Array(points.length / 3).fill(1);
      sortTargets(geometry, interior, points, (row) => flags.fill(0, row, row + 1));
      return flags;
    },
    onGrid(run = {}) {
      const nodes = lattice.select((i) => regions.inside[regions.labels[i]] === interior);
      const out = blank(lattice.size);
      for (const [p, part] of evaluate("onGrid", lattice.positions(nodes), run).entries())
        scatter(part, nodes, 1, out[p]);
      return wrap(out);
    },
    iterations: solved.reduce((sum, { potential }) => sum + potential.iterations, 0),
    residual: solved.reduce((most, { potential }) => Math.max(most, potential.residual), 0),
    warnings: [...warnings],
  };
}

/** The solution if every region's equation was solved; otherwise it is thrown in a `ConvergenceError`. */
export function checkConverged<Result extends Solution<unknown>>(
  caller: string,
  solved: RegionSolution[],
  sums: SumSettings,
  solution: Result,
): Result {
  if (solved.every(({ potential }) => potential.converged)) return solution;
  throw new ConvergenceError(
    `${caller}: the residual is ${solution.residual.toPrecision(2)} after ${solution.iterations} iterations, and ` +
      `the tolerance is ${sums.tolerance}; raise maxIterations or tolerance, or refine the grid`,
    solution,
  );
}
