import type { ComplexArray, RunOptions } from "@trapezia/core";
import { type ScatteringSolution, solveScattering } from "@trapezia/scattering";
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
export interface Solution extends Omit<ScatteringSolution, Part> {
  /** A field on the whole grid. Under MPI every rank must ask for it, and only the first gets it. */
  field(part: Part): ComplexArray | undefined;
}

export type Solver = (problem: Problem, settings: Settings) => Solution;

export const solveHere: Solver = ({ grid, wavenumber, potential, incident }, settings) => {
  const result = solveScattering({ grid, wavenumber, potential, incident, ...settings });
  return { ...result, field: (part) => result[part] };
};
