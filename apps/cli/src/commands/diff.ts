import { derivative, secondDerivative } from "@trapezia/compact";
import type { Command } from "commander";
import { integerIn } from "../options.js";
import { addSeriesOptions, readSeries, type Series } from "../series.js";
import { checkTableOutputs, combineUnits, reportColumns, writeTable } from "../series-output.js";
import type { Shell } from "../shell.js";
import { addLineOptions, type LineOptions, uniformStep } from "./line-options.js";

interface Options extends LineOptions {
  order?: number;
  second?: boolean;
}

const EXAMPLES = `
High orders magnify noise, most at the ends. Smooth measured data first, or lower --order.

Examples:
  trapezia diff track.csv --column height --out climb.csv
  trapezia filter track.csv --period 5 | trapezia diff - --order 4`;

function differentiate(series: Series, { order, periodic, ends, second }: Options): Float64Array[] {
  const step = uniformStep(series, !periodic && (ends ?? "extrapolate") === "extrapolate");
  const scheme = { step: step ?? 1, order, periodic, ends };
  const apply = second ? secondDerivative : derivative;
  if (step !== undefined || !series.x) return series.columns.map(({ values }) => apply(values, scheme));

  // With s the row number: dy/dx = y′/x′, and d²y/dx² = (y″ − x″ dy/dx)/x′².
  const speed = derivative(series.x.values, scheme);
  const bend = second ? secondDerivative(series.x.values, scheme) : undefined;
  return series.columns.map(({ values }) => {
    const slope = derivative(values, scheme).map((rate, row) => rate / speed[row]);
    return bend
      ? apply(values, scheme).map((rate, row) => (rate - bend[row] * slope[row]) / speed[row] ** 2)
      : slope;
  });
}

export function define(command: Command, shell: Shell): void {
  command.description(
    "Replaces the columns of a table by their derivatives, from a compact scheme. The header and the other columns are kept.",
  );
  addSeriesOptions(command)
    .option("--order <N>", "the order of accuracy (default: 8)", integerIn(1, 1000))
    .option("--second", "the second derivative");
  addLineOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (path: string, options: Options) => {
      const outputs = checkTableOutputs(shell, options);
      const series = readSeries(shell, path, options);
      const results = differentiate(series, options);
      const per = (y: string, x: string): string =>
        combineUnits(y, "/", options.second ? combineUnits(x, "*", x) : x);
      await writeTable(shell, outputs, series, results, per);
      if (options.json) reportColumns(shell, series, results);
    });
}
