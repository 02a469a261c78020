export const samples = (count, f) => new Float64Array(count).map((_, i) => f(i));

/** The same values in [−1, 1) on every run. */
export function noise(count, seed = 1) {
  let state = seed;
  return samples(count, () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return state / 2 ** 31;
  });
}

export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

export function distance(got, expected) {
  if (got.length !== expected.length) return Number.POSITIVE_INFINITY;
  return largest(got.map((value, i) => value - expected[i]));
}

/** The part of a row-major array with indices from[d] ≤ i < to[d]. */
export function block(values, shape, from, to) {
  const part = [];
  const visit = (d, start) => {
    if (d === shape.length) part.push(values[start]);
    else for (let i = from[d]; i < to[d]; i++) visit(d + 1, start * shape[d] + i);
  };
  visit(0, 0);
  return Float64Array.from(part);
}

/** Applies the gain `response(k)`, as [re, im], to each Fourier mode of a periodic line, by plain sums. */
export function byFourier(values, response) {
  const n = values.length;
  const out = new Float64Array(n);
  for (let m = -Math.floor((n - 1) / 2); m <= n / 2; m++) {
    const angle = (j) => (2 * Math.PI * ((m * j) % n)) / n;
    const re = values.reduce((sum, value, j) => sum + value * Math.cos(angle(j)), 0) / n;
    const im = values.reduce((sum, value, j) => sum - value * Math.sin(angle(j)), 0) / n;
    const [a, b] = response((2 * Math.PI * m) / n);
    for (let j = 0; j < n; j++)
      out[j] += (a * re - b * im) * Math.cos(angle(j)) - (a * im + b * re) * Math.sin(angle(j));
  }
  return out;
}
