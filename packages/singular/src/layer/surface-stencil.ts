import { planWignerLimits } from "@trapezia/special";
import { momentFit, reflections } from "./moment-fit.js";
import type { BendingTerm } from "./surface-term.js";

/** The weights τ of the expansions of several terms, on one stencil, for any first fundamental form. */
export interface StencilFit {
  /** Packed steps: the centre, then pairs of opposite places, which have the same τ. */
  offsets: Int32Array;
  /** For each term, the number of powers m of the bending. */
  depths: number[];
  /** For each term: at pair·depth + m, τ times its binomial coefficient. The centre is pair 0. */
  tau: Float64Array[];
  /** Fills `tau` for the form [E, F, G]. */
  fit(form: Float64Array): void;
}

/** One `MomentFit` with its indices worked out. */
interface Block {
  tau: Float64Array;
  /** The fit's inverse times minus the binomial coefficient. */
  matrix: Float64Array;
  /** Where each moment lies among the Wigner limits. */
  limits: Int32Array;
  /** For each node, its place in `tau` and that of its mirror image, with the sign there: 0 on an axis. */
  places: Int32Array;
  signs: Float64Array;
}

function addBlock({ tau, matrix, limits, places, signs }: Block, wignerLimits: Float64Array): void {
  const n = limits.length;
  for (let row = 0, at = 0; row < n; row++) {
    let value = 0;
    for (let i = 0; i < n; i++) value += matrix[at++] * wignerLimits[limits[i]];
    tau[places[2 * row]] += value;
    tau[places[2 * row + 1]] += signs[row] * value;
  }
}

export function planStencilFit(expansions: readonly BendingTerm[][]): StencilFit {
  const requests: { s: number; degree: number }[] = [];
  const request = (s: number, degree: number): number => {
    const found = requests.findIndex((other) => other.s === s && other.degree === degree);
    return found >= 0 ? found : requests.push({ s, degree }) - 1;
  };
  const offsets = [0, 0];
  const pairs = new Map([["0 0", 0]]);
  const pairOf = (mu: number, nu: number): number => {
    const key = `${mu} ${nu}`;
    if (!pairs.has(key)) {
      pairs.set(key, pairs.size);
      offsets.push(mu, nu, -mu, -nu);
    }
    return pairs.get(key) ?? 0;
  };
  const fits = expansions.flatMap((parts, term) =>
    parts.flatMap(({ m, binomial, s, first, last }) =>
      (last === 0 ? [false] : [false, true]).map((odd) => {
        const { nodes, moments, inverse } = momentFit(first, last, odd);
        const mirrored = nodes.map((node) => reflections(...node) === 4);
        const places = nodes.flatMap(([mu, nu], row) => [
          pairOf(mu, nu),
          pairOf(mu, mirrored[row] ? -nu : nu),
        ]);
        return {
          term,
          matrix: inverse.map((entry) => -binomial * entry),
          moments: moments.map(([k, l]) => [request(s, 2 * k), l]),
          places: Int32Array.from(places, (pair) => pair * parts.length + m),
          signs: Float64Array.from(mirrored, (has) => (has ? (odd ? -1 : 1) : 0)),
        };
      }),
    ),
  );
  const wigner = planWignerLimits(requests);
  const wignerLimits = new Float64Array(wigner.length);
  const depths = expansions.map((parts) => Math.max(1, parts.length));
  const tau = depths.map((depth) => new Float64Array(pairs.size * depth));
  const blocks = fits.map(({ term, matrix, moments, places, signs }): Block => {
    const limits = Int32Array.from(moments, ([index, l]) => wigner.offsets[index] + l);
    return { tau: tau[term], matrix, limits, places, signs };
  });
  return {
    offsets: Int32Array.from(offsets),
    depths,
    tau,
    fit(form) {
      wigner.apply(form[0], form[1], form[2], wignerLimits);
      for (const table of tau) table.fill(0);
      for (const block of blocks) addBlock(block, wignerLimits);
    },
  };
}
