import type { ComplexArray, Points, RunOptions } from "@trapezia/core";
import { solveScattering } from "@trapezia/scattering";
import type { Problem } from "./scatter-problem.js";

export const PARTS = ["scattered", "total"] as const;
export type Part = (typeof PARTS)[number];

export interface Settings extends RunOptions {
  order?: number | "spectral";
  tolerance?: number;
  maxIterations?: number;
  preconditioner?: boolean;
}

/** A solved problem, on one machine or on many. */
export interface Solution {
  iterations: number;
  residual: number;
  warnings: readonly string[];
  at(points: Points): ComplexArray;
  farField(directions: Points): ComplexArray;
  crossSection(): number;
  /** A field on the whole grid. Under MPI only the first rank gets it. */
  field(part: Part): ComplexArray | undefined;
}

export function solveHere({ grid, wavenumber, potential, incident }: Problem, settings: Settings): Solution {
  const result = solveScattering({ grid, wavenumber, potential, incident, ...settings });
  const { iterations, residual, warnings } = result;
  return {
    iterations,
    residual,
    warnings,
    at: (points) => result.at(points),
    farField: (directions) => result.farField(directions),
    crossSection: () => result.crossSection(),
    field: (part) => result[part],
  };
}
