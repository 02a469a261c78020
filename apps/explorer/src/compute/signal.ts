import { butterworth, compactScheme, derivative, highPass, lowPass } from "@trapezia/compact";
import { quadratureWeights } from "@trapezia/rules";
import type { Chart } from "../protocol.js";
import { blame, brief, type Compute } from "./inputs.js";
import { linspace, readSeries, seriesChart } from "./series.js";

function transferChart(yLabel: string, curves: Record<string, (k: number) => number>): Chart {
  const x = Array.from(linspace(1e-6, Math.PI, 400));
  const series = Object.entries(curves).map(([label, gain]) => ({ label, y: x.map((k) => gain(k)) }));
  return {
    kind: "chart",
    title: "Transfer function",
    xLabel: "Wavenumber, in radians per step",
    yLabel,
    x,
    series,
  };
}

interface Operation {
  name: string;
  options: object;
  apply(y: Float64Array): Float64Array;
  transfer: Chart;
}

function differentiating(step: number, order: number): Operation {
  const options = { step, order };
  const transfer = transferChart("Computed over exact derivative", {
    [`Compact, order ${order}`]: compactScheme({ order }).transfer,
    [`Explicit, order ${order}`]: compactScheme({ order, explicit: true }).transfer,
    "Central difference": compactScheme({ order: 2 }).transfer,
  });
  return { name: "Derivative", options, apply: (y) => derivative(y, options), transfer };
}

function filtering(band: "lowPass" | "highPass", cutoff: number, order: number): Operation {
  const options = { cutoff, q: Math.ceil(order / 2) };
  const gain = butterworth(options).transfer;
  const transfer = transferChart("Gain", { Gain: (k) => (band === "lowPass" ? gain(k) : 1 - gain(k)) });
  return {
    name: "Filtered signal",
    options,
    apply: (y) => (band === "lowPass" ? lowPass : highPass)(y, options),
    transfer,
  };
}

export const compute: Compute = (inputs) => {
  const series = readSeries(inputs);
  const { x, y, xName, yName } = series;
  const operation = inputs.choice("operation", ["derivative", "lowPass", "highPass"]);
  const order = inputs.integer("order", 2, 16);
  // The schemes need equal steps. Asking for an equispaced rule says where they are not.
  blame(series.control, () => quadratureWeights(x.length, { x, method: "gregory", order: 2 }));
  const step = (x[x.length - 1] - x[0]) / (x.length - 1);

  const { options, apply, name, transfer } =
    operation === "derivative"
      ? differentiating(step, order)
      : filtering(operation, inputs.number("cutoff", 1e-6, Math.PI), order);
  const result = blame(series.control, () => apply(y));
  const middle = x.length >> 1;
  return {
    numbers: [
      [`Result at ${xName} = ${brief(x[middle], 6)}`, brief(result[middle], 12)],
      ["Samples", String(x.length)],
      ["Step", brief(step, 6)],
    ],
    figures: [seriesChart(series, "Signal", yName, y), seriesChart(series, "Result", name, result), transfer],
    warnings: series.warnings,
    table: [
      { name: xName, values: x },
      { name: yName, values: y },
      { name, values: result },
    ],
    code: `import { ${operation} } from "@trapezia/compact";
${series.code}
const result = ${operation}(y, { ${Object.entries(options)
      .map(([key, value]) => `${key}: ${value}`)
      .join(", ")} });
console.log(result[${middle}]);`,
  };
};
