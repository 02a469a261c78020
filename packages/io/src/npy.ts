import { checkInteger, describe, toFloat64 } from "@trapezia/core";
import { type NumericArray, toBytes } from "./input.js";
import { readElements, readNpyHeader } from "./npy-format.js";

/** Column-major values in row-major order. */
function toRowMajor(values: Float64Array, shape: readonly number[]): Float64Array {
  const result = new Float64Array(values.length);
  let next = 0;
  const copy = (axis: number, from: number, stride: number): void => {
    for (let i = 0; i < shape[axis]; i++) {
      if (axis === shape.length - 1) result[next++] = values[from + i * stride];
      else copy(axis + 1, from + i * stride, stride * shape[axis]);
    }
  };
  if (values.length > 0) copy(0, 0, 1);
  return result;
}

/**
 * Reads a NumPy `.npy` file of booleans, integers, or real or complex floats, in C or Fortran order and either
 * byte order. The result is always row-major doubles. NaN and infinities are passed on as they are.
 */
export function readNpy(file: Uint8Array): NumericArray {
  const caller = "readNpy";
  const { shape, isFortran, fields, itemSize, data } = readNpyHeader(caller, toBytes(caller, file));
  const [field] = fields;
  if (field.name !== undefined || field.ticksPerSecond !== undefined) {
    throw new RangeError(
      `${caller}: the .npy file must hold a plain array of numbers, got a table of records or dates`,
    );
  }
  const part = (start: number): Float64Array => {
    const values = readElements(data, field, start, itemSize, data.byteLength / itemSize);
    return isFortran && shape.length > 1 ? toRowMajor(values, shape) : values;
  };
  return field.type === "c" ? { shape, re: part(0), im: part(itemSize / 2) } : { shape, re: part(0) };
}

/** Writes a row-major array as a `.npy` file of float64, or of complex128 if it has `im`. */
export function writeNpy(array: {
  shape: readonly number[];
  re: ArrayLike<number>;
  im?: ArrayLike<number>;
}): Uint8Array {
  const caller = "writeNpy";
  const shape = array?.shape;
  if (!Array.isArray(shape) || shape.length > 32) {
    throw new TypeError(
      `${caller}: array must be { shape, re, im? } with at most 32 axes, got ${describe(array)}`,
    );
  }
  const count = shape.reduce((size, n, d) => size * checkInteger(caller, `shape[${d}]`, n, 0), 1);
  const re = toFloat64(caller, "re", array.re, count);
  const im = array.im && toFloat64(caller, "im", array.im, count);
  const sizes = shape.length === 1 ? `${shape[0]},` : shape.join(", ");
  const dictionary = `{'descr': '${im ? "<c16" : "<f8"}', 'fortran_order': False, 'shape': (${sizes}), }`;
  // The data start on a multiple of 64 bytes.
  const start = 64 * Math.ceil((dictionary.length + 11) / 64);
  const itemSize = im ? 16 : 8;
  const bytes = new Uint8Array(start + count * itemSize);
  const header = `\x93NUMPY\x01\0\0\0${dictionary}`.padEnd(start - 1);
  bytes.set([...`${header}\n`].map((character) => character.charCodeAt(0)));
  const view = new DataView(bytes.buffer);
  view.setUint16(8, start - 10, true);
  for (let i = 0; i < count; i++) {
    view.setFloat64(start + i * itemSize, re[i], true);
    if (im) view.setFloat64(start + i * itemSize + 8, im[i], true);
  }
  return bytes;
}
