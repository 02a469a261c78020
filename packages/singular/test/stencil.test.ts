import { type Complex, cAbs, cAdd, cDiv, cExp, cMul, cScale, cSub } from "@trapezia/core";
import { hankel1, hurwitzZeta, hurwitzZetaDerivative } from "@trapezia/special";
import fc from "fast-check";
import { expect, test } from "vitest";
import { type Stencil, singularStencil } from "../src/index.js";
import { tables } from "./grid-fixtures.js";

/** Σ weight·f(node). */
function applyStencil({ offsets, weights }: Stencil, f: (node: number[]) => number | Complex): Complex {
  const d = offsets.length / weights.re.length;
  return weights.re.reduce(
    (sum, re, i) => {
      const value = f([...offsets.subarray(i * d, i * d + d)]);
      return cAdd(
        sum,
        cMul({ re, im: weights.im[i] }, typeof value === "number" ? { re: value, im: 0 } : value),
      );
    },
    { re: 0, im: 0 },
  );
}

/** The tables list one node of each class under permutations and changes of sign. */
const classOf = (offsets: Int32Array): string => offsets.map(Math.abs).sort().reverse().join();

const monomial = (powers: number[]) => (node: number[]) => node.reduce((p, n, d) => p * n ** powers[d], 1);

test("the weights of Marin, Runborg and Tornberg, and their extensions", () => {
  for (const { kernel, dimension, order, weights } of tables.stencils) {
    const stencil = singularStencil({ kernel, dimension, order });
    expect(stencil.order).toBeCloseTo(order, 12);
    const classes = Array.from(stencil.weights.re, (_, i) =>
      classOf(stencil.offsets.subarray(i * dimension, (i + 1) * dimension)),
    );
    expect(new Set(classes)).toEqual(new Set(Object.keys(weights)));
    for (const [i, key] of classes.entries()) {
      expect(Math.abs(stencil.weights.re[i] - weights[key])).toBeLessThan(
        1e-14 * Math.abs(weights[key]) + 1e-18,
      );
    }
  }
});

test("the weights reproduce the lattice moments", () => {
  for (const { kernel, dimension, values } of tables.moments) {
    const stencil = singularStencil({ kernel, dimension, order: 11 });
    for (const key of Object.keys(values)) {
      const { re } = applyStencil(stencil, monomial(key.split(",").map((half) => 2 * Number(half))));
      expect(Math.abs(re - values[key])).toBeLessThan(1e-13);
    }
  }
});

test("the Hankel weights and moments of Duan and Rokhlin", () => {
  const stencilAt = ([re, im]: number[], order: number) =>
    singularStencil({ kernel: { wavenumber: { re, im } }, dimension: 2, order });
  const green = ([re, im]: number[]) => ({ re: -im / 4, im: re / 4 });
  for (const { kh, order, weights } of tables.hankelWeights) {
    const stencil = stencilAt(kh, order);
    for (const [i, re] of stencil.weights.re.entries()) {
      const wanted = green(weights[classOf(stencil.offsets.subarray(2 * i, 2 * i + 2))]);
      expect(cAbs(cSub({ re, im: stencil.weights.im[i] }, wanted))).toBeLessThan(2e-16);
    }
  }
  for (const { kh, D } of tables.hankelMoments.filter((row: { kh: number[] }) => row.kh[0] < 5)) {
    for (const [j, powers] of [
      [0, 0],
      [2, 0],
      [4, 0],
      [2, 2],
      [6, 0],
      [4, 2],
    ].entries()) {
      expect(cAbs(cSub(applyStencil(stencilAt(kh, 10), monomial(powers)), green(D[j])))).toBeLessThan(1e-14);
    }
  }
});

