import { planCompact } from "../../dist/index.js";
import { noise } from "./values.mjs";

export function everyKernel() {
  const jobs = [
    { operation: "derivative", step: 0.5 },
    { operation: "derivative", step: 0.5, explicit: true },
    { operation: "secondDerivative", step: 0.5, order: 14, periodic: true },
    { operation: "interpolateMidpoints", samples: "midpoints" },
    { operation: "lowPass", cutoff: 0.4, q: 7, p: 2 },
    { operation: "highPass", cutoff: 0.4, ends: "mirror" },
  ];
  return jobs.flatMap((job) =>
    [0, 1].map((axis) => [...planCompact({ ...job, shape: [21, 14], axis }).apply(noise(294))]),
  );
}
