// Writes apps/cli/data/head.png, the medium of `trapezia example`: pnpm tsx tools/generate/head-phantom.ts
// A made-up slice through a head in water, as a 16-bit grey picture of the speed of sound. Black is 1500 m/s, white
// is 2800 m/s, and the nodes are −12 + 24j/N centimetres. Every boundary is a smooth step, as a high order needs.
import { writeFileSync } from "node:fs";
import { erfc } from "@trapezia/special";
import { greyPng } from "./grey-png.js";

const COUNT = 256;
const [WATER, SCALP, BONE, BRAIN, FLUID, LESION] = [1500, 1590, 2800, 1560, 1505, 1750];
/** The width of a boundary in centimetres: nearly three nodes. */
const EDGE = 0.25;

function speedAt(x: number, y: number): number {
  /** 1 inside an ellipse with these half-axes and this tilt, and 0 outside. */
  const ellipse = (cx: number, cy: number, a: number, b: number, tilt = 0, taper = 0): number => {
    const u = (x - cx) * Math.cos(tilt) + (y - cy) * Math.sin(tilt);
    const v = (y - cy) * Math.cos(tilt) - (x - cx) * Math.sin(tilt);
    return erfc(((Math.hypot((u * (1 + taper * v)) / a, v / b) - 1) * Math.min(a, b)) / EDGE) / 2;
  };
  // Each tissue is laid over those before it. The forehead is at the top, and narrower than the back.
  const layers = [
    [SCALP, ellipse(0, 0, 8.1, 10.1, 0, 0.008)],
    [BONE, ellipse(0, 0, 7.5, 9.5, 0, 0.008)],
    [BRAIN, ellipse(0, 0.05, 6.8, 8.55, 0, 0.008)],
    [FLUID, ellipse(-1.3, 0.6, 0.8, 2.8, 0.2)],
    [FLUID, ellipse(1.3, 0.6, 0.8, 2.8, -0.2)],
    [LESION, ellipse(2.8, -4.2, 1.1, 1.3)],
  ];
  // Blending 1/c², which is what the wave equation sees, keeps the potential as smooth as the steps.
  return (
    layers.reduce((slowness, [speed, part]) => slowness + part * (speed ** -2 - slowness), WATER ** -2) **
    -0.5
  );
}

const level = (column: number, row: number): number =>
  (speedAt(-12 + (24 * column) / COUNT, -12 + (24 * (COUNT - 1 - row)) / COUNT) - WATER) / (BONE - WATER);
writeFileSync(new URL("../../apps/cli/data/head.png", import.meta.url), greyPng(COUNT, level));
