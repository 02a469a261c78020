// Wigner limits W^s[u^(2n−l) v^l] = Σ′ u^(2n−l) v^l / Q(u, v)^(s/2) over the integer lattice, continued in s, for
// Q = Eu² + 2Fuv + Gv² (Wu and Martinsson 2022, eq. 28). In coordinates where Q is r², each is a fixed combination of
// the angular sums S_k(t) = Σ′ e^(2ikθ) Q^(−t/2), t = s − 2n, k ≤ n. With D = EG − F², x = πQ/√D, y = x e^(2iθ)
// and g_a = Γ(a, x)/xᵃ, Ewald's splitting gives
//
//   S_k(t) = (π/√D)^(t/2) / Γ(t/2 + k) · [ Σ′ yᵏ (g_(t/2+k) + g_(1−t/2+k)) − [k = 0]·4/(t(2 − t)) ].
import { checkAllFinite, checkFinite, checkInteger, describe, toFloat64, toOutput } from "@trapezia/core";
import { productError } from "../double-double.js";
import { scaledErfc } from "../gamma/erfc.js";
import { gamma, isGammaPole } from "../gamma/gamma.js";
import { ewaldTerm } from "../gamma/incomplete.js";

const MAX_DEGREE = 32;
const MAX_EXPONENT = 100;
/** E/√D and G/√D may reach this. The points to sum grow like its root. */
const MAX_STRETCH = 1e8;

export interface WignerPlan {
  /** Where each request begins in the result. */
  readonly offsets: readonly number[];
  readonly length: number;
  /** Entry offsets[r] + l is the limit of u^(degree − l) v^l for request r. It allocates nothing but a missing `out`. */
  apply(E: number, F: number, G: number, out?: Float64Array): Float64Array;
}

/** The values g_(base + j), low ≤ j ≤ high, which one seed and a recurrence give. g_(base + j) is stored at `zero` + j. */
interface Ladder {
  base: number;
  low: number;
  high: number;
  zero: number;
}

/** The angular sums for one t, k = 0..top, which are stored from `at` as (re, im) pairs. */
interface Family {
  t: number;
  top: number;
  at: number;
  /** Where g_(t/2) and g_(1−t/2) are stored. */
  first: number;
  second: number;
  /** 1/Γ(t/2 + k). */
  reciprocals: Float64Array;
}

/** Row b, column k: the coefficient of cos 2kθ (b even) or sin 2kθ (b odd) in cos^(2n−b)θ sinᵇθ. */
function harmonics(n: number): Float64Array {
  const table = new Float64Array((2 * n + 1) * (n + 1));
  for (let b = 0; b <= 2 * n; b++) {
    const c = new Float64Array(2 * n + 1);
    c[0] = 1;
    for (let m = 0; m < 2 * n; m++) for (let j = m + 1; j > 0; j--) c[j] += m < b ? -c[j - 1] : c[j - 1];
    const sign = b % 4 < 2 ? 1 : -1;
    for (let k = 0; k <= n; k++) table[b * (n + 1) + k] = (sign * (k === 0 ? 1 : 2) * c[n - k]) / 4 ** n;
  }
  return table;
}

/** Gives each family its places in one array of g values, and returns the ladders that fill that array. */
function layLadders(families: Family[]): Ladder[] {
  const ladders: Ladder[] = [];
  const rung = (a: number, top: number): [Ladder, number] => {
    // A base in (−½, ½] keeps the recurrence from dividing by a small order.
    const j = Math.ceil(a - 0.5);
    let ladder = ladders.find(({ base }) => base === a - j);
    if (ladder === undefined) {
      ladder = { base: a - j, low: 0, high: 0, zero: 0 };
      ladders.push(ladder);
    }
    ladder.low = Math.min(ladder.low, j);
    ladder.high = Math.max(ladder.high, j + top);
    return [ladder, j];
  };
  const rungs = families.map(({ t, top }) => [rung(t / 2, top), rung(1 - t / 2, top)]);
  let size = 0;
  for (const ladder of ladders) {
    ladder.zero = size - ladder.low;
    size = ladder.zero + ladder.high + 1;
  }
  for (const [f, family] of families.entries()) {
    [family.first, family.second] = rungs[f].map(([ladder, j]) => ladder.zero + j);
  }
  return ladders;
}

