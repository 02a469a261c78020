import {
  type Complex,
  type ComplexArray,
  cAbs,
  checkFinite,
  checkInteger,
  checkOptions,
  checkPositive,
  cScale,
  describe,
  toComplex,
  toFloat64,
} from "@trapezia/core";
import { helmholtzMixture, logMixture, type Mixture, powerMixture } from "./mixture.js";
import { errorMoments } from "./moments.js";
import { weightsFromMoments } from "./weights.js";

const MAX_ORDER = 32;
/** A finite part multiplies rounding errors by step^(dimension + power), so stronger ones than this are noise. */
const MIN_POWER = -8;
const MAX_POWER = 32;
/** The Helmholtz moments have a pole at |k·step| = 2π, which is one point per wavelength. */
const MAX_WAVE = 5;

/** log r or r^power. For power ≤ −dimension the integral is Hadamard's finite part. */
export type RealKernel = "log" | { power: number };

/** A real kernel, or the outgoing Helmholtz kernel: i e^(ikr)/(2k), (i/4) H₀⁽¹⁾(kr) or e^(ikr)/(4πr). */
export type GridKernel = RealKernel | { wavenumber: number | Complex };

export interface StencilOptions {
  kernel: GridKernel;
  dimension: number;
  /** The least power of the step in the error, up to 32. */
  order: number;
  /** Default 1. */
  step?: number;
  /** The singular point less its nearest node, in steps: each entry is within ±½. Default: on the node. */
  shift?: ArrayLike<number>;
  /** An axis. The kernel is then the derivative of K(y) along it, at y = node − singular point. */
  derivative?: number;
}

export interface Stencil {
  /** The nodes, in steps from the omitted one, packed node after node. */
  offsets: Int32Array;
  /** One weight for each node, with all powers of the step included. `im` is zero for a real kernel. */
  weights: ComplexArray;
  /** The largest offset along an axis. */
  radius: number;
  /** The order reached, which is at least that asked for. */
  order: number;
}

/** The power of r that a checked real kernel scales like. */
export function checkRealKernel(caller: string, kernel: unknown, need = '"log" or { power }'): number {
  if (kernel === "log") return 0;
  if (typeof kernel !== "object" || kernel === null || Object.keys(kernel).join() !== "power") {
    throw new TypeError(`${caller}: kernel must be ${need}, got ${describe(kernel)}`);
  }
  const power = checkFinite(caller, "kernel.power", (kernel as { power: unknown }).power);
  if (power >= MIN_POWER && power <= MAX_POWER) return power;
  throw new RangeError(`${caller}: kernel.power must be from ${MIN_POWER} to ${MAX_POWER}, got ${power}`);
}

export function checkOrder(caller: string, order: unknown): number {
  if (checkPositive(caller, "order", order) <= MAX_ORDER) return order as number;
  throw new RangeError(`${caller}: order must be at most ${MAX_ORDER}, got ${order}`);
}

export function checkShift(caller: string, name: string, value: number): number {
  if (typeof value === "number" && Math.abs(value) <= 0.5) return value;
  checkFinite(caller, name, value);
  throw new RangeError(
    `${caller}: ${name} must be from -0.5 to 0.5 steps off the nearest node, got ${value}`,
  );
}

function checkWave(caller: string, wavenumber: unknown, step: number): Complex {
  const kappa = cScale(toComplex(caller, "kernel.wavenumber", wavenumber), step);
  if (kappa.im < 0 || cAbs(kappa) === 0) {
    throw new RangeError(
      `${caller}: kernel.wavenumber must be nonzero with no negative imaginary part, got ${describe(wavenumber)}`,
    );
  }
  if (cAbs(kappa) <= MAX_WAVE) return kappa;
  throw new RangeError(
    `${caller}: |wavenumber|·step must be at most ${MAX_WAVE}, got ${cAbs(kappa)}; use a finer grid`,
  );
}

