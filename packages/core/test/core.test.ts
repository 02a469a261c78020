import fc from "fast-check";
import { expect, test } from "vitest";
import {
  Accumulator,
  accurateSum,
  axisLayout,
  cAbs,
  cDiv,
  cExp,
  checkFunction,
  checkGrid,
  checkInteger,
  checkOptions,
  checkpoint,
  cLog,
  cMul,
  cSqrt,
  cSub,
  packPoints,
  sampleComplex,
  sampleReal,
  toFloat64,
  toOutput,
  unitDirections,
} from "../src/index.js";

test("sums of integers are exact over any range, and long sums do not drift", () => {
  const values = new Float64Array(1000).map((_, i) => i);
  fc.assert(
    fc.property(fc.nat(1000), fc.nat(1000), (a, b) => {
      const [from, to] = [Math.min(a, b), Math.max(a, b)];
      expect(accurateSum(values, from, to)).toBe(Math.abs(((to - from) * (from + to - 1)) / 2));
    }),
    { seed: 1 },
  );
  expect(Math.abs(accurateSum(new Float64Array(3e6).fill(0.1)) / 3e5 - 1)).toBeLessThan(5e-16);
  const total = new Accumulator();
  for (const term of [1e100, 1, -1e100]) total.add(term);
  expect(total.value).toBe(1);
  expect(accurateSum(Float64Array.of(1, Number.POSITIVE_INFINITY))).toBe(Number.POSITIVE_INFINITY);
});

test("complex functions invert each other", () => {
  const part = fc.integer({ min: -1000, max: 1000 }).filter(Boolean);
  fc.assert(
    fc.property(fc.record({ re: part, im: part }), fc.record({ re: part, im: part }), (a, b) => {
      for (const back of [cMul(cDiv(a, b), b), cMul(cSqrt(a), cSqrt(a)), cExp(cLog(a))]) {
        expect(cAbs(cSub(back, a)) / cAbs(a)).toBeLessThan(2e-15);
      }
    }),
    { seed: 2 },
  );
  expect(cSqrt({ re: -4, im: 0 })).toEqual({ re: 0, im: 2 });
  expect(cDiv({ re: 1e300, im: 0 }, { re: 0, im: 1e300 })).toEqual({ re: 0, im: -1 });
});

test("fields are sampled in row-major order", () => {
  const grid = { origin: [1, 10], step: 1, shape: [2, 3] };
  expect([...sampleReal("f", "v", (x, y) => 100 * x + y, grid)]).toEqual([110, 111, 112, 210, 211, 212]);
  expect([...sampleComplex("f", "v", (x, y) => ({ re: x, im: y }), grid).im]).toEqual([
    10, 11, 12, 10, 11, 12,
  ]);
  expect(() => sampleReal("f", "v", [0, 0, 0, 0, Number.NaN, 0], grid)).toThrow(
    "got NaN at node [1, 1], position (2, 11)",
  );
  expect(() => sampleComplex("f", "v", () => undefined, grid)).toThrow(TypeError);
  expect(axisLayout("f", 24, [2, 3, 4], -2)).toEqual({ outer: 2, count: 3, inner: 4 });
  expect([
    ...packPoints(
      "f",
      "points",
      [
        [1, 2],
        [3, 4],
      ],
      2,
    ),
  ]).toEqual([1, 2, 3, 4]);
});

test.each([
  [() => checkInteger("f", "n", 2.5, 1, 9), RangeError, "f: n must be an integer from 1 to 9, got 2.5"],
  [() => checkInteger("f", "n", "3", 1), TypeError, 'f: n must be an integer of at least 1, got "3"'],
  [
    () => checkOptions("f", { stpe: 1 }, ["step"]),
    TypeError,
    'f: unknown option "stpe"; the options are step',
  ],
  [() => toFloat64("f", "y", [1, null]), TypeError, "f: y[1] must be a finite number, got null"],
  [() => packPoints("f", "points", [1, 2], 2), TypeError, "f: points[0] must be 2 finite coordinates, got 1"],
  [() => axisLayout("f", 5, [2, 3]), RangeError, "f: shape [2, 3] needs 6 values, got 5"],
  [
    () => checkGrid("f", { origin: [0], step: 0, shape: [3] }, [1], 9),
    RangeError,
    "f: grid.step must be a positive finite number, got 0",
  ],
])("message %#", (call, type, message) => {
  expect(call).toThrow(type);
  expect(call).toThrow(message);
});

test("an output may sit beside its input, but not on it", () => {
  const buffer = new Float64Array(8);
  expect(toOutput("f", buffer.subarray(4), 4, buffer.subarray(0, 4))).toHaveLength(4);
  expect(() => toOutput("f", buffer.subarray(3, 7), 4, buffer.subarray(0, 4))).toThrow("must not overlap");
});

test("a checkpoint throws the signal's reason", () => {
  expect(() => checkpoint({ signal: AbortSignal.abort(new Error("stop")) })).toThrow("stop");
  expect(() => checkpoint({ signal: { aborted: true } })).toThrow("cancelled");
});

test("directions are scaled to length 1, and a zero one or a missing function is refused", () => {
  expect(unitDirections("f", "directions", [[3, -4]], 2)).toEqual([[0.6, -0.8]]);
  expect(() =>
    unitDirections(
      "f",
      "directions",
      [
        [1, 0],
        [0, 0],
      ],
      2,
    ),
  ).toThrow("f: directions[1] must not be zero, got [0, 0]");
  expect(() => checkFunction("f", "kernel", 1)).toThrow("f: kernel must be a function, got 1");
});