/** Adds up Σ yᵏ (g + g) over half of the lattice, for a form of determinant 1 whose E and F are given. */
function latticeSummer(families: Family[], sums: Float64Array): (E: number, F: number) => void {
  const ladders = layLadders(families);
  const last = ladders[ladders.length - 1];
  const g = new Float64Array(last.zero + last.high + 1);
  const top = Math.max(...families.map((family) => family.top));
  const powers = new Float64Array(2 * top + 2);
  // Beyond this x, the terms xᵏ e⁻ˣ are below rounding.
  const cut = (38 + 2.5 * top) / Math.PI;
  return (E, F) => {
    sums.fill(0);
    for (let j = 0; j * j <= cut * E; j++) {
      const reach = Math.sqrt(cut * E - j * j);
      for (let i = j === 0 ? 1 : Math.ceil((-F * j - reach) / E); E * i + F * j <= reach; i++) {
        const u = E * i + F * j;
        const x = (Math.PI / E) * (u * u + j * j);
        const decay = Math.exp(-x);
        const inverse = 1 / x;
        for (let l = 0; l < ladders.length; l++) {
          const { base, low, high, zero } = ladders[l];
          const seed =
            base === 0.5
              ? Math.sqrt(Math.PI * inverse) * scaledErfc(Math.sqrt(x)) * decay
              : ewaldTerm(base, x);
          g[zero] = seed;
          for (let m = 0, value = seed; m < high; m++) {
            value = ((base + m) * value + decay) * inverse;
            g[zero + m + 1] = value;
          }
          for (let m = -1; m >= low; m--) g[zero + m] = (x * g[zero + m + 1] - decay) / (base + m);
        }
        const yRe = (Math.PI / E) * (u * u - j * j);
        const yIm = (Math.PI / E) * 2 * u * j;
        for (let k = 0, re = 1, im = 0; k <= top; k++) {
          powers[2 * k] = re;
          powers[2 * k + 1] = im;
          const next = re * yRe - im * yIm;
          im = re * yIm + im * yRe;
          re = next;
        }
        for (let f = 0; f < families.length; f++) {
          const { top: count, at, first, second } = families[f];
          for (let k = 0; k <= count; k++) {
            const both = g[first + k] + g[second + k];
            sums[at + 2 * k] += both * powers[2 * k];
            sums[at + 2 * k + 1] += both * powers[2 * k + 1];
          }
        }
      }
    }
  };
}

/** √(EG − F²) of a checked form. */
function rootDeterminant(caller: string, E: number, F: number, G: number): number {
  const root = Math.sqrt(E * G - F * F + (productError(E, G) - productError(F, F)));
  const numbers = typeof E === "number" && typeof F === "number" && typeof G === "number";
  if (numbers && E > 0 && Math.max(E, G) <= MAX_STRETCH * root && Number.isFinite(root)) return root;
  throw new RangeError(
    `${caller}: the form must be finite and positive definite, with E and G at most ${MAX_STRETCH} times ` +
      `√(EG - F²), got E = ${describe(E)}, F = ${describe(F)}, G = ${describe(G)}`,
  );
}

