import { readdirSync, readFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { entryPoints, publishedPackages, readManifest, root } from "../workspace.mjs";

/** A package may import only those before it. */
const LAYERS =
  "core precise linalg parallel mpi special convolve multipole compact rules singular fibonacci scattering boundary implicit equations io cli".split(
    " ",
  );
const packages = publishedPackages();
const entries = entryPoints().map(({ name }) => `@trapezia/${name}`);
const packageOf = (specifier) => specifier.match(/^(@[^/]+\/)?[^/]+/)[0];

const importsOf = (folder) =>
  readdirSync(join(folder, "src"), { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .flatMap((file) =>
      ts
        .preProcessFile(readFileSync(join(folder, "src", file), "utf8"))
        .importedFiles.map(({ fileName }) => ({ file, specifier: fileName })),
    );

test("every package has its layer", () => {
  expect(packages.map(({ name }) => name).sort()).toEqual([...LAYERS].sort());
});

describe.each(packages)("$name", ({ name, folder, manifest }) => {
  const imports = importsOf(folder);
  const outside = imports
    .map(({ specifier }) => specifier)
    .filter((specifier) => !/^(\.|#|node:)/.test(specifier));

  test("imports point down, through public entry points", () => {
    const allowed = entries.filter((entry) => LAYERS.indexOf(entry.split("/")[1]) < LAYERS.indexOf(name));
    expect(
      outside.filter((specifier) => specifier.startsWith("@trapezia/") && !allowed.includes(specifier)),
    ).toEqual([]);
    const leaves = ({ file, specifier }) =>
      specifier.startsWith(".") &&
      relative(folder, resolve(folder, "src", file, "..", specifier)).startsWith("..");
    expect(imports.filter(leaves)).toEqual([]);
  });

  test("declares exactly what it imports", () => {
    expect(Object.keys(manifest.dependencies ?? {}).sort()).toEqual(
      [...new Set(outside.map(packageOf))].sort(),
    );
  });

  test("is ESM, MIT, and runs in a browser unless it is made for Node", () => {
    expect(manifest).toMatchObject({ type: "module", license: "MIT" });
    if (name !== "cli") expect(manifest.sideEffects).toBe(false);
    const nodeOnly = ["mpi", "cli"].includes(name);
    expect(
      imports.filter(
        ({ file, specifier }) => specifier.startsWith("node:") && !nodeOnly && !file.endsWith(".node.ts"),
      ),
    ).toEqual([]);
  });
});

test("the root, which a git install uses, has the packages' outside dependencies", () => {
  const outside = packages
    .flatMap(({ manifest }) => Object.entries(manifest.dependencies ?? {}))
    .filter(([name]) => !name.startsWith("@trapezia/"));
  expect(readManifest(root).dependencies).toEqual(Object.fromEntries(outside));
});
