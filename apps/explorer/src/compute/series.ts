// The samples behind the two one-dimensional views.
import { readTable } from "@trapezia/io";
import type { Chart } from "../protocol.js";
import { blame, ControlError, type Inputs } from "./inputs.js";

export interface Series {
  x: Float64Array;
  y: Float64Array;
  xName: string;
  yName: string;
  warnings: readonly string[];
  /** The control to blame for the data. */
  control: string;
  /** The function itself, when the samples come from a formula. */
  f?: (x: number) => number;
  /** Lines that define x and y. */
  code: string;
}

export const linspace = (from: number, to: number, count: number): Float64Array =>
  Float64Array.from({ length: count }, (_, j) => from + ((to - from) * j) / (count - 1));

function fromFormula(inputs: Inputs): Series {
  const f = inputs.finite("formula", ["x"]);
  const [from, to, count] = [
    inputs.number("from"),
    inputs.number("to"),
    inputs.integer("count", 2, 1_000_000),
  ];
  if (from === to) throw new ControlError("to", "The two ends must differ.");
  const x = linspace(from, to, count);
  const code = `import { parseFormula } from "@trapezia/io";

const f = parseFormula(${inputs.quoted("formula")}, ["x"]).real;
const x = Array.from({ length: ${count} }, (_, j) => ${from} + (${to - from} * j) / ${count - 1});
const y = x.map((t) => f(t));`;
  return { x, y: x.map((t) => f(t)), xName: "x", yName: "f", warnings: [], control: "formula", f, code };
}

function fromFile(inputs: Inputs): Series {
  const { name, bytes } = inputs.file();
  const table = blame("file", () => readTable(bytes));
  const hasX = table.names.length > 1;
  const wanted = inputs.text("column").trim();
  const column = wanted ? blame("column", () => table.indexOf(wanted)) : Number(hasX);
  const y = blame("file", () => table.numbers(column));
  const code = `import { readFileSync } from "node:fs";
import { readTable } from "@trapezia/io";

const table = readTable(readFileSync(${JSON.stringify(name)}));
const y = table.numbers(${column});
const x = ${hasX ? "table.numbers(0)" : "y.map((_, j) => j)"};`;
  const x = hasX ? blame("file", () => table.numbers(0)) : y.map((_, j) => j);
  const xName = !hasX ? "row" : table.kind(0) === "time" ? `${table.names[0]}, in seconds` : table.names[0];
  return { x, y, xName, yName: table.names[column], warnings: table.warnings, control: "file", code };
}

export const readSeries = (inputs: Inputs): Series =>
  inputs.choice("source", ["formula", "file"]) === "file" ? fromFile(inputs) : fromFormula(inputs);

/** A chart of values against the series' x, which a chart wants ascending. */
export function seriesChart({ x, xName }: Series, title: string, label: string, values: Float64Array): Chart {
  const ascending = (array: Float64Array): number[] =>
    Array.from(x[0] < x[x.length - 1] ? array : array.toReversed());
  return {
    kind: "chart",
    title,
    xLabel: xName,
    yLabel: label,
    x: ascending(x),
    series: [{ label, y: ascending(values) }],
  };
}
