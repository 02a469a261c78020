import { decodeText } from "./encoding.js";

export const DELIMITERS = ["\t", ";", "|", ",", " "] as const;
/** What separates cells. A space stands for any run of spaces and tabs. */
export type Delimiter = (typeof DELIMITERS)[number];

/** Four times the width of a spreadsheet. */
const MAX_COLUMNS = 65536;
/** A bound on the text of a cell, far above the 32,767 characters of a spreadsheet. */
const MAX_TEXT = 2 ** 22;
const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;
const HASH = 35;

/** A spreadsheet's error value is a bad cell, not a comment: skipping its row would drop a sample unseen. */
const SHEET_ERROR = /^#(N\/A|NV|DIV\/0!|[A-Z]{3,9}[!?])/;

/**
 * Walks over the records of a delimited text, in the manner of RFC 4180 and with any line ends. It notes where
 * each cell lies, without its quotes and outer spaces, and makes no strings unless asked.
 */
export class Scanner {
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  /** The cells of this record, and their count without the empty ones at the end. */
  count = 0;
  filled = 0;
  /** Where this record starts: the byte, and the line counted from 1. */
  offset = 0;
  line = 0;
  isComment = false;
  /** Why the record could not be split properly, if so. */
  fault: string | undefined;
  /** The same for the next record. */
  position = 0;
  nextLine = 1;
  private readonly separator: number;

  constructor(
    readonly bytes: Uint8Array,
    readonly delimiter: Delimiter,
  ) {
    this.separator = delimiter.charCodeAt(0);
  }

  seek(offset: number, line: number): this {
    this.position = offset;
    this.nextLine = line;
    return this;
  }

  /** Moves to the next record, be it blank or a comment; false at the end of the text. */
  next(): boolean {
    const { bytes, separator, starts, ends } = this;
    const length = bytes.length;
    let at = this.position;
    if (at >= length) return false;
    this.offset = at;
    this.line = this.nextLine++;
    this.fault = undefined;
    let count = 0;
    let filled = 0;
    at = this.skipBlanks(at);
    this.isComment = this.opensComment(at);
    while (!this.isComment && at < length) {
      let start = at;
      let end = bytes[at] === QUOTE ? this.closingQuote(at) : -1;
      if (end >= 0) {
        start++;
        at = end + 1;
      } else {
        at = this.cellEnd(at);
        for (end = at; end > start && (bytes[end - 1] === SPACE || bytes[end - 1] === TAB); ) end--;
      }
      if (count === MAX_COLUMNS || end - start > MAX_TEXT) {
        this.fault = `a row may have at most ${MAX_COLUMNS} cells, each of at most ${MAX_TEXT} bytes`;
        break;
      }
      starts[count] = start;
      ends[count++] = end;
      if (end > start) filled = count;
      at = this.skipBlanks(at);
      if (at >= length || bytes[at] === LF || bytes[at] === CR) break;
      if (separator !== SPACE) {
        at = this.skipBlanks(at + 1);
        if (at >= length) starts[count] = ends[count++] = at;
      } else if (bytes[at] === HASH && this.opensComment(at)) break;
    }
    while (at < length && bytes[at] !== LF && bytes[at] !== CR) at++;
    this.position = at + (at + 1 < length && bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1);
    this.count = count;
    this.filled = filled;
    return true;
  }

  text(cell: number): string {
    if (cell >= this.count) return "";
    const text = decodeText(this.bytes, this.starts[cell], this.ends[cell]);
    return this.starts[cell] > 0 && this.bytes[this.starts[cell] - 1] === QUOTE
      ? text.replaceAll('""', '"').trim()
      : text.trim();
  }

  /** The record as it was written, up to the length of the widest header. */
  source(): string {
    const end = Math.min(this.position, this.bytes.length, this.offset + MAX_TEXT);
    return decodeText(this.bytes, this.offset, end).trim();
  }

  private skipBlanks(from: number): number {
    const { bytes, separator } = this;
    let at = from;
    while (at < bytes.length && (bytes[at] === SPACE || (bytes[at] === TAB && separator !== TAB))) at++;
    return at;
  }

  private cellEnd(from: number): number {
    const { bytes, separator } = this;
    const other = separator === SPACE ? TAB : separator;
    let at = from;
    for (; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === separator || (byte <= CR && (byte === LF || byte === CR || byte === other))) break;
    }
    return at;
  }

  /** Comments open with #, %, !, // or the fence of a Markdown code block. */
  private opensComment(at: number): boolean {
    const { bytes } = this;
    if (at >= bytes.length) return false;
    const byte = bytes[at];
    if (byte === 0x2f || byte === 0x60) return bytes[at + 1] === byte;
    if (byte !== HASH) return byte === 0x25 || byte === 0x21;
    const opening = decodeText(bytes, at, Math.min(at + 12, bytes.length));
    // A row of hashes before a separator is a number that was too wide for its column.
    return !SHEET_ERROR.test(opening) && !/^#{3,}[,;\t]/.test(opening);
  }

  /** The quote that ends the cell opened at `from`, or −1 when the opening quote is just a character. */
  private closingQuote(from: number): number {
    const { bytes } = this;
    let lines = 0;
    for (let at = from + 1; at < bytes.length; at++) {
      if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) lines++;
      if (bytes[at] !== QUOTE) continue;
      if (bytes[at + 1] === QUOTE) at++;
      else if (this.cellEnd(at + 1) > this.skipBlanks(at + 1)) return -1;
      else {
        this.nextLine += lines;
        return at;
      }
    }
    this.fault = "a quotation mark is never closed";
    return -1;
  }
}
