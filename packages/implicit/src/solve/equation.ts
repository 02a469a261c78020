// The boundary integral equation of one region. With s = +1 in the body and −1 outside,
//
//   u = −s·D[μ] + S[q] + c,   and on the boundary   u = μ/2 − s·Kμ + Sq + c,   ∂u/∂n = s·q/2 + K*q + …
//
// One unknown σ gives both densities. A component with Dirichlet data throughout carries μ = σ; around a hole it
// adds q = ησ (−iησ for waves), without which the hole could have no net flux, or would resonate. Any other
// component carries q = σ. The equation is of the second kind, except where Dirichlet data share a component
// with others.
import { cAbs } from "@trapezia/core";
import { gmres, gmresComplex } from "@trapezia/linalg";
import { concat, type Strengths, type SumSettings, split } from "../layers/kernel-sum.js";
import { planOperator, type RuleOptions, strengthsOf } from "../layers/operator.js";
import { weightedSum } from "../layers/part.js";
import type { Layer } from "../layers/sparse.js";
import { type Absorbers, planAbsorbers, timesMinusI } from "./absorbers.js";
import type { Conditions } from "./conditions.js";
import { type Domain, radiusOf } from "./domain.js";

export interface EquationSettings {
  sums: SumSettings;
  rule: Required<RuleOptions>;
  maxIterations: number;
}

/** A solution of Laplace's or Helmholtz's equation in a region: point sources and a constant. */
export interface Potential {
  sources: Float64Array;
  strengths: Strengths;
  constant: number;
  /** Its values at the points of the boundary. */
  values: Float64Array;
  converged: boolean;
  iterations: number;
  residual: number;
  /** The size of the density over that of the data. */
  gain: number;
}

/** For each point, the factors that make μ and q of σ, and the factor that gives its equation a size near 1. */
function represent({ part, region }: Domain, { a, b }: Conditions, k: number) {
  const { count, components, weights, dimension } = part;
  const double = new Float64Array(count);
  const single = new Float64Array(count);
  const scale = new Float64Array(count);
  for (let start = 0, end = 0; start < count; start = end) {
    let measure = 0;
    while (end < count && components[end] === components[start]) measure += weights[end++];
    const radius = Math.max(1, radiusOf(measure, dimension));
    const dirichlet = b.subarray(start, end).every((value) => value === 0);
    const eta = components[start] === region - 1 ? 0 : Math.max(0.7 / radius, k);
    double.fill(dirichlet ? 1 : 0, start, end);
    single.fill(dirichlet ? eta : 1, start, end);
    // The eigenvalues of S run from a fraction of a step to the radius; this puts ½ in their midst.
    const typical = Math.sqrt(radius / (1 + k * radius));
    for (let i = start; i < end; i++)
      scale[i] = dirichlet ? 1 : 1 / (Math.abs(b[i]) + Math.abs(a[i]) * typical);
  }
  return { double, single, scale };
}

function iterate(apply: (x: Float64Array) => Float64Array, data: Float64Array, settings: EquationSettings) {
  const { tolerance, wavenumber, run } = settings.sums;
  const options = {
    tolerance,
    maxIterations: settings.maxIterations,
    onProgress: run.onProgress,
    signal: run.signal,
  };
  if (!wavenumber) return gmres((x, out) => out.set(apply(x)), data, options);
  const result = gmresComplex(
    (x, out) => {
      const { re, im } = split(apply(concat(x.re, x.im)));
      out.re.set(re);
      out.im.set(im);
    },
    split(data),
    options,
  );
  return { ...result, x: concat(result.x.re, result.x.im) };
}

/** The strengths of the layer followed by those of the absorbers, whose dipoles are zero. */
function withAbsorbers({ charges, dipoles }: Strengths, extra: Float64Array, dimension: number): Strengths {
  const append = (first: Float64Array, second: Float64Array): Float64Array => {
    const [head, tail] = [split(first), split(second)];
    return concat(concat(head.re, tail.re), concat(head.im, tail.im));
  };
  return {
    charges: charges && append(charges, extra),
    dipoles: dipoles && append(dipoles, new Float64Array(dimension * extra.length)),
  };
}

