// What only a real process shows: pipes, signals and memory.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { deflateSync } from "node:zlib";
import { expect, it } from "vitest";
import { wrapPng } from "../../../tools/generate/grey-png.js";
import { scratchFolder } from "./run.js";

const main = fileURLToPath(new URL("../dist/main.js", import.meta.url));
const TABLE = Array.from({ length: 20_000 }, (_, j) => `${j},${Math.sin(j / 100)}\n`).join("");
/** Node's flag for running a few lines before the command. */
const before = (code) => ["--import", `data:text/javascript,${encodeURIComponent(code)}`];

it("stops quietly when its reader goes away", async () => {
  const child = spawn(process.execPath, [main, "diff", "-"]);
  let stderr = "";
  child.stderr.on("data", (text) => (stderr += text));
  child.stdout.once("data", () => child.stdout.destroy());
  child.stdin.end(TABLE);
  expect([await once(child, "close"), stderr]).toEqual([[0, null], ""]);
});

it("ends at once on Ctrl-C during a solve, and leaves no file", async () => {
  const cwd = scratchFolder();
  // The bar is the sign that the solve is under way.
  const words = "scatter --potential 0.9*exp(-9*r^4) --k 150 --n 512 --no-preconditioner --out u.npy".split(
    " ",
  );
  const child = spawn(process.execPath, [...before("process.stderr.isTTY = true"), main, ...words], {
    cwd,
    env: { ...process.env, TERM: "xterm" },
  });
  await once(child.stderr, "data");
  child.kill("SIGINT");
  expect([await once(child, "close"), readdirSync(cwd)]).toEqual([[null, "SIGINT"], []]);
});

it("leaves no file on Ctrl-C while it writes one", () => {
  const cwd = scratchFolder();
  const interrupt = `import fs from "node:fs"; import { syncBuiltinESMExports } from "node:module";
    const write = fs.writeFileSync;
    fs.writeFileSync = (...words) => { write(...words); process.kill(process.pid, "SIGINT"); };
    syncBuiltinESMExports();`;
  const { signal } = spawnSync(
    process.execPath,
    [...before(interrupt), main, "diff", "-", "--out", "a.csv"],
    { cwd, input: "0,1\n1,2\n" },
  );
  expect([signal, readdirSync(cwd)]).toEqual(["SIGINT", []]);
});

// A megabyte of zeros, flushed so that it can be repeated: two gigabytes in a file of two megabytes.
const zeros = deflateSync(Buffer.alloc(2 ** 20), { finishFlush: 3 });
const bomb = Buffer.concat([zeros, ...Array(2000).fill(zeros.subarray(2))]);
const claim = `\x93NUMPY\x01\0\x50\0${"{'descr': '<f8', 'fortran_order': False, 'shape': (16000, 16000), }".padEnd(80)}`;

it.each([
  ["a .npy header that claims 2 GB", Buffer.from(claim, "latin1"), /truncated/],
  ["a PNG that unpacks to 2 GB", wrapPng(64, bomb), /more pixels/],
  ["a PNG of 45,000² pixels", wrapPng(45_000, bomb), /45000 × 45000/],
])("refuses %s in little memory", (_, input, message) => {
  const peak = before(`process.on("exit", () => console.log(process.resourceUsage().maxRSS))`);
  const words = ["--max-old-space-size=64", ...peak, main, "scatter", "--potential", "-", "--k", "1"];
  const { status, stdout, stderr } = spawnSync(process.execPath, words, { input, encoding: "utf8" });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(Number(stdout) / 1024).toBeLessThan(250);
});
