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
  const nodes = re.map((_, node) => node).filter((node) => !Number.isNaN(re[node]));
  const column = (valueAt: (node: number) => number): Float64Array => nodes.map(valueAt);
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
function middlePlane(panel: Panel, axis: number): Panel {
  const { origin, step, shape } = panel.grid;
  const strides = [shape[1] * shape[2], shape[2], 1];
  const [a, b] = [0, 1, 2].filter((d) => d !== axis);
  const middle = Math.floor(shape[axis] / 2);
  const values = Float64Array.from(
    { length: shape[a] * shape[b] },
    (_, k) =>
      panel.values[
        middle * strides[axis] + Math.floor(k / shape[b]) * strides[a] + (k % shape[b]) * strides[b]
      ],
  );
  return {
    ...panel,
    grid: { origin: [origin[a], origin[b]], step, shape: [shape[a], shape[b]] },
    values,
    title: `${panel.title}, ${AXES[axis]} = ${formatNumber(origin[axis] + step * middle, 4)}`,
    axes: [AXES[a], AXES[b]],
  };
}

/**
 * The top of a wave's colour scale. The spike at a point source would leave the rest blank, so a peak of more than
 * twice what 99% of the nodes stay below is cut off there.
 */
function ceilingOf(modulus: Float64Array): { top: number; note: string } {
  // An odd stride does not fall into step with rows of even length.
  const stride = Math.ceil(modulus.length / 1e5) | 1;
  const some = modulus.filter((value, node) => node % stride === 0 && !Number.isNaN(value)).sort();
  const usual = some[Math.floor(0.99 * some.length)];
  const peak = modulus.reduce((most, value) => Math.max(most, value || 0), 0);
  if (usual > 0 && peak > 2 * usual) return { top: usual, note: ", peaks cut off" };
  return { top: peak > 0 ? peak : 1, note: "" };
}

/** A real field is one panel, and a complex one is its real part and its modulus. In 3D the first is cut in three planes. */
export function fieldPanels(field: OutputField): Panel[] {
  const { grid, re, im, name, title, outlines, contour, palette, range } = field;
  let panels: Panel[] = [{ grid, values: re, title, label: name, outlines, contour, palette, range }];
  if (im) {
    const modulus = re.map((value, node) => Math.hypot(value, im[node]));
    const { top, note } = ceilingOf(modulus);
    panels = [
      {
        ...panels[0],
        label: `Re ${name}${range ? "" : note}`,
        palette: palette ?? "signed",
        range: range ?? [-top, top],
      },
      {
        ...panels[0],
        values: modulus,
        title: "Amplitude",
        label: `|${name}|${note}`,
        palette: "magnitude",
        range: [0, top],
      },
    ];
  }
  return grid.shape.length === 3 ? [2, 1, 0].map((axis) => middlePlane(panels[0], axis)) : panels;
}

export function encodeField(format: FieldFormat, field: OutputField): Uint8Array {
  if (format === "npy") return writeNpy({ shape: field.grid.shape, re: field.re, im: field.im });
  return format === "csv" ? toCsv(field) : plotFields(fieldPanels(field));
}
