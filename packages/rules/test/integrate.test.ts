import { ConvergenceError } from "@trapezia/core";
import { expect, test } from "vitest";
import { integrate } from "../src/index.js";
import paper from "./fixtures/alpert-1999.json";
import { expectNear, range, seeded } from "./helpers.js";

const { abs, atan, cos, exp, log, sin, sqrt, E, PI } = Math;
const INF = Number.POSITIVE_INFINITY;
const ROOT = { power: -0.5 };

test.each([
  ["exp", exp, 0, 1, {}, E - 1],
  ["reversed limits", (x) => 1 / sqrt(x), 1, 0, { right: ROOT }, -2],
  ["a huge integrand", (x) => 1e308 * exp(-x), 0, 1, {}, 1e308 * (1 - 1 / E)],
  ["a subnormal integrand", (x) => 1e-308 * x, 0, 1, {}, 5e-309],
  ["a tiny interval", exp, 0, 1e-300, {}, 1e-300],
  ["a fast wave", (x) => cos(2000 * x), 0, 1, {}, sin(2000) / 2000],
  ["a narrow peak", (x) => 1 / (1e-8 + (x - 0.3) ** 2), 0, 1, {}, 1e4 * (atan(7e3) + atan(3e3))],
  ["a peak at the centre of a wide interval", (x) => exp(-x * x), -1e6, 1e6, {}, sqrt(PI)],
  ["a peak that the first nodes miss", (x) => exp(-x * x), -1e4, 2e4 + 1, {}, sqrt(PI)],
  ["a boundary layer", (x) => exp(-x), 0, 1e6, {}, 1],
  ["twelve decades", (x) => 1 / x, 1e-12, 1, {}, log(1e12)],
  ["a kink", (x) => abs(x - 1 / 3), 0, 1, {}, 5 / 18],
  ["two jumps", (x) => (x > 0.4 && x < 0.6 ? 1 : 0), 0, 1, {}, 0.2],
  ["an undeclared square root", sqrt, 0, 1, {}, 2 / 3],
  [
    "logarithms at both ends",
    (x) => log(x) * log(1 - x),
    0,
    1,
    { left: "log", right: "log" },
    2 - PI ** 2 / 6,
  ],
  ["roots at both ends, from x", (x) => 1 / sqrt(1 - x * x), -1, 1, { left: ROOT, right: ROOT }, PI],
  [
    "roots at both ends, from the distance",
    (_, d) => 1 / sqrt(d * (1 - d)),
    1e9,
    1e9 + 1,
    { left: ROOT, right: ROOT },
    PI,
  ],
  [
    "Alpert's root",
    (x) => cos(200 * x) / sqrt(x) + cos(200 * x + 0.3),
    0,
    1,
    { left: ROOT },
    Number(paper.table3.exact),
  ],
  [
    "Alpert's logarithm",
    (x) => cos(200 * x) * log(x) + cos(200 * x + 0.3),
    0,
    1,
    { left: "log" },
    Number(paper.table4.exact),
  ],
  ["Γ(1/2)", (x) => exp(-x) / sqrt(x), 0, INF, { left: ROOT }, sqrt(PI)],
  ["the whole line backwards", (x) => 1 / (1 + x * x), INF, -INF, {}, -PI],
  ["a half line to the left", exp, -INF, 1, {}, E],
  ["a distant peak", (x) => exp(-((x - 100) ** 2)), -INF, INF, {}, sqrt(PI)],
  ["slow decay", (x) => x ** -1.5, 1, INF, { right: { power: -1.5 } }, 2],
  ["decay with a logarithm", (x) => log(x) / (x * x), 1, INF, { right: "log" }, 1],
])("%s", (_, f, a, b, options, truth) => {
  const { value, error } = integrate(f, a, b, options);
  expectNear(value, truth, 1e-12);
  expectNear(value, truth, 2e-16, error);
});

test.each([-1 + 2 ** -53, -0.999999, -0.9, 1e-9, 0.3, 2.5, 20.5, 3])(
  "the power %d, at either end",
  (power) => {
    const truth = 1 / (power + 1) + 1 / (power + 2) + 1;
    expectNear(integrate((x) => x ** power * (1 + x) + 1, 0, 1, { left: { power } }).value, truth, 1e-14);
    expectNear(
      integrate((x) => (1 - x) ** power * (2 - x) + 1, 0, 1, { right: { power } }).value,
      truth,
      1e-14,
    );
  },
);

