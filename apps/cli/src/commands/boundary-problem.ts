// From the options of `trapezia boundary` to curves, and to a solution that looks the same for every equation.
import {
  type Boundary,
  curve,
  type Solution,
  type SolverOptions,
  solveHelmholtz,
  solveLaplace,
  solveObstacle,
  solveStokes,
} from "@trapezia/boundary";
import type { Complex, ComplexArray, Points } from "@trapezia/core";
import { readPoints } from "../field-input.js";
import { about } from "../messages.js";
import { formula, realFormula, splitList } from "../options.js";
import type { Shell } from "../shell.js";
import { formatComplex, formatNumber } from "../text.js";

export interface ProblemOptions {
  curve?: string[];
  points?: string[];
  nodes?: number;
  side?: "interior" | "exterior";
  dirichlet?: string;
  neumann?: string;
  scatter?: "soft" | "hard";
  velocity?: string;
  k?: Complex;
  flux?: number;
  angle?: number;
  source?: number[];
  order?: number;
  tolerance?: number;
  threads?: number;
}

/** A field that can be drawn or written. */
export interface Drawable {
  symbol: string;
  title: string;
  at(points: Points): { re: Float64Array; im?: Float64Array };
}

export interface Answer {
  solution: Solution;
  side: "interior" | "exterior";
  /** By the names that --field takes; the first is the default, and `picture` that of a PNG. */
  fields: Record<string, Drawable>;
  picture?: string;
  /** Named columns of values at the probes. */
  probe(points: Points): Record<string, Float64Array>;
  farField?(directions: Points): ComplexArray;
  forces?: number[][];
}

const FIRST_NODES = 128;
/** A formula that still earns a warning at this many nodes has a corner. */
const MOST_NODES = 1024;
const NODES_PER_WAVELENGTH = 8;
const MAX_WAVE_NODES = 100_000;

function formulaCurve(value: string, { nodes, k }: ProblemOptions): Boundary {
  const parts = splitList(value).map((part) => realFormula("--curve", part, ["t"]));
  if (parts.length > 2)
    throw new RangeError(`--curve must be X,Y or a radius, as formulas in t, got ${parts.length} formulas`);
  const [x, y] = parts;
  const path = (t: number): number[] => (y ? [x(t), y(t)] : [x(t) * Math.cos(t), x(t) * Math.sin(t)]);
  return about("--curve", () => {
    let boundary = curve(path, nodes ?? FIRST_NODES);
    if (nodes !== undefined) return boundary;
    while (boundary.warnings.length > 0 && boundary.count < MOST_NODES)
      boundary = curve(path, 2 * boundary.count);
    const waves =
      ((k ? Math.hypot(k.re, k.im) : 0) * Math.max(...boundary.weights) * boundary.count) / (2 * Math.PI);
    const needed = Math.ceil(NODES_PER_WAVELENGTH * waves);
    if (needed > MAX_WAVE_NODES)
      throw new RangeError(
        `it is ${formatNumber(waves, 3)} wavelengths round; give --nodes to solve it anyway`,
      );
    return needed > boundary.count ? curve(path, needed) : boundary;
  });
}

export function readCurves(shell: Shell, options: ProblemOptions): Boundary[] {
  const { curve: formulas = [], points: files = [], nodes } = options;
  if (formulas.length + files.length === 0)
    throw new RangeError('give a boundary: --curve "cos(t),sin(t)" or --points FILE');
  return [
    ...formulas.map((value) => formulaCurve(value, options)),
    ...files.map((path) => {
      const points = readPoints(shell, path, 2);
      return about(path, () => curve(points, nodes));
    }),
  ];
}

const VARIABLES = ["x", "y", "r", "theta", "nx", "ny", "body"];

/** A formula in `VARIABLES`, as boundary data. */
const onBoundary =
  <T>(f: (...values: number[]) => T) =>
  ([x, y]: number[], normal: number[], index: number): T =>
    f(x, y, Math.hypot(x, y), Math.atan2(y, x), normal[0], normal[1], index + 1);

