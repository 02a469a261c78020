// The centred schemes Σ a_|i| t_i = Σ b_k (s_k ± s_−k) of Fujita and Purser (2001), section 2. A scheme (p, q) has p
// coefficients a on each side of a₀, and q coefficients b; it is exact on as many powers of x as it can be.
import { checkInteger, describe } from "@trapezia/core";
import { type Fraction, factorial, fraction, solveExact } from "@trapezia/precise";

/** Above this, the rounding that the recursions amplify outweighs any gain in accuracy. */
export const MAX_ORDER = 32;

/** The derivative that each family estimates, and whether its results lie midway between the samples. */
export const FAMILIES = {
  derivative: { degree: 1, staggered: false },
  secondDerivative: { degree: 2, staggered: false },
  staggeredDerivative: { degree: 1, staggered: true },
  interpolateMidpoints: { degree: 0, staggered: true },
} as const;

export type Family = keyof typeof FAMILIES;

/** A scheme is named by its order, or by its two widths. */
export interface SchemeOptions {
  /** The power of the step in the error, up to 32. An odd order rounds up. Default 8. */
  order?: number;
  /** Takes the conventional scheme (0, order/2), which needs no recursion, instead of the most compact one. */
  explicit?: boolean;
  /** The coefficients on each side of the implicit stencil's centre. Give it with `q`, instead of `order`. */
  p?: number;
  /** The samples on each side in the explicit stencil. The order is 2(p + q). */
  q?: number;
}

export const SCHEME_KEYS = ["order", "explicit", "p", "q"] as const;

export function checkFlag(caller: string, name: string, value: unknown): boolean {
  if (value === undefined || typeof value === "boolean") return value === true;
  throw new TypeError(`${caller}: ${name} must be true or false, got ${describe(value)}`);
}

export function chooseWidths(caller: string, options: SchemeOptions): { p: number; q: number } {
  const explicit = checkFlag(caller, "explicit", options.explicit);
  if (options.p === undefined && options.q === undefined) {
    const { order = 8 } = options;
    const half = Math.ceil(checkInteger(caller, "order", order, 1, MAX_ORDER) / 2);
    // The error constant is least when the two stencils are as nearly equal as can be (eq. 2.8).
    const p = explicit ? 0 : Math.floor(half / 2);
    return { p, q: half - p };
  }
  if (options.order !== undefined || options.explicit !== undefined) {
    throw new TypeError(`${caller}: give either order and explicit, or p and q, not both`);
  }
  const p = checkInteger(caller, "p", options.p, 0, MAX_ORDER / 2 - 1);
  return { p, q: checkInteger(caller, "q", options.q, 1, MAX_ORDER / 2 - p) };
}

export interface Coefficients {
  a: Fraction[];
  b: Fraction[];
  errorConstant: Fraction;
}

/** Solves the modified Vandermonde system (eq. 2.5), of which symmetry leaves every second row. */
export function exactCoefficients(family: Family, p: number, q: number): Coefficients {
  const { degree, staggered } = FAMILIES[family];
  /** What each coefficient adds to (right side − left side) on xᵐ/m!. */
  const defects = (m: number): Fraction[] => [
    ...Array.from({ length: p + 1 }, (_, i) =>
      fraction((i === 0 ? -1n : -2n) * BigInt(i) ** BigInt(m - degree), factorial(m - degree)),
    ),
    ...Array.from({ length: q }, (_, k) =>
      fraction(2n * BigInt(2 * k + (staggered ? 1 : 2)) ** BigInt(m), 2n ** BigInt(m) * factorial(m)),
    ),
  ];
  const unitSum = Array.from({ length: p + 1 + q }, (_, i) => fraction(i === 0 ? 1 : i <= p ? 2 : 0));
  const moments = Array.from({ length: p + q }, (_, row) => defects(degree + 2 * row));
  const solution = solveExact([unitSum, ...moments], [1, ...moments.map(() => 0)]);
  const errorConstant = defects(degree + 2 * (p + q)).reduce(
    (sum, defect, i) => sum.add(defect.mul(solution[i])),
    fraction(0),
  );
  return { a: solution.slice(0, p + 1), b: solution.slice(p + 1), errorConstant };
}

/** The symmetric stencil T that is left when the plain difference is taken out of a staggered derivative (eq. 3.14). */
export function withoutDifference(b: readonly Fraction[]): Fraction[] {
  return b.map((_, i) => b.slice(i).reduce((sum, term) => sum.add(term)));
}
