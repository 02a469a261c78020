import { paintField } from "@trapezia/io/picture";
import type { FieldMap } from "../protocol.js";
import { el } from "./dom.js";
import { colourBar, ticks, toCanvas } from "./scales.js";

export function drawField({ title, label, shape, extent, values, palette }: FieldMap): HTMLElement {
  const painted = paintField({ shape, values, palette });
  return el(
    "div",
    { class: "field" },
    el("div", { class: "axis-label y" }, "y"),
    ticks(extent[2], extent[3], "bottom"),
    toCanvas(painted, { class: "picture", role: "img", "aria-label": `${title}: ${label} over x and y` }),
    ticks(extent[0], extent[1], "left"),
    el("div", { class: "axis-label x" }, "x"),
    colourBar(painted, label),
  );
}
