import { paintField } from "@trapezia/io/picture";
import type { Globe } from "../protocol.js";
import { button, drawingContext, el } from "./dom.js";
import { colourBar } from "./scales.js";

const SIZE = 720;
/** The north pole leans this far towards the viewer, since the weights differ there. */
const TILT = 0.9;
const RADIANS_PER_MS = 3e-4;

export function drawGlobe({ title, label, points, values }: Globe, closed: AbortSignal): HTMLElement {
  const spread = values.reduce((most, value) => Math.max(most, Math.abs(value - 1)), 0.01);
  const painted = paintField({
    shape: [values.length, 1],
    values,
    palette: "signed",
    range: [1 - spread, 1 + spread],
  });
  const colours = Array.from(values, (_, i) => `rgb(${painted.rgba.subarray(4 * i, 4 * i + 3).join(" ")})`);
  const canvas = el("canvas", {
    width: SIZE,
    height: SIZE,
    role: "img",
    "aria-label": `${title}, coloured by weight`,
  });
  const context = drawingContext(canvas);
  context.setTransform(0.49 * SIZE, 0, 0, -0.49 * SIZE, SIZE / 2, SIZE / 2);
  const dot = 1.35 / Math.sqrt(values.length);
  const ellipse = (colour: string, x: number, y: number, radius: number, depth: number): void => {
    context.fillStyle = colour;
    context.beginPath();
    context.ellipse(x, y, radius * depth, radius, Math.atan2(y, x), 0, 2 * Math.PI);
    context.fill();
  };

  function draw(angle: number): void {
    context.clearRect(-2, -2, 4, 4);
    ellipse("#56616f", 0, 0, 1, 1);
    colours.forEach((colour, i) => {
      const [x, y, z] = [points[3 * i], points[3 * i + 1], points[3 * i + 2]];
      const back = x * Math.sin(angle) + y * Math.cos(angle);
      const depth = z * Math.sin(TILT) - back * Math.cos(TILT);
      if (depth > 0)
        ellipse(
          colour,
          x * Math.cos(angle) - y * Math.sin(angle),
          z * Math.cos(TILT) + back * Math.sin(TILT),
          dot,
          depth,
        );
    });
  }

  let turning = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  let [angle, last] = [0, performance.now()];
  const frame = (now: number): void => {
    if (closed.aborted) return;
    if (turning) {
      angle += RADIANS_PER_MS * (now - last);
      draw(angle);
    }
    last = now;
    requestAnimationFrame(frame);
  };
  draw(0);
  requestAnimationFrame(frame);
  const toggle = button(turning ? "Stop turning" : "Turn", () => {
    turning = !turning;
    toggle.textContent = turning ? "Stop turning" : "Turn";
  });
  return el("div", { class: "globe" }, canvas, colourBar(painted, label), toggle);
}
