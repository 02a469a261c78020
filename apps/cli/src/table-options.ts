import type { TableOptions } from "@trapezia/io";
import type { Command } from "commander";
import { integerIn, oneOf, refuseValue, text } from "./options.js";

const DELIMITERS = { comma: ",", semicolon: ";", tab: "\t", space: " ", bar: "|" } as const;
const DECIMALS = { point: ".", comma: "," } as const;

function markFrom<Mark extends string>(marks: Record<string, Mark>): (value: string) => Mark {
  return (value) =>
    Object.entries(marks).find((entry) => entry.includes(value === "\\t" ? "\t" : value))?.[1] ??
    refuseValue(`${Object.keys(marks).join(", ")}, or that character`);
}

/** The options that settle what a text file leaves open. */
export function addTableOptions(command: Command, hasDates: boolean): Command {
  command
    .optionsGroup("Reading text files (needed only when a message asks for one):")
    .option("--delimiter <MARK>", "comma, semicolon, tab, space or bar", markFrom(DELIMITERS))
    .option("--decimal <MARK>", "point or comma", markFrom(DECIMALS))
    .option("--encoding <NAME>", "a code page other than Windows-1252", text)
    .option("--skip <LINES>", "lines to ignore at the top", integerIn(0, 1e9))
    .option("--header", "the first line holds the names")
    .option("--no-header", "the first line is data");
  if (hasDates) command.option("--date-order <ORDER>", "dmy, mdy or ymd", oneOf("dmy", "mdy", "ymd"));
  return command.optionsGroup("Options:");
}

/** Those of a command's options that are for the reader of tables. */
export function tableOptions({
  delimiter,
  decimal,
  encoding,
  skip,
  header,
  dateOrder,
}: TableOptions): TableOptions {
  return { delimiter, decimal, encoding, skip, header, dateOrder };
}
