import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { cAbs, cSub, type Field, type Grid } from "@trapezia/core";
import { plotFields } from "@trapezia/io/picture";
import { solveScattering } from "@trapezia/scattering";
import { erfc } from "@trapezia/special";
import type { Command } from "commander";
import { readField } from "../field-input.js";
import { checkOutputs, writeOutputs } from "../files.js";
import { fileFault } from "../messages.js";
import { text } from "../options.js";
import type { Shell } from "../shell.js";
import { alignColumns, formatComplex, formatNumber, formatPoint } from "../text.js";
import { radialScattering } from "./example-exact.js";

// Lengths are in centimetres and speeds in metres a second. The first three lines describe data/head.png.
const BOX = [-12, 12];
const WATER = 1500;
const BONE = 2800;
const BRAIN = 1560;
const KILOHERTZ = 100;
const WAVENUMBER = (2 * Math.PI * 1000 * KILOHERTZ) / (100 * WATER);
const TOLERANCE = 1e-10;
/** The check fails beyond this; a sound solve is a hundred times closer. */
const ALLOWED_ERROR = 1e-8;
const DEFAULT_PICTURE = "out/head.png";

const potentialOf = (speed: number): number => 1 - (WATER / speed) ** 2;

/** A round head of the same tissues, for which the exact solution is known. */
function roundHead(r: number): number {
  const within = (radius: number): number => erfc((r - radius) / 0.25) / 2;
  return potentialOf(BONE) * (within(9) - within(8.3)) + potentialOf(BRAIN) * within(8.3);
}

const solve = ({ onProgress }: Shell, grid: Grid, potential: Field) =>
  solveScattering({ grid, wavenumber: WAVENUMBER, potential, tolerance: TOLERANCE, onProgress });

function checkRoundHead(shell: Shell, grid: Grid) {
  const potential = (x: number, y: number): number => roundHead(Math.hypot(x, y));
  const solution = solve(shell, grid, potential);
  const exactAt = radialScattering({ potential: roundHead, shell: [6.7, 10.6] }, WAVENUMBER);
  const points = Array.from({ length: 16 }, (_, k) =>
    [Math.cos((k * Math.PI) / 8), Math.sin((k * Math.PI) / 8)].map((x) => 20 * x),
  );
  const { re, im } = solution.at(points);
  const pairs = points.map(([x, y], k) => ({ computed: { re: re[k], im: im[k] }, exact: exactAt(x, y) }));
  const largest = Math.max(...pairs.map(({ exact }) => cAbs(exact)));
  const error = Math.max(...pairs.map(({ computed, exact }) => cAbs(cSub(computed, exact)))) / largest;
  return { at: points[0], ...pairs[0], points: points.length, error };
}

async function example(
  shell: Shell,
  { out = DEFAULT_PICTURE, json }: { out?: string; json?: boolean },
): Promise<void> {
  try {
    if (out === DEFAULT_PICTURE) mkdirSync(dirname(shell.resolve(out)), { recursive: true });
  } catch (error) {
    throw new RangeError(
      `cannot make the folder for ${out}: ${fileFault(error)}; choose another place with --out`,
    );
  }
  const outputs = checkOutputs(shell, [out], ["png"]);
  const data = fileURLToPath(new URL("../../data/head.png", import.meta.url));
  const { grid, re: speed } = readField(
    shell,
    "the head",
    data,
    { box: BOX, range: [WATER, BONE] },
    { dimensions: [2], defaultCount: 0 },
  );

  const start = performance.now();
  const potential = speed.map(potentialOf);
  const solution = solve(shell, grid, potential);
  const seconds = (performance.now() - start) / 1000;
  const { total, iterations, residual } = solution;
  shell.warn(...solution.warnings);
  const check = checkRoundHead(shell, grid);
  if (!(check.error <= ALLOWED_ERROR))
    throw new Error(`the check failed: the error on a round head is ${formatNumber(check.error, 2)}`);

  const shared = { grid, axes: ["x (cm)", "y (cm)"] as const };
  const skull = { values: speed, level: (WATER + BONE) / 2 };
  await writeOutputs(shell, outputs, () =>
    plotFields([
      { ...shared, values: speed, title: "A head in water", label: "speed of sound (m/s)" },
      {
        ...shared,
        values: total.re,
        title: `A ${KILOHERTZ} kHz wave from the left`,
        label: "pressure (incident amplitude 1)",
        contour: skull,
      },
    ]),
  );
  shell.report(
    json,
    { picture: out, grid, iterations, residual, seconds, check, warnings: shell.warnings },
    () => [
      `A ${KILOHERTZ} kHz wave through a head in water, on ${grid.shape.join(" × ")} nodes`,
      ...alignColumns([
        [
          "  solved",
          `${iterations} iterations, ${formatNumber(seconds, 2)} s, residual ${formatNumber(residual, 2)}`,
        ],
        ["  picture", out],
      ]),
      `Check: a round head on the same grid, against separation of variables`,
      ...alignColumns([
        [`  computed at ${formatPoint(check.at)}`, formatComplex(check.computed, 10)],
        ["  exact", formatComplex(check.exact, 10)],
        [
          "  relative error",
          `${formatNumber(check.error, 2)}, the largest at ${check.points} points around the head`,
        ],
      ]),
    ],
  );
}

export function define(command: Command, shell: Shell): void {
  command
    .description(
      "Sends ultrasound through a model of a head, draws the wave, and checks the solver against an exact solution.",
    )
    .option("--out <FILE>", `the picture (default: ${DEFAULT_PICTURE})`, text)
    .option("--json", 'print {"picture", "iterations", "residual", "check": {"computed", "exact", "error"}}')
    .addHelpText("after", "\nExample:\n  trapezia example --out head.png")
    .action((options) => example(shell, options));
}
