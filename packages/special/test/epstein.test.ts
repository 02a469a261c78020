import { cMul } from "@trapezia/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { epsteinZeta, hurwitzZeta, zeta, zetaComplex } from "../src/index.js";
import { complex, fixture, relativeError } from "./sweep.js";

const identity = (d: number) =>
  Array.from({ length: d }, (_, i) => Array.from({ length: d }, (_, j) => Number(i === j)));
const square = identity(2);

test("agrees with mpmath in one to four dimensions", () => {
  for (const [[s, basis, shift, phase], value] of fixture("epstein").epsteinZeta) {
    const got = epsteinZeta(complex(s), basis, { shift, phase });
    expect(relativeError(got, value), JSON.stringify([s, basis])).toBeLessThan(1e-12);
  }
});

test("agrees with the values for binary quadratic forms", () => {
  for (const [[E, F, G], s, value] of fixture("wigner").epstein) {
    const basis = [
      [Math.sqrt(E), 0],
      [F / Math.sqrt(E), Math.sqrt(G - (F * F) / E)],
    ];
    expect(relativeError(epsteinZeta(complex(s), basis), value), JSON.stringify([E, F, G, s])).toBeLessThan(
      1e-13,
    );
  }
});

test("closed forms", () => {
  const madelung = epsteinZeta(1, identity(3), { phase: [0.5, 0.5, 0.5] });
  expect(relativeError(madelung, -1.7475645946331821)).toBeLessThan(1e-14);
  // Jacobi's four-square theorem.
  for (const s of [-3, 0.7, 4.5, 30]) {
    const wanted = 8 * (1 - 4 ** (1 - s / 2)) * zeta(s / 2) * zeta(s / 2 - 1);
    expect(relativeError(epsteinZeta(s, identity(4)), wanted)).toBeLessThan(1e-13);
  }
  const shifted = epsteinZeta(-2.5, [[1]], { shift: [0.25] });
  expect(relativeError(shifted, hurwitzZeta(-2.5, 0.25) + hurwitzZeta(-2.5, 0.75))).toBeLessThan(1e-13);
  expect(epsteinZeta(0, square)).toEqual({ re: -1, im: 0 });
  expect(epsteinZeta(-4, square, { shift: [0.1, 0] })).toEqual({ re: 0, im: 0 });
});

test("large |s|", () => {
  expect(epsteinZeta(-201, square).im).toBe(0);
  expect(relativeError(epsteinZeta(5000, square), 4)).toBeLessThan(1e-14);
  for (const s of [
    { re: 0.5, im: 200 },
    { re: -8, im: -150 },
    { re: 300, im: 300 },
    { re: -150.5, im: 0 },
  ]) {
    const { re, im } = zetaComplex(s);
    expect(relativeError(epsteinZeta(s, [[1]]), [2 * re, 2 * im])).toBeLessThan(1e-12);
  }
});

test("Jacobi's four-square theorem high on the line Re s = 1", () => {
  const factor = { re: 8 - 16 * Math.cos(50 * Math.log(4)), im: 16 * Math.sin(50 * Math.log(4)) };
  const wanted = cMul(factor, cMul(zetaComplex({ re: 0.5, im: 50 }), zetaComplex({ re: -0.5, im: 50 })));
  expect(relativeError(epsteinZeta({ re: 1, im: 100 }, identity(4)), wanted)).toBeLessThan(1e-12);
});

test("a shift that is a lattice point up to rounding counts as one", () => {
  const basis = [
    [1, 0.2],
    [0.3, 1.1],
  ];
  for (let i = -6; i <= 6; i++) {
    for (let j = -6; j <= 6; j++) {
      const shift = [i + 0.3 * j, 0.2 * i + 1.1 * j];
      expect(relativeError(epsteinZeta(3.5, basis, { shift }), 6.421058541355038)).toBeLessThan(1e-14);
    }
  }
  expect(
    relativeError(epsteinZeta(4, square, { shift: [0.1 + 0.2 - 0.3, 0] }), 6.02681203969194),
  ).toBeLessThan(1e-14);
  // One that misses by more than rounding does not.
  expect(relativeError(epsteinZeta(4, square, { shift: [1 + 2 ** -40, 0] }), 2 ** 160)).toBeLessThan(1e-14);
  expect(() => epsteinZeta(2, basis, { phase: [1.1 / 1.04, -0.3 / 1.04] })).toThrow(/pole/);
});

test("the value depends on the lattice, not on its basis", () => {
  const basis = [
    [1, 0.25, 0],
    [-0.125, 1.5, 0.5],
    [0.375, 0, 0.75],
  ];
  const options = { shift: [0.3, -4.2, 0.9], phase: [0.11, 0.7, -2.3] };
  const wanted = epsteinZeta(1.5, basis, options);
  const shear = fc.tuple(fc.nat(2), fc.nat(1), fc.integer({ min: -30, max: 30 }));
  fc.assert(
    fc.property(fc.array(shear, { maxLength: 5 }), (shears) => {
      const rows = basis.map((row) => [...row]);
      for (const [i, j, count] of shears)
        rows[i] = rows[i].map((x, k) => x + count * rows[(i + j + 1) % 3][k]);
      expect(relativeError(epsteinZeta(1.5, rows, options), wanted)).toBeLessThan(1e-13);
    }),
    { seed: 4, numRuns: 100 },
  );
});

test("any units, and elongated cells", () => {
  for (const unit of [1e-200, 1e-10, 1e200]) {
    const value = epsteinZeta(1, [
      [unit, 0],
      [0, unit],
    ]).re;
    expect(relativeError(value * unit, -3.900264920001956)).toBeLessThan(1e-13);
  }
  // The two leading terms of the Chowla-Selberg series; the rest are below e^(−6000).
  const wanted = 2 * zeta(3) + (4 * zeta(2)) / 1000 ** 2;
  expect(
    relativeError(
      epsteinZeta(3, [
        [1, 0],
        [0, 1000],
      ]),
      wanted,
    ),
  ).toBeLessThan(1e-14);
});

test("bad input is named", () => {
  expect(() => epsteinZeta(2, square)).toThrow(/s must not be the pole/);
  expect(() =>
    epsteinZeta(3, [
      [1, 2],
      [2, 4],
    ]),
  ).toThrow(/basis must be linearly independent/);
  expect(() =>
    epsteinZeta(3, [
      [0.1, 0.7],
      [0.3, 2.1],
    ]),
  ).toThrow(/singular to rounding/);
  expect(() => epsteinZeta(3, [[0]])).toThrow(/singular/);
  expect(() =>
    epsteinZeta(3, [
      [1, NaN],
      [0, 1],
    ]),
  ).toThrow(/basis\[0\]\[1\] must be a finite number/);
  expect(() => epsteinZeta(3, [[1, 0], [1]])).toThrow(/basis\[1\] must have 2 values/);
  expect(() => epsteinZeta(3, identity(5))).toThrow(/1 to 4 vectors/);
  expect(() => epsteinZeta(3, square, { shift: [1e18, 0] })).toThrow(/shift must be small enough/);
  expect(() => epsteinZeta({ re: 1, im: 1e5 }, identity(4))).toThrow(/at most 10000000 points/);
  expect(() => epsteinZeta(-801, square)).toThrow(/overflows/);
});
