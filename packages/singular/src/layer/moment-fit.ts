import { FixedPoint } from "@trapezia/precise";

/**
 * Half of the moment-fitting system (47)–(49) of Wu & Martinsson (2022). Weights τ(μ, ν) = τ(−μ, −ν) are the sum
 * of a part that is even in μ, which matches the moments with even powers, and a part that is odd in μ, which
 * matches the others. Each is known from its values in the first quadrant.
 */
export interface MomentFit {
  nodes: [mu: number, nu: number][];
  /** The moments Σ τ μ^(2k − l) ν^l that are matched. */
  moments: [k: number, l: number][];
  /** Row-major: τ at the nodes from the moments. */
  inverse: Float64Array;
}

/** The number of distinct reflections of a node in the axes. */
export const reflections = (mu: number, nu: number): number => (mu === 0 ? 1 : 2) * (nu === 0 ? 1 : 2);

/** The entries reach 13²⁶ ≈ 2⁹⁶, and the inverse must keep 53 bits at the other end of that range. */
const BITS = 320;

const fits = new Map<string, MomentFit>();

/** The fit for moments of degree 2·first to 2·last. Its matrix holds integers, and is the same for every surface. */
export function momentFit(first: number, last: number, odd: boolean): MomentFit {
  const key = `${first} ${last} ${odd}`;
  const known = fits.get(key);
  if (known) return known;
  const nodes: MomentFit["nodes"] = [];
  const moments: MomentFit["moments"] = [];
  const shift = odd ? 1 : 0;
  for (let k = first; k <= last; k++) {
    for (let i = shift; i <= k; i++) {
      nodes.push([i, k + shift - i]);
      moments.push([k, 2 * i - shift]);
    }
  }
  const size = nodes.length;
  const inverse = new Float64Array(size * size);
  const fixed = new FixedPoint(BITS);
  const factors = fixed.factor(
    moments.map(([k, l]) =>
      nodes.map(([mu, nu]) => {
        const copies = BigInt(reflections(mu, nu));
        return copies * BigInt(mu) ** BigInt(2 * k - l) * BigInt(nu) ** BigInt(l) * fixed.one;
      }),
    ),
  );
  for (let column = 0; column < size; column++) {
    const solution = factors.solve(moments.map((_, row) => (row === column ? fixed.one : 0n)));
    for (let row = 0; row < size; row++) inverse[row * size + column] = fixed.toNumber(solution[row]);
  }
  const fit = { nodes, moments, inverse };
  fits.set(key, fit);
  return fit;
}
