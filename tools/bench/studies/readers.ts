// Time and peak memory of each file reader, at a usual size and at ten times it.
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writeNpy } from "@trapezia/io";
import { greyPng } from "../../generate/grey-png.js";
import { fresh, type Suite } from "../harness.js";

type Writer = (path: string, count: number) => void;

/** Writes in pieces, so that no string grows too long. */
function writeLines(path: string, count: number, line: (row: number) => string): void {
  writeFileSync(path, "");
  for (let first = 0; first < count; first += 1000) {
    appendFileSync(
      path,
      Array.from({ length: Math.min(1000, count - first) }, (_, k) => `${line(first + k)}\n`).join(""),
    );
  }
}

const sideOf = (count: number): number => Math.round(Math.sqrt(count));
const FILES: [reader: string, what: string, write: Writer][] = [
  [
    "readTable",
    "rows",
    (path, count) => writeLines(path, count, (j) => `${j / 8},${Math.sin(j).toFixed(6)}`),
  ],
  [
    "readTable",
    "rows with dates",
    (path, count) => writeLines(path, count, (j) => `${new Date(1e12 + 1000 * j).toISOString()},${j % 97}`),
  ],
  [
    "readMatrix",
    "values",
    (path, count) =>
      writeLines(path, sideOf(count), (i) =>
        Array.from({ length: sideOf(count) }, (_, j) => Math.sin(i + j).toFixed(6)).join(),
      ),
  ],
  [
    "readNpy",
    "values",
    (path, count) => writeFileSync(path, writeNpy({ shape: [count], re: new Float64Array(count).fill(1) })),
  ],
  [
    "readPng",
    "pixels",
    (path, count) =>
      writeFileSync(
        path,
        greyPng(sideOf(count), (i, j) => Math.sin((i * j) / 1e4) ** 2),
      ),
  ],
];

const study: Suite = (report) => {
  const folder = mkdtempSync(join(tmpdir(), "trapezia-bench-"));
  const path = join(folder, "file");
  try {
    for (const [reader, what, write] of FILES) {
      for (const millions of [1, 10]) {
        write(path, millions * 1e6);
        const { seconds, gigabytes } = fresh<{ seconds: number; gigabytes: number }>(
          "read-file.ts",
          reader,
          path,
        );
        const size = Math.round(statSync(path).size / 1e6);
        report.figure(
          `${reader}, ${millions} million ${what} (${size} MB)`,
          `${seconds.toFixed(2)} s, ${gigabytes.toFixed(2)} GB`,
        );
      }
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
};

export default study;
