import { describe, expect, test } from "vitest";
import { butterworth, highPass, lowPass } from "../dist/index.js";
import { byFourier, distance, largest, noise, samples } from "./programs/values.mjs";

const gain = (k, { cutoff, p, q }) =>
  1 /
  (1 +
    (Math.sin(k / 2) / Math.sin(cutoff / 2)) ** (2 * q) *
      (Math.cos(cutoff / 2) / Math.cos(k / 2)) ** (2 * p));

function errorOf(filter) {
  const f = noise(18);
  return distance(
    lowPass(f, { ...filter, periodic: true }),
    byFourier(f, (k) => [gain(k, filter), 0]),
  );
}

test("every (p, q) has the gain of eq. 2.23", () => {
  for (const q of [1, 2, 3, 6, 9]) {
    for (const p of [0, 1, 2, 3, 6, 9]) {
      for (const cutoff of [1e-9, 0.01, 0.7, Math.PI / 2, 2.5, 3.1]) {
        expect(errorOf({ cutoff, p, q }), `${[cutoff, p, q]}`).toBeLessThan(2e-14);
        expect(butterworth({ cutoff, p, q }).transfer(0.8)).toBeCloseTo(gain(0.8, { cutoff, p, q }), 13);
      }
    }
  }
  for (const p of [0, 5, 64]) expect(errorOf({ cutoff: 1.05, p, q: 64 })).toBeLessThan(1e-13);
  expect(errorOf({ cutoff: Math.PI, p: 0, q: 3 })).toBeLessThan(2e-14);
});

test("where two poles meet", () => {
  const meeting = 2 * Math.asin(Math.sqrt(2 * Math.SQRT2 - 2));
  for (const [shift, tolerance] of [
    [0, 1e-10],
    [1e-9, 1e-10],
    [-1e-9, 1e-10],
    [1e-4, 1e-13],
    [-1e-4, 1e-13],
  ]) {
    expect(errorOf({ cutoff: meeting + shift, p: 1, q: 2 })).toBeLessThan(tolerance);
    expect(errorOf({ cutoff: Math.PI - meeting + shift, p: 2, q: 1 })).toBeLessThan(tolerance);
  }
});

describe("order 7 at 1e-4 of the Nyquist frequency", () => {
  const filter = { cutoff: 1e-4 * Math.PI, p: 7, q: 7 };

  test("has its poles inside the circle", () => {
    expect(butterworth(filter).decayRate).toBeCloseTo(0.9999301, 7);
  });

  test("has the right gains", () => {
    for (const [multiple, amplitude] of [
      [0, 1],
      [1, Math.SQRT1_2],
      [2, 0.00781226],
    ]) {
      const k = multiple * filter.cutoff;
      const wave = samples(20_000, (i) => Math.cos(k * i));
      const got = lowPass(wave, { ...filter, periodic: true });
      expect(Math.sqrt(got[0])).toBeCloseTo(amplitude, 6);
      expect(
        distance(
          got,
          wave.map((value) => value * gain(k, filter)),
        ),
      ).toBeLessThan(1e-13);
    }
  });

  test("keeps a constant exactly and a trend to rounding, and does not follow noise", () => {
    for (const count of [5, 3000, 50_000]) {
      const constant = new Float64Array(count).fill(1013.25);
      expect(lowPass(constant, filter)).toEqual(constant);
      const trend = samples(count, (i) => 2 - (3 * i) / count);
      expect(distance(lowPass(trend, filter), trend)).toBeLessThan(1e-11);
    }
    expect(largest(lowPass(noise(50_000), filter))).toBeLessThan(0.05);
  });
});

test("a bounded line is filtered as if it went on along its fitted line, or as its mirror image", () => {
  const [count, pad, filter] = [40, 2000, { cutoff: Math.PI / 10, q: 3, p: 1 }];
  const f = noise(count);
  const fitted = (values) => {
    const window = values.slice(0, 10);
    const slope = window.reduce((sum, value, i) => sum + value * (i - 4.5), 0) / 82.5;
    return (i) => window.reduce((a, b) => a + b) / 10 + slope * (i - 4.5);
  };
  const [left, right] = [fitted(f), fitted(f.toReversed())];
  const onward = (i) => (i < count ? f[i] : right(count - 1 - i));
  for (const [end, before] of [
    ["extrapolate", left],
    ["mirror", (i) => onward(-i)],
  ]) {
    const padded = samples(count + 2 * pad, (i) => (i < pad ? before(i - pad) : onward(i - pad)));
    const expected = lowPass(padded, { ...filter, periodic: true }).slice(pad, pad + count);
    expect(distance(lowPass(f, { ...filter, ends: [end, "extrapolate"] }), expected)).toBeLessThan(1e-13);
  }
});

test("between mirrors a line of any length is its unfolded periodic one", () => {
  const f = noise(9);
  for (const cutoff of [1e-7, 0.2]) {
    const expected = byFourier([...f, ...f.toReversed()], (k) => [gain(k, { cutoff, p: 0, q: 4 }), 0]).slice(
      0,
      9,
    );
    expect(distance(lowPass(f, { cutoff, ends: "mirror", samples: "midpoints" }), expected)).toBeLessThan(
      1e-14,
    );
  }
});

test("endOrder 4 keeps a cubic, and a vanishing cutoff leaves the fitted line", () => {
  const cubic = samples(300, (i) => (i / 300 - 0.4) ** 3);
  expect(distance(lowPass(cubic, { cutoff: 0.1, endOrder: 4 }), cubic)).toBeLessThan(1e-13);
  expect(distance(lowPass([0, 2, 1], { cutoff: 1e-200 }), [0.5, 1, 1.5])).toBeLessThan(1e-6);
  expect(() => lowPass(cubic, { cutoff: 1e-7, endOrder: 4 })).toThrow(/too few to extrapolate/);
  expect([...lowPass([7], { cutoff: 1 })]).toEqual([7]);
});

test("the high-pass and low-pass results add up to the input", () => {
  const [f, filter] = [noise(100), { cutoff: 0.9, p: 2, q: 5 }];
  const high = highPass(f, filter);
  expect(
    distance(
      lowPass(f, filter).map((value, i) => value + high[i]),
      f,
    ),
  ).toBeLessThan(1e-15);
});

test.each([0, -1, 3.2, Number.NaN, undefined, "1"])("the cutoff %s is refused", (cutoff) => {
  expect(() => lowPass([1, 2, 3], { cutoff })).toThrow(/lowPass: cutoff must be in \(0, π\]/);
});

test("absurd indices are refused", () => {
  expect(() => lowPass([1, 2], { cutoff: 1, q: 1e6 })).toThrow(/q must be an integer from 1 to 64/);
  expect(() => highPass([1, 2], { cutoff: 1, p: -1 })).toThrow(/highPass: p must be/);
});
