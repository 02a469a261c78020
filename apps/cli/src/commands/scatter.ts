import { type ComplexArray, sampleComplex } from "@trapezia/core";
import { type Command, Option } from "commander";
import { addGridOptions } from "../field-input.js";
import { encodeField, FIELD_FORMATS, type FieldFormat } from "../field-output.js";
import { checkOutputs, type Output, writeOutputs } from "../files.js";
import { complex, integerIn, oneOf, point, positive, real, repeated, text } from "../options.js";
import type { Shell } from "../shell.js";
import { alignColumns, formatComplex, formatNumber, formatPoint } from "../text.js";
import { farDirections, type Problem, type ProblemOptions, readProblem } from "./scatter-problem.js";
import { PARTS, type Part, type Settings, type Solution, solveHere } from "./scatter-solve.js";

interface Options extends ProblemOptions, Settings {
  farField?: number;
  crossSection?: boolean;
  field?: Part;
  out?: string[];
  mpi?: boolean;
  json?: boolean;
}

const HELP = `
Formulas may use x, y, z, r, theta, phi and i. The problem is in 3D when the file is, when the formula uses z, or
when any option has three coordinates. The medium must vanish at the edge of the box. With the time factor
exp(-iwt), a potential with a negative imaginary part absorbs.

Examples:
  trapezia scatter --potential "exp(-40*r^2)" --k 25 --probe 2,0 --out wave.png
  trapezia scatter --speed head.png --range 1500,2800 --c0 1500 --box -0.12,0.12 --k "2*pi*1e5/1500" --out wave.npy
  trapezia scatter --potential "-0.5*exp(-40*r^2)" --k 10 --direction 0,0,1 --far-field 12 --cross-section --json`;

const SYMBOLS = { scattered: "u", total: "ψ" };

/** The line on which the potential is half its largest modulus, which outlines the medium in a picture. */
function outlineOf({ grid, potential }: Problem): { values: Float64Array; level: number } | undefined {
  if (grid.shape.length !== 2) return undefined;
  const { re, im } = sampleComplex("scatter", "potential", potential, grid);
  const values = re.map((value, node) => Math.hypot(value, im[node]));
  return { values, level: values.reduce((a, b) => Math.max(a, b)) / 2 };
}

async function writeFields(
  shell: Shell,
  outputs: Output<FieldFormat>[],
  problem: Problem,
  solution: Solution,
  chosen?: Part,
): Promise<void> {
  // A picture shows the wave that one would see; data files hold the same field as the probes.
  const partFor = (format: FieldFormat): Part => chosen ?? (format === "png" ? "total" : "scattered");
  const fields = new Map<Part, ComplexArray | undefined>();
  for (const part of new Set(outputs.map(({ format }) => partFor(format))))
    fields.set(part, solution.field(part));
  if (shell.isSilent) return;
  const { grid, wavenumber } = problem;
  const k = wavenumber.im === 0 ? formatNumber(wavenumber.re, 6) : formatComplex(wavenumber, 6);
  await writeOutputs(shell, outputs, (format) => {
    const part = partFor(format);
    const title = `${part[0].toUpperCase()}${part.slice(1)} field, k = ${k}`;
    const contour = format === "png" ? outlineOf(problem) : undefined;
    return encodeField(format, {
      grid,
      ...(fields.get(part) as ComplexArray),
      name: SYMBOLS[part],
      title,
      contour,
    });
  });
}

/** Everything that is printed. It is worked out before any file is written, since a probe can still be refused. */
function measure(problem: Problem, solution: Solution, options: Options) {
  const { grid, probes } = problem;
  const dimensions = grid.shape.length;
  const count = options.farField ?? 0;
  const angles = Array.from({ length: count }, (_, k) => (360 * k) / count);
  const near = probes.length > 0 ? solution.at(probes) : undefined;
  const directions = farDirections(problem, angles);
  const far = count > 0 ? solution.farField(directions) : undefined;
  return {
    probes: Array.from(near?.re ?? [], (re, k) => ({
      at: Array.from(probes.subarray(k * dimensions, (k + 1) * dimensions)),
      re,
      im: near?.im[k] ?? 0,
    })),
    farField:
      far && angles.map((angle, k) => ({ angle, direction: directions[k], re: far.re[k], im: far.im[k] })),
    crossSection: options.crossSection ? solution.crossSection() : undefined,
    iterations: solution.iterations,
    residual: solution.residual,
    grid,
  };
}

