// Files made byte by byte from the specifications, so that the tests can also make wrong ones.
import { crc32, deflateSync } from "node:zlib";

export function npyFile(header, data = Buffer.alloc(0)) {
  const start = Buffer.from(`\x93NUMPY\x01\0\0\0${header}\n`, "latin1");
  start.writeUInt16LE(header.length + 1, 8);
  return Buffer.concat([start, data]);
}

export function pngChunk(type, content) {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), Buffer.from(content), Buffer.alloc(4)]);
  bytes.writeUInt32BE(content.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

export function pngFile({ width, height, depth = 8, type = 0, interlace = 0, packed, chunks = [] }) {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, depth, type, 0, 0, interlace]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  const parts = [packed.subarray(0, 5), packed.subarray(5)].map((part) => pngChunk("IDAT", part));
  const signature = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
  return Buffer.concat([signature, pngChunk("IHDR", header), ...chunks, ...parts, pngChunk("IEND", [])]);
}

/** The pass of each pixel in a tile of an interlaced picture. */
const PASSES = [
  "16462646",
  "77777777",
  "56565656",
  "77777777",
  "36463646",
  "77777777",
  "56565656",
  "77777777",
];

function predict(filter, a, b, c) {
  const nearest = [a, b, c].sort((p, q) => Math.abs(a + b - c - p) - Math.abs(a + b - c - q))[0];
  return [0, a, b, Math.floor((a + b) / 2), nearest][filter];
}

/** A picture whose pixel (x, y) has the samples `pixel(x, y)`. The rows take each filter in turn. */
export function pngOf(format, pixel) {
  const { width, height, depth = 8, interlace = 0 } = format;
  const gap = Math.ceil((pixel(0, 0).length * depth) / 8);
  const raw = [];
  for (const pass of interlace ? "1234567" : "0") {
    let above = [];
    for (let y = 0; y < height; y++) {
      const xs = [...Array(width).keys()].filter((x) => !interlace || PASSES[y % 8][x % 8] === pass);
      const bits = xs
        .flatMap((x) => pixel(x, y).map((sample) => sample.toString(2).padStart(depth, "0")))
        .join("");
      const row = (bits.match(/.{1,8}/g) ?? []).map((byte) => Number.parseInt(byte.padEnd(8, "0"), 2));
      if (row.length === 0) continue;
      const filter = (y + Number(pass)) % 5;
      raw.push(
        filter,
        ...row.map(
          (byte, i) => byte - predict(filter, row[i - gap] ?? 0, above[i] ?? 0, above[i - gap] ?? 0),
        ),
      );
      above = row;
    }
  }
  return pngFile({ ...format, packed: deflateSync(Buffer.from(raw)) });
}
