// What integrate, diff and filter share: a table, its x column or step, and the columns to work on.
import { readTable, type Table, type TableOptions } from "@trapezia/io";
import { type Command, Option } from "commander";
import { about } from "./messages.js";
import { nonzero, repeated, text } from "./options.js";
import type { Session } from "./session.js";
import { addTableOptions, tableOptions } from "./table-options.js";

export interface SeriesOptions extends TableOptions {
  x?: string;
  step?: number;
  column?: string[];
}

export interface Series {
  table: Table;
  /** One of these two is given. */
  x?: { index: number; values: Float64Array };
  step?: number;
  columns: { index: number; name: string; values: Float64Array }[];
}

export function addSeriesOptions(command: Command): Command {
  command
    .argument("<FILE>", "a table as CSV, TSV, space-separated text or .npy; - for standard input")
    .option("--x <COLUMN>", "the column of x, by name or number (default: the first of several)", text)
    .addOption(
      new Option("--step <H>", "the spacing of the rows, when no column holds x")
        .argParser(nonzero)
        .conflicts("x"),
    )
    .option(
      "--column <NAME>",
      "a column to use, by name or number; may be repeated (default: all with numbers)",
      repeated(text),
    );
  return addTableOptions(command, true);
}

const quoted = (table: Table, column: number): string => JSON.stringify(table.names[column].slice(0, 60));

function defaultX(table: Table): number {
  // An unnamed first column of row numbers is an index that pandas or R wrote.
  const first = table.names[0] === "" && table.kind(0) === "text" ? 1 : 0;
  if (table.names.length - first < 2) {
    throw new RangeError("there is only one column, so give the spacing of its rows with --step");
  }
  if (table.kind(first) !== "text") return first;
  const cell = JSON.stringify(table.text(first)[0].slice(0, 60));
  throw new RangeError(
    `${table.place(0)}, column ${first + 1}: ${cell} is not a number or a time, so the first column cannot be x; give --x COLUMN or --step H`,
  );
}

function checkOneWay(table: Table, column: number, x: Float64Array): void {
  const direction = Math.sign(x[1] - x[0]);
  const row = x.findIndex((value, k) => k > 0 && !((value - x[k - 1]) * direction > 0));
  if (row < 0) return;
  const [before, after] = table.text(column).slice(row - 1, row + 1);
  throw new RangeError(
    `${table.place(row)}: x must only rise or only fall, but ${quoted(table, column)} goes from ${before} to ${after}; ` +
      "if that column is not x, give --x COLUMN or --step H",
  );
}

/** The columns of numbers other than x. Any other column with digits in it may be damaged, so it is mentioned. */
function defaultColumns(session: Session, table: Table, x: number | undefined): number[] {
  const others = [...table.names.keys()].filter((column) => column !== x);
  const chosen = others.filter((column) => table.kind(column) === "number");
  const texts = others.filter((column) => table.kind(column) === "text" && table.names[column] !== "");
  if (chosen.length === 0) {
    if (texts.length > 0) table.numbers(texts[0]);
    throw new RangeError("there is no column of numbers besides x");
  }
  if (texts.length > 0) {
    const names = texts.slice(0, 8).map((column) => quoted(table, column));
    session.warn(`left out, as not columns of numbers: ${names.join(", ")}${texts.length > 8 ? ", …" : ""}`);
  }
  return chosen;
}

/** With `defaultStep`, a table of one column needs no `--step`. */
export function readSeries(
  session: Session,
  path: string,
  options: SeriesOptions,
  defaultStep?: number,
): Series {
  const bytes = session.read(path);
  return about(path, () => {
    const table = readTable(bytes, tableOptions(options));
    session.warn(...table.warnings);
    if (table.rowCount < 2)
      throw new RangeError(`at least 2 rows of data are needed, got only ${table.place(0)}`);
    const step =
      options.step ?? (table.names.length === 1 && options.x === undefined ? defaultStep : undefined);
    const index =
      step !== undefined ? undefined : options.x === undefined ? defaultX(table) : table.indexOf(options.x);
    const x = index === undefined ? undefined : { index, values: table.numbers(index) };
    const chosen =
      options.column?.map((name) => table.indexOf(name)) ?? defaultColumns(session, table, index);
    if (x && options.x === undefined && chosen.includes(x.index)) {
      throw new RangeError(
        `${quoted(table, x.index)} is the first column, which is x by default; give --x COLUMN or --step H`,
      );
    }
    const columns = chosen.map((column) => ({
      index: column,
      name: table.names[column],
      values: table.numbers(column),
    }));
    if (x) checkOneWay(table, x.index, x.values);
    return { table, x, step, columns };
  });
}
