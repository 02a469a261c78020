import type { Singularity } from "@trapezia/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { type FredholmOptions, planFredholm, solveFredholm } from "../src/index.js";
import { maxError, observedOrder } from "./support.js";

interface Case extends FredholmOptions {
  rhs: (x: number) => number;
}

function errorOf(options: Case, exact: (x: number) => number): number {
  const { x, values } = solveFredholm(options);
  return maxError(x, values, exact);
}

const circle = { interval: [0, 2 * Math.PI], periodic: true };
const chord = (x: number, y: number) => Math.abs(2 * Math.sin((x - y) / 2));

/** On the circle, cos nx is an eigenfunction of −log(chord), with eigenvalue π/n. */
const logCircle = (n: number): Case => ({
  ...circle,
  singularity: "log",
  kernel: (x, y) => -Math.log(chord(x, y)) + Math.sin(x),
  rhs: (x) => (1 + Math.PI / n) * Math.cos(n * x),
});

/** ∫₀ˡ e^(ct) s(t) dt by its power series, for s = log or a power. */
function moment(singularity: Singularity, c: number, length: number): number {
  let sum = 0;
  for (let n = 1, term = length; n < 60 && length > 0; term *= (c * length) / n++) {
    sum +=
      typeof singularity === "object"
        ? (term * length ** singularity.power) / (n + singularity.power)
        : (term * (Math.log(length) - 1 / n)) / n;
  }
  return sum;
}

/** An unsymmetric kernel with a smooth part, on [from, from + 1], whose solution is e^(3(x − from)). */
function onInterval(singularity: Singularity, from = 0): Case {
  const s = (r: number) => (typeof singularity === "object" ? r ** singularity.power : -Math.log(r));
  const sign = singularity === "log" ? -1 : 1;
  return {
    interval: [from, from + 1],
    singularity,
    kernel: (x, y) => Math.exp(y - x) * s(Math.abs(x - y)) * 0.25 + (x - from),
    rhs: (at) => {
      const x = at - from;
      const singular = sign * 0.25 * (moment(singularity, -4, x) + moment(singularity, 4, 1 - x));
      return Math.exp(3 * x) * (1 + singular) + (x * Math.expm1(3)) / 3;
    },
  };
}
const rising = (x: number) => Math.exp(3 * x);

describe("solveFredholm, periodic", () => {
  it("converges geometrically for a smooth kernel", () => {
    // The Poisson kernel of radius ½ multiplies cos 3x by 1/8.
    const kernel = (x: number, y: number) => 0.75 / (2 * Math.PI * (1.25 - Math.cos(x - y)));
    const { at, order } = solveFredholm({
      ...circle,
      kernel,
      rhs: (x) => 1.125 * Math.cos(3 * x),
      count: 60,
    });
    const points = [-7, 0.1, 3, 100];
    expect(maxError(points, at(points), (x) => Math.cos(3 * x))).toBeLessThan(1e-13);
    expect(order).toBe(Number.POSITIVE_INFINITY);
  });

  it.each([2, 4, 6, 10])("has order %i for a log kernel", (order) => {
    const error = (count: number) => errorOf({ ...logCircle(5), count, order }, (x) => Math.cos(5 * x));
    // The error is h^order·log h.
    expect(observedOrder(error, 80)).toBeGreaterThan(order - 0.4);
  });

  it("reaches rounding for a power kernel", () => {
    // ∫ chord^(−½) cos y dy over the circle is 2π Γ(½) / (3 Γ(¾)²).
    const eigenvalue = (2 * Math.PI * Math.sqrt(Math.PI)) / (3 * 1.2254167024651776 ** 2);
    const kernel = (x: number, y: number) => chord(x, y) ** -0.5;
    const rhs = (x: number) => (1 + eigenvalue) * Math.cos(x);
    const { at, error, warnings } = solveFredholm({ ...circle, kernel, rhs, singularity: { power: -0.5 } });
    const points = [-0.01, 0, 1, 2 * Math.PI];
    expect(maxError(points, at(points), Math.cos)).toBeLessThan(1e-13);
    expect(error).toBeLessThan(1e-11);
    expect(warnings).toEqual([]);
  });

  it("works at every small count", () => {
    for (let count = 8; count < 30; count++) {
      expect(errorOf({ ...logCircle(1), count }, Math.cos)).toBeLessThan(1e-4);
    }
  });
});

