import { fibonacciSphere } from "@trapezia/fibonacci";
import { brief, type Compute, errorOf } from "./inputs.js";

const COUNTS = [100, 150, 220, 330, 500, 750, 1100, 1700, 2500, 3700, 5000];
const ORDERS = { "Equal weights": 3, "Order 6": 6, "Order 8": 8, Default: undefined };

export const compute: Compute = (inputs) => {
  const count = inputs.integer("count", 10, 20_000);
  const f = inputs.finite("formula", ["x", "y", "z"]);
  const sphere = fibonacciSphere(count);
  const exact = fibonacciSphere(100_000).integrate(f);
  const series = Object.entries(ORDERS).map(([label, order]) => ({
    label,
    y: COUNTS.map((n) => errorOf(() => fibonacciSphere(n, { order }).integrate(f), exact)),
  }));
  const coordinates = ["x", "y", "z"].map((name, d) => ({
    name,
    values: sphere.points.filter((_, i) => i % 3 === d),
  }));
  return {
    numbers: [
      ["Integral", brief(sphere.integrate(f), 15)],
      ["Order", String(sphere.order)],
      ["With equal weights", brief(fibonacciSphere(count, { order: 3 }).integrate(f), 15)],
    ],
    figures: [
      {
        kind: "globe",
        title: "The grid",
        label: "Weight over the mean weight",
        points: sphere.points,
        values: sphere.weights.map((weight) => (weight * count) / (4 * Math.PI)),
      },
      {
        kind: "chart",
        title: "Convergence",
        xLabel: "Points",
        yLabel: "Gap to 100,000 points",
        log: true,
        x: COUNTS,
        series,
      },
    ],
    warnings: [],
    table: [...coordinates, { name: "weight", values: sphere.weights }],
    code: `import { fibonacciSphere } from "@trapezia/fibonacci";
import { parseFormula } from "@trapezia/io";

const f = parseFormula(${inputs.quoted("formula")}, ["x", "y", "z"]).real;
const sphere = fibonacciSphere(${count});
console.log(sphere.integrate(f));`,
  };
};
