// The off-grid weights of angular.ts for the two singularities of layer potentials, with no Fourier series: on the lattice
// √A·Z² they are the modes 0 and 2 alone. In the plane the dual lattice is the same one turned by a right angle.
import { checkPositive, describe, toOutput } from "@trapezia/core";
import { erfc } from "@trapezia/special";
import { checkShift } from "./stencil.js";

const CALLER = "offGridWeights";
/** A11 and A22 may be this many times √det A. The points to sum grow like its root. */
const MAX_STRETCH = 1e8;
const ROOT_PI = Math.sqrt(Math.PI);

function checkTriple(name: string, values: ArrayLike<number>): void {
  if (
    values?.length === 3 &&
    Number.isFinite(values[0]) &&
    Number.isFinite(values[1]) &&
    Number.isFinite(values[2])
  ) {
    return;
  }
  const Failure = typeof values === "object" ? RangeError : TypeError;
  throw new Failure(`${CALLER}: ${name} must be 3 finite numbers, got ${describe(values)}`);
}

/**
 * The one-node weights ω[(yᵀAy)^(−1/2)] and ω[yᵀBy/(yᵀAy)^(3/2)], for the singular point at (alpha, beta) steps
 * from the omitted node. `form` is [A11, A12, A22], positive definite, and `numerator` is [B11, B12, B22].
 * A larger `tolerance` saves time. With `out`, nothing is allocated.
 */
export function offGridWeights(
  form: ArrayLike<number>,
  numerator: ArrayLike<number>,
  alpha: number,
  beta: number,
  out?: Float64Array,
  tolerance = 1e-16,
): Float64Array {
  checkTriple("form", form);
  checkTriple("numerator", numerator);
  checkShift(CALLER, "alpha", alpha);
  checkShift(CALLER, "beta", beta);
  const cut =
    (Math.max(-Math.log(Math.max(checkPositive(CALLER, "tolerance", tolerance), 1e-16)), 2) + 1) / Math.PI;
  const root = Math.sqrt(form[0] * form[2] - form[1] * form[1]);
  if (!(form[0] > 0 && Math.max(form[0], form[2]) <= MAX_STRETCH * root && Number.isFinite(root))) {
    throw new RangeError(
      `${CALLER}: form must be positive definite, with A11 and A22 at most ${MAX_STRETCH} times √det, got ${describe(form)}`,
    );
  }
  const result = toOutput(CALLER, out, 2);
  // Scale A to determinant 1, and split B into mean·A and a part (p, q, r) that is a pure mode 2.
  const E = form[0] / root;
  const F = form[1] / root;
  const G = form[2] / root;
  const mean = (numerator[0] * G - 2 * numerator[1] * F + numerator[2] * E) / 2;
  const p = numerator[0] - mean * E;
  const q = 2 * (numerator[1] - mean * F);
  const r = numerator[2] - mean * G;

  // The omitted node, by the series of P, which for z ≤ 1 does not cancel as 1 − Q does.
  const square = E * alpha * alpha + 2 * F * alpha * beta + G * beta * beta;
  const z = Math.PI * square;
  const decay = 2 * Math.exp(-z);
  let series = 0;
  if (z > 1) series = ((1 - erfc(Math.sqrt(z))) / Math.sqrt(square) - decay) / square;
  else for (let k = 2, term = (decay * Math.PI) / 1.5; term > 1e-17; term *= z / (k++ + 0.5)) series += term;
  let plain = 2 + decay + series * square;
  let second = series * (p * alpha * alpha + q * alpha * beta + r * beta * beta);

  // Pass 0 is the sum over the nodes and pass 1 the dual sum, over half of the lattice. On a node they have the same terms.
  const onNode = alpha === 0 && beta === 0;
  for (let dual = onNode ? 1 : 0; dual < 2; dual++) {
    const x0 = dual ? 0 : alpha;
    const y0 = dual ? 0 : beta;
    const height = Math.sqrt(cut * E);
    for (let j = dual ? 0 : Math.ceil(y0 - height); j - y0 < height; j++) {
      const y = j - y0;
      const reach = Math.sqrt(cut * E - y * y);
      const first = dual && j === 0 ? 1 : Math.ceil(x0 - (F * y + reach) / E);
      for (let i = first; E * (i - x0) + F * y <= reach; i++) {
        if (i === 0 && j === 0) continue;
        const x = i - x0;
        const u = E * x + F * y;
        const distance = Math.sqrt((u * u + y * y) / E);
        const inverse = 1 / distance;
        const upper = erfc(ROOT_PI * distance) * inverse;
        const higher = (upper + 2 * Math.exp(-Math.PI * distance * distance)) * inverse * inverse;
        const weight = !dual ? 1 : onNode ? 4 : 2 * Math.cos(2 * Math.PI * (i * beta - j * alpha));
        plain -= weight * upper;
        second -= weight * higher * (p * x * x + q * x * y + r * y * y);
      }
    }
  }
  result[0] = plain / Math.sqrt(root);
  result[1] = (mean * plain + second) / (root * Math.sqrt(root));
  return result;
}
