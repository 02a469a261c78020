// The megabytes by which integrateSamples raises the peak memory, on N samples in double or single precision.
import { integrateSamples } from "@trapezia/rules";
import { peakGigabytes } from "../harness.js";

const count = Number(process.argv[2]);
const y = (process.argv[3] === "single" ? new Float32Array(count) : new Float64Array(count)).fill(1);
const before = peakGigabytes();
integrateSamples(y, { step: 1 });
console.log(1000 * (peakGigabytes() - before));
