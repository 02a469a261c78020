// Error against node count: on the sphere beside equal weights and Lebedev's rules, and on the disc by order.
// Each figure is the root mean square, over 40 orientations, of the error in the integrand's mean.
import { fibonacciDisc, fibonacciSphere } from "@trapezia/fibonacci";
import { besselJ } from "@trapezia/special";
import { python, type Suite } from "../harness.js";

interface Rule {
  points: ArrayLike<number>;
  weights: ArrayLike<number>;
}

/** Functions of the cosine t of the angle to a direction, with their means over the sphere. */
const INTEGRANDS: [string, (t: number) => number, number][] = [
  ["wave cos(10t + 0.7)", (t) => Math.cos(10 * t + 0.7), (Math.cos(0.7) * Math.sin(10)) / 10],
  ["charge at radius 1.1", (t) => 1 / Math.sqrt(2.21 - 2.2 * t), 1 / 1.1],
  ["kink max(t, 0)", (t) => Math.max(t, 0), 1 / 4],
];
/** Lebedev's degrees and node counts; SciPy has none beyond 131. */
const SIZES = [
  [17, 110],
  [41, 590],
  [59, 1202],
  [131, 5810],
  [0, 100_000],
];

function rms(error: (angle: number, height: number) => number): number {
  return (
    Math.hypot(...Array.from({ length: 40 }, (_, i) => error(2 * i + 0.3, (2 * i - 39) / 40))) / Math.sqrt(40)
  );
}

function sphereError({ points, weights }: Rule, f: (t: number) => number, mean: number): string {
  return rms((angle, z) => {
    const [x, y] = [Math.cos(angle), Math.sin(angle)].map((c) => c * Math.sqrt(1 - z * z));
    let sum = 0;
    for (let i = 0; i < weights.length; i++) {
      sum += weights[i] * (f(x * points[3 * i] + y * points[3 * i + 1] + z * points[3 * i + 2]) - mean);
    }
    return sum / (4 * Math.PI);
  }).toExponential(0);
}

const suite: Suite = (report) => {
  for (const [degree, count] of SIZES) {
    const lebedev = degree > 0 ? python<Rule>("fibonacci.py", "lebedev", degree) : undefined;
    const rules = [fibonacciSphere(count, { order: 3 }), fibonacciSphere(count), lebedev];
    for (const [name, f, mean] of INTEGRANDS) {
      const errors = rules.map((rule) => (rule ? sphereError(rule, f, mean) : "none"));
      report.figure(`sphere, ${count} points, ${name}: equal, corrected, Lebedev`, errors.join(", "));
    }
  }
  for (const k of [2, 10]) {
    const exact = (2 * Math.cos(0.7) * besselJ(1, k)) / k;
    for (const count of [1100, 4400, 17_600, 70_400]) {
      const errors = [2, 4, 6, 8].map((order) => {
        const { mean } = fibonacciDisc(count, { order });
        return rms((a) => mean((x, y) => Math.cos(k * (x * Math.cos(a) + y * Math.sin(a)) + 0.7)) - exact);
      });
      const text = errors.map((error) => error.toExponential(1)).join(", ");
      report.figure(`disc, ${count} points, cos(${k}x + 0.7): orders 2, 4, 6, 8`, text);
    }
  }
};

export default suite;
