import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readManifest, root } from "../workspace.mjs";

/** Without the settings that a package manager hands to its scripts, as in a user's own shell. */
export const userEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm|pnpm)_/.test(name)),
);

/** Returns the command's output, or throws with it. */
export function run(cwd: string, [command, ...args]: string[], env: Record<string, string> = {}): string {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    env: { ...userEnv, ...env },
    encoding: "utf8",
    timeout: 1_200_000,
  });
  if (status !== 0)
    throw new Error(`${command} ${args.join(" ")} failed in ${cwd}\n${error ?? ""}${stdout}${stderr}`);
  return stdout;
}

export const pnpm = ["npx", "--yes", "--prefer-offline", String(readManifest(root).packageManager)];

export const tool = (name: string): string =>
  join(root, name === "tsc" ? "" : "tools", "node_modules/.bin", name);

/** A folder outside the checkout, removed when the process ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "trapezia-packaging-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A new project with only these packages installed. */
export function project(folder: string, install: string[]): string {
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }\n');
  run(folder, ["npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...install]);
  return folder;
}

/** Type-checks a program against the installed declarations, and runs it. */
export function runTypeScript(folder: string, source: string): string {
  writeFileSync(join(folder, "example.ts"), source);
  const nodeTypes = ["--types", "node", "--typeRoots", join(root, "node_modules/@types")];
  run(folder, [
    tool("tsc"),
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    ...(/"node:|process\./.test(source) ? nodeTypes : []),
    "example.ts",
  ]);
  return run(folder, ["node", "example.js"]);
}

/** Solves Duan and Rokhlin's Gaussian with the installed command, and checks the field, SIMD and the workers. */
export function checkCommand(folder: string): void {
  writeFileSync(
    join(folder, "watch.cjs"),
    `const seen = { modules: 0, jobs: 0 };
    WebAssembly.Module = class extends WebAssembly.Module { constructor(bytes) { super(bytes); seen.modules++; } };
    const { prototype } = require("node:worker_threads").Worker;
    const post = prototype.postMessage;
    prototype.postMessage = function (message) { seen.jobs += message.kind === "job"; post.call(this, message); };
    process.on("exit", () => console.log("\\f" + JSON.stringify(seen)));`,
  );
  const words = "scatter --potential exp(-40*r^2) --k 25 --n 768 --probe 2,0 --threads 2 --json".split(" ");
  const output = run(folder, ["node", "--require", "./watch.cjs", "node_modules/.bin/trapezia", ...words]);
  const [{ probes }, seen] = output.split("\f").map((text) => JSON.parse(text));
  assert.ok(Math.hypot(probes[0].re + 0.5814189272134841, probes[0].im - 0.3491333112698673) < 1e-11, output);
  assert.ok(seen.modules > 0 && seen.jobs > 0, `the solve did not use SIMD and workers: ${output}`);
}
