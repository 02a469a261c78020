import { FixedPoint, fraction, toNumber } from "@trapezia/precise";
import { expect } from "vitest";
import { ruleDigits } from "../src/index.js";

export const range = (length) => Array.from({ length }, (_, i) => i);
export const linspace = (a, b, count) => range(count).map((j) => a + ((b - a) * j) / (count - 1));
export const dot = (a, b) => Array.from(a).reduce((sum, value, i) => sum + value * b[i], 0);
export const maxGap = (a, b) => Math.max(...Array.from(a, (value, i) => Math.abs(value - b[i])));
export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

/** Lehmer's generator: uniform on (0, 1). */
export function seeded(seed) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

export function expectNear(value, truth, relative, absolute = 0) {
  expect(Math.abs(value - truth), `${value} against ${truth}`).toBeLessThanOrEqual(
    relative * Math.abs(truth) + absolute,
  );
}

/** Two lists of decimals or fractions agree, entry by entry, to this relative error. */
export function expectDigits(values, truths, relative) {
  expect(values.length).toBe(truths.length);
  values.forEach((value, i) => {
    const gap = toNumber(fraction(value).sub(fraction(truths[i])).abs());
    expect(gap, `entry ${i}: ${value} against ${truths[i]}`).toBeLessThanOrEqual(
      relative * Math.abs(toNumber(truths[i])),
    );
  });
}

/** The papers' error tables are free of rounding, so they are summed in 60 digits. */
export const fixed = new FixedPoint(200);
export const cos = (x) => fixed.cosSin(x)[0];
export const sin = (x) => fixed.cosSin(x)[1];

const wideRules = new Map();

export function wideRule(spec) {
  const key = JSON.stringify(spec);
  if (!wideRules.has(key)) wideRules.set(key, widen(spec));
  return wideRules.get(key);
}

function widen(spec) {
  const { nodes, weights, start } = ruleDigits(spec, { digits: 50 });
  return {
    nodes: nodes.map((node) => fixed.from(node)),
    weights: weights.map((weight) => fixed.from(weight)),
    start,
  };
}

export const stepsFor = (count, left, right) =>
  count - left.nodes.length - right.nodes.length + left.start + right.start - 1;

/** The corrected trapezoidal rule for f on [0, 1]. Ends that overlap are both added. */
export function wideSum(f, intervals, left, right) {
  const n = BigInt(intervals);
  let sum = 0n;
  left.nodes.forEach((node, i) => {
    sum += fixed.mul(left.weights[i], f(node / n));
  });
  right.nodes.forEach((node, i) => {
    sum += fixed.mul(right.weights[i], f(fixed.one - node / n));
  });
  for (let j = left.start; j <= intervals - right.start; j++) sum += f(fixed.from(j) / n);
  for (let j = intervals - right.start + 1; j < left.start; j++) sum -= f(fixed.from(j) / n);
  return sum / n;
}

export const errorOf = (sum, exact) => fixed.toNumber(sum - fixed.from(exact));

/** Tabled errors have three digits. */
export const expectTabled = (error, tabled, floor = 0) => expectNear(error, tabled, 6e-3, floor);
