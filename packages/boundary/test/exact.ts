// Shapes and exact solutions that the tests share.
import { cMul, cScale, toComplex } from "@trapezia/core";
import { hankel1 } from "@trapezia/special";

const { cos, sin, PI } = Math;

export const ellipse =
  (a, b = a, x = 0, y = 0) =>
  (t) => [x + a * cos(t), y + b * sin(t)];

export const star =
  (arms, depth = 0.3) =>
  (t) => [(1 + depth * cos(arms * t)) * cos(t), (1 + depth * cos(arms * t)) * sin(t)];

export const torus =
  (major, minor, wobble = 0) =>
  (u, v) => {
    const r = minor + wobble * cos(3 * v + 2 * u);
    return [(major + r * cos(v)) * cos(u), (major + r * cos(v)) * sin(u), r * sin(v)];
  };

export const dot = (a, b) => a.reduce((sum, x, c) => sum + x * b[c], 0);

/** The sum of strength·G over [position, strength] pairs, or its derivative along `normal`. Real without a wavenumber. */
export function sources(list, wavenumber = undefined) {
  const k = wavenumber === undefined ? undefined : toComplex("test", "k", wavenumber);
  const radial = (dimension, r, slope) => {
    if (!k)
      return {
        re:
          dimension === 2 ? (slope ? -1 / r : -Math.log(r)) / (2 * PI) : (slope ? -1 / r : 1) / (4 * PI * r),
        im: 0,
      };
    if (dimension === 2)
      return cMul(
        slope ? { re: k.im / 4, im: -k.re / 4 } : { re: 0, im: 0.25 },
        hankel1(slope ? 1 : 0, cScale(k, r)),
      );
    const value = cScale({ re: cos(k.re * r), im: sin(k.re * r) }, Math.exp(-k.im * r) / (4 * PI * r));
    return slope ? cMul(value, { re: -k.im - 1 / r, im: k.re }) : value;
  };
  return (point, normal = undefined) => {
    const sum = { re: 0, im: 0 };
    for (const [position, strength] of list) {
      const d = point.map((x, c) => x - position[c]);
      const r = Math.hypot(...d);
      const term = cScale(
        radial(point.length, r, normal),
        normal ? (strength * dot(d, normal)) / r : strength,
      );
      sum.re += term.re;
      sum.im += term.im;
    }
    return k ? sum : sum.re;
  };
}

/** The option that gives this field's values or normal derivatives. */
export const dataFor = (condition, field) =>
  condition === "dirichlet" ? { dirichlet: (x) => field(x) } : { neumann: (x, n) => field(x, n) };

/** The flow of a point force at unit viscosity. */
export function stokeslet(position, force) {
  const dimension = position.length;
  const sphere = dimension === 2 ? 2 * PI : 4 * PI;
  const at =
    (formula) =>
    (point, normal = undefined) => {
      const d = point.map((x, c) => x - position[c]);
      const r = Math.hypot(...d);
      return formula(d, r, dot(d, force) / (sphere * r ** dimension), normal);
    };
  return {
    velocity: at((d, r, p) =>
      d.map((x, c) => (force[c] * (dimension === 2 ? -Math.log(r) : 1 / r)) / (2 * sphere) + (x * p) / 2),
    ),
    pressure: at((_d, _r, p) => p),
    traction: at((d, r, p, normal) => d.map((x) => (-dimension * p * dot(d, normal) * x) / (r * r))),
  };
}

/** Any mixture of numbers, complex values and lists of them, as one list of numbers. */
export function flatten(values) {
  if (typeof values === "number") return [values];
  if (typeof values.re === "number") return [values.re, values.im];
  if (values.re) return Array.from(values.re).flatMap((re, i) => [re, values.im[i]]);
  return Array.from(values).flatMap(flatten);
}

/** The largest difference over the largest expected size, by modulus for complex arrays. */
export function relativeError(got, expected) {
  const [a, b] = [flatten(got), flatten(expected)];
  if (a.length !== b.length || a.length === 0) return Number.NaN;
  const most = (list) =>
    list.reduce((top, x, i) => Math.max(top, got.re ? Math.hypot(x, list[i ^ 1]) : Math.abs(x)), 0);
  return most(a.map((x, i) => x - b[i])) / most(b);
}

/** `f(point, normal)` at each node. */
export function atNodes({ dimension, count, points, normals }, f) {
  const pick = (values, j) => [...values.subarray(j * dimension, (j + 1) * dimension)];
  return Array.from({ length: count }, (_, j) => f(pick(points, j), pick(normals, j)));
}

export const complexList = (values) => ({
  re: Float64Array.from(values, (z) => z.re),
  im: Float64Array.from(values, (z) => z.im),
});

/** Σ factor·values over [factor, values] pairs, flattened. */
export function combine(...terms) {
  const lists = terms.map(([factor, values]) => flatten(values).map((x) => factor * x));
  return lists[0].map((_, i) => lists.reduce((sum, list) => sum + list[i], 0));
}
