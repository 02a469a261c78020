import fc from "fast-check";

/** Seeded values in [−1, 1]. */
export const noise = (length, seed) =>
  Float64Array.from(
    fc.sample(fc.noBias(fc.integer({ min: -1e6, max: 1e6 })), { seed, numRuns: length }),
    (v) => v / 1e6,
  );

export const times =
  (matrix) =>
  (x, out = new Float64Array(matrix.length / x.length)) => {
    for (let i = 0; i < out.length; i++)
      out[i] = x.reduce((sum, value, j) => sum + matrix[i * x.length + j] * value, 0);
    return out;
  };

export const timesComplex =
  ({ re, im }) =>
  (x, out = { re: new Float64Array(x.re.length), im: new Float64Array(x.re.length) }) => {
    const [rr, ii, ri, ir] = [times(re)(x.re), times(im)(x.im), times(re)(x.im), times(im)(x.re)];
    out.re.set(rr.map((value, i) => value - ii[i]));
    out.im.set(ri.map((value, i) => value + ir[i]));
    return out;
  };

export const distance = (x, y) => Math.hypot(...Array.from(x, (value, i) => value - y[i]));
