/** The largest difference between values and a function at the matching points. */
export const maxError = (
  x: ArrayLike<number>,
  values: ArrayLike<number>,
  exact: (x: number) => number,
): number => Array.from(x).reduce((most, point, i) => Math.max(most, Math.abs(values[i] - exact(point))), 0);

/** The order shown by going from one resolution to another. */
export const observedOrder = (error: (n: number) => number, coarse: number, fine = 2 * coarse): number =>
  Math.log(error(coarse) / error(fine)) / Math.log(fine / coarse);

/** What `job` throws. */
export function thrown(job: () => unknown): unknown {
  try {
    job();
  } catch (error) {
    return error;
  }
  return undefined;
}
