// The packages of this repository, for the scripts that check, pack and assemble them.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/**
 * @typedef {object} Manifest
 * @property {string} name
 * @property {string} version
 * @property {boolean} [private]
 * @property {string} [packageManager]
 * @property {string[]} [files]
 * @property {Record<string, { types: string, default: string }>} [exports]
 * @property {Record<string, string>} [dependencies]
 */

/** @type {(folder: string) => Manifest} */
export const readManifest = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

/** Every package that is published, with its folder and its name without the scope. */
export function publishedPackages() {
  return ["packages", "apps"]
    .flatMap((group) =>
      readdirSync(join(root, group)).map((name) => ({ name, folder: join(root, group, name) })),
    )
    .filter(({ folder }) => existsSync(join(folder, "package.json")))
    .map((place) => ({ ...place, manifest: readManifest(place.folder) }))
    .filter(({ manifest }) => !manifest.private);
}

/** Every entry point, such as `special/precise`, with its declaration file. */
export function entryPoints() {
  return publishedPackages().flatMap(({ name, folder, manifest }) =>
    Object.entries(manifest.exports ?? {})
      .filter(([, { types }]) => types !== undefined)
      .map(([path, { types }]) => ({ name: name + path.slice(1), types: join(folder, types) })),
  );
}

/**
 * The fenced blocks of one language in a Markdown file.
 * @param {string} file
 * @param {string} language
 */
export function codeBlocks(file, language) {
  const blocks = readFileSync(file, "utf8").matchAll(/^```(\w*)\n(.*?)^```$/gms);
  return [...blocks].filter((block) => block[1] === language).map((block) => block[2]);
}

/** The Markdown files of the manual. */
export function manualPages() {
  const docs = readdirSync(join(root, "docs")).filter((file) => file.endsWith(".md"));
  return [
    ...[root, join(root, "apps/explorer"), ...publishedPackages().map(({ folder }) => folder)].map((folder) =>
      join(folder, "README.md"),
    ),
    ...docs.map((file) => join(root, "docs", file)),
  ];
}
