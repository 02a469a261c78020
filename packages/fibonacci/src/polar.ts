import { checkInteger, checkOptions } from "@trapezia/core";
import { factorDense } from "@trapezia/linalg";
import { DEFAULT_CORRECTIONS } from "./default-corrections.js";
import { ringMoment } from "./moments.js";
import { firstIndex, type Pattern, readPattern, type SpiralOptions, turns } from "./spiral.js";

/** Here a pole has 253 equations. Their cost grows as the sixth power of the order, and the gain dwindles. */
export const MAX_ORDER = 24;

/** The polynomials rᵖ e^(imkλ), as [p, m], of degree p on which k spirals can err. */
function polynomials(p: number, spirals: number): [number, number][] {
  const list: [number, number][] = [];
  for (let m = 0; m * spirals <= p; m++) if ((p - m * spirals) % 2 === 0) list.push([p, m]);
  return list;
}

/** The polynomials that a rule of this order integrates without polar error: degree p errs at order p + 2. */
const conditions = (order: number, spirals: number): [number, number][] =>
  Array.from({ length: Math.max(1, order - 2) }, (_, p) => polynomials(p, spirals)).flat();

/** The least order from `order` up that this many spirals have: symmetry skips some of the odd ones. */
export function polarOrder(order: number, spirals: number): number {
  const least = Math.max(order, 3);
  return polynomials(least - 2, spirals).length > 0 ? least : least + 1;
}

/** The number of rings that are corrected at a pole: one for each real condition. */
export function polarRings(order: number, spirals: number): number {
  const size = conditions(order, spirals).reduce((sum, [, m]) => sum + (m === 0 ? 1 : 2), 0);
  // Equal weights meet the one condition for a constant as they are.
  return size === 1 ? 0 : size;
}

export function solveConditions(order: number, pattern: Pattern): Float64Array {
  const size = polarRings(order, pattern.spirals);
  if (size === 0) return new Float64Array(0);
  const matrix = new Float64Array(size * size);
  const errors = new Float64Array(size);
  const index = Float64Array.from({ length: size }, (_, i) => i + firstIndex(pattern));
  let row = 0;
  for (const [p, m] of conditions(order, pattern.spirals)) {
    // Radii are in units of the corrected patch, which brings every row to the same size.
    const { re, im } = ringMoment(p, m, pattern);
    errors[row] = -re / size ** (p / 2);
    if (m > 0) errors[row + 1] = -im / size ** (p / 2);
    for (let i = 0; i < size; i++) {
      const power = (index[i] / size) ** (p / 2);
      const angle = 2 * Math.PI * turns(m * index[i], 0, 1);
      matrix[row * size + i] = power * Math.cos(angle);
      if (m > 0) matrix[(row + 1) * size + i] = power * Math.sin(angle);
    }
    row += m === 0 ? 1 : 2;
  }
  // Doubles are enough: elimination leaves a residual of rounding size, and only the residual enters an integral.
  return factorDense(matrix).solve(errors);
}

const solved = new Map<string, Float64Array>();

/** The corrections for a checked order. The array is shared: do not write to it. */
export function polarCorrections(order: number, pattern: Pattern): Float64Array {
  const key = `${order} ${pattern.staggered} ${pattern.spirals}`;
  const usual = order === MAX_ORDER && pattern.staggered && pattern.spirals === 1;
  const corrections =
    solved.get(key) ?? (usual ? Float64Array.from(DEFAULT_CORRECTIONS) : solveConditions(order, pattern));
  solved.set(key, corrections);
  return corrections;
}

/**
 * The corrections Wⱼ that cancel a pole's error moments up to degree `order` − 3:
 *
 *   Σⱼ Wⱼ j^(p/2) e^(iqλⱼ) = −E(p, q).
 *
 * Entry i is added to the weight of every node of the i-th ring from the pole, which is 1 (½ on the pole) in
 * units of the area per node. The same values serve both poles of a sphere and the centre of a plane, at any
 * count. An order that needs no correction gives an empty array.
 *
 * @see Purser & Swinbank, NCEP Office Note 448 (2006), eq. 3.23, 3.24 and Tables 7 and 8.
 */
export function polarWeights(order: number, options: SpiralOptions = {}): Float64Array {
  const caller = "polarWeights";
  checkOptions(caller, options, ["staggered", "spirals"]);
  const pattern = readPattern(caller, options);
  checkInteger(caller, "order", order, 1, MAX_ORDER);
  return polarCorrections(polarOrder(order, pattern.spirals), pattern).slice();
}
