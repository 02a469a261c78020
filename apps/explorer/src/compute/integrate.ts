import { ConvergenceError } from "@trapezia/core";
import { cumulativeIntegral, integrate, integrateSamples, type SampleOptions } from "@trapezia/rules";
import type { Chart } from "../protocol.js";
import { blame, brief, type Compute, errorOf } from "./inputs.js";
import { linspace, readSeries, type Series, seriesChart } from "./series.js";

type Samples = Pick<Series, "x" | "y">;
type Rule = (samples: Samples) => number;

const using =
  (options: SampleOptions): Rule =>
  ({ x, y }) =>
    integrateSamples(y, { x, ...options }).value;
const trapezoid = using({ order: 2 });
const everyNth = ({ x, y }: Samples, n: number): Samples => ({
  x: x.filter((_, j) => j % n === 0),
  y: y.filter((_, j) => j % n === 0),
});

const RULES: Record<string, Rule> = {
  Trapezoid: trapezoid,
  // On an even number of equal cells, Simpson's rule is the trapezoidal rule extrapolated from two steps.
  Simpson: (samples) =>
    (4 * using({ method: "gregory", order: 2 })(samples) - trapezoid(everyNth(samples, 2))) / 3,
  "Gregory 8": using({ method: "gregory", order: 8 }),
  "Compact 8": using({ method: "compact", order: 8 }),
  "Non-negative 12": using({ method: "nonnegative", order: 12 }),
  Default: using({}),
};

/** Coarser and finer samples of the same integral, and the value to hold them to. */
function refinements({ x, y, f }: Series): { exact: number; levels: Samples[]; against: string } {
  if (f) {
    const [from, to] = [x[0], x[x.length - 1]];
    const levels = [8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 1024].map((cells) => {
      const nodes = linspace(from, to, cells + 1);
      return { x: nodes, y: nodes.map((t) => f(t)) };
    });
    try {
      return { exact: integrate((t) => f(t), from, to).value, levels, against: "Error" };
    } catch (error) {
      if (!(error instanceof ConvergenceError)) throw error;
      return { exact: error.best.value, levels, against: "Gap to the best estimate" };
    }
  }
  // The rows that every stride divides into an even number of cells.
  const strides = [256, 128, 64, 32, 16, 8, 4, 2].filter((stride) => 8 * stride < x.length);
  const count = x.length - ((x.length - 1) % (2 * (strides[0] ?? 0.5)));
  const whole = { x: x.subarray(0, count), y: y.subarray(0, count) };
  return {
    exact: RULES.Default(whole),
    levels: strides.map((stride) => everyNth(whole, stride)),
    against: "Gap to the result from all rows",
  };
}

function convergence(series: Series): Chart[] {
  const { exact, levels, against } = refinements(series);
  if (levels.length < 2) return [];
  const lines = Object.entries(RULES).map(([label, rule]) => ({
    label,
    y: levels.map((level) => errorOf(() => rule(level), exact)),
  }));
  const x = levels.map((level) => level.x.length);
  return [
    {
      kind: "chart",
      title: "Convergence of each rule",
      xLabel: "Samples",
      yLabel: against,
      log: true,
      x,
      series: lines.filter(({ y }) => y.some(Boolean)),
    },
  ];
}

export const compute: Compute = (inputs) => {
  const series = readSeries(inputs);
  const { x, y, xName, yName } = series;
  return blame(series.control, () => {
    const { value, error, order, method, warnings } = integrateSamples(y, { x });
    const running = cumulativeIntegral(y, { x });
    return {
      numbers: [
        ["Integral", brief(value, 15)],
        ["Estimated error", brief(error, 2)],
        ["Rule", `${method}, order ${order}`],
        ["Trapezoidal rule", brief(trapezoid(series), 15)],
      ],
      figures: [
        seriesChart(series, "Data", yName, y),
        seriesChart(series, "Running integral", `Integral of ${yName}`, running),
        ...convergence(series),
      ],
      warnings: [...series.warnings, ...warnings],
      table: [
        { name: xName, values: x },
        { name: yName, values: y },
        { name: "integral", values: running },
      ],
      code: `import { cumulativeIntegral, integrateSamples } from "@trapezia/rules";
${series.code}
const running = cumulativeIntegral(y, { x });
console.log(integrateSamples(y, { x }).value);`,
    };
  });
};
