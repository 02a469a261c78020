import { decode } from "fast-png";
import { expect, it } from "vitest";
import { paintField, plotFields } from "../src/picture/index.js";
import { ticks } from "../src/picture/ticks.js";

const grid = { origin: [0, 0], step: 0.1, shape: [40, 20] };
const sampled = (f) =>
  Float64Array.from({ length: 800 }, (_, k) => f(0.1 * Math.floor(k / 20), 0.1 * (k % 20)));

/** The bounds of the pixels that pass a test, left of the colour bar. */
function extent(png, test) {
  const { width, height, data } = decode(png);
  const [xs, ys] = [new Set(), new Set()];
  for (let k = 0; k < width * height; k++) {
    if (k % width > 600 || !test(...data.subarray(3 * k, 3 * k + 3))) continue;
    xs.add(k % width);
    ys.add(Math.floor(k / width));
  }
  return {
    left: Math.min(...xs),
    right: Math.max(...xs) + 1,
    top: Math.min(...ys),
    bottom: Math.max(...ys) + 1,
  };
}

it("paints a pixel a node, with x to the right and y upwards", () => {
  const { width, height, rgba, range } = paintField({
    shape: [3, 2],
    values: [0, 1, 2, 3, 4, Number.NaN],
    palette: "grey",
  });
  expect([width, height, range]).toEqual([3, 2, [0, 4]]);
  expect([...rgba.filter((_, k) => k % 4 === 0)]).toEqual([63, 192, 190, 0, 128, 255]);
});

it("centres a signed field on zero, with red for positive", () => {
  const { palette, range, rgba } = paintField({ shape: [2, 1], values: [-1, 3] });
  expect([palette, range]).toEqual(["signed", [-3, 3]]);
  expect([rgba[0] < rgba[2], rgba[4] > rgba[6]]).toEqual([true, true]);
});

it("draws a field upright and to scale", () => {
  const png = plotFields([{ grid, values: sampled((x, y) => (x > 2.95 && y > 1.45 ? 1 : -1)) }]);
  const all = extent(png, (r, _, b) => Math.abs(r - b) > 10);
  const red = extent(png, (r, _, b) => r > b + 10);
  expect([all.right - all.left, all.bottom - all.top]).toEqual([520, 260]);
  expect(red).toEqual({ right: all.right, top: all.top, left: all.right - 130, bottom: all.top + 65 });
});

it("draws an outline where the level line of the same shape goes", () => {
  const base = { grid, values: sampled(() => 1), palette: "signed", range: [-2, 2] };
  const outlined = plotFields([
    {
      ...base,
      outlines: [
        [
          [1.03, 0],
          [1.03, 1.9],
        ],
      ],
    },
  ]);
  const contoured = plotFields([{ ...base, contour: { values: sampled((x) => x), level: 1.03 } }]);
  const isInked = (r, _, b) => r < 215 && r > b + 5;
  const { left } = extent(outlined, (r, _, b) => r > b + 10);
  expect(Math.abs(extent(outlined, isInked).left - left - 1.08 * 130)).toBeLessThan(1.5);
  expect(extent(contoured, isInked)).toEqual(extent(outlined, isInked));
});

it("ends a mask on its outline, not on the nodes", () => {
  const level = sampled((x, y) => Math.hypot(x - 2, y - 1) - 0.63);
  const png = plotFields([
    { grid, values: level.map((value) => (value < 0 ? 1 : Number.NaN)), contour: { values: level } },
  ]);
  const { data } = decode(png);
  const coloured = data.filter((g, k) => k % 3 === 1 && g === 145 && data[k - 1] < 40).length;
  // The line itself covers a pixel and a half of the radius.
  expect(Math.abs(Math.sqrt(coloured / Math.PI) - (0.63 * 130 - 1.5))).toBeLessThan(1);
});

it("copes with constant, masked, tiny and huge fields, and with any title", () => {
  const small = { origin: [1e6, -1e-3], step: 1e-4, shape: [30, 1] };
  for (const value of [() => 0, () => 5, () => Number.NaN, (k) => k * 1e-310, (k) => (k - 15) * 1e307]) {
    const values = Array.from({ length: 30 }, (_, k) => value(k));
    expect(decode(plotFields([{ grid: small, values, title: "波\0é".repeat(500) }])).width).toBeLessThan(900);
  }
});

it("labels round values", () => {
  expect(ticks(-1.01, 0.99, 5).map(({ label }) => label)).toEqual(["−1.0", "−0.5", "0", "0.5"]);
  expect(ticks(0, 3.2e-7, 4).map(({ label }) => label)).toEqual(["0", "1e−7", "2e−7", "3e−7"]);
  expect(ticks(1500, 2800, 3)).toEqual(
    [1500, 2000, 2500].map((x) => ({ label: `${x}`, place: (x - 1500) / 1300 })),
  );
});

it("refuses a field of the wrong size and a misspelt option", () => {
  expect(() => plotFields([{ grid, values: [1] }])).toThrow(/must have 800 values/);
  expect(() => plotFields([{ grid, values: sampled(() => 0), titel: "a" }])).toThrow(
    /unknown option "titel"/,
  );
});
