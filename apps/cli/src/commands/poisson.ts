import type { Complex, Grid, Points, RunOptions } from "@trapezia/core";
import { type ImplicitBoundary, solveHelmholtz, solvePoisson } from "@trapezia/implicit";
import { type Command, Option } from "commander";
import type { Samples } from "../field-file.js";
import { addGridOptions, readPoints } from "../field-input.js";
import { encodeField, FIELD_FORMATS, type OutputField } from "../field-output.js";
import { checkOutputs, writeOutputs } from "../files.js";
import { complex, integerIn, oneOf, point, positive, real, repeated, text } from "../options.js";
import type { Shell } from "../shell.js";
import { alignColumns, formatComplex, formatNumber, formatPoint } from "../text.js";
import { type ProblemOptions, readBody, readConditions, readSource, realPart } from "./poisson-problem.js";

interface Options extends ProblemOptions {
  side?: "interior" | "exterior";
  flux?: number;
  tolerance?: number;
  maxIterations?: number;
  threads?: number;
  probes?: string;
  out?: string[];
  json?: boolean;
}

interface Answer {
  at(points: Points): Samples;
  onGrid(run: RunOptions): Samples;
  iterations: number;
  residual: number;
  warnings: string[];
}

const HELP = `
The shape is where --shape is negative. A formula or file of 0 and 1 is a mask, and so is a PNG, in which the
shape is whatever differs from the colour of the corner. The shape must not touch the edge of the box.
Formulas may use x, y, z, r, theta and phi. Boundary data may also use the normal out of the shape (nx, ny, nz)
and body, the number of the boundary's component from 1; or they may be a file of values on the grid.

Examples:
  trapezia poisson --shape "r-0.6-0.15*cos(5*theta)" --source -1 --dirichlet 0 --probe 0,0 --out torsion.png
  trapezia poisson --shape plate.png --dirichlet "x>0" --dirichlet-where "abs(x)>0.6" --neumann 0 --out heat.npy
  trapezia poisson --shape "hypot(hypot(x,y)-0.6,z)-0.25" --side exterior --dirichlet 1 --probe 0,0,0 --json`;

/** Refuses a wrong set of conditions in the command's own words, before any work is done. */
function checkConditions({ dirichlet, neumann, robin, dirichletWhere }: Options): void {
  const count = [dirichlet, neumann, robin].filter((data) => data !== undefined).length;
  if (dirichletWhere === undefined ? count === 1 : count === 2 && dirichlet !== undefined) return;
  throw new RangeError(
    "give one of --dirichlet, --neumann and --robin; or --dirichlet and another, with --dirichlet-where",
  );
}

function solve(shell: Shell, boundary: ImplicitBoundary, options: Options): Answer {
  const { grid } = boundary;
  const { k, flux, tolerance, maxIterations, threads } = options;
  const side = options.side ?? (k ? "exterior" : "interior");
  const common = { boundary, side, tolerance, maxIterations, threads, onProgress: shell.onProgress };
  if (k) {
    const conditions = readConditions<Complex>(shell, options, grid, (data) => data.complex);
    return solveHelmholtz({ ...common, ...conditions, wavenumber: k });
  }
  const conditions = readConditions(shell, options, grid, realPart);
  const solution = solvePoisson({
    ...common,
    ...conditions,
    flux,
    source: readSource(shell, options, grid),
  });
  return {
    ...solution,
    at: (points) => ({ re: solution.at(points) }),
    onGrid: (run) => ({ re: solution.onGrid(run) }),
  };
}

function readProbes(shell: Shell, { probe = [], probes }: Options, dimensions: number): Float64Array {
  const unfit = probe.find((coordinates) => coordinates.length !== dimensions);
  if (unfit)
    throw new RangeError(
      `--probe must have ${dimensions} coordinates, as the shape has, got ${formatPoint(unfit)}`,
    );
  return Float64Array.from([
    ...probe.flat(),
    ...(probes === undefined ? [] : readPoints(shell, probes, dimensions)),
  ]);
}

/** The part of a solid field round the body, so that the planes of its picture go through the body's middle. */
function cropped(field: OutputField, { points }: ImplicitBoundary): OutputField {
  const { origin, step, shape } = field.grid;
  const ends = origin.map((start, d) => {
    const along = points.filter((_, m) => m % 3 === d).sort();
    const [low, high] = [along[0], along[along.length - 1]].map((x) => Math.round((x - start) / step));
    return [Math.max(0, low - 4), Math.min(shape[d] - 1, high + 4)];
  });
  const sizes = ends.map(([low, high]) => high - low + 1);
  const grid: Grid = { origin: origin.map((start, d) => start + step * ends[d][0]), step, shape: sizes };
  const re = Float64Array.from({ length: sizes[0] * sizes[1] * sizes[2] }, (_, m) => {
    const [i, j, k] = [
      Math.floor(m / (sizes[1] * sizes[2])),
      Math.floor(m / sizes[2]) % sizes[1],
      m % sizes[2],
    ];
    return field.re[((i + ends[0][0]) * shape[1] + j + ends[1][0]) * shape[2] + k + ends[2][0]];
  });
  return { ...field, grid, re };
}

