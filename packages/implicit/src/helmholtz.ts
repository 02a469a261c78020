import type { Complex, ComplexArray, Points } from "@trapezia/core";
import type { Sites } from "./boundary-data.js";
import { checkWavenumber } from "./settings.js";
import { judgeConditions } from "./solve/conditions.js";
import { solveEquation } from "./solve/equation.js";
import { farField } from "./solve/far-field.js";
import { type ProblemOptions, readProblem } from "./solve/problem.js";
import { checkConverged, createSolution, type RegionSolution, type Solution } from "./solve/solution.js";

export interface HelmholtzOptions extends ProblemOptions<number | Complex> {
  wavenumber: number | Complex;
}

export interface HelmholtzSolution extends Solution<ComplexArray> {
  /** For the exterior: F in u → F e^(ikr)/√r in the plane, or F e^(ikr)/r in space. Directions may have any length. */
  farField(directions: Points): ComplexArray;
}

/**
 * Solves Δu + k²u = 0 on one side of an implicit boundary. Outside, u is outgoing for the time factor e^(−iωt),
 * and the equations stay well posed at the frequencies at which the inside of the body would resonate.
 *
 * @example solveHelmholtz({ boundary, side: "exterior", wavenumber: 10, dirichlet: 1 }).at([[2, 0]])
 */
export function solveHelmholtz(options: HelmholtzOptions): HelmholtzSolution {
  const caller = "solveHelmholtz";
  const { geometry, settings, sampler, domains } = readProblem(caller, options, ["wavenumber"], 2);
  const doubts = [...geometry.warnings];
  const sums = {
    ...settings.sums,
    wavenumber: checkWavenumber(caller, options.wavenumber, geometry, doubts),
  };
  const solved = domains.map((domain): RegionSolution => {
    const conditions = sampler.sample(domain.part, domain.side);
    doubts.push(...judgeConditions(domain, conditions));
    const potential = solveEquation(domain, conditions, { ...settings, sums });
    // Away from a resonance the density is a few times the data.
    if (domain.bounded && potential.gain > 300) {
      doubts.push(
        `an enclosed region is near resonance, which magnifies errors ${potential.gain.toPrecision(2)} times`,
      );
    }
    const conditionsAt = sampler.anywhere ? (feet: Sites) => sampler.sample(feet, domain.side) : undefined;
    return { domain, conditions, conditionsAt, potential, offset: 0 };
  });
  const solution = createSolution(solved, sums, new Set(doubts), ([re, im]) => ({ re, im }));
  return checkConverged(caller, solved, sums, {
    ...solution,
    farField(directions: Points) {
      if (solved[0].domain.bounded) throw new RangeError(`farField: side must be "exterior", got "interior"`);
      return farField(geometry.grid, solved[0].potential, sums.wavenumber, directions);
    },
  });
}
