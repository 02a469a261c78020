// The surface, sources and targets of the example that accompanies Wu & Martinsson (2022).
import { type Boundary, surface } from "@trapezia/boundary";
import { type Complex, cAdd, cExp, cMul, cScale } from "@trapezia/core";

const { cos, sin, PI } = Math;

/** The torus on 2n × n nodes. */
export const wobblyTorus = (n: number): Boundary =>
  surface(
    (u, v) => {
      const r = 0.5 + 0.1 * cos(3 * v + 2 * u);
      return [(1 + r * cos(v)) * cos(u), (1 + r * cos(v)) * sin(u), r * sin(v)];
    },
    [2 * n, n],
  );

const SOURCES = [
  [0.3, -0.9, 0, 1],
  [0.5, 0.85, 0, -0.7],
  [-0.99, -0.1, 0, 0.5],
];

export const TARGETS = Array.from({ length: 20 }, (_, j) => {
  const [longitude, latitude] = [(PI * j) / 10 + 0.1, (PI / 8) * sin(3 * j)];
  return [2.5 * cos(longitude) * cos(latitude), 2.5 * sin(longitude) * cos(latitude), 2.5 * sin(latitude)];
});

/** The field of the sources or, given a normal, its derivative along that. */
export function exactWave(k: Complex, point: number[], normal?: number[]): Complex {
  const ik = { re: -k.im, im: k.re };
  return SOURCES.map((source) => {
    const d = point.map((x, c) => x - source[c]);
    const r = Math.hypot(...d);
    const value = cScale(cExp(cScale(ik, r)), source[3] / (4 * PI * r));
    if (!normal) return value;
    return cScale(
      cMul(value, { re: ik.re - 1 / r, im: ik.im }),
      d.reduce((sum, x, c) => sum + x * normal[c], 0) / r,
    );
  }).reduce(cAdd);
}
