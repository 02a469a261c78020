import { crc32, deflateSync } from "node:zlib";

/** A square 16-bit grey PNG file around its compressed rows. */
export function wrapPng(side: number, packed: Buffer): Buffer {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 16, 0, 0, 0, 0]);
  for (const at of [0, 4]) header.writeUInt32BE(side, at);
  const chunks = Object.entries({ IHDR: header, IDAT: packed, IEND: Buffer.alloc(0) }).map(
    ([type, content]) => {
      const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), content, Buffer.alloc(4)]);
      chunk.writeUInt32BE(content.length);
      chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
      return chunk;
    },
  );
  return Buffer.concat([Buffer.from("\x89PNG\r\n\x1a\n", "latin1"), ...chunks]);
}

/** A square picture with levels from 0 (black) to 1 (white); rows count from the top. */
export function greyPng(side: number, level: (column: number, row: number) => number): Buffer {
  const rows = Array.from({ length: side }, (_, row) => {
    const bytes = Buffer.alloc(1 + 2 * side);
    for (let column = 0; column < side; column++)
      bytes.writeUInt16BE(Math.round(65535 * level(column, row)), 1 + 2 * column);
    return bytes;
  });
  return wrapPng(side, deflateSync(Buffer.concat(rows), { level: 9 }));
}
