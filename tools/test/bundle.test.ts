import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { entryPoints, root } from "../workspace.mjs";

const bundle = (contents) =>
  build({
    stdin: { contents, resolveDir: join(root, "tools") },
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    write: false,
    logLevel: "silent",
  });

test("integrateSamples alone is under 20 kB, with no WebAssembly or decimal.js", async () => {
  const [{ text }] = (await bundle('export { integrateSamples } from "@trapezia/rules";')).outputFiles;
  expect(gzipSync(text).length).toBeLessThan(20_000);
  expect(text).not.toMatch(/WebAssembly|AGFzbQ|DecimalError/);
  const { integrateSamples } = await import(`data:text/javascript,${encodeURIComponent(text)}`);
  expect(integrateSamples([0, 1, 8, 27, 64], { step: 1 }).value).toBeCloseTo(64, 12);
});

test("every entry point but mpi bundles for a browser, with no plugin", async () => {
  const names = entryPoints()
    .map(({ name }) => name)
    .filter((name) => !["mpi", "cli"].includes(name));
  const { errors, warnings } = await bundle(
    names.map((name, i) => `export * as entry${i} from "@trapezia/${name}";`).join("\n"),
  );
  expect([...errors, ...warnings]).toEqual([]);
});
