// Axes and colour bars for the pictures, as text that scales with the page.
import { type PaintedField, paintField } from "@trapezia/io/picture";
import { drawingContext, el } from "./dom.js";

export function tickLabel(value: number): string {
  const size = Math.abs(value);
  const text =
    size !== 0 && (size <= 1e-3 || size >= 1e6)
      ? Number(value.toPrecision(6)).toExponential()
      : String(Number(value.toPrecision(8)));
  return text.replaceAll("-", "−");
}

/** A few round numbers between two ends, each placed along one side of its parent. */
export function ticks(low: number, high: number, side: "left" | "bottom"): HTMLElement {
  const rough = (high - low) / 5;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((digit) => digit * unit >= rough) ?? 10);
  const first = Math.ceil(low / step);
  const labels = Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => {
    const label = el("span", {}, tickLabel((first + i) * step));
    label.style[side] = `${(100 * ((first + i) * step - low)) / (high - low)}%`;
    return label;
  });
  return el("div", { class: `ticks ${side === "left" ? "across" : "up"}` }, ...labels);
}

export function toCanvas(
  { width, height, rgba }: PaintedField,
  attributes: Record<string, string>,
): HTMLCanvasElement {
  const canvas = el("canvas", { ...attributes, width, height });
  drawingContext(canvas).putImageData(new ImageData(rgba, width, height), 0, 0);
  return canvas;
}

export function colourBar({ palette, range }: PaintedField, label: string): HTMLElement {
  const [low, high] = range;
  const ramp = paintField({
    shape: [256, 1],
    values: Array.from({ length: 256 }, (_, i) => low + ((high - low) * i) / 255),
    palette,
    range,
  });
  return el(
    "div",
    { class: "colour-bar" },
    toCanvas(ramp, {}),
    ticks(low, high, "left"),
    el("div", { class: "axis-label" }, label),
  );
}
