import { describe } from "@trapezia/core";
import type { Cells } from "./cells.js";
import { Mark } from "./plain-number.js";
import { toRow } from "./sample.js";
import { type Decimal, readComplex, readWritten } from "./written-number.js";

export interface DecimalClues {
  given?: Decimal;
  /** The union of the `Mark`s seen anywhere in the file. */
  marks: number;
  /** Semicolons separate cells where commas mark decimals. */
  hasSemicolons: boolean;
}

const SURE = Mark.point | Mark.comma;

/** The decimal mark of a column: by its own cells, else by the rest of the file, else by custom. */
function decimalOf(own: number, { given, marks, hasSemicolons }: DecimalClues): Decimal | undefined {
  if (given) return given;
  const sure = own & SURE || marks & SURE;
  if (sure === Mark.point) return ".";
  if (sure === Mark.comma) return ",";
  if (own & SURE) return undefined;
  if (!(own & Mark.unsureComma)) return ".";
  return hasSemicolons && !(own & Mark.unsurePoint) ? "," : undefined;
}

export function refuseCell(cells: Cells, row: number, column: number, need: string): never {
  const text = cells.row(row).text(column);
  const { kinds, line } = toRow(cells.row(row), []);
  let hint = "";
  if (kinds[column] === "text" && row === 0 && cells.layout.names.length === 0) {
    hint = `; if line ${line} is a header, set the option header; if a title, set the option skip to ${line}`;
  } else if (kinds.length > 1 && row < 50 && kinds.every((kind) => kind === "text")) {
    hint = `; if the table starts here, set the option skip to ${line - 1}`;
  }
  const cause =
    text === "" ? `the cell is empty, where ${need} is needed` : `${describe(text)} is not ${need}`;
  cells.refuse(row, column, cause + hint);
}

/** The finite numbers of a column. With `imaginary`, cells may be complex, and it is told their imaginary parts. */
export function numberColumn(
  cells: Cells,
  column: number,
  clues: DecimalClues,
  imaginary?: (row: number, value: number) => void,
): Float64Array {
  const { plain, rowCount } = cells;
  const { width } = cells.layout;
  const values = new Float64Array(rowCount);
  let marks = cells.marks[column];
  for (let row = 0; row < rowCount; row++) {
    values[row] = plain[row * width + column];
    if (!Number.isNaN(values[row])) continue;
    const text = cells.row(row).text(column);
    const complex = imaginary && readComplex(text);
    const written = complex ? undefined : readWritten(text);
    if (complex && Number.isFinite(complex.im)) {
      values[row] = complex.re;
      imaginary?.(row, complex.im);
    } else if (written) {
      marks |= written.mark;
      values[row] = written.mark & (Mark.comma | Mark.unsureComma) ? written.comma : written.point;
    }
    if (!Number.isFinite(values[row])) refuseCell(cells, row, column, "a finite number");
  }

  // So far every lone point or comma has been read as a decimal mark. Look again at those that may not be one.
  const decimal = decimalOf(marks, clues);
  const unsure = { ".": Mark.unsureComma, ",": Mark.unsurePoint, none: Mark.unsurePoint | Mark.unsureComma };
  const contrary = clues.given === undefined ? 0 : decimal === "." ? Mark.comma : Mark.point;
  const suspect = marks & (unsure[decimal ?? "none"] | contrary);
  for (let row = 0; suspect !== 0 && row < rowCount; row++) {
    const text = cells.row(row).text(column);
    const written = readWritten(text);
    if (!written || !(written.mark & suspect)) continue;
    if (decimal === undefined) {
      const readings = `${describe(text)} may be ${written.point} or ${written.comma}`;
      cells.refuse(row, column, `${readings}; set the option decimal to "." or ","`);
    }
    values[row] = decimal === "." ? written.point : written.comma;
    if (Number.isNaN(values[row]))
      refuseCell(cells, row, column, `a number with the decimal mark "${decimal}"`);
  }
  return values;
}
