import { expect, it } from "vitest";
import { readNpy, readTable, writeNpy } from "../src/index.js";
import { npyFile } from "./builders.js";
import files from "./fixtures/npy.json";

const bytesOf = (base64) => Buffer.from(base64, "base64");

it.each(Object.entries(files.counting))("reads NumPy's %s in row-major order", (name, file) => {
  const type = name[1];
  const expected = Float64Array.from({ length: 24 }, (_, k) =>
    type === "u" ? k : type === "i" ? k - 5 : (k - 5) / 4,
  );
  const { shape, re, im } = readNpy(bytesOf(file));
  expect([shape, re]).toEqual([[2, 3, 4], expected]);
  expect(im?.map((x) => x + 0)).toEqual(type === "c" ? expected.map((x) => 0 - 2 * x) : undefined);
});

it("reads booleans, version 2, and the extremes of half precision", () => {
  expect([...readNpy(bytesOf(files.booleans)).re]).toEqual([1, 0, 1]);
  expect([...readNpy(bytesOf(files.version2)).re]).toEqual([1.5, 2.5]);
  expect([...readNpy(bytesOf(files.halves)).re]).toEqual([
    65504,
    2 ** -24,
    Number.POSITIVE_INFINITY,
    Number.NaN,
  ]);
});

it.each(["<f8 C", "<c16 C"])("writes the same bytes as NumPy for %s", (name) => {
  const file = bytesOf(files.counting[name]);
  expect(Buffer.from(writeNpy(readNpy(file)))).toEqual(file);
});

it("reads arrays and records as tables", () => {
  for (const file of [files.columns, files.columnsFortran]) {
    expect([...readTable(bytesOf(file)).numbers(1)]).toEqual([5, 6, 7]);
  }
  const wide = readTable(bytesOf(files.rows));
  expect([wide.rowCount, wide.numbers(1)[8], wide.warnings.length]).toEqual([9, 64, 1]);
  const records = readTable(bytesOf(files.records));
  expect(records.names).toEqual(["when", "flow", "n"]);
  expect([...records.numbers("when")]).toEqual([0, 0.499999999, 86399.999999999]);
  expect([...records.numbers("flow"), ...records.numbers("n")]).toEqual([1.5, 2, 3, -1, 0, 1]);
  expect(() => readTable(bytesOf(files.halves)).numbers(0)).toThrow(/row 3, column 1: Infinity/);
});

it("refuses a file cut at any length", () => {
  const file = bytesOf(files.columns);
  for (let length = 6; length < file.length; length++)
    expect(() => readNpy(file.subarray(0, length))).toThrow(/truncated/);
});

it.each([
  ["{'descr': '<f8', 'fortran_order': False, 'shape': (100000, 100000), }", /at most 268435456 values/],
  ["{'descr': '<f8', 'fortran_order': False, 'shape': (16000, 16000), }", /truncated.*2048000000 bytes/],
  ["{'descr': '<f8', 'fortran_order': False, 'shape': (-1,), }", /'shape'/],
  ["{'descr': '<f8', 'shape': (1,), }", /'fortran_order'/],
  ["{'descr': '|O', 'fortran_order': False, 'shape': (1,), }", /Python objects/],
  ["{'descr': '<U1', 'fortran_order': False, 'shape': (2,), }", /got text/],
  ["{'descr': '<f4', 'fortran_order': False, 'shape': (1,), }", /more than one array/],
])("refuses %s", (header, message) => {
  expect(() => readNpy(npyFile(header, Buffer.alloc(8)))).toThrow(message);
});
