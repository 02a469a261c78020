import { deflateSync } from "node:zlib";
import { encode } from "fast-png";
import { describe, expect, it } from "vitest";
import { readPng } from "../src/index.js";
import { pngChunk, pngFile, pngOf } from "./builders.js";

const size = { width: 11, height: 13 };
const each = (value) => Float64Array.from({ length: 11 * 13 }, (_, k) => value(k % 11, Math.floor(k / 11)));

describe.each([0, 1])("interlace %i", (interlace) => {
  const formats = [
    [0, 1],
    [0, 2],
    [0, 4],
    [0, 8],
    [0, 16],
    [2, 8],
    [2, 16],
    [4, 8],
    [4, 16],
    [6, 8],
    [6, 16],
  ];
  it.each(formats)("colour type %i, %i bits", (type, depth) => {
    const full = 2 ** depth - 1;
    const level = (x, y) => (7919 * x + 613 * y * y + (x >> 1)) % (full + 1);
    const pixel = (x, y) => [
      ...Array(type & 2 ? 3 : 1).fill(level(x, y)),
      ...(type & 4 ? [level(y, x)] : []),
    ];
    const { width, height, grey, alpha } = readPng(pngOf({ ...size, type, depth, interlace }, pixel));
    expect({ width, height }).toEqual(size);
    expect(grey).toEqual(each((x, y) => level(x, y) / full));
    expect(alpha).toEqual(type & 4 ? each((x, y) => level(y, x) / full) : undefined);
  });

  it.each([1, 2, 4, 8])("a palette of %i bits with transparency", (depth) => {
    const chunks = [pngChunk("PLTE", [255, 255, 255, 51, 51, 51]), pngChunk("tRNS", [102])];
    const { grey, alpha } = readPng(
      pngOf({ ...size, type: 3, depth, interlace, chunks }, (x, y) => [(x + y) % 2]),
    );
    expect(grey).toEqual(each((x, y) => ((x + y) % 2 ? 0.2 : 1)));
    expect(alpha).toEqual(each((x, y) => ((x + y) % 2 ? 1 : 0.4)));
  });
});

it("reads what another encoder writes", () => {
  const data = Uint16Array.of(0, 13107, 65535, 0, 0, 26214);
  expect([...readPng(encode({ width: 3, height: 2, channels: 1, depth: 16, data })).grey]).toEqual([
    0, 0.2, 1, 0, 0, 0.4,
  ]);
});

it("takes one grey level as transparent when the file says so", () => {
  const file = pngOf({ width: 3, height: 1, chunks: [pngChunk("tRNS", [0, 1])] }, (x) => [x]);
  expect([...readPng(file).alpha]).toEqual([1, 0, 1]);
});

it("refuses colour, with its place", () => {
  const file = pngOf({ ...size, type: 2 }, (x, y) => [x === 3 && y === 1 ? 200 : 0, 0, 0]);
  expect(() => readPng(file)).toThrow(/column 4, row 2 has the colour \(200, 0, 0\)/);
});

it("refuses a file cut at any length, or with any byte of its content changed", () => {
  const file = pngOf(size, (x, y) => [x * y]);
  for (let at = 8; at < file.length; at++) expect(() => readPng(file.subarray(0, at))).toThrow(/truncated/);
  for (let at = 0; at < file.length - 12; at++) {
    expect(() => readPng(file.map((byte, k) => (k === at ? byte ^ 16 : byte)))).toThrow(RangeError);
  }
});

it("refuses headers and data that disagree, without unpacking them", () => {
  const packed = deflateSync(Buffer.alloc(1000));
  expect(() => readPng(pngFile({ width: 1e5, height: 1e5, packed }))).toThrow(/100000 × 100000/);
  expect(() => readPng(pngFile({ width: 8000, height: 8000, packed }))).toThrow(/fewer pixels/);
  expect(() => readPng(pngFile({ width: 40, height: 40, packed }))).toThrow(/fewer pixels/);
  expect(() => readPng(pngFile({ width: 4, height: 4, packed }))).toThrow(/more pixels/);
});
