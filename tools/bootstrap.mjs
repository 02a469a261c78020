// Lets `npm start`, `npm test` and `npm run bench` work on a fresh clone with only Node:
// installs with the pinned pnpm, builds with turbo, then does the job.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readManifest, root } from "./workspace.mjs";

const { packageManager = "pnpm" } = readManifest(root);
const [job, ...args] = process.argv.slice(2);
const env = { ...process.env, TURBO_TELEMETRY_DISABLED: "1", TURBO_NO_UPDATE_NOTIFIER: "1" };

/**
 * Runs a command, and ends this process with its status if it fails.
 * @param {string} command
 * @param {string[]} words
 * @param {import("node:child_process").SpawnSyncOptions} options
 */
function run(command, words, options) {
  const { status, error, stdout, stderr } = spawnSync(command, words, {
    env,
    maxBuffer: 1 << 28,
    ...options,
  });
  if (status === 0) return;
  process.stderr.write(`${stdout ?? ""}${stderr ?? ""}${error ? `${command}: ${error.message}\n` : ""}`);
  process.exit(status ?? 1);
}

/**
 * Set-up stays off standard input and output, which belong to the command that the user asked for.
 * @param {string[]} words
 * @param {import("node:child_process").StdioOptions} stdio
 */
function pnpm(words, stdio = ["ignore", "pipe", "pipe"]) {
  const shell = process.platform === "win32";
  run("npx", ["--yes", "--prefer-offline", packageManager, ...words], { cwd: root, stdio, shell });
}

/** pnpm keeps a copy of the lockfile that it last installed. */
function isInstalled() {
  const copy = join(root, "node_modules/.pnpm/lock.yaml");
  return existsSync(copy) && readFileSync(copy).equals(readFileSync(join(root, "pnpm-lock.yaml")));
}

/** @param {string[]} words */
function node(...words) {
  run(process.execPath, words, { cwd: process.env.INIT_CWD ?? root, stdio: "inherit" });
}

if (!isInstalled()) {
  console.error("Installing and building, which takes about a minute the first time.");
  pnpm(["install", "--frozen-lockfile", "--config.confirmModulesPurge=false"]);
}
if (job === "test") {
  pnpm(["exec", "turbo", "run", "test", "--continue", ...args], "inherit");
} else if (job === "build") {
  pnpm(["exec", "turbo", "run", "build", "--filter=@trapezia/tools^..."]);
} else if (job === "bench") {
  pnpm(["exec", "turbo", "run", "build", "--filter=@trapezia/tools^..."]);
  node(join(root, "node_modules/tsx/dist/cli.mjs"), join(root, "tools/bench/run.ts"), ...args);
} else if (args[0] === "explore") {
  pnpm(["exec", "turbo", "run", "build", "--filter=@trapezia/explorer"]);
  pnpm(["--filter=@trapezia/explorer", "run", "serve", ...args.slice(1)], "inherit");
} else {
  pnpm(["exec", "turbo", "run", "build", "--filter=@trapezia/cli"]);
  node(join(root, "apps/cli/dist/main.js"), ...(args.length > 0 ? args : ["example"]));
}
