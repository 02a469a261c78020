import { decodeDabs, encodeDab, MAX_DABS, REACH } from "../dabs.js";
import { button, drawingContext, el } from "./dom.js";

const SIZE = 520;
/** Dabs closer than this add nothing to a stroke. */
const SPACING = 0.07;
const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** A pad for pointer or keyboard: the arrows move a ring, and the space bar paints under it. */
export function sketchPad(
  attributes: Record<string, string>,
  start: string,
  radius: number,
  onChange: (value: string) => void,
): HTMLElement {
  const canvas = el("canvas", {
    ...attributes,
    class: "sketch",
    width: SIZE,
    height: SIZE,
    tabindex: 0,
    role: "application",
  });
  const context = drawingContext(canvas);
  context.setTransform(SIZE / 2, 0, 0, -SIZE / 2, SIZE / 2, SIZE / 2);
  let value = start;
  let cursor = [0, 0];

  const disc = ([x, y]: number[]): void => {
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
  };
  function draw(): void {
    context.clearRect(-1, -1, 2, 2);
    context.fillStyle = "#fff";
    context.fillRect(-REACH - radius, -REACH - radius, 2 * (REACH + radius), 2 * (REACH + radius));
    context.fillStyle = "#3d6fb6";
    for (const dab of decodeDabs(value)) {
      disc(dab);
      context.fill();
    }
    if (!canvas.matches(":focus-visible")) return;
    context.lineWidth = 0.015;
    disc(cursor);
    context.stroke();
  }
  const moveTo = (...position: number[]): void => {
    cursor = position.map((x) => Math.max(-REACH, Math.min(REACH, x)));
  };
  function paint(): void {
    const dabs = decodeDabs(value);
    if (dabs.length < MAX_DABS && dabs.every(([x, y]) => Math.hypot(x - cursor[0], y - cursor[1]) >= SPACING))
      value += encodeDab(cursor[0], cursor[1]);
    draw();
  }
  function follow(event: PointerEvent): void {
    if (event.type === "pointerdown") canvas.setPointerCapture(event.pointerId);
    if (!canvas.hasPointerCapture(event.pointerId)) return;
    const { left, top, width, height } = canvas.getBoundingClientRect();
    moveTo((2 * (event.clientX - left)) / width - 1, 1 - (2 * (event.clientY - top)) / height);
    paint();
  }

  canvas.addEventListener("pointerdown", follow);
  canvas.addEventListener("pointermove", follow);
  canvas.addEventListener("pointerup", () => onChange(value));
  for (const type of ["focus", "blur"]) canvas.addEventListener(type, draw);
  canvas.addEventListener("keydown", (event) => {
    const arrow = ARROWS[event.key];
    if (!arrow && event.key !== " ") return;
    event.preventDefault();
    if (arrow) {
      moveTo(cursor[0] + 0.1 * arrow[0], cursor[1] + 0.1 * arrow[1]);
      draw();
    } else {
      paint();
      onChange(value);
    }
  });
  draw();
  const clear = button("Clear", () => {
    value = "";
    draw();
    onChange(value);
  });
  return el(
    "div",
    {},
    canvas,
    el("div", { class: "row" }, clear, el("small", {}, "Drag, or use the arrows and the space bar.")),
  );
}
