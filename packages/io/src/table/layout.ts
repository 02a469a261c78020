// Where the data begin, and which of the lines above them hold the names and the units.
// The guiding rule: a line that might be a damaged row of data is never dropped as a title.
import { type CellKind, isValue, type Row, type Sample, toRow, usualWidth } from "./sample.js";
import { type Delimiter, Scanner } from "./scanner.js";

export type ColumnKind = "number" | "time" | "text";

export interface Layout {
  first: Row;
  width: number;
  /** Empty when the file has no header. */
  names: string[];
  units: string[];
  /** The other line that may have been meant as the header. */
  aliases: string[];
  /** "empty" for a column with nothing in the sample. */
  kinds: (ColumnKind | "empty")[];
  warnings: string[];
}

const UNIT_WORDS =
  "units?|secs?|seconds?|min|minutes?|hrs?|hours?|days?|years?|deg(rees?)? ?[CF]?|met(er|re)s?|volts?|amps?|counts?|ppm|ppb|rpm|psi|dB|ft|in|mph|cfs|gpm|knots?|kt|lbf?|atm|mmHg|Torr|percent|pct|lx|lux|Sv|Bq|UTC|[yY]{4}.\\S+|[hH]{2}:\\S+|a\\.?u\\.?";
const UNIT_SYMBOLS =
  "[GMkhcmuµμnp]?(m|s|g|A|K|V|W|J|N|Pa|Hz|l|L|mol|bar|Wh|eV|rad|Ω|Ohm|T)|h|d|C|F|°[CF]?|%|-+|1|[$€£]";

