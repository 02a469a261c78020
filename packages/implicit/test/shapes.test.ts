import { expect, it } from "vitest";
import {
  circle,
  ellipsoid,
  flower,
  implicitBoundary,
  rotate,
  sphere,
  subtract,
  torus,
  translate,
  union,
} from "../src/index.js";
import { box } from "./helpers.js";

it("turns anticlockwise, then moves", () => {
  const needle = translate(circle(0.1), [1, 0]);
  expect(translate(rotate(needle, Math.PI / 2), [2, 0])(2, 1)).toBeCloseTo(-0.1, 14);
  const bead = translate(sphere(0.1), [1, 0, 0]);
  expect(rotate(bead, (2 * Math.PI) / 3, [1, 1, 1])(0, 1, 0)).toBeCloseTo(-0.1, 14);
  expect(rotate(bead, Math.PI / 2)(0, 1, 0)).toBeCloseTo(-0.1, 14);
});

it("gives a flower its area", () => {
  const { volume } = implicitBoundary(flower({ radius: 0.6, amplitude: 0.1, petals: 3 }), {
    grid: box(64, 2),
  });
  expect(volume).toBeCloseTo(Math.PI * (0.36 + 0.005), 9);
});

it("rounds the crease of a union or a difference, and leaves the rest", () => {
  const discs = [-0.3, 0.3].map((x) => translate(circle(0.4), [x, 0]));
  const grid = box(200, 2);
  expect(implicitBoundary(union(discs), { grid }).warnings[0]).toMatch(/corner/);
  expect(implicitBoundary(union(discs, { blend: 0.05 }), { grid }).warnings).toEqual([]);
  expect(union(discs, { blend: 0.01 })(0.7, 0)).toBeCloseTo(0, 14);
  expect(union(discs, { blend: 0.01 })(0, 0)).toBeCloseTo(-0.1 - 0.01 * Math.LN2, 14);
  expect(subtract(discs[0], discs[1], { blend: 0.01 })(-0.1, 0)).toBeCloseTo(0, 9);
});

it.each([
  [() => circle(-1), /radius must be a positive/],
  [() => flower({ radius: 1, amplitude: 1, petals: 5 }), /amplitude must be smaller/],
  [() => ellipsoid([1]), /2 or 3 values/],
  [() => torus(1, 1), /minor must be smaller/],
  [() => rotate(sphere(1), 1, [0, 0, 0]), /length of axis/],
  [() => translate(sphere(1), [1, 2])(0, 0), /3 dimensions/],
  [() => union([]), /at least one shape/],
  [() => union([circle(1)], { blend: -1 }), /blend must be a positive/],
])("refuses bad arguments %#", (call, message) => {
  expect(call).toThrow(message);
});
