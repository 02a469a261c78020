// Reads one file in a fresh process: read-file.ts READER PATH
import { readFileSync } from "node:fs";
import { readMatrix, readNpy, readPng, readTable } from "@trapezia/io";
import { peakGigabytes } from "../harness.js";

const readers: Record<string, (bytes: Uint8Array) => unknown> = {
  readMatrix,
  readNpy,
  readPng,
  readTable(bytes) {
    const table = readTable(bytes);
    return table.names.map(table.numbers);
  },
};
const [reader, path] = process.argv.slice(2);
const start = performance.now();
readers[reader](readFileSync(path));
console.log(JSON.stringify({ seconds: (performance.now() - start) / 1000, gigabytes: peakGigabytes() }));
