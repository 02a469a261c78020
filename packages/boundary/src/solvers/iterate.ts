import type { ComplexArray } from "@trapezia/core";
import { gmres, gmresComplex } from "@trapezia/linalg";
import { joinComplex, splitComplex } from "../kernels/sums.js";
import type { Iterated, Region } from "./region.js";

type LinearMap = (x: Float64Array) => Float64Array;

export interface Equation {
  complex: boolean;
  apply: LinearMap;
  preconditioner?: LinearMap;
  /** Whether the problem itself may be singular. */
  mayResonate?: boolean;
}

/** The most numbers kept in the Krylov basis: 1.2 GB. */
const BASIS_LIMIT = 1.5e8;
/** Past this amplification, rounding alone leaves fewer than five digits. */
const SINGULAR = 1e10;

function run(
  { run: { signal, onProgress }, maxIterations }: Region,
  equation: Equation,
  b: Float64Array,
  tolerance: number,
) {
  const { apply, preconditioner } = equation;
  const restart = Math.max(20, Math.floor(BASIS_LIMIT / b.length / (preconditioner ? 2 : 1)));
  const options = { tolerance, maxIterations, restart, signal, onProgress };
  if (!equation.complex) return gmres((x, out) => out.set(apply(x)), b, options);
  const lift = (map: LinearMap) => (x: ComplexArray, out: ComplexArray) => {
    const { re, im } = splitComplex(map(joinComplex(x)));
    out.re.set(re);
    out.im.set(im);
  };
  const result = gmresComplex(lift(apply), splitComplex(b), {
    ...options,
    preconditioner: preconditioner && lift(preconditioner),
  });
  return { ...result, x: joinComplex(result.x) };
}

const norm = (values: Float64Array): number => Math.sqrt(values.reduce((sum, x) => sum + x * x, 0));

/**
 * Estimates the norm of the inverse by applying it to noise, of which every mode has a share of about 1/√n; twice, so
 * that the worst mode stands out from the many others. The user's data would not do: if it misses a resonant mode,
 * the iteration converges to one of many solutions.
 */
function amplificationOf(region: Region, equation: Equation, length: number): number {
  let seed = 1;
  const noise = Float64Array.from({ length }, () => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2147483647 - 0.5;
  });
  const quiet = { ...region, run: { signal: region.run.signal } };
  let x: Float64Array = noise;
  for (const tolerance of [0.003 / Math.sqrt(length), 0.01]) {
    const result = run(quiet, equation, x, tolerance);
    if (result.reason === "stagnation" || result.reason === "breakdown") return Number.POSITIVE_INFINITY;
    x = result.x;
  }
  return Math.sqrt((Math.sqrt(length) * norm(x)) / norm(noise));
}

export function iterate(region: Region, equation: Equation, b: Float64Array): Iterated {
  const amplification = equation.mayResonate ? amplificationOf(region, equation, b.length) : undefined;
  if (amplification !== undefined && amplification > SINGULAR) {
    throw new RangeError(
      `${region.caller}: wavenumber is a resonance (an eigenvalue) of a bounded region, where the problem has no unique solution; change it, or give it an imaginary part`,
    );
  }
  const { x, iterations, residual } = run(region, equation, b, region.residual.goal);
  return {
    unknown: x,
    iterations,
    residual,
    converged: residual <= region.residual.acceptable,
    amplification,
  };
}
