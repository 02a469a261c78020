import { highPass, lowPass } from "@trapezia/compact";
import { type Command, Option } from "commander";
import { integerIn, positive, real } from "../options.js";
import { addSeriesOptions, readSeries, type Series } from "../series.js";
import { checkTableOutputs, reportColumns, writeTable } from "../series-output.js";
import type { Shell } from "../shell.js";
import { formatNumber } from "../text.js";
import { addLineOptions, type LineOptions, uniformStep } from "./line-options.js";

interface Options extends LineOptions {
  cutoff?: number;
  period?: number;
  frequency?: number;
  highPass?: boolean;
  q?: number;
  p?: number;
}

const EXAMPLES = `
Give the cutoff in one of the three ways. The gain there is 1/2, and no frequency is shifted in phase.

Examples:
  trapezia filter signal.csv --cutoff 0.2 --out smooth.csv
  trapezia filter tide.csv --period 86400 --high-pass`;

/** In radians per step. */
function cutoffOf(series: Series, { cutoff, period, frequency }: Options): number {
  const step = Math.abs(uniformStep(series, false) ?? 1);
  if (cutoff !== undefined) return cutoff;
  const steps = (period ?? 1 / (frequency ?? 0)) / step;
  // The margin lets exactly two steps through when the step is rounded.
  if (steps >= 2 * (1 - 1e-9)) return Math.min(Math.PI, (2 * Math.PI) / steps);
  const limit = period
    ? `--period must be at least ${formatNumber(2 * step, 6)}`
    : `--frequency must be at most ${formatNumber(0.5 / step, 6)}`;
  throw new RangeError(
    `${limit}, the shortest wave that rows ${formatNumber(step, 6)} apart can hold; got ${period ?? frequency}`,
  );
}

export function define(command: Command, shell: Shell): void {
  command.description(
    "Replaces the columns of a table by their slow or fast part, from a Butterworth filter. The header and the other columns are kept.",
  );
  addSeriesOptions(command)
    .addOption(
      new Option("--cutoff <W>", "the cutoff in radians per row, above 0 and up to pi")
        .argParser(real)
        .conflicts(["period", "frequency"]),
    )
    .addOption(
      new Option("--period <T>", "the cutoff as a period, in the units of x")
        .argParser(positive)
        .conflicts("frequency"),
    )
    .option("--frequency <F>", "the cutoff in cycles per unit of x", positive)
    .option("--high-pass", "keep what is faster than the cutoff, not what is slower")
    .option("--q <Q>", "the sharpness: the gain falls off as the power 2Q (default: 4)", integerIn(1, 1000))
    .option("--p <P>", "0 for a sine filter, Q for a tangent filter (default: 0)", integerIn(0, 1000));
  addLineOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (path: string, options: Options) => {
      const { cutoff, period, frequency, q, p, periodic, ends } = options;
      if ((cutoff ?? period ?? frequency) === undefined)
        throw new RangeError("give one of --cutoff, --period and --frequency");
      const outputs = checkTableOutputs(shell, options);
      const series = readSeries(shell, path, options, cutoff === undefined ? undefined : 1);
      const design = { cutoff: cutoffOf(series, options), q, p, periodic, ends };
      const results = series.columns.map(({ values }) =>
        (options.highPass ? highPass : lowPass)(values, design),
      );
      await writeTable(shell, outputs, series, results);
      if (options.json) reportColumns(shell, series, results);
    });
}