/**
 * Solves for data that, if they fix the solution only up to a constant, have zero mean. In the plane, outside, the single layer's
 * total is held at `charge`, which sets the growth at infinity, unless Neumann data have set it already.
 */
export function solveEquation(
  domain: Domain,
  conditions: Conditions,
  settings: EquationSettings,
  charge = 0,
): Potential {
  const { geometry, part, side, bounded } = domain;
  const { a, b, g } = conditions;
  const { sums, rule } = settings;
  const { wavenumber, dimension } = sums;
  const { count } = part;
  const { double, single, scale } = represent(domain, conditions, wavenumber ? cAbs(wavenumber) : 0);
  const [hasDouble, hasSingle, hasFlux, hasValue] = [double, single, b, a].map((f) => f.some((x) => x !== 0));
  const floating = !wavenumber && bounded && !hasValue;
  // In the plane a single layer on the outermost curve cannot make a constant, nor anything bounded outside.
  const bordered = !wavenumber && dimension === 2 && hasValue && (!bounded || double[0] === 0);
  const constantScale = bordered ? 1 / Math.sqrt(a.reduce((sum, x, i) => sum + (x * scale[i]) ** 2, 0)) : 0;
  const chargeScale = Math.sqrt(count) / weightedSum(part, single);

  const layers: Layer[] = [];
  if (hasSingle) layers.push("single");
  if (hasDouble) layers.push("double");
  if (hasFlux) layers.push("adjoint");
  const firstKind = (i: number): boolean => double[i] === 0 && Math.abs(a[i]) > 0.1 * Math.abs(b[i]);
  const operator = planOperator({ ...rule, geometry, part, sums, layers, firstKind });
  let absorbers: Absorbers | undefined;

  function traces(x: Float64Array) {
    const sigma = x.subarray(0, g.length);
    const turned = wavenumber ? timesMinusI(sigma) : sigma;
    const q = sigma.map((value, m) => single[m % count] * (double[m % count] ? turned[m] : value));
    const mu = sigma.map((value, m) => -side * double[m % count] * value);
    const densities = { single: hasSingle ? q : undefined, double: hasDouble ? mu : undefined };
    const { value, flux } = operator.apply(densities, hasFlux);
    const extra = absorbers?.respond(
      sigma.map((s, m) => (1 - double[m % count]) * s * part.weights[m % count]),
    );
    const constant = bordered ? constantScale * x[count] : 0;
    for (let m = 0; m < q.length; m++) {
      value[m] += constant - (side * mu[m]) / 2 + (extra ? extra.value[m] : 0);
      if (hasFlux) flux[m] += (side * q[m]) / 2 + (extra ? extra.flux[m] : 0);
    }
    return { value, flux, q, densities, constant, extra };
  }

  function apply(x: Float64Array): Float64Array {
    const { value, flux, q } = traces(x);
    // The range of a bounded Neumann problem lacks the constants; adding the mean density restores them.
    const mean = floating ? weightedSum(part, q) / (2 * part.measure) : 0;
    return x.map((_, m) => {
      if (m === g.length) return chargeScale * weightedSum(part, q);
      const i = m % count;
      return scale[i] * (a[i] * value[m] + (b[i] === 0 ? 0 : b[i] * flux[m])) + mean;
    });
  }

  try {
    absorbers = wavenumber && hasFlux ? planAbsorbers(domain, sums) : undefined;
    const scaled = g.map((value, m) => value * scale[m % count]);
    const data = bordered ? concat(scaled, Float64Array.of(chargeScale * charge)) : scaled;
    const { x, converged, iterations, residual } = iterate(apply, data, settings);
    const { value, densities, constant, extra } = traces(x);
    const layer = strengthsOf(part, densities);
    const size = (v: Float64Array): number => v.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
    return {
      sources: absorbers ? concat(part.points, absorbers.points) : part.points,
      strengths: extra ? withAbsorbers(layer, extra.charges, dimension) : layer,
      constant,
      values: value,
      gain: size(x) / size(data),
      converged,
      iterations,
      residual,
    };
  } finally {
    operator.dispose();
    absorbers?.dispose();
  }
}
