import { describe } from "@trapezia/core";

/** An array of any number of dimensions, flat and row-major. `im` is present only for complex data. */
export interface NumericArray {
  shape: number[];
  re: Float64Array;
  im?: Float64Array;
}

/** The most values that a reader returns: 2 GB of doubles, or a grid of 16384² or 640³. */
export const MAX_VALUES = 2 ** 28;

export function toBytes(caller: string, source: unknown): Uint8Array {
  // A plain view, also of a Node Buffer, so that the scanning loops see one type.
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  if (source instanceof ArrayBuffer) return new Uint8Array(source);
  throw new TypeError(`${caller}: the file must be given as a Uint8Array, got ${describe(source)}`);
}

export function startsWith(bytes: Uint8Array, signature: string): boolean {
  return [...signature].every((character, i) => bytes[i] === character.charCodeAt(0));
}

/** The format of a file, by its first bytes. Whatever is neither `.npy` nor PNG is taken for text. */
export function detectFormat(source: Uint8Array): "npy" | "png" | "text" {
  const bytes = toBytes("detectFormat", source);
  if (startsWith(bytes, "\x93NUMPY")) return "npy";
  return startsWith(bytes, "\x89PNG") ? "png" : "text";
}

/** What a file that cannot be read seems to be, with the way out; undefined when it is not recognised. */
export function foreignFormat(bytes: Uint8Array): string | undefined {
  const signatures = [
    [
      "PK\x03\x04",
      "a ZIP archive, such as .xlsx or .npz; save the sheet as CSV, or the array with numpy.save",
    ],
    ["\xd0\xcf\x11\xe0", "an .xls workbook; save the sheet as CSV"],
    ["\x1f\x8b", "compressed with gzip; unpack it first"],
    ["\xff\xd8\xff", "a JPEG picture; save it as a grey PNG"],
    ["II*\0", "a TIFF picture; save it as a grey PNG"],
    ["MM\0*", "a TIFF picture; save it as a grey PNG"],
    ["\x89PNG", "a PNG picture"],
    ["\x89HDF", "an HDF5 file; save the array as .npy or CSV"],
    ["MATLAB 5.0 MAT", "a MATLAB file; save the array as CSV with writematrix"],
    ["%PDF-", "a PDF document"],
  ];
  return signatures.find(([signature]) => startsWith(bytes, signature))?.[1];
}
