// The header and the element types of NumPy's .npy format, versions 1 to 3 (NEP 1).
import { describe } from "@trapezia/core";
import { foreignFormat, MAX_VALUES, startsWith } from "./input.js";
import { decodeText } from "./table/encoding.js";

/** The whole element, or one field of a record. */
export interface NpyField {
  name?: string;
  /** NumPy's letter: b, i, u, f, c, or M and m for dates and durations. */
  type: string;
  size: number;
  offset: number;
  isLittle: boolean;
  /** For dates and durations. */
  ticksPerSecond?: number;
}

export interface NpyHeader {
  shape: number[];
  isFortran: boolean;
  fields: NpyField[];
  itemSize: number;
  data: DataView;
}

const SIZES: Record<string, number[]> = {
  b: [1],
  i: [1, 2, 4, 8],
  u: [1, 2, 4, 8],
  f: [2, 4, 8],
  c: [8, 16],
  M: [8],
  m: [8],
};
const TICKS: Record<string, number> = {
  D: 1 / 86400,
  h: 1 / 3600,
  m: 1 / 60,
  s: 1,
  ms: 1e3,
  us: 1e6,
  ns: 1e9,
};
/** NumPy itself refuses headers over 10,000 bytes unless told to trust them. */
const MAX_HEADER = 2 ** 16;

function readField(caller: string, descr: string, offset: number, name?: string): NpyField {
  const [, order, type = "", size, tick] =
    /^([<>|=]?)([biufcMm])(\d+)(?:\[(D|h|m|s|ms|us|ns)\])?$/.exec(descr) ?? [];
  if (!SIZES[type]?.includes(Number(size)) || "Mm".includes(type) !== (tick !== undefined)) {
    const what = /^.?O/.test(descr)
      ? "Python objects"
      : /^.?[US]/.test(descr)
        ? "text"
        : `the type ${describe(descr)}`;
    throw new RangeError(
      `${caller}: the .npy file must hold numbers, got ${what}; save it with astype(float)`,
    );
  }
  return { name, type, size: Number(size), offset, isLittle: order !== ">", ticksPerSecond: TICKS[tick] };
}

function readFields(caller: string, descr: string): NpyField[] {
  if (!descr.startsWith("[")) return [readField(caller, descr.slice(1, -1), 0)];
  const pair = /\(\s*['"]([^'"]*)['"]\s*,\s*['"]([^'"]*)['"]\s*\)/g;
  if (!/^\[[\s,]*\]$/.test(descr.replace(pair, "")) || !descr.includes("(")) {
    throw new RangeError(
      `${caller}: each field of the records in a .npy file must be one number, got ${describe(descr)}`,
    );
  }
  let offset = 0;
  return [...descr.matchAll(pair)].map(([, name, type]) => {
    const field = readField(caller, type, offset, name);
    offset += field.size;
    return field;
  });
}

/** Reads the header, and checks it against the length of the file before anything is allocated. */
export function readNpyHeader(caller: string, bytes: Uint8Array): NpyHeader {
  if (!startsWith(bytes, "\x93NUMPY")) {
    const what =
      bytes.length === 0 ? "it is empty" : `it is ${foreignFormat(bytes) ?? "without NumPy's signature"}`;
    throw new RangeError(`${caller}: the file is not a .npy file: ${what}`);
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const version = bytes[6];
  if (version < 1 || version > 3)
    throw new RangeError(`${caller}: the .npy version must be 1, 2 or 3, got ${version}`);
  const start = version === 1 ? 10 : 12;
  const length = bytes.length < 12 ? 12 : version === 1 ? view.getUint16(8, true) : view.getUint32(8, true);
  if (start + length > bytes.length) {
    throw new RangeError(
      `${caller}: the .npy file is truncated: it ends in its header, after ${bytes.length} bytes`,
    );
  }
  const header = decodeText(bytes, start, start + Math.min(length, MAX_HEADER)).replace(/\s+/g, " ");
  const descr = /['"]descr['"] ?: ?('[^']*'|"[^"]*"|\[.*\])/.exec(header)?.[1];
  const order = /['"]fortran_order['"] ?: ?(True|False)/.exec(header)?.[1];
  const sizes = /['"]shape['"] ?: ?\(((?: ?\d+L? ?,){0,32}(?: ?\d+L?)? ?)\)/.exec(header)?.[1];
  if (descr === undefined || order === undefined || sizes === undefined) {
    const key = descr === undefined ? "descr" : order === undefined ? "fortran_order" : "shape";
    throw new RangeError(`${caller}: the header of the .npy file is damaged: it has no valid '${key}'`);
  }
  const fields = readFields(caller, descr);
  const itemSize = fields.reduce((sum, { size }) => sum + size, 0);
  const shape = sizes.match(/\d+/g)?.map(Number) ?? [];
  const count = shape.reduce((a, b) => a * b, 1);
  if (!(count <= MAX_VALUES) || shape.some((size) => size > MAX_VALUES)) {
    throw new RangeError(
      `${caller}: an array may have at most ${MAX_VALUES} values, but the .npy header gives the shape (${shape.join(", ")})`,
    );
  }
  const present = bytes.length - start - length;
  if (present !== count * itemSize) {
    const fault = present < count * itemSize ? "is truncated" : "holds more than one array, or is damaged";
    throw new RangeError(
      `${caller}: the .npy file ${fault}: the shape (${shape.join(", ")}) needs ${count * itemSize} bytes of data, got ${present}`,
    );
  }
  const data = new DataView(bytes.buffer, bytes.byteOffset + start + length, present);
  return { shape, isFortran: order === "True", fields, itemSize, data };
}

function halfToDouble(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  if (exponent === 31) return fraction ? Number.NaN : sign * Number.POSITIVE_INFINITY;
  return sign * (exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25));
}

function elementReader(data: DataView, field: NpyField, first: number): (at: number) => number {
  const { type, size, isLittle, ticksPerSecond } = field;
  if (ticksPerSecond !== undefined) {
    // Subtracting as integers keeps the nanoseconds of a date. The least integer is NumPy's "not a time".
    const origin = data.getBigInt64(first, isLittle);
    return (at) => {
      const ticks = data.getBigInt64(at, isLittle);
      return ticks === -(2n ** 63n) ? Number.NaN : Number(ticks - origin) / ticksPerSecond;
    };
  }
  const readers: Record<string, (at: number) => number> = {
    b1: (at) => Math.sign(data.getUint8(at)),
    i1: (at) => data.getInt8(at),
    u1: (at) => data.getUint8(at),
    i2: (at) => data.getInt16(at, isLittle),
    u2: (at) => data.getUint16(at, isLittle),
    i4: (at) => data.getInt32(at, isLittle),
    u4: (at) => data.getUint32(at, isLittle),
    i8: (at) => Number(data.getBigInt64(at, isLittle)),
    u8: (at) => Number(data.getBigUint64(at, isLittle)),
    f2: (at) => halfToDouble(data.getUint16(at, isLittle)),
    f4: (at) => data.getFloat32(at, isLittle),
    f8: (at) => data.getFloat64(at, isLittle),
  };
  return readers[type === "c" ? `f${size / 2}` : type + size];
}

/** `count` real values of a field, from byte `start` in steps of `stride`. Dates are seconds since the first. */
export function readElements(
  data: DataView,
  field: NpyField,
  start: number,
  stride: number,
  count: number,
): Float64Array {
  const values = new Float64Array(count);
  if (count === 0) return values;
  const first = start + field.offset;
  const read = elementReader(data, field, first);
  for (let i = 0; i < count; i++) values[i] = read(first + i * stride);
  return values;
}