test("zero integrals and large arguments end at the rounding floor", () => {
  expect(integrate(sin, 0, 2 * PI)).toMatchObject({ value: expect.closeTo(0, 14), evaluations: 67 });
  expect(integrate(() => 0, 0, 1)).toMatchObject({ value: 0, error: 0 });
  expect(integrate(exp, 2, 2)).toEqual({ value: 0, error: 0, evaluations: 0 });
  const { value, error } = integrate(sin, 1e6, 1e6 + 1);
  expectNear(value, cos(1e6) - cos(1e6 + 1), 0, Math.min(error, 1e-10));
});

test("f gets the distance to the nearer limit, is never called at one, and is counted", () => {
  let calls = 0;
  const f = (x, d) => {
    calls++;
    expect(d).toBeGreaterThan(0);
    expectNear(d, Math.min(x - 2, 5 - x), 0, 4e-15);
    return abs(x - PI);
  };
  expect(integrate(f, 5, 2, { tolerance: 1e-6 }).evaluations).toBe(calls);
});

test("seeded families of awkward integrands meet the tolerance", () => {
  const random = seeded(41);
  for (const _ of range(25)) {
    const [c, w, k] = [0.02 + 0.96 * random(), 10 ** (-5 * random()), 3000 * random()];
    const cases = [
      [(x) => abs(x - c) + exp(x), (c * c + (1 - c) ** 2) / 2 + E - 1],
      [(x) => 1 / (1 + ((x - c) / w) ** 2), w * (atan((1 - c) / w) + atan(c / w))],
      // Nested grids can alias this packet to one and the same slow wave.
      [
        (x) => exp(-400 * (x - 0.5) ** 2) * (1 + cos(k * (x - 0.5))),
        (sqrt(PI) / 20) * (1 + exp((-k * k) / 1600)),
      ],
    ];
    for (const [f, truth] of cases) expectNear(integrate(f, 0, 1, { tolerance: 1e-10 }).value, truth, 1e-10);
  }
});

test.each([
  [(x) => 1 / sqrt(x), 0, 1, {}, /distance\^-0.5 at x = 0; declare it with left/],
  [(x) => 1 / sqrt(x), 1, 0, {}, /declare it with right/],
  [(x) => x ** -0.3, 0, 1, { left: ROOT }, /distance\^-0.3/],
  [(x) => log(1 - x), 0, 1, {}, /logarithmic singularity at x = 1; declare it with right: "log"/],
  [(x) => 1 / x, 0, 1, { tolerance: 0.5 }, /divergent/],
  [(x) => 1 / (1 - x) ** 2, 0, 1, {}, /divergent/],
  [(x) => x / (1 - x * x), -1, 1, {}, /divergent/],
  [(x) => 1 / x, 1, INF, {}, /divergent/],
  [(x) => x / (1 + x * x), -INF, INF, {}, /divergent/],
  [exp, 0, INF, {}, /divergent/],
  [(x) => 1 / x, -1, 1, {}, /near x = 0; split/],
  [(x) => abs(x - 1 / PI) ** -0.5, 0, 1, {}, /near x = 0.3183/],
  [(x) => sin(x) / x, 0, INF, { maxEvaluations: 20_000 }, /integrateOscillatory/],
  [seeded(42), 0, 1, { maxEvaluations: 20_000 }, /noisy/],
])("failure %# names its cause", (f, a, b, options, message) => {
  expect(() => integrate(f, a, b, options)).toThrow(ConvergenceError);
  expect(() => integrate(f, a, b, options)).toThrow(message);
});

test("a failure carries the best result, and a signal stops the work", () => {
  expect(() => integrate(log, 0, 1)).toThrow(
    expect.objectContaining({ best: expect.objectContaining({ value: expect.closeTo(-1, 10) }) }),
  );
  expect(() => integrate(abs, -1, 2, { signal: { aborted: true, reason: new Error("stop") } })).toThrow(
    "stop",
  );
});

test("bad input is refused", () => {
  expect(() => integrate(1, 0, 1)).toThrow(/f must be a function/);
  expect(() => integrate(exp, 0, Number.NaN)).toThrow(/b must be/);
  expect(() => integrate(sqrt, -1, 1)).toThrow(/got NaN at x = -0\.99/);
  expect(() => integrate(() => "1", 0, 1)).toThrow(TypeError);
  expect(() => integrate(exp, 0, 1, { left: { power: -1 } })).toThrow(/left.power must be above -1/);
  expect(() => integrate(exp, 0, 1, { left: "sqrt" })).toThrow(/left must be/);
  expect(() => integrate(exp, 0, 1, { tolerance: 0 })).toThrow(/tolerance/);
  expect(() => integrate(exp, 0, 1, { tol: 1 })).toThrow(/unknown option/);
});
