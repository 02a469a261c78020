// Why an integral did not converge, in words that say what to do about it.
import type { Panel } from "./panel.js";
import { Pole, type Sampler } from "./sampler.js";

const short = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** The p with which the mapped integrand behaves like c + t^p towards an end; 0 for log t, NaN if none fits. */
function localPower(sampler: Sampler, side: number, width: number): number {
  const at = (t: number): number => (side ? sampler.at(1 - t, t) : sampler.at(t, 1 - t));
  const estimate = (t: number): number => {
    const [near, middle, far] = [t, 2 * t, 4 * t].map(at);
    return Math.log2((far - middle) / (middle - near));
  };
  const t = Math.max(width, 2 ** -30);
  const [fine, coarse] = [estimate(t), estimate(5 * t)];
  return Math.abs(fine - coarse) < 0.02 ? fine : Number.NaN;
}

function endCause(sampler: Sampler, side: number, width: number, name: string): string {
  const limit = side ? sampler.domain.high : sampler.domain.low;
  const finite = Number.isFinite(limit);
  let local: number;
  try {
    local = localPower(sampler, side, width);
  } catch (error) {
    if (!(error instanceof Pole)) throw error;
    return `f overflows towards x = ${limit}, so the integral is probably divergent`;
  }
  if (Number.isNaN(local)) {
    return finite
      ? `f is singular or oscillates without end at x = ${limit}; declare a power or logarithm with ${name}, or the integral may be divergent`
      : `f oscillates or does not decay towards ${limit}; the integral is divergent, or one for integrateOscillatory`;
  }
  const power = Math.round((finite ? local : -local - 2) * 1000) / 1000;
  const behaviour = finite
    ? `has a singularity like distance^${power} at x = ${limit}`
    : `behaves like |x|^${power} towards ${limit}`;
  if (local < -0.9995) return `f ${behaviour}, so the integral is divergent`;
  if (Math.abs(local) < 0.0005)
    return `f has a logarithmic singularity at x = ${limit}; declare it with ${name}: "log"`;
  return `f ${behaviour}; declare it with ${name}: { power }, using the exact power`;
}

/** `names` are the options that describe the low and the high end. */
export function diagnose(
  sampler: Sampler,
  worst: Panel,
  names: readonly string[],
  exhausted: boolean,
): string {
  const { u, v, width } = worst;
  // A panel this narrow was reached by homing in on one place.
  const narrow = width < 2 ** -12;
  const nearEnd = Math.min(u, v) <= 64 * width || (exhausted && Math.min(u, v) < 2 ** -12);
  const side = v < u ? 1 : 0;
  const infinite = !Number.isFinite(side ? sampler.domain.high : sampler.domain.low);
  if ((narrow && nearEnd) || (infinite && Math.min(u, v) === 0))
    return endCause(sampler, side, width, names[side]);
  const { x } = sampler.domain.at(u + width / 2, v + width / 2);
  if (!exhausted) return interiorCause(short(x, 10));
  return `f oscillates too fast, is noisy, or has many singularities, as near x = ${short(x, 3)}; raise maxEvaluations or tolerance`;
}

/** Why the integrand may have been infinite at a node: next to an end, it is the end that matters. */
export function diagnosePole(sampler: Sampler, { x, u, v }: Pole, names: readonly string[]): string {
  const side = v < u ? 1 : 0;
  if (Math.min(u, v) > 0.01) return `f is infinite at a node, so ${interiorCause(x)}`;
  return `f is infinite at x = ${x}; ${endCause(sampler, side, 0, names[side])}`;
}

const interiorCause = (x: number): string =>
  `f has a singularity near x = ${x}; split the interval there and declare it at the new ends, unless the integral is divergent`;
