// What diff and filter share: the treatment of the ends, the outputs, and the spacing of x.
import { integrateSamples } from "@trapezia/rules";
import { type Command, Option } from "commander";
import { oneOf, repeated, text } from "../options.js";
import type { Series, SeriesOptions } from "../series.js";
import { OUT_HELP } from "../series-output.js";
import { formatNumber } from "../text.js";

const ENDS = ["extrapolate", "mirror", "antimirror"] as const;

export interface LineOptions extends SeriesOptions {
  periodic?: boolean;
  ends?: (typeof ENDS)[number];
  out?: string[];
  json?: boolean;
}

export function addLineOptions(command: Command): Command {
  return command
    .option("--periodic", "the row after the last would be the first again")
    .addOption(
      new Option(
        "--ends <KIND>",
        `how the data go on beyond the ends: ${ENDS.join(", ")} (default: extrapolate)`,
      )
        .argParser(oneOf(...ENDS))
        .conflicts("periodic"),
    )
    .option("--out <FILE>", OUT_HELP, repeated(text))
    .option("--json", 'print {"x", "columns": [{"name", "values"}], "warnings"} instead of the table');
}

/** Whether a method of integration accepts this spacing. Asking it keeps diff, filter and integrate agreed about a file. */
function suits(method: "gregory" | "mapped", x: Float64Array): boolean {
  try {
    integrateSamples(x, { x, method });
    return true;
  } catch {
    return false;
  }
}

/** The step between rows, or undefined if x is smoothly stretched and that is `allowed`. Other spacings are refused. */
export function uniformStep({ table, x, step }: Series, isStretchAllowed: boolean): number | undefined {
  if (!x) return step;
  const { values } = x;
  const mean = (values[values.length - 1] - values[0]) / (values.length - 1);
  if (suits("gregory", values)) return mean;
  if (isStretchAllowed && suits("mapped", values)) return undefined;
  const gap = (row: number): number => values[row] - values[row - 1];
  let worst = 1;
  for (let row = 2; row < values.length; row++)
    if (Math.abs(gap(row) - mean) > Math.abs(gap(worst) - mean)) worst = row;
  throw new RangeError(
    `x must be evenly spaced${isStretchAllowed ? " or smoothly stretched" : ""}, but it steps by ${formatNumber(gap(worst), 6)} ` +
      `at ${table.place(worst)} and by ${formatNumber(mean, 6)} on average; fill any gap, or give --step and --column to treat the rows as even`,
  );
}
