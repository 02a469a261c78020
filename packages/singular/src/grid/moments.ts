// The error moments of a kernel K on the unit grid, with the singular point at `shift` from the omitted node 0:
//
//   M[α] = ∫ y^α K(y) dy − Σ_(n≠0) (n − shift)^α K(n − shift),   both continued analytically.
//
// K is a sum of Gaussians (mixture.ts), and a Gaussian is a product over the axes, so each contributes products of
// one-dimensional sums. A narrow one is summed over the nodes. A wide one is summed over all nodes by Poisson's formula,
// whose leading term cancels the integral; its value at the omitted node is then put back.
import { type Complex, type ComplexArray, cAdd, cExp, complexArray, cScale } from "@trapezia/core";
import { type Mixture, SPACING } from "./mixture.js";

/** A one-dimensional sum of yᵅ e^(−ty²) for each α, as its leading term and all the others. */
interface AxisSums {
  lead: Float64Array;
  rest: Float64Array;
}

/** Terms yᵅ e^(−x) that are this far in x beyond the largest are below rounding. */
const decayNeeded = (degree: number): number => 42 + 2 * degree;

/** The term of node 0, and those of the other nodes. */
function sumOverNodes(t: number, shift: number, { lead, rest }: AxisSums): void {
  lead[0] = Math.exp(-t * shift * shift);
  for (let a = 1; a < lead.length; a++) lead[a] = -shift * lead[a - 1];
  rest.fill(0);
  for (let n = Math.floor(Math.sqrt(1 + decayNeeded(rest.length) / t) + 0.5); n >= 1; n--) {
    let right = Math.exp(-t * (n - shift) * (n - shift));
    let left = Math.exp(-t * (n + shift) * (n + shift));
    for (let a = 0; a < rest.length; a++, right *= n - shift, left *= -n - shift) rest[a] += right + left;
  }
}

/** ∫ yᵅ e^(−ty²) dy. */
function integrals(t: number, out: Float64Array): Float64Array {
  out.fill(0)[0] = Math.sqrt(Math.PI / t);
  for (let a = 2; a < out.length; a += 2) out[a] = (out[a - 2] * (a - 1)) / (2 * t);
  return out;
}

/** The integral, and the other terms of Poisson's formula. The transform of yᵅ e^(−ty²) is (−i)ᵅ times a Hermite function. */
function sumOverWaves(t: number, shift: number, { lead, rest }: AxisSums): void {
  integrals(t, lead);
  rest.fill(0);
  for (let m = Math.floor(Math.sqrt(1 + (decayNeeded(rest.length) * t) / Math.PI ** 2)); m >= 1; m--) {
    const wave = 2 * Math.PI * m;
    let cos = Math.cos(wave * shift);
    let sin = Math.sin(wave * shift);
    let hermite = 2 * lead[0] * Math.exp(-(wave * wave) / (4 * t));
    for (let a = 0, before = 0; a < rest.length; a++) {
      rest[a] += hermite * cos;
      const next = (wave * hermite - a * before) / (2 * t);
      before = hermite;
      hermite = next;
      const turned = -sin;
      sin = cos;
      cos = turned;
    }
  }
}

/** The sum of the wide Gaussians, each times t^lift, at distance √square ≤ √¾. */
function widePart(mixture: Mixture, lift: number, square: number): Complex {
  let sum = { re: 0, im: 0 };
  // wide(j) grows like πʲ, and a polynomial kernel has its one term at j = −power.
  for (
    let j = 0, term = 1;
    Math.abs(term) * Math.PI ** j > 1e-18 || j <= -mixture.power;
    term *= -square / ++j
  ) {
    sum = cAdd(sum, cScale(mixture.wide(j + lift), term));
  }
  return sum;
}

/**
 * M[α] for |α| ≤ degree, row-major in a cube of side degree + 1 with one axis for each entry of `shift`.
 * With `axis`, the kernel is ∂K/∂y along it, in which each Gaussian gains the factor −2t·y.
 */