/** The kernel on the unit grid, and the power of the step that it scales by. */
function unitKernel(caller: string, options: StencilOptions, step: number): [Mixture, number] {
  const { kernel, dimension, derivative } = options;
  if (
    typeof kernel === "object" &&
    kernel !== null &&
    "wavenumber" in kernel &&
    Object.keys(kernel).length === 1
  ) {
    return [helmholtzMixture(checkWave(caller, kernel.wavenumber, step), dimension), 2 - dimension];
  }
  const power = checkRealKernel(caller, kernel, '"log", { power } or { wavenumber }');
  return [
    kernel === "log" ? logMixture(step) : powerMixture(power, step, derivative === undefined ? 0 : 1),
    power,
  ];
}

/**
 * The degree of the polynomials that a stencil must match, and the order that this gives, when the moment of degree m
 * is O(step^(scaling + m)). On a node every second moment vanishes by symmetry, which gains an order.
 */
export function degreeFor(order: number, scaling: number, onNode: boolean, parity = 0): [number, number] {
  const gain = onNode ? 2 : 1;
  // The margin keeps an order like 6.2 from rounding up because of its own rounding.
  const least = Math.max(parity, Math.ceil(order - scaling - gain - 1e-9));
  const degree = onNode ? least + ((least + parity) % 2) : least;
  return [degree, scaling + degree + gain];
}

/**
 * The correction that gives the punctured trapezoidal rule high order at a point singularity. With h the step and the
 * singular point at a = h·shift,
 *
 *   ∫ K(x − a) φ(x) dx = hᵈ Σ_(n≠0) K(hn − a) φ(hn) + Σᵢ weights[i] φ(h·offsets[i]) + O(h^order)
 *
 * for smooth φ that vanishes far away. The weights are smooth in the shift. Those of the Helmholtz kernel
 * grow with the order once |k|h > π, which is fewer than two points a wavelength.
 *
 * @see Marin, Runborg and Tornberg (2013) for powers, and Duan and Rokhlin (2008) for the Hankel kernel.
 */
export function singularStencil(options: StencilOptions): Stencil {
  const caller = "singularStencil";
  checkOptions(caller, options, ["kernel", "dimension", "order", "step", "shift", "derivative"]);
  const dimension = checkInteger(caller, "dimension", options.dimension, 1, 3);
  const step = checkPositive(caller, "step", options.step ?? 1);
  const shift = Array.from(
    toFloat64(caller, "shift", options.shift ?? new Float64Array(dimension), dimension),
    (a, d) => checkShift(caller, `shift[${d}]`, a),
  );
  const { derivative } = options;
  if (derivative !== undefined) checkInteger(caller, "derivative", derivative, 0, dimension - 1);
  const parity = derivative === undefined ? 0 : 1;
  const [mixture, power] = unitKernel(caller, options, step);
  const scaling = dimension + power - parity;
  const onNode = shift.every((a) => a === 0);
  const [degree, order] = degreeFor(checkOrder(caller, options.order), scaling, onNode, parity);

  const moments = errorMoments(mixture, shift, degree, derivative);
  const re = weightsFromMoments(moments.re, shift, degree);
  const im = moments.im.some(Boolean)
    ? weightsFromMoments(moments.im, shift, degree)
    : new Float64Array(re.length);
  const radius = Math.ceil(degree / 2);
  const side = 2 * radius + 1;
  const used: number[] = [];
  for (let at = 0; at < re.length; at++) if (re[at] !== 0 || im[at] !== 0) used.push(at);
  const offsets = new Int32Array(used.length * dimension);
  for (const [i, at] of used.entries()) {
    for (let d = dimension - 1, rest = at; d >= 0; d--, rest = Math.floor(rest / side)) {
      offsets[i * dimension + d] = (rest % side) - radius;
    }
  }
  const scale = step ** scaling;
  const pick = (part: Float64Array): Float64Array => Float64Array.from(used, (at) => scale * part[at]);
  return { offsets, weights: { re: pick(re), im: pick(im) }, radius, order };
}
