import {
  checkFinite,
  checkGrid,
  checkOptions,
  describe,
  type Grid,
  type Points,
  packPoints,
  toFloat64,
} from "@trapezia/core";
import { MAX_VALUES } from "../input.js";
import { type Box, Canvas } from "./canvas.js";
import { type ColourOptions, type ColourScale, colourScale } from "./colours.js";
import { typeset } from "./font.js";
import { pixelMask } from "./mask.js";
import { fieldSampler, levelLine } from "./resample.js";
import { type Tick, ticks } from "./ticks.js";

export interface Panel extends ColourOptions {
  /** Two-dimensional. The first axis runs to the right, the second upwards. */
  grid: Grid;
  /** NaN masks a node, which is drawn grey. */
  values: ArrayLike<number>;
  title?: string;
  /** Beside the colour bar. */
  label?: string;
  /** Default: x and y. */
  axes?: readonly [string, string];
  /** Polylines drawn over the field. Repeat the first point to close one. */
  outlines?: readonly Points[];
  /** A level line, by default at zero, of another field on the same grid. */
  contour?: { values: ArrayLike<number>; level?: number };
}

const caller = "plotFields";
const MAX_PANELS = 6;
/** The longer side of a field, in pixels: a pixel a node, within these bounds. */
const MIN_SIDE = 520;
const MAX_SIDE = 1600;
/** A thin strip is drawn at least this wide, though out of proportion. */
const MIN_STRIP = 24;

/** Everything about a panel but its place in the picture. Lengths are multiples of `em`, the height of a capital. */
interface Figure {
  panel: Panel;
  values: Float64Array;
  scale: ColourScale;
  em: number;
  /** Relative to the panel's top left corner. */
  field: Box;
  bar: Box;
  ticks: { x: Tick[]; y: Tick[]; bar: Tick[] };
  width: number;
  height: number;
}

const widest = (marks: Tick[], em: number): number =>
  Math.ceil((em * Math.max(0, ...marks.map(({ label }) => typeset(label).width))) / 10);

function measure(panel: Panel): Figure {
  checkOptions(caller, panel, [
    "grid",
    "values",
    "title",
    "label",
    "axes",
    "outlines",
    "contour",
    "palette",
    "range",
  ]);
  const values = toFloat64(caller, "values", panel.values, checkGrid(caller, panel.grid, [2], MAX_VALUES));
  const { title = "", label = "", axes = ["x", "y"] } = panel;
  for (const [name, text] of Object.entries({ title, label, "axes[0]": axes[0], "axes[1]": axes[1] })) {
    if (typeof text !== "string")
      throw new TypeError(`${caller}: ${name} must be a string, got ${describe(text)}`);
  }
  const { origin, step, shape } = panel.grid;
  const scale = colourScale(caller, values, panel);
  const nodes = Math.max(...shape);
  const side = Math.max(MIN_SIDE, Math.min(MAX_SIDE, nodes));
  const em = Math.round(12 * (side / MIN_SIDE) ** 0.75);
  const [width, height] = shape.map((count) => Math.max(MIN_STRIP, Math.round((side * count) / nodes)));
  const axisTicks = (d: number, count: number): Tick[] =>
    ticks(origin[d] - step / 2, origin[d] + step * (shape[d] - 0.5), Math.max(2, Math.floor(count)));
  const barHeight = Math.max(height, 14 * em);
  const xRoom = Math.max(5 * em, widest(axisTicks(0, 8), em) + 2 * em);
  const marks = {
    x: axisTicks(0, width / xRoom),
    y: axisTicks(1, height / (5 * em)),
    bar: ticks(...scale.range, Math.floor(barHeight / (3.5 * em))),
  };
  // A narrow field still needs room for its title.
  const padding = Math.max(0, Math.round((20 * em - width) / 2));
  const top = 4 * em;
  const left = padding + 4 * em + widest(marks.y, em);
  const field = { left, top: top + Math.round((barHeight - height) / 2), width, height };
  const bar = { left: left + width + 2 * em, top, width: Math.round(1.5 * em), height: barHeight };
  const right = bar.left + bar.width + widest(marks.bar, em) + 5 * em + padding;
  return {
    panel,
    values,
    scale,
    em,
    field,
    bar,
    ticks: marks,
    width: right,
    height: top + barHeight + 6 * em,
  };
}

