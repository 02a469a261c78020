// The one pass over all rows of a text table. It converts the plain numbers, and notes where each row starts, so
// that the few other cells can be looked at again.
import { describe } from "@trapezia/core";
import { MAX_VALUES } from "../input.js";
import type { Layout } from "./layout.js";
import { PlainNumberReader } from "./plain-number.js";
import { isRule, isValue, toRow } from "./sample.js";
import type { Scanner } from "./scanner.js";

const SUMMARY = /^(grand )?(totals?|sum|summe|gesamt|mean|average|median|min|max|std|stdev)\b/i;
/** Totals and closing remarks take a few lines; more text than this is damage. */
const MAX_FOOTER = 5;

export class Cells {
  rowCount = 0;
  /** Row-major; NaN where the cell is not a plain number. */
  plain = new Float64Array(0);
  /** For each column, the union of the `Mark`s of its plain numbers. */
  readonly marks: Uint8Array;
  readonly warnings: string[] = [];
  private offsets = new Uint32Array(0);
  private lines = new Uint32Array(0);
  private readonly reader: PlainNumberReader;
  private readonly rowMarks: Uint8Array;

  constructor(
    private readonly caller: string,
    private readonly scanner: Scanner,
    readonly layout: Layout,
  ) {
    this.marks = new Uint8Array(layout.width);
    this.rowMarks = new Uint8Array(layout.width);
    this.reader = new PlainNumberReader(scanner.bytes);
    scanner.seek(layout.first.offset, layout.first.line);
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

  /** Makes room for the rows still to come, judging their length by those read so far. */
  private grow(): void {
    const { scanner, rowCount } = this;
    const { width, first } = this.layout;
    // A full row takes at least a byte a cell, so a small file cannot ask for much memory.
    const limit = Math.floor(Math.min(4 * scanner.bytes.length, MAX_VALUES) / width) + 1;
    if (rowCount >= limit) {
      throw new RangeError(
        `${this.caller}: line ${scanner.nextLine}: too many rows for ${width} columns; the limit is ${MAX_VALUES} cells`,
      );
    }
    const expected =
      (rowCount * (scanner.bytes.length - first.offset)) / (scanner.position - first.offset + 1);
    const capacity = Math.min(limit, Math.ceil(1.25 * Math.max(expected, rowCount)) + 64);
    const [plain, offsets, lines] = [this.plain, this.offsets, this.lines];
    this.plain = new Float64Array(capacity * width);
    this.offsets = new Uint32Array(capacity);
    this.lines = new Uint32Array(capacity);
    this.plain.set(plain);
    this.offsets.set(offsets);
    this.lines.set(lines);
  }

  /** Takes the next row in one sweep if it is plain numbers and nothing else, as nearly all rows of large files are. */
  private takePlainRow(): boolean {
    const { scanner, reader, plain, marks, rowMarks } = this;
    const { bytes } = scanner;
    const width = marks.length;
    const separator = scanner.delimiter.charCodeAt(0);
    let at = scanner.position;
    for (let c = 0, cell = this.rowCount * width; c < width; c++) {
      if (c > 0 && (at === bytes.length || bytes[at++] !== separator)) return false;
      while (at < bytes.length && bytes[at] === 32) at++;
      at = reader.read(at, bytes.length, separator !== 44);
      if (Number.isNaN(reader.value)) return false;
      plain[cell + c] = reader.value;
      rowMarks[c] = reader.mark;
    }
    if (at < bytes.length && bytes[at] === 13) at++;
    if (at === bytes.length || bytes[at] !== 10) return false;
    for (let c = 0; c < width; c++) marks[c] |= rowMarks[c];
    this.offsets[this.rowCount] = scanner.position;
    this.lines[this.rowCount++] = scanner.nextLine;
    scanner.seek(at + 1, scanner.nextLine + 1);
    return true;
  }

  /** Takes the row that the scanner has split. */
  private takeRow(): void {
    const { scanner, reader, plain, marks } = this;
    const { starts, ends, count } = scanner;
    for (let c = 0, cell = this.rowCount * marks.length; c < marks.length; c++) {
      const isPlain = c < count && reader.read(starts[c], ends[c], true) === ends[c];
      plain[cell + c] = isPlain ? reader.value : Number.NaN;
      if (isPlain) marks[c] |= reader.mark;
    }
    this.offsets[this.rowCount] = scanner.offset;
    this.lines[this.rowCount++] = scanner.line;
  }

  /** Reads all rows, and returns the first whose cells do not fit the columns. */
  private readRows(): number {
    const { scanner } = this;
    const { width, kinds } = this.layout;
    // A row may stop short of notes at its end, but not of a number: its cells could then be in the wrong columns.
    const needed = kinds.findLastIndex((kind) => kind === "number" || kind === "time") + 1;
    let uneven = Number.POSITIVE_INFINITY;
    let gap: { line: number; row: number } | undefined;
    while (scanner.position < scanner.bytes.length) {
      if (this.rowCount === this.offsets.length) this.grow();
      if (this.takePlainRow()) continue;
      scanner.next();
      const { count, filled, fault, line } = scanner;
      // In a single column, "" is how a missing value is told from a blank line.
      if (
        filled > 0 ||
        fault ||
        (width === 1 && count === 1 && scanner.bytes[scanner.starts[0] - 1] === 34)
      ) {
        if (count < needed || filled > width || fault) uneven = Math.min(uneven, this.rowCount);
        this.takeRow();
      } else if (!scanner.isComment && (width === 1 || count > 1)) gap ??= { line, row: this.rowCount };
    }
    if (gap && gap.row < this.rowCount) {
      this.warnings.push(`line ${gap.line} is blank and was skipped; check that no sample is missing there`);
    }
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
