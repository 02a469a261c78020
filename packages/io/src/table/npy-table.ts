import { readElements, readNpyHeader } from "../npy-format.js";
import { defaultName, type TableSource } from "./table.js";

/** A one-dimensional array is a column, a two-dimensional one has a column for each series, and records are rows. */
export function readNpyTable(caller: string, bytes: Uint8Array): TableSource {
  const { shape, isFortran, fields, itemSize, data } = readNpyHeader(caller, bytes);
  const hasHeader = fields[0].name !== undefined;
  if (shape.length < 1 || shape.length > (hasHeader ? 1 : 2) || shape.includes(0)) {
    throw new RangeError(
      `${caller}: a table needs an array of 1 or 2 dimensions with values in it, got the shape (${shape.join(", ")})`,
    );
  }
  if (fields.some(({ type }) => type === "c")) {
    throw new RangeError(
      `${caller}: a table needs real numbers, got complex ones; save the two parts as columns`,
    );
  }
  const [rows, columns = 1] = shape;
  // numpy.save("f", [x, y]) puts each series in a row. Nobody brings three samples of each of many series.
  const isWide = columns > rows && (rows === 1 || (rows <= 3 && columns > 4 * rows));
  const [rowCount, width] = isWide ? [columns, rows] : [rows, hasHeader ? fields.length : columns];
  if (width > 65536) throw new RangeError(`${caller}: a table may have at most 65536 columns, got ${width}`);
  const names = Array.from({ length: width }, (_, c) => fields[c]?.name ?? defaultName(c));
  const fieldOf = (column: number) => fields[hasHeader ? column : 0];
  const read = (column: number): Float64Array => {
    const isContiguous = hasHeader || isFortran !== isWide;
    const first = hasHeader ? 0 : isContiguous ? column * rowCount : column;
    return readElements(
      data,
      fieldOf(column),
      first * itemSize,
      (isContiguous ? 1 : width) * itemSize,
      rowCount,
    );
  };
  return {
    names,
    units: [],
    rowCount,
    hasHeader,
    delimiter: ",",
    decimal: ".",
    warnings:
      isWide && rows > 1
        ? [`the array has the shape (${shape.join(", ")}), so each of its rows was read as a series`]
        : [],
    kind: (column) => ("Mm".includes(fieldOf(column).type) ? "time" : "number"),
    numbers(column) {
      const values = read(column);
      const row = values.findIndex((value) => !Number.isFinite(value));
      if (row < 0) return values;
      throw new RangeError(
        `${caller}: row ${row + 1}, column ${column + 1}: ${values[row]} is not a finite number`,
      );
    },
    place: (row) => `row ${row + 1}`,
    text: (column) => Array.from(read(column), String),
  };
}
