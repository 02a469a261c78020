/** Seeded complex values with parts in [−1, 1]. */
export function noise(length, seed) {
  let state = 48271 * seed;
  const next = () => {
    state = (state * 48271) % 2147483647;
    return state / 2 ** 30 - 1;
  };
  return { re: Float64Array.from({ length }, next), im: Float64Array.from({ length }, next) };
}

export const gap = (a, b) =>
  a.re.reduce((most, value, i) => Math.max(most, Math.hypot(value - b.re[i], a.im[i] - b.im[i])), 0);
