// One-node weights for a singularity s(y) = ℓ(ψ)/|y| in the plane that lies off the grid (Izzo, Runborg and Tsai 2022).
// With the singular point x₀ at a = (α, β) steps from the nearest node, which the sum omits,
//
//   ∫ s(x − x₀) v(x) dx = h² Σ′ s(x − x₀) v(x) + h ω[s] v(node) + O(h²).
//
// For s = e^(ilψ)/|y|, ν = (l + 1)/2, and P, Q the regularised incomplete gamma functions, Ewald's splitting gives
//
//   ω = 2[l = 0] + s(−a) P(ν, π|a|²) − Σ′ s(n − a) Q(ν, π|n − a|²) − (−i)ˡ Σ′ s(m) Q(ν, π|m|²) e^(−2πi m·a).
import {
  type ComplexArray,
  ConvergenceError,
  checkChoice,
  checkFinite,
  checkInteger,
  checkOptions,
  complexArray,
  describe,
  toFloat64,
  toOutput,
} from "@trapezia/core";
import { erfc } from "@trapezia/special";
import { checkShift } from "./stencil.js";

/** Higher modes would need points at which e^(−π|n|²) underflows. */
const MAX_MODE = 512;

export interface AngularPlan {
  /** Entry l is ω[cos(lψ)/|y|] + i·ω[sin(lψ)/|y|], for l = 0..maxMode. */
  apply(alpha: number, beta: number, out?: ComplexArray): ComplexArray;
}

/** Subtracts s(x, y)·Q for every second mode from `first`, which is 0 or 1. */
function subtractPoint(x: number, y: number, first: number, { re, im }: ComplexArray): void {
  const square = x * x + y * y;
  const r = Math.sqrt(square);
  const z = Math.PI * square;
  const decay = Math.exp(-z);
  // Q(ν + 1) = Q(ν) + term, with term = z^ν e^(−z)/Γ(ν + 1).
  let upper = first === 0 ? erfc(Math.sqrt(z)) : decay;
  let term = (first === 0 ? 2 * r : z) * decay;
  let cos = first === 0 ? 1 / r : x / square;
  let sin = first === 0 ? 0 : y / square;
  const turnCos = (x * x - y * y) / square;
  const turnSin = (2 * x * y) / square;
  for (let l = first; l < re.length; l += 2) {
    re[l] -= cos * upper;
    im[l] -= sin * upper;
    upper += term;
    term *= (2 * z) / (l + 3);
    const next = cos * turnCos - sin * turnSin;
    sin = cos * turnSin + sin * turnCos;
    cos = next;
  }
}

/** Adds s(x, y)·P at the omitted node. P comes from its own series, since 1 − Q cancels near the singular point. */
function addCentre(x: number, y: number, first: number, { re, im }: ComplexArray, terms: Float64Array): void {
  const r = Math.sqrt(x * x + y * y);
  const z = Math.PI * r * r;
  terms[0] = (first === 0 ? 2 : Math.PI * r) * Math.exp(-z);
  for (let k = 1; k < terms.length; k++) terms[k] = (terms[k - 1] * 2 * z) / (2 * k + first + 1);
  for (let k = terms.length - 2; k >= 0; k--) terms[k] += terms[k + 1];
  const angle = Math.atan2(y, x);
  for (let l = first, k = 0; l < re.length && k < terms.length; l += 2, k++) {
    re[l] += terms[k] * Math.cos(l * angle);
    im[l] += terms[k] * Math.sin(l * angle);
  }
}

/**
 * Plans the weights of the Fourier modes 0..maxMode of an angular factor, for any position of the singular point.
 * With `even`, the odd modes are skipped and left 0.
 */
