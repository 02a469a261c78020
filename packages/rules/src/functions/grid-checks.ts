// What the values on a panel's grid say about the integrand, beyond their sum.

/** The value at 0 of the polynomial through the points. The nodes crowd towards 0, so this is well conditioned. */
export function valueAtEnd(nodes: Float64Array, values: Float64Array): number {
  const lagrange = (i: number): number =>
    nodes.reduce((product, node, k) => (k === i ? product : (product * node) / (node - nodes[i])), 1);
  return values.reduce((sum, value, i) => sum + value * lagrange(i), 0);
}

const DIFFERENCE_ORDER = 12;
/** Halved differences shrink by sin²(ωh/2) every two orders. At a jump or kink they shrink by 0.8 or less. */
const NOT_SHRINKING = 0.6;

/**
 * A bound, in steps, on the error from jumps and kinks; 0 if there are none. The errors of two of them can cancel
 * in the change from one sum to the next, but not here.
 */
export function roughness(values: Float64Array): number {
  if (values.length <= DIFFERENCE_ORDER) return 0;
  const table = values.slice();
  const largest: number[] = [];
  for (let order = 1; order <= DIFFERENCE_ORDER; order++) {
    let most = 0;
    for (let j = 0; j < table.length - order; j++) {
      table[j] = table[j + 1] / 2 - table[j] / 2;
      most = Math.max(most, Math.abs(table[j]));
    }
    largest[order] = most;
  }
  // A unit jump leaves 0.11 in the last difference, and errs by up to half a step.
  return largest[DIFFERENCE_ORDER] > NOT_SHRINKING * largest[DIFFERENCE_ORDER - 2]
    ? 5 * largest[DIFFERENCE_ORDER]
    : 0;
}

/** The number of times that the values turn, not counting ripples a thousand times below the steepest slope. */
export function extremumCount(values: Float64Array): number {
  let steepest = 0;
  for (let j = 1; j < values.length; j++) steepest = Math.max(steepest, Math.abs(values[j] - values[j - 1]));
  let [count, direction] = [0, 0];
  for (let j = 1; j < values.length; j++) {
    const slope = values[j] - values[j - 1];
    if (Math.abs(slope) <= steepest / 1000) continue;
    if (slope * direction < 0) count++;
    direction = Math.sign(slope);
  }
  return count;
}

/** Fractions of a step that no wave of a few cycles to the step passes both in phase. */
const PROBES = [0.381966, Math.SQRT1_2];
const PROBE_WIDTH = 12;

/**
 * How far the integrand strays from the interpolant of `values`, near their largest, beyond what the interpolant's
 * own last terms allow; 0 if it does not.
 */
export function aliasedError(values: Float64Array, sample: (steps: number) => number): number {
  const peak = values.reduce((best, value, j) => (Math.abs(value) > Math.abs(values[best]) ? j : best), 0);
  const width = Math.min(PROBE_WIDTH, values.length);
  const first = Math.max(0, Math.min(peak - width / 2 + 1, values.length - width));
  const strays = PROBES.map((fraction) => {
    const at = (width >> 1) - 1 + fraction;
    // Neville's scheme. Its last two entries but one are the interpolants without an outer point.
    const table = values.slice(first, first + width);
    let doubt = 0;
    for (let order = 1; order < width; order++) {
      if (order >= width - 2) doubt += Math.abs(table[1] - table[0]);
      for (let j = 0; j < width - order; j++) table[j] += ((at - j) / order) * (table[j + 1] - table[j]);
    }
    const stray = Math.abs(sample(first + at) - table[0]);
    return stray > 10 * doubt ? stray : 0;
  });
  return Math.max(...strays);
}
