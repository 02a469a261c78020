import type { Grid } from "@trapezia/core";
import { writeCsv, writeNpy } from "@trapezia/io";
import { type Panel, plotFields } from "@trapezia/io/picture";
import { formatNumber } from "./text.js";

export const FIELD_FORMATS = ["png", "npy", "csv"] as const;
export type FieldFormat = (typeof FIELD_FORMATS)[number];

/** NaN in `re` masks a node. `palette` and `range` are for the real part. */
export interface OutputField extends Pick<Panel, "outlines" | "contour" | "palette" | "range"> {
  grid: Grid;
  re: Float64Array;
  im?: Float64Array;
  /** The symbol of the field, such as "u". */
  name: string;
  title: string;
}

const AXES = ["x", "y", "z"];

/** A row for each node that is not masked: its coordinates, then its value. */
function toCsv({ grid, re, im, name }: OutputField): Uint8Array {
  const nodes = Uint32Array.from(re.keys()).filter((node) => !Number.isNaN(re[node]));
  const column = (valueAt: (node: number) => number): Float64Array => Float64Array.from(nodes, valueAt);
  const coordinates = grid.shape.map((count, d) => {
    const stride = grid.shape.slice(d + 1).reduce((a, b) => a * b, 1);
    return {
      name: AXES[d],
      values: column((node) => grid.origin[d] + grid.step * (Math.floor(node / stride) % count)),
    };
  });
  const real = { name: im ? "re" : name, values: column((node) => re[node]) };
  return writeCsv([
    ...coordinates,
    real,
    ...(im ? [{ name: "im", values: column((node) => im[node]) }] : []),
  ]);
}

/** The plane through the middle of a three-dimensional field, across `axis`. */
function middlePlane({ grid, re, name, title, palette, range }: OutputField, axis: number): Panel {
  const { origin, step, shape } = grid;
  const strides = [shape[1] * shape[2], shape[2], 1];
  const [a, b] = [0, 1, 2].filter((d) => d !== axis);
  const middle = Math.floor(shape[axis] / 2);
  const values = Float64Array.from(
    { length: shape[a] * shape[b] },
    (_, k) =>
      re[middle * strides[axis] + Math.floor(k / shape[b]) * strides[a] + (k % shape[b]) * strides[b]],
  );
  return {
    grid: { origin: [origin[a], origin[b]], step, shape: [shape[a], shape[b]] },
    values,
    title: `${title}, ${AXES[axis]} = ${formatNumber(origin[axis] + step * middle, 4)}`,
    label: name,
    axes: [AXES[a], AXES[b]],
    palette,
    range,
  };
}

/** A real field is one panel; a complex one is its real part and its modulus; one in 3D is three planes. */
export function fieldPanels(field: OutputField): Panel[] {
  const { grid, re, im, name, title, outlines, contour, range } = field;
  const label = im ? `Re ${name}` : name;
  const palette = field.palette ?? (im ? "signed" : undefined);
  if (grid.shape.length === 3)
    return [2, 1, 0].map((axis) => middlePlane({ ...field, name: label, palette }, axis));
  const panel = { grid, values: re, title, label, outlines, contour, palette, range };
  if (!im) return [panel];
  const modulus = re.map((value, node) => Math.hypot(value, im[node]));
  return [
    panel,
    {
      ...panel,
      values: modulus,
      title: "Amplitude",
      label: `|${name}|`,
      palette: "magnitude",
      range: undefined,
    },
  ];
}

export function encodeField(format: FieldFormat, field: OutputField): Uint8Array {
  if (format === "npy") return writeNpy({ shape: field.grid.shape, re: field.re, im: field.im });
  return format === "csv" ? toCsv(field) : plotFields(fieldPanels(field));
}
