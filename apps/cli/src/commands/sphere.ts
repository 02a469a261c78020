import { type FibonacciSphere, fibonacciSphere } from "@trapezia/fibonacci";
import { writeCsv, writeNpy } from "@trapezia/io";
import type { Command } from "commander";
import { checkOutputs, writeOutputs } from "../files.js";
import { about } from "../messages.js";
import { integerIn, oneOf, positive, realFormula, repeated, text } from "../options.js";
import type { Shell } from "../shell.js";
import { alignColumns, formatNumber } from "../text.js";

const FORMATS = ["csv", "npy", "geojson"] as const;
type Format = (typeof FORMATS)[number];
/** A CSV file then has 1.2 GB. */
const MAX_COUNT = 10_000_000;
/** JSON is made, and read by most programs, as one string; this many points fill two thirds of the longest. */
const MAX_JSON_COUNT = 2_000_000;

interface Options {
  order?: number;
  unstaggered?: boolean;
  spirals: number;
  radius: number;
  out?: string[];
  format?: Format;
  integrate?: string;
  json?: boolean;
}

function toGeoJson({ weights, coordinates }: FibonacciSphere): string {
  const { latitude, longitude } = coordinates();
  const features = Array.from(weights, (weight, id) =>
    JSON.stringify({
      type: "Feature",
      id,
      geometry: { type: "Point", coordinates: [longitude[id], latitude[id]] },
      properties: { weight },
    }),
  );
  return `{"type":"FeatureCollection","features":[\n${features.join(",\n")}\n]}\n`;
}

function encode(format: Format, sphere: FibonacciSphere): Uint8Array | string {
  const { points, weights } = sphere;
  if (format === "geojson") return toGeoJson(sphere);
  if (format === "npy") {
    const re = new Float64Array(4 * weights.length);
    for (let i = 0; i < weights.length; i++) {
      for (let d = 0; d < 3; d++) re[4 * i + d] = points[3 * i + d];
      re[4 * i + 3] = weights[i];
    }
    return writeNpy({ shape: [weights.length, 4], re });
  }
  const [x, y, z] = [0, 1, 2].map((d) => weights.map((_, i) => points[3 * i + d]));
  const columns = { x, y, z, weight: weights, ...sphere.coordinates() };
  return writeCsv(Object.entries(columns).map(([name, values]) => ({ name, values })));
}

/** The formula of --integrate, as a function of x, y and z. */
function readIntegrand(source: string): (x: number, y: number, z: number) => number {
  const f = realFormula("--integrate", source, ["x", "y", "z", "lat", "lon"]);
  return (x, y, z) => f(x, y, z, Math.atan2(z, Math.hypot(x, y)), Math.atan2(y, x));
}

async function run(shell: Shell, count: number, options: Options): Promise<void> {
  const { order, spirals, radius, json } = options;
  const staggered = !options.unstaggered;
  const integrand = options.integrate === undefined ? undefined : readIntegrand(options.integrate);
  // With nothing else to do, the grid itself is the result.
  const bare = !options.out && !integrand;
  const paths = options.out ?? (options.format || (bare && !json) ? ["-"] : []);
  const outputs = checkOutputs(shell, paths, FORMATS).map((output) => {
    if (!output.isStream && options.format && options.format !== output.format) {
      throw new RangeError(`--format ${options.format} does not match the ending of ${output.path}`);
    }
    return { ...output, format: options.format ?? output.format };
  });
  const listed = json && bare && outputs.length === 0;
  if (count > MAX_JSON_COUNT && (listed || outputs.some(({ format }) => format === "geojson"))) {
    throw new RangeError(
      `JSON and GeoJSON take at most ${MAX_JSON_COUNT} points, got ${count}; write CSV or .npy`,
    );
  }

  const sphere = fibonacciSphere(count, { order, staggered, spirals, radius });
  if (sphere.weights.some((weight) => weight <= 0)) {
    shell.warn(`some weights are negative at order ${sphere.order} with ${spirals} spirals`);
  }
  const integral = integrand && about("--integrate", () => sphere.integrate(integrand));
  const sums = integral === undefined ? {} : { integral, mean: integral / (4 * Math.PI * radius * radius) };
  await writeOutputs(shell, outputs, (format) => encode(format, sphere));
  if (bare && !json) return;

  const grid = listed && {
    points: Array.from(sphere.weights, (_, i) => [...sphere.points.subarray(3 * i, 3 * i + 3)]),
    weights: [...sphere.weights],
  };
  const summary = { count, order: sphere.order, ...sums };
  shell.report(json, { ...summary, staggered, spirals, radius, warnings: shell.warnings, ...grid }, () =>
    alignColumns(Object.entries(summary).map(([name, value]) => [name, formatNumber(value)])),
  );
}

export function define(command: Command, shell: Shell): void {
  command
    .description("Write Fibonacci points on a sphere, with weights that integrate to high order.")
    .argument("<COUNT>", "the number of points", integerIn(1, MAX_COUNT))
    .option(
      "--order <N>",
      "3 (equal weights) to 24 (default: the highest that COUNT supports)",
      integerIn(1, 24),
    )
    .option("--unstaggered", "put a point on each pole")
    .option("--spirals <K>", "points at each latitude", integerIn(1, 256), 1)
    .option("--radius <R>", "of the sphere; the weights sum to its area", positive, 1)
    .option("--out <FILE>", "write a .csv, .npy or .geojson file; may be repeated", repeated(text))
    .option("--format <NAME>", "for standard output: csv (the default), npy or geojson", oneOf(...FORMATS))
    .option(
      "--integrate <FORMULA>",
      "print the integral and mean of a formula in x, y, z, lat, lon (radians)",
      text,
    )
    .option("--json", "print JSON: a summary, and the grid if it goes nowhere else")
    .addHelpText(
      "after",
      `
The polar axis is z. CSV has the columns x, y, z, weight, latitude and longitude
(degrees); .npy is a COUNT × 4 array of the first four; GeoJSON has a point
feature for each node, with its weight.

Examples:
  trapezia sphere 1000 > grid.csv
  trapezia sphere 40000 --radius 6371 --out earth.geojson
  trapezia sphere 1000 --integrate "exp(z)"`,
    )
    .action((count: number, options: Options) => run(shell, count, options));
}
