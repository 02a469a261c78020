import { checkFinite, type RealField } from "@trapezia/core";
import { place } from "./geometry/lattice.js";
import { weightedSum } from "./layers/part.js";
import { type ConditionSampler, type Conditions, judgeConditions } from "./solve/conditions.js";
import { type Domain, radiusOf } from "./solve/domain.js";
import { type EquationSettings, solveEquation } from "./solve/equation.js";
import { type Particular, readSource, solveParticular } from "./solve/particular.js";
import { type ProblemOptions, readProblem } from "./solve/problem.js";
import { checkConverged, createSolution, type RegionSolution, type Solution } from "./solve/solution.js";

export interface PoissonOptions extends ProblemOptions<number> {
  /** Δu, as a function or as samples on the boundary's grid. Only its values at nodes of the domain are read. */
  source?: RealField;
  /** Outside, in 2D: u grows like flux·log(r)/(2π). Default 0, a bounded u. */
  flux?: number;
}

export type PoissonSolution = Solution<Float64Array>;

const CALLER = "solvePoisson";

/** The relative errors of a net flux, above which it is reported and above which it is refused. */
function fluxLimits({ part }: Domain, warnings: Set<string>): [number, number] {
  // Corners and jumps, of which there is a warning by now, cost the quadrature about a step of the boundary.
  return [1e-4, Math.max(3e-3, warnings.size > 0 ? 1.5 / radiusOf(part.measure, part.dimension) : 0)];
}

/** Reports on the `excess` of a bounded region's flux over its source; `size` is the integral of their magnitudes. */
function checkBalance(domain: Domain, excess: number, size: number, warnings: Set<string>): void {
  const { part, geometry } = domain;
  const [reported, refused] = fluxLimits(domain, warnings);
  const text =
    `the net flux out of the region at ${place(geometry.grid, part.points)} differs from the integral of the ` +
    `source by ${(excess * geometry.grid.step ** (part.dimension - 2)).toPrecision(3)}`;
  if (Math.abs(excess) > refused * size) {
    throw new RangeError(`${CALLER}: neumann data is incompatible: ${text}; a solution needs them equal`);
  }
  if (Math.abs(excess) > reported * size) warnings.add(`${text}; the neumann data was shifted to match`);
}

/** Compares the flux at infinity that Neumann data and the source make in the plane with the one declared. */
function checkGrowth(
  domain: Domain,
  flux: number,
  declared: number | undefined,
  size: number,
  warnings: Set<string>,
) {
  const [reported, refused] = fluxLimits(domain, warnings);
  const shown = flux.toPrecision(3);
  if (declared !== undefined && Math.abs(flux - declared) > refused * size) {
    throw new RangeError(
      `${CALLER}: neumann data is incompatible with flux = ${declared}: with the source it makes ${shown}`,
    );
  }
  if (declared === undefined && Math.abs(flux) > reported * size) {
    warnings.add(
      `the net flux is ${shown}, which is incompatible with a bounded solution: this one grows like ` +
        "flux·log(r)/(2π); give flux to confirm it",
    );
  }
}

function solveRegion(
  domain: Domain,
  { sample, anywhere }: ConditionSampler,
  particular: Particular | undefined,
  settings: EquationSettings,
  growth: number | undefined,
  warnings: Set<string>,
): RegionSolution {
  const { part, side, bounded, geometry } = domain;
  const given = sample(part, side);
  for (const warning of judgeConditions(domain, given)) warnings.add(warning);
  const { a, b } = given;
  // What is left for the harmonic part, once the particular solution and a constant have had their share.
  const g = given.g.map(
    (value, i) => value - (particular ? a[i] * particular.value[i] + b[i] * particular.flux[i] : 0),
  );
  const neumann = a.every((value) => value === 0);
  const size = weightedSum(
    part,
    given.g.map((value, i) => Math.abs(value) + Math.abs(particular?.flux[i] ?? 0)),
  );
  const excess = weightedSum(part, g);
  const total = particular?.total ?? 0;
  let shift = 0;
  if (neumann && bounded) {
    checkBalance(domain, excess, size, warnings);
    for (let i = 0; i < g.length; i++) g[i] -= excess / part.measure;
  } else if (!neumann && (bounded || part.dimension === 2)) {
    const weigh = (values: Float64Array): number =>
      weightedSum(
        part,
        values.map((value, i) => (value * a[i]) / (a[i] * a[i] + b[i] * b[i])),
      );
    shift = weigh(g) / weigh(a);
    for (let i = 0; i < g.length; i++) g[i] -= a[i] * shift;
  }
  const logarithmic = neumann && !bounded && part.dimension === 2;
  if (logarithmic) checkGrowth(domain, total - excess, growth, size + Math.abs(total), warnings);
  const conditions: Conditions = { a, b, g };
  const potential = solveEquation(domain, conditions, settings, bounded ? 0 : total - (growth ?? 0));
  // The logarithms are of distances in steps, which would leave a constant at infinity.
  let offset = logarithmic ? ((total - excess) * Math.log(geometry.grid.step)) / (2 * Math.PI) : shift;
  if (neumann && bounded) {
    const values = potential.values.map((value, i) => value + (particular?.value[i] ?? 0));
    offset = -weightedSum(part, values) / part.measure;
  }
  const conditionsAt: RegionSolution["conditionsAt"] = (feet) => {
    const exact = sample(feet, side);
    const values = particular?.at(feet.points);
    return { ...exact, g: exact.g.map((value, i) => value - shift - (values?.[i] ?? 0)) };
  };
  return {
    domain,
    conditions,
    conditionsAt: anywhere ? conditionsAt : undefined,
    potential,
    particular,
    offset,
  };
}

/**
 * Solves Δu = source on one side of an implicit boundary, with Dirichlet, Neumann, Robin or mixed conditions.
 *
 * Outside, u tends to 0 in 3D. In 2D it is bounded, or grows as `flux` says; with Neumann data it has no
 * constant term at infinity. In a bounded region with Neumann data alone, the flux must
 * balance the source, and u has zero mean over the boundary.
 *
 * @see Kublik, Tanushev and Tsai, J. Comput. Phys. 247 (2013).
 * @example solvePoisson({ boundary, side: "interior", source: () => -1, dirichlet: 0 }).at([[0, 0]])
 */
export function solvePoisson(options: PoissonOptions): PoissonSolution {
  const { geometry, settings, sampler, domains } = readProblem(CALLER, options, ["source", "flux"], 1);
  const growth = options.flux === undefined ? undefined : checkFinite(CALLER, "flux", options.flux);
  if (growth !== undefined && (settings.sums.dimension === 3 || options.side === "interior")) {
    throw new RangeError(
      `${CALLER}: flux applies only to the exterior in 2D, got the ${options.side} in ${settings.sums.dimension}D`,
    );
  }
  const source = options.source === undefined ? undefined : readSource(CALLER, options.source, geometry);
  const warnings = new Set(geometry.warnings);
  const solved = domains.map((domain) => {
    const particular = source && solveParticular(domain, source, settings.sums, warnings);
    return solveRegion(domain, sampler, particular, settings, growth, warnings);
  });
  const solution = createSolution(solved, settings.sums, warnings, ([values]) => values);
  return checkConverged(CALLER, solved, settings.sums, solution);
}