function drawField(canvas: Canvas, { panel, values, scale, em }: Figure, box: Box): void {
  const { origin, step, shape } = panel.grid;
  const [across, up] = [shape[0] / box.width, shape[1] / box.height];
  const lines = (panel.outlines ?? []).map((points, k) =>
    Array.from(packPoints(caller, `outlines[${k}]`, points, 2), (x, at) => (x - origin[at % 2]) / step),
  );
  const { contour } = panel;
  const level = checkFinite(caller, "contour.level", contour?.level ?? 0);
  const levels = contour
    ? levelLine(toFloat64(caller, "contour.values", contour.values, values.length), shape, level)
    : [];
  const strokes = [...lines, ...levels].map((line) =>
    line.map((node, at) =>
      at % 2 === 0 ? box.left + (node + 0.5) / across : box.top + box.height - (node + 0.5) / up,
    ),
  );
  const sample = fieldSampler(values, shape, Math.max(across, up));
  const toNodes = (column: number, row: number): [number, number] => [
    (column + 0.5) * across - 0.5,
    (box.height - row - 0.5) * up - 0.5,
  ];
  const isMasked = pixelMask(values, shape, box, toNodes, strokes);
  canvas.fill(box, scale.colours, (column, row) =>
    scale.indexOf(isMasked(column, row) ? Number.NaN : sample(...toNodes(column, row))),
  );
  // Dark palettes would swallow a dark line without a light edge.
  if (scale.palette !== "signed") canvas.draw(strokes, em / 4.5, 255, box);
  canvas.draw(strokes, em / 10, undefined, box);
}

function drawFigure(canvas: Canvas, figure: Figure, offset: number): void {
  const { panel, scale, em, ticks: marks } = figure;
  const [field, bar] = [figure.field, figure.bar].map((box) => ({ ...box, left: box.left + offset }));
  const { title = "", label = "", axes = ["x", "y"] } = panel;
  const [low, high] = scale.range;
  drawField(canvas, figure, field);
  canvas.fill(bar, scale.colours, (_, row) => {
    const t = (row + 0.5) / bar.height;
    return scale.indexOf(t * low + (1 - t) * high);
  });
  canvas.frame(field);
  canvas.frame(bar);

  const bottom = field.top + field.height;
  for (const { place, label } of marks.x) {
    const x = Math.floor(field.left + place * field.width) + 0.5;
    canvas.draw([[x, bottom + 1, x, bottom + em / 2]], 1);
    canvas.write(label, x, bottom + 1.5 * em, { size: em, align: 0.5 });
  }
  const sideTicks = (box: Box, list: Tick[], x: number, outwards: number): void => {
    for (const { place, label } of list) {
      const y = Math.floor(box.top + (1 - place) * box.height) + 0.5;
      canvas.draw([[x + outwards, y, x + (outwards * em) / 2, y]], 1);
      canvas.write(label, x + outwards * em, y, { size: em, align: outwards > 0 ? 0 : 1 });
    }
  };
  sideTicks(field, marks.y, field.left, -1);
  sideTicks(bar, marks.bar, bar.left + bar.width, 1);

  const centre = field.left + field.width / 2;
  const middle = bar.top + bar.height / 2;
  const style = { size: 1.1 * em, align: 0.5 };
  const turned = { ...style, isTurned: true, maxWidth: bar.height + 4 * em };
  canvas.write(title, centre, 2 * em, { size: 1.2 * em, align: 0.5, maxWidth: 2 * (centre - offset - em) });
  canvas.write(axes[0], centre, bottom + 3.7 * em, style);
  canvas.write(axes[1], field.left - widest(marks.y, em) - 2.4 * em, middle, turned);
  canvas.write(label, bar.left + bar.width + widest(marks.bar, em) + 2.6 * em, middle, turned);
}

/** Draws fields side by side as a PNG, each upright and to scale, with its title, axes and colour bar. */
export function plotFields(panels: readonly Panel[]): Uint8Array {
  if (!Array.isArray(panels) || panels.length < 1 || panels.length > MAX_PANELS) {
    throw new TypeError(
      `${caller}: panels must be a list of 1 to ${MAX_PANELS} panels, got ${describe(panels)}`,
    );
  }
  const figures = panels.map(measure);
  const width = figures.reduce((sum, figure) => sum + figure.width, 0);
  const canvas = new Canvas(width, Math.max(...figures.map(({ height }) => height)));
  let offset = 0;
  for (const figure of figures) {
    drawFigure(canvas, figure, offset);
    offset += figure.width;
  }
  return canvas.toPng();
}
