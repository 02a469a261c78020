// The container of a PNG file (ISO/IEC 15948): chunks, checksums, inflation and row filters. Written here because
// general decoders inflate without bound, and fill a short picture with black instead of refusing it.
import { Unzlib } from "fflate";
import { foreignFormat, startsWith } from "./input.js";

export function refusePng(cause: string): never {
  throw new RangeError(`readPng: ${cause}`);
}

function crcTable(): Int32Array {
  return Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
    return crc;
  });
}

/** The contents of the chunks that matter here, by type, with their checksums verified. */
export function readChunks(bytes: Uint8Array): Map<string, Uint8Array[]> {
  if (!startsWith(bytes, "\x89PNG\r\n\x1a\n")) {
    const what =
      bytes.length === 0 ? "empty" : startsWith(bytes, "\x89PNG") ? "damaged" : foreignFormat(bytes);
    refusePng(`the file is not a PNG picture${what ? `: it is ${what}` : ""}`);
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const table = crcTable();
  const chunks = new Map<string, Uint8Array[]>(["IHDR", "PLTE", "tRNS", "IDAT"].map((type) => [type, []]));
  for (let at = 8; ; ) {
    const end = at + 12 > bytes.length ? bytes.length : at + 8 + view.getUint32(at);
    if (end + 4 > bytes.length) refusePng(`the PNG file is truncated: it ends in the chunk at byte ${at}`);
    const type = String.fromCharCode(...bytes.subarray(at + 4, at + 8));
    if (type === "IEND") return chunks;
    let crc = -1;
    for (let i = at + 4; i < end; i++) crc = table[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
    if (~crc !== view.getInt32(end))
      refusePng(`the PNG file is damaged: the chunk at byte ${at} fails its checksum`);
    chunks.get(type)?.push(bytes.subarray(at + 8, end));
    at = end + 4;
  }
}

/** Deflate expands by at most 1032 to 1, so a slice of this size gives at most 17 MB at a time. */
const SLICE = 2 ** 14;
const MAX_EXPANSION = 1032;

/** Inflates to exactly `size` bytes, and stops as soon as the data prove longer. */
export function inflateExactly(parts: readonly Uint8Array[], size: number): Uint8Array {
  const short = `the PNG file is truncated or damaged: it holds fewer pixels than its header says`;
  if (parts.reduce((sum, part) => sum + part.length, 0) * MAX_EXPANSION < size) refusePng(short);
  const raw = new Uint8Array(size);
  let filled = 0;
  const inflater = new Unzlib((piece) => {
    if (filled + piece.length <= size) raw.set(piece, filled);
    filled += piece.length;
  });
  try {
    for (const part of parts) {
      for (let at = 0; at < part.length && filled <= size; at += SLICE)
        inflater.push(part.subarray(at, at + SLICE));
    }
    if (filled <= size) inflater.push(new Uint8Array(0), true);
  } catch {
    refusePng("the PNG file is damaged: its pixels cannot be unpacked");
  }
  if (filled > size) refusePng("the PNG file is damaged: it holds more pixels than its header says");
  return filled === size ? raw : refusePng(short);
}

function paeth(left: number, above: number, corner: number): number {
  const toLeft = Math.abs(above - corner);
  const toAbove = Math.abs(left - corner);
  const toCorner = Math.abs(left + above - 2 * corner);
  return toLeft <= toAbove && toLeft <= toCorner ? left : toAbove <= toCorner ? above : corner;
}

/** Undoes a row's filter in place. `gap` is the number of bytes in a pixel, at least 1. */
export function unfilter(filter: number, row: Uint8Array, previous: Uint8Array, gap: number): void {
  if (filter > 4) refusePng(`the PNG file is damaged: a row has the unknown filter ${filter}`);
  for (let i = 0; filter > 0 && i < row.length; i++) {
    const left = i < gap ? 0 : row[i - gap];
    if (filter === 1) row[i] += left;
    else if (filter === 2) row[i] += previous[i];
    else if (filter === 3) row[i] += (left + previous[i]) >> 1;
    else row[i] += paeth(left, previous[i], i < gap ? 0 : previous[i - gap]);
  }
}
