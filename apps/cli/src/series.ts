// What integrate, diff and filter share: a table, its x column or step, and the columns to work on.
import { readTable, type Table, type TableOptions } from "@trapezia/io";
import { type Command, Option } from "commander";
import { about } from "./messages.js";
import { nonzero, repeated, text } from "./options.js";
import type { Shell } from "./shell.js";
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

/** The first row at which x turns back or stands still, or −1. */
function turningRow(x: Float64Array): number {
  const direction = Math.sign(x[1] - x[0]);
  for (let row = 1; row < x.length; row++) if (!((x[row] - x[row - 1]) * direction > 0)) return row;
  return -1;
}

/** The first column; or, when that cannot be x, a column of dates or times. */
function defaultX(shell: Shell, table: Table): number {
  // An unnamed first column of row numbers is an index that pandas or R wrote.
  const first = table.names[0] === "" && table.kind(0) === "text" ? 1 : 0;
  if (table.names.length - first < 2) {
    throw new RangeError("there is only one column, so give the spacing of its rows with --step");
  }
  const time = table.names.findIndex((_, column) => table.kind(column) === "time");
  if (time > first) {
    const chosen = table.kind(first) === "text" || turningRow(table.numbers(first)) >= 0 ? time : first;
    shell.warn(
      `x is taken from ${quoted(table, chosen)}, not from ${quoted(table, first + time - chosen)}; choose with --x`,
    );
    return chosen;
  }
  if (table.kind(first) !== "text") return first;
  const cell = JSON.stringify(table.text(first)[0].slice(0, 60));
  throw new RangeError(
    `${table.place(0)}, column ${first + 1}: ${cell} is not a number or a time, so the first column cannot be x; give --x COLUMN or --step H`,
  );
}

function checkOneWay(table: Table, column: number, x: Float64Array): void {
  const row = turningRow(x);
  if (row < 0) return;
  const [before, after] = table.text(column).slice(row - 1, row + 1);
  throw new RangeError(
    `${table.place(row)}: x must only rise or only fall, but ${quoted(table, column)} goes from ${before} to ${after}; ` +
      "if that column is not x, give --x COLUMN or --step H",
  );
}

/** Dates that have become plain numbers do not count in seconds, as other dates do. */
function warnOfDatesAsNumbers(shell: Shell, table: Table, column: number, x: Float64Array): void {
  if (table.kind(column) !== "number") return;
  const name = quoted(table, column);
  // Spreadsheets count days from 1900; these are the years 1954 to 2064.
  if (/date|datum|fecha|when|stamp|^"time"/i.test(name) && x.every((day) => day > 20_000 && day < 60_000)) {
    shell.warn(
      `${name} is used as plain numbers; if they are a spreadsheet's dates, the unit of x is a day, not a second`,
    );
  } else if (x.every((day) => /^(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d$/.test(String(day)))) {
    shell.warn(
      `${name} is used as plain numbers; if they are dates, write them as 2024-01-31, or give --step`,
    );
  }
}

/** The columns of numbers other than x. A column of text may be a damaged one, so it is mentioned. */
function defaultColumns(shell: Shell, table: Table, x: number | undefined): number[] {
  const others = [...table.names.keys()].filter((column) => column !== x);
  const chosen = others.filter((column) => table.kind(column) === "number");
  const texts = others.filter((column) => table.kind(column) === "text" && table.names[column] !== "");
  if (chosen.length === 0) {
    if (texts.length > 0) table.numbers(texts[0]);
    throw new RangeError("there is no column of numbers besides x");
  }
  if (texts.length > 0) {
    const names = texts.slice(0, 8).map((column) => quoted(table, column));
    shell.warn(`left out, as not columns of numbers: ${names.join(", ")}${texts.length > 8 ? ", …" : ""}`);
  }
  return chosen;
}

/** With `defaultStep`, a table of one column needs no `--step`. */
export function readSeries(shell: Shell, path: string, options: SeriesOptions, defaultStep?: number): Series {
  const bytes = shell.read(path);
  return about(path, () => {
    const table = readTable(bytes, tableOptions(options));
    shell.warn(...table.warnings);
    if (table.rowCount < 2)
      throw new RangeError(
        `at least 2 rows of data are needed, one for each sample, got only ${table.place(0)}`,
      );
    const step =
      options.step ?? (table.names.length === 1 && options.x === undefined ? defaultStep : undefined);
    const index =
      step !== undefined
        ? undefined
        : options.x === undefined
          ? defaultX(shell, table)
          : table.indexOf(options.x);
    const x = index === undefined ? undefined : { index, values: table.numbers(index) };
    const chosen = options.column?.map((name) => table.indexOf(name)) ?? defaultColumns(shell, table, index);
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
    if (x) {
      checkOneWay(table, x.index, x.values);
      warnOfDatesAsNumbers(shell, table, x.index, x.values);
    }
    return { table, x, step, columns };
  });
}
