// Every `trapezia` line in the manual's shell examples runs, on small files of the names that it uses.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writeNpy } from "@trapezia/io";
import { afterAll, expect, test } from "vitest";
import { greyPng } from "../generate/grey-png.js";
import { codeBlocks, manualPages, root } from "../workspace.mjs";

const folder = mkdtempSync(join(tmpdir(), "trapezia-manual-"));
afterAll(() => rmSync(folder, { recursive: true }));

const wave = Float64Array.from({ length: 100 }, (_, j) => Math.sin(j / 9));
const table = (header, step) =>
  [header, ...Array.from(wave, (value, j) => `${j * step},${value}`)].join("\n");
const files = {
  "flow.csv": table("time,rate", 1),
  "track.csv": table("time,height", 0.5),
  "tide.csv": table("time,level", 3600),
  "speed.npy": writeNpy({ shape: [100], re: wave }),
  "head.png": greyPng(96, (column, row) => 0.3 * Math.exp(-((column - 48) ** 2 + (row - 48) ** 2) / 120)),
  "plate.png": greyPng(96, (column, row) => Number(Math.hypot((column - 48) / 38, (row - 48) / 22) < 1)),
};
for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);

const lines = manualPages()
  .flatMap((page) => codeBlocks(page, "sh"))
  .flatMap((block) => block.split("\n"))
  .map((line) => line.replace(/\s+#.*/, "").replace(/^npm start -- (?!explore)/, "trapezia "))
  .filter((line) => line.startsWith("trapezia "));

test.runIf(process.platform !== "win32").each([...new Set(lines)])("%s", (line) => {
  const script = `set -o pipefail; trapezia() { "$NODE" "$MAIN" "$@"; }; ${line}`;
  const env = { ...process.env, NODE: process.execPath, MAIN: join(root, "apps/cli/dist/main.js") };
  const { status, stderr } = spawnSync("bash", ["-c", script], { cwd: folder, env, encoding: "utf8" });
  expect(status, stderr).toBe(0);
});
