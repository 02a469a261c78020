import Plot from "uplot";
import "uplot/dist/uPlot.min.css";
import type { Chart } from "../protocol.js";
import { el } from "./dom.js";
import { tickLabel } from "./scales.js";

/** Okabe and Ito's colours, which stay apart for colour-blind readers. The dashes tell them apart in grey too. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#1c2430"];
const DASHES = [[], [7, 3], [2, 3], [9, 3, 2, 3], [4, 4], []];
const HEIGHT = 300;

/** Ticks at powers of ten, thinned to at most seven; over a short range, at 2 and 5 times them too. */
function decades(min: number, max: number): number[] {
  const [low, high] = [Math.floor(Math.log10(min)), Math.ceil(Math.log10(max))];
  const stride = Math.ceil((high - low) / 6);
  const powers = Array.from({ length: high - low + 1 }, (_, i) => low + i).filter(
    (power) => power % stride === 0,
  );
  const ticks = powers.flatMap((power) =>
    (high - low <= 3 ? [1, 2, 5] : [1]).map((digit) => Number(`${digit}e${power}`)),
  );
  return ticks.filter((tick) => tick >= min && tick <= max);
}

export function drawChart(
  { title, xLabel, yLabel, log, x, series }: Chart,
  closed: AbortSignal,
): HTMLElement {
  const axis = (label: string, size: number): Plot.Axis => ({
    label,
    size,
    stroke: "#39424e",
    font: "12px system-ui",
    labelFont: "13px system-ui",
    labelSize: 22,
    grid: { stroke: "#e6e9ee", width: 1 },
    values: (_, ticks) => ticks.map(tickLabel),
    ...(log && { splits: (_plot, _axis, min, max) => decades(min, max), filter: (_, ticks) => ticks }),
  });
  const scale = log ? { distr: 3 } : {};
  const holder = el("div", {
    class: "chart",
    role: "img",
    "aria-label": `${title}: ${yLabel} against ${xLabel}`,
  });
  const lines = series.map(({ label }, i) => ({
    label,
    stroke: COLOURS[i],
    dash: DASHES[i],
    width: 2,
    pxAlign: false,
    points: { show: x.length < 40, size: 5 },
  }));
  const plot = new Plot(
    {
      width: 300,
      height: HEIGHT,
      pxAlign: false,
      scales: { x: { ...scale, time: false, range: [x[0], x[x.length - 1]] }, y: scale },
      axes: [axis(xLabel, 32), axis(yLabel, 58)],
      series: [{}, ...lines],
      legend: { show: series.length > 1, live: false },
      cursor: { show: false },
    },
    [x, ...series.map(({ y }) => y)],
    holder,
  );
  const observer = new ResizeObserver(() => plot.setSize({ width: holder.clientWidth, height: HEIGHT }));
  observer.observe(holder);
  closed.addEventListener("abort", () => {
    observer.disconnect();
    plot.destroy();
  });
  return holder;
}
