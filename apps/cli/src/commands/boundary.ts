import type { Boundary } from "@trapezia/boundary";
import { type Grid, nodePosition } from "@trapezia/core";
import { type Command, Option } from "commander";
import { boxGrid, readPoints } from "../field-input.js";
import { encodeField, FIELD_FORMATS, type FieldFormat, type OutputField } from "../field-output.js";
import { checkOutputs, writeOutputs } from "../files.js";
import { complex, integerIn, oneOf, positive, real, reals, repeated, text } from "../options.js";
import type { Shell } from "../shell.js";
import { alignColumns, formatComplex, formatNumber, formatPoint } from "../text.js";
import { type Answer, type Drawable, type ProblemOptions, readCurves, solve } from "./boundary-problem.js";

interface Options extends ProblemOptions {
  probe?: number[][];
  probes?: string;
  farField?: number;
  n?: number;
  box?: number[];
  field?: string;
  out?: string[];
  json?: boolean;
}

const HELP = `
A curve's formulas use t, from 0 to 2*pi. A file holds columns x and y, at equal steps of any smooth parameter.
With several curves, the body is what an odd number of them enclose, so a curve inside another is a hole.
Data may use x, y, r, theta, the normal out of the body (nx, ny), and body: the number of the curve from 1,
counting formulas first and files after.

Examples:
  trapezia boundary --curve "1+0.3*cos(5*t)" --scatter hard --k 15 --out wave.png
  trapezia boundary --curve "2*cos(t),sin(t)" --curve 0.4 --dirichlet "body==2" --probe 1,0 --out potential.png
  trapezia boundary --points outline.csv --velocity "-y,x" --side exterior --probe 3,0 --json`;

const DEFAULT_PIXELS = 256;
const MAX_PIXELS = 2048;

/** The grid of --n and --box; by default, the curves with a margin, which is wide outside them. */
function gridFor(curves: Boundary[], side: Answer["side"], { n = DEFAULT_PIXELS, box }: Options): Grid {
  if (box) {
    if (box.some((end, i) => i % 2 === 1 && end <= box[i - 1]))
      throw new RangeError(`--box must give the lower end of each side first, got ${box}`);
    return boxGrid({ n: [n], box }, 2, n);
  }
  const ends = [0, 1].map((axis) => {
    const values = curves.flatMap(({ points }) => [...points.filter((_, i) => i % 2 === axis)]);
    return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  });
  const margin = (side === "interior" ? 0.04 : 0.6) * Math.max(...ends.map(([low, high]) => high - low));
  return boxGrid({ n: [n], box: ends.flatMap(([low, high]) => [low - margin, high + margin]) }, 2, n);
}

/** The field on the grid, with NaN on the other side of the curves and at a point source. */
function sample(
  { solution }: Answer,
  field: Drawable,
  grid: Grid,
  source?: number[],
): Pick<OutputField, "re" | "im"> {
  const nodes = Array.from({ length: grid.shape[0] * grid.shape[1] }, (_, node) => nodePosition(grid, node));
  const inside = solution
    .contains(nodes)
    .map((flag, node) => (source?.every((x, c) => x === nodes[node][c]) ? 0 : flag));
  const { re, im } = field.at(nodes.filter((_, node) => inside[node]));
  const spread = (values: Float64Array): Float64Array => {
    let next = 0;
    return Float64Array.from(inside, (flag) => (flag ? values[next++] : Number.NaN));
  };
  return { re: spread(re), im: im && spread(im) };
}

function encoder(curves: Boundary[], answer: Answer, options: Options): (format: FieldFormat) => Uint8Array {
  const names = Object.keys(answer.fields);
  if (options.field !== undefined && !names.includes(options.field)) {
    throw new RangeError(`--field must be one of ${names.join(", ")} for this problem, got ${options.field}`);
  }
  const grid = gridFor(curves, answer.side, options);
  const outlines = curves.map(({ points }) => Float64Array.from([...points, points[0], points[1]]));
  const sampled = new Map<Drawable, Pick<OutputField, "re" | "im">>();
  return (format) => {
    const field = answer.fields[options.field ?? (format === "png" ? answer.picture : undefined) ?? names[0]];
    const values = sampled.get(field) ?? sample(answer, field, grid, options.source);
    sampled.set(field, values);
    return encodeField(format, { grid, ...values, name: field.symbol, title: field.title, outlines });
  };
}

function describeValues(values: Record<string, number>): string {
  if ("re" in values) return formatComplex({ re: values.re, im: values.im });
  if ("value" in values) return formatNumber(values.value);
  return `velocity (${formatNumber(values.u)}, ${formatNumber(values.v)}), pressure ${formatNumber(values.pressure)}`;
}

function farFieldOf(answer: Answer, count: number): { angle: number; re: number; im: number }[] {
  if (!answer.farField)
    throw new RangeError(
      "--far-field needs a wave in the exterior: give --k, and --scatter or --side exterior",
    );
  const turns = Array.from({ length: count }, (_, j) => j / count);
  const { re, im } = answer.farField(
    turns.map((turn) => [Math.cos(2 * Math.PI * turn), Math.sin(2 * Math.PI * turn)]),
  );
  return turns.map((turn, j) => ({ angle: 360 * turn, re: re[j], im: im[j] }));
}

