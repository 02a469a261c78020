import { checkChoice, checkOptions, describe, shapeSize, toFloat64 } from "@trapezia/core";
import { interpolateRdBu, interpolateViridis } from "d3-scale-chromatic";

/** "signed" runs from blue through white to red, "magnitude" is viridis, and "grey" runs from black to white. */
export type Palette = "signed" | "magnitude" | "grey";

export interface ColourOptions {
  /** Default: "signed" when the values have both signs, else "magnitude". */
  palette?: Palette;
  /** The values at the two ends of the palette. Default: those of the field, about zero for "signed". */
  range?: readonly [number, number];
}

const LEVELS = 255;
/** The grey of masked nodes, which no palette but "grey" comes near. */
const MASKED = [190, 190, 190];
/** Values of the other sign that are this small beside the largest are rounding, and do not make a field signed. */
const NEGLIGIBLE = 1e-3;

export interface ColourScale {
  palette: Palette;
  range: [number, number];
  /** RGB triples: the levels, then the colour of masked nodes. */
  colours: Uint8Array;
  /** Where the colour of a value starts in `colours`. */
  indexOf(value: number): number;
}

function colourAt(palette: Palette, t: number): number[] {
  if (palette === "grey") return [0, 0, 0].fill(Math.round(255 * t));
  if (palette === "signed")
    return (
      interpolateRdBu(1 - t)
        .match(/\d+/g)
        ?.map(Number) ?? []
    );
  return [1, 3, 5].map((at) => Number.parseInt(interpolateViridis(t).slice(at, at + 2), 16));
}

export function colourScale(caller: string, values: Float64Array, options: ColourOptions): ColourScale {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  if (low > high) [low, high] = [0, 0];
  const largest = Math.max(-low, high);
  const isSigned = Math.min(-low, high) > NEGLIGIBLE * largest;
  const choices = ["signed", "magnitude", "grey"] as const;
  const palette = checkChoice(
    caller,
    "palette",
    options.palette ?? (isSigned ? "signed" : "magnitude"),
    choices,
  );
  if (options.range !== undefined) {
    [low, high] = toFloat64(caller, "range", options.range, 2);
    if (!(low < high && Number.isFinite(low) && Number.isFinite(high))) {
      throw new RangeError(
        `${caller}: range must be two finite numbers, the lower first, got ${describe(options.range)}`,
      );
    }
  } else if (largest < 1e-300) [low, high] = [palette === "signed" ? -1 : 0, 1];
  else if (palette === "signed") [low, high] = [-largest, largest];
  // A field that is constant but for rounding is drawn as constant.
  else if (high - low <= 1e-12 * largest) [low, high] = [low - largest / 100, high + largest / 100];

  const levels = Array.from({ length: LEVELS }, (_, level) => colourAt(palette, level / (LEVELS - 1)));
  // Halves, so that the widest range does not overflow.
  const perUnit = LEVELS / (high / 2 - low / 2);
  return {
    palette,
    range: [low, high],
    colours: Uint8Array.from([...levels, MASKED].flat()),
    indexOf: (value) =>
      3 *
      (Number.isNaN(value)
        ? LEVELS
        : Math.max(0, Math.min(LEVELS - 1, Math.floor((value / 2 - low / 2) * perUnit)))),
  };
}

export interface PaintedField {
  width: number;
  height: number;
  /** Row by row from the top, as `ImageData` takes it. */
  rgba: Uint8ClampedArray<ArrayBuffer>;
  palette: Palette;
  range: [number, number];
}

/**
 * The colours of a two-dimensional field, a pixel for each node and upright: the first axis runs to the right and
 * the second upwards. NaN is grey. For a colour bar, paint a ramp with the palette and range of the result.
 */
export function paintField(
  field: { shape: readonly number[]; values: ArrayLike<number> } & ColourOptions,
): PaintedField {
  const caller = "paintField";
  checkOptions(caller, field, ["shape", "values", "palette", "range"]);
  const values = toFloat64(caller, "values", field.values, shapeSize(caller, "shape", field.shape));
  const [width, height] = toFloat64(caller, "shape", field.shape, 2);
  const { palette, range, colours, indexOf } = colourScale(caller, values, field);
  const rgba = new Uint8ClampedArray(4 * values.length).fill(255);
  for (let i = 0; i < width; i++) {
    for (let j = 0; j < height; j++) {
      const from = indexOf(values[i * height + j]);
      const to = 4 * ((height - 1 - j) * width + i);
      for (let channel = 0; channel < 3; channel++) rgba[to + channel] = colours[from + channel];
    }
  }
  return { width, height, rgba, palette, range };
}
