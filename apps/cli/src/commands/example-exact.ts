// A plane wave e^(ikx) on a medium that depends on r alone, by separation of variables. It shares nothing with the
// grid solver but the Bessel functions. Mode m of the total field is R(r) cos mθ, where
//
//   R″ + R′/r + (k²(1 − V(r)) − m²/r²) R = 0.
//
// R is J_m in the uniform core, is carried through the shell by the classical Runge-Kutta method, and is matched
// to J_m(kr) + a_m H_m(kr) outside. The scattered field is Σ ε_m i^m a_m H_m(kr) cos mθ, with ε = 1, 2, 2, …
import { type Complex, cAdd, cDiv, cMul, cScale, cSub } from "@trapezia/core";
import { besselJ, hankel1 } from "@trapezia/special";

export interface RadialMedium {
  potential(r: number): number;
  /** The potential is constant within the first radius, and zero beyond the second. */
  shell: readonly [number, number];
}

/** Steps for each radian of the fastest mode; the error is then about 1e-11. */
const STEPS_PER_RADIAN = 300;

/** R′/R at the outer radius, as the pair (R, R′). `squared` holds k²(1 − V) at every half step. */
function carry(m: number, [inner, outer]: readonly number[], squared: Float64Array): [number, number] {
  const core = Math.sqrt(squared[0]);
  const h = (2 * (outer - inner)) / (squared.length - 1);
  const curvature = (at: number, value: number, slope: number): number => {
    const r = inner + (at * h) / 2;
    return ((m / r) ** 2 - squared[at]) * value - slope / r;
  };
  let value = besselJ(m, core * inner);
  let slope = (m / inner) * value - core * besselJ(m + 1, core * inner);
  for (let at = 0; at + 2 < squared.length; at += 2) {
    const first = curvature(at, value, slope);
    const second = curvature(at + 1, value + (h / 2) * slope, slope + (h / 2) * first);
    const third = curvature(at + 1, value + (h / 2) * (slope + (h / 2) * first), slope + (h / 2) * second);
    const fourth = curvature(at + 2, value + h * (slope + (h / 2) * second), slope + h * third);
    value += h * (slope + (h / 6) * (first + second + third));
    slope += (h / 6) * (first + 2 * second + 2 * third + fourth);
  }
  return [value, slope];
}

/** The scattered field, as a function of a point beyond the shell. */
export function radialScattering(
  { potential, shell }: RadialMedium,
  k: number,
): (x: number, y: number) => Complex {
  const [inner, outer] = shell;
  // Modes die out faster than exponentially beyond kr, over a width that grows as its cube root.
  const modes = Math.ceil(k * outer + 8 * Math.cbrt(k * outer));
  const steps = Math.ceil(STEPS_PER_RADIAN * k * (outer - inner));
  const squared = Float64Array.from(
    { length: 2 * steps + 1 },
    (_, at) => k * k * (1 - potential(inner + ((outer - inner) * at) / (2 * steps))),
  );
  const coefficients = Array.from({ length: modes }, (_, m) => {
    const [value, slope] = carry(m, shell, squared);
    // R·C′ − R′·C for C = H_m(kr), whose real part is the same for J_m(kr).
    const wronskian = cSub(
      cScale(hankel1(m, k * outer), (m / outer) * value - slope),
      cScale(hankel1(m + 1, k * outer), k * value),
    );
    const power = { re: [1, 0, -1, 0][m % 4], im: [0, 1, 0, -1][m % 4] };
    return cMul(power, cDiv({ re: (m === 0 ? -1 : -2) * wronskian.re, im: 0 }, wronskian));
  });
  return (x, y) =>
    coefficients
      .map((coefficient, m) =>
        cScale(cMul(coefficient, hankel1(m, k * Math.hypot(x, y))), Math.cos(m * Math.atan2(y, x))),
      )
      .reduce(cAdd);
}
