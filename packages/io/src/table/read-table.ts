import { detectFormat, toBytes } from "../input.js";
import { readNpyTable } from "./npy-table.js";
import { makeTable, type Table } from "./table.js";
import { checkTableOptions, readTextTable, type TableOptions } from "./text-table.js";

/**
 * Reads columns of measurements from CSV, TSV, space-separated text or `.npy`, as people save them. The encoding,
 * delimiter, decimal mark, header and order of dates are worked out; where the file leaves one of them open, the
 * error names the line and the option that settles it. A missing or damaged cell is an error, never a zero.
 *
 * @example readTable("t;v\n0;1,5\n1;2,5\n").numbers("v") // [1.5, 2.5]
 */
export function readTable(source: Uint8Array | string, options: TableOptions = {}): Table {
  const caller = "readTable";
  checkTableOptions(caller, options);
  const bytes = typeof source === "string" ? undefined : toBytes(caller, source);
  const isNpy = bytes !== undefined && detectFormat(bytes) === "npy";
  return makeTable(caller, isNpy ? readNpyTable(caller, bytes) : readTextTable(caller, source, options));
}
