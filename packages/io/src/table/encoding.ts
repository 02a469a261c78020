import { describe } from "@trapezia/core";
import { foreignFormat, startsWith } from "../input.js";

/** Bytes 0x80 to 0x9F of Windows-1252, which Node's own decoder reads as Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
/** Decoding in pieces keeps clear of the limit on the length of a string. */
const PIECE = 2 ** 24;

let strictUtf8: TextDecoder | undefined;

/** The text of a stretch of bytes: UTF-8 where that is valid, Windows-1252 otherwise. */
export function decodeText(bytes: Uint8Array, from: number, to: number): string {
  let text = "";
  let at = from;
  // Short ASCII cells are nearly all cells, and the decoder costs more to call than they do to copy.
  if (to - from <= 12) for (; at < to && bytes[at] < 0x80; at++) text += String.fromCharCode(bytes[at]);
  if (at === to) return text;
  const part = bytes.subarray(from, to);
  try {
    strictUtf8 ??= new TextDecoder("utf-8", { fatal: true });
    return strictUtf8.decode(part);
  } catch {
    const latin1 = new TextDecoder("latin1").decode(part);
    return latin1.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
  }
}

/** UTF-16 shows itself by a byte-order mark, or by the zero byte beside each ASCII character. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, "\xff\xfe")) return "utf-16le";
  if (startsWith(bytes, "\xfe\xff")) return "utf-16be";
  const head = bytes.subarray(0, 512);
  const zeros = [0, 0];
  for (let i = 0; i < head.length; i++) if (head[i] === 0) zeros[i % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) <= head.length / 4) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function transcode(caller: string, bytes: Uint8Array, encoding: string): Uint8Array {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding);
  } catch {
    throw new RangeError(
      `${caller}: the option encoding must name a text encoding, such as windows-1251, got ${describe(encoding)}`,
    );
  }
  if (decoder.encoding === "windows-1252") return bytes;
  const pieces: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at += PIECE) {
    const text = decoder.decode(bytes.subarray(at, at + PIECE), { stream: at + PIECE < bytes.length });
    pieces.push(new TextEncoder().encode(text));
  }
  return joinBytes(pieces);
}

export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length === 1) return pieces[0];
  const joined = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    joined.set(piece, at);
    at += piece.length;
  }
  return joined;
}

/** A text file as bytes in which ASCII stands for itself, without its byte-order mark. */
export function toNarrowText(caller: string, file: Uint8Array, encoding?: string): Uint8Array {
  const foreign = foreignFormat(file);
  if (foreign) throw new RangeError(`${caller}: the file is not a table of text: it is ${foreign}`);
  const label = encoding ?? wideEncoding(file);
  let bytes = label === undefined ? file : transcode(caller, file, label);
  while (startsWith(bytes, "\xef\xbb\xbf")) bytes = bytes.subarray(3);
  // DOS programs end a file with Ctrl-Z.
  if (bytes.at(-1) === 0x1a) bytes = bytes.subarray(0, -1);
  if (bytes.subarray(0, 4096).includes(0)) {
    throw new RangeError(
      `${caller}: the file holds zero bytes, so it is not text in UTF-8, UTF-16 or a code page`,
    );
  }
  return bytes;
}