export function errorMoments(
  mixture: Mixture,
  shift: readonly number[],
  degree: number,
  axis: number | undefined,
): ComplexArray {
  const dimension = shift.length;
  const side = degree + 1;
  const lift = axis === undefined ? 0 : 1;
  const { re, im } = complexArray(side ** dimension);
  const work = shift.map(() => ({
    lead: new Float64Array(side + lift),
    rest: new Float64Array(side + lift),
  }));
  // Missing axes go in front, as sums that are just 1, so that one triple loop serves all dimensions.
  const [x, y, z] = [
    ...Array.from({ length: 3 - dimension }, () => ({ lead: Float64Array.of(1), rest: Float64Array.of(0) })),
    ...work.map(({ lead, rest }, d) => {
      const from = d === axis ? 1 : 0;
      return { lead: lead.subarray(from, from + side), rest: rest.subarray(from, from + side) };
    }),
  ];

  /** Subtracts the Gaussian's weight times Π(lead + rest) − Π lead, expanded so that nothing cancels. */
  function subtractGaussian(t: number, sum: typeof sumOverNodes): void {
    for (let d = 0; d < dimension; d++) sum(t, shift[d], work[d]);
    const size = SPACING * mixture.amplitude * t ** mixture.power * (lift ? -2 * t : 1);
    const weight = cScale(cExp(cScale(mixture.growth, 1 / t)), size);
    for (let i = 0; i < x.lead.length; i++) {
      for (let j = 0; j < y.lead.length && i + j < side; j++) {
        const lead = x.lead[i] * y.lead[j];
        const rest = x.rest[i] * (y.lead[j] + y.rest[j]) + x.lead[i] * y.rest[j];
        if (lead === 0 && rest === 0) continue;
        for (let k = 0, at = (i * side + j) * side; i + j + k < side; k++, at++) {
          const term = rest * (z.lead[k] + z.rest[k]) + lead * z.rest[k];
          re[at] -= weight.re * term;
          im[at] -= weight.im * term;
        }
      }
    }
  }

  /** Adds factor(|α|)·Π lead. */
  function addLeads(factor: (total: number) => Complex): void {
    const factors = Array.from({ length: side }, (_, total) => factor(total));
    for (let i = 0; i < x.lead.length; i++) {
      for (let j = 0; j < y.lead.length && i + j < side; j++) {
        for (let k = 0, at = (i * side + j) * side; i + j + k < side; k++, at++) {
          const term = x.lead[i] * y.lead[j] * z.lead[k];
          if (term === 0) continue;
          re[at] += factors[i + j + k].re * term;
          im[at] += factors[i + j + k].im * term;
        }
      }
    }
  }

  // Both tails are taken from their far ends, so that small terms are added first.
  const decay = decayNeeded(side + Math.abs(mixture.power));
  const gap = 1 - Math.max(...shift.map(Math.abs));
  const widest = Math.floor(Math.log((Math.PI ** 2 - mixture.growth.re) / (decay * Math.PI)) / SPACING);
  const narrowest = Math.ceil(Math.log(decay / (gap * gap * Math.PI)) / SPACING);
  for (let k = narrowest; k >= 0; k--) subtractGaussian(Math.PI * Math.exp(k * SPACING), sumOverNodes);
  for (let k = widest; k < 0; k++) subtractGaussian(Math.PI * Math.exp(k * SPACING), sumOverWaves);

  // The integrals of the narrow Gaussians, which are pure powers of t.
  for (const { lead } of work) integrals(1, lead);
  addLeads((total) => cScale(mixture.narrow((total + dimension - lift) / 2), lift ? -2 : 1));

  // The wide ones at the omitted node.
  for (const [d, sums] of work.entries()) for (const a of sums.lead.keys()) sums.lead[a] = (-shift[d]) ** a;
  const square = shift.reduce((sum, a) => sum + a * a, 0);
  const centre = cScale(widePart(mixture, lift, square), lift ? -2 : 1);
  addLeads(() => centre);
  return { re, im };
}