test("in one dimension the shifted moments are Hurwitz zeta values", () => {
  fc.assert(
    fc.property(
      fc.integer({ min: -100, max: 300 }),
      fc.integer({ min: -500, max: 500 }),
      fc.nat(4),
      (i, j, m) => {
        const [power, a] = [(i + 0.5) / 32, j / 1000];
        const moment = (kernel: "log" | { power: number }, order: number) =>
          applyStencil(singularStencil({ kernel, dimension: 1, order, shift: [a] }), ([n]) => (n - a) ** m)
            .re;
        const both = (f: typeof hurwitzZeta, s: number) => f(s, 1 - a) + (-1) ** m * f(s, 1 + a);
        const wanted = -both(hurwitzZeta, -power - m);
        expect(Math.abs(moment({ power }, 6 + power) - wanted)).toBeLessThan(
          1e-13 * Math.max(1, Math.abs(wanted)),
        );
        expect(Math.abs(moment("log", 6) - both(hurwitzZetaDerivative, -m))).toBeLessThan(1e-13);
      },
    ),
    { seed: 5, numRuns: 100 },
  );
});

test("the weights tend to those of the node as the point nears it", () => {
  const smooth = ([x, y = 0, z = 0]: number[]) => Math.exp(0.3 * x - 0.2 * y + 0.1 * z);
  for (const dimension of [1, 2, 3]) {
    for (const kernel of ["log", { power: -dimension }] as const) {
      const order = kernel === "log" ? dimension + 10 : 10;
      const onNode = applyStencil(singularStencil({ kernel, dimension, order }), smooth).re;
      for (const a of [1e-7, 1e-12, 1e-300]) {
        const near = singularStencil({ kernel, dimension, order, shift: Array(dimension).fill(a) });
        expect(Math.abs(applyStencil(near, smooth).re - onNode)).toBeLessThan(10 * a + 1e-14);
      }
    }
  }
});

/** The Green's function of Δ + k², or of Δ for k = 0, or its derivative in r. */
function green(d: number, k: Complex, r: number, slope: boolean): Complex {
  const ik = { re: -k.im, im: k.re };
  const wave = cExp(cScale(ik, r));
  if (d === 1) return slope ? cScale(wave, -0.5) : cDiv(cScale(wave, -0.5), ik);
  if (d === 3)
    return cScale(slope ? cMul(wave, { re: ik.re - 1 / r, im: ik.im }) : wave, 1 / (4 * Math.PI * r));
  if (cAbs(k) === 0) return { re: -(slope ? 1 / r : Math.log(r)) / (2 * Math.PI), im: 0 };
  return cMul(hankel1(Number(slope), cScale(k, r)), slope ? cScale(ik, -0.25) : { re: 0, im: 0.25 });
}

/** The error of the corrected rule in ∫ Gφ = u(0) or ∫ ∂G φ = −∂u(0), where φ = −(Δ + k²)u and u is a Gaussian. */
function greenError(
  d: number,
  k: Complex,
  step: number,
  shift: number[],
  order: number,
  derivative?: number,
): number {
  const centre = [0.2, -0.1, 0.3].slice(0, d);
  const position = (node: number[]) => node.map((n, i) => step * (n - shift[i]));
  const phi = (node: number[]) => {
    const square = position(node).reduce((sum, x, i) => sum + (x - centre[i]) ** 2, 0);
    return cScale(cAdd(cMul(k, k), { re: 4 * square - 2 * d, im: 0 }), -Math.exp(-square));
  };
  const laplace = cAbs(k) === 0;
  const kernel = !laplace ? { wavenumber: k } : d === 2 ? "log" : { power: -1 };
  const stencil = singularStencil({ kernel, dimension: d, order, step, shift, derivative });
  let sum = cScale(
    applyStencil(stencil, phi),
    !laplace ? 1 : d === 2 ? -1 / (2 * Math.PI) : 1 / (4 * Math.PI),
  );
  const reach = Math.ceil((d === 3 ? 4.5 : 6.5) / step);
  const side = 2 * reach + 1;
  for (let at = 0; at < side ** d; at++) {
    const node = centre.map((_, i) => (Math.floor(at / side ** i) % side) - reach);
    const y = position(node);
    const r = Math.sqrt(y.reduce((total, x) => total + x * x, 0));
    if (r > reach * step || !node.some(Boolean)) continue;
    const value = cMul(green(d, k, r, derivative !== undefined), phi(node));
    sum = cAdd(sum, cScale(value, step ** d * (derivative === undefined ? 1 : y[derivative] / r)));
  }
  const u = Math.exp(-(Math.hypot(...centre) ** 2));
  return Math.hypot(sum.re - (derivative === undefined ? u : -2 * centre[derivative] * u), sum.im);
}

