// A table written back with some of its columns replaced, and its header and other columns kept.
import { type CsvOptions, writeCsv, writeNpy } from "@trapezia/io";
import { checkOutputs, type Output, writeOutputs } from "./files.js";
import type { Series } from "./series.js";
import type { Shell } from "./shell.js";

const FORMATS = ["csv", "tsv", "txt", "dat", "npy"] as const;
type Format = (typeof FORMATS)[number];

export const OUT_HELP =
  "write the table to a .csv, .tsv, .txt or .npy file; may be repeated (default: standard output)";

/** Without `--out`, the table goes to standard output, unless JSON does. */
export function checkTableOutputs(
  shell: Shell,
  { out, json }: { out?: string[]; json?: boolean },
): Output<Format>[] {
  return checkOutputs(shell, out ?? (json ? [] : ["-"]), FORMATS);
}

function toNpy({ table, x }: Series, results: Map<number, Float64Array>): Uint8Array {
  const columns = [...table.names.keys()]
    .filter((column) => table.kind(column) === "number" || column === x?.index || results.has(column))
    .map((column) => results.get(column) ?? table.numbers(column));
  const width = columns.length;
  const re = Float64Array.from(
    { length: table.rowCount * width },
    (_, k) => columns[k % width][Math.floor(k / width)],
  );
  return writeNpy({ shape: width === 1 ? [table.rowCount] : [table.rowCount, width], re });
}

/** The style of the input, unless the name of the output asks for another. */
function styleOf({ table }: Series, { format, isStream }: Output<Format>): CsvOptions {
  const isCsv = format === "csv" && !isStream && table.delimiter !== "," && table.delimiter !== ";";
  const delimiter = format === "tsv" ? "\t" : isCsv ? (table.decimal === "," ? ";" : ",") : table.delimiter;
  return { delimiter, decimal: table.decimal, header: table.hasHeader };
}

/** `results` replace the series' columns, in order. `unitOf` gives their units from those of the column and of x. */
export function writeTable(
  shell: Shell,
  outputs: readonly Output<Format>[],
  series: Series,
  results: readonly Float64Array[],
  unitOf: (y: string, x: string) => string = (y) => y,
): Promise<void> {
  const { table, x } = series;
  const replaced = new Map(series.columns.map(({ index }, k) => [index, results[k]]));
  const xUnit = !x ? "" : table.kind(x.index) === "time" ? "s" : (table.units[x.index] ?? "");
  return writeOutputs(shell, outputs, (format, output) => {
    if (format === "npy") return toNpy(series, replaced);
    const columns = table.names.map((name, column) => {
      const values = replaced.get(column);
      const unit = table.units[column];
      return values
        ? { name, values, unit: unit && unitOf(unit, xUnit) }
        : { name, unit, values: table.text(column) };
    });
    return writeCsv(columns, styleOf(series, output));
  });
}

/** The unit of a product or quotient, bracketed so that it reads back as a unit; none if that of x is unknown. */
export function combineUnits(y: string, sign: "*" | "/", x: string): string {
  const [top, bottom] = [y, x].map((unit) => unit.replace(/^[([<]([^()]*)[)\]>]$/, "$1"));
  const group = (unit: string): string => (/[*/ ]/.test(unit) ? `(${unit})` : unit);
  return x === "" ? "" : `[${group(top)}${sign}${group(bottom)}]`;
}

/** For `--json`: x, if the table has it, and the new columns. */
export function reportColumns(shell: Shell, { x, columns }: Series, results: readonly Float64Array[]): void {
  const data = {
    x: x && Array.from(x.values),
    columns: columns.map(({ name }, k) => ({ name, values: Array.from(results[k]) })),
    warnings: shell.warnings,
  };
  shell.report(true, data, () => []);
}
