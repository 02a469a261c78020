// The one pass over all rows of a text table. It converts the plain numbers, and notes where each row starts, so
// that the few other cells can be looked at again.
import { describe } from "@trapezia/core";
import { MAX_VALUES } from "../input.js";
import type { Layout } from "./layout.js";
import { PlainNumberReader } from "./plain-number.js";
import { isRule, isValue, toRow } from "./sample.js";
import type { Scanner } from "./scanner.js";

const SUMMARY = /^(grand )?(totals?|sum|summe|gesamt|mean|average)\b/i;
/** Totals and closing remarks take a few lines; more text than this is damage. */
const MAX_FOOTER = 5;

function countLines(bytes: Uint8Array): number {
  let lines = 1;
  for (let at = 0; at < bytes.length; at++) if (bytes[at] === 10 || bytes[at] === 13) lines++;
  return lines;
}

export class Cells {
  rowCount = 0;
  /** Row-major; NaN where the cell is not a plain number. */
  readonly plain: Float64Array;
  /** For each column, the union of the `Mark`s of its plain numbers. */
  readonly marks: Uint8Array;
  readonly warnings: string[] = [];
  private readonly offsets: Uint32Array;
  private readonly lines: Uint32Array;

  constructor(
    private readonly caller: string,
    private readonly scanner: Scanner,
    readonly layout: Layout,
  ) {
    const { width, first } = layout;
    // A full row takes at least a byte a cell, so a small file cannot ask for much memory.
    const roomFor = Math.floor(Math.min(4 * scanner.bytes.length, MAX_VALUES) / width) + 1;
    const capacity = Math.min(countLines(scanner.bytes), roomFor);
    this.plain = new Float64Array(capacity * width);
    this.marks = new Uint8Array(width);
    this.offsets = new Uint32Array(capacity);
    this.lines = new Uint32Array(capacity);
    scanner.seek(first.offset, first.line);
    const uneven = this.readRows();
    this.dropFooter();
    if (uneven < this.rowCount) this.refuseRow(uneven);
  }

  /** The cells of a row, until another is asked for. */
  row(row: number): Scanner {
    this.scanner.seek(this.offsets[row], this.lines[row]).next();
    return this.scanner;
  }

  refuse(row: number, column: number, cause: string): never {
    const name = this.layout.names[column];
    const place = `line ${this.lines[row]}, column ${column + 1}${name ? ` (${describe(name)})` : ""}`;
    throw new RangeError(`${this.caller}: ${place}: ${cause}`);
  }

  /** Reads all rows, and returns the first whose cells do not fit the columns. */
  private readRows(): number {
    const { scanner, plain, marks, offsets, lines } = this;
    const { bytes, starts, ends } = scanner;
    const { width, kinds } = this.layout;
    // A row may stop short of notes at its end, but not of a number: its cells could then be in the wrong columns.
    const needed = kinds.findLastIndex((kind) => kind === "number" || kind === "time") + 1;
    const reader = new PlainNumberReader();
    let uneven = Number.POSITIVE_INFINITY;
    let [row, gap, firstGap] = [0, 0, 0];
    while (scanner.next()) {
      const { count, filled } = scanner;
      // In a single column, "" is how a missing value is told from a blank line.
      if (filled === 0 && !scanner.fault && !(width === 1 && count === 1 && bytes[starts[0] - 1] === 34)) {
        if (!scanner.isComment && (width === 1 || count > 1)) gap ||= scanner.line;
        continue;
      }
      if (row === offsets.length) {
        throw new RangeError(
          `${this.caller}: line ${scanner.line}: too many rows for ${width} columns; the limit is ${MAX_VALUES} cells`,
        );
      }
      firstGap ||= gap;
      for (let c = 0, at = row * width; c < width; c++) {
        plain[at + c] = c < count ? reader.read(bytes, starts[c], ends[c]) : Number.NaN;
        if (c < count) marks[c] |= reader.mark;
      }
      if (count < needed || filled > width || scanner.fault) uneven = Math.min(uneven, row);
      offsets[row] = scanner.offset;
      lines[row++] = scanner.line;
    }
    if (firstGap)
      this.warnings.push(`line ${firstGap} is blank and was skipped; check that no sample is missing there`);
    this.rowCount = row;
    return uneven;
  }

  /** Totals, rules and remarks below the data are left out, with a warning. */
  private dropFooter(): void {
    for (let dropped = 0; dropped < MAX_FOOTER && this.rowCount > 2; dropped++) {
      const { cells, kinds, line, source } = toRow(this.row(this.rowCount - 1), []);
      const isProse =
        this.scanner.delimiter === " " ? cells.length !== this.layout.width : cells.length === 1;
      const isRemark = this.layout.width > 1 && isProse && kinds[0] === "text" && !kinds.some(isValue);
      if (!isRemark && !(isRule(source) && source.length > 3) && !SUMMARY.test(cells.find(Boolean) ?? ""))
        return;
      this.warnings.push(`line ${line}, ${describe(source)}, is not a row of data and was left out`);
      this.rowCount--;
    }
  }

  private refuseRow(row: number): never {
    const { count, filled, fault, line } = this.row(row);
    const { width } = this.layout;
    if (fault) throw new RangeError(`${this.caller}: line ${line}: ${fault}`);
    const hint = row === 0 ? `; if it is not data, set the option skip to ${line}` : "";
    const cells = count < width ? count : filled;
    const cause = `the row has ${cells} cell${cells === 1 ? "" : "s"}, but the table has ${width} column${width === 1 ? "" : "s"}`;
    this.refuse(
      row,
      Math.min(count, width),
      `${count < width ? "the cell is missing: " : ""}${cause}${hint}`,
    );
  }
}
