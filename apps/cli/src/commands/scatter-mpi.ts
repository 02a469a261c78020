// `trapezia scatter --mpi`. This file, and with it the MPI library, is loaded only then.
import { openMpi } from "@trapezia/mpi";
import { slabOf, solveScatteringDistributed } from "@trapezia/scattering/distributed";
import type { Shell } from "../shell.js";
import type { Problem } from "./scatter-problem.js";
import type { Solver } from "./scatter-solve.js";

/** Joins the job, silences all ranks but the first, and returns a solver that every rank must call. */
export function joinRanks(shell: Shell): Solver {
  const communicator = openMpi();
  shell.isSilent = communicator.rank > 0;
  return ({ grid, wavenumber, potential, incident }, { preconditioner: _, ...settings }) => {
    const { start, count } = slabOf(grid, communicator);
    const rowSize = grid.shape.slice(1).reduce((a, b) => a * b);
    const rows = (values: Float64Array): Float64Array =>
      values.subarray(start * rowSize, (start + count) * rowSize);
    const own = <Field extends Problem["potential"] | Problem["incident"]>(field: Field) => {
      if (field instanceof Float64Array) return rows(field);
      return field && "re" in field ? { re: rows(field.re), im: rows(field.im) } : field;
    };
    const result = solveScatteringDistributed({
      communicator,
      grid,
      wavenumber,
      potential: own(potential),
      incident: own(incident),
      ...settings,
    });
    return { ...result, field: (part) => result.gather(result[part]) };
  };
}
