// The first call in a process, which also solves for the polar weights.
import { fibonacciSphere } from "@trapezia/fibonacci";
import { peakGigabytes } from "../harness.js";

const start = performance.now();
fibonacciSphere(Number(process.argv[2]));
console.log(JSON.stringify({ time: performance.now() - start, peak: peakGigabytes() }));
