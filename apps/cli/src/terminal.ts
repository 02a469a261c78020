// The standard streams, used synchronously: a solve holds the event loop, and its progress must still show.
import { fstatSync, readFileSync, readSync, writeSync } from "node:fs";

/** What the command needs from the world around it. */
export interface Terminal {
  /** The folder that relative paths start from. */
  folder: string;
  /** The width of standard error if it is a terminal, else 0. */
  columns(): number;
  readInput(): Uint8Array;
  writeOutput(data: string | Uint8Array): void;
  writeError(text: string): void;
}

export const errorCode = (error: unknown): string | undefined =>
  (error as { code?: string } | undefined)?.code;

/** Another process may have left a pipe non-blocking; then wait for it instead of failing. */
function patiently(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) === "EOF") return 0;
      if (errorCode(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

function writeAll(descriptor: number, data: string | Uint8Array): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let at = 0; at < bytes.length; ) at += patiently(() => writeSync(descriptor, bytes, at));
}

/** The most that Node reads from a file at once; a stream gets the same limit. */
const MAX_BYTES = 2 ** 31 - 1;

export function readAll(descriptor: number): Uint8Array {
  if (fstatSync(descriptor).isFile()) return readFileSync(descriptor);
  const buffer = Buffer.allocUnsafe(2 ** 16);
  const pieces: Buffer[] = [];
  for (let total = 0; total <= MAX_BYTES; ) {
    const count = patiently(() => readSync(descriptor, buffer));
    if (count === 0) return Buffer.concat(pieces);
    pieces.push(Buffer.from(buffer.subarray(0, count)));
    total += count;
  }
  throw Object.assign(new Error("too large"), { code: "ERR_FS_FILE_TOO_LARGE" });
}

export function processTerminal(): Terminal {
  return {
    folder: ".",
    columns: () => (process.stderr.isTTY && process.env.TERM !== "dumb" ? process.stderr.columns || 80 : 0),
    readInput: () => readAll(0),
    writeOutput: (data) => writeAll(1, data),
    writeError(text) {
      try {
        writeAll(2, text);
      } catch {
        // With standard error closed there is nobody to tell, and the result may still be wanted.
      }
    },
  };
}