describe("solveFredholm, on an interval", () => {
  it("solves Love's equation", () => {
    const kernel = (x: number, y: number) => 1 / (Math.PI * (1 + (x - y) ** 2));
    const rhs = (x: number) => 1 + (Math.atan(1 - x) + Math.atan(1 + x)) / Math.PI;
    const { at } = solveFredholm({ kernel, rhs, interval: [-1, 1], count: 48 });
    expect(maxError([-1, 0.3, 1], at([-1, 0.3, 1]), () => 1)).toBeLessThan(1e-14);
    const error = (count: number) => errorOf({ kernel, rhs, interval: [-1, 1], count, order: 6 }, () => 1);
    expect(observedOrder(error, 32)).toBeGreaterThan(5.8);
  });

  const kinds: Singularity[] = ["log", { power: -0.5 }, { power: -0.9 }, { power: 0.3 }, { power: 1 }];
  it.each(kinds)("keeps the order for a smooth solution with %j", (singularity) => {
    for (const order of [4, 6, 8]) {
      const error = (count: number) =>
        errorOf({ ...onInterval(singularity), count: count + 1, order, grading: 1 }, rising);
      expect(observedOrder(error, order === 8 ? 16 : 64)).toBeGreaterThan(order - 0.5);
    }
    const points = [0, 0.001, 0.4321, 1];
    const { at } = solveFredholm({ ...onInterval(singularity), grading: 1 });
    expect(maxError(points, at(points), rising)).toBeLessThan(1e-12);
  });

  it.each(kinds)("is accurate in the end rows of a graded grid with %j", (singularity) => {
    // The last node but one is 4e-7 from 1; rounding it moves the (1 − x)^0.1 in the right-hand side by 3e-10.
    for (const grading of [2, 3, 4]) {
      expect(errorOf({ ...onInterval(singularity), grading, count: 96 }, rising)).toBeLessThan(3e-10);
    }
  });

  it("keeps its digits away from the origin, where y rounds towards x", () => {
    expect(errorOf({ ...onInterval({ power: -0.9 }, 100), grading: 1 }, (x) => rising(x - 100))).toBeLessThan(
      1e-11,
    );
  });

  it("solves a Volterra equation as one whose kernel jumps", () => {
    const kernel = (x: number, y: number) => (y < x ? 1 : 0);
    const problem = { kernel, rhs: () => 1, interval: [0, 2], singularity: { power: 0 } };
    expect(errorOf(problem, (x) => Math.exp(-x))).toBeLessThan(1e-14);
    expect(errorOf({ ...problem, order: 2 }, (x) => Math.exp(-x))).toBeLessThan(1e-5);
    expect(solveFredholm({ ...problem, singularity: "smooth" }).warnings.join()).toMatch(
      /name the kernel's singularity/,
    );
  });

  // u = √x + √(1 − x) is what a kernel |x − y|^(−½) does to a solution's ends.
  const root = (x: number) => Math.sqrt(x) + Math.sqrt(1 - x);
  const half = (x: number, rest: number) =>
    (Math.PI * x) / 2 + Math.sqrt(rest) + (x > 0 ? x * Math.log((1 + Math.sqrt(rest)) / Math.sqrt(x)) : 0);
  const singularEnds: Case = {
    interval: [0, 1],
    singularity: { power: -0.5 },
    kernel: (x, y) => Math.abs(x - y) ** -0.5,
    rhs: (x) => root(x) + half(x, 1 - x) + half(1 - x, x),
  };

  it("loses order to singular ends, and regains it by grading", () => {
    const order = (grading: number) =>
      observedOrder((count) => errorOf({ ...singularEnds, count: count + 1, grading }, root), 128);
    expect(order(1)).toBeCloseTo(1, 0);
    expect(order(3)).toBeCloseTo(3, 1);
    expect(solveFredholm({ ...singularEnds, grading: 1 }).warnings.join()).toMatch(/or grading/);
    const { at, warnings } = solveFredholm(singularEnds);
    const points = [0, 1e-9, 0.2, 0.5, 0.999, 1];
    expect(maxError(points, at(points), root)).toBeLessThan(1e-11);
    expect(warnings).toEqual([]);
  });

  it("never asks a kernel for a distance that its own rounding would lose", () => {
    const problem = { interval: [0, 1], singularity: "log", rhs: Math.exp } as const;
    const arc = (x: number, y: number) =>
      Math.hypot(Math.cos(x + 1) - Math.cos(y + 1), Math.sin(x + 1) - Math.sin(y + 1));
    const { x, values } = solveFredholm({ ...problem, kernel: (x, y) => -Math.log(arc(x, y)) });
    const careful = solveFredholm({ ...problem, kernel: (x, y) => -Math.log(chord(x, y)), count: 200 });
    expect(maxError(x, values, (point) => careful.at([point])[0])).toBeLessThan(1e-7);
  });

  it("estimates its error from above", () => {
    const property = fc.property(
      fc.constantFrom(...kinds),
      fc.integer({ min: 8, max: 40 }),
      (singularity, count) => {
        const { x, values, error } = solveFredholm({ ...onInterval(singularity), count });
        expect(maxError(x, values, rising)).toBeLessThan(error + 1e-12);
      },
    );
    fc.assert(property, { seed: 6, numRuns: 40 });
  });
});

describe("planFredholm", () => {
  it("serves several right-hand sides", () => {
    const { rhs: _, ...equation } = logCircle(1);
    const plan = planFredholm(equation);
    for (const n of [1, 2]) {
      const { x, values } = plan.solve({ rhs: logCircle(n).rhs });
      expect(maxError(x, values, (t) => Math.cos(n * t))).toBeLessThan(1e-12);
    }
  });

  it("refuses a singular equation, even one whose matrix is singular only in the limit", () => {
    expect(() => planFredholm({ kernel: () => -1, interval: [0, 1] })).toThrow(/the equation is singular/);
    const kernel = (x: number, y: number) => (2 * Math.log(chord(x, y))) / Math.PI;
    expect(() => planFredholm({ ...circle, kernel, singularity: "log", count: 40 })).toThrow(/is singular/);
  });

  it.each([
    [{ singularity: "smooth" }, /kernel\((.*), \1\) must be a finite number.*name its `singularity`/],
    [{ singularity: { power: -1 } }, /singularity.power must be above -1/],
    [{ interval: [1, 1] }, /length of interval must be a positive/],
    [{ count: 1e6 }, /count must be an integer from 8 to 4096/],
    [{ count: 10, order: 12 }, /count must be at least 12/],
    [{ grading: 2, periodic: true }, /grading must be 1/],
    [{ rhs: () => Number.NaN }, /rhs\(0\) must be a finite number/],
    [{ signal: AbortSignal.abort() }, /aborted/],
  ] as const)("refuses %j", (options, message) => {
    expect(() => solveFredholm({ ...onInterval("log"), ...options })).toThrow(message);
  });

  it("does not extrapolate", () => {
    expect(() => solveFredholm({ ...onInterval("log"), count: 16 }).at([0.5, 1.1])).toThrow(
      /points\[1\] must be from 0 to 1/,
    );
  });
});
