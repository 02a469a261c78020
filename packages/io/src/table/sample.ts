// The first records of a file, split by one delimiter and classified, and the choice between delimiters.
import { DELIMITERS, type Delimiter, Scanner } from "./scanner.js";
import { readMoment } from "./times.js";
import { type Decimal, isMissingMark, readComplex, readWritten } from "./written-number.js";

/** "broken" is a cell that stands for a number and is not one: NaN, #DIV/0!, 1.2.3 or two numbers run together. */
export type CellKind = "empty" | "number" | "time" | "broken" | "text";

export interface Row {
  offset: number;
  line: number;
  source: string;
  /** Without the empty cells at the end. */
  cells: string[];
  kinds: CellKind[];
  /** The union of the `Mark`s of its numbers. */
  marks: number;
  /** The comment lines between the previous row and this one. */
  comments: string[];
}

export interface Sample {
  delimiter: Delimiter;
  rows: Row[];
}

/** Enough rows of data to tell the layout, and enough cells when the rows are those of a large matrix. */
const ENOUGH_ROWS = 200;
const ENOUGH_CELLS = 4000;
/** How far to look for the data below an instrument's preamble. */
const MAX_ROWS = 2000;
const MAX_BYTES = 2 ** 20;

export const isValue = (kind: CellKind | undefined): boolean => kind === "number" || kind === "time";

function classify(cell: string, row: Row): CellKind {
  if (cell === "") return "empty";
  if (/^-?\d+$/.test(cell)) return "number";
  const number = readWritten(cell);
  row.marks |= number?.mark ?? 0;
  if (number || readComplex(cell)) return "number";
  if (readMoment(cell)) return "time";
  return isMissingMark(cell) || /^[-+.]?\d[\d\s.,;|:+eE-]*$/.test(cell) ? "broken" : "text";
}

export function toRow(scanner: Scanner, comments: string[]): Row {
  const { offset, line, filled } = scanner;
  const cells = Array.from({ length: filled }, (_, cell) => scanner.text(cell));
  const row: Row = { offset, line, source: scanner.source(), cells, kinds: [], marks: 0, comments };
  row.kinds = cells.map((cell) => classify(cell, row));
  return row;
}

/** A rule under a header, in Markdown or plain text. */
export const isRule = (source: string): boolean => /^[-=_+|:\s]+$/.test(source) && /--|==|__/.test(source);

function takeSample(scanner: Scanner): Sample {
  const rows: Row[] = [];
  const end = scanner.position + MAX_BYTES;
  let comments: string[] = [];
  let [dataRows, dataCells] = [0, 0];
  while (rows.length < MAX_ROWS && (rows.length < 3 || scanner.position < end) && scanner.next()) {
    if (scanner.isComment) comments = [...comments.slice(-1), scanner.source()];
    if (scanner.filled === 0 || isRule(scanner.source())) continue;
    const row = toRow(scanner, comments);
    rows.push(row);
    comments = [];
    if (!isValue(row.kinds[0])) continue;
    dataCells += row.cells.length;
    if (++dataRows >= ENOUGH_ROWS || (dataRows >= 4 && dataCells >= ENOUGH_CELLS)) break;
  }
  return { delimiter: scanner.delimiter, rows };
}

/** The most frequent number of cells; the earliest of equals. */
export function usualWidth(rows: readonly Row[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best), [0, 0])[0];
}

/** The evidence for a delimiter, most telling first, over the lines that every sample has reached. */
function evidence({ delimiter, rows }: Sample, lastLine: number): number[] {
  const split = rows.filter(({ cells, kinds, line }) => {
    const values = kinds.filter(isValue).length;
    const isGlued = kinds.some((kind, c) => kind === "broken" && /[,;|\t]|\d +[-+.\d]/.test(cells[c]));
    // Prose has spaces too: "Run 12" is not a row of two cells.
    const isProse = delimiter === " " && !isValue(kinds[0]) && 2 * values <= kinds.length;
    return line <= lastLine && cells.length >= 2 && values > 0 && !isGlued && !isProse;
  });
  const width = usualWidth(split);
  const even = split.filter(({ cells }) => cells.length === width);
  const headed = rows.some(({ cells, kinds }) => cells.length === width && !kinds.some(isValue));
  // A title with a number in it must not outvote a header that the delimiter splits as it splits the data.
  return [even.length + (headed && width > 0 ? 1.5 : 0), split.length];
}

/**
 * Lines like 12,5 are one number or two. They are two unless the file says otherwise: by a header of one name,
 * or by a fraction with a leading zero.
 */
function isOneCommaColumn(caller: string, { rows }: Sample): boolean {
  const first = rows.findIndex(({ kinds }) => kinds.some(isValue));
  const data = rows.slice(first);
  if (first < 0 || !data.every(({ source }) => /^[-+]?\d+(,\d+(e[-+]?\d+)?)?$/i.test(source))) return false;
  const header = first > 0 && rows[first - 1].line === data[0].line - 1 ? rows[first - 1] : undefined;
  if (rows.slice(0, first).some(({ cells }) => cells.length > 1)) return false;
  if (data.some(({ source }) => /,0\d/.test(source))) return true;
  if (!header) return false;
  if (data.some(({ cells }) => cells.length === 1) && !header.source.includes(" ")) return true;
  const { line, source } = data.find(({ cells }) => cells.length === 2) ?? data[0];
  throw new RangeError(
    `${caller}: line ${line}: "${source.slice(0, 40)}" may be two cells, or one number with a decimal comma; ` +
      `set the option delimiter or the option decimal to ","`,
  );
}

/** Samples the text from where `start` stands, with the delimiter that splits it best into numbers. */
export function bestSample(caller: string, start: Scanner, given?: Delimiter, decimal?: Decimal): Sample {
  const sampleBy = (delimiter: Delimiter): Sample =>
    takeSample(new Scanner(start.bytes, delimiter).seek(start.position, start.line + 1));
  if (given) return sampleBy(given);
  const head = start.bytes.subarray(start.position, start.position + MAX_BYTES);
  const samples = DELIMITERS.filter((mark) => mark === " " || head.includes(mark.charCodeAt(0))).map(
    sampleBy,
  );
  const lastLine = Math.min(...samples.map(({ rows }) => rows.at(-1)?.line ?? 0));
  const scored = samples.map((sample) => ({ sample, score: evidence(sample, lastLine) }));
  const { sample, score } = scored.sort((a, b) => b.score[0] - a.score[0] || b.score[1] - a.score[1])[0];
  if (sample.delimiter === ",") {
    const isBare = (row: Row): boolean => !row.kinds.some(isValue) || readWritten(row.source) !== undefined;
    if (decimal === "," ? sample.rows.every(isBare) : !decimal && isOneCommaColumn(caller, sample)) {
      return sampleBy("\t");
    }
  }
  const single = sample.rows.filter(
    ({ kinds, line }) => line <= lastLine && kinds.length === 1 && isValue(kinds[0]),
  );
  if (score[1] >= Math.max(single.length, 1)) return sample;
  // One column, or rows that no delimiter splits cleanly.
  if (single.length === 0)
    return samples.find(({ rows }) => rows.some(({ kinds }) => kinds.some(isValue))) ?? samples[0];
  const isSplit = sample.rows.some(
    ({ source, kinds }) => isValue(kinds[0]) && source.includes(sample.delimiter),
  );
  return isSplit ? sample : sampleBy("\t");
}