export function planAngularWeights(options: { maxMode: number; even?: boolean }): AngularPlan {
  const caller = "planAngularWeights";
  checkOptions(caller, options, ["maxMode", "even"]);
  const length = checkInteger(caller, "maxMode", options.maxMode, 0, MAX_MODE) + 1;
  const parities = checkChoice(caller, "even", options.even ?? false, [true, false]) ? 1 : 2;
  // Q(ν, z) is below rounding from z = ν + 7√ν + 32.
  const cut = (length / 2 + 7 * Math.sqrt(length / 2) + 32) / Math.PI;
  const reach = Math.ceil(Math.sqrt(cut));
  // With z ≤ π/2, this many terms of P reach 1e-19.
  const terms = new Float64Array(24);
  // The dual sum depends on the shift through its phases alone. Half of the lattice stands for the whole.
  const waves: { i: number; j: number; modes: ComplexArray }[] = [];
  for (let i = 0; i <= reach; i++) {
    for (let j = i === 0 ? 1 : -reach; j <= reach; j++) {
      if (i * i + j * j > cut) continue;
      const modes = complexArray(length);
      for (let first = 0; first < parities; first++) subtractPoint(i, j, first, modes);
      waves.push({ i, j, modes });
    }
  }
  return {
    apply(alpha, beta, out) {
      checkShift(caller, "alpha", alpha);
      checkShift(caller, "beta", beta);
      const re = toOutput(caller, out === undefined ? out : (out?.re ?? out), length).fill(0);
      const im = toOutput(caller, out === undefined ? out : (out.im ?? out), length, re).fill(0);
      const result = out ?? { re, im };
      re[0] = 2;
      for (let first = 0; first < parities; first++) {
        addCentre(-alpha, -beta, first, result, terms);
        for (let i = -reach; i <= reach; i++) {
          for (let j = -reach; j <= reach; j++) {
            const x = i - alpha;
            const y = j - beta;
            if ((i !== 0 || j !== 0) && x * x + y * y <= cut) subtractPoint(x, y, first, result);
          }
        }
        for (const { i, j, modes } of waves) {
          const angle = 2 * Math.PI * (i * alpha + j * beta);
          let phase = first === 0 ? 2 * Math.cos(angle) : -2 * Math.sin(angle);
          for (let l = first; l < length; l += 2, phase = -phase) {
            re[l] += phase * modes.re[l];
            im[l] += phase * modes.im[l];
          }
        }
      }
      return result;
    },
  };
}

/** The cosine and sine coefficients of the trigonometric interpolant of `samples`, whose count is odd. */
function fourierCoefficients(samples: readonly number[]): ComplexArray {
  const count = samples.length;
  const cos = samples.map((_, k) => Math.cos((2 * Math.PI * k) / count));
  const sin = samples.map((_, k) => Math.sin((2 * Math.PI * k) / count));
  const { re, im } = complexArray((count + 1) / 2);
  for (let l = 0; l < re.length; l++) {
    for (let k = 0; k < count; k++) {
      re[l] += samples[k] * cos[(k * l) % count];
      im[l] += samples[k] * sin[(k * l) % count];
    }
    re[l] *= (l === 0 ? 1 : 2) / count;
    im[l] *= 2 / count;
  }
  return { re, im };
}

const dot = (a: ComplexArray, re: (l: number) => number, im: (l: number) => number): number =>
  a.re.reduce((sum, c, l) => sum + c * re(l) + a.im[l] * im(l), 0);

/**
 * ω[factor(ψ)/|y|] for a smooth periodic angular factor and the singular point at `shift` steps from the omitted node.
 * The factor is sampled until its Fourier series converges; `planAngularWeights` serves repeated calls.
 */
export function angularWeight(factor: (psi: number) => number, shift: ArrayLike<number>): number {
  const caller = "angularWeight";
  if (typeof factor !== "function") {
    throw new TypeError(`${caller}: factor must be a function of the angle, got ${describe(factor)}`);
  }
  const [alpha, beta] = toFloat64(caller, "shift", shift, 2).map((a, d) =>
    checkShift(caller, `shift[${d}]`, a),
  );
  const sample = (psi: number): number => checkFinite(caller, `factor(${psi})`, factor(psi));
  for (let maxMode = 16; ; maxMode *= 2) {
    const count = 2 * maxMode + 1;
    const samples = Array.from({ length: count }, (_, k) => sample((2 * Math.PI * k) / count));
    const series = fourierCoefficients(samples);
    // Judged between the samples, at whole radians, so that an aliased high mode cannot hide.
    const misfit = Math.max(
      ...[1, 2, 3, 4, 5, 6].map((psi) =>
        Math.abs(
          sample(psi) -
            dot(
              series,
              (l) => Math.cos(l * psi),
              (l) => Math.sin(l * psi),
            ),
        ),
      ),
    );
    // Mode l of the factor is itself only known to l·2π roundings.
    const converged = misfit <= 2e-15 * maxMode * Math.max(...samples.map(Math.abs));
    if (!converged && maxMode < MAX_MODE) continue;
    const { re, im } = planAngularWeights({ maxMode }).apply(alpha, beta);
    const weight = dot(
      series,
      (l) => re[l],
      (l) => im[l],
    );
    if (converged) return weight;
    throw new ConvergenceError(
      `${caller}: ${MAX_MODE} Fourier modes miss factor by ${misfit.toPrecision(2)}; it must be smooth and 2π-periodic`,
      weight,
    );
  }
}
