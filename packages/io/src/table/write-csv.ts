import { checkChoice, checkOptions, describe } from "@trapezia/core";
import { joinBytes } from "./encoding.js";
import { DELIMITERS, type Delimiter } from "./scanner.js";
import { type Decimal, readWritten } from "./written-number.js";

export interface CsvColumn {
  name: string;
  /** Written in a row below the names. */
  unit?: string;
  values: ArrayLike<number> | readonly string[];
}

export interface CsvOptions {
  delimiter?: Delimiter;
  decimal?: Decimal;
  /** Whether to write the names. Default: true. */
  header?: boolean;
}

/** Characters gathered before they are turned into bytes. */
const PIECE = 2 ** 16;

/**
 * Writes columns as UTF-8 CSV. Numbers get the fewest digits that read back exactly. Text is quoted as in RFC 4180,
 * and text that a spreadsheet would run as a formula gets a leading apostrophe.
 */
export function writeCsv(columns: readonly CsvColumn[], options: CsvOptions = {}): Uint8Array {
  const caller = "writeCsv";
  checkOptions(caller, options, ["delimiter", "decimal", "header"]);
  const delimiter = checkChoice(caller, "delimiter", options.delimiter ?? ",", DELIMITERS);
  const decimal = checkChoice(caller, "decimal", options.decimal ?? ".", [".", ","]);
  const rowCount = columns?.[0]?.values?.length;
  if (!Array.isArray(columns) || rowCount === undefined) {
    throw new TypeError(`${caller}: columns must be a list of { name, values }, got ${describe(columns)}`);
  }
  for (const { name, values } of columns) {
    if (values?.length === rowCount) continue;
    throw new RangeError(
      `${caller}: column ${describe(name)} must have ${rowCount} values, got ${describe(values)}`,
    );
  }

  const special = new RegExp(`["\\r\\n\\t${delimiter}]|^[\\s#%!]|^//|^\`\`|\\s$`);
  const mayBeEmpty = delimiter !== " " && columns.length > 1;
  const format = (value: unknown): string => {
    if (typeof value === "number") {
      if (decimal === ".") return String(value);
      const text = String(value).replace(".", ",");
      return delimiter === "," && text.includes(",") ? `"${text}"` : text;
    }
    if (typeof value !== "string") {
      throw new TypeError(`${caller}: names and cells must be numbers or strings, got ${describe(value)}`);
    }
    const isFormula =
      /^[-=+@\t\r]./s.test(value) && !/^[-+][\d.,]+(e[-+]?\d+)?$/i.test(value) && !readWritten(value);
    const text = isFormula ? `'${value}` : value;
    return special.test(text) || (text === "" && !mayBeEmpty) ? `"${text.replaceAll('"', '""')}"` : text;
  };

  const encoder = new TextEncoder();
  const pieces: Uint8Array[] = [];
  let text = "";
  if (options.header ?? true) {
    text += `${columns.map(({ name }) => format(name)).join(delimiter)}\n`;
    if (columns.some(({ unit }) => unit))
      text += `${columns.map(({ unit }) => format(unit ?? "")).join(delimiter)}\n`;
  }
  for (let row = 0; row < rowCount; row++) {
    for (let c = 0; c < columns.length; c++) {
      text += format(columns[c].values[row]) + (c + 1 < columns.length ? delimiter : "\n");
    }
    if (text.length < PIECE) continue;
    pieces.push(encoder.encode(text));
    text = "";
  }
  return joinBytes([...pieces, encoder.encode(text)]);
}