function plan(caller: string, limits: readonly { s: number; degree: number }[]): WignerPlan {
  const families: Family[] = [];
  let length = 0;
  const requests = limits.map(({ s, degree }) => {
    checkInteger(caller, "degree", degree, 0, MAX_DEGREE);
    const t = checkFinite(caller, "s", s) - degree;
    const at = length;
    length += degree + 1;
    // Odd degrees vanish by symmetry.
    if (degree % 2 === 1) return { at, n: 0, family: undefined, table: harmonics(0) };
    if (t === 2)
      throw new RangeError(`${caller}: s must not be the pole of the sum, got ${s} at degree ${degree}`);
    if (Math.abs(t) > MAX_EXPONENT) {
      throw new RangeError(`${caller}: s must be within ${MAX_EXPONENT} of the degree ${degree}, got ${s}`);
    }
    let family = families.find((other) => other.t === t);
    if (family === undefined) {
      family = { t, top: 0, at: 0, first: 0, second: 0, reciprocals: new Float64Array(0) };
      families.push(family);
    }
    family.top = Math.max(family.top, degree / 2);
    return { at, n: degree / 2, family, table: harmonics(degree / 2) };
  });
  let size = 0;
  for (const family of families) {
    family.at = size;
    size += 2 * family.top + 2;
    family.reciprocals = Float64Array.from({ length: family.top + 1 }, (_, k) =>
      isGammaPole(family.t / 2 + k) ? 0 : 1 / gamma(family.t / 2 + k),
    );
  }
  const sums = new Float64Array(size);
  const sumLattice = families.length > 0 ? latticeSummer(families, sums) : undefined;

  function apply(E: number, F: number, G: number, out?: Float64Array): Float64Array {
    const root = rootDeterminant(caller, E, F, G);
    const result = toOutput(caller, out, length).fill(0);
    sumLattice?.(E / root, F / root);
    for (const { t, top, at, reciprocals } of families) {
      const scale = 2 * (Math.PI / root) ** (t / 2);
      sums[at] -= 2 / (t * (2 - t));
      for (let k = 0; k <= 2 * top + 1; k++) sums[at + k] *= scale * reciprocals[k >> 1];
      // Here the zero of 1/Γ meets the pole of the constant term.
      if (Math.abs(t) < 1e-30) sums[at] = -1;
    }
    const shear = F / E;
    for (const { at, n, family, table } of requests) {
      if (family === undefined) continue;
      let scale = 1;
      for (let k = 0; k < n; k++) scale /= E;
      // First the limits of (u + shear·v)^(2n−b) vᵇ, then the shear is taken out one factor at a time.
      for (let b = 0; b <= 2 * n; b++, scale *= E / root) {
        let sum = 0;
        for (let k = 0; k <= n; k++) sum += table[b * (n + 1) + k] * sums[family.at + 2 * k + (b & 1)];
        result[at + b] = scale * sum;
      }
      for (let end = at + 2 * n; end > at; end--)
        for (let b = at; b < end; b++) result[b] -= shear * result[b + 1];
    }
    return result;
  }
  return { offsets: requests.map(({ at }) => at), length, apply };
}

/**
 * Plans several sets of Wigner limits, to be found for many forms in one pass over the lattice each.
 * Requests with equal s − degree share their sums, and odd integer s is the fastest.
 */
export function planWignerLimits(limits: readonly { s: number; degree: number }[]): WignerPlan {
  if (!Array.isArray(limits) || limits.some((limit) => typeof limit !== "object" || limit === null)) {
    throw new TypeError(`planWignerLimits: limits must be a list of { s, degree }, got ${describe(limits)}`);
  }
  return plan("planWignerLimits", limits);
}

function limitsOf(caller: string, s: number, degree: number, form: ArrayLike<number>): Float64Array {
  const [E, F, G] = toFloat64(caller, "form", form, 3);
  checkAllFinite(caller, "form", [E, F, G]);
  return plan(caller, [{ s, degree }]).apply(E, F, G);
}

/**
 * The Wigner limits of one degree for the form [E, F, G]: entry l is Σ′ u^(degree − l) v^l / (Eu² + 2Fuv + Gv²)^(s/2)
 * over the nonzero integer pairs, continued in s. The pole is at s = degree + 2.
 */
export function wignerLimits(s: number, degree: number, form: ArrayLike<number>): Float64Array {
  return limitsOf("wignerLimits", s, degree, form);
}

/**
 * ∂ⁱ⁺ʲ⁺ᵏZ/∂Eⁱ∂Fʲ∂Gᵏ of the Epstein zeta function Z(s) = Σ′ (Eu² + 2Fuv + Gv²)^(−s/2), for `orders` [i, j, k] with
 * n = i + j + k ≤ 16. It equals (−1)ⁿ (s/2)ₙ 2ʲ W^(s+2n)[u^(2i+j) v^(j+2k)].
 */
export function epsteinZetaDerivative(s: number, form: ArrayLike<number>, orders: ArrayLike<number>): number {
  const caller = "epsteinZetaDerivative";
  if (checkFinite(caller, "s", s) === 2) throw new RangeError(`${caller}: s must not be the pole, got 2`);
  const [i, j, k] = toFloat64(caller, "orders", orders, 3).map((order, d) =>
    checkInteger(caller, `orders[${d}]`, order, 0),
  );
  const n = checkInteger(caller, "the sum of orders", i + j + k, 0, MAX_DEGREE / 2);
  let value = 2 ** j * limitsOf(caller, s + 2 * n, 2 * n, form)[j + 2 * k];
  for (let m = 0; m < n; m++) value *= -(s / 2 + m);
  return value;
}
