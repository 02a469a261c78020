// A generalised Gaussian rule from its moments, by the Newton iteration of Ma, Rokhlin and Wandzura (1996).
//
// Any positive rule is the Gaussian rule of its own moments, and moments of positive rules form a convex cone.
// So a short step along the line from the present rule's moments to the wanted ones always has a solution, and
// damping the iteration is a continuation along that line. If the wanted moments lie outside the cone, the path
// reaches its edge: the first node runs to zero, a weight vanishes, or two nodes meet.
import type { FixedPoint, Fraction } from "@trapezia/precise";
import { basisAt, type Family } from "./moments.js";

/** Nodes as logarithms, in ascending order. Each mass is a weight times node^lowest, which stays bounded. */
export interface Iterate {
  logNodes: bigint[];
  masses: bigint[];
}

export interface MomentProblem {
  fixed: FixedPoint;
  families: Family[];
  /** The least power of the families. */
  lowest: Fraction;
  /** With an odd number of moments, the last node does not move. */
  moments: bigint[];
  /** The nodes must lie below this abscissa. Rows are scaled by their sizes there. */
  logReach: bigint;
}

const MAX_ITERATIONS = 400;
/** A first node or a mass that has shrunk to this part of its guess is on its way to zero. */
const VANISHED = 1e-6;
/** A path on which the steps have shrunk to this part of their best length has met the edge of the cone. */
const STALLED = 1e-7;

/** The longest step up to 1 that halves no mass and closes no gap between nodes by more than a half. */
function damping(logNodes: number[], massRatios: number[], pulls: number[]): number {
  const allowed = (t: number): boolean => {
    const ratios = massRatios.map((ratio) => 1 + t * (ratio - 1));
    const moves = pulls.map((pull, i) => (t * pull) / ratios[i]);
    return moves.every((move, i) => {
      const below = i === 0 ? 3 : logNodes[i] - logNodes[i - 1];
      const above = (logNodes[i + 1] ?? logNodes[i] + below) - logNodes[i];
      return ratios[i] > 0.5 && move > -0.4 * below && move < 0.4 * above;
    });
  };
  let t = 1;
  while (t > 1e-300 && !allowed(t)) t *= 0.7;
  return t;
}

/** The rule with these moments, to `bits` bits, or undefined if it has no positive nodes and weights. */
export function solveMoments(problem: MomentProblem, guess: Iterate, bits: number): Iterate | undefined {
  const { fixed, families, lowest, moments, logReach } = problem;
  const sizes = basisAt(
    fixed,
    families.map((family) => ({ ...family, log: false })),
    logReach,
    lowest,
  ).values;
  const scales = sizes.map((size) => BigInt(size.toString(2).length - fixed.bits));
  const rhs = moments.map((moment, i) => moment >> scales[i]);
  const small = fixed.one >> BigInt(Math.ceil(bits / 2) + 8);
  const count = guess.masses.length;
  let { logNodes, masses } = guess;
  let longest = 0;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    // Solve Σᵢ Aᵢ f(xᵢ) + Bᵢ xᵢ f′(xᵢ) = moment for every f: Aᵢ is the next mass, and Bᵢ/Aᵢ the change in log xᵢ.
    const basis = logNodes.map((logNode) => basisAt(fixed, families, logNode, lowest));
    const columns = [...basis.map(({ values }) => values), ...basis.map(({ slopes }) => slopes)].slice(
      0,
      rhs.length,
    );
    const solution = fixed
      .factor(scales.map((scale, i) => columns.map((column) => column[i] >> scale)))
      .solve(rhs);
    const pulls = masses.map((_, i) => solution[count + i] ?? 0n);
    const relative = (values: bigint[]) =>
      masses.map((mass, i) => fixed.toNumber(fixed.div(values[i], mass)));
    const t = damping(
      logNodes.map((value) => fixed.toNumber(value)),
      relative(solution),
      relative(pulls),
    );
    longest = Math.max(longest, t);
    if (t < STALLED * longest) return undefined;
    const step = fixed.from(t);
    masses = masses.map((mass, i) => mass + fixed.mul(step, solution[i] - mass));
    const moves = pulls.map((pull, i) => (step * pull) / masses[i]);
    logNodes = logNodes.map((logNode, i) => logNode + moves[i]);
    const shrunk = Math.exp(fixed.toNumber(logNodes[0] - guess.logNodes[0]));
    const lightest = Math.min(...masses.map((mass, i) => fixed.toNumber(fixed.div(mass, guess.masses[i]))));
    if (Math.min(shrunk, lightest) < VANISHED) return undefined;
    // Convergence is quadratic, so a move of half the bits leaves all of them right.
    if (t === 1 && moves.every((move) => -small < move && move < small)) {
      return logNodes[count - 1] < logReach ? { logNodes, masses } : undefined;
    }
  }
  return undefined;
}
