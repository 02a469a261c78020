import {
  type AxisLayout,
  axisLayout,
  type ComplexArray,
  checkChoice,
  checkInteger,
  checkOptions,
} from "@trapezia/core";
import { toComplexArray, toComplexOutput, type Values } from "./arrays.js";
import { type LineTransform, lineTransform } from "./line-transform.js";

export interface FftOptions {
  /** Uses e^(+2πijk/n), and divides by n. */
  inverse?: boolean;
  /** The shape of a row-major array, each of whose lines along `axis` (default: the last) is transformed. */
  shape?: readonly number[];
  axis?: number;
  /** May be the input. */
  out?: ComplexArray;
}

/** A length with a large prime factor needs about 250 bytes a sample. */
const MAX_LENGTH = 2 ** 24;
/** The tables of this many lengths are kept, if they are short enough to be small. */
const CACHE = { count: 16, length: 2 ** 15 };
let cache: Map<number, LineTransform> | undefined;

/** Writes `scale` times the forward transform of every line of x to `out`, which may be x. */
export function transformAxis(
  { data, places, run }: LineTransform,
  x: ComplexArray,
  out: ComplexArray,
  { outer, count, inner }: AxisLayout,
  scale: number,
): void {
  const startOf = (line: number): number => Math.floor(line / inner) * count * inner + (line % inner);
  const lines = outer * inner;
  const [{ re, im }, { re: outRe, im: outIm }] = [x, out];
  for (let line = 0; line < lines; line += 2) {
    const start = startOf(line);
    const gap = line + 1 < lines ? startOf(line + 1) - start : 0;
    for (let j = 0, at = start; j < 4 * count; j += 4, at += inner) {
      data[j] = re[at];
      data[j + 1] = re[at + gap];
      data[j + 2] = im[at];
      data[j + 3] = im[at + gap];
    }
    run();
    for (let f = 0, at = start; f < count; f++, at += inner) {
      const j = 4 * places[f];
      outRe[at] = scale * data[j];
      outRe[at + gap] = scale * data[j + 1];
      outIm[at] = scale * data[j + 2];
      outIm[at + gap] = scale * data[j + 3];
    }
  }
}

/**
 * The discrete Fourier transform X(k) = Σⱼ x(j)·e^(−2πijk/n), of any length n, with no padding.
 *
 * @example fft([1, 2, 3]) // re [6, −1.5, −1.5], im [0, 0.866…, −0.866…]
 */
export function fft(x: Values, options: FftOptions = {}): ComplexArray {
  checkOptions("fft", options, ["inverse", "shape", "axis", "out"]);
  const inverse = checkChoice("fft", "inverse", options.inverse ?? false, [true, false]);
  const values = toComplexArray("fft", "x", x);
  const layout = axisLayout("fft", values.re.length, options.shape, options.axis);
  const count = checkInteger("fft", "the length of a line", layout.count, 1, MAX_LENGTH);
  const out = toComplexOutput("fft", options.out, values.re.length);

  cache ??= new Map();
  const line = cache.get(count) ?? lineTransform(count);
  const exchanged = ({ re, im }: ComplexArray): ComplexArray => ({ re: im, im: re });
  if (inverse) transformAxis(line, exchanged(values), exchanged(out), layout, 1 / count);
  else transformAxis(line, values, out, layout, 1);

  if (count > CACHE.length) line.dispose();
  else cache.set(count, line);
  for (const [length, oldest] of cache) {
    if (cache.size <= CACHE.count) break;
    oldest.dispose();
    cache.delete(length);
  }
  return out;
}