async function boundary(shell: Shell, options: Options): Promise<void> {
  const outputs = checkOutputs(shell, options.out, FIELD_FORMATS);
  const curves = readCurves(shell, options);
  const listed = options.probes === undefined ? [] : readPoints(shell, options.probes, 2);
  const points = [
    ...(options.probe ?? []),
    ...Array.from({ length: listed.length / 2 }, (_, i) => [listed[2 * i], listed[2 * i + 1]]),
  ];
  const answer = solve(curves, options, shell);
  const { solution, forces, side } = answer;
  const { counts, iterations, residual } = solution;
  shell.warn(...solution.warnings);
  const stray = solution.contains(points).indexOf(0);
  if (stray >= 0) {
    throw new RangeError(
      `the probe ${formatPoint(points[stray])} is on the wrong side of the boundary: the solution holds in the ${side}`,
    );
  }
  const columns = Object.entries(answer.probe(points));
  const values = points.map((_, i) => Object.fromEntries(columns.map(([name, column]) => [name, column[i]])));
  const farField = options.farField === undefined ? undefined : farFieldOf(answer, options.farField);
  await writeOutputs(shell, outputs, encoder(curves, answer, options));
  const probes = points.map((at, i) => ({ at, ...values[i] }));
  shell.report(
    options.json,
    { probes, farField, forces, nodes: counts, iterations, residual, warnings: shell.warnings },
    () =>
      alignColumns([
        ["nodes", counts.join(", ")],
        ["iterations", String(iterations)],
        ["residual", formatNumber(residual, 2)],
        ...(forces ?? []).map((force, i) => [`force on curve ${i + 1}`, formatPoint(force)]),
        ...points.map((at, i) => [
          `${options.scatter ? "scattered at" : "at"} ${formatPoint(at)}`,
          describeValues(values[i]),
        ]),
        ...(farField ?? []).map((value) => [
          `far field at ${formatNumber(value.angle, 8)}°`,
          formatComplex(value),
        ]),
      ]),
  );
}

export function define(command: Command, shell: Shell): void {
  const conditions = ["dirichlet", "neumann", "scatter", "velocity"];
  const condition = (flags: string, description: string, parser: (value: string) => string): Option => {
    const option = new Option(flags, description).argParser(parser);
    return option.conflicts(conditions.filter((name) => name !== option.name()));
  };
  command
    .description(
      "Solves Laplace's equation, the Helmholtz equation or Stokes flow inside or outside smooth closed curves.",
    )
    .option(
      "--curve <X,Y|RADIUS>",
      "a curve, as two formulas in t, or its radius at the angle t; may be repeated",
      repeated(text),
    )
    .option("--points <FILE>", "a curve through the rows of a table; may be repeated", repeated(text))
    .option(
      "--nodes <N>",
      "nodes on each curve to start from (default: by its shape and the wavelength)",
      integerIn(3, 1e6),
    )
    .option(
      "--side <SIDE>",
      "interior or exterior (default: interior, but exterior with --scatter)",
      oneOf("interior", "exterior"),
    )
    .addOption(condition("--dirichlet <FORMULA>", "the value on the curves", text))
    .addOption(condition("--neumann <FORMULA>", "or the normal derivative", text))
    .addOption(
      condition("--scatter <KIND>", "or scatter a wave from soft or hard bodies", oneOf("soft", "hard")),
    )
    .addOption(
      condition("--velocity <U,V>", "or Stokes flow, at unit viscosity, with this velocity", text).conflicts(
        "k",
      ),
    )
    .addOption(
      new Option("--flux <Q>", "for Laplace's equation outside: u grows like Q*log(r)/(2*pi)")
        .argParser(real)
        .conflicts(["k", "velocity"]),
    )
    .option("--k <K>", "the wavenumber, real or complex; without it, Laplace's equation", complex)
    .addOption(
      new Option("--angle <DEGREES>", "the direction of the plane wave (default: 0)")
        .argParser(real)
        .conflicts("source"),
    )
    .option("--source <X,Y>", "a point source in place of the plane wave", reals(2, 2))
    .option("--order <N>", "of the quadrature (default: 48)", integerIn(1, 128))
    .option(
      "--tolerance <T>",
      "the relative residual to reach (default: 1e-13, or the floor of rounding)",
      positive,
    )
    .option("--threads <N>", "the most threads to use (default: the cores)", integerIn(1, 1024))
    .option(
      "--probe <X,Y>",
      "print the solution here, or the scattered field; may be repeated",
      repeated(reals(2, 2)),
    )
    .option("--probes <FILE>", "the same for each row of a table", text)
    .option("--far-field <COUNT>", "print the far-field pattern at this many angles", integerIn(1, 100_000))
    .option(
      "--out <FILE>",
      "write the field as .png, .npy or .csv, or - for CSV; may be repeated",
      repeated(text),
    )
    .option(
      "--field <NAME>",
      "scattered or total (default: total in a PNG); for a flow, speed, u, v or pressure",
      text,
    )
    .option(
      "--n <N>",
      `points of the field along its longer side (default: ${DEFAULT_PIXELS})`,
      integerIn(2, MAX_PIXELS),
    )
    .option(
      "--box <A,B>",
      "the extent of the field, or X0,X1,Y0,Y1 (default: around the curves)",
      reals(2, 4),
    )
    .option(
      "--json",
      'print {"probes": [{"at", "value" or "re", "im"}], "nodes", "iterations", "residual", "warnings"}',
    )
    .addHelpText("after", HELP)
    .action((options: Options) => boundary(shell, options));
}