function isUnit(cell: string): boolean {
  if (/^(\(.*\)|\[.*\]|<.*>)$/.test(cell)) return true;
  const factor = new RegExp(`^((${UNIT_SYMBOLS})(\\^?-?\\d|[⁻¹²³]+)?|${UNIT_WORDS})$`);
  return cell.length <= 30 && (factor.test(cell) || cell.split(/[/*· ]/).every((part) => factor.test(part)));
}

/** The last run of rows with values in them, which lies below any preamble. */
function bodyOf(rows: readonly Row[]): Row[] {
  const runs: Row[][] = [[]];
  for (const row of rows) {
    if (row.kinds.some(isValue)) runs[runs.length - 1].push(row);
    else runs.push([]);
  }
  return runs.findLast((run) => run.length >= 2) ?? runs.find((run) => run.length > 0) ?? [];
}

function columnKind(body: readonly Row[], column: number): ColumnKind | "empty" {
  const count = (kind: CellKind): number => body.filter(({ kinds }) => kinds[column] === kind).length;
  const [numbers, times, broken, texts] = [count("number"), count("time"), count("broken"), count("text")];
  if (numbers + times + broken + texts === 0) return "empty";
  if (texts > numbers + times + broken) return "text";
  return times > numbers ? "time" : "number";
}

/** pandas heads unnamed columns ",0,1,2". */
const isCountingHeader = ({ cells }: Row): boolean =>
  cells.length > 1 && cells.every((cell, c) => cell === (c === 0 ? "" : String(c - 1)));

/** The index of the first row of data: the first complete one, or the doubtful ones just above it. */
function firstDataRow(rows: readonly Row[], kinds: Layout["kinds"], body: readonly Row[]): number {
  const numeric = kinds.flatMap((kind, c) => (kind === "number" || kind === "time" ? [c] : []));
  const width = usualWidth(body);
  const isComplete = (row: Row): boolean =>
    numeric.length > 0 && numeric.every((c) => c >= width || row.kinds[c] === kinds[c]);
  const isDoubtful = (row: Row): boolean => {
    const isNumeric = (c: number): boolean => isValue(row.kinds[c]) || row.kinds[c] === "broken";
    if (!numeric.some(isNumeric) || isCountingHeader(row)) return false;
    if (row.kinds[numeric[0]] !== "text") return true;
    // Neither a setting of another width ("Rate,100") nor a row of units ("s,1").
    return row.cells.length === width && !row.cells.every(isUnit);
  };
  let first = rows.findIndex(isComplete);
  if (first < 0) first = rows.indexOf(body[0]);
  const isAdjacent = (above: number): boolean =>
    rows[above].kinds[numeric[0]] !== "text" || rows[above].line === rows[above + 1].line - 1;
  while (first > 0 && isDoubtful(rows[first - 1]) && isAdjacent(first - 1)) first--;
  // A whole row of data further up means that the text in between is damage, not a header.
  const stray = rows
    .slice(0, first)
    .findIndex((row) => row.cells.length > 1 && row.kinds.every((kind) => kind === "number"));
  return stray >= 0 && rows[stray].cells.length === width ? stray : first;
}

/** The cells of a line of names. Between spaces, "time (s)" is one name, and so may be "air speed". */
function namesIn(row: Row, delimiter: Delimiter, width: number): string[] {
  if (delimiter !== " " || row.cells.length === width) return row.cells;
  const splits = [/(?<!\s)\s+(?![\s([])/, /\s{2,}|\t/].map((gap) => row.source.split(gap));
  return splits.find((cells) => cells.length === width) ?? row.cells;
}

/** NumPy and gnuplot put the header in a comment. */
function commentRows({ comments, line }: Row, delimiter: Delimiter, width: number): Row[] {
  return comments.flatMap((comment, k) => {
    const bytes = new TextEncoder().encode(comment.replace(/^([#%!/]+\s*|```.*)/, ""));
    for (const mark of [delimiter, ",", " "] as const) {
      const scanner = new Scanner(bytes, mark);
      const row = scanner.next() ? toRow(scanner, []) : undefined;
      const cells = row ? namesIn(row, mark, width) : [];
      if (row && cells.length === width && !row.kinds.some(isValue)) {
        return [{ ...row, cells, line: line - comments.length + k }];
      }
    }
    return [];
  });
}

/** The names and units among the rows above the data. */
function headings(
  caller: string,
  above: Row[],
  first: Row,
  delimiter: Delimiter,
  kinds: Layout["kinds"],
): string[][] {
  const width = kinds.length;
  const cellsOf = (row: Row | undefined): string[] => (row ? namesIn(row, delimiter, width) : []);
  const [lower, upper] = [cellsOf(above.at(-1)), cellsOf(above.at(-2))];
  const isFull = (cells: string[]): boolean => cells.length >= width && cells.slice(1).every(Boolean);
  const areNeighbours =
    above.length >= 2 && above[above.length - 2].line === above[above.length - 1].line - 1;
  const units = lower.filter((cell) => cell !== "" && isUnit(cell)).length;
  const isUnitsRow = units > 0 && (2 * units >= lower.filter(Boolean).length || !isFull(lower));
  // A row of groups repeats itself or has gaps, and a title is a phrase.
  const mayBeNames =
    isFull(upper) && new Set(upper).size === upper.length && (width > 1 || !upper[0].includes(" "));
  if (areNeighbours && mayBeNames && isUnitsRow) return [upper, lower];
  if (lower.length === width || (lower.length > width && delimiter !== " ")) return [lower];
  if (lower.length === width - 1) {
    // One name for a date and its time of day; or, as R writes, none for the row numbers.
    const time = kinds.findIndex((kind, c) => kind === "time" && kinds[c + 1] === "time");
    if (time >= 0) return [lower.toSpliced(time + 1, 0, "")];
    if (delimiter === " " && /^"1"/.test(first.source)) return [["", ...lower]];
  }
  if (lower.length < 2 || delimiter === " ") return [];
  const { line, source } = above[above.length - 1];
  if (source.endsWith(delimiter)) return [lower];
  const cause = delimiter === "," ? "if commas also mark decimals, save with semicolons; " : "";
  throw new RangeError(
    `${caller}: line ${line} has ${lower.length} names, but line ${first.line} has ${first.cells.length} cells; ` +
      `${cause}if line ${line} is a title, set the option skip to ${line}`,
  );
}

export function findLayout(caller: string, { rows, delimiter }: Sample, header?: boolean): Layout {
  if (rows.length === 0) throw new RangeError(`${caller}: the file is empty: it has no rows of data`);
  const body = bodyOf(header ? rows.slice(1) : rows);
  if (body.length === 0) {
    const { line, source } = rows[Math.min(1, rows.length - 1)];
    const excerpt = JSON.stringify(source.slice(0, 60));
    throw new RangeError(`${caller}: the file has no rows of numbers; line ${line} reads ${excerpt}`);
  }
  const kindsTo = (width: number): Layout["kinds"] =>
    Array.from({ length: width }, (_, c) => columnKind(body, c));
  const kinds = kindsTo(usualWidth(body));
  const start = header === undefined ? firstDataRow(rows, kinds, body) : Number(header);
  const first = rows[start];
  let found = header ? [namesIn(rows[0], delimiter, kinds.length)] : [];
  if (header === undefined) {
    found = headings(caller, rows.slice(0, start), first, delimiter, kinds);
    if (found.length === 0)
      found = headings(caller, commentRows(first, delimiter, kinds.length), first, delimiter, kinds);
  }
  const [names = [], units = []] = found;
  const width = Math.max(kinds.length, names.length);
  // Two lines that could each be the header: the lower may instead be a row of data with no number left in it.
  const [upper, lower] = [rows[start - 2], rows[start - 1]];
  const isUnsure =
    header === undefined &&
    found.length === 1 &&
    upper?.line === lower?.line - 1 &&
    upper.cells.length === width &&
    !upper.kinds.some(isValue);
  const warnings = isUnsure
    ? [`line ${lower.line} was taken for the names, and line ${upper.line} for a title`]
    : [];
  return {
    first,
    width,
    names,
    units,
    aliases: isUnsure ? upper.cells : units,
    kinds: kindsTo(width),
    warnings,
  };
}
