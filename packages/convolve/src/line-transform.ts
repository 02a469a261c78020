// Forward transforms of two lines at once, of any length.
import { hasSimd, Workspace } from "@trapezia/parallel";
import FFT from "fft.js";
import { kernelModule } from "./kernels.generated.js";
import { fastLength, planLine, radicesOf } from "./line-plan.js";
import { writeRoot } from "./roots.js";

export interface LineTransform {
  /** Sample j of the two lines is [re₀ re₁ im₀ im₁] at 4j. */
  data: Float64Array;
  /** Transforms `data` in place, and leaves frequency f at sample places[f]. */
  run(): void;
  places: Int32Array;
  dispose(): void;
}

const inOrder = (length: number): Int32Array => new Int32Array(length).map((_, f) => f);

function simdTransform(length: number): LineTransform {
  const space = new Workspace();
  const { pointer, places } = planLine(space, length, false);
  const data = space.float64(4 * length);
  const { transformLine } = space.load(kernelModule).exports;
  return {
    data,
    places,
    run: () => transformLine(space.pointer(data), pointer),
    dispose: () => space.dispose(),
  };
}

/** For powers of two from 2 on. */
export function portableTransform(length: number): LineTransform {
  const engine = new FFT(length);
  const data = new Float64Array(4 * length);
  const [input, output] = [new Float64Array(2 * length), new Float64Array(2 * length)];
  const run = (): void => {
    for (let lane = 0; lane < 2; lane++) {
      for (let i = 0; i < input.length; i++) input[i] = data[2 * i + lane];
      engine.transform(output, input);
      for (let i = 0; i < output.length; i++) data[2 * i + lane] = output[i];
    }
  };
  return { data, places: inOrder(length), run, dispose() {} };
}

/** Sample `to` of `target` becomes sample `from` of `source` times table[k]. A swap of 2 exchanges the parts; 0 does not. */
function multiply(
  target: Float64Array,
  to: number,
  source: Float64Array,
  from: number,
  table: Float64Array,
  k: number,
  swapIn: number,
  swapOut: number,
): void {
  for (let lane = 0; lane < 2; lane++) {
    const x = source[4 * from + lane + swapIn];
    const y = source[4 * from + lane + 2 - swapIn];
    target[4 * to + lane + swapOut] = x * table[2 * k] - y * table[2 * k + 1];
    target[4 * to + lane + 2 - swapOut] = x * table[2 * k + 1] + y * table[2 * k];
  }
}

/** Bluestein's identity 2jk = j² + k² − (j − k)² turns a transform of any length into a convolution with a chirp. */
function chirpTransform(length: number, inner: LineTransform): LineTransform {
  const { data: work, places } = inner;
  const size = places.length;
  const chirp = new Float64Array(2 * length);
  for (let j = 0, square = 0; j < length; square = (square + 2 * j++ + 1) % (2 * length)) {
    writeRoot(chirp, 2 * j, square, 2 * length);
    for (const at of [j, (size - j) % size])
      work.set([chirp[2 * j] / size, 0, -chirp[2 * j + 1] / size], 4 * at);
  }
  inner.run();
  const symbol = new Float64Array(2 * size).map((_, i) => work[4 * places[i >> 1] + 2 * (i & 1)]);
  const data = new Float64Array(4 * size);
  const run = (): void => {
    for (let j = 0; j < length; j++) multiply(work, j, data, j, chirp, j, 0, 0);
    work.fill(0, 4 * length);
    inner.run();
    // With real and imaginary parts exchanged before and after, the forward transform is the inverse.
    for (let f = 0; f < size; f++) multiply(data, f, work, places[f], symbol, f, 0, 2);
    work.set(data);
    inner.run();
    for (let j = 0; j < length; j++) multiply(data, j, work, places[j], chirp, j, 2, 0);
  };
  return { data, places: inOrder(length), run, dispose: inner.dispose };
}

export function lineTransform(length: number): LineTransform {
  if (hasSimd()) {
    return radicesOf(length)
      ? simdTransform(length)
      : chirpTransform(length, simdTransform(fastLength(2 * length)));
  }
  const power = 2 ** Math.ceil(Math.log2(length));
  return power === length && length > 1
    ? portableTransform(length)
    : chirpTransform(length, portableTransform(2 * power));
}
