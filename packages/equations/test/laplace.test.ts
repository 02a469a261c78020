import { type Complex, ConvergenceError, cAbs, cDiv, cSub } from "@trapezia/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { laplaceTransform } from "../src/index.js";
import { maxError, observedOrder, thrown } from "./support.js";

const steps = Array.from({ length: 20 }, (_, i) => (i + 1) / 10);
const wave = (t: number) => Math.exp(-t) * Math.cos(2 * t);
const waveTransform = (s: number) => (s + 1) / (s * s + 2 * s + 5);

describe("laplaceTransform", () => {
  it("transforms the damped cosine of section 6.3, sharing the samples", () => {
    const s = Array.from({ length: 101 }, (_, i) => i / 10);
    const { values, evaluations, warnings } = laplaceTransform(wave, s);
    expect(maxError(s, values.re, waveTransform)).toBeLessThan(1e-14);
    expect(values.im.every((value) => value === 0)).toBe(true);
    expect(evaluations).toBeLessThan(5000);
    expect(warnings).toEqual([]);
  });

  it.each([
    [0, [], 1e-13],
    [2, [2], 1e-13],
    [2, [], 1e-11],
  ])("transforms the step at %d with breaks %j", (delay, breaks, bound) => {
    const { values } = laplaceTransform((t) => (t >= delay ? 1 : 0), steps, { breaks });
    expect(maxError(steps, values.re, (s) => Math.exp(-delay * s) / s)).toBeLessThan(bound);
  });

  it.each([4, 6, 8])("converges at order %i on fixed cells", (order) => {
    const error = (cells: number) =>
      maxError([8, 10], laplaceTransform(wave, [8, 10], { cells, order }).values.re, waveTransform);
    expect(observedOrder(error, 32)).toBeGreaterThan(order - 0.3);
    expect(laplaceTransform(() => 1, 0.01, { cells: 16, order }).warnings.join()).toMatch(
      /16 cells do not resolve/,
    );
  });

  it("bounds its error for complex s over many decades", () => {
    const decade = fc.integer({ min: -80, max: 80 }).map((n) => 10 ** (n / 10));
    const property = fc.property(decade, decade, fc.integer({ min: -30, max: 30 }), (rate, re, ratio) => {
      const s: Complex = { re, im: ratio * re };
      const { values } = laplaceTransform((t) => Math.exp(-rate * t), s);
      const exact = cDiv({ re: 1, im: 0 }, { re: s.re + rate, im: s.im });
      expect(cAbs(cSub({ re: values.re[0], im: values.im[0] }, exact)) * (re + rate)).toBeLessThan(1e-12);
    });
    fc.assert(property, { seed: 5, numRuns: 60 });
  });

  it.each([
    ["1/√t", (t: number) => 1 / Math.sqrt(t), 2, Math.sqrt(Math.PI / 2)],
    ["log t", Math.log, 1, -0.5772156649015329],
    ["sin t / t", (t: number) => Math.sin(t) / t, 0.5, Math.atan(2)],
    ["e^t", Math.exp, 1.5, 2],
    ["t at a huge s", (t: number) => t, 1e9, 1e-18],
    ["e^(-2t) at a negative s", (t: number) => Math.exp(-2 * t), -1, 1],
    ["slow decay at s = 0", (t: number) => 1 / (1 + t * t), 0, Math.PI / 2],
  ])("transforms %s", (_name, f, s, exact) => {
    expect(Math.abs(laplaceTransform(f, s).values.re[0] / exact - 1)).toBeLessThan(5e-12);
  });

  it("finds a late pulse between breaks, and warns when it sees nothing", () => {
    const pulse = (t: number) => (t > 1000 && t < 1001 ? 1 : 0);
    expect(laplaceTransform(pulse, 0, { breaks: [1000, 1001] }).values.re[0]).toBeCloseTo(1, 13);
    expect(laplaceTransform(pulse, 0).warnings.join()).toMatch(/0 at every sample/);
  });

  it.each([
    ["1 at s = 0", () => 1, 0],
    ["1 at s < 0", () => 1, -1],
    ["e^t at s = 1", Math.exp, 1],
    ["1/t", (t: number) => 1 / t, 1],
    ["sin t at s = 0", Math.sin, 0],
  ])("does not sum the divergent %s", (_name, f, s) => {
    expect(thrown(() => laplaceTransform(f, s))).toBeInstanceOf(ConvergenceError);
  });

  it("refuses bad input", () => {
    expect(() => laplaceTransform((t) => Math.exp(3 * t), 1)).toThrow(/may not exist at Re s = 1/);
    expect(() => laplaceTransform(wave, [1, Number.NaN])).toThrow(/s\[1\] must be a finite number/);
    expect(() => laplaceTransform(wave, 1, { breaks: [2, 1] })).toThrow(
      /breaks must be finite times that rise/,
    );
    expect(() => laplaceTransform(wave, 1, { cells: 33 })).toThrow(/cells must be even/);
    expect(() => laplaceTransform(wave, 1, { cells: 32, tolerance: 1e-3 })).toThrow(/not both/);
  });
});
