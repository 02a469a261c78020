// What the two-dimensional views share.
import { type ComplexArray, type Grid, sampleReal } from "@trapezia/core";
import type { Chart, FieldMap, Result } from "../protocol.js";

export const squareGrid = (n: number): Grid => ({ origin: [-1, -1], step: 2 / n, shape: [n, n] });

export const gridCode = ({ origin, step, shape }: Grid): string =>
  `const grid = { origin: [${origin.join(", ")}], step: ${step}, shape: [${shape.join(", ")}] };`;

export function fieldMap(grid: Grid, title: string, label: string, values: Float64Array): FieldMap {
  const { origin, step, shape } = grid;
  const extent = [0, 1].flatMap((d) => [origin[d] - step / 2, origin[d] + step * (shape[d] - 0.5)]);
  return { kind: "field", title, label, shape, extent, values };
}

export function waveMaps(grid: Grid, { re, im }: ComplexArray): FieldMap[] {
  return [
    { ...fieldMap(grid, "Total wave", "Real part", re), palette: "signed" },
    fieldMap(
      grid,
      "Its amplitude",
      "Modulus",
      re.map((value, i) => Math.hypot(value, im[i])),
    ),
  ];
}

export function farFieldChart(farField: (directions: number[][]) => ComplexArray): Chart {
  const x = Array.from({ length: 721 }, (_, j) => j / 2 - 180);
  const { re, im } = farField(
    x.map((degrees) => [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)]),
  );
  return {
    kind: "chart",
    title: "Far field",
    xLabel: "Direction, in degrees",
    yLabel: "|F|",
    x,
    series: [{ label: "|F|", y: x.map((_, j) => Math.hypot(re[j], im[j])) }],
  };
}

/** Columns x, y and the given ones, for the nodes where there is a field. */
export function nodeTable(grid: Grid, columns: Record<string, Float64Array>): Result["table"] {
  const [first] = Object.values(columns);
  const coordinates = {
    x: sampleReal("export", "x", (x) => x, grid),
    y: sampleReal("export", "y", (_, y) => y, grid),
  };
  return Object.entries({ ...coordinates, ...columns }).map(([name, values]) => ({
    name,
    values: values.filter((_, i) => !Number.isNaN(first[i])),
  }));
}