function flow(velocity: string, side: Answer["side"], settings: SolverOptions): Answer {
  const parts = splitList(velocity).map((part) => realFormula("--velocity", part, VARIABLES));
  if (parts.length !== 2) throw new RangeError(`--velocity must be two formulas U,V, got ${parts.length}`);
  const solution = solveStokes({
    ...settings,
    side,
    velocity: onBoundary((...values) => parts.map((part) => part(...values))),
  });
  const fromVelocity = (symbol: string, title: string, pick: (u: number, v: number) => number): Drawable => ({
    symbol,
    title: `Stokes flow: ${title}`,
    at(points) {
      const packed = solution.at(points);
      return {
        re: Float64Array.from({ length: packed.length / 2 }, (_, i) =>
          pick(packed[2 * i], packed[2 * i + 1]),
        ),
      };
    },
  });
  return {
    solution,
    side,
    forces: solution.forces,
    fields: {
      speed: fromVelocity("speed", "speed", Math.hypot),
      u: fromVelocity("u", "velocity along x", (u) => u),
      v: fromVelocity("v", "velocity along y", (_, v) => v),
      pressure: {
        symbol: "p",
        title: "Stokes flow: pressure",
        at: (points) => ({ re: solution.pressureAt(points) }),
      },
    },
    probe(points) {
      const packed = solution.at(points);
      const [u, v] = [0, 1].map((axis) => packed.filter((_, i) => i % 2 === axis));
      return { u, v, pressure: solution.pressureAt(points) };
    },
  };
}

export function solve(boundary: Boundary[], options: ProblemOptions, shell: Shell): Answer {
  const { k, order, tolerance, threads, scatter, source, angle = 0 } = options;
  const settings = { boundary, order, tolerance, threads, refine: true, onProgress: shell.onProgress };
  const wave = k && `k = ${k.im === 0 ? formatNumber(k.re, 6) : formatComplex(k, 6)}`;
  if (scatter) {
    if (!k) throw new RangeError("--scatter needs a wavenumber: give --k");
    if (options.side === "interior")
      throw new RangeError("--scatter works in the exterior, got --side interior");
    const incident = source
      ? { source }
      : { direction: [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)] };
    const solution = solveObstacle({ ...settings, wavenumber: k, condition: scatter, incident });
    const fields = {
      scattered: { symbol: "u", title: `Scattered field, ${wave}`, at: solution.at },
      total: { symbol: "ψ", title: `Total field, ${wave}`, at: solution.totalAt },
    };
    return {
      solution,
      side: "exterior",
      fields,
      picture: "total",
      probe: (points) => ({ ...solution.at(points) }),
      farField: solution.farField,
    };
  }
  if (source || options.angle !== undefined)
    throw new RangeError("--angle and --source apply only with --scatter");
  const { side = "interior", velocity } = options;
  if (velocity !== undefined) return flow(velocity, side, settings);
  const condition = options.dirichlet === undefined ? "neumann" : "dirichlet";
  const data = options[condition];
  if (data === undefined)
    throw new RangeError("give a condition: --dirichlet, --neumann, --scatter or --velocity");
  if (k) {
    const given = onBoundary(formula(`--${condition}`, data, VARIABLES).complex);
    const solution = solveHelmholtz({ ...settings, side, wavenumber: k, [condition]: given });
    const fields = { u: { symbol: "u", title: `Helmholtz, ${wave}`, at: solution.at } };
    return {
      solution,
      side,
      fields,
      probe: (points) => ({ ...solution.at(points) }),
      farField: side === "exterior" ? solution.farField : undefined,
    };
  }
  const solution = solveLaplace({
    ...settings,
    side,
    flux: options.flux,
    [condition]: onBoundary(realFormula(`--${condition}`, data, VARIABLES)),
  });
  const fields = {
    u: { symbol: "u", title: "Laplace's equation", at: (points: Points) => ({ re: solution.at(points) }) },
  };
  return { solution, side, fields, probe: (points) => ({ value: solution.at(points) }) };
}
