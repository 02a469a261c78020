export const cube = (n, dimensions = 2) => ({
  origin: Array(dimensions).fill(-1),
  step: 2 / n,
  shape: Array(dimensions).fill(n),
});

export const gaussian = (x, y, z = 0) => Math.exp(-40 * (x * x + y * y + z * z));

/** Two unequal bumps, with no symmetry. */
export const lopsided = (x, y, z = 0) =>
  0.6 * gaussian(1.3 * (x - 0.15), y + 0.04, 1.1 * z) -
  gaussian(1.2 * (x + 0.1), 1.4 * (y - 0.2), 1.3 * (z - 0.1));

export const skull = (x, y) => 0.7 * Math.exp(-(((Math.hypot(x / 0.62, y / 0.75) - 1) / 0.05) ** 2));

export const complex = ([re, im]) => ({ re, im });

/** The distance of each value from a list of [re, im]. */
export const errors = ({ re, im }, expected) =>
  expected.map((value, i) => Math.hypot(re[i] - value[0], im[i] - value[1]));

export const gap = (a, b) =>
  a.re.reduce((most, value, i) => Math.max(most, Math.hypot(value - b.re[i], a.im[i] - b.im[i])), 0);
