import { checkInteger, describe } from "@trapezia/core";
import { nearestWord } from "../suggest.js";
import type { ColumnKind } from "./layout.js";
import type { Delimiter } from "./scanner.js";
import type { Decimal } from "./written-number.js";

/** Columns are given by their index from 0, or by name. A column's cells are checked when it is asked for. */
export interface Table {
  /** From the header; "column 2" and the like where there is none. */
  readonly names: readonly string[];
  /** From a row of units below the header; empty if there is no such row. */
  readonly units: readonly string[];
  readonly rowCount: number;
  readonly hasHeader: boolean;
  /** How the file was written, for writing it back in the same way. */
  readonly delimiter: Delimiter;
  readonly decimal: Decimal;
  /** What was left out or assumed. */
  readonly warnings: readonly string[];
  /** The index of a column, by its name in any letter case, or by its number from 1 written as text. */
  indexOf(name: string): number;
  kind(column: number | string): ColumnKind;
  /** Finite numbers; dates and times as seconds since the first row. Any other cell is an error with its place. */
  numbers(column: number | string): Float64Array;
  /** The cells as they were written. */
  text(column: number | string): string[];
  /** Where a row, counted from 0, stands in the file: "line 12". For messages. */
  place(row: number): string;
}

/** What a file format has to supply: the facts, and access by a valid index. */
export interface TableSource extends Omit<Table, "indexOf" | "kind" | "numbers" | "text"> {
  /** Further names by which the columns are found. */
  aliases?: readonly string[];
  kind(column: number): ColumnKind;
  numbers(column: number): Float64Array;
  text(column: number): string[];
}

function findColumn(caller: string, { names, aliases = [] }: TableSource, name: string): number {
  const fold = (text: string): string => text.normalize().trim().toLowerCase();
  const withoutUnit = (text: string): string => fold(text.replace(/[([][^([]*$/, ""));
  const tests = [
    (c: number) => names[c] === name,
    (c: number) => fold(names[c]) === fold(name),
    (c: number) => withoutUnit(names[c]) === fold(name),
    (c: number) => String(c + 1) === name,
    (c: number) => aliases[c] === name,
  ];
  for (const test of tests) {
    const found = [...names.keys()].filter(test);
    if (found.length === 1) return found[0];
    if (found.length > 1) {
      const numbers = found.slice(0, 6).map((c) => c + 1);
      throw new RangeError(
        `${caller}: columns ${numbers.join(" and ")} are all named ${describe(name)}; give one by its number`,
      );
    }
  }
  const nearest = nearestWord(name, names);
  const list = `${names.slice(0, 12).map(describe).join(", ")}${names.length > 12 ? ", …" : ""}`;
  const hint = nearest ? `did you mean ${describe(nearest)}?` : `the columns are ${list}`;
  throw new RangeError(`${caller}: there is no column ${describe(name)}; ${hint}`);
}

export function makeTable(caller: string, source: TableSource): Table {
  const { names, units, rowCount, hasHeader, delimiter, decimal, warnings } = source;
  const indexOf = (column: number | string): number =>
    typeof column === "string"
      ? findColumn(caller, source, column)
      : checkInteger(caller, "column", column, 0, source.names.length - 1);
  return {
    names,
    units,
    rowCount,
    hasHeader,
    delimiter,
    decimal,
    warnings,
    indexOf,
    place: (row) => source.place(checkInteger(caller, "row", row, 0, source.rowCount - 1)),
    kind: (column) => source.kind(indexOf(column)),
    numbers: (column) => source.numbers(indexOf(column)),
    text: (column) => source.text(indexOf(column)),
  };
}

export const defaultName = (column: number): string => `column ${column + 1}`;
