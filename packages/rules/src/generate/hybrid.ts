// Alpert (1999): Gaussian nodes and weights that replace the first few of the trapezoidal rule.
import { FixedPoint, type Fraction, fraction, toNumber } from "@trapezia/precise";
import { type Iterate, type MomentProblem, solveMoments } from "./gauss-newton.js";
import { extraBits, type Family, planMoments } from "./moments.js";
import { DOUBLE_DIGITS, digitsToBits, type PreciseRule, range } from "./precise-rule.js";

/** The moment equations of one set of families at one precision, for any start. */
class Equations {
  readonly fixed: FixedPoint;
  readonly count: number;
  readonly lowest: Fraction;
  private readonly bits: number;
  private readonly momentsAt: (start: number) => bigint[];

  constructor(
    private readonly families: Family[],
    digits: number,
  ) {
    this.count = families.reduce((sum, family) => sum + family.count, 0);
    this.lowest = families.map(({ power }) => power).reduce((a, b) => (a.lt(b) ? a : b));
    this.bits = digitsToBits(digits);
    // Errors in the moments are amplified by about 2.5 bits an equation, and more when the powers spread widely.
    const extra = Math.max(
      ...families.map(({ power }) => 2 * extraBits(power) + 4 * Math.ceil(toNumber(power))),
      0,
    );
    this.fixed = new FixedPoint(this.bits + 40 + 4 * this.count + extra);
    this.momentsAt = planMoments(this.fixed, families);
  }

  solve(start: number, guess: Iterate): Iterate | undefined {
    const { fixed, families, lowest } = this;
    const logReach = fixed.log(fixed.from(start));
    const problem: MomentProblem = { fixed, families, lowest, moments: this.momentsAt(start), logReach };
    if (this.count % 2 === 0) return solveMoments(problem, guess, this.bits);
    if (start < 2) return undefined;
    const logNodes = [...guess.logNodes.slice(0, -1), fixed.log(fixed.from(start - 1))];
    return solveMoments(problem, { ...guess, logNodes }, this.bits);
  }

  /**
   * Nodes that crowd towards the end as Gaussian ones do, and join the grid at start − 1. Alpert's rules have a
   * spacing close to sin(π/2·i/knee), or its cube for two families, up to node `knee`, and 1 from there on.
   */
  guess(start: number): Iterate {
    const { fixed } = this;
    const nodeCount = Math.ceil(this.count / 2);
    const shape = (i: number, knee: number): number => {
      const cos = Math.cos((Math.PI / 2) * Math.min(i / knee, 1));
      const curved = this.families.length === 1 ? 1 - cos : ((1 - cos) ** 2 * (2 + cos)) / 3;
      return (2 / Math.PI) * knee * curved + Math.max(i - knee, 0);
    };
    const power = toNumber(this.lowest.add(1));
    // As with the zeros of a Bessel function, a higher power moves the first node outwards.
    const first = power < 1 ? 0.75 - (1 - power) / 4 : 0.25 + power / 2;
    const edge = first + nodeCount - 1;
    const last = Math.max(start - 1, 0.2);
    let knee = 0.5;
    while (shape(edge, knee) > last) knee *= 1.005;
    const at = (i: number): number => (last * shape(first + i, knee)) / shape(edge, knee);
    // The mass of a node is about ∫ x^lowest dx over its share of the axis.
    const mass = (i: number): number => {
      const part = i === 0 ? 1 : -Math.expm1(power * Math.log(at(i - 0.5) / at(i + 0.5)));
      return (part * at(i + 0.5) ** power) / power;
    };
    return {
      logNodes: range(nodeCount).map((i) => fixed.from(Math.log(at(i) * (i === 0 ? Math.min(power, 1) : 1)))),
      masses: range(nodeCount).map((i) => fixed.from(mass(i))),
    };
  }
}

/** The search begins near the answer, so it needs only a few steps either way. */
const MAX_STARTS = 12;

function smallestStart(equations: Equations, families: Family[]): [number, Iterate] | undefined {
  const attempt = (start: number) => (start < 1 ? undefined : equations.solve(start, equations.guess(start)));
  // A fit to Alpert's Tables 6 to 8.
  const spread = Math.max(...families.map(({ power, count }) => toNumber(power) + count - 1));
  const first = Math.max(1, Math.round(0.182 * equations.count + 0.245 * spread + 0.8));
  for (let start = first; start < first + MAX_STARTS; start++) {
    let found = attempt(start);
    if (!found) continue;
    if (start > first) return [start, found];
    for (let lower = attempt(start - 1); lower; lower = attempt(--start - 1)) found = lower;
    return [start, found];
  }
  return undefined;
}

/** The rule that is exact for the families, with the given start or the smallest that has positive weights. */
export function generateHybrid(
  caller: string,
  families: Family[],
  order: number,
  chosenStart: number | undefined,
  digits: number,
): PreciseRule {
  let equations = new Equations(families, DOUBLE_DIGITS);
  let [start, found] =
    chosenStart === undefined
      ? (smallestStart(equations, families) ?? [0, undefined])
      : [chosenStart, equations.solve(chosenStart, equations.guess(chosenStart))];
  if (found && digits > DOUBLE_DIGITS) {
    const coarse = equations.fixed.bits;
    equations = new Equations(families, digits);
    const widen = (values: bigint[]): bigint[] =>
      values.map((value) => value << BigInt(equations.fixed.bits - coarse));
    found = equations.solve(start, { logNodes: widen(found.logNodes), masses: widen(found.masses) });
  }
  if (!found) {
    const cause =
      chosenStart === undefined
        ? "; try another order"
        : ` at start ${start}; leave start out for the smallest that has one`;
    throw new RangeError(
      `${caller}: no rule of order ${order} with positive nodes and weights was found${cause}`,
    );
  }
  const { fixed, lowest, count } = equations;
  const { logNodes, masses } = found;
  const nodes = logNodes.map((logNode) => fixed.toFraction(fixed.exp(logNode)));
  if (count % 2 === 1) nodes[nodes.length - 1] = fraction(start - 1);
  const weights = masses.map((mass, i) =>
    fixed.toFraction(fixed.mul(mass, fixed.exp(-fixed.mul(fixed.from(lowest), logNodes[i])))),
  );
  return { nodes, weights, start, order, exact: false };
}
