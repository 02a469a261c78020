// The root's `prepare` script, which lets `npm install <git URL>` work: it builds every package, copies it to
// dist/node_modules/@trapezia/NAME, and writes dist/NAME.js so that `trapezia/NAME` can be imported.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { entryPoints, publishedPackages, root } from "../workspace.mjs";

const dist = join(root, "dist");
const command = join(dist, "trapezia.js");
// pnpm runs this on every ordinary install, and npm runs it a second time when it packs.
if (process.env.npm_config_user_agent?.startsWith("pnpm") || existsSync(command)) process.exit(0);

// npm's settings for the user's own install, such as --global or --omit=dev, must not reach the build.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_config_(global|location|prefix|omit|production|only)$/i.test(name),
  ),
);
execFileSync(process.execPath, [join(root, "tools/bootstrap.mjs"), "build"], {
  stdio: "inherit",
  env: { ...env, NODE_ENV: "development" },
});

for (const { name, folder, manifest } of publishedPackages()) {
  for (const file of ["package.json", ...(manifest.files ?? [])]) {
    cpSync(join(folder, file), join(dist, "node_modules/@trapezia", name, file), { recursive: true });
  }
}
for (const { name } of entryPoints()) {
  mkdirSync(dirname(join(dist, name)), { recursive: true });
  for (const ending of ["js", "d.ts"])
    writeFileSync(join(dist, `${name}.${ending}`), `export * from "@trapezia/${name}";\n`);
}
writeFileSync(command, '#!/usr/bin/env node\nimport "./node_modules/@trapezia/cli/dist/main.js";\n', {
  mode: 0o755,
});
