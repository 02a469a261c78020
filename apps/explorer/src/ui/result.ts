import { writeCsv } from "@trapezia/io";
import type { Figure, Result } from "../protocol.js";
import { drawChart } from "./chart.js";
import { button, el } from "./dom.js";
import { drawField } from "./field-map.js";
import { drawGlobe } from "./globe.js";

function drawFigure(figure: Figure, closed: AbortSignal): HTMLElement {
  const body =
    figure.kind === "chart"
      ? drawChart(figure, closed)
      : figure.kind === "field"
        ? drawField(figure)
        : drawGlobe(figure, closed);
  return el("figure", {}, el("figcaption", {}, figure.title), body);
}

function download(name: string, bytes: Uint8Array): void {
  const href = URL.createObjectURL(new Blob([bytes.slice()], { type: "text/csv" }));
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** `closed` is aborted when the result leaves the page. */
export function drawResult(
  { numbers, warnings, figures, code, table }: Result,
  name: string,
  closed: AbortSignal,
): HTMLElement[] {
  return [
    el("dl", {}, ...numbers.map(([label, value]) => el("div", {}, el("dt", {}, label), el("dd", {}, value)))),
    el("ul", { class: "warnings" }, ...warnings.map((warning) => el("li", {}, warning))),
    el("div", { class: "figures" }, ...figures.map((figure) => drawFigure(figure, closed))),
    el(
      "div",
      { class: "row heading" },
      el("h2", {}, "The same in code"),
      button("Export data as CSV", () => download(`${name}.csv`, writeCsv(table))),
    ),
    el("pre", { tabindex: 0 }, el("code", {}, code)),
  ];
}