/** One colour scale for all the planes of a solid field. */
function commonScale({ re }: OutputField): Pick<OutputField, "palette" | "range"> {
  const values = re.filter(Number.isFinite);
  const low = values.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
  const high = values.reduce((a, b) => Math.max(a, b), low);
  const size = Math.max(-low, high);
  if (low < 0 && high > 0) return { palette: "signed", range: [-size, size] };
  return low < high ? { palette: "magnitude", range: [low, high] } : {};
}

async function poisson(shell: Shell, options: Options): Promise<void> {
  checkConditions(options);
  const outputs = checkOutputs(shell, options.out, FIELD_FORMATS);
  const { boundary, level } = readBody(shell, options);
  const { grid, dimension, measure, volume, components } = boundary;
  const points = readProbes(shell, options, dimension);
  const answer = solve(shell, boundary, options);
  shell.warn(...answer.warnings);
  const { re, im } = answer.at(points);
  const probes = Array.from(re, (value, m) => ({
    at: Array.from(points.subarray(m * dimension, (m + 1) * dimension)),
    ...(im ? { re: value, im: im[m] } : { value }),
  }));
  if (outputs.length > 0) {
    const title = options.k
      ? `Wave, k = ${options.k.im ? formatComplex(options.k, 6) : formatNumber(options.k.re, 6)}`
      : "Solution";
    const field: OutputField = {
      grid,
      ...answer.onGrid({ onProgress: shell.onProgress }),
      name: "u",
      title,
    };
    const isInterior = Number.isNaN(field.re[0]);
    await writeOutputs(shell, outputs, (format) => {
      if (format !== "png") return encodeField(format, field);
      if (dimension === 2) return encodeField(format, { ...field, contour: { values: level, level: 0 } });
      return encodeField(format, {
        ...(isInterior ? cropped(field, boundary) : field),
        ...commonScale(field),
      });
    });
  }
  const { iterations, residual } = answer;
  const result = { probes, measure, volume, components: components.length, iterations, residual, grid };
  const names = dimension === 2 ? ["length", "area"] : ["area", "volume"];
  shell.report(options.json, { ...result, warnings: shell.warnings }, () =>
    alignColumns([
      [
        "grid",
        `${grid.shape.join(" × ")} nodes from ${formatPoint(grid.origin)}, step ${formatNumber(grid.step, 10)}`,
      ],
      ["components", String(components.length)],
      [names[0], formatNumber(measure, 10)],
      [names[1], formatNumber(volume, 10)],
      ["iterations", String(iterations)],
      ["residual", formatNumber(residual, 2)],
      ...probes.map(({ at }, m) => [
        `u at ${formatPoint(at)}`,
        im ? formatComplex({ re: re[m], im: im[m] }, 10) : formatNumber(re[m], 10),
      ]),
    ]),
  );
}

export function define(command: Command, shell: Shell): void {
  command
    .description("Solves Δu = source inside or outside a shape in 2D or 3D, with no mesh.")
    .requiredOption(
      "--shape <FORMULA|FILE>",
      "a level set, negative inside, or a mask: a formula, .npy, CSV or PNG",
      text,
    )
    .option(
      "--side <SIDE>",
      "interior or exterior (default: interior, or exterior with --k)",
      oneOf("interior", "exterior"),
    )
    .option("--source <FORMULA|FILE>", "Δu in the domain (default: 0)", text)
    .option("--dirichlet <FORMULA|FILE>", "u on the boundary", text)
    .option("--neumann <FORMULA|FILE>", "or du/dn, along the normal out of the shape", text)
    .option("--robin <A,B,G>", "or A*u + B*du/dn = G", text)
    .option(
      "--dirichlet-where <FORMULA>",
      "where --dirichlet holds, if another condition holds elsewhere",
      text,
    )
    .option("--flux <Q>", "outside, in 2D: u grows like Q*log(r)/(2*pi) (default: 0)", real)
    .addOption(
      new Option("--k <K>", "solve Δu + k²u = 0 instead, for an outgoing wave; k and the data may be complex")
        .argParser(complex)
        .conflicts(["source", "flux"]),
    );
  addGridOptions(command, "a file's own; for a formula, 256 in 2D and 48 in 3D")
    .option("--dimension <D>", "2 or 3, where nothing else tells", integerIn(2, 3))
    .option("--smoothing <STEPS>", "how far a mask is smoothed (default: 2)", positive)
    .option("--tolerance <T>", "the relative residual to reach (default: 1e-10 in 2D, 1e-7 in 3D)", positive)
    .option("--max-iterations <N>", "give up after this many (default: 1000)", integerIn(1, 1e9))
    .option("--threads <N>", "the most threads to use (default: the cores)", integerIn(1, 1024))
    .option(
      "--probe <X,Y>",
      "print u here, in the domain or on its boundary; may be repeated",
      repeated(point),
    )
    .option("--probes <FILE>", "the same for each row of a table", text)
    .option("--out <FILE>", "write u as .png, .npy or .csv, or - for CSV; may be repeated", repeated(text))
    .option(
      "--json",
      'print {"probes": [{"at", "value"}], "measure", "volume", "components", "iterations", …}',
    )
    .addHelpText("after", HELP)
    .action((options: Options) => poisson(shell, options));
}