function describeResult({
  probes,
  farField = [],
  crossSection,
  iterations,
  residual,
  grid,
}: ReturnType<typeof measure>): string[] {
  return alignColumns([
    [
      "grid",
      `${grid.shape.join(" × ")} nodes from ${formatPoint(grid.origin)}, step ${formatNumber(grid.step, 10)}`,
    ],
    ["iterations", String(iterations)],
    ["residual", formatNumber(residual, 2)],
    ...(crossSection === undefined ? [] : [["cross-section", formatNumber(crossSection)]]),
    ...probes.map((probe) => [`scattered at ${formatPoint(probe.at)}`, formatComplex(probe)]),
    ...farField.map((value) => [
      `far field at ${formatNumber(value.angle, 8)}°${grid.shape.length === 3 ? ` ${formatPoint(value.direction, 4)}` : ""}`,
      formatComplex(value),
    ]),
  ]);
}

async function scatter(shell: Shell, options: Options): Promise<void> {
  const { order, tolerance, maxIterations, preconditioner, threads } = options;
  if (options.mpi && [options.potential, options.speed, options.incident, options.probes].includes("-")) {
    throw new RangeError(
      "with --mpi every rank reads the input, so it must be a file and not standard input",
    );
  }
  if (options.crossSection && options.k.im !== 0) throw new RangeError("--cross-section needs a real --k");
  const solve = options.mpi ? (await import("./scatter-mpi.js")).joinRanks(shell) : solveHere;
  const outputs = checkOutputs(shell, options.out, FIELD_FORMATS);
  const problem = readProblem(shell, options);
  const solution = solve(problem, {
    order,
    tolerance,
    maxIterations,
    preconditioner,
    threads,
    onProgress: shell.onProgress,
  });
  shell.warn(...solution.warnings);
  const result = measure(problem, solution, options);
  await writeFields(shell, outputs, problem, solution, options.field);
  shell.report(options.json, { ...result, warnings: shell.warnings }, () => describeResult(result));
}

export function define(command: Command, shell: Shell): void {
  const waves = ["direction", "angle", "source", "incident"];
  const wave = <T>(flags: string, description: string, parser: (value: string) => T): Option => {
    const option = new Option(flags, description).argParser(parser);
    return option.conflicts(waves.filter((name) => name !== option.name()));
  };
  command
    .description("Solves (Δ + k²)ψ = k²Vψ for a wave that meets a medium in free space, in 2D or 3D.")
    .addOption(
      new Option("--potential <FORMULA|FILE>", "the potential V: a formula, or a .npy, CSV or grey PNG file")
        .argParser(text)
        .conflicts(["speed", "c0"]),
    )
    .option("--speed <FORMULA|FILE>", "or the speed of sound c, which gives V = 1 - (c0/c)^2", text)
    .option("--c0 <C>", "the speed of sound outside the medium", positive)
    .requiredOption(
      "--k <K>",
      "the wavenumber outside the medium; it may be complex, as in 25+0.5i",
      complex,
    );
  addGridOptions(command, "a file's own; for a formula, by the wavelength")
    .option("--dimension <D>", "2 or 3, where nothing else tells", integerIn(2, 3))
    .addOption(wave("--direction <X,Y>", "a plane wave along this vector (default: along x)", point))
    .addOption(wave("--angle <DEGREES>", "a plane wave at this angle from the x axis", real))
    .addOption(wave("--source <X,Y>", "a point source here", point))
    .addOption(wave("--incident <FORMULA|FILE>", "any other incident field", text))
    .option("--order <N>", "4 to 32, or spectral (default: spectral)", (value) =>
      value === "spectral" ? value : integerIn(1, 1000)(value),
    )
    .option(
      "--tolerance <T>",
      "the relative residual to reach (default: 1e-13, or the floor of rounding)",
      positive,
    )
    .option("--max-iterations <N>", "give up after this many (default: 20000)", integerIn(1, 1e9))
    .option("--preconditioner", "always precondition, in 2D (default: when it saves time)")
    .option("--no-preconditioner", "never do, which saves memory")
    .option("--threads <N>", "the most threads to use (default: the cores)", integerIn(1, 1024))
    .option(
      "--probe <X,Y>",
      "print the scattered field here, inside or outside the box; may be repeated",
      repeated(point),
    )
    .option("--probes <FILE>", "the same for each row of a table", text)
    .option(
      "--far-field <COUNT>",
      "print the far-field pattern at this many angles from the x axis",
      integerIn(1, 100_000),
    )
    .option("--cross-section", "print the scattering cross-section")
    .option(
      "--out <FILE>",
      "write the field as .png, .npy or .csv, or - for CSV; may be repeated",
      repeated(text),
    )
    .option(
      "--field <PART>",
      "scattered or total (default: total in a PNG, scattered otherwise)",
      oneOf(...PARTS),
    )
    .addOption(
      new Option("--mpi", "share the grid among the ranks of an MPI job; start it with mpirun").conflicts(
        "preconditioner",
      ),
    )
    .option("--json", 'print {"probes": [{"at", "re", "im"}], "iterations", "residual", "grid", "warnings"}')
    .addHelpText("after", HELP)
    .action((options: Options) => scatter(shell, options));
}
