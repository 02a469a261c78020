// The same convolution on fft.js, for runtimes without WebAssembly SIMD. It pads to powers of two.
import { type ComplexArray, complexArray } from "@trapezia/core";
import type { Backend, Problem } from "./backend.js";
import { transformAxis } from "./fft.js";
import { portableTransform } from "./line-transform.js";

/** For each entry of a block whose indices run from `first` over `counts`, its index in the periodic array `padded`. */
function placesIn(
  padded: readonly number[],
  counts: readonly number[],
  first: readonly number[],
): Int32Array {
  let places = Int32Array.of(0);
  padded.forEach((size, d) => {
    const outer = places;
    places = new Int32Array(outer.length * counts[d]).map(
      (_, i) => outer[Math.floor(i / counts[d])] * size + ((first[d] + (i % counts[d]) + size) % size),
    );
  });
  return places;
}

export function portableBackend({ shape, kernel, even }: Problem): Backend {
  const padded = shape.map((n) => 2 ** Math.ceil(Math.log2(2 * n)));
  const size = padded.reduce((a, b) => a * b);
  const lines = padded.map(portableTransform);
  /** Exchanging the real and imaginary parts makes this the inverse transform. */
  const transform = (array: ComplexArray): void => {
    let outer = 1;
    padded.forEach((count, d) => {
      transformAxis(lines[d], array, array, { outer, count, inner: size / (outer * count) }, 1);
      outer *= count;
    });
  };

  const symbol = complexArray(size);
  const spans = shape.map((n) => 2 * n - 1);
  placesIn(
    padded,
    spans,
    shape.map((n) => 1 - n),
  ).forEach((place, entry) => {
    let index = even ? 0 : entry;
    for (let d = shape.length - 1, rest = entry, stride = 1; even && d >= 0; d--) {
      index += stride * Math.abs((rest % spans[d]) - shape[d] + 1);
      rest = Math.floor(rest / spans[d]);
      stride *= shape[d];
    }
    symbol.re[place] = kernel.re[index] / size;
    symbol.im[place] = kernel.im[index] / size;
  });
  transform(symbol);

  const places = placesIn(
    padded,
    shape,
    shape.map(() => 0),
  );
  const { re, im } = complexArray(size);
  const multiply = (at: number, by: ComplexArray, i: number): void => {
    const real = re[at] * by.re[i] - im[at] * by.im[i];
    im[at] = re[at] * by.im[i] + im[at] * by.re[i];
    re[at] = real;
  };
  return {
    apply(x, out, weight, add) {
      re.fill(0);
      im.fill(0);
      for (let i = 0; i < places.length; i++) {
        re[places[i]] = x.re[i];
        im[places[i]] = x.im[i];
        if (weight) multiply(places[i], weight, i);
      }
      transform({ re, im });
      for (let i = 0; i < size; i++) multiply(i, symbol, i);
      transform({ re: im, im: re });
      for (let i = 0; i < places.length; i++) {
        out.re[i] = re[places[i]] + (add ? add.re[i] : 0);
        out.im[i] = im[places[i]] + (add ? add.im[i] : 0);
      }
    },
    dispose() {},
  };
}
