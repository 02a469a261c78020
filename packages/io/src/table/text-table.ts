import { checkChoice, checkInteger, checkOptions } from "@trapezia/core";
import { toBytes } from "../input.js";
import { Cells } from "./cells.js";
import { toNarrowText } from "./encoding.js";
import { type ColumnKind, findLayout } from "./layout.js";
import { type DecimalClues, numberColumn } from "./number-column.js";
import { Mark } from "./plain-number.js";
import { bestSample } from "./sample.js";
import { DELIMITERS, type Delimiter, Scanner } from "./scanner.js";
import { defaultName, type TableSource } from "./table.js";
import { timeColumn } from "./time-column.js";
import { DATE_ORDERS, type DateOrder } from "./times.js";
import type { Decimal } from "./written-number.js";

/** Each of these is worked out from the file. Give one when a message says that the file is ambiguous. */
export interface TableOptions {
  delimiter?: Delimiter;
  decimal?: Decimal;
  /** Any label that `TextDecoder` knows, for code pages other than Windows-1252. */
  encoding?: string;
  dateOrder?: DateOrder;
  /** Whether the first line, after any skipped ones and comments, holds the names. */
  header?: boolean;
  /** Lines to ignore at the top. */
  skip?: number;
}

export interface TextTable extends TableSource {
  /** Whether a table without a header has an empty column at either side, which is not among its columns. */
  hasEmptyMargin: boolean;
  /** As `numbers`, but cells may be complex, and `imaginary` is told their imaginary parts. */
  complex(column: number, imaginary: (row: number, value: number) => void): Float64Array;
}

export function checkTableOptions(caller: string, options: TableOptions): void {
  checkOptions(caller, options, ["delimiter", "decimal", "encoding", "dateOrder", "header", "skip"]);
  const { delimiter = ",", decimal = ".", dateOrder = "dmy", header = true, skip = 0 } = options;
  checkChoice(caller, "delimiter", delimiter, DELIMITERS);
  checkChoice(caller, "decimal", decimal, [".", ","]);
  checkChoice(caller, "dateOrder", dateOrder, DATE_ORDERS);
  checkChoice(caller, "header", header, [true, false]);
  checkInteger(caller, "skip", skip, 0);
}

export function readTextTable(caller: string, source: Uint8Array | string, options: TableOptions): TextTable {
  const bytes =
    typeof source === "string"
      ? toNarrowText(caller, new TextEncoder().encode(source))
      : toNarrowText(caller, toBytes(caller, source), options.encoding);
  const start = new Scanner(bytes, "\t");
  // Excel's first line "sep=;" names the delimiter.
  const opening = String.fromCharCode(...bytes.subarray(0, 8));
  const declared = DELIMITERS.find((mark) => mark === /^"?sep=(.)"?[\r\n]/.exec(opening)?.[1]);
  const skip = Math.max(options.skip ?? 0, declared ? 1 : 0);
  while (start.line < skip && start.next());

  const sample = bestSample(caller, start, options.delimiter ?? declared, options.decimal);
  const { delimiter } = sample;
  const layout = findLayout(caller, sample, options.header);
  const cells = new Cells(caller, new Scanner(bytes, delimiter), layout);
  const { rowCount, plain } = cells;
  const sampled = sample.rows.filter(({ line }) => line >= layout.first.line).map(({ marks }) => marks);
  const marks = [...sampled, ...cells.marks].reduce((a, b) => a | b);
  const clues: DecimalClues = { given: options.decimal, marks, hasSemicolons: delimiter === ";" };

  const holds = (column: number, test: (value: number, row: number) => boolean): boolean => {
    for (let row = 0; row < rowCount; row++) if (!test(plain[row * layout.width + column], row)) return false;
    return true;
  };
  const kindOf = (column: number): ColumnKind | "empty" => {
    const kind = layout.kinds[column];
    if (kind === "empty") return holds(column, Number.isNaN) ? kind : "number";
    // The row numbers that pandas and R write under an empty name are labels, not measurements.
    const isIndex = column === 0 && layout.names[0] === "" && plain[0] <= 1;
    return isIndex && holds(0, (value, row) => value === plain[0] + row) ? "text" : kind;
  };
  const kinds = layout.kinds.map((_, column) => kindOf(column));
  // Empty columns are margins or spacers, unless they have a name or lie inside a bare block of numbers.
  const firstFilled = kinds.findIndex((kind) => kind !== "empty");
  const isInside = (column: number): boolean => layout.names.length === 0 && column > firstFilled;
  const shown = [...kinds.keys()].filter(
    (column) => kinds[column] !== "empty" || layout.names[column] || isInside(column),
  );
  const hasHeader = layout.names.length > 0;
  const usesCommas =
    (marks & Mark.comma || (marks & Mark.unsureComma && delimiter === ";")) && !(marks & Mark.point);
  return {
    names: shown.map(
      (column, k) => layout.names[column] || (hasHeader && column === 0 ? "" : defaultName(k)),
    ),
    units: layout.units.length > 0 ? shown.map((column) => layout.units[column] ?? "") : [],
    aliases: shown.map((column) => layout.aliases[column]),
    rowCount,
    hasHeader,
    hasEmptyMargin: !hasHeader && (firstFilled > 0 || layout.first.source.endsWith(delimiter)),
    delimiter,
    decimal: options.decimal ?? (usesCommas ? "," : "."),
    warnings: [...layout.warnings, ...cells.warnings],
    kind(k) {
      const kind = kinds[shown[k]];
      return kind === "empty" ? "text" : kind;
    },
    numbers: (k) =>
      kinds[shown[k]] === "time"
        ? timeColumn(cells, shown[k], options.dateOrder)
        : numberColumn(cells, shown[k], clues),
    place: (row) => `line ${cells.row(row).line}`,
    complex: (k, imaginary) => numberColumn(cells, shown[k], clues, imaginary),
    text: (k) => Array.from({ length: rowCount }, (_, row) => cells.row(row).text(shown[k])),
  };
}
