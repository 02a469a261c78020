export { type Formula, parseFormula } from "./formula/formula.js";
export { detectFormat, type NumericArray } from "./input.js";
export { readNpy, writeNpy } from "./npy.js";
export { type GreyImage, readPng } from "./png.js";
export { type Matrix, readMatrix } from "./table/read-matrix.js";
export { readTable } from "./table/read-table.js";
export type { Table } from "./table/table.js";
export type { TableOptions } from "./table/text-table.js";
export { type CsvColumn, type CsvOptions, writeCsv } from "./table/write-csv.js";
