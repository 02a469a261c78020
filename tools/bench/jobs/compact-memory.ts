// How far derivatives along both axes of 250 × COLUMNS values raise the peak of memory, in megabytes.
import { derivative } from "@trapezia/compact";
import { peakGigabytes } from "../harness.js";

const shape = [250, Number(process.argv[2])];
const [f, out] = [1, 2].map((value) => new Float64Array(shape[0] * shape[1]).fill(value));
const before = peakGigabytes();
for (const axis of [0, 1]) derivative(f, { step: 1, shape, axis, out, threads: 1 });
console.log(JSON.stringify({ array: f.byteLength / 1e6, extra: 1000 * (peakGigabytes() - before) }));
