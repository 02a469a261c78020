// Each package installs from its tarball with only what it declares, type-checks, and runs its README's first example.
import assert from "node:assert/strict";
import { join } from "node:path";
import { codeBlocks, publishedPackages, root } from "../workspace.mjs";
import { checkCommand, pnpm, project, run, runTypeScript, scratchFolder, tool } from "./shell.js";

const scratch = scratchFolder();
const packages = publishedPackages();
run(root, [
  ...pnpm,
  ...packages.map(({ manifest }) => `--filter=${manifest.name}`),
  "pack",
  "--pack-destination",
  scratch,
]);

/** The tarballs of a package and of the siblings that it needs, its own first. */
function tarballsFor(scoped: string): string[] {
  const found = packages.find(({ manifest }) => manifest.name === scoped);
  if (!found) return [];
  const siblings = Object.keys(found.manifest.dependencies ?? {}).flatMap(tarballsFor);
  return [...new Set([join(scratch, `trapezia-${found.name}-${found.manifest.version}.tgz`), ...siblings])];
}

for (const { name, folder, manifest } of packages) {
  const tarballs = tarballsFor(manifest.name);
  run(root, [tool("publint"), "run", tarballs[0], "--strict"]);
  const user = project(join(scratch, name), tarballs);
  if (name === "cli") checkCommand(user);
  else {
    run(root, [tool("attw"), tarballs[0], "--profile", "esm-only"]);
    const [example] = codeBlocks(join(folder, "README.md"), "ts");
    assert.notEqual(runTypeScript(user, example), "", `the example of ${name} printed nothing`);
  }
  console.log(`${manifest.name} installs from its tarball and runs`);
}