test.each([1, 2, 3])("Green's functions and their gradients show their order in %i dimensions", (d) => {
  const order = d === 3 ? 6 : 8;
  const steps = d === 3 ? [0.36, 0.24] : [1 / 6, 1 / 9];
  const waves = [
    { re: 3, im: 0 },
    { re: -2, im: 1 },
    { re: 0, im: 0 },
  ].slice(0, d === 1 ? 2 : 3);
  for (const k of waves) {
    for (const shift of [[0, 0, 0].slice(0, d), [0.3, -0.5, 0.1].slice(0, d)]) {
      for (const derivative of [undefined, d - 1]) {
        const [coarse, fine] = steps.map((step) => greenError(d, k, step, shift, order, derivative));
        expect(
          Math.log(coarse / fine) / Math.log(1.5),
          JSON.stringify([k, shift, derivative]),
        ).toBeGreaterThan(order - (d === 3 ? 1 : 0.5));
      }
    }
  }
});

test("the highest order reaches rounding, down to two points a wavelength", () => {
  for (const [re, im] of [
    [1e-6, 0],
    [8, 0],
    [25, 0],
    [24, 32],
    [0, 40],
  ]) {
    for (const shift of [
      [0, 0],
      [0.5, -0.25],
    ])
      expect(greenError(2, { re, im }, 1 / 8, shift, 32)).toBeLessThan(1e-12);
  }
});

test("the moments hold up to the largest wavenumber", () => {
  // In one dimension the punctured sum is a geometric series.
  for (const k of [
    { re: 5, im: 0 },
    { re: 4.9, im: 0.9 },
    { re: -3, im: 4 },
  ]) {
    const ratio = cExp({ re: -k.im, im: k.re });
    const sum = cDiv(cScale(green(1, k, 1, false), 2), { re: 1 - ratio.re, im: -ratio.im });
    const wanted = cSub(cDiv({ re: -1, im: 0 }, cMul(k, k)), sum);
    const stencil = singularStencil({ kernel: { wavenumber: k }, dimension: 1, order: 8 });
    expect(
      cAbs(
        cSub(
          applyStencil(stencil, () => 1),
          wanted,
        ),
      ),
    ).toBeLessThan(2e-15);
  }
});

test("bad input is named", () => {
  const good = { kernel: "log", dimension: 2, order: 6 } as const;
  expect(() => singularStencil({ ...good, order: 34 })).toThrow(/order must be at most 32, got 34/);
  expect(() => singularStencil({ ...good, order: NaN })).toThrow(/order must be a positive finite number/);
  expect(() => singularStencil({ ...good, dimension: 4 })).toThrow(
    /dimension must be an integer from 1 to 3/,
  );
  expect(() => singularStencil({ ...good, shift: [0, 0.7] })).toThrow(/shift\[1\] must be from -0.5 to 0.5/);
  expect(() => singularStencil({ ...good, derivative: 2 })).toThrow(
    /derivative must be an integer from 0 to 1/,
  );
  expect(() => singularStencil({ ...good, kernel: { wavenumber: 0 } })).toThrow(/must be nonzero/);
  expect(() => singularStencil({ ...good, kernel: { wavenumber: { re: 1, im: -1 } } })).toThrow(
    /no negative imaginary/,
  );
  expect(() => singularStencil({ ...good, kernel: { wavenumber: 60 }, step: 0.1 })).toThrow(/finer grid/);
  expect(() => singularStencil({ ...good, kernel: { power: -9 } })).toThrow(
    /kernel.power must be from -8 to 32/,
  );
  expect(() => singularStencil({ ...good, kernel: JSON.parse('"Log"') })).toThrow(/kernel must be "log"/);
});
