import { cumulativeIntegral, integrateSamples, type SampleMethod } from "@trapezia/rules";
import { type Command, Option } from "commander";
import { integerIn, repeated, text } from "../options.js";
import { addSeriesOptions, readSeries, type SeriesOptions } from "../series.js";
import { checkTableOutputs, combineUnits, writeTable } from "../series-output.js";
import type { Shell } from "../shell.js";
import { alignColumns, formatNumber } from "../text.js";

interface Options extends SeriesOptions {
  order?: number;
  method?: SampleMethod;
  cumulative?: boolean;
  out?: string[];
  json?: boolean;
}

const EXAMPLES = `
Examples:
  trapezia integrate flow.csv
  trapezia integrate flow.csv --x time --column rate --json
  trapezia integrate speed.npy --step 0.01 --cumulative --out distance.csv`;

async function integrate(shell: Shell, path: string, options: Options): Promise<void> {
  const { order, method, cumulative, json } = options;
  if (options.out && !cumulative) throw new RangeError("--out is for the table that --cumulative makes");
  const outputs = cumulative ? checkTableOutputs(shell, options) : [];
  const series = readSeries(shell, path, options);
  const spacing = { x: series.x?.values, step: series.step, order };
  const running = cumulative ? series.columns.map(({ values }) => cumulativeIntegral(values, spacing)) : [];
  const columns = series.columns.map(({ name, values }, k) => {
    const { warnings, ...result } = integrateSamples(values, { ...spacing, method });
    shell.warn(
      ...warnings.map((warning) => (series.columns.length > 1 ? `in "${name}", ${warning}` : warning)),
    );
    if (!Number.isFinite(result.value))
      throw new RangeError(`the integral of "${name}" is too large for double precision`);
    // JSON has no Infinity for the order of the periodic rule.
    const order = Number.isFinite(result.order) ? result.order : "spectral";
    return { name, ...result, order, cumulative: cumulative && json ? Array.from(running[k]) : undefined };
  });
  if (cumulative) await writeTable(shell, outputs, series, running, (y, x) => combineUnits(y, "*", x));
  if (cumulative && !json) return;
  const x = cumulative && series.x ? Array.from(series.x.values) : undefined;
  shell.report(json, { columns, x, warnings: shell.warnings }, () =>
    alignColumns([
      ["column", "integral", "error", "order", "method"],
      ...columns.map((c) => [
        c.name,
        formatNumber(c.value),
        formatNumber(c.error, 2),
        String(c.order),
        c.method,
      ]),
    ]),
  );
}

export function define(command: Command, shell: Shell): void {
  command.description(
    "Integrates the columns of a table to high order, and estimates the error. Dates and times count in seconds.",
  );
  addSeriesOptions(command)
    .option("--order <N>", "the order of the rule (default: a safe one for the data)", integerIn(1, 1000))
    .addOption(
      new Option(
        "--method <NAME>",
        "trapezoid, gregory, nonnegative, compact, midpoint, periodic, mapped or irregular",
      ).conflicts("cumulative"),
    )
    .option("--cumulative", "print the table with the running integral in place of each column")
    .option(
      "--out <FILE>",
      "write that table to a .csv, .tsv, .txt or .npy file; may be repeated",
      repeated(text),
    )
    .option("--json", 'print {"columns": [{"name", "value", "error", "order", "method"}], "warnings"}')
    .addHelpText("after", EXAMPLES)
    .action((path: string, options: Options) => integrate(shell, path, options));
}
