// Spectral operations on periodic samples. Values lie on a grid of `counts` nodes over [0, 2π) in each
// parameter, row-major, with any fixed number of components at each node.
import { fft } from "@trapezia/convolve";
import { type Complex, complexArray } from "@trapezia/core";

export const product = (counts: readonly number[]): number => counts.reduce((a, b) => a * b, 1);

/** The signed frequency of entry i of a transform of length n. */
export const frequency = (i: number, n: number): number => (2 * i <= n ? i : i - n);

function transform(values: Float64Array, counts: readonly number[], axis: number) {
  const outer = product(counts.slice(0, axis));
  const n = counts[axis];
  const inner = values.length / (outer * n);
  return { outer, n, inner, modes: fft(values, { shape: [outer, n, inner], axis: 1 }) };
}

interface ModeMap {
  /** The nodes of the result along the axis. Default: as many as before. */
  count?: number;
  multiplier?: (frequency: number) => Complex;
  /** The rounding error of one sample. Modes that it can explain are dropped, since derivatives magnify them. */
  noise?: number;
}

/** Multiplies each Fourier mode along an axis, and samples the result. */
export function mapModes(
  values: Float64Array,
  counts: readonly number[],
  axis: number,
  map: ModeMap,
): Float64Array {
  const { outer, n, inner, modes } = transform(values, counts, axis);
  const { count = n, multiplier, noise = 0 } = map;
  // Independent errors give modes of noise/√n; the floor allows for the patterns that symmetric shapes leave.
  const least = n * noise * Math.max(0.25, 4 / Math.sqrt(n));
  const mapped = complexArray(outer * count * inner);
  for (let m = -Math.floor(n / 2); 2 * m <= n; m++) {
    // The highest mode of an even count is a cosine: half at each sign.
    const share = (2 * Math.abs(m) === n ? 0.5 : 1) * (count / n);
    const { re, im } = multiplier?.(m) ?? { re: 1, im: 0 };
    for (let o = 0; o < outer; o++) {
      const from = (o * n + ((m + n) % n)) * inner;
      const to = (o * count + (((m % count) + count) % count)) * inner;
      for (let i = 0; i < inner; i++) {
        const a = modes.re[from + i];
        const b = modes.im[from + i];
        if (Math.abs(a) + Math.abs(b) < least) continue;
        mapped.re[to + i] += share * (a * re - b * im);
        mapped.im[to + i] += share * (a * im + b * re);
      }
    }
  }
  return fft(mapped, { shape: [outer, count, inner], axis: 1, inverse: true }).re;
}

/** The multiplier of a first derivative. */
export const slope = (m: number): Complex => ({ re: 0, im: m });

/** The trigonometric interpolant on a grid of other counts, moved on by `shift` of its steps. */
export function resample(
  values: Float64Array,
  counts: readonly number[],
  newCounts: readonly number[],
  shift = 0,
): Float64Array {
  const current = [...counts];
  return newCounts.reduce((result, count, axis) => {
    if (count === current[axis] && shift === 0) return result;
    const angle = (2 * Math.PI * shift) / count;
    const multiplier = (m: number): Complex => ({ re: Math.cos(m * angle), im: Math.sin(m * angle) });
    const mapped = mapModes(result, current, axis, { count, multiplier });
    current[axis] = count;
    return mapped;
  }, values);
}

/** The largest amplitude in the top quarter of the frequencies: a cautious measure of what the grid misses. */
export function spectralTail(values: Float64Array, counts: readonly number[]): number {
  let tail = 0;
  for (let axis = 0; axis < counts.length; axis++) {
    const { n, inner, modes } = transform(values, counts, axis);
    const lowest = Math.min(Math.floor(n / 2), (3 * n) / 8);
    for (let i = 0; i < values.length; i++) {
      if (Math.abs(frequency(Math.floor(i / inner) % n, n)) < lowest) continue;
      tail = Math.max(tail, (2 * (Math.abs(modes.re[i]) + Math.abs(modes.im[i]))) / n);
    }
  }
  return tail;
}
