// A rehearsal of the release, in a clone, against a registry on loopback that has no link to any other.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { publishedPackages, readManifest, root } from "../workspace.mjs";
import { checkCommand, pnpm, project, run, scratchFolder, tool } from "./shell.js";

const scratch = scratchFolder();
const probe = createServer().listen(0, "127.0.0.1");
await once(probe, "listening");
const host = `127.0.0.1:${(probe.address() as AddressInfo).port}`;
await once(probe.close(), "close");
const registry = `http://${host}/`;

const config = {
  storage: "./storage",
  uplinks: {},
  web: { enable: false },
  log: { level: "error" },
  packages: { "**": { access: "$all", publish: "$all" } },
};
writeFileSync(join(scratch, "verdaccio.yaml"), JSON.stringify(config));
const server = spawn(tool("verdaccio"), ["--config", "verdaccio.yaml", "--listen", host], {
  cwd: scratch,
  stdio: "ignore",
});
try {
  const clone = join(scratch, "clone");
  run(scratch, ["git", "clone", "--quiet", root, clone]);
  run(clone, ["node", "tools/bootstrap.mjs", "build"]);
  for (let tries = 0; !(await fetch(`${registry}-/ping`).catch(() => undefined))?.ok; tries++) {
    assert.ok(tries < 60, "verdaccio did not start");
    await setTimeout(500);
  }

  // Every setting that can name a registry names this one, and the only token is its dummy.
  const npmrc = join(scratch, "npmrc");
  writeFileSync(
    npmrc,
    `registry=${registry}\n@trapezia:registry=${registry}\n//${host}/:_authToken=rehearsal\n`,
  );
  const path = run(clone, [
    "npx",
    "--yes",
    "--prefer-offline",
    "--package",
    pnpm[pnpm.length - 1],
    "node",
    "-p",
    "process.env.PATH",
  ]).trim();
  const identity = { GIT_COMMITTER_NAME: "rehearsal", GIT_COMMITTER_EMAIL: "rehearsal@example.invalid" };
  const env = {
    ...identity,
    PATH: path,
    NPM_CONFIG_USERCONFIG: npmrc,
    NPM_CONFIG_REGISTRY: registry,
    npm_config_registry: registry,
  };
  assert.equal(run(clone, ["pnpm", "config", "get", "@trapezia:registry"], env).trim(), registry);
  for (const step of ["version", "publish"]) run(clone, ["node_modules/.bin/changeset", step], env);

  for (const { folder, manifest } of publishedPackages()) {
    const { version } = readManifest(join(clone, folder.slice(root.length)));
    assert.notEqual(version, "0.0.0", `${manifest.name} has no changeset`);
    assert.ok(
      (await fetch(`${registry}${manifest.name}/${version}`)).ok,
      `${manifest.name} was not published`,
    );
  }
  checkCommand(project(join(scratch, "user"), [`--@trapezia:registry=${registry}`, "@trapezia/cli"]));
  console.log("Every package is versioned, published to a local registry, and installs from it");
} finally {
  server.kill();
}
